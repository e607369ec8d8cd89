//! Intervals whose ends are one-word integers with a common exponent (`proofs/arithmetic.md`, Lemma A8).
//!
//! Every bound is rounded in integers, by code that the balls do not use.

use super::mag::Mag;
use super::scalar::{
    Enclosure, Scalar, already_rough, centres_with_radii, functions_by_mpfr, operator, operators_with_f64,
    real_scalar,
};
use crate::check::Sealed;
use std::hint::select_unpredictable;

/// With these exponents each end other than 0 has the size of a normal `f64`.
const LEAST_EXPONENT: i64 = -1022;
const MOST_EXPONENT: i64 = 960;
/// exp counts as an overflow above this. Its product with an underflow then stays negligible, so a
/// step along a very flat law is refused instead of getting a uselessly wide Jacobian.
const LARGEST_POWER: f64 = 355.0;
/// A product is stored this many bits below the top of its sum, so that 2³² terms cannot overflow.
const HEADROOM: i64 = 32;
/// A sum that must make room makes this much more, so that it seldom moves again.
const SPARE: i64 = 12;

/// [`lower`, `upper`]·2^`exponent`, with ends below 2⁶³ in size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordInterval {
    lower: i64,
    upper: i64,
    exponent: i64,
}

/// [`lower`, −`negated_upper`]·2^`exponent`, with ends below 2¹²⁷ in size. A shift to the right rounds it outward.
#[derive(Clone, Copy)]
pub struct Wide {
    lower: i128,
    negated_upper: i128,
    exponent: i64,
}

impl Wide {
    #[inline(always)]
    fn new(lower: i128, upper: i128, exponent: i64) -> Self {
        Self { lower, negated_upper: -upper, exponent }
    }

    /// Holds the same set, with an `exponent` that is at least its own.
    #[inline(always)]
    fn raised(self, exponent: i64) -> Self {
        let bits = (exponent - self.exponent).min(127);
        Self { lower: self.lower >> bits, negated_upper: self.negated_upper >> bits, exponent }
    }

    /// The sum with another of the same exponent.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (lower, negated_upper) = (self.lower + other.lower, self.negated_upper + other.negated_upper);
        Self { lower, negated_upper, ..self }
    }

    /// Holds the same set, and has 63 bits in its larger end unless that underflows.
    #[inline(always)]
    fn rounded(self) -> WordInterval {
        let size = self.lower.unsigned_abs() | self.negated_upper.unsigned_abs();
        if size == 0 {
            return if self.exponent > 4 * MOST_EXPONENT {
                WordInterval::UNDEFINED
            } else {
                WordInterval::ZERO
            };
        }
        let room = size.leading_zeros() - 1;
        let (lower, negated_upper) = ((self.lower << room) >> 64, (self.negated_upper << room) >> 64);
        let short = Self { lower, negated_upper, exponent: self.exponent + 64 - i64::from(room) };
        let fits = (lower as i64).min(negated_upper as i64) > i64::MIN;
        if fits && (LEAST_EXPONENT..=MOST_EXPONENT).contains(&short.exponent) {
            short.in_words()
        } else {
            short.at_the_limits()
        }
    }

    /// Holds the same set, if its ends are at most 2⁶³ in size.
    #[cold]
    fn at_the_limits(self) -> WordInterval {
        let exponent = (self.exponent + 1).max(LEAST_EXPONENT);
        if exponent > MOST_EXPONENT { WordInterval::UNDEFINED } else { self.raised(exponent).in_words() }
    }

    /// The same set, if its ends are below 2⁶³ in size.
    #[inline(always)]
    fn in_words(self) -> WordInterval {
        WordInterval {
            lower: self.lower as i64,
            upper: -(self.negated_upper as i64),
            exponent: self.exponent,
        }
    }
}

