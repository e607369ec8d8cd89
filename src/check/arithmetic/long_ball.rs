//! Balls whose centre has many digits in the radix B = 2⁵⁶ (`proofs/arithmetic.md`, Lemma A6).

use super::ball::{Ball, checked_root, round_up};
use super::mag::Mag;
use super::multi::Multi;
use super::scalar::{
    Enclosure, Scalar, centres_with_radii, ends_by_rough, functions_by_mpfr, operator, operators_with_f64,
    real_scalar,
};
use crate::check::Sealed;

/// The bits in one digit.
pub const DIGIT_BITS: u32 = 56;
/// The fewest and the most digits of a centre.
const SHORTEST: usize = 4;
const LONGEST: usize = 15;
/// The columns of a sum: two for carries, and room for a product at any offset that is kept.
const COLUMNS: usize = 2 * LONGEST + 5;
/// A sum of more products is undefined, so that no column overflows.
const MAX_TERMS: u32 = 4096;
/// A centre with a smaller exponent joins the radius.
const LEAST_EXPONENT: i32 = -17;
/// The exponent of a centre 0, far below all others.
const ZERO_EXPONENT: i32 = -1000;
/// 2⁻⁵⁰: a centre is within this share of its `estimate`.
const ESTIMATE_ERROR: f64 = 4.0 * f64::EPSILON;

/// The numbers within `radius` of Σ digitᵢ·B^(`exponent` − i). It is undefined unless the radius is finite.
///
/// A result has as many digits as the longer operand, and an `f64` constant has four.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LongBall {
    /// Near the centre, and finite.
    estimate: f64,
    radius: f64,
    exponent: i32,
    length: u8,
    /// Whether a digit after the second may be other than 0.
    has_tail: bool,
    /// Each is at most B/2 in size. The first is 0 only if all are, and so are those from `length` on.
    digits: [i64; LONGEST],
}

/// Σ columnᵢ·B^(`exponent` − i) ± `radius`, where the radius is still to be rounded up.
#[derive(Clone, Copy)]
pub struct LongSum {
    radius: f64,
    exponent: i32,
    length: u8,
    terms: u32,
    columns: [i128; COLUMNS],
}

/// Runs code with loops of the fixed length `$n`, which is at least `$length`.
macro_rules! with_length {
    ($length:expr, $n:ident => $body:expr) => {
        with_length!($length, $n => $body, 4 5 6 7 8 9 10 12)
    };
    ($length:expr, $n:ident => $body:expr, $($fixed:literal)*) => {{
        let length = $length;
        $(if length <= $fixed {
            const $n: usize = $fixed;
            $body
        } else)* {
            const $n: usize = LONGEST;
            $body
        }
    }};
}

/// At least B^`exponent`, and exactly that for |`exponent`| ≤ 18.
#[inline]
fn weight(exponent: i32) -> f64 {
    Mag::power_of_two(exponent * DIGIT_BITS as i32).0
}

/// Σ aᵢbⱼ over i + j = `column`, for N digits each.
#[inline(always)]
fn diagonal<const N: usize>(a: &LongBall, b: &LongBall, column: usize) -> i128 {
    let mut sum = 0;
    for i in (column + 1).saturating_sub(N)..N.min(column + 1) {
        sum += i128::from(a.digits[i]) * i128::from(b.digits[column - i]);
    }
    sum
}

impl LongBall {
    const ZERO: Self = Self {
        estimate: 0.0,
        radius: 0.0,
        exponent: ZERO_EXPONENT,
        length: SHORTEST as u8,
        has_tail: false,
        digits: [0; LONGEST],
    };

