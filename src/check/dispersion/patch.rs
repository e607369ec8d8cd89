//! The branch over one interval of t = √k (`proofs/dispersion.md`, Lemma G2).
//!
//! The unknown is w = q/t, so that s = D·t²(w² − t²).

use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::{Analytic, Axis, Branch, Interpolant, bound_on_ellipses, box_around_ellipse};
use crate::error::{Result, require};
use crate::progress::Stage;

/// A strip around an approximate branch: t runs from `start` to `end` as x runs over [−1, 1],
/// and w = Σ `line`ₙ·Tₙ(x) + `half_height`·y.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct PatchPlan {
    pub start: Exact,
    pub end: Exact,
    pub line: Vec<Exact>,
    pub half_height: Exact,
    pub x: Axis,
    pub y: Axis,
}

/// Δ on the strip of a plan.
pub(super) struct Strip<'a> {
    evans: &'a Evans,
    middle: Multi,
    half_width: Multi,
    line: Chebyshev<Multi>,
    half_height: Multi,
    stage: &'a Stage<'a>,
}

impl<'a> Strip<'a> {
    pub fn new(evans: &'a Evans, plan: &PatchPlan, stage: &'a Stage<'a>) -> Result<Self> {
        let is_valid = plan.start < plan.end && plan.half_height.0 > 0 && !plan.line.is_empty();
        require(is_valid, "the curve", "a strip is empty")?;
        let enclose = |value: &Exact| value.enclose(evans.constants().mantissa);
        let (start, end) = (enclose(&plan.start), enclose(&plan.end));
        let line = Chebyshev::new(plan.line.iter().map(enclose).collect());
        let (middle, half_width) = ((start + end) * 0.5, (end - start) * 0.5);
        Ok(Self { evans, middle, half_width, line, half_height: enclose(&plan.half_height), stage })
    }

    fn point<S: Scalar<Real = Multi>>(&self, x: S, y: S) -> Result<Spectral<S>> {
        let t = S::from_real(self.middle) + x.scale(self.half_width);
        let w = self.line.map(S::from_real).at(x) + y.scale(self.half_height);
        Spectral::from_scaled(t, w, self.evans.constants().diffusion)
    }

    /// Bounds |Δ| on E(`x_outer`) × E(`y_outer`), where it is then analytic.
    pub fn bound_within(&self, x_outer: f64, y_outer: f64) -> Result<f64> {
        require(x_outer > 1.0 && y_outer > 1.0, "the curve", "an ellipse is empty")?;
        bound_on_ellipses(self, x_outer, box_around_ellipse(y_outer))
    }

    /// `bound` must come from [`Strip::bound_within`] at the outer ellipses of this strip's `plan`.
    pub fn prove(&self, plan: PatchPlan, bound: f64) -> Result<Patch> {
        let mantissa = self.evans.constants().mantissa;
        let model = Interpolant::new(self, plan.x, Some(plan.y), bound, mantissa)?;
        let branch = Branch::prove(&model, plan.x, plan.y, mantissa)?.placed(&self.line, self.half_height);
        Ok(Patch { plan, middle: self.middle, half_width: self.half_width, branch })
    }
}

impl Analytic for Strip<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, y: Multi) -> Result<Multi> {
        self.stage.tick()?;
        self.evans.real(&self.point(x, y)?)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<f64> {
        self.evans.bound(&self.point(x, y)?)
    }
}

/// An analytic branch w(t) of simple zeros of Δ, over the interval of its plan.
#[derive(Clone, Debug)]
pub struct Patch {
    plan: PatchPlan,
    middle: Multi,
    half_width: Multi,
    branch: Branch,
}

impl Patch {
    /// Proves the branch from a plan, with no search.
    pub fn prove(evans: &Evans, plan: PatchPlan, stage: &Stage) -> Result<Self> {
        let strip = Strip::new(evans, &plan, stage)?;
        let bound = strip.bound_within(plan.x.outer, plan.y.outer)?;
        strip.prove(plan, bound)
    }

    pub fn plan(&self) -> &PatchPlan {
        &self.plan
    }

    /// Enclosures of the two ends of the interval.
    pub(super) fn ends(&self) -> [Multi; 2] {
        [self.middle - self.half_width, self.middle + self.half_width]
    }

    /// How far w may be from a polynomial.
    pub(super) fn radius(&self) -> Multi {
        self.branch.radius()
    }

    /// Holds x for the members of `t` that are in the interval, if there may be any.
    fn local(&self, t: Multi) -> Option<Multi> {
        ((t - self.middle) / self.half_width).intersection(Multi::between(-1.0, 1.0))
    }

    /// Holds a derivative of w, of `order` ≤ 2, at the members of `t` that are in the interval.
    pub(super) fn derivative(&self, order: usize, t: Multi) -> Option<Multi> {
        Some(
            (0..order)
                .fold(self.branch.derivative(order, self.local(t)?), |value, _| value / self.half_width),
        )
    }

    /// Whether `other` is the same branch, judged at a number `t` in both intervals.
    pub(super) fn agrees_with(&self, other: &Self, t: &Exact) -> bool {
        let is_shared = [self, other].iter().all(|patch| patch.plan.start <= *t && *t <= patch.plan.end);
        let t = t.enclose(self.middle.precision().max(other.middle.precision()));
        let isolates = |a: &Self, b: &Self| {
            a.local(t).zip(b.derivative(0, t)).is_some_and(|(x, w)| a.branch.isolates(x, w))
        };
        is_shared && (isolates(self, other) || isolates(other, self))
    }
}
