//! The statements without diffusion, and of the diffusion layer.

use crate::api::{Front, Layer};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated, exact_ends, moved};
use crate::certificate::witness::{Inputs, second_bits, within, work};
use crate::check::arithmetic::{Bounds, Exact};
use crate::check::precision::Precision;
use crate::check::{JumpFront, NeutralRipple, ProvedZero, Ripple, ZeroPlan};
use crate::error::{Result, require};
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
        let front = JumpFront::prove(&checker.parameters(&self.inputs)?, (checker.precision)(self.bits))?;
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
    bracket: ZeroPlan,
    bits: u32,
}

impl StatedZero {
    /// At a lower accuracy, steps are too rough for the errors of a crude start to die out.
    const LEAST_BITS: u32 = 56;

    fn of(at: Bounds, isolation: Bounds, (first, plan): &(Precision, ZeroPlan), digits: Option<u32>) -> Self {
        let (mut room, (from, to), margin) =
            (Room::new(digits), exact_ends(isolation), isolation.width() / 16.0);
        let isolation = Stated { lo: moved(from, margin), hi: moved(to, -margin) };
        let (stated, bits) = (room.around(at), second_bits(*first, room.spare).max(Self::LEAST_BITS));
        let bracket = ZeroPlan { centre: Exact::near(at.get(), bits + 8), ..plan.clone() };
        Self { at: stated, isolation, bracket, bits }
    }

    fn must_hold(&self, name: &str, proved: ProvedZero) -> Result<()> {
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
    pub fn of(
        front: &Front,
        k: &Exact,
        [s, isolation]: [Bounds; 2],
        witness: &(Precision, ZeroPlan),
    ) -> Self {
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
        let ripple =
            Ripple::new(&checker.parameters(&self.inputs)?, &self.k, (checker.precision)(self.s.bits))?;
        self.s.must_hold("s", ripple.prove(&self.s.bracket)?)
    }
}

/// The neutral wave number of the diffusion layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LayerClaim {
    k_0_limit: StatedZero,
}

impl LayerClaim {
    /// Enough for [`Layer::MAX_DIGITS`].
    const MAX_BITS: u32 = 200;

    pub fn of(layer: &Layer) -> Self {
        Self { k_0_limit: StatedZero::of(layer.k_0_limit(), layer.isolation(), &layer.witness, layer.digits) }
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
        within("bits", self.k_0_limit.bits, 16..=Self::MAX_BITS)?;
        work(self.k_0_limit.bits, 16)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let ripple = NeutralRipple::new((checker.precision)(self.k_0_limit.bits))?;
        self.k_0_limit.must_hold("K₀", ripple.prove(&self.k_0_limit.bracket)?)
    }
}
