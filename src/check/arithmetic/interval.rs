//! `inari` intervals, with the holes of set-based semantics closed.

use super::scalar::{
    Enclosure, Scalar, already_rough, centres_with_radii, endpoint_scalar, operator, operators_with_f64,
    real_scalar,
};
use crate::check::Sealed;

/// A bounded interval with `f64` endpoints. The empty set stands for the undefined value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval(inari::Interval);

impl Interval {
    const UNDEFINED: Self = Self(inari::Interval::EMPTY);

    /// Unbounded results become undefined, so that 0·∞ never passes for 0.
    fn new(value: inari::Interval) -> Self {
        if value.is_common_interval() { Self(value) } else { Self::UNDEFINED }
    }
}

operator!(Interval, Add, add, |a, b| Self::new(a.0 + b.0));
operator!(Interval, Sub, sub, |a, b| Self::new(a.0 - b.0));
operator!(Interval, Mul, mul, |a, b| Self::new(a.0 * b.0));
operator!(Interval, Div, div, |a, b| {
    if b.0.contains(0.0) { Self::UNDEFINED } else { Self::new(a.0 / b.0) }
});
operators_with_f64!(Interval);

impl std::ops::Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sealed for Interval {}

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

    fn accumulate(sum: &mut Self, a: &Self, b: &Self) {
        *sum = *sum + *a * *b;
    }

    fn constant(value: f64) -> Self {
        Self::between(value, value)
    }

    fn midpoint(self) -> Self {
        Self::constant(self.estimate())
    }

    fn exp(self) -> Self {
        Self::new(self.0.exp())
    }

    fn sqrt(self) -> Self {
        if self.lower() >= 0.0 { Self::new(self.0.sqrt()) } else { Self::UNDEFINED }
    }
}

impl Enclosure for Interval {
    type RoughReal = Self;

    fn lower(self) -> f64 {
        if self.0.is_empty() { f64::NEG_INFINITY } else { self.0.inf() }
    }

    fn upper(self) -> f64 {
        if self.0.is_empty() { f64::INFINITY } else { self.0.sup() }
    }

    fn estimate(self) -> f64 {
        self.0.mid()
    }

    fn between(lower: f64, upper: f64) -> Self {
        inari::Interval::try_from((lower, upper)).map_or(Self::UNDEFINED, Self::new)
    }

    fn ln(self) -> Self {
        if self.is_positive() { Self::new(self.0.ln()) } else { Self::UNDEFINED }
    }

    fn cos_sin(self) -> (Self, Self) {
        (Self::new(self.0.cos()), Self::new(self.0.sin()))
    }
}
