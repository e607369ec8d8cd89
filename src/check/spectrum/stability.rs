//! No eigenvalue with Re s ≥ 0 at any k from some value on (`proofs/spectrum.md`, Theorem I9).

use super::cells::Cells;
use super::exclusion::Region;
use super::path::{Arc, ArcPlan, CORNER, Path, spans, total_cost};
use crate::check::arithmetic::Exact;
use crate::check::dispersion::Level;
use crate::check::roots::exclude_zeros;
use crate::error::{Error, Result};
use crate::progress::Stage;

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

    /// K.
    pub fn threshold(&self) -> &Exact {
        self.bands.last().map_or(&self.start, |band| &band.end)
    }

    /// Each band, with its range of wave numbers.
    fn ranges(&self) -> impl Iterator<Item = ([&Exact; 2], &BandPlan)> {
        let starts = std::iter::once(&self.start).chain(self.bands.iter().map(|band| &band.end));
        starts.zip(&self.bands).map(|(start, band)| ([start, &band.end], band))
    }
}

/// Proves that Δ has no zero on an arc, at any wave number of its band.
pub(super) fn clear(arc: &Arc, plan: ArcPlan) -> Result<()> {
    exclude_zeros(&arc.model(plan)?)
}

/// No k ≥ `plan.start` has an eigenvalue with Re s ≥ 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stability {
    pub plan: StabilityPlan,
}

impl Stability {
    /// Proves it from a plan, with no search.
    pub fn prove(level: &Level, plan: StabilityPlan, stage: &Stage) -> Result<Self> {
        plan.cost()?;
        for (range, band) in plan.ranges() {
            let path = Path::new(&level.evans, range, &band.radius, stage)?;
            for (span, &arc) in spans(CORNER, &band.arcs)?.into_iter().zip(&band.arcs) {
                clear(&path.arc(span)?, arc)?;
            }
        }
        Self::join(&Cells::of(&level.front)?, plan)
    }

    /// Every arc of `plan` must have passed [`clear`].
    pub(super) fn join(cells: &Cells, plan: StabilityPlan) -> Result<Self> {
        plan.ranges().try_for_each(|(range, band)| Region::outside(&band.radius, range).exclude(cells))?;
        Region::beyond(plan.threshold()).exclude(cells)?;
        Ok(Self { plan })
    }
}
