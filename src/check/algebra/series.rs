//! Taylor models on [0, 1] (`proofs/algebra.md`, Lemma B1).

use super::segment::Segment;
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};
use std::ops::{Add, AddAssign, Mul, Sub};

/// Encloses a function g on [0, 1]: for each t, g(t) = Σ cₙtⁿ with some cₙ in the n-th coefficient.
///
/// Operations put all that they cut off into the last coefficient, of order N. So if the
/// coefficients below N of the arguments do not depend on t, those of the result enclose its true
/// Taylor coefficients, and the last one bounds its remainder over t^N.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<S>(Vec<S>);

/// The pairs of coefficients whose products make up coefficient `n` of a product, with those of `a` in reverse.
#[inline(always)]
pub fn factors<'a, A, B>(a: &'a [A], b: &'a [B], n: usize) -> (&'a [A], &'a [B]) {
    let (first, end) = ((n + 1).saturating_sub(b.len()), a.len().min(n + 1));
    if first < end { (&a[first..end], &b[n + 1 - end..=n - first]) } else { (&[], &[]) }
}

/// Adds coefficient `n` of the product of two polynomials.
#[inline(always)]
pub fn add_product_term<S: Scalar>(sum: &mut S::Sum, a: &[S], b: &[S], n: usize) {
    let (a, b) = factors(a, b, n);
    for (x, y) in a.iter().rev().zip(b) {
        S::accumulate(sum, x, y);
    }
}

/// Coefficient `n` of the product of two polynomials.
#[inline]
pub fn product_term<S: Scalar>(a: &[S], b: &[S], n: usize) -> S {
    kernel!(S, {
        let mut sum = S::empty_sum();
        add_product_term(&mut sum, a, b, n);
        S::total(sum)
    })
}

impl<S: Scalar> Series<S> {
    /// `coefficients` must not be empty.
    pub fn new(coefficients: Vec<S>) -> Self {
        assert!(!coefficients.is_empty());
        Self(coefficients)
    }

    pub fn constant(value: S) -> Self {
        Self(vec![value])
    }

    /// The function `value`·t^`power`, with room up to `order`.
    pub fn monomial(value: S, power: usize, order: usize) -> Self {
        Self((0..=order).map(|n| if n == power { value } else { S::zero() }).collect())
    }

    pub fn coefficients(&self) -> &[S] {
        &self.0
    }

    pub fn order(&self) -> usize {
        self.0.len() - 1
    }

    /// Coefficient `n`, which is zero past the order.
    pub fn coefficient(&self, n: usize) -> S {
        self.0.get(n).copied().unwrap_or_else(S::zero)
    }

    pub fn map<U: Scalar>(&self, convert: impl Fn(S) -> U) -> Series<U> {
        let mut images = vec![convert(self.0[0]); self.0.len()];
        kernel!(U, {
            for (image, &c) in images[1..].iter_mut().zip(&self.0[1..]) {
                *image = convert(c);
            }
        });
        Series(images)
    }

    /// Adds a constant.
    pub fn shifted(mut self, constant: S) -> Self {
        self.0[0] = self.0[0] + constant;
        self
    }

    /// Holds every function within `radius` of this one.
    pub fn widen(mut self, radius: Mag) -> Self {
        self.0[0] = self.0[0].widen(radius);
        self
    }

    /// Adds a remainder of at most `bound`·t^N.
    pub(super) fn with_remainder(mut self, bound: Mag) -> Self {
        let order = self.order();
        self.0[order] = self.0[order].widen(bound);
        self
    }

    /// The value at `t` ⊂ [0, 1].
    pub fn at(&self, t: S::Real) -> S {
        self.0.iter().rev().copied().reduce(|sum, c| sum.scale(t) + c).expect("not empty")
    }

    /// The value at 1.
    pub fn end(&self) -> S {
        S::sum(self.0.iter().rev().copied())
    }

