//! The statements without diffusion.

use super::zero::StatedZero;
use crate::api::Front;
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{Inputs, second_bits, work};
use crate::check::arithmetic::{Bounds, Exact};
use crate::check::precision::Precision;
use crate::check::roots::{Bracket, Zero};
use crate::error::Result;
use crate::search::no_diffusion::{prove_front, ripple};
use crate::search::ode::Navigator;
use serde::{Deserialize, Serialize};

/// The front at D = 0, which has closed forms and needs no witness.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct JumpFrontClaim {
    pub inputs: Inputs,
    pub sigma_minus: Stated,
    pub lambda_minus: Stated,
    pub bits: u32,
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

/// The growth rate at D = 0 and one wave number k > 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct JumpGrowthClaim {
    pub inputs: Inputs,
    pub k: Exact,
    pub s: StatedZero,
}

impl JumpGrowthClaim {
    pub fn of(
        front: &Front,
        k: &Exact,
        [s, isolation]: [Bounds; 2],
        witness: (Precision, &Bracket),
    ) -> Result<Self> {
        let s = StatedZero::of([s, isolation], s.get(), witness, front.options.digits)?;
        Ok(Self { inputs: front.parameters().into(), k: k.clone(), s })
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
