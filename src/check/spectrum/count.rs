//! The number of eigenvalues with Re s ≥ 0 at one k (`proofs/spectrum.md`, Theorem I8).

use super::cells::Cells;
use super::exclusion::Region;
use super::path::{Arc, ArcPlan, Path, STEP, spans, total_cost};
use crate::check::arithmetic::{Complex, Exact, Multi, Scalar};
use crate::check::dispersion::Level;
use crate::check::roots::{Passage, half_turns};
use crate::error::{Error, Result};
use crate::progress::Stage;

/// The image of an arc is given at this many equal steps.
const IMAGE_STEPS: u32 = 32;

/// A bound of |s|, and arcs from u = 0 to 3. A radius of 0 claims that there is no eigenvalue.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CountPlan {
    pub radius: Exact,
    pub arcs: Vec<ArcPlan>,
}

impl CountPlan {
    /// The most work that a search or a plan may ask for, in values of Δ.
    pub const BUDGET: usize = 5000;

    /// The work of the proof, in values of Δ. It refuses a plan past the limits.
    pub fn cost(&self) -> Result<usize> {
        total_cost(&self.arcs, Self::BUDGET)
    }
}

/// Δ has no zero on an arc.
pub(super) struct Leg {
    passage: Passage,
    image: Vec<[Complex<Multi>; 2]>,
}

impl Leg {
    pub fn prove(arc: &Arc, plan: ArcPlan) -> Result<Self> {
        let model = arc.model(plan)?;
        let sample = |step: u32| {
            let x = Complex::constant(f64::from(2 * step) / f64::from(IMAGE_STEPS) - 1.0);
            Ok([arc.point(x, Complex::zero())?.s, model.rows[0].at(x).widen(model.error)])
        };
        let passage = Passage::of(&model.rows[0], model.error)?;
        Ok(Self { passage, image: (0..=IMAGE_STEPS).map(sample).collect::<Result<_>>()? })
    }
}

/// Δ(k, ·) has `unstable` zeros with Re s ≥ 0, by multiplicity. Each has Re s > 0 and |s| < R.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Count {
    pub plan: CountPlan,
    pub unstable: usize,
    /// Enclosures of s and Δ along the upper half of the contour.
    pub image: Vec<[Complex<Multi>; 2]>,
}

impl Count {
    /// Proves the count at the wave number `k` > 0 from a plan, with no search.
    pub fn prove(level: &Level, k: &Exact, plan: CountPlan, stage: &Stage) -> Result<Self> {
        plan.cost()?;
        let cells = Cells::of(&level.front)?;
        if plan == CountPlan::default() {
            return Self::none(&cells, k);
        }
        let path = Path::new(&level.evans, [k, k], &plan.radius, stage)?;
        let legs = spans(0.0, &plan.arcs)?.into_iter().zip(&plan.arcs);
        let legs = legs.map(|(span, &arc)| Leg::prove(&path.arc(span)?, arc)).collect::<Result<_>>()?;
        Self::join(&cells, k, plan, legs)
    }

    /// Proves that there is no eigenvalue, without a contour.
    pub(super) fn none(cells: &Cells, k: &Exact) -> Result<Self> {
        Region::beyond(k).exclude(cells)?;
        Ok(Self { plan: CountPlan::default(), unstable: 0, image: Vec::new() })
    }

    /// `legs` must have been proved on the arcs of `plan`, at this `k`.
    pub(super) fn join(cells: &Cells, k: &Exact, plan: CountPlan, legs: Vec<Leg>) -> Result<Self> {
        Region::outside(&plan.radius, [k, k]).exclude(cells)?;
        let unstable = usize::try_from(half_turns(legs.iter().map(|leg| &leg.passage))?)
            .map_err(|_| Error::unproved(STEP, "the winding number is negative"))?;
        let skip_joint = |(index, leg): (usize, Leg)| leg.image.into_iter().skip(index.min(1));
        Ok(Self { plan, unstable, image: legs.into_iter().enumerate().flat_map(skip_joint).collect() })
    }
}
