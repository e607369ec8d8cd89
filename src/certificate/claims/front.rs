//! The front exists, and has these constants.

use crate::api::Front;
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Bounds;
use crate::check::model::Law;
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct FrontClaim {
    pub inputs: Inputs,
    /// Whether the front is said to be a pulled one. Without the key it is, unless the law is a typed formula.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pulled: Option<bool>,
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
        let is_implied =
            front.parameters().ionization().is_formula() || front.parameters().check_law()?.increasing;
        Ok(Self {
            inputs: front.parameters().into(),
            pulled: (!is_implied).then_some(false),
            v_star: room.around(front.v_star()),
            c_star: room.around(front.c_star()),
            lambda_star: room.around(Bounds::new(level.constants().decay)?),
            sigma_minus: room.around(front.sigma_minus()),
            lambda_minus: room.around(front.lambda_minus()),
            front: FrontWitness::of(level, room.spare),
        })
    }

    fn is_pulled(&self) -> bool {
        self.pulled
            .unwrap_or_else(|| !self.inputs.ionization.parse::<Law>().is_ok_and(|law| law.is_formula()))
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
        let front = if self.is_pulled() { "a pulled front" } else { "a front with the speed v*" };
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
        // The criterion for a pulled front is that α increases. A promise includes that.
        let facts = checker.parameters(&self.inputs)?.check_law()?;
        if self.is_pulled() && !facts.increasing && !facts.on_promise {
            return Err(Error::Rejected(
                "α is not proved to increase, so the front is not known to be a pulled one".into(),
            ));
        }
        let level = checker.level(&self.inputs, &self.front)?;
        let constants = level.constants();
        self.v_star.must_hold("v*", constants.speed)?;
        self.c_star.must_hold("c*", constants.slope())?;
        self.lambda_star.must_hold("Λ*", constants.decay)?;
        self.sigma_minus.must_hold("σ⁻", level.front().sigma_minus())?;
        self.lambda_minus.must_hold("λ⁻", level.rear_rate())
    }
}
