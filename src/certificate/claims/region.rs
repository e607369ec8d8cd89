//! The statement on a box. Its witnesses are the cells; the approximate solutions on each are guessed anew.

use crate::api::Region;
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::witness::{Inputs, within};
use crate::check::arithmetic::WordInterval;
use crate::check::region::{Cell, Finding, Largest, Neutral, Summary, require_one_crossing};
use crate::error::Result;
use crate::search::region::{largest_plan, neutral_plan};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The work of a cell, in values of Δ.
const CELL_WORK: f64 = 40.0;
/// That of a cell on which k₀ is the largest unstable wave number.
const LARGEST_WORK: f64 = 800.0;

/// The front and its neutral wave number, at every point of a box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct RegionClaim {
    #[serde(rename = "box")]
    pub whole: Cell,
    pub cells: Vec<Finding>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub largest: Option<Largest>,
}

impl RegionClaim {
    pub fn of(region: &Region) -> Self {
        Self {
            whole: region.whole.clone(),
            cells: region.cells().iter().map(|cell| cell.0.clone()).collect(),
            largest: region.largest.clone(),
        }
    }
}

impl Claim for RegionClaim {
    fn kind(&self) -> &'static str {
        "region"
    }

    fn inputs(&self) -> Option<&Inputs> {
        None
    }

    fn words(&self) -> String {
        let Some(Summary { ratio: [lo, hi], slope: [least, most], window }) = Summary::of(&self.cells) else {
            return String::new();
        };
        let window = window.map_or("the window of its cell".into(), |[lo, hi]| format!("[{lo}, {hi}]"));
        let limit = match self.whole.diffusion[0].0 == 0 {
            true => {
                " That includes ε = 0, where k₀/Λ* is the only neutral wave number K₀ of the diffusion layer in that window."
            }
            false => "",
        };
        let largest = self.largest.as_ref().map_or(String::new(), |Largest { unstable_from, .. }| {
            format!(
                " k₀ is the largest unstable wave number: no k ≥ k₀ has an eigenvalue with Re s > 0, and each k with \
                 {unstable_from}·Λ* ≤ k < k₀ has at least one."
            )
        });
        format!(
            "For Townsend's law and every point with {}, there is, up to translation, exactly one front of the speed v* \
             with σ > 0. At s = 0 \
             its Evans function has a simple zero k₀ with k₀/Λ* ∈ [{lo}, {hi}], and no other with k/Λ* in {window}. Between \
             two points of one field, k₀/Λ* changes by a number in [{least}, {most}] times the change of ε = DΛ*/|E∞|.{limit} \
             The narrower bounds of all cells hold too, {} in all.{largest}",
            self.whole,
            self.cells.len()
        )
    }

    fn work(&self) -> Result<f64> {
        Region::check_limits(&self.whole)?;
        within("the number of cells", self.cells.len(), 1..=2 * Region::MAX_CELLS)?;
        let larger = self.largest.as_ref().map_or(0, |largest| largest.cells.len());
        Ok(CELL_WORK * self.cells.len() as f64 + LARGEST_WORK * larger as f64)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        Summary::require_one_branch(&self.whole, &self.cells)?;
        if let Some((largest, summary)) = self.largest.as_ref().zip(Summary::of(&self.cells)) {
            largest.require_cover(&self.whole, &summary.ratio)?;
            let (from, progress) = (&largest.unstable_from, &checker.progress);
            let stage = progress.stage("excluding other unstable modes", largest.cells.len());
            largest.cells.par_iter().try_for_each(|cell| {
                require_one_crossing::<WordInterval>(cell, from, &largest_plan(cell, from, progress)?)?;
                stage.tick()
            })?;
        }
        let stage = checker.progress.stage("checking the cells", self.cells.len());
        self.cells.par_iter().try_for_each(|finding| {
            let Finding { cell, window, .. } = finding;
            finding.require_from(&*Neutral::prove::<WordInterval>(
                cell,
                window,
                &neutral_plan(cell, window)?,
            )?)?;
            stage.tick()
        })
    }
}
