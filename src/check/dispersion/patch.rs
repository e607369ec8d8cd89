//! The branch over one interval of t = √k (`proofs/dispersion.md`, Lemma G2).
//!
//! The unknown is w = q/t, so that s = D·t²(w² − t²).

use crate::check::Sealed;
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::{Evans, Reduced, Spectral};
use crate::check::front::Identity;
use crate::check::roots::{Analytic, Approximant, Axis, Bounded, Branch, Fit};
use crate::error::{Result, require};
use crate::progress::Stage;

/// A strip around an approximate branch: t runs from `start` to `end` as x runs over [−1, 1],
/// and w = Σ `line`ₙ·Tₙ(x) + `half_height`·y.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PatchPlan {
    pub start: Exact,
    pub end: Exact,
    pub line: Vec<Exact>,
    pub half_height: Exact,
    pub x: Axis,
    pub y: Axis,
    /// The error of w that is wanted. With it the axes are only an estimate, and a search fits them to its own bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<Exact>,
}

/// The reduced Evans function on the strip of a plan.
pub struct Strip<'a> {
    function: Reduced<'a>,
    plan: PatchPlan,
    /// t, as a polynomial in x.
    t: Chebyshev<Multi>,
    line: Chebyshev<Multi>,
    half_height: Multi,
    stage: &'a Stage<'a>,
}

/// A strip on whose outer ellipses the function is analytic and bounded.
pub type BoundedStrip<'a> = Bounded<'a, Strip<'a>>;

impl<'a> Strip<'a> {
    /// The axes of the `plan` are left open.
    pub fn new(evans: &'a Evans, plan: PatchPlan, stage: &'a Stage<'a>) -> Result<Self> {
        let is_valid = plan.start < plan.end && plan.half_height.0 > 0 && !plan.line.is_empty();
        require(is_valid, "the curve", "a strip is empty")?;
        let enclose = |value: &Exact| value.enclose(evans.constants().mantissa);
        let (start, end) = (enclose(&plan.start), enclose(&plan.end));
        Ok(Self {
            function: evans.reduced(if start.is_positive() { (start * start).lower() } else { 0.0 }),
            t: Chebyshev::new(vec![(start + end) * 0.5, (end - start) * 0.5]),
            line: Chebyshev::new(plan.line.iter().map(enclose).collect()),
            half_height: enclose(&plan.half_height),
            plan,
            stage,
        })
    }

    pub fn has_anchor(&self) -> bool {
        !self.function.has_known_factor()
    }

    /// The same strip, with the reduced function that has no anchor. Any choice is valid.
    pub fn without_anchor(self) -> Self {
        Self { function: self.function.evans().reduced(0.0), ..self }
    }

    fn point<S: Scalar<Real = Multi>>(&self, x: S, y: S) -> Result<Spectral<S>> {
        let [t, line] = [&self.t, &self.line].map(|polynomial| polynomial.map(S::from_real).around(x));
        Spectral::from_scaled(
            t,
            line + y.scale(self.half_height),
            self.function.evans().constants().diffusion,
        )
    }
}

impl Sealed for Strip<'_> {}

impl Analytic for Strip<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, y: Multi) -> Result<Multi> {
        self.stage.tick()?;
        self.function.real(&self.point(x, y)?)
    }

    fn values(&self, points: &[(Multi, Multi)]) -> Result<Vec<Multi>> {
        let point = |&(x, y): &(Multi, Multi)| self.stage.tick().and_then(|()| self.point(x, y));
        self.function.reals(&points.iter().map(point).collect::<Result<Vec<_>>>()?)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        self.function.bound(&self.point(x, y)?)
    }
}

/// An analytic branch w(t) of simple zeros of Δ, over the interval of its plan.
#[derive(Clone, Debug)]
pub struct Patch {
    plan: PatchPlan,
    middle: Multi,
    half_width: Multi,
    branch: Branch,
    /// s, as a function of x.
    growth: Approximant,
    diffusion: Multi,
    /// Names the front.
    front: Identity,
}

