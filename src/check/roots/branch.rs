//! A curve of zeros y(x), by Rouché's theorem (`proofs/roots.md`, Lemma F4).

use super::interpolant::{Axis, Interpolant, semi_axes};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Result, require};

const STEP: &str = "a branch of zeros";

/// For each x in E(ρ), g(x, ·) has exactly one zero within `isolation` of a polynomial, and it lies
/// within `radius`. That zero is simple, analytic in x, and real for real x.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The polynomial and its first two derivatives.
    polynomials: [Chebyshev<Multi>; 3],
    radius: Multi,
    isolation: Multi,
    rho: f64,
}

/// Σ rowⱼ·Tⱼ(y) for a polynomial y, by Clenshaw's recurrence.
fn substitute(rows: &[Chebyshev<Multi>], y: &Chebyshev<Multi>) -> Chebyshev<Multi> {
    let (zero, twice) = (Chebyshev::constant(Multi::zero()), y * Multi::constant(2.0));
    let step = |(next, after): (Chebyshev<Multi>, Chebyshev<Multi>), row| {
        (&(&(&twice * &next) - &after) + row, next)
    };
    let (next, after) = rows[1..].iter().rev().fold((zero.clone(), zero), step);
    &(&(y * &next) - &after) + &rows[0]
}

/// The rows of ∂P/∂y.
fn slope_rows(rows: &[Chebyshev<Multi>]) -> Vec<Chebyshev<Multi>> {
    let in_y = |i: usize| Chebyshev::new(rows.iter().map(|row| row.coefficients()[i]).collect()).derivative();
    let slopes: Vec<_> = (0..rows[0].coefficients().len()).map(in_y).collect();
    let row = |j: usize| Chebyshev::new(slopes.iter().map(|slope| slope.coefficients()[j]).collect());
    (0..slopes[0].coefficients().len()).map(row).collect()
}

/// Polynomials near the zero y(x) of P and near 1/P_y there. They are guesses.
fn fit(rows: &[Chebyshev<Multi>], precision: u32) -> [Chebyshev<Multi>; 2] {
    let (mut zeros, mut inverses) = (Vec::new(), Vec::new());
    for x in Chebyshev::nodes(rows[0].coefficients().len() * 5 / 4 + 1, precision) {
        let in_y = Chebyshev::new(rows.iter().map(|row| row.at(x.midpoint()).midpoint()).collect());
        let slope = in_y.derivative();
        let y = (0..8).fold(Multi::zero(), |y, _| (y - in_y.at(y) / slope.at(y)).midpoint());
        zeros.push(y);
        inverses.push(Multi::one() / slope.at(y));
    }
    let fits = Chebyshev::interpolate(&[zeros, inverses], precision);
    let inverse = fits[1].coefficients().iter().take(14).map(|c| c.midpoint()).collect();
    [fits[0].map(Multi::midpoint), Chebyshev::new(inverse)]
}

impl Branch {
    /// Proves the branch of a real function from its `model` on the axes `x` and `y`.
    pub fn prove(model: &Interpolant<Multi>, x: Axis, y: Axis, precision: u32) -> Result<Self> {
        let [zero, inverse] = fit(&model.rows, precision);
        let isolation = Multi::constant(((semi_axes(y.inner).1 - zero.norm(x.inner)) * 0.9).lower());
        require(isolation.is_positive(), STEP, "it leaves the modelled strip")?;

        let slopes = slope_rows(&model.rows);
        let size = inverse.norm(x.inner);
        let residual = (&inverse * &substitute(&model.rows, &zero)).norm(x.inner) + size * model.error;
        let mismatch =
            (&(&inverse * &substitute(&slopes, &zero)) - &Chebyshev::constant(Multi::one())).norm(x.inner);
        let bends = Chebyshev::new(slope_rows(&slopes).iter().map(|row| row.norm(x.inner)).collect());
        let bend = size * bends.norm(y.inner) * 0.5;
        // On |ζ| = r: |inverse·g(x, zero + ζ) − ζ| ≤ residual + mismatch·r + bend·r² < r.
        let encircles = |r: Multi| (residual + (mismatch + bend * r) * r).is_below(r);
        let radius = (residual * 1.01 / (-mismatch + 1.0)).abs_bound();
        let isolation = (0..8).map(|halvings| isolation * 0.5f64.powi(halvings)).find(|&r| encircles(r));
        let isolation = isolation.filter(|&r| encircles(radius) && radius.is_below(r));
        require(isolation.is_some(), STEP, "Rouché's inequality fails")?;
        Ok(Self::new(zero, radius, isolation.unwrap_or(radius), x.inner))
    }

    fn new(polynomial: Chebyshev<Multi>, radius: Multi, isolation: Multi, rho: f64) -> Self {
        let slope = polynomial.derivative();
        let bend = slope.derivative();
        Self { polynomials: [polynomial, slope, bend], radius, isolation, rho }
    }

    /// The branch `centre`(x) + `scale`·y(x), for `scale` > 0.
    pub fn placed(&self, centre: &Chebyshev<Multi>, scale: Multi) -> Self {
        Self::new(
            centre + &(&self.polynomials[0] * scale),
            self.radius * scale,
            self.isolation * scale,
            self.rho,
        )
    }

    /// How far the branch may be from its polynomial.
    pub fn radius(&self) -> Multi {
        self.radius
    }

    /// Holds the derivative of that `order` ≤ 2 on `x` ⊂ [−1, 1], by Cauchy's estimate of the error.
    pub fn derivative(&self, order: usize, x: Multi) -> Multi {
        let (major, minor) = semi_axes(self.rho);
        let across = minor * (-x.abs_bound() * x.abs_bound() + 1.0).sqrt();
        let distance = Multi::constant((major - 1.0).lower().max(across.lower()));
        let error = (1..=order).fold(self.radius, |error, n| error * n as f64 / distance);
        self.polynomials[order].range(x).widen(error.magnitude())
    }

    /// Whether every zero of g(x, ·) in `candidates` is the one on this branch.
    pub fn isolates(&self, x: Multi, candidates: Multi) -> bool {
        (candidates - self.polynomials[0].range(x)).abs_bound().is_below(self.isolation)
    }
}
