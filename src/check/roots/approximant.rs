//! Analytic functions near a polynomial (`proofs/roots.md`, Lemma F3).

use super::interpolant::semi_axes;
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Enclosure, Mag, Multi, Scalar};

/// A function that is analytic on E(ρ), and there within `radius` of a polynomial.
#[derive(Clone, Debug)]
pub struct Approximant {
    /// The polynomial and its first two derivatives.
    polynomials: Vec<Chebyshev<Multi>>,
    radius: Mag,
    rho: f64,
}

impl Approximant {
    pub(super) fn new(polynomial: Chebyshev<Multi>, radius: Mag, rho: f64) -> Self {
        let polynomials = std::iter::successors(Some(polynomial), |p| Some(p.derivative()));
        Self { polynomials: polynomials.take(3).collect(), radius, rho }
    }

    pub(super) fn polynomial(&self) -> &Chebyshev<Multi> {
        &self.polynomials[0]
    }

    /// How far the function may be from its polynomial.
    pub fn radius(&self) -> Mag {
        self.radius
    }

    /// The function `factor`·g + `offset`.
    pub fn affine(&self, factor: &Chebyshev<Multi>, offset: &Chebyshev<Multi>) -> Self {
        Self::new(
            &(factor * self.polynomial()) + offset,
            factor.norm(self.rho).magnitude() * self.radius,
            self.rho,
        )
    }

    /// The function g², by |g² − P²| ≤ (2|P| + r)·r. Terms above the degree of P join the radius.
    pub fn squared(&self) -> Self {
        let (p, r) = (self.polynomial(), self.radius);
        let (square, rest) = (p * p).truncated(p.coefficients().len() + 2, self.rho);
        Self::new(square, (p.norm(self.rho).magnitude() * 2 + r) * r + rest.magnitude(), self.rho)
    }

    /// Holds the derivative of that `order` ≤ 2 on `x` ⊂ [−1, 1], by Cauchy's estimate of the error.
    pub fn derivative(&self, order: usize, x: Multi) -> Multi {
        let (major, minor) = semi_axes(self.rho);
        let across = minor * (-x.abs_bound() * x.abs_bound() + 1.0).sqrt();
        let distance = Multi::constant((major - 1.0).lower().max(across.lower()));
        let error =
            (1..=order).fold(Multi::constant(self.radius.get()), |error, n| error * n as f64 / distance);
        self.polynomials[order].range(x).widen(error.magnitude())
    }
}
