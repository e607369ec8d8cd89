//! Plain MPFR intervals: each endpoint is one correctly rounded operation.

use super::endpoint::{DOWN, Endpoint, MAX_PRECISION, NEAREST, Rounding, UP};
use super::scalar::{
    Enclosure, Scalar, centres_with_radii, endpoint_scalar, operator, operators_with_f64, real_scalar,
};
use super::word_interval::WordInterval;
use crate::check::Sealed;
use rug::float::{Constant, Round};
use rug::{Float, Rational};

/// An interval with MPFR endpoints. It is undefined unless both are finite.
///
/// A result has the larger precision of its operands, and an `f64` constant has 53 bits.
#[derive(Clone, Copy, PartialEq)]
pub struct Multi {
    lower: Endpoint,
    upper: Endpoint,
}

impl Multi {
    /// The largest precision, in bits. Requests for more get this many.
    pub const MAX_PRECISION: u32 = MAX_PRECISION;

    /// The narrowest interval of that precision around `value`.
    pub fn from_rational(value: &Rational, precision: u32) -> Self {
        Self::from_rounded(|round| Float::with_val_round(precision, value, round).0)
    }

    /// Holds π.
    pub fn pi(precision: u32) -> Self {
        Self::from_rounded(|round| Float::with_val_round(precision, Constant::Pi, round).0)
    }

    fn from_rounded(value: impl Fn(Round) -> Float) -> Self {
        Self {
            lower: Endpoint::from_float(&value(Round::Down), DOWN),
            upper: Endpoint::from_float(&value(Round::Up), UP),
        }
    }

    fn undefined() -> Self {
        Self::constant(f64::NAN)
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.lower.is_finite() && self.upper.is_finite()
    }

    /// The exact endpoints, unless undefined.
    pub fn endpoints(self) -> Option<(Float, Float)> {
        self.is_finite().then(|| (self.lower.to_float(), self.upper.to_float()))
    }

    /// The two endpoints, each as a single number.
    pub fn ends(self) -> [Self; 2] {
        [self.lower, self.upper].map(|end| self.then(|| Self { lower: end, upper: end }))
    }

    pub fn precision(self) -> u32 {
        self.lower.precision().max(self.upper.precision())
    }

    /// The same set, rounded outward; later results have at least this precision.
    pub fn with_precision(self, precision: u32) -> Self {
        Self { lower: self.lower.set(precision, DOWN), upper: self.upper.set(precision, UP) }
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        let lower = if self.lower <= other.lower { self.lower } else { other.lower };
        let upper = if self.upper >= other.upper { self.upper } else { other.upper };
        self.then(|| other.then(|| Self { lower, upper }))
    }

    /// The common part, if both are defined and there is one.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let lower = if self.lower >= other.lower { self.lower } else { other.lower };
        let upper = if self.upper <= other.upper { self.upper } else { other.upper };
        (self.is_finite() && other.is_finite() && lower <= upper).then_some(Self { lower, upper })
    }

    /// True only if both are defined and `inner` is a subset.
    pub fn contains(self, inner: Self) -> bool {
        self.lower <= inner.lower && inner.upper <= self.upper
    }

    /// `result`, unless `self` is undefined.
    #[inline]
    fn then(&self, result: impl FnOnce() -> Self) -> Self {
        if self.is_finite() { result() } else { Self::undefined() }
    }

    /// The image under an increasing function that gives NaN or ±∞ outside its domain.
    fn increasing(self, function: fn(&Endpoint, u32, Rounding) -> Endpoint) -> Self {
        let precision = self.precision();
        self.then(|| Self {
            lower: function(&self.lower, precision, DOWN),
            upper: function(&self.upper, precision, UP),
        })
    }

    /// The range of x·y or x/y, for a `right` that does not change sign.
    #[inline]
    fn signed_product(&self, right: &Self, divide: bool) -> Self {
        let precision = self.precision().max(right.precision());
        let apply = if divide { Endpoint::div } else { Endpoint::mul };
        let positive = !right.lower.has_minus_sign();
        let (least, most) = if positive { (&self.lower, &self.upper) } else { (&self.upper, &self.lower) };
        // As y grows, x·y rises for x ≥ 0 and x/y rises for x ≤ 0.
        let rises = |x: &Endpoint| x.has_minus_sign() == divide;
        Self {
            lower: apply(least, if rises(least) { &right.lower } else { &right.upper }, precision, DOWN),
            upper: apply(most, if rises(most) { &right.upper } else { &right.lower }, precision, UP),
        }
    }

    #[inline]
    fn keeps_sign(&self) -> bool {
        self.lower.has_minus_sign() == self.upper.has_minus_sign()
    }

    /// A sum or a difference. With an infinite or NaN endpoint it is infinite or NaN itself.
    #[inline(never)]
    fn offset(
        &self,
        low: &Endpoint,
        high: &Endpoint,
        apply: fn(&Endpoint, &Endpoint, u32, Rounding) -> Endpoint,
    ) -> Self {
        let precision = self.precision().max(low.precision()).max(high.precision());
        Self {
            lower: apply(&self.lower, low, precision, DOWN),
            upper: apply(&self.upper, high, precision, UP),
        }
    }

    fn quotient(&self, other: &Self) -> Self {
        let defined = self.is_finite() && other.is_finite() && !other.contains(Self::zero());
        if defined { self.signed_product(other, true) } else { Self::undefined() }
    }

    fn product(&self, other: &Self) -> Self {
        if !(self.is_finite() && other.is_finite()) {
            Self::undefined()
        } else if other.keeps_sign() {
            self.signed_product(other, false)
        } else if self.keeps_sign() {
            other.signed_product(self, false)
        } else {
            let [left, right] = other.ends();
            self.signed_product(&left, false).hull(self.signed_product(&right, false))
        }
    }
}

