//! The front exists, and has these constants.

use crate::api::Front;
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Bounds;
use crate::check::model::Law;
use crate::error::Result;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct FrontClaim {
    pub inputs: Inputs,
    pub v_star: Stated,
    pub c_star: Stated,
    pub lambda_star: Stated,
    pub sigma_minus: Stated,
    pub lambda_minus: Stated,
    pub front: FrontWitness,
}

impl FrontClaim {
    pub fn of(front: &Front) -> Result<Self> {
        let (level, mut room) = (&front.shape.smooth()?.level, Room::new(front.options.digits));
        Ok(Self {
            inputs: front.parameters().into(),
            v_star: room.around(front.v_star()),
            c_star: room.around(front.c_star()),
            lambda_star: room.around(Bounds::new(level.constants().decay)?),
            sigma_minus: room.around(front.sigma_minus()),
            lambda_minus: room.around(front.lambda_minus()),
            front: FrontWitness::of(level, room.spare),
        })
    }
}

impl Claim for FrontClaim {
    fn kind(&self) -> &'static str {
        "front"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, v_star, c_star, lambda_star, sigma_minus, lambda_minus, .. } = self;
        // A typed law need not increase, which is the criterion for a pulled front.
        let is_typed = inputs.ionization.parse::<Law>().is_ok_and(|law| law.is_formula());
        let front = if is_typed { "a front with the speed v*" } else { "a pulled front" };
        format!(
            "For {inputs}, {front} exists on the whole line, is locally unique up to translation, \
             and has σ₀ > 0, E₀ < 0 and a > 0, with v* ∈ {v_star}, c* ∈ {c_star}, Λ* ∈ {lambda_star}, \
             σ⁻ ∈ {sigma_minus} and λ⁻ ∈ {lambda_minus}."
        )
    }

    fn work(&self) -> Result<f64> {
        self.front.work(0)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let level = checker.level(&self.inputs, &self.front)?;
        let constants = level.constants();
        self.v_star.must_hold("v*", constants.speed)?;
        self.c_star.must_hold("c*", constants.slope())?;
        self.lambda_star.must_hold("Λ*", constants.decay)?;
        self.sigma_minus.must_hold("σ⁻", level.front().sigma_minus())?;
        self.lambda_minus.must_hold("λ⁻", level.rear_rate())
    }
}