    /// The N leading digits of Σ `column(i)`·B^(`exponent` − i) over i < ROOM − N, for columns below 2¹²⁶ of
    /// which the first two are 0. What is cut off joins `radius`, which is not yet rounded up.
    #[inline(always)]
    fn normalised<const N: usize, const ROOM: usize>(
        column: impl Fn(usize) -> i128,
        exponent: i32,
        radius: f64,
    ) -> Self {
        let (mut all, mut carry) = ([0; ROOM], 0);
        let mut nonzero = 0u64;
        for place in (0..ROOM - N).rev() {
            let value = column(place) + carry;
            all[place] = (value as i64) << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS);
            carry = (value + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
            nonzero |= u64::from(all[place] != 0) << place;
        }
        let mut result = Self { radius, length: N as u8, ..Self::ZERO };
        if nonzero == 0 {
            return result;
        }
        let first = nonzero.trailing_zeros() as usize;
        let exponent = exponent - first as i32;
        let estimate = (all[first] as f64 + all[first + 1] as f64 * weight(-1)) * weight(exponent);
        if exponent < LEAST_EXPONENT || !estimate.is_finite() {
            return Self { radius: radius + weight(exponent + 1), ..result };
        }
        result.radius += if nonzero >> (first + N) == 0 { 0.0 } else { weight(exponent + 1 - N as i32) };
        result.digits[..N].copy_from_slice(&all[first..first + N]);
        Self { estimate, exponent, has_tail: nonzero >> (first + 2) != 0, ..result }
    }

    #[inline(always)]
    fn rounded_up(self) -> Self {
        Self { radius: round_up(self.radius), ..self }
    }

    /// The size of the centre, up to a share 2⁻⁵⁰ that `round_up` covers.
    #[inline]
    fn centre_size(&self) -> f64 {
        self.estimate.abs()
    }

    /// The radius of a product of N digits each, without the columns after the N-th.
    #[inline(always)]
    fn product_radius<const N: usize>(&self, other: &Self) -> f64 {
        let cut = f64::from(u8::from(self.has_tail & other.has_tail)) * (N as f64 / 4.0);
        let spread = (self.centre_size() + self.radius) * other.radius + self.radius * other.centre_size();
        spread + cut * weight(self.exponent + other.exponent + 1 - N as i32)
    }

    #[inline(never)]
    fn sum(&self, other: &Self, sign: i64) -> Self {
        let ((large, large_sign), (small, small_sign)) = if self.exponent >= other.exponent {
            ((self, 1), (other, sign))
        } else {
            ((other, sign), (self, 1))
        };
        let offset = (large.exponent - small.exponent) as usize;
        with_length!(self.length.max(other.length), N => {
            let (mut columns, mut radius) = ([0; 2 * N + 2], self.radius + other.radius);
            (0..N).for_each(|i| columns[2 + i] = large_sign * large.digits[i]);
            if offset <= N {
                (0..N).for_each(|i| columns[2 + offset + i] += small_sign * small.digits[i]);
            } else {
                radius += small.centre_size();
            }
            Self::normalised::<N, { 3 * N + 2 }>(|i| columns[i].into(), large.exponent + 2, radius).rounded_up()
        })
    }

    #[inline(never)]
    fn product(&self, other: &Self) -> Self {
        with_length!(self.length.max(other.length), N => {
            let column = |i: usize| if i < 2 { 0 } else { diagonal::<N>(self, other, i - 2) };
            let exponent = self.exponent + other.exponent + 2;
            Self::normalised::<N, { 2 * N + 3 }>(column, exponent, self.product_radius::<N>(other)).rounded_up()
        })
    }

    /// A single number near the quotient of the centres.
    #[inline(never)]
    fn near_quotient(&self, other: &Self) -> Self {
        let length = self.length.max(other.length);
        if other.has_tail || other.digits[1] != 0 || other.digits[0] == 0 {
            // Each step of Newton's method doubles the digits of the reciprocal.
            let mut inverse = Self { length, ..Self::constant(1.0 / other.estimate) };
            for _ in (0..).take_while(|step| 49 << step < DIGIT_BITS * u32::from(length) - DIGIT_BITS / 2) {
                inverse = inverse + inverse * (-(inverse * *other) + 1.0);
            }
            return (*self * inverse).midpoint();
        }
        with_length!(length, N => {
            let (mut columns, mut rest) = ([0; N + 3], 0);
            for (column, &digit) in columns[2..].iter_mut().zip(self.digits.iter().chain(&[0])) {
                rest = (rest << DIGIT_BITS) + i128::from(digit);
                *column = rest / i128::from(other.digits[0]);
                rest -= *column * i128::from(other.digits[0]);
            }
            let exponent = self.exponent - other.exponent + 2;
            Self::normalised::<N, { 2 * N + 3 }>(|i| columns[i], exponent, self.radius).midpoint()
        })
    }

