//! Balls whose centre is a sum of two `f64` (`proofs/arithmetic.md`, Lemma A3).

use super::ball::{Ball, UNIT, checked_root, round_up};
use super::batch::{convolve_in_lanes, packed};
use super::exponential::Exponential;
use super::kernel::{kernel, with_best_instructions};
use super::mag::Mag;
use super::multi::Multi;
use super::scalar::{
    Enclosure, Scalar, ends_by_rough, functions_by_mpfr, operator, operators_with_f64, real_scalar,
};
use crate::check::Sealed;
use std::sync::LazyLock;

/// The numbers within `radius` of `high + low`, where |`low`| ≤ u·|`high`|. It is undefined unless all three are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DoubleBall {
    high: f64,
    low: f64,
    radius: f64,
}

/// An exact high part, a rounded low part, Σ|rounded results|, and the propagated radii.
#[derive(Clone, Copy)]
pub struct DoubleSum {
    high: f64,
    low: f64,
    rounded: f64,
    radius: f64,
}

packed!(DoubleBall, 3: 0 high, 1 low, 2 radius);
packed!(DoubleSum, 4: 0 high, 1 low, 2 rounded, 3 radius);

/// Its remainder is below 2⁻¹⁰⁹.
static EXPONENTIAL: LazyLock<Exponential<DoubleBall, 14>> =
    LazyLock::new(|| Exponential::new(DoubleBall::enclosing));

/// Knuth's error-free sum: a + b is exactly the sum of the two results.
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

impl DoubleSum {
    /// Adds the product of the centres, and returns the rounded results that went into the low part.
    #[inline(always)]
    fn add_centres(&mut self, a: &DoubleBall, b: &DoubleBall) -> [f64; 3] {
        let product = a.high * b.high;
        let first = a.high.mul_add(b.low, a.high.mul_add(b.high, -product));
        let second = a.low.mul_add(b.high, first);
        let (high, carry) = two_sum(self.high, product);
        let third = second + carry;
        self.high = high;
        self.low += third;
        [first, second, third]
    }
}

impl DoubleBall {
    /// Holds `value`.
    pub(super) fn enclosing(value: Multi) -> Self {
        let high = value.estimate();
        let low = (value - high).estimate();
        let (sum, carry) = two_sum(high, low);
        Self { high: sum, low: carry, radius: (value - high - low).magnitude().0 }
    }

    /// The same set with MPFR endpoints.
    pub(super) fn enclosure(self) -> Multi {
        Multi::constant(self.high).with_precision(127) + self.low + Multi::between(-self.radius, self.radius)
    }
}

operator!(DoubleBall, Add, add, |a, b| {
    let (high, carry) = two_sum(a.high, b.high);
    let lows = a.low + b.low;
    let low = lows + carry;
    Self::total(DoubleSum { high, low, rounded: lows.abs() + low.abs(), radius: a.radius + b.radius })
});
operator!(DoubleBall, Sub, sub, |a, b| std::ops::Add::add(a, -b));
operator!(DoubleBall, Mul, mul, |a, b| {
    // One product is not worth a choice of instructions; a kernel around it makes that.
    let mut sum = Self::empty_sum();
    Self::accumulate(&mut sum, &a, &b);
    Self::total(sum)
});
operator!(DoubleBall, Div, div, |a, b| kernel!(Self, {
    // For any number q, a/b = q + (a − q·b)/b.
    let first = a.high / b.high;
    let rest = (-first).mul_add(b.high, a.high) + (-first).mul_add(b.low, a.low);
    let (high, low) = two_sum(first, rest / b.high);
    let quotient = Self { high, low, radius: 0.0 };
    quotient.widen(((a - quotient * b).to_rough() / b.to_rough()).magnitude())
}));
operators_with_f64!(DoubleBall);

impl std::ops::Neg for DoubleBall {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, radius: self.radius }
    }
}

impl Sealed for DoubleBall {}

impl Scalar for DoubleBall {
    real_scalar!();
    type Sum = DoubleSum;
    type Centres = DoubleSum;
    type Rough = Ball;