/// The conversions of the rough arithmetic (`proofs/arithmetic.md`, Lemma A8).
impl WordInterval {
    /// Holds `value`.
    pub(super) fn enclosing(value: Multi) -> Self {
        let [lower, upper] = value.ends().map(|end| {
            let (high, rest) = (end.estimate(), end - end.estimate());
            Self::constant(high) + Self::between(rest.lower(), rest.upper())
        });
        lower.hull(upper)
    }

    /// The same set with MPFR endpoints.
    pub(super) fn enclosure(self) -> Multi {
        let exactly = |[high, low]: [f64; 2]| Multi::constant(high).with_precision(Self::BITS) + low;
        self.split_ends().map_or_else(Multi::undefined, |[lower, upper]| exactly(lower).hull(exactly(upper)))
    }
}

operator!(Multi, Add, add, |a, b| a.offset(&b.lower, &b.upper, Endpoint::add));
operator!(Multi, Sub, sub, |a, b| a.offset(&b.upper, &b.lower, Endpoint::sub));
operator!(Multi, Mul, mul, |a, b| a.product(&b));
operator!(Multi, Div, div, |a, b| a.quotient(&b));
operators_with_f64!(Multi);

impl std::ops::Neg for Multi {
    type Output = Self;
    fn neg(self) -> Self {
        Self { lower: self.upper.negated(), upper: self.lower.negated() }
    }
}

impl Sealed for Multi {}

impl Scalar for Multi {
    real_scalar!();
    centres_with_radii!();
    endpoint_scalar!();
    type Sum = Option<Self>;
    type Rough = WordInterval;

    fn to_rough(self) -> WordInterval {
        WordInterval::enclosing(self)
    }

    fn from_rough(value: WordInterval) -> Self {
        value.enclosure()
    }

    #[inline]
    fn empty_sum() -> Option<Self> {
        None
    }

    #[inline(never)]
    fn accumulate(sum: &mut Option<Self>, a: &Self, b: &Self) {
        let term = a.product(b);
        match sum {
            Some(sum) => *sum = sum.offset(&term.lower, &term.upper, Endpoint::add),
            none => *none = Some(term),
        }
    }

    #[inline]
    fn total(sum: Option<Self>) -> Self {
        sum.unwrap_or_else(Self::zero)
    }

    fn constant(value: f64) -> Self {
        let end = Endpoint::from_f64(value);
        Self { lower: end, upper: end }
    }

    fn guess_quotient(self, divisor: f64) -> Self {
        let end = self.lower.div(&Endpoint::from_f64(divisor), self.precision(), NEAREST);
        Self { lower: end, upper: end }
    }

    fn midpoint(self) -> Self {
        let precision = self.precision();
        let twice = self.lower.add(&self.upper, precision, NEAREST);
        let end = twice.mul(&Endpoint::from_f64(0.5), precision, NEAREST);
        Self { lower: end, upper: end }
    }

    fn exp(self) -> Self {
        self.increasing(Endpoint::exp)
    }

    fn sqrt(self) -> Self {
        self.increasing(Endpoint::sqrt)
    }
}

impl Enclosure for Multi {
    type RoughReal = WordInterval;

    fn lower(self) -> f64 {
        if self.is_finite() { self.lower.to_f64(DOWN) } else { f64::NEG_INFINITY }
    }

    fn upper(self) -> f64 {
        if self.is_finite() { self.upper.to_f64(UP) } else { f64::INFINITY }
    }

    fn estimate(self) -> f64 {
        if !self.is_finite() {
            return f64::NAN;
        }
        0.5 * self.lower.to_f64(NEAREST) + 0.5 * self.upper.to_f64(NEAREST)
    }

    fn between(lower: f64, upper: f64) -> Self {
        if lower <= upper {
            Self { lower: Endpoint::from_f64(lower), upper: Endpoint::from_f64(upper) }
        } else {
            Self::undefined()
        }
    }

    fn ln(self) -> Self {
        self.increasing(Endpoint::log)
    }

    /// Both functions have Lipschitz constant 1.
    fn cos_sin(self) -> (Self, Self) {
        let (centre, precision) = (self.midpoint().lower, self.precision());
        let apply = |function: fn(&Endpoint, u32, Rounding) -> Endpoint| {
            Self { lower: function(&centre, precision, DOWN), upper: function(&centre, precision, UP) }
                .widen(self.radius())
        };
        (apply(Endpoint::cos), apply(Endpoint::sin))
    }
}

impl std::fmt::Debug for Multi {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:e} ± {:.1e}", self.estimate(), self.radius().get())
    }
}
