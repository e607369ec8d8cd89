//! The reduced Evans function along the upper half of the contour, at one k or over a range (`proofs/spectrum.md`, Lemma I7).
//!
//! As u runs from 0 to 3, s runs from R through R + iR and iR to 0. On the last side
//! q = k(cosh t + i·sinh t) and s = iDk²·sinh 2t, which removes the branch point s = −Dk².

use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use crate::check::Sealed;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::{Reduced, Spectral};
use crate::check::roots::{Analytic, Axis, Bounded, Interpolant};
use crate::error::{Result, require};
use crate::progress::Stage;

pub const STEP: &str = "the spectrum";
/// u where the path reaches the imaginary axis, and where it ends.
pub const CORNER: f64 = 2.0;
pub const END: f64 = 3.0;

/// The affine function with these values at −1 and 1.
fn between([first, last]: [Multi; 2], x: Complex<Multi>) -> Complex<Multi> {
    Complex::from_real((first + last) * 0.5) + x.scale((last - first) * 0.5)
}

/// The path for one radius R, at each k of a range.
pub struct Path<'a> {
    pub(super) function: Reduced<'a>,
    pub(super) cells: &'a Cells,
    pub(super) range: [Exact; 2],
    /// All of the half-plane that the path does not surround.
    outside: Region,
    wave_numbers: [Multi; 2],
    radius: Multi,
    /// t at s = iR, at both ends of the range. It is convex in k, so its chord reaches past iR.
    reach: [Multi; 2],
    stage: &'a Stage<'a>,
}

impl<'a> Path<'a> {
    pub fn new(
        function: Reduced<'a>,
        cells: &'a Cells,
        range: [&Exact; 2],
        radius: &Exact,
        stage: &'a Stage<'a>,
    ) -> Result<Self> {
        require(range[0].0 > 0 && range[0] <= range[1] && radius.0 > 0, STEP, "the contour is empty")?;
        function.evans().front().identity().require_same(&cells.front)?;
        let (constants, outside) = (function.evans().constants(), Region::outside(radius, range));
        let (wave_numbers, radius) =
            (range.map(|k| k.enclose(constants.mantissa)), radius.enclose(constants.mantissa));
        let reach = wave_numbers.map(|k| {
            let sinh = radius / (constants.diffusion * k * k);
            (sinh + (sinh * sinh + 1.0).sqrt()).ln() * 0.5
        });
        Ok(Self {
            function,
            cells,
            range: range.map(Exact::clone),
            outside,
            wave_numbers,
            radius,
            reach,
            stage,
        })
    }

    /// Whether the range is more than one number.
    pub fn is_range(&self) -> bool {
        self.range[0] < self.range[1]
    }

    /// Checks that `arcs` lead along this path from u = `start` to its end, and that no eigenvalue lies outside it.
    pub(super) fn close<P>(
        &self,
        start: f64,
        arcs: Vec<Cleared<P>>,
        envelopes: &Envelopes,
    ) -> Result<Vec<P>> {
        let joins = |end: f64, arc: &Cleared<P>| {
            (std::ptr::addr_eq(arc.path, self) && arc.span[0] == end).then_some(arc.span[1])
        };
        require(arcs.iter().try_fold(start, joins) == Some(END), STEP, "the arcs do not reach s = 0")?;
        self.outside.exclude(self.cells, envelopes)?;
        Ok(arcs.into_iter().map(|arc| arc.proof).collect())
    }

    /// About the length of the last side in t.
    pub fn reach(&self) -> f64 {
        self.reach[0].estimate()
    }

    pub fn arc(&self, [start, end]: [f64; 2]) -> Result<Arc<'_>> {
        let is_valid = 0.0 <= start && start < end && end <= END.min(f64::from(start.min(END) as u32 + 1));
        require(is_valid, STEP, "an arc is empty or leaves its side")?;
        Ok(Arc { path: self, span: [start, end] })
    }
}

/// The function has no zero on an arc, with more that was proved there.
pub struct Cleared<'a, P> {
    path: &'a Path<'a>,
    span: [f64; 2],
    proof: P,
}

/// The function on an arc: x ∈ [−1, 1] runs along it, and y ∈ [−1, 1] over the wave numbers.
pub struct Arc<'a> {
    pub(super) path: &'a Path<'a>,
    span: [f64; 2],
}

impl<'a> Arc<'a> {
    pub(super) fn cleared<P>(&self, proof: P) -> Cleared<'a, P> {
        Cleared { path: self.path, span: self.span, proof }
    }

    pub(super) fn point(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Spectral<Complex<Multi>>> {
        let (path, i) = (self.path, Complex::new(Multi::zero(), Multi::one()));
        let constants = path.function.evans().constants();
        let (diffusion, span) =
            (constants.diffusion, self.span.map(|u| Multi::constant(u).with_precision(constants.mantissa)));
        let (u, k) = (between(span, x), between(path.wave_numbers, y));
        if self.span[0] < CORNER {
            let s = if self.span[0] < 1.0 { i * u + 1.0 } else { i - u + CORNER }.scale(path.radius);
            return Spectral::from_rate(k, s, (k * k + s.scale(Multi::one() / diffusion)).sqrt());
        }
        let t = (-u + END) * between(path.reach, y);
        let [rise, fall, rise_twice, fall_twice] = [1.0, -1.0, 2.0, -2.0].map(|factor| (t * factor).exp());
        let s = (i * k * k * (rise_twice - fall_twice)).scale(diffusion * 0.5);
        Spectral::from_rate(k, s, k * (rise + fall + i * (rise - fall)) * 0.5)
    }

    /// A model of the function on the arc, at all wave numbers of the path.
    pub(super) fn model(
        bounded: &Bounded<Self>,
        x: Axis,
        y: Option<Axis>,
    ) -> Result<Interpolant<Complex<Multi>>> {
        let path = bounded.function().path;
        require(y.is_some() == path.is_range(), STEP, "the model of an arc is malformed")?;
        bounded.interpolate(x, y, path.function.evans().constants().mantissa)
    }
}

impl Sealed for Arc<'_> {}

impl Analytic for Arc<'_> {
    type Value = Complex<Multi>;
    const IS_REAL: bool = false;

    fn value(&self, x: Multi, y: Multi) -> Result<Self::Value> {
        let point = self.point(Complex::from_real(x), Complex::from_real(y))?;
        self.path.stage.tick()?;
        self.path.function.complex(&point)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        let at = |y| self.path.function.bound(&self.point(x, y)?);
        if !self.path.is_range() {
            return at(y);
        }
        // A whole box of k would give a far cruder bound than its edges do.
        edges(y).into_iter().try_fold(Mag::ZERO, |most, edge| Ok(at(edge)?.max(most)))
    }
}

/// Eight segments that cover the boundary of a box.
fn edges(z: Complex<Multi>) -> Vec<Complex<Multi>> {
    let halves = |side: Multi| side.ends().map(|end| end.hull(side.midpoint()));
    let level = z.im.ends().into_iter().flat_map(|im| halves(z.re).map(|re| Complex::new(re, im)));
    level.chain(z.re.ends().into_iter().flat_map(|re| halves(z.im).map(|im| Complex::new(re, im)))).collect()
}
