//! The plans that certificates store for a count and for a stable range, and their replay.

use super::envelopes::guess_envelopes;
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact};
use crate::check::evans::{Evans, Reduced};
use crate::check::roots::{Around, Axis, Bracket, Rim};
use crate::check::spectrum::{
    Arc, Axes, Band, CORNER, Cells, Cleared, Count, Instability, Leg, Origin, Path, Sheet, Stability,
    Undamped, Wedge, Zeros, clear,
};
use crate::error::{Error, Result};
use crate::progress::Stage;

/// Proves something of one arc, with these axes.
pub(super) type ProveArc<P> = for<'a> fn(&Axes<'a, '_>) -> Result<Cleared<'a, P>>;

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
    fn bound_cost(is_range: bool) -> usize {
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
    pub const BUDGET: usize = 5_000;

    /// The work of the proof, in values of Δ. It refuses a plan past the limits.
    pub fn cost(&self) -> Result<usize> {
        total_cost(&self.arcs, Self::BUDGET)
    }
}

/// The wave numbers from the end of the band before it to `end`: a bound of |s| on them, and arcs
/// from u = 2 to 3, which cover the imaginary axis up to that bound. For s < 0 they cover −Dk² ≤ s ≤ 0, and the bound is 0.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BandPlan {
    pub end: Exact,
    pub radius: Exact,
    pub arcs: Vec<ArcPlan>,
    /// The model in k at s = 0, if the band holds k₀.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<Axis>,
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

    /// Proves each band, given its range of wave numbers.
    fn on_bands<P>(&self, prove: impl Fn([&Exact; 2], &BandPlan) -> Result<P>) -> Result<Vec<P>> {
        self.cost()?;
        let starts = std::iter::once(&self.start).chain(self.bands.iter().map(|band| &band.end));
        starts.zip(&self.bands).map(|(start, band)| prove([start, &band.end], band)).collect()
    }
}

/// Proves the `arcs`, which start at u = `start`.
fn replay<'a, P>(
    sheet: &'a dyn Sheet,
    start: f64,
    arcs: &[ArcPlan],
    prove: ProveArc<P>,
) -> Result<Vec<Cleared<'a, P>>> {
    let starts = std::iter::once(start).chain(arcs.iter().map(|arc| arc.end));
    let one = |(start, &ArcPlan { end, x, y }): (f64, &ArcPlan)| {
        let arc = Arc::new(sheet, [start, end])?;
        let (first, second) = rayon::join(
            || Rim::new(&arc, if y.is_some() { Around::X } else { Around::Only }, x.outer),
            || y.map(|y| Rim::new(&arc, Around::Y, y.outer)).transpose(),
        );
        prove(&Axes { x: (&first?, x), y: second?.as_ref().zip(y) })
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
    fn prove_bands<'a>(
        &self,
        evans: &'a Evans,
        cells: &'a Cells,
        stage: &'a Stage<'a>,
    ) -> Result<Vec<Band<'a>>> {
        self.on_bands(|range, band| {
            let path = Path::new(evans.reduced(range[0].to_f64()), cells, range, &band.radius, stage)?;
            let (arcs, function) = (replay(&path, CORNER, &band.arcs, Zeros::locate)?, Origin(&path));
            let rim = band.origin.map(|axis| Rim::new(&function, Around::Only, axis.outer)).transpose()?;
            Band::prove(&path, arcs, rim.as_ref().zip(band.origin), &guess_envelopes)
        })
    }

    /// Proves that no k ≥ `start` has an eigenvalue with Re s ≥ 0.
    pub fn replay(&self, evans: &Evans, stage: &Stage) -> Result<Proved<Stability>> {
        let cells = Cells::of(evans.front())?;
        Stability::prove(&cells, &self.start, &self.prove_bands(evans, &cells, stage)?, &guess_envelopes)
    }

    /// Proves the count at all k ≥ `start`, with a bracket of the `neutral` wave number.
    pub fn replay_instability(
        &self,
        evans: &Evans,
        neutral: (&Evans, &Bracket),
        stage: &Stage,
    ) -> Result<Proved<Instability>> {
        let cells = Cells::of(evans.front())?;
        let bands = self.prove_bands(evans, &cells, stage)?;
        Instability::prove(&cells, &self.start, &bands, neutral, &guess_envelopes, stage)
    }

    /// Proves that at no k ≥ `start` the paper's function for s < 0 has a zero.
    pub fn replay_undamped(&self, evans: &Evans, stage: &Stage) -> Result<Proved<Undamped>> {
        let wedges = self.on_bands(|range, band| {
            let wedge = Wedge::new(evans, range, stage)?;
            wedge.close(replay(&wedge, CORNER, &band.arcs, clear)?)
        })?;
        Undamped::prove(&Cells::of(evans.front())?, &self.start, &wedges, &guess_envelopes)
    }
}