    #[cfg(test)]
    pub(super) fn centre(self) -> rug::Rational {
        let digits =
            self.digits.iter().rev().fold(rug::Rational::new(), |sum, &digit| (sum >> DIGIT_BITS) + digit);
        digits << (self.exponent * DIGIT_BITS as i32)
    }

    /// Holds `value`, with at least its precision.
    pub(super) fn enclosing(mut value: Multi) -> Self {
        let length = (value.precision().div_ceil(DIGIT_BITS) as usize + 1).clamp(SHORTEST, LONGEST);
        let mut result = Self { length: length as u8, ..Self::ZERO };
        for _ in 0..=length {
            let part = value.estimate();
            (result, value) = (result + part, value - part);
        }
        result.widen(value.magnitude())
    }

    /// Holds `self`, at the precision of its digits after the first.
    pub(super) fn enclosure(self) -> Multi {
        const HALF: u32 = DIGIT_BITS / 2;
        let digits = self.digits[..self.length.into()].iter().rev();
        // Both halves have the sign of their digit, or else those of a small negative one would cancel.
        let halves = digits.flat_map(|digit| [digit % (1 << HALF), digit / (1 << HALF)]);
        let zero = Multi::zero().with_precision(DIGIT_BITS * (u32::from(self.length) - 1));
        let centre = halves.fold(zero, |sum, half| sum / f64::from(1 << HALF) + half as f64);
        (centre * f64::from(1 << HALF) * weight(self.exponent)).widen(self.radius())
    }
}

impl LongSum {
    /// Makes room for a product with that `exponent`, and for one a digit larger.
    #[inline(never)]
    fn realign(&mut self, exponent: i32) {
        let shift = ((exponent + 3 - self.exponent) as usize).min(COLUMNS);
        if self.terms > 1 {
            // Columns past those that `total` reads join the radius.
            let used = with_length!(self.length, N => 2 * N + 5);
            for place in used.saturating_sub(shift)..used {
                let column = std::mem::take(&mut self.columns[place]);
                if column != 0 {
                    self.radius +=
                        (column as f64).abs() * weight(-2) * weight(self.exponent + 2 - place as i32);
                }
            }
            self.columns.copy_within(..COLUMNS - shift, shift);
            self.columns[..shift].fill(0);
        }
        self.exponent = exponent + 3;
    }

    #[inline(always)]
    fn add_product<const N: usize>(&mut self, a: &LongBall, b: &LongBall) {
        let exponent = a.exponent + b.exponent;
        if exponent + 2 > self.exponent {
            self.realign(exponent);
        }
        let offset = (self.exponent - exponent) as usize;
        self.radius += a.product_radius::<N>(b);
        if offset <= N + 4 {
            for (column, sum) in self.columns[offset..][..=N].iter_mut().enumerate() {
                *sum += diagonal::<N>(a, b, column);
            }
        } else {
            self.radius += a.centre_size() * b.centre_size();
        }
    }

    #[inline(never)]
    fn add_long_product(&mut self, a: &LongBall, b: &LongBall) {
        with_length!(self.length, N => self.add_product::<N>(a, b))
    }

    #[inline(never)]
    fn total(&self) -> LongBall {
        let radius = if self.terms <= MAX_TERMS { self.radius } else { f64::NAN };
        with_length!(self.length, N => {
            LongBall::normalised::<N, { 3 * N + 5 }>(|i| self.columns[i], self.exponent, radius).rounded_up()
        })
    }
}