    #[inline]
    fn to_rough(self) -> Ball {
        let spread = self.low.abs() + self.radius;
        if spread == 0.0 { Ball::constant(self.high) } else { Ball::around(self.high, spread) }
    }

    #[inline]
    fn from_rough(value: Ball) -> Self {
        Self { high: value.estimate(), low: 0.0, radius: value.radius().0 }
    }

    #[inline(always)]
    fn dispatch<R>(work: impl FnOnce() -> R) -> R {
        with_best_instructions(work)
    }

    #[inline]
    fn constant(value: f64) -> Self {
        Self { high: value, low: 0.0, radius: 0.0 }
    }

    #[inline]
    fn empty_sum() -> DoubleSum {
        DoubleSum { high: 0.0, low: 0.0, rounded: 0.0, radius: 0.0 }
    }

    #[inline(always)]
    fn no_centres() -> DoubleSum {
        Self::empty_sum()
    }

    #[inline(always)]
    fn accumulate_centres(sum: &mut DoubleSum, a: &Self, b: &Self) {
        sum.add_centres(a, b);
    }

    #[inline(always)]
    fn near_total(sum: DoubleSum) -> Self {
        Self::total(sum).midpoint()
    }

    fn convolve(a: &[Self], b: &[Self], count: usize) -> Option<Vec<Self>> {
        (a.len().min(b.len()) > 4).then(|| convolve_in_lanes(a, b, count))
    }

    #[inline(always)]
    fn centre_error(steps: usize) -> Option<Mag> {
        Some(Mag(round_up((4.0 * UNIT * steps as f64) * (4.0 * UNIT * steps as f64))))
    }

    #[inline(always)]
    fn accumulate(sum: &mut DoubleSum, a: &Self, b: &Self) {
        let [first, second, third] = sum.add_centres(a, b);
        sum.rounded += (first.abs() + second.abs()) + (third.abs() + sum.low.abs());
        let (size_a, size_b) = (a.high.abs() + a.low.abs(), b.high.abs() + b.low.abs());
        let spread = (size_a + a.radius).mul_add(b.radius, a.radius * size_b);
        sum.radius += a.low.abs().mul_add(b.low.abs(), spread);
    }

    #[inline]
    fn total(sum: DoubleSum) -> Self {
        let (high, low) = two_sum(sum.high, sum.low);
        Self { high, low, radius: round_up(sum.rounded * UNIT + sum.radius) }
    }

    #[inline]
    fn magnitude(self) -> Mag {
        self.to_rough().magnitude()
    }

    #[inline(always)]
    fn near_magnitude(self) -> f64 {
        self.high.abs() + self.low.abs() + self.radius
    }

    #[inline]
    fn midpoint(self) -> Self {
        Self { radius: 0.0, ..self }
    }

    #[inline]
    fn guess_quotient(self, divisor: f64) -> Self {
        let first = self.high / divisor;
        let (high, low) = two_sum(first, ((-first).mul_add(divisor, self.high) + self.low) / divisor);
        Self { high, low, radius: 0.0 }
    }

    #[inline]
    fn widen(self, radius: Mag) -> Self {
        Self { radius: round_up(self.radius + radius.0), ..self }
    }

    #[inline]
    fn radius(self) -> Mag {
        Mag(if self.near_magnitude() < f64::INFINITY { self.radius } else { f64::INFINITY })
    }

    fn exp(self) -> Self {
        EXPONENTIAL.of(self).unwrap_or_else(|| Self::enclosing(self.enclosure().exp()))
    }

    fn sqrt(self) -> Self {
        let high = Self::constant(self.high.sqrt());
        checked_root(self, (high + (self - high * high).high / (2.0 * high.high)).midpoint())
    }
}

impl Enclosure for DoubleBall {
    ends_by_rough!();
    functions_by_mpfr!();
    type RoughReal = Ball;

    #[inline]
    fn mul_add_up(a: Mag, b: Mag, c: Mag) -> Mag {
        Ball::mul_add_up(a, b, c)
    }

    #[inline(always)]
    fn long_sum_up(terms: impl IntoIterator<Item = Mag>) -> Mag {
        Ball::long_sum_up(terms)
    }
}
