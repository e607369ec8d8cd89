//! Midpoint-radius arithmetic in round-to-nearest (`proofs/arithmetic.md`, Lemmas A1 and A2).
//!
//! Only the operations that kernels repeat use a fused multiply-add, since elsewhere it may be a function call.

use super::batch::packed;
use super::exponential::Exponential;
use super::interval::Interval;
use super::kernel::with_best_instructions;
use super::mag::Mag;
use super::multi::Multi;
use super::scalar::{Enclosure, Scalar, already_rough, operator, operators_with_f64, real_scalar};
use crate::check::Sealed;
use std::sync::LazyLock;

/// u = 2⁻⁵³: a rounded result r is within u·|r| + 2⁻¹⁰⁷⁵ of the exact one.
pub(super) const UNIT: f64 = f64::EPSILON / 2.0;
/// Covers the roundings in a radius of up to 2²⁸ operations on non-negative numbers.
const INFLATION: f64 = 1.0 + 1.0 / (1 << 24) as f64;
/// 2⁻⁹⁶⁰: covers every underflow in up to 2²⁸ operations.
const UNDERFLOW: f64 = f64::from_bits((1023 - 960) << 52);

/// An upper bound of the exact value of a radius that was computed in round-to-nearest.
#[inline]
pub(super) fn round_up(radius: f64) -> f64 {
    radius * INFLATION + UNDERFLOW
}

/// An upper bound of a + b, infinite unless both are finite.
#[inline]
pub(super) fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let bound = if b == 0.0 { sum } else { sum + sum.abs() * (4.0 * UNIT) + UNDERFLOW };
    if bound.is_finite() { bound } else { f64::INFINITY }
}

/// Holds √x, given any single number `root` ≥ 0: |√x − root| ≤ |x − root²| / root.
pub(super) fn checked_root<T: Enclosure>(x: T, root: T) -> T {
    if x.is_positive() {
        root.widen(((x - root * root) / root).magnitude())
    } else {
        let root = Interval::between(x.lower(), x.upper()).sqrt();
        T::between(root.lower(), root.upper())
    }
}

/// The numbers within `radius` of `centre`. It is undefined unless both are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    centre: f64,
    radius: f64,
}

/// A rounded sum, Σ|partial sums| for its rounding error, and the propagated radii.
#[derive(Clone, Copy)]
pub struct BallSum {
    centre: f64,
    partial_sums: f64,
    radius: f64,
}

/// A rounded sum alone.
#[derive(Clone, Copy)]
pub struct BallCentres {
    centre: f64,
}

packed!(BallCentres, 1: 0 centre);
packed!(Ball, 2: 0 centre, 1 radius);
packed!(BallSum, 3: 0 centre, 1 partial_sums, 2 radius);

/// Its remainder is below 2⁻⁶².
static EXPONENTIAL: LazyLock<Exponential<Ball, 9>> = LazyLock::new(|| Exponential::new(Ball::enclosing));

impl Ball {
    /// Holds `value`.
    pub(super) fn enclosing(value: Multi) -> Self {
        let centre = value.estimate();
        Self::constant(centre).widen((value - centre).magnitude())
    }

    /// `centre` was rounded once, and `radius` bounds all other errors.
    #[inline]
    pub(super) fn rounded(centre: f64, radius: f64) -> Self {
        Self { centre, radius: round_up(centre.abs() * UNIT + radius) }
    }

    /// `centre` is exact, and `radius` was computed in round-to-nearest.
    #[inline]
    pub(super) fn around(centre: f64, radius: f64) -> Self {
        Self { centre, radius: round_up(radius) }
    }

    fn to_interval(self) -> Interval {
        Interval::constant(self.centre).widen(self.radius())
    }

    fn from_interval(value: Interval) -> Self {
        Self::between(value.lower(), value.upper())
    }
}

operator!(Ball, Add, add, |a, b| Self::rounded(a.centre + b.centre, a.radius + b.radius));
operator!(Ball, Sub, sub, |a, b| Self::rounded(a.centre - b.centre, a.radius + b.radius));
operator!(Ball, Mul, mul, |a, b| {
    Self::rounded(a.centre * b.centre, a.centre.abs() * b.radius + a.radius * (b.centre.abs() + b.radius))
});
operator!(Ball, Div, div, |a, b| {
    let centre = a.centre / b.centre;
    // A divisor that holds 0, or is undefined, has mignitude 0 and makes the radius infinite.
    let spread = round_up(round_up(centre.abs()) * b.radius + a.radius);
    Self::rounded(centre, spread / b.mignitude().abs())
});
operators_with_f64!(Ball);

impl std::ops::Neg for Ball {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { centre: -self.centre, radius: self.radius }
    }
}

impl Sealed for Ball {}

