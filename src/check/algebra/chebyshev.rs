//! Polynomials in the Chebyshev basis.

use crate::check::arithmetic::{Enclosure, Mag, Multi, Scalar};
use std::ops::{Add, Mul, Sub};

/// The polynomials Σ cₙTₙ(x) with each cₙ a constant in the n-th coefficient.
#[derive(Clone, Debug, PartialEq)]
pub struct Chebyshev<S>(Vec<S>);

impl Chebyshev<Multi> {
    /// cos(π·m/2n) for m = 0, …, 4n − 1.
    fn cosines(count: usize, precision: u32) -> Vec<Multi> {
        let angle = Multi::pi(precision) / (2 * count) as f64;
        let eighth: Vec<_> = (0..=count / 2).map(|m| (angle * m as f64).cos_sin()).collect();
        let quarter: Vec<_> =
            (0..=count).map(|m| eighth.get(m).map_or_else(|| eighth[count - m].1, |pair| pair.0)).collect();
        let half = |m: usize| if m <= count { quarter[m] } else { -quarter[2 * count - m] };
        (0..4 * count).map(|m| half(m.min(4 * count - m))).collect()
    }

    /// The zeros cos(π(2j + 1)/2n) of Tₙ, for n = `count`.
    pub fn nodes(count: usize, precision: u32) -> Vec<Multi> {
        Self::cosines(count, precision).into_iter().skip(1).step_by(2).take(count).collect()
    }

    /// Holds the values on the real interval `x`, by Taylor's formula of order 2 at its centre.
    /// It is sharp to third order in the width, for `x` ⊂ [−1, 1]; elsewhere it is undefined.
    pub fn range(&self, x: Multi) -> Multi {
        if !Multi::between(-1.0, 1.0).contains(x) {
            return Multi::constant(f64::NAN);
        }
        if x.radius() < Mag::power_of_two(16 - x.precision().max(127) as i32) {
            return self.at(x);
        }
        let (centre, slope) = (x.midpoint(), self.derivative());
        let (offset, bend) = (x - centre, slope.derivative());
        let bend = bend.at(centre).widen((bend.derivative().norm(1.0) * offset).magnitude());
        let local = self.at(centre) + offset * (slope.at(centre) + offset * bend * 0.5);
        // On a wide interval |Tₙ| ≤ 1 is the better bound.
        let global = self.0[0].widen(Multi::sum(self.0[1..].iter().map(|c| c.abs_bound())).magnitude());
        local.intersection(global).unwrap_or(local)
    }
}

impl<S: Scalar> Chebyshev<S> {
    /// `coefficients` must not be empty.
    pub fn new(coefficients: Vec<S>) -> Self {
        assert!(!coefficients.is_empty());
        Self(coefficients)
    }

    pub fn constant(value: S) -> Self {
        Self(vec![value])
    }

    pub fn coefficients(&self) -> &[S] {
        &self.0
    }

    pub fn map<U: Scalar>(&self, convert: impl Fn(S) -> U) -> Chebyshev<U> {
        Chebyshev(self.0.iter().map(|&c| convert(c)).collect())
    }

    /// The value at `x`, by Clenshaw's recurrence. It may widen `x` by up to 2.5ⁿ at degree n.
    pub fn at(&self, x: S) -> S {
        let twice = x * 2.0;
        let step = |(next, after): (S, S), &c: &S| (twice * next - after + c, next);
        let (next, after) = self.0[1..].iter().rev().fold((S::zero(), S::zero()), step);
        x * next - after + self.0[0]
    }

    /// The value on a box, by Taylor's formula at its centre. It is sharp to first order in the width.
    pub fn around(&self, x: S) -> S {
        let (centre, offset) = (x.midpoint(), x - x.midpoint());
        if offset.magnitude() < 1e-12 {
            return self.at(x);
        }
        let derivatives = std::iter::successors(Some(self.clone()), |p| Some(p.derivative()));
        let terms: Vec<S> = derivatives.take(self.0.len()).map(|p| p.at(centre)).collect();
        terms
            .into_iter()
            .enumerate()
            .rev()
            .fold(S::zero(), |sum, (n, term)| sum * offset / (n + 1) as f64 + term)
    }

    /// The first `count` ≥ 1 terms, and a bound of the others on the ellipse `rho`.
    pub fn truncated(&self, count: usize, rho: f64) -> (Self, S::Real) {
        let mut rest = self.clone();
        let kept = rest.0.iter_mut().take(count).map(|c| std::mem::replace(c, S::zero())).collect();
        (Self::new(kept), rest.norm(rho))
    }

    pub fn derivative(&self) -> Self {
        let mut slope = vec![S::zero(); self.0.len() + 1];
        for n in (1..self.0.len()).rev() {
            slope[n - 1] = slope[n + 1] + self.0[n] * (2 * n) as f64;
        }
        slope[0] = slope[0] * 0.5;
        slope.truncate((self.0.len() - 1).max(1));
        Self(slope)
    }

    /// Σ|cₙ|ρⁿ: a bound of the values on the ellipse with foci ±1 and semi-axes of sum ρ ≥ 1.
    pub fn norm(&self, rho: f64) -> S::Real {
        self.0.iter().rev().fold(S::Real::zero(), |sum, c| sum * rho + c.abs_bound())
    }
}

impl<S: Scalar<Real = Multi>> Chebyshev<S> {
    /// For each list of n values, the polynomial of degree below n that takes them at the nodes.
    pub fn interpolate(lists: &[Vec<S>], precision: u32) -> Vec<Self> {
        let count = lists[0].len();
        let cosines = Chebyshev::cosines(count, precision);
        let coefficient = |values: &[S], n: usize| {
            let terms = values
                .iter()
                .enumerate()
                .map(|(j, value)| value.scale(cosines[n * (2 * j + 1) % (4 * count)]));
            S::sum(terms) * if n == 0 { 1.0 } else { 2.0 } / count as f64
        };
        lists.iter().map(|values| Self((0..count).map(|n| coefficient(values, n)).collect())).collect()
    }
}

impl<S: Scalar> Add for &Chebyshev<S> {
    type Output = Chebyshev<S>;
    fn add(self, other: Self) -> Chebyshev<S> {
        let terms = |n| [self.0.get(n), other.0.get(n)].into_iter().flatten().copied();
        Chebyshev((0..self.0.len().max(other.0.len())).map(|n| S::sum(terms(n))).collect())
    }
}

impl<S: Scalar> Sub for &Chebyshev<S> {
    type Output = Chebyshev<S>;
    fn sub(self, other: Self) -> Chebyshev<S> {
        Add::add(self, &other.map(|c| -c))
    }
}

impl<S: Scalar> Mul for &Chebyshev<S> {
    type Output = Chebyshev<S>;
    /// The whole product, by 2TᵢTⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ|.
    fn mul(self, other: Self) -> Chebyshev<S> {
        let mut sums = vec![S::empty_sum(); self.0.len() + other.0.len() - 1];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                S::accumulate(&mut sums[i + j], a, b);
                S::accumulate(&mut sums[i.abs_diff(j)], a, b);
            }
        }
        Chebyshev(sums.into_iter().map(|sum| S::total(sum) * 0.5).collect())
    }
}

impl<S: Scalar> Mul<S> for &Chebyshev<S> {
    type Output = Chebyshev<S>;
    fn mul(self, factor: S) -> Chebyshev<S> {
        self.map(|c| c * factor)
    }
}