/// A single number near `value`·2^`exponent`, or the undefined value. |`value`| must be at most 2¹²⁷ − 2⁶⁴.
#[inline(always)]
fn near(value: i128, exponent: i64) -> WordInterval {
    let raised = value + (value.abs() >> 64);
    match Wide::new(raised, raised, exponent).rounded() {
        WordInterval::UNDEFINED => WordInterval::UNDEFINED,
        WordInterval { lower: 0, .. } => WordInterval::ZERO,
        around => WordInterval { upper: around.lower, ..around },
    }
}

/// The largest float that is at most `end`·2^`exponent`, for the end of a defined interval.
#[inline(always)]
fn floor(end: i64, exponent: i64) -> f64 {
    let cut = 11u32.saturating_sub(end.unsigned_abs().leading_zeros());
    let power = exponent.max(LEAST_EXPONENT) + i64::from(cut);
    (end >> cut) as f64 * f64::from_bits(((power + 1023) as u64) << 52)
}

impl WordInterval {
    /// The bits of the larger end.
    pub const BITS: u32 = 63;
    /// Its exponent is so low that a product with it moves no sum.
    const ZERO: Self = Self { lower: 0, upper: 0, exponent: -(1 << 20) };
    /// Its exponent is so high that a sum or a product with it overflows, even if the other is 0.
    const UNDEFINED: Self = Self { lower: -1, upper: 1, exponent: 1 << 30 };

    /// Each end as the exact sum of two floats, unless undefined.
    pub(super) fn split_ends(self) -> Option<[[f64; 2]; 2]> {
        let split = |end: i64| [end & !0x7ff, end & 0x7ff].map(|part| floor(part, self.exponent));
        self.is_defined().then(|| [self.lower, self.upper].map(split))
    }

    /// Holds both sets, in some order, with one exponent and with ends of at most 2¹²⁶ − 2⁶³.
    #[inline(always)]
    fn aligned(self, other: Self) -> [Wide; 2] {
        let wide = |x: Self| Wide::new(i128::from(x.lower) << 63, i128::from(x.upper) << 63, x.exponent - 63);
        let (large, small) =
            select_unpredictable(self.exponent < other.exponent, (other, self), (self, other));
        [wide(large), wide(small).raised(large.exponent - 63)]
    }

    /// Holds both sets.
    #[inline]
    pub(super) fn hull(self, other: Self) -> Self {
        let [a, b] = self.aligned(other);
        Wide { lower: a.lower.min(b.lower), negated_upper: a.negated_upper.min(b.negated_upper), ..a }
            .rounded()
    }

    /// The exact range of the product.
    #[inline(always)]
    fn times(&self, other: &Self) -> Wide {
        let (product, exponent) =
            (|a: i64, b: i64| i128::from(a) * i128::from(b), self.exponent + other.exponent);
        if other.lower ^ other.upper < 0 {
            let [a, b] = [self.lower, self.upper].map(|x| [product(x, other.lower), product(x, other.upper)]);
            return Wide::new(
                a[1].min(b[0]).min(a[0]).min(b[1]),
                a[0].max(b[1]).max(a[1]).max(b[0]),
                exponent,
            );
        }
        // y keeps its sign. So xy is monotone in x, and at each end of x it is monotone in y.
        let (least, most) =
            select_unpredictable(other.lower < 0, (self.upper, self.lower), (self.lower, self.upper));
        Wide {
            lower: product(least, select_unpredictable(least < 0, other.upper, other.lower)),
            negated_upper: product(-most, select_unpredictable(most < 0, other.lower, other.upper)),
            exponent,
        }
    }

    fn quotient(self, other: Self) -> Self {
        let (x, y) = if other.lower < 0 { (-self, -other) } else { (self, other) };
        if y.lower <= 0 {
            return Self::UNDEFINED;
        }
        let least =
            |end: i64| (i128::from(end) << 64).div_euclid(if end < 0 { y.lower } else { y.upper }.into());
        Wide { lower: least(x.lower), negated_upper: least(-x.upper), exponent: x.exponent - y.exponent - 64 }
            .rounded()
    }
}

