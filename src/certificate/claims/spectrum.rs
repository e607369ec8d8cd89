//! The number of eigenvalues with Re s ≥ 0 at one wave number.

use crate::api::{Front, Spectrum};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Exact;
use crate::check::spectrum::require_about;
use crate::error::{Error, Result};
use crate::search::spectrum::CountPlan;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct SpectrumClaim {
    pub inputs: Inputs,
    pub k: Exact,
    pub unstable_count: usize,
    pub contour: CountPlan,
    pub front: FrontWitness,
}

impl SpectrumClaim {
    pub fn of(front: &Front, spectrum: &Spectrum) -> Self {
        Self {
            inputs: front.parameters().into(),
            k: spectrum.k().clone(),
            unstable_count: spectrum.unstable_count(),
            contour: spectrum.plan.clone(),
            front: FrontWitness::of(&spectrum.level, 0.0),
        }
    }
}

impl Claim for SpectrumClaim {
    fn kind(&self) -> &'static str {
        "spectrum"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, k, unstable_count, .. } = self;
        format!(
            "For {inputs}, at k = {k} the number of eigenvalues with Re s ≥ 0 is {unstable_count}, by \
             multiplicity, and none has Re s = 0."
        )
    }

    /// A complex value costs four real ones.
    fn work(&self) -> Result<f64> {
        self.front.work(4 * self.contour.cost()?)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let level = checker.level(&self.inputs, &self.front)?;
        let stage = checker.progress.stage("checking the count", 0);
        let count = self.contour.replay(&level, &self.k, &stage)?;
        require_about(&count.k, &self.k)?;
        let count = count.unstable;
        if count != self.unstable_count {
            return Err(Error::Rejected(format!("the count is {count}, not {}", self.unstable_count)));
        }
        Ok(())
    }
}
