//! The statements without diffusion, and of the diffusion layer.

use crate::api::{Front, Layer};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated, exact_ends, moved};
use crate::certificate::witness::{Inputs, second_bits, work};
use crate::check::arithmetic::{Bounds, Exact};
use crate::check::dispersion::Line;
use crate::check::precision::Precision;
use crate::check::roots::{Bracket, Zero};
use crate::error::{Result, require};
use crate::search::front::prove_layer;
use crate::search::no_diffusion::{prove_front, ripple};
use crate::search::ode::Navigator;
use serde::{Deserialize, Serialize};

/// The front at D = 0, which has closed forms and needs no witness.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JumpFrontClaim {
    inputs: Inputs,
    sigma_minus: Stated,
    lambda_minus: Stated,
    bits: u32,
}

impl JumpFrontClaim {
    pub fn of(front: &Front, precision: Precision) -> Self {
        let mut room = Room::new(front.options.digits);
        Self {
            inputs: front.parameters().into(),
            sigma_minus: room.around(front.sigma_minus()),
            lambda_minus: room.around(front.lambda_minus()),
            bits: second_bits(precision, room.spare),
        }
    }
}

impl Claim for JumpFrontClaim {
    fn kind(&self) -> &'static str {
        "front"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, sigma_minus, lambda_minus, .. } = self;
        format!(
            "For {inputs}, the front moves at |E∞|, its σ₀ jumps from f(|E∞|) to 0, and it has \
             σ⁻ ∈ {sigma_minus} and λ⁻ ∈ {lambda_minus}. Its translation is a mode with k = s = 0."
        )
    }

    fn work(&self) -> Result<f64> {
        work(self.bits, 0)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let front = prove_front(
            &checker.parameters(&self.inputs)?,
            (checker.precision)(self.bits),
            checker.progress,
        )?;
        self.sigma_minus.must_hold("σ⁻", front.sigma_minus())?;
        self.lambda_minus.must_hold("λ⁻", front.sigma_minus() / front.speed())
    }
}

/// A simple zero lies in `at`, and there is no other in `isolation`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StatedZero {
    at: Stated,
    isolation: Stated,
    bracket: Bracket,
    bits: u32,
}

impl StatedZero {
    fn of(at: Bounds, isolation: Bounds, (first, plan): (Precision, &Bracket), digits: Option<u32>) -> Self {
        let (mut room, (from, to), margin) =
            (Room::new(digits), exact_ends(isolation), isolation.width() / 16.0);
        let isolation = Stated { lo: moved(from, margin), hi: moved(to, -margin) };
        let (stated, bits) = (room.around(at), second_bits(first, room.spare));
        let bracket = Bracket { centre: Exact::near(at.get(), bits + 8), ..plan.clone() };
        Self { at: stated, isolation, bracket, bits }
    }

    fn must_hold(&self, name: &str, proved: &Zero) -> Result<()> {
        self.at.must_hold(name, proved.at)?;
        let covered = Bounds::new(proved.isolation)?;
        let is_isolated = covered.contains(&self.isolation.lo) && covered.contains(&self.isolation.hi);
        require(is_isolated, "a simple zero", "the bracket does not cover the interval with no other zero")
    }
}

/// The growth rate at D = 0 and one wave number k > 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JumpGrowthClaim {
    inputs: Inputs,
    k: Exact,
    s: StatedZero,
}

impl JumpGrowthClaim {
    pub fn of(front: &Front, k: &Exact, [s, isolation]: [Bounds; 2], witness: (Precision, &Bracket)) -> Self {
        let s = StatedZero::of(s, isolation, witness, front.options.digits);
        Self { inputs: front.parameters().into(), k: k.clone(), s }
    }
}

impl Claim for JumpGrowthClaim {
    fn kind(&self) -> &'static str {
        "growth"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, k, s: StatedZero { at, isolation, .. } } = self;
        format!(
            "For {inputs}, at k = {k} there is a simple eigenvalue s ∈ {at}, and no other in {isolation}."
        )
    }

    fn work(&self) -> Result<f64> {
        work(self.s.bits, 4)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let (parameters, guide) = (checker.parameters(&self.inputs)?, Navigator(checker.progress.clone()));
        let ripple = ripple(&parameters, &self.k, (checker.precision)(self.s.bits), &guide)?;
        self.s.must_hold("s", &*Zero::prove(&*ripple, &self.s.bracket)?)
    }
}

/// The neutral wave number of the diffusion layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LayerClaim {
    k_0_limit: StatedZero,
}

impl LayerClaim {
    pub fn of(layer: &Layer) -> Self {
        Self {
            k_0_limit: StatedZero::of(
                layer.k_0_limit(),
                layer.isolation(),
                (layer.neutral.witness.precision(), &layer.neutral.bracket),
                layer.options.digits,
            ),
        }
    }
}

impl Claim for LayerClaim {
    fn kind(&self) -> &'static str {
        "layer"
    }

    fn inputs(&self) -> Option<&Inputs> {
        None
    }

    fn words(&self) -> String {
        let StatedZero { at, isolation, .. } = &self.k_0_limit;
        format!(
            "The diffusion layer has a neutral mode at a wave number K₀ ∈ {at}, and at no other in {isolation}."
        )
    }

    fn work(&self) -> Result<f64> {
        work(self.k_0_limit.bits, 16)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let (StatedZero { bracket, bits, .. }, stage) =
            (&self.k_0_limit, checker.progress.stage("checking the layer", 0));
        let least = bracket.centre.to_f64();
        let layer = prove_layer(least, (checker.precision)(*bits), checker.progress)?;
        self.k_0_limit
            .must_hold("K₀", &*Zero::prove(&Line::through_origin(&layer, 1.0, least, &stage), bracket)?)
    }
}