impl Patch {
    /// Proves the branch on a strip, with these axes.
    pub fn prove(bounded: &BoundedStrip, x: Axis, y: Axis, fit: &Fit) -> Result<Self> {
        let Strip { function, plan, t, line, half_height, .. } = bounded.function();
        let (evans, k) = (function.evans(), t * t);
        let (diffusion, model) =
            (evans.constants().diffusion, bounded.interpolate(x, Some(y), evans.constants().mantissa)?);
        let branch = Branch::prove(&model, fit)?.placed(line, *half_height);
        let q = branch.zero().affine(t, &Chebyshev::constant(Multi::zero()));
        Ok(Self {
            plan: PatchPlan { x, y, ..plan.clone() },
            middle: t.coefficients()[0],
            half_width: t.coefficients()[1],
            growth: q.squared().affine(&Chebyshev::constant(diffusion), &(&(&k * &k) * -diffusion)),
            branch,
            diffusion,
            front: evans.front().identity(),
        })
    }

    pub fn plan(&self) -> &PatchPlan {
        &self.plan
    }

    /// Enclosures of the two ends of the interval.
    pub(super) fn ends(&self) -> [Multi; 2] {
        [self.middle - self.half_width, self.middle + self.half_width]
    }

    /// Holds x for the members of `t` that are in the interval, if there may be any.
    pub(super) fn local(&self, t: Multi) -> Option<Multi> {
        ((t - self.middle) / self.half_width).intersection(Multi::between(-1.0, 1.0))
    }

    fn by_t(&self, function: &Approximant, order: usize, x: Multi) -> Multi {
        (0..order).fold(function.derivative(order, x), |value, _| value / self.half_width)
    }

    /// Holds a derivative of w by t, of `order` ≤ 2, on `x`.
    pub(super) fn derivative(&self, order: usize, x: Multi) -> Multi {
        self.by_t(self.branch.zero(), order, x)
    }

    /// Holds a derivative of s/k = D(w² − t²) by t, of `order` ≤ 2, on `x`.
    pub(super) fn ratio(&self, order: usize, x: Multi) -> Multi {
        let (t, w) = (self.middle + self.half_width * x, |order| self.derivative(order, x));
        self.diffusion
            * match order {
                0 => (w(0) - t) * (w(0) + t),
                1 => (w(0) * w(1) - t) * 2.0,
                _ => (w(1) * w(1) + w(0) * w(2) - 1.0) * 2.0,
            }
    }

    /// Holds s on `x`.
    pub(super) fn growth(&self, x: Multi) -> Multi {
        self.growth.derivative(0, x)
    }

    /// Holds ds/dk and its derivative by t, on `x`. Away from t = 0 they come from s itself, since
    /// the terms in w cancel where the curve is flat.
    pub(super) fn slope_jet(&self, x: Multi) -> [Multi; 2] {
        let t = self.middle + self.half_width * x;
        if self.plan.start.0 > 0 {
            let first = self.by_t(&self.growth, 1, x) / t;
            return [first * 0.5, (self.by_t(&self.growth, 2, x) - first) / t * 0.5];
        }
        let first = self.ratio(1, x);
        [self.ratio(0, x) + t * first * 0.5, (first * 3.0 + t * self.ratio(2, x)) * 0.5]
    }

    /// A bound of the distance between the upper and the lower edge of the patch in s.
    pub(super) fn height(&self) -> Mag {
        self.growth.radius() * 2
    }

    /// Whether `other` is the same branch of the same front, judged at a number `t` in both intervals.
    pub(super) fn agrees_with(&self, other: &Self, t: &Exact) -> bool {
        let is_shared = [self, other].iter().all(|patch| patch.plan.start <= *t && *t <= patch.plan.end);
        let t = t.enclose(self.middle.precision().max(other.middle.precision()));
        let isolates = |a: &Self, b: &Self| {
            a.local(t).zip(b.local(t)).is_some_and(|(x, other)| a.branch.isolates(x, b.derivative(0, other)))
        };
        is_shared
            && self.front.require_same(&other.front).is_ok()
            && (isolates(self, other) || isolates(other, self))
    }
}