operator!(LongBall, Add, add, |a, b| LongBall::sum(&a, &b, 1));
operator!(LongBall, Sub, sub, |a, b| LongBall::sum(&a, &b, -1));
operator!(LongBall, Mul, mul, |a, b| a.product(&b));
operator!(LongBall, Div, div, |a, b| {
    // For any number q, a/b = q + (a − q·b)/b.
    let quotient = a.near_quotient(&b);
    quotient.widen(((a - quotient * b).to_rough() / b.to_rough()).magnitude())
});
operators_with_f64!(LongBall);

impl std::ops::Neg for LongBall {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { estimate: -self.estimate, digits: self.digits.map(|digit| -digit), ..self }
    }
}

impl Sealed for LongBall {}

impl Scalar for LongBall {
    real_scalar!();
    centres_with_radii!();
    type Sum = LongSum;
    type Rough = Ball;

    #[inline]
    fn to_rough(self) -> Ball {
        if self.estimate == 0.0 && self.radius == 0.0 {
            Ball::zero()
        } else {
            Ball::around(self.estimate, self.centre_size() * ESTIMATE_ERROR + self.radius)
        }
    }

    fn from_rough(value: Ball) -> Self {
        Self::constant(value.estimate()).widen(value.radius())
    }

    #[inline]
    fn zero() -> Self {
        Self::ZERO
    }

    fn constant(value: f64) -> Self {
        if !value.is_normal() {
            // A subnormal number joins the radius.
            return Self { radius: value.abs(), ..Self::ZERO };
        }
        // The size of the value is `mantissa`·2^`power`.
        let (mantissa, power) =
            (value.to_bits() & ((1 << 52) - 1) | 1 << 52, Mag(value.abs()).exponent() - 53);
        let column = (value.signum() as i128 * i128::from(mantissa)) << power.rem_euclid(DIGIT_BITS as i32);
        let exponent = power.div_euclid(DIGIT_BITS as i32) + 2;
        Self::normalised::<SHORTEST, { SHORTEST + 3 }>(|i| if i == 2 { column } else { 0 }, exponent, 0.0)
    }

    #[inline]
    fn empty_sum() -> LongSum {
        LongSum { radius: 0.0, exponent: ZERO_EXPONENT / 2, length: 0, terms: 0, columns: [0; COLUMNS] }
    }

    #[inline(always)]
    fn accumulate(sum: &mut LongSum, a: &Self, b: &Self) {
        sum.length = sum.length.max(a.length).max(b.length);
        sum.terms += 1;
        if sum.terms > MAX_TERMS {
            sum.terms = MAX_TERMS + 1;
        } else if usize::from(sum.length) == SHORTEST {
            sum.add_product::<SHORTEST>(a, b);
        } else {
            sum.add_long_product(a, b);
        }
    }

    #[inline]
    fn total(sum: LongSum) -> Self {
        sum.total()
    }

    #[inline]
    fn magnitude(self) -> Mag {
        self.to_rough().magnitude()
    }

    #[inline]
    fn midpoint(self) -> Self {
        Self { radius: self.radius * 0.0, ..self }
    }

    #[inline]
    fn guess_quotient(self, divisor: f64) -> Self {
        self.near_quotient(&Self::constant(divisor))
    }

    #[inline]
    fn widen(self, radius: Mag) -> Self {
        Self { radius: round_up(self.radius + radius.0), ..self }
    }

    #[inline]
    fn radius(self) -> Mag {
        if self.is_defined() { Mag(self.radius) } else { Mag::INFINITY }
    }

    fn exp(self) -> Self {
        Self::enclosing(self.enclosure().exp())
    }

    fn sqrt(self) -> Self {
        checked_root(self, Self::enclosing(self.midpoint().enclosure().sqrt()).midpoint())
    }
}

impl Enclosure for LongBall {
    ends_by_rough!();
    functions_by_mpfr!();
    type RoughReal = Ball;
}
