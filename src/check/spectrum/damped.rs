//! Where the paper's Evans function Δ̃ for −Dk² < s < 0 has zeros (`proofs/damped.md`, Theorems N6 and N7).

use super::arc::{CORNER, Cleared, STEP, Sheet, WaveNumbers, joined, lead_to_end};
use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::{Proved, Sealed};
use crate::error::{Result, require};
use crate::progress::Stage;

/// A positive multiple of Δ̃ over a range of k, at q = (u − 2)·k. So s runs from −Dk² to 0.
pub struct Wedge<'a> {
    evans: &'a Evans,
    wave_numbers: WaveNumbers,
    stage: &'a Stage<'a>,
}

/// The point with q = `ratio`·k.
fn point<S: Scalar<Real = Multi>>(evans: &Evans, k: S, ratio: S) -> Result<Spectral<S>> {
    Spectral::from_rate(k, (k * k * (ratio * ratio - 1.0)).scale(evans.constants().diffusion), k * ratio)
}

/// Holds a positive multiple of Δ̃ at q = `ratio`·k.
pub fn damped_at(evans: &Evans, k: Multi, ratio: Multi) -> Result<Multi> {
    evans.damped_value(&point(evans, k, ratio)?)
}

impl<'a> Wedge<'a> {
    pub fn new(evans: &'a Evans, range: [&Exact; 2], stage: &'a Stage<'a>) -> Result<Self> {
        Ok(Self { evans, wave_numbers: WaveNumbers::new(range, evans.constants().mantissa)?, stage })
    }

    /// Proves that Δ̃ has no zero at these wave numbers, from arcs that cover all s.
    pub fn close(&self, arcs: Vec<Cleared<()>>) -> Result<ClearWedge<'a>> {
        lead_to_end(self, CORNER, arcs)?;
        Ok(ClearWedge { evans: self.evans, range: self.wave_numbers.ends.clone() })
    }
}

impl Sealed for Wedge<'_> {}

impl Sheet for Wedge<'_> {
    fn wave_numbers(&self) -> &WaveNumbers {
        &self.wave_numbers
    }

    /// The division takes out most of the growth of Δ̃ with k and q.
    fn values(&self, _: u32, places: &[(Multi, Multi)]) -> Result<Vec<Complex<Multi>>> {
        let value = |&(u, y): &(Multi, Multi)| {
            self.stage.tick()?;
            let k = self.wave_numbers.at(y);
            Ok(Complex::from_real(damped_at(self.evans, k, u - CORNER)? / k))
        };
        places.iter().map(value).collect()
    }

    fn bound(&self, _: u32, u: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        self.stage.tick()?;
        let point = point(self.evans, self.wave_numbers.at(y), u - CORNER)?;
        Ok(self.evans.damped_bound(&point)? * (Multi::one() / point.k.mignitude()).magnitude())
    }
}

/// A range of k at which Δ̃ has no zero.
pub struct ClearWedge<'a> {
    evans: &'a Evans,
    range: [Exact; 2],
}

/// At no k ≥ `start` has Δ̃ a zero with −Dk² < s < 0.
#[derive(Clone, Debug)]
pub struct Undamped {
    pub start: Exact,
    /// From here on the comparison argument suffices.
    pub threshold: Exact,
}

impl Undamped {
    /// Proves it from `wedges` that lead from `start` to a threshold.
    pub fn prove(
        cells: &Cells,
        start: &Exact,
        wedges: &[ClearWedge],
        envelopes: &Envelopes,
    ) -> Result<Proved<Self>> {
        wedges.iter().try_for_each(|wedge| wedge.evans.front().identity().require_same(&cells.front))?;
        let threshold = joined(start, wedges.iter().map(|wedge| &wedge.range))?;
        Region::damped(threshold).into_iter().try_for_each(|region| region.exclude(cells, envelopes))?;
        Ok(Proved(Self { start: start.clone(), threshold: threshold.clone() }))
    }
}

/// Δ̃(`k`, ·) has a zero in `s`, with −Dk² < s < 0.
#[derive(Clone, Debug)]
pub struct DampedZero {
    pub k: Exact,
    pub s: Multi,
}

impl DampedZero {
    /// Proves it from a change of sign between two `ratios` q/k in [0, 1].
    pub fn prove(evans: &Evans, k: &Exact, ratios: &[Exact; 2]) -> Result<Proved<Self>> {
        require(ratios.iter().all(|ratio| (0..=1).contains(&ratio.0)), STEP, "s is not between −Dk² and 0")?;
        let enclose = |value: &Exact| value.enclose(evans.constants().mantissa);
        let [first, last] = [0, 1].map(|i| point(evans, enclose(k), enclose(&ratios[i])));
        let (first, last) = (first?, last?);
        let product = evans.damped_value(&first)? * evans.damped_value(&last)?;
        require(product.is_negative(), STEP, "the function for s < 0 may not change its sign")?;
        Ok(Proved(Self { k: k.clone(), s: first.s.hull(last.s) }))
    }
}
