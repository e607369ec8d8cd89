//! A curve of zeros y(x), by Rouché's theorem (`proofs/roots.md`, Lemma F4).

use super::approximant::Approximant;
use super::interpolant::{Interpolant, semi_axes};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Error, Result, require};

const STEP: &str = "a branch of zeros";

/// For each x in E(ρ), g(x, ·) has exactly one zero within `isolation` of the polynomial of `zero`,
/// which holds it. That zero is simple, analytic in x, and real for real x.
#[derive(Clone, Debug)]
pub struct Branch {
    zero: Approximant,
    isolation: Multi,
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

/// Guesses, for a model P, a polynomial near its zero y(x) and one near 1/P_y there.
pub type Fit = dyn Fn(&Interpolant<Multi>) -> [Chebyshev<Multi>; 2] + Sync;

impl Branch {
    /// Proves the branch of a real function from its `model`.
    pub fn prove(model: &Interpolant<Multi>, fit: &Fit) -> Result<Self> {
        let ([zero, inverse], [x, y]) = (fit(model).map(|guess| guess.map(Multi::midpoint)), model.inner);
        let isolation = Multi::constant(((semi_axes(y).1 - zero.norm(x)) * 0.9).lower());
        require(isolation.is_positive(), STEP, "it leaves the modelled strip")?;

        let slopes = slope_rows(&model.rows);
        let size = inverse.norm(x);
        let residual = (&inverse * &substitute(&model.rows, &zero)).norm(x) + size * model.error.get();
        let mismatch =
            (&(&inverse * &substitute(&slopes, &zero)) - &Chebyshev::constant(Multi::one())).norm(x);
        let bends = Chebyshev::new(slope_rows(&slopes).iter().map(|row| row.norm(x)).collect());
        let bend = size * bends.norm(y) * 0.5;
        // On |ζ| = r: |inverse·g(x, zero + ζ) − ζ| ≤ residual + mismatch·r + bend·r² < r.
        let encircles = |r: Multi| (residual + (mismatch + bend * r) * r).is_below(r);
        let radius = (residual * 1.01 / (-mismatch + 1.0)).abs_bound();
        let isolation =
            std::iter::successors(Some(isolation), |&r| Some(r * 0.5)).take(8).find(|&r| encircles(r));
        let isolation = isolation.filter(|&r| encircles(radius) && radius.is_below(r));
        let isolation = isolation.ok_or_else(|| Error::unproved(STEP, "Rouché's inequality fails"))?;
        Ok(Self { zero: Approximant::new(zero, radius.magnitude(), x), isolation })
    }

    /// The branch `centre`(x) + `scale`·y(x), for `scale` > 0.
    pub fn placed(&self, centre: &Chebyshev<Multi>, scale: Multi) -> Self {
        Self {
            zero: self.zero.affine(&Chebyshev::constant(scale), centre),
            isolation: self.isolation * scale,
        }
    }

    pub fn zero(&self) -> &Approximant {
        &self.zero
    }

    /// Whether every zero of g(x, ·) in `candidates` is the one on this branch.
    pub fn isolates(&self, x: Multi, candidates: Multi) -> bool {
        (candidates - self.zero.polynomial().range(x)).abs_bound().is_below(self.isolation)
    }
}
