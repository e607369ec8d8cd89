//! The eigenvalues with Re s ≥ 0 at all k from some value on (`proofs/spectrum.md`, Theorems I9 and I11).

use super::arc::{STEP, joined};
use super::band::Band;
use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi};
use crate::check::dispersion::Line;
use crate::check::evans::Evans;
use crate::check::roots::{Bracket, Zero};
use crate::error::{Result, require};
use crate::progress::Stage;

/// Checks that `bands`, of which that many are `neutral`, lead from `start` to a K past which nothing grows. Returns K.
fn threshold(
    cells: &Cells,
    start: &Exact,
    bands: &[Band],
    neutral: usize,
    envelopes: &Envelopes,
) -> Result<Exact> {
    require(bands.iter().all(|band| std::ptr::eq(band.cells, cells)), STEP, "a band is of another front")?;
    require(
        bands.iter().filter(|band| band.is_neutral).count() == neutral,
        STEP,
        "the bands hold another number of neutral wave numbers",
    )?;
    let threshold = joined(start, bands.iter().map(|band| &band.range))?;
    Region::beyond(threshold).exclude(cells, envelopes).map(|()| threshold.clone())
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
        Ok(Proved(Self { start: start.clone(), threshold: threshold(cells, start, bands, 0, envelopes)? }))
    }
}

/// From `start` on, each k has exactly one eigenvalue with Re s ≥ 0 up to k₀, and none past it.
/// That one is real and simple; it is positive below k₀, and 0 at k₀.
#[derive(Clone, Debug)]
pub struct Instability {
    pub start: Exact,
    pub k_0: Multi,
    /// K: from here on the comparison argument suffices.
    pub threshold: Exact,
}

impl Instability {
    /// Proves it from `bands` that lead from `start` to a threshold. k₀ is enclosed from a bracket,
    /// along the same front at any precision.
    pub fn prove(
        cells: &Cells,
        start: &Exact,
        bands: &[Band],
        (evans, bracket): (&Evans, &Bracket),
        envelopes: &Envelopes,
        stage: &Stage,
    ) -> Result<Proved<Self>> {
        let threshold = threshold(cells, start, bands, 1, envelopes)?;
        evans.front().identity().require_same(&cells.front)?;
        let k_0 = Zero::prove(&Line::through_origin(evans, 1.0, bracket.centre.to_f64(), stage), bracket)?.at;
        require(start.enclose(64).is_below(k_0), STEP, "the neutral wave number lies below the bands")?;
        Ok(Proved(Self { start: start.clone(), k_0, threshold }))
    }
}
