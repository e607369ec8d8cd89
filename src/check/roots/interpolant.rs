//! Chebyshev interpolation with a proved error (`proofs/roots.md`, Lemma F1).
//!
//! E(ρ) is the closed ellipse with foci ±1 whose semi-axes add up to ρ.

use crate::check::Sealed;
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{BATCH, Complex, Enclosure, Mag, Multi, Scalar};
use crate::error::{Result, require};
use rayon::prelude::*;

pub(super) const STEP: &str = "a polynomial model";
/// The most nodes on one axis.
const MAX_NODES: usize = 128;
/// The upper half of an ellipse is covered by this many boxes.
const ARCS: usize = 10;

/// A function g(x, y) that is known by its values at real points and by crude bounds on boxes.
pub trait Analytic: Sealed + Sync {
    /// [`Multi`], or [`Complex`] over it.
    type Value: Scalar<Real = Multi>;
    /// Whether g(x̄, ȳ) is the conjugate of g(x, y).
    const IS_REAL: bool;

    /// Holds g on a thin real box.
    fn value(&self, x: Multi, y: Multi) -> Result<Self::Value>;

    /// The same at each of some points (x, y) that lie close together.
    fn values(&self, points: &[(Multi, Multi)]) -> Result<Vec<Self::Value>> {
        points.iter().map(|&(x, y)| self.value(x, y)).collect()
    }

    /// An upper bound of |g| on a box. If it succeeds on boxes that cover Γ × Y, for a closed
    /// curve Γ and a box Y, then g is analytic on a neighbourhood of (Γ and its inside) × Y.
    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag>;
}

/// How one variable is interpolated.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    pub nodes: usize,
    /// The error is bounded on E(`inner`).
    pub inner: f64,
    /// The function is bounded on E(`outer`).
    pub outer: f64,
}

impl Axis {
    /// The fewest nodes whose truncation error is about `share` of the bound of the function.
    pub fn reaching(share: f64, inner: f64, outer: f64) -> Self {
        let ratio = (Multi::constant(inner) / outer).magnitude();
        let errors = std::iter::successors(Some(ratio * ratio * 16), |&error| Some(error * ratio));
        Self {
            nodes: 2 + errors.take(MAX_NODES).take_while(|&error| !(..=share).contains(&error.get())).count(),
            inner,
            outer,
        }
    }

    pub fn is_valid(self) -> bool {
        (1..=MAX_NODES).contains(&self.nodes)
            && 1.0 <= self.inner
            && self.inner < self.outer
            && self.outer.is_finite()
    }

    /// r^n and 1/(1 − r), for r = inner/outer.
    pub(super) fn tails(self) -> (Multi, Multi) {
        let ratio = Multi::constant(self.inner) / self.outer;
        ((0..self.nodes).fold(Multi::one(), |power, _| power * ratio), Multi::one() / (-ratio + 1.0))
    }

    /// Holds a bound of 1 + 2Σ|Tⱼ|² on E(inner), over 0 < j < n.
    pub(super) fn noise_gain(self) -> Multi {
        let powers =
            std::iter::successors(Some(Multi::constant(self.inner)), |&power| Some(power * self.inner));
        let sizes = powers.take(self.nodes - 1).map(|power| power + Multi::one() / power);
        Multi::dot(sizes.map(|size| (size, size))) * 0.5 + 1.0
    }
}

/// The semi-axes of E(ρ).
pub(super) fn semi_axes(rho: f64) -> (Multi, Multi) {
    let inverse = Multi::one() / rho;
    ((inverse + rho) * 0.5, (-inverse + rho) * 0.5)
}

/// A box that holds E(ρ).
fn box_around_ellipse(rho: f64) -> Complex<Multi> {
    let (major, minor) = semi_axes(rho);
    Complex::new(major, minor).scale(Multi::between(-1.0, 1.0))
}

/// A function that is analytic with |g| ≤ `bound` on E(`x_outer`) × E(`y_outer`), or on E(`x_outer`) × {0}.
pub struct Bounded<'a, G> {
    function: &'a G,
    x_outer: f64,
    y_outer: Option<f64>,
    bound: Mag,
}

/// A polynomial P = Σ rowⱼ(x)·Tⱼ(y) with |g − P| ≤ `error` on the product of the inner ellipses.
#[derive(Clone, Debug)]
pub struct Interpolant<S> {
    pub(super) rows: Vec<Chebyshev<S>>,
    pub(super) error: Mag,
    /// The inner ellipses of x and y. Without a y axis the second is the segment E(1), and y is absent.
    pub(super) inner: [f64; 2],
}

impl<S: Scalar<Real = Multi>> Interpolant<S> {
    pub fn rows(&self) -> &[Chebyshev<S>] {
        &self.rows
    }