impl Scalar for Ball {
    real_scalar!();
    already_rough!();
    type Sum = BallSum;
    type Centres = BallCentres;

    #[inline(always)]
    fn dispatch<R>(work: impl FnOnce() -> R) -> R {
        with_best_instructions(work)
    }

    #[inline]
    fn constant(value: f64) -> Self {
        Self { centre: value, radius: 0.0 }
    }

    #[inline]
    fn empty_sum() -> BallSum {
        BallSum { centre: 0.0, partial_sums: 0.0, radius: 0.0 }
    }

    #[inline(always)]
    fn no_centres() -> BallCentres {
        BallCentres { centre: 0.0 }
    }

    #[inline(always)]
    fn accumulate_centres(sum: &mut BallCentres, a: &Self, b: &Self) {
        sum.centre = a.centre.mul_add(b.centre, sum.centre);
    }

    #[inline(always)]
    fn near_total(sum: BallCentres) -> Self {
        Self::constant(sum.centre)
    }

    #[inline(always)]
    fn centre_error(steps: usize) -> Option<Mag> {
        Some(Mag(round_up(steps as f64 * UNIT)))
    }

    #[inline]
    fn accumulate(sum: &mut BallSum, a: &Self, b: &Self) {
        sum.centre = a.centre.mul_add(b.centre, sum.centre);
        sum.partial_sums += sum.centre.abs();
        // Lanes share `a`, and so the first factor.
        sum.radius += (a.centre.abs() + a.radius).mul_add(b.radius, a.radius * b.centre.abs());
    }

    #[inline]
    fn total(sum: BallSum) -> Self {
        Self { centre: sum.centre, radius: round_up(sum.partial_sums * UNIT + sum.radius) }
    }

    #[inline]
    fn magnitude(self) -> Mag {
        Mag(add_up(self.centre.abs(), self.radius))
    }

    #[inline(always)]
    fn near_magnitude(self) -> f64 {
        self.centre.abs() + self.radius
    }

    #[inline(always)]
    fn guess_quotient(self, divisor: f64) -> Self {
        Self::constant(self.centre / divisor)
    }

    #[inline]
    fn midpoint(self) -> Self {
        Self::constant(self.centre)
    }

    #[inline]
    fn widen(self, radius: Mag) -> Self {
        Self { centre: self.centre, radius: round_up(self.radius + radius.0) }
    }

    #[inline]
    fn radius(self) -> Mag {
        Mag(if self.near_magnitude() < f64::INFINITY { self.radius } else { f64::INFINITY })
    }

    fn exp(self) -> Self {
        EXPONENTIAL.of(self).unwrap_or_else(|| Self::from_interval(self.to_interval().exp()))
    }

    fn sqrt(self) -> Self {
        checked_root(self, Self::constant(self.centre.sqrt()))
    }
}

impl Enclosure for Ball {
    type RoughReal = Self;

    #[inline]
    fn mul_add_up(a: Mag, b: Mag, c: Mag) -> Mag {
        let bound = a.0.mul_add(b.0, c.0) * (1.0 + 4.0 * UNIT) + UNDERFLOW;
        // This also turns the NaN of 0·∞ into ∞.
        Mag(if bound < f64::INFINITY { bound } else { f64::INFINITY })
    }

    #[inline(always)]
    fn long_sum_up(terms: impl IntoIterator<Item = Mag>) -> Mag {
        let mut sum = 0.0;
        for term in terms {
            sum += term.0;
        }
        Mag(round_up(sum))
    }

    #[inline]
    fn hypot_up(Mag(a): Mag, Mag(b): Mag) -> Option<Mag> {
        // The sum serves where the squares underflow or overflow, and is exact where a term is 0.
        let root = (a * a + b * b + UNDERFLOW).sqrt() * (1.0 + 8.0 * UNIT);
        Some(Mag(root).min(Mag(add_up(a.max(b), a.min(b)))))
    }

    #[inline]
    fn lower(self) -> f64 {
        -add_up(-self.centre, self.radius)
    }

    #[inline]
    fn upper(self) -> f64 {
        add_up(self.centre, self.radius)
    }

    #[inline]
    fn estimate(self) -> f64 {
        if self.radius.is_finite() { self.centre } else { f64::NAN }
    }

    fn between(lower: f64, upper: f64) -> Self {
        let centre = if lower <= upper { 0.5 * lower + 0.5 * upper } else { f64::NAN };
        Self::around(centre, (upper - centre).max(centre - lower))
    }

    fn ln(self) -> Self {
        Self::from_interval(self.to_interval().ln())
    }

    fn cos_sin(self) -> (Self, Self) {
        let (cos, sin) = self.to_interval().cos_sin();
        (Self::from_interval(cos), Self::from_interval(sin))
    }
}
