//! Powers, written with products, reciprocals, exp and ln.

use super::{Expression, Node};
use crate::check::arithmetic::Exact;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// Exact arithmetic gives up on numbers with more bits than this.
const MAX_BITS: u32 = 1 << 15;

/// `value`, unless it is too long to go on with.
pub(super) fn if_short(value: Rational) -> Option<Rational> {
    (bits(&value) <= MAX_BITS).then_some(value)
}

fn bits(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

/// `base`^`exponent`, if that is a short rational number. A root is taken of a positive base only.
pub(super) fn exact_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let (power, degree) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
    let is_defined = *base > 0 || degree == 1 && (*base != 0 || power > 0);
    if !is_defined || bits(base).checked_mul(power.unsigned_abs())? > MAX_BITS {
        return None;
    }
    let root = |whole: &Integer| {
        let (root, rest) = whole.clone().root_rem(Integer::new(), degree);
        (rest == 0).then_some(root)
    };
    Some(Rational::from((root(base.numer())?, root(base.denom())?)).pow(power))
}

impl Expression {
    /// A whole power.
    #[must_use]
    pub fn powi(self, power: u8) -> Self {
        match power {
            0 => 1.into(),
            1 => self,
            _ => self.clone().powi(power / 2) * self.powi(power - power / 2),
        }
    }

    /// Any power. The base must be positive, unless the `exponent` is a whole number up to ±255.
    #[must_use]
    pub fn pow(self, exponent: Self) -> Self {
        let literal = exponent.as_exact().map(|exact| &exact.0);
        if let Some(value) = self.as_exact().zip(literal).and_then(|(base, by)| exact_power(&base.0, by)) {
            return Exact(value).into();
        }
        let whole = literal.filter(|by| by.is_integer()).and_then(|by| by.numer().as_abs().to_u8());
        match whole {
            Some(power) if literal.is_some_and(|by| *by < 0) => self.reciprocal().powi(power),
            Some(power) => self.powi(power),
            // Exponentials stay outside, so that exp(−1/e) is still seen to be flat.
            None => match self.split_exponentials() {
                (factor, inner) if inner.is_zero() => (exponent * factor.ln()).exp(),
                (factor, inner) if factor.is(1) => inner.exp_times(exponent),
                (factor, inner) => factor.pow(exponent.clone()) * inner.exp_times(exponent),
            },
        }
    }

    /// 1/`self`, factor by factor. So 1/exp(1/e) is seen to be flat, and powers of 1/e share one division.
    fn reciprocal(&self) -> Self {
        match &*self.0 {
            Node::Exact(value) if value.0 != 0 => Exact(value.0.clone().recip()).into(),
            Node::Product(a, b) if self.has_at_most(Self::MAX_REWRITTEN) => a.reciprocal() * b.reciprocal(),
            Node::Exponential(exponent) => exponent.exp_times((-1).into()),
            _ => Self::new(Node::Reciprocal(self.clone())),
        }
    }

    /// exp(`factor`·`self`). A real power keeps its form exp(b·ln a).
    fn exp_times(&self, factor: Self) -> Self {
        match self.as_power() {
            Some((base, by)) => ((factor * by.clone()).simplified() * base.clone().ln()).exp(),
            None => (factor * self.clone()).exp(),
        }
    }

    /// (a, b), for a formula b·ln a.
    pub(super) fn as_power(&self) -> Option<(&Self, &Self)> {
        let Node::Product(exponent, logarithm) = &*self.0 else { return None };
        let Node::Logarithm(base) = &*logarithm.0 else { return None };
        Some((base, exponent))
    }

    /// A sum or product of two literal numbers as one number; any other formula as it is.
    pub(crate) fn simplified(self) -> Self {
        let literals = |a: &Self, b: &Self| Some((a.as_exact()?.0.clone(), b.as_exact()?.0.clone()));
        let value = match &*self.0 {
            Node::Sum(a, b) => literals(a, b).map(|(a, b)| a + b),
            Node::Product(a, b) => literals(a, b).map(|(a, b)| a * b),
            _ => None,
        };
        value.and_then(if_short).map_or(self, |value| Exact(value).into())
    }
}
