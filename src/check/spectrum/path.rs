//! Δ along the upper half of the contour, at one k or over a range (`proofs/spectrum.md`, Lemma I7).
//!
//! As u runs from 0 to 3, s runs from R through R + iR and iR to 0. On the last side
//! q = k(cosh t + i·sinh t) and s = iDk²·sinh 2t, which removes the branch point s = −Dk².

use crate::check::arithmetic::{Complex, Enclosure, Exact, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::{Analytic, Axis, Interpolant, bound_on_ellipses, box_around_ellipse};
use crate::error::{Error, Result, require};
use crate::progress::Stage;

pub(super) const STEP: &str = "the spectrum";
/// u where the path reaches the imaginary axis, and where it ends.
pub(super) const CORNER: f64 = 2.0;
pub(super) const END: f64 = 3.0;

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

/// The range of u on each arc, which must lead from `start` to the end of the path.
pub(super) fn spans(start: f64, arcs: &[ArcPlan]) -> Result<Vec<[f64; 2]>> {
    require(arcs.last().is_some_and(|arc| arc.end == END), STEP, "the arcs do not reach s = 0")?;
    let starts = std::iter::once(start).chain(arcs.iter().map(|arc| arc.end));
    Ok(starts.zip(arcs).map(|(start, arc)| [start, arc.end]).collect())
}

/// The affine function with these values at −1 and 1.
fn between([first, last]: [Multi; 2], x: Complex<Multi>) -> Complex<Multi> {
    Complex::from_real((first + last) * 0.5) + x.scale((last - first) * 0.5)
}

/// The path for one radius R, at each k of a range.
pub(super) struct Path<'a> {
    evans: &'a Evans,
    wave_numbers: [Multi; 2],
    /// Whether the range is more than one number.
    pub is_range: bool,
    radius: Multi,
    /// t at s = iR, at both ends of the range. It is convex in k, so its chord reaches past iR.
    reach: [Multi; 2],
    stage: &'a Stage<'a>,
}

impl<'a> Path<'a> {
    pub fn new(evans: &'a Evans, range: [&Exact; 2], radius: &Exact, stage: &'a Stage<'a>) -> Result<Self> {
        require(range[0].0 > 0 && range[0] <= range[1] && radius.0 > 0, STEP, "the contour is empty")?;
        let constants = evans.constants();
        let (wave_numbers, radius) =
            (range.map(|k| k.enclose(constants.mantissa)), radius.enclose(constants.mantissa));
        let reach = wave_numbers.map(|k| {
            let sinh = radius / (constants.diffusion * k * k);
            (sinh + (sinh * sinh + 1.0).sqrt()).ln() * 0.5
        });
        Ok(Self { evans, wave_numbers, is_range: range[0] < range[1], radius, reach, stage })
    }

    /// About the length of the last side in t.
    pub fn reach(&self) -> f64 {
        self.reach[0].estimate()
    }

    pub fn arc(&self, [start, end]: [f64; 2]) -> Result<Arc<'_>> {
        let side = start.floor();
        let is_valid = 0.0 <= start && start < end && end <= END.min(side + 1.0);
        require(is_valid, STEP, "an arc is empty or leaves its side")?;
        let span = [start, end].map(|u| Multi::constant(u).with_precision(self.evans.constants().mantissa));
        Ok(Arc { path: self, side, span })
    }
}

/// Δ on an arc: x ∈ [−1, 1] runs along it, and y ∈ [−1, 1] over the wave numbers.
pub(super) struct Arc<'a> {
    path: &'a Path<'a>,
    side: f64,
    span: [Multi; 2],
}

impl Arc<'_> {
    pub fn point(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Spectral<Complex<Multi>>> {
        let (path, i) = (self.path, Complex::new(Multi::zero(), Multi::one()));
        let diffusion = path.evans.constants().diffusion;
        let (u, k) = (between(self.span, x), between(path.wave_numbers, y));
        if self.side < CORNER {
            let s = if self.side == 0.0 { i * u + 1.0 } else { i - u + CORNER }.scale(path.radius);
            return Spectral::from_rate(k, s, (k * k + s.scale(Multi::one() / diffusion)).sqrt());
        }
        let t = (-u + END) * between(path.reach, y);
        let [rise, fall, rise_twice, fall_twice] = [1.0, -1.0, 2.0, -2.0].map(|factor| (t * factor).exp());
        let s = (i * k * k * (rise_twice - fall_twice)).scale(diffusion * 0.5);
        Spectral::from_rate(k, s, k * (rise + fall + i * (rise - fall)) * 0.5)
    }

    /// Bounds |Δ| on the outer ellipses, where it is then analytic.
    pub fn bound_within(&self, x_outer: f64, y_outer: Option<f64>) -> Result<f64> {
        bound_on_ellipses(self, x_outer, y_outer.map_or(Complex::zero(), box_around_ellipse))
    }

    /// A model of Δ on the arc, at all wave numbers of the path.
    pub fn model(&self, ArcPlan { x, y, .. }: ArcPlan) -> Result<Interpolant<Complex<Multi>>> {
        let is_valid = x.is_valid() && y.is_none_or(Axis::is_valid) && y.is_some() == self.path.is_range;
        require(is_valid, STEP, "the model of an arc is malformed")?;
        let bound = self.bound_within(x.outer, y.map(|y| y.outer))?;
        Interpolant::new(self, x, y, bound, self.path.evans.constants().mantissa)
    }
}

impl Analytic for Arc<'_> {
    type Value = Complex<Multi>;
    const IS_REAL: bool = false;

    fn value(&self, x: Multi, y: Multi) -> Result<Self::Value> {
        let point = self.point(Complex::from_real(x), Complex::from_real(y))?;
        self.path.stage.tick()?;
        self.path.evans.complex(&point)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<f64> {
        let at = |y| self.path.evans.bound(&self.point(x, y)?);
        if !self.path.is_range {
            return at(y);
        }
        // A whole box of k would give a far cruder bound than its edges do.
        edges(y).into_iter().try_fold(0.0, |most, edge| Ok(at(edge)?.max(most)))
    }
}

/// Eight segments that cover the boundary of a box.
fn edges(z: Complex<Multi>) -> Vec<Complex<Multi>> {
    let halves = |side: Multi| side.ends().map(|end| end.hull(side.midpoint()));
    let level = z.im.ends().into_iter().flat_map(|im| halves(z.re).map(|re| Complex::new(re, im)));
    level.chain(z.re.ends().into_iter().flat_map(|re| halves(z.im).map(|im| Complex::new(re, im)))).collect()
}