    /// Holds g(x, 0) for a model without a y axis, at `x` ⊂ [−1, 1].
    pub fn at(&self, x: Multi) -> S {
        self.rows[0].at(S::from_real(x)).widen(self.error)
    }
}

impl<'a, G: Analytic> Bounded<'a, G> {
    fn new(function: &'a G, x_outer: f64, y_outer: Option<f64>, boxes: Vec<Complex<Multi>>) -> Result<Self> {
        require(x_outer > 1.0 && y_outer.is_none_or(|outer| outer > 1.0), STEP, "an ellipse is empty")?;
        let y = y_outer.map_or(Complex::zero(), box_around_ellipse);
        let bounds: Vec<_> = boxes.into_par_iter().map(|x| function.bound(x, y)).collect();
        let bound =
            bounds.into_iter().try_fold(Mag::ZERO, |most, bound| bound.map(|bound| bound.max(most)))?;
        require(bound.is_finite(), STEP, "a bound is not finite")?;
        Ok(Self { function, x_outer, y_outer, bound })
    }

    /// Bounds g(·, 0) on one box around E(`outer`).
    pub fn on_box(function: &'a G, outer: f64) -> Result<Self> {
        Self::new(function, outer, None, vec![box_around_ellipse(outer)])
    }

    /// Bounds g for x on the boundary of its ellipse, and so inside by the maximum principle.
    pub fn on_ellipses(function: &'a G, x_outer: f64, y_outer: Option<f64>) -> Result<Self> {
        let (major, minor) = semi_axes(x_outer);
        let corner = |index: usize| {
            let (cos, sin) = (Multi::pi(64) * index as f64 / ARCS as f64).cos_sin();
            Complex::new(major * cos, minor * sin)
        };
        // ARCS is even, so both coordinates are monotone on each arc. The box of y is symmetric.
        let corners: Vec<_> = (0..=if G::IS_REAL { ARCS } else { 2 * ARCS }).map(corner).collect();
        let arc =
            |ends: &[Complex<Multi>]| Complex::new(ends[0].re.hull(ends[1].re), ends[0].im.hull(ends[1].im));
        Self::new(function, x_outer, y_outer, corners.windows(2).map(arc).collect())
    }

    pub fn function(&self) -> &'a G {
        self.function
    }

    pub fn bound(&self) -> Mag {
        self.bound
    }

    /// Interpolates g on axes with these outer ellipses.
    pub fn interpolate(&self, x: Axis, y: Option<Axis>, precision: u32) -> Result<Interpolant<G::Value>> {
        let Self { function, x_outer, y_outer, bound } = *self;
        require(x.is_valid() && y.is_none_or(Axis::is_valid), STEP, "it needs too many nodes")?;
        require(
            (x.outer, y.map(|y| y.outer)) == (x_outer, y_outer),
            STEP,
            "its bound is for other ellipses",
        )?;
        let (power, sum) = x.tails();
        let truncation = match y.map(Axis::tails) {
            None => power * sum * 4.0,
            Some((other_power, other_sum)) => (power + other_power) * sum * other_sum * 8.0,
        };
        through_values(function, x, y, precision, truncation * bound.get())
    }
}

/// The interpolant on valid axes, where `truncation` bounds the error that exact values would leave.
pub(super) fn through_values<G: Analytic>(
    function: &G,
    x: Axis,
    y: Option<Axis>,
    precision: u32,
    truncation: Multi,
) -> Result<Interpolant<G::Value>> {
    let xs = Chebyshev::nodes(x.nodes, precision);
    let ys = y.map_or(vec![Multi::zero()], |y| Chebyshev::nodes(y.nodes, precision));
    let grid: Vec<_> = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y))).collect();
    let values: Vec<_> = grid.par_chunks(BATCH).map(|points| function.values(points)).collect();
    let values = values.into_iter().collect::<Result<Vec<_>>>()?.concat();

    let centres = |values: &[G::Value]| values.iter().map(|value| value.midpoint()).collect();
    let in_y = Chebyshev::interpolate(&values.chunks(ys.len()).map(centres).collect::<Vec<_>>(), precision);
    let across = |j: usize| in_y.iter().map(|polynomial| polynomial.coefficients()[j]).collect();
    let rows = Chebyshev::interpolate(&(0..ys.len()).map(across).collect::<Vec<_>>(), precision);

    let radii = values.iter().map(|value| Multi::constant(value.radius().get()));
    let mean_square = Multi::dot(radii.map(|radius| (radius, radius))) / values.len() as f64;
    let noise = (mean_square * x.noise_gain() * y.map_or(Multi::one(), Axis::noise_gain)).sqrt();
    let error = (noise + truncation).magnitude();
    require(error.is_finite(), STEP, "a value or a bound is not finite")?;
    Ok(Interpolant { rows, error, inner: [x.inner, y.map_or(1.0, |y| y.inner)] })
}
