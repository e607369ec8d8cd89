//! s(k) at one wave number (`proofs/dispersion.md`, Theorem G1).

use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::{Evans, Reduced, Spectral};
use crate::check::precision::Arithmetic;
use crate::check::roots::{Bracket, Mismatch, Zero};
use crate::check::{Proved, Sealed};
use crate::error::{Result, require};
use crate::progress::Stage;

/// The reduced Evans function along the line z ↦ (k, q) = `origin` + z·`direction`.
pub struct Line<'a> {
    function: Reduced<'a>,
    origin: [Multi; 2],
    direction: [f64; 2],
    stage: &'a Stage<'a>,
}

impl<'a> Line<'a> {
    /// The unknown is q, at the wave number `k`.
    pub fn at_wave_number(evans: &'a Evans, k: Multi, stage: &'a Stage<'a>) -> Self {
        Self { function: evans.reduced(k.lower()), origin: [k, Multi::zero()], direction: [0.0, 1.0], stage }
    }

    /// The unknown is k, from about `least` on, with q = `slope`·k. So s = 0 for the slope 1.
    pub fn through_origin(evans: &'a Evans, slope: f64, least: f64, stage: &'a Stage<'a>) -> Self {
        Self { function: evans.reduced(least), origin: [Multi::zero(); 2], direction: [1.0, slope], stage }
    }

    fn point<S: Scalar<Real = Multi>>(&self, z: S) -> Result<Spectral<S>> {
        let [k, q] = [0, 1].map(|i| S::from_real(self.origin[i]) + z * self.direction[i]);
        Spectral::from_steepness(k, q, self.function.evans().constants().diffusion)
    }
}

impl Sealed for Line<'_> {}

impl Mismatch for Line<'_> {
    fn mantissa(&self) -> u32 {
        self.function.evans().constants().mantissa
    }

    fn reach(&self) -> f64 {
        256.0
    }

    fn value(&self, at: Multi) -> Result<Multi> {
        self.stage.tick()?;
        self.function.real(&self.point(at)?)
    }

    fn has_batches(&self) -> bool {
        self.function.evans().precision().arithmetic != Arithmetic::Plain
    }

    fn rough_values(&self, at: &[Multi]) -> Result<Vec<Multi>> {
        self.stage.tick()?;
        self.function.rough().reals(&at.iter().map(|&at| self.point(at)).collect::<Result<Vec<_>>>()?)
    }

    fn bound(&self, at: Complex<Multi>) -> Result<Mag> {
        self.function.bound(&self.point(at)?)
    }
}

/// Proves a simple real zero s of Δ(`k`, ·) with q > 0, from a `bracket` of q = √(k² + s/D).
pub fn growth_rate(evans: &Evans, k: &Exact, bracket: &Bracket, stage: &Stage) -> Result<Proved<Zero>> {
    let (k, diffusion) = (k.enclose(evans.constants().mantissa), evans.constants().diffusion);
    let Zero { at: q, isolation } = *Zero::prove(&Line::at_wave_number(evans, k, stage), bracket)?;
    require(q.is_positive(), "the growth rate", "the zero may break the decay condition q > 0")?;
    let rate = |q: Multi| (q - k) * (q + k) * diffusion;
    let [least, most] = isolation.ends().map(|q| rate(if q.is_positive() { q } else { Multi::zero() }));
    let ([_, from], [to, _]) = (least.ends(), most.ends());
    require(from.is_below(to), "the growth rate", "the bracket is too thin")?;
    Ok(Proved(Zero { at: rate(q), isolation: from.hull(to) }))
}
