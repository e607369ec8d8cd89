//! No eigenvalue with Re s ≥ 0 at any wave number from some value on.

use crate::api::{Front, StableRange};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::spectrum::require_about;
use crate::error::Result;
use crate::search::spectrum::StabilityPlan;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct StabilityClaim {
    pub inputs: Inputs,
    pub range: StabilityPlan,
    pub front: FrontWitness,
}

impl StabilityClaim {
    pub fn of(front: &Front, range: &StableRange) -> Self {
        let witness = FrontWitness::of(&range.level, 0.0);
        Self { inputs: front.parameters().into(), range: range.plan.clone(), front: witness }
    }
}

impl Claim for StabilityClaim {
    fn kind(&self) -> &'static str {
        "stability"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        format!("For {}, no k ≥ {} has an eigenvalue with Re s ≥ 0.", self.inputs, self.range.start)
    }

    /// A complex value costs four real ones.
    fn work(&self) -> Result<f64> {
        self.front.work(4 * self.range.cost()?)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let level = checker.level(&self.inputs, &self.front)?;
        let stage = checker.progress.stage("checking the stable range", 0);
        require_about(&self.range.replay(&level, &stage)?.start, &self.range.start)
    }
}