    /// Σ|cₙ| ≥ sup |g|.
    pub fn norm(&self) -> Mag {
        kernel!(
            S,
            S::Real::long_sum_up(self.0.iter().map(
                #[inline(always)]
                |c| c.magnitude()
            ))
        )
    }

    /// Its upper end bounds Re g.
    pub fn real_part_bound(&self) -> S::Real {
        kernel!(S, {
            let rises = self.0[1..].iter().map(
                #[inline(always)]
                |c| c.re().positive_part(),
            );
            self.0[0].re() + S::Real::long_sum_up(rises).get()
        })
    }

    /// The derivative of a polynomial whose coefficients do not depend on t.
    pub fn derivative(&self) -> Self {
        let mut terms = self.times_orders().0;
        if terms.len() > 1 {
            terms.remove(0);
        }
        Self(terms)
    }

    /// Each coefficient times its order.
    fn times_orders(&self) -> Self {
        let mut terms = self.0.clone();
        kernel!(S, {
            for (n, c) in terms.iter_mut().enumerate() {
                *c = *c * n as f64;
            }
        });
        Self(terms)
    }

    /// ∫₀ᵗ g. A weighted mean of a coefficient lies in that coefficient.
    pub fn integral(&self) -> Self {
        let terms = self.0.iter().enumerate().map(|(n, &c)| c / (n + 1) as f64);
        Self(std::iter::once(S::zero()).chain(terms).collect())
    }

    /// The same function at an order of at most `order`.
    pub fn truncated(&self, order: usize) -> Self {
        if order >= self.order() {
            return self.clone();
        }
        Self(self.0[..=order].to_vec()).with_remainder(Self(self.0[order + 1..].to_vec()).norm())
    }

    /// Drops the last coefficients while they are below `negligible`; they become remainder.
    pub fn trimmed(&self, negligible: Mag) -> Self {
        self.truncated(self.0.iter().rposition(|c| c.midpoint().magnitude() > negligible).unwrap_or(0))
    }

    /// The function along `segment`, rescaled to [0, 1].
    pub fn restricted(&self, segment: Segment) -> Self {
        kernel!(S, {
            let [start, length] = segment.start_and_length::<S::Real>();
            // Radii would grow with the binomial coefficients, so they are set aside.
            let spread = S::Real::long_sum_up(self.0.iter().map(|c| c.radius()));
            let mut c = self.map(S::midpoint).0;
            if start != Scalar::zero() {
                // Horner's rule in t + `start`. The terms of one round do not wait for each other.
                let is_one = start == Scalar::one();
                for first in (0..self.order()).rev() {
                    for n in first..self.order() {
                        c[n] = c[n] + if is_one { c[n + 1] } else { c[n + 1].scale(start) };
                    }
                }
            }
            // The power has the precision of the coefficients, which a bare constant need not have.
            let mut power = c[0].re().midpoint() * 0.0 + 1.0;
            for c in &mut c[1..] {
                power = power * length;
                *c = c.scale(power);
            }
            Self(c).widen(spread)
        })
    }

    /// Σ|aᵢ||bⱼ| over i + j > `order`, for this series a.
    pub fn excess(&self, b: &[S], order: usize) -> Mag {
        kernel!(S, {
            let (mut sum, mut tail, mut start) = (Mag::ZERO, Mag::ZERO, b.len());
            for (i, a) in self.0.iter().enumerate() {
                while start > (order + 1).saturating_sub(i) {
                    start -= 1;
                    tail = S::Real::sum_up([tail, b[start].magnitude()]);
                }
                sum = S::Real::mul_add_up(a.magnitude(), tail, sum);
            }
            sum
        })
    }

    fn by_recurrence(&self, first: S, term: impl Fn(&[S], usize) -> S) -> Self {
        let mut result = Vec::with_capacity(self.0.len());
        result.push(first);
        (1..self.0.len()).for_each(|n| result.push(term(&result, n)));
        Self(result)
    }

