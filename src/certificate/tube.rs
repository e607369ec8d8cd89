//! The witness of a piece of the curve: the plans of its patches.

use super::checker::{Checker, Subject};
use super::witness::{FrontWitness, GUARD_BITS, small_k_bits, within};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::dispersion::{Patch, PatchPlan, Tube};
use crate::check::evans::Evans;
use crate::check::roots::Axis;
use crate::error::Result;
use crate::search::cover::{TALL_Y_INNER, clear_of_zero, most_nodes, replay};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

const MAX_PATCHES: usize = 512;
const MAX_LINE_COEFFICIENTS: usize = 32;
const MAX_NODES: usize = 128;
/// The bound of Δ around a patch costs about this many values.
const BOUND_VALUES: usize = 10;
/// The bound of Δ may be this many bits larger on the mesh of the second proof.
const BOUND_BITS: f64 = 4.0;
/// The error of w, relative to w + t, up to which a tube shows the shape of the curve.
const COARSEST: f64 = 1e-7;
/// The same near k = 0, where the curve is steep.
const COARSEST_AT_ZERO: f64 = 3e-5;

/// Patches that follow one another, along one front.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TubeWitness {
    front: FrontWitness,
    patches: Vec<PatchPlan>,
}

impl TubeWitness {
    /// The patches of `tube` up to t = `reach`. `uses` lists the t at which numbers are read off
    /// them, each with the bits that those may lose.
    pub fn of(level: &Evans, tube: &Tube, reach: f64, uses: &[(Multi, f64)]) -> Self {
        let (mut patches, mut least) = (Vec::new(), f64::INFINITY);
        for plan in tube.patches().iter().map(Patch::plan).filter(|plan| plan.start.to_f64() <= reach) {
            let span = [&plan.start, &plan.end].map(|t| t.enclose(level.constants().mantissa));
            let (span, middle) = (span[0].hull(span[1]), (span[0] + span[1]) * 0.5);
            let (w, mut plan) = (tube.derivative(0, middle), plan.clone());
            let (error, size) = (w.radius().get(), (w + middle).estimate());
            let mut allowed = (COARSEST * size).min(plan.half_height.to_f64() / 256.0);
            let used = uses.iter().filter(|(t, _)| span.intersection(*t).is_some()).map(|(_, spare)| *spare);
            let first = wave_numbers(&plan, plan.x);
            let lost = small_k_bits(level, &first, &first);
            if lost > 0.0 && used.clone().next().is_none() {
                // A taller strip spares the second proof the digits that Δ loses at small k.
                allowed = allowed.max((error * (lost + 3.5).exp2()).min(COARSEST_AT_ZERO * size));
                let height = Exact::near(Multi::constant(32.0 * allowed), 0);
                (plan.half_height, plan.y.inner) = (plan.half_height.max(height), TALL_Y_INNER);
            }
            let spare = used.fold((allowed / error).log2().max(0.0), f64::min);
            let x = clear_of_zero(resized(plan.x, spare), [&plan.start, &plan.end]);
            let tolerance = Exact::near(Multi::constant(error * (spare - GUARD_BITS - 1.0).exp2()), 0);
            least = least.min(spare - small_k_bits(level, &first, &wave_numbers(&plan, x)));
            patches.push(PatchPlan { x, y: resized(plan.y, spare), tolerance: Some(tolerance), ..plan });
        }
        Self { front: FrontWitness::of(level, least), patches }
    }

    pub fn work(&self) -> Result<f64> {
        within("the number of patches", self.patches.len(), 1..=MAX_PATCHES)?;
        for plan in &self.patches {
            within("the length of a line", plan.line.len(), 1..=MAX_LINE_COEFFICIENTS)?;
            for axis in [plan.x, plan.y] {
                within("nodes", axis.nodes, 1..=MAX_NODES)?;
                within("an outer ellipse", axis.outer, 1.0..=1e300)?;
                within("an inner ellipse", axis.inner, 1.0..=axis.outer)?;
            }
        }
        self.front.work(self.patches.iter().map(|plan| most_nodes(plan) + BOUND_VALUES).sum())
    }

    fn values(&self) -> usize {
        self.patches.iter().map(|plan| plan.x.nodes * plan.y.nodes).sum()
    }

    /// Proves that the patches hold one branch.
    pub fn prove(&self, subject: Subject, checker: &mut Checker) -> Result<Tube> {
        let level = checker.subject(subject, &self.front)?;
        let stage = checker.progress.stage("checking the curve", self.values());
        let patches: Vec<_> = self.patches.par_iter().map(|plan| replay(&level, plan, &stage)).collect();
        Tube::join(patches.into_iter().collect::<Result<_>>()?)
    }

    /// Proves that the patches hold a part of the branch in `whole`.
    pub fn prove_part(&self, whole: &Tube, subject: Subject, checker: &mut Checker) -> Result<Tube> {
        let part = self.prove(subject, checker)?;
        whole.require_part(&part).map(|()| part)
    }
}

/// About the k = t² at the nodes of `axis` along a patch.
fn wave_numbers(plan: &PatchPlan, axis: Axis) -> Vec<f64> {
    let (start, end) = (plan.start.to_f64(), plan.end.to_f64());
    let t = |x: Multi| 0.5 * (start + end + (end - start) * x.estimate());
    Chebyshev::nodes(axis.nodes, 64).into_iter().map(|x| t(x).powi(2)).collect()
}

/// The axis with a truncation error that is up to `spare` bits larger.
fn resized(axis: Axis, spare: f64) -> Axis {
    let steps = ((spare - GUARD_BITS - BOUND_BITS) / (axis.outer / axis.inner).log2()).floor();
    let nodes = (axis.nodes as f64 - steps) as usize;
    Axis { nodes: nodes.clamp(axis.nodes.min(4), MAX_NODES - 4), ..axis }
}
