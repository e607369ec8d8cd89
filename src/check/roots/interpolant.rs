//! Chebyshev interpolation with a proved error (`proofs/roots.md`, Lemma F1).
//!
//! E(ρ) is the closed ellipse with foci ±1 whose semi-axes add up to ρ.

use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Complex, Enclosure, Multi, Scalar};
use crate::error::{Result, require};
use rayon::prelude::*;

/// The most nodes on one axis.
const MAX_NODES: usize = 128;
/// The upper half of an ellipse is covered by this many boxes.
const ARCS: usize = 10;

/// A function g(x, y) that is known by its values at real points and by crude bounds on boxes.
pub trait Analytic: Sync {
    /// [`Multi`], or [`Complex`] over it.
    type Value: Scalar<Real = Multi>;
    /// Whether g(x̄, ȳ) is the conjugate of g(x, y).
    const IS_REAL: bool;

    /// Holds g on a thin real box.
    fn value(&self, x: Multi, y: Multi) -> Result<Self::Value>;

    /// An upper bound of |g| on a box. If it succeeds on boxes that cover Γ × Y, for a closed
    /// curve Γ and a box Y, then g is analytic on a neighbourhood of (Γ and its inside) × Y.
    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<f64>;
}

/// How one variable is interpolated.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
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
        let nodes = (share / 16.0).ln() / (inner / outer).ln();
        Self { nodes: nodes.ceil().clamp(2.0, 1e6) as usize, inner, outer }
    }

    pub fn is_valid(self) -> bool {
        (1..=MAX_NODES).contains(&self.nodes)
            && 1.0 <= self.inner
            && self.inner < self.outer
            && self.outer.is_finite()
    }

    /// r^n and 1/(1 − r), for r = inner/outer.
    fn tails(self) -> (Multi, Multi) {
        let ratio = Multi::constant(self.inner) / self.outer;
        ((0..self.nodes).fold(Multi::one(), |power, _| power * ratio), Multi::one() / (-ratio + 1.0))
    }

    /// Holds a bound of 1 + 2Σ|Tⱼ|² on E(inner), over 0 < j < n.
    fn noise_gain(self) -> Multi {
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
pub fn box_around_ellipse(rho: f64) -> Complex<Multi> {
    let (major, minor) = semi_axes(rho);
    Complex::new(major, minor).scale(Multi::between(-1.0, 1.0))
}

/// An upper bound of |g| on E(`rho`) × `y`, on which g is then analytic, by the maximum principle.
/// For a real g the box `y` must be symmetric about the real axis.
pub fn bound_on_ellipses<G: Analytic>(function: &G, rho: f64, y: Complex<Multi>) -> Result<f64> {
    let (major, minor) = semi_axes(rho);
    let corner = |index: usize| {
        let (cos, sin) = (Multi::pi(64) * index as f64 / ARCS as f64).cos_sin();
        Complex::new(major * cos, minor * sin)
    };
    // ARCS is even, so both coordinates are monotone on each arc.
    let arc = |index: usize| {
        let (from, to) = (corner(index), corner(index + 1));
        function.bound(Complex::new(from.re.hull(to.re), from.im.hull(to.im)), y)
    };
    let bounds: Vec<_> = (0..if G::IS_REAL { ARCS } else { 2 * ARCS }).into_par_iter().map(arc).collect();
    bounds.into_iter().try_fold(0.0, |most, bound| {
        let bound = bound?;
        require(bound.is_finite(), "a polynomial model", "a bound is not finite")?;
        Ok(bound.max(most))
    })
}

/// A polynomial P = Σ rowⱼ(x)·Tⱼ(y) with |g − P| ≤ `error` on the product of the inner ellipses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interpolant<S> {
    pub rows: Vec<Chebyshev<S>>,
    pub error: f64,
}

impl<S: Scalar<Real = Multi>> Interpolant<S> {
    /// Interpolates g, which must be analytic with |g| ≤ `bound` on the product of the outer
    /// ellipses. Without a `y` axis it interpolates g(·, 0).
    pub fn new(
        function: &impl Analytic<Value = S>,
        x: Axis,
        y: Option<Axis>,
        bound: f64,
        precision: u32,
    ) -> Result<Self> {
        require(
            x.is_valid() && y.is_none_or(Axis::is_valid),
            "a polynomial model",
            "it needs too many nodes",
        )?;
        let xs = Chebyshev::nodes(x.nodes, precision);
        let ys = y.map_or(vec![Multi::zero()], |y| Chebyshev::nodes(y.nodes, precision));
        let grid: Vec<_> = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y))).collect();
        let values: Vec<_> = grid.into_par_iter().map(|(x, y)| function.value(x, y)).collect();
        let values = values.into_iter().collect::<Result<Vec<S>>>()?;

        let centres = |values: &[S]| values.iter().map(|value| value.midpoint()).collect();
        let in_y =
            Chebyshev::interpolate(&values.chunks(ys.len()).map(centres).collect::<Vec<_>>(), precision);
        let across = |j: usize| in_y.iter().map(|polynomial| polynomial.coefficients()[j]).collect();
        let rows = Chebyshev::interpolate(&(0..ys.len()).map(across).collect::<Vec<_>>(), precision);

        let radii = values.iter().map(|value| Multi::constant(value.radius()));
        let mean_square = Multi::dot(radii.map(|radius| (radius, radius))) / values.len() as f64;
        let noise = (mean_square * x.noise_gain() * y.map_or(Multi::one(), Axis::noise_gain)).sqrt();
        let (power, sum) = x.tails();
        let truncation = match y.map(Axis::tails) {
            None => power * sum * 4.0,
            Some((other_power, other_sum)) => (power + other_power) * sum * other_sum * 8.0,
        };
        let error = (noise + truncation * bound).magnitude();
        require(error.is_finite(), "a polynomial model", "a value or a bound is not finite")?;
        Ok(Self { rows, error })
    }
}