operator!(WordInterval, Add, add, |a, b| {
    let [large, small] = a.aligned(b);
    large.plus(small).rounded()
});
operator!(WordInterval, Sub, sub, |a, b| std::ops::Add::add(a, -b));
operator!(WordInterval, Mul, mul, |a, b| a.times(&b).rounded());
operator!(WordInterval, Div, div, |a, b| a.quotient(b));
operators_with_f64!(WordInterval);

impl std::ops::Neg for WordInterval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lower: -self.upper, upper: -self.lower, ..self }
    }
}

impl Sealed for WordInterval {}

impl Scalar for WordInterval {
    real_scalar!();
    centres_with_radii!();
    already_rough!();
    type Sum = Wide;
    const HAS_VECTORS: bool = false;

    #[inline]
    fn constant(value: f64) -> Self {
        let (bits, sign) = (value.abs().to_bits() as i64, if value < 0.0 { -1 } else { 1 });
        let (fraction, power) = (bits & ((1 << 52) - 1), bits >> 52);
        let (end, exponent) = (sign * ((fraction | i64::from(power > 0) << 52) << 10), power.max(1) - 1085);
        match exponent {
            LEAST_EXPONENT..=MOST_EXPONENT => Self { lower: end, upper: end, exponent },
            _ if bits == 0 => Self::ZERO,
            _ => Wide::new(end.into(), end.into(), exponent).rounded(),
        }
    }

    #[inline]
    fn empty_sum() -> Wide {
        Wide::new(0, 0, 2 * Self::ZERO.exponent + HEADROOM)
    }

    #[inline(always)]
    fn accumulate(sum: &mut Wide, a: &Self, b: &Self) {
        let term = a.times(b);
        if term.exponent + HEADROOM > sum.exponent {
            *sum = sum.raised(term.exponent + HEADROOM + SPARE);
        }
        *sum = sum.plus(term.raised(sum.exponent));
    }

    #[inline]
    fn total(sum: Wide) -> Self {
        sum.rounded()
    }

    #[inline]
    fn is_defined(self) -> bool {
        self.exponent <= MOST_EXPONENT
    }

    #[inline]
    fn magnitude(self) -> Mag {
        if self.is_defined() {
            Mag(floor(self.lower.min(-self.upper), self.exponent).abs())
        } else {
            Mag::INFINITY
        }
    }

    #[inline]
    fn midpoint(self) -> Self {
        if self.lower == self.upper {
            return self;
        }
        near(i128::from(self.lower) + i128::from(self.upper), self.exponent - 1)
    }

    #[inline]
    fn guess_quotient(self, divisor: f64) -> Self {
        let divisor = Self::constant(divisor);
        match (i128::from(self.lower) << 64).checked_div(divisor.upper.into()) {
            Some(quotient) => near(quotient, self.exponent - divisor.exponent - 64),
            None => Self::UNDEFINED,
        }
    }

    #[inline]
    fn widen(self, radius: Mag) -> Self {
        let reach = Self::constant(radius.0);
        self + Self { lower: -reach.upper, ..reach }
    }

    fn exp(self) -> Self {
        if self.upper() > LARGEST_POWER { Self::UNDEFINED } else { Self::enclosing(self.enclosure().exp()) }
    }

    fn sqrt(self) -> Self {
        Self::enclosing(self.enclosure().sqrt())
    }
}

impl Enclosure for WordInterval {
    functions_by_mpfr!();
    type RoughReal = Self;

    #[inline]
    fn lower(self) -> f64 {
        if self.is_defined() { floor(self.lower, self.exponent) } else { f64::NEG_INFINITY }
    }

    #[inline]
    fn upper(self) -> f64 {
        -(-self).lower()
    }

    #[inline]
    fn estimate(self) -> f64 {
        let middle = (i128::from(self.lower) + i128::from(self.upper)) / 2;
        if self.is_defined() { middle as i64 as f64 * floor(1, self.exponent) } else { f64::NAN }
    }

    #[inline]
    fn between(lower: f64, upper: f64) -> Self {
        if lower <= upper { Self::constant(lower).hull(Self::constant(upper)) } else { Self::UNDEFINED }
    }
}