    /// exp g. The truncation w has |w′ − g′w| ≤ ε·t^N, so it is off by at most ε·exp(Σₙ₌₁|cₙ|)·t^N.
    pub fn exp(&self) -> Self {
        let slope = self.times_orders();
        let result = self.by_recurrence(self.0[0].exp(), |earlier, n| {
            let sum = product_term(&slope.0, earlier, n);
            kernel!(S, sum / n as f64)
        });
        let variation = S::Real::sum_up(self.0[1..].iter().map(|c| c.magnitude()));
        let gain = <S::Real as Scalar>::Rough::constant(variation.get()).exp() / (self.order() + 1) as f64;
        let remainder = slope.excess(&result.0, self.order()) * gain.magnitude();
        result.with_remainder(remainder)
    }
}

impl<T: Enclosure> Series<T> {
    /// Holds g([0, 1]): the hull of the Bernstein coefficients.
    pub fn range(&self) -> T {
        let order = self.order();
        let (mut share, mut bernstein) = (T::Rough::one(), self.map(T::to_rough).0);
        kernel!(T::Rough, {
            for (n, b) in bernstein.iter_mut().enumerate().skip(1) {
                share = share * (T::Rough::constant(n as f64) / (order + 1 - n) as f64);
                *b = *b * share;
            }
            let mut before = bernstein.clone();
            for done in 1..=order {
                before[done - 1..].copy_from_slice(&bernstein[done - 1..]);
                for (b, &before) in bernstein[done..].iter_mut().zip(&before[done - 1..]) {
                    *b = *b + before;
                }
            }
        });
        let lower = bernstein.iter().map(|b| b.lower()).fold(f64::INFINITY, f64::min);
        T::between(lower, bernstein.iter().map(|b| b.upper()).fold(lower, f64::max))
    }

    /// True only if g > 0 on [0, 1].
    pub fn is_positive(&self) -> bool {
        self.map(|c| -c.to_rough()).real_part_bound().is_negative() || self.range().is_positive()
    }

    /// 1/g, undefined if g may vanish. The truncation w has |g·w − 1| ≤ ε·t^N.
    pub fn recip(&self) -> Self {
        let result = self.by_recurrence(T::one() / self.0[0], |earlier, n| {
            let sum = product_term(&self.0, earlier, n);
            kernel!(T, -sum * earlier[0])
        });
        let remainder =
            self.excess(&result.0, self.order()) * (T::one() / self.range().mignitude()).magnitude();
        result.with_remainder(remainder)
    }
}

impl<S: Scalar> AddAssign<&Self> for Series<S> {
    fn add_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, &c)| *sum = *sum + c);
        self.0.extend_from_slice(other.0.get(self.0.len()..).unwrap_or_default());
    }
}

impl<S: Scalar> Add for &Series<S> {
    type Output = Series<S>;
    fn add(self, other: Self) -> Series<S> {
        let mut sum = self.clone();
        sum += other;
        sum
    }
}

impl<S: Scalar> Sub for &Series<S> {
    type Output = Series<S>;
    fn sub(self, other: Self) -> Series<S> {
        Add::add(self, &other.map(|c| -c))
    }
}

impl<S: Scalar> Mul for &Series<S> {
    type Output = Series<S>;
    /// The product, at the larger of the two orders.
    fn mul(self, other: Self) -> Series<S> {
        let (order, count) = (self.order().max(other.order()), self.0.len().max(other.0.len()));
        let by_terms = || (0..count).map(|n| product_term(&self.0, &other.0, n)).collect();
        Series(S::convolve(&self.0, &other.0, count).unwrap_or_else(by_terms))
            .with_remainder(self.excess(&other.0, order))
    }
}

impl<S: Scalar> Mul<S> for &Series<S> {
    type Output = Series<S>;
    fn mul(self, factor: S) -> Series<S> {
        self.map(|c| c * factor)
    }
}
