//! The plans that certificates store for a count and for a stable range, and their replay.

use super::envelopes::guess_envelopes;
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact};
use crate::check::evans::{Evans, Reduced};
use crate::check::roots::{Axis, Bounded};
use crate::check::spectrum::{Arc, Band, CORNER, Cells, Cleared, Count, Leg, Path, Stability, clear};
use crate::error::{Error, Result};
use crate::progress::Stage;

/// Proves something of one arc, with these axes.
pub(super) type ProveArc<P> = for<'a> fn(&Bounded<Arc<'a>>, Axis, Option<Axis>) -> Result<Cleared<'a, P>>;

/// The function for a count. Up to this many lengths 1/k behind the front it has no anchor, so that its image is that of Δ.
pub(super) fn counted<'a>(evans: &'a Evans, k: &Exact) -> Reduced<'a> {
    const LONGEST: f64 = 300.0;
    evans.reduced(if k.to_f64() * evans.length().estimate() > LONGEST { k.to_f64() } else { 0.0 })
}

/// The part of a path from the end of the arc before it to u = `end`, within one side.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ArcPlan {
    pub end: f64,
    /// The model in u.
    pub x: Axis,
    /// The model in k, over a range of wave numbers.
    pub y: Option<Axis>,
}

impl ArcPlan {
    /// The work of bounding Δ on the outer ellipses, in values of Δ.
    pub(super) fn bound_cost(is_range: bool) -> usize {
        if is_range { 32 } else { 4 }
    }

    /// The work of proving the arc, in values of Δ.
    pub(super) fn cost(&self) -> usize {
        self.x
            .nodes
            .saturating_mul(self.y.map_or(1, |y| y.nodes))
            .saturating_add(Self::bound_cost(self.y.is_some()))
    }
}

/// The work of proving the arcs, in values of Δ. It refuses more than `budget`.
pub(super) fn total_cost<'a>(arcs: impl IntoIterator<Item = &'a ArcPlan>, budget: usize) -> Result<usize> {
    let cost = arcs.into_iter().map(ArcPlan::cost).fold(0, usize::saturating_add);
    if cost > budget {
        return Err(Error::BadInput(format!("the arcs need {cost} values of Δ, past the limit of {budget}")));
    }
    Ok(cost)
}

/// A bound of |s|, and arcs from u = 0 to 3. A radius of 0 claims that there is no eigenvalue.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CountPlan {
    pub radius: Exact,
    pub arcs: Vec<ArcPlan>,
}

impl CountPlan {
    /// The most work that a search or a plan may ask for, in values of Δ.
    pub const BUDGET: usize = 20_000;

    /// The work of the proof, in values of Δ. It refuses a plan past the limits.
    pub fn cost(&self) -> Result<usize> {
        total_cost(&self.arcs, Self::BUDGET)
    }
}

/// The wave numbers from the end of the band before it to `end`: a bound of |s| on them, and arcs
/// from u = 2 to 3, which cover the imaginary axis up to that bound.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BandPlan {
    pub end: Exact,
    pub radius: Exact,
    pub arcs: Vec<ArcPlan>,
}

/// Bands from `start` to a threshold K, past which the comparison argument suffices.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StabilityPlan {
    pub start: Exact,
    pub bands: Vec<BandPlan>,
}

impl StabilityPlan {
    /// The most work that a search or a plan may ask for, in values of Δ.
    pub const BUDGET: usize = 40_000;
    const MAX_BANDS: usize = 64;

    /// The work of the proof, in values of Δ. It refuses a plan past the limits.
    pub fn cost(&self) -> Result<usize> {
        let (count, limit) = (self.bands.len(), Self::MAX_BANDS);
        if count > limit {
            return Err(Error::BadInput(format!("{count} bands are past the limit of {limit}")));
        }
        total_cost(self.bands.iter().flat_map(|band| &band.arcs), Self::BUDGET)
    }

    /// Each band, with its range of wave numbers.
    fn ranges(&self) -> impl Iterator<Item = ([&Exact; 2], &BandPlan)> {
        let starts = std::iter::once(&self.start).chain(self.bands.iter().map(|band| &band.end));
        starts.zip(&self.bands).map(|(start, band)| ([start, &band.end], band))
    }
}

/// Proves the `arcs`, which start at u = `start`.
fn replay<'a, P>(
    path: &'a Path,
    start: f64,
    arcs: &[ArcPlan],
    prove: ProveArc<P>,
) -> Result<Vec<Cleared<'a, P>>> {
    let starts = std::iter::once(start).chain(arcs.iter().map(|arc| arc.end));
    let one = |(start, &ArcPlan { end, x, y }): (f64, &ArcPlan)| {
        prove(&Bounded::on_ellipses(&path.arc([start, end])?, x.outer, y.map(|y| y.outer))?, x, y)
    };
    starts.zip(arcs).map(one).collect()
}

impl CountPlan {
    /// Proves the count at the wave number `k` > 0.
    pub fn replay(&self, evans: &Evans, k: &Exact, stage: &Stage) -> Result<Proved<Count>> {
        self.cost()?;
        let cells = Cells::of(evans.front())?;
        if *self == Self::default() {
            return Count::none(&cells, k, &guess_envelopes);
        }
        let path = Path::new(counted(evans, k), &cells, [k, k], &self.radius, stage)?;
        Count::prove(&path, replay(&path, 0.0, &self.arcs, Leg::prove)?, &guess_envelopes)
    }
}

impl StabilityPlan {
    /// Proves that no k ≥ `start` has an eigenvalue with Re s ≥ 0.
    pub fn replay(&self, evans: &Evans, stage: &Stage) -> Result<Proved<Stability>> {
        self.cost()?;
        let cells = Cells::of(evans.front())?;
        let band = |(range, band): ([&Exact; 2], &BandPlan)| {
            let path = Path::new(evans.reduced(range[0].to_f64()), &cells, range, &band.radius, stage)?;
            Band::prove(&path, replay(&path, CORNER, &band.arcs, clear)?, &guess_envelopes)
        };
        let bands = self.ranges().map(band).collect::<Result<Vec<_>>>()?;
        Stability::prove(&cells, &self.start, &bands, &guess_envelopes)
    }
}
