//! Where the Evans function that the paper uses for −Dk² < s < 0 has no zeros, and one that it has.

use crate::api::{DampedModes, Front};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Exact;
use crate::check::spectrum::{DampedZero, require_about};
use crate::error::Result;
use crate::search::spectrum::StabilityPlan;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct DampedClaim {
    pub inputs: Inputs,
    pub zero: Option<StatedMode>,
    pub range: StabilityPlan,
    pub front: FrontWitness,
}

/// A zero, and the ratios q/k between which the function changes its sign.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct StatedMode {
    k: Exact,
    s: Stated,
    ratios: [Exact; 2],
}

impl DampedClaim {
    pub fn of(front: &Front, modes: &DampedModes) -> Self {
        Self {
            inputs: front.parameters().into(),
            zero: modes.last.clone().map(|(k, s, ratios)| StatedMode {
                k,
                s: Room::new(None).around(s),
                ratios,
            }),
            range: modes.plan.clone(),
            front: FrontWitness::of(&modes.level, 0.0),
        }
    }
}

impl Claim for DampedClaim {
    fn kind(&self) -> &'static str {
        "damped"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let zero =
            self.zero.as_ref().map(|StatedMode { k, s, .. }| format!(" At k = {k} it has a zero s ∈ {s}."));
        format!(
            "For {}, the Evans function that the paper uses for −Dk² < s < 0 has no zero at any k ≥ {}.{}",
            self.inputs,
            self.range.start,
            zero.unwrap_or_default()
        )
    }

    fn work(&self) -> Result<f64> {
        self.front.work(self.range.cost()? + 2)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let level = checker.level(&self.inputs, &self.front)?;
        let stage = checker.progress.stage("checking the damped modes", 0);
        if let Some(StatedMode { k, s, ratios }) = &self.zero {
            s.must_hold("s", DampedZero::prove(&level, k, ratios)?.s)?;
        }
        require_about(&self.range.replay_undamped(&level, &stage)?.start, &self.range.start)
    }
}
