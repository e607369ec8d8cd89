//! No eigenvalue with Re s ≥ 0 at any k from some value on (`proofs/spectrum.md`, Theorem I9).

use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use super::path::{Arc, CORNER, Cleared, Path, STEP};
use crate::check::Proved;
use crate::check::arithmetic::Exact;
use crate::check::roots::{Axis, Bounded, exclude_zeros};
use crate::error::{Result, require};

/// Proves that Δ has no zero on an arc, at any wave number of its band.
pub fn clear<'a>(bounded: &Bounded<Arc<'a>>, x: Axis, y: Option<Axis>) -> Result<Cleared<'a, ()>> {
    exclude_zeros(&Arc::model(bounded, x, y)?).map(|()| bounded.function().cleared(()))
}

/// At the wave numbers in a range, no eigenvalue is imaginary, and those with Re s > 0 are bounded.
/// So their number is constant.
pub struct Band<'a> {
    cells: &'a Cells,
    range: [Exact; 2],
}

impl<'a> Band<'a> {
    /// Proves it from arcs that cover the part of `path` on the imaginary axis.
    pub fn prove(path: &Path<'a>, arcs: Vec<Cleared<()>>, envelopes: &Envelopes) -> Result<Self> {
        path.close(CORNER, arcs, envelopes).map(|_| Self { cells: path.cells, range: path.range.clone() })
    }
}

/// No k ≥ `start` has an eigenvalue with Re s ≥ 0.
#[derive(Clone, Debug)]
pub struct Stability {
    pub start: Exact,
    /// K: from here on the comparison argument suffices.
    pub threshold: Exact,
}

impl Stability {
    /// Proves it from `bands` that lead from `start` to a threshold.
    pub fn prove(
        cells: &Cells,
        start: &Exact,
        bands: &[Band],
        envelopes: &Envelopes,
    ) -> Result<Proved<Self>> {
        let mut threshold = start;
        for band in bands {
            require(
                std::ptr::eq(band.cells, cells) && band.range[0] == *threshold,
                STEP,
                "the bands leave a gap",
            )?;
            threshold = &band.range[1];
        }
        Region::beyond(threshold).exclude(cells, envelopes)?;
        Ok(Proved(Self { start: start.clone(), threshold: threshold.clone() }))
    }
}
