//! Intervals that need no rounding mode and no processor feature (`proofs/arithmetic.md`, Lemma A4).

use super::backend::Backend;
use super::multi::Multi;
use super::scalar::{
    Enclosure, Scalar, already_rough, centres_with_radii, endpoint_scalar, operator, operators_with_f64,
    real_scalar,
};
use crate::check::Sealed;

/// A bounded interval with `f64` endpoints. The whole line stands for the undefined value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    lower: f64,
    upper: f64,
}

impl Sealed for Interval {}

/// The least float that is at least a + b, unless that overflows.
#[inline]
fn sum_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a < b || sum - b < a { sum.next_up() } else { sum }
}

impl Interval {
    const UNDEFINED: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// The range of `apply`, which is a product or a quotient, over two defined intervals.
    #[inline]
    fn over_corners(self, other: Self, apply: impl Fn(f64, f64) -> f64) -> Self {
        if self.lower.is_infinite() || other.lower.is_infinite() {
            return Self::UNDEFINED;
        }
        let (a, b) = (apply(self.lower, other.lower), apply(self.lower, other.upper));
        let (c, d) = (apply(self.upper, other.lower), apply(self.upper, other.upper));
        let (lower, upper) = (a.min(b).min(c.min(d)).next_down(), a.max(b).max(c.max(d)).next_up());
        let has_positive =
            |x: Self, y: Self| x.upper > 0.0 && y.upper > 0.0 || x.lower < 0.0 && y.lower < 0.0;
        Self::between(
            if has_positive(self, -other) { lower } else { lower.max(0.0) },
            if has_positive(self, other) { upper } else { upper.min(0.0) },
        )
    }

    /// The range of cos or sin over less than π, from its values and its slopes at the two ends.
    fn wave(values: [Multi; 2], [first, last]: [Multi; 2]) -> Self {
        let ends = values[0].hull(values[1]);
        Self::between(
            if first.lower() >= 0.0 || last.upper() <= 0.0 { ends.lower() } else { -1.0 },
            if first.upper() <= 0.0 || last.lower() >= 0.0 { ends.upper() } else { 1.0 },
        )
    }
}

operator!(Interval, Add, add, |a, b| Self::between(-sum_up(-a.lower, -b.lower), sum_up(a.upper, b.upper)));
operator!(Interval, Sub, sub, |a, b| std::ops::Add::add(a, -b));
operator!(Interval, Mul, mul, |a, b| a.over_corners(b, std::ops::Mul::mul));
operator!(Interval, Div, div, |a, b| {
    if b.is_positive() || b.is_negative() { a.over_corners(b, std::ops::Div::div) } else { Self::UNDEFINED }
});
operators_with_f64!(Interval);

impl std::ops::Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lower: -self.upper, upper: -self.lower }
    }
}

impl Scalar for Interval {
    real_scalar!();
    centres_with_radii!();
    already_rough!();
    type Sum = Self;
    endpoint_scalar!();

    fn empty_sum() -> Self {
        Self::zero()
    }

    fn total(sum: Self) -> Self {
        sum
    }

    #[inline]
    fn accumulate(sum: &mut Self, a: &Self, b: &Self) {
        *sum = *sum + *a * *b;
    }

    #[inline]
    fn constant(value: f64) -> Self {
        Self::between(value, value)
    }

    fn midpoint(self) -> Self {
        Self::constant(self.estimate())
    }

    fn exp(self) -> Self {
        Self::from_multi(self.to_multi().exp())
    }

    fn sqrt(self) -> Self {
        let upper = if self.upper == 0.0 { 0.0 } else { self.upper.sqrt().next_up() };
        if self.lower >= 0.0 {
            Self::between(self.lower.sqrt().next_down().max(0.0), upper)
        } else {
            Self::UNDEFINED
        }
    }
}

impl Enclosure for Interval {
    type RoughReal = Self;

    #[inline]
    fn lower(self) -> f64 {
        self.lower
    }

    #[inline]
    fn upper(self) -> f64 {
        self.upper
    }

    #[inline]
    fn estimate(self) -> f64 {
        self.lower.midpoint(self.upper)
    }

    #[inline]
    fn between(lower: f64, upper: f64) -> Self {
        let is_bounded = f64::NEG_INFINITY < lower && lower <= upper && upper < f64::INFINITY;
        if is_bounded { Self { lower, upper } } else { Self::UNDEFINED }
    }

    fn ln(self) -> Self {
        Self::from_multi(self.to_multi().ln())
    }

    fn cos_sin(self) -> (Self, Self) {
        if !self.is_defined() {
            return (self, self);
        }
        if sum_up(self.upper, -self.lower) > 3.0 {
            return (Self::between(-1.0, 1.0), Self::between(-1.0, 1.0));
        }
        let [first, last] = self.to_multi().ends().map(Multi::cos_sin);
        let (cos, sin) = ([first.0, last.0], [first.1, last.1]);
        (Self::wave(cos, sin.map(|sin| -sin)), Self::wave(sin, cos))
    }
}
