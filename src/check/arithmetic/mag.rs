//! Proved upper bounds (`proofs/arithmetic.md`, Lemma A0).

use std::cmp::Ordering;
use std::ops::{Add, Mul};

/// An upper bound of a number ≥ 0, or +∞ if there is none. Sums and products round upward.
///
/// No `f64` converts to it: it comes from [`Scalar::magnitude`](super::Scalar::magnitude) of an
/// enclosure, from a power of two, or from other bounds. It is never NaN or −0.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[repr(transparent)]
pub struct Mag(pub(super) f64);

impl Mag {
    pub const ZERO: Self = Self(0.0);
    pub const ONE: Self = Self(1.0);
    pub const INFINITY: Self = Self(f64::INFINITY);
    /// Makes an inequality between bounds strict, and is far below all that matters.
    pub const TINY: Self = Self::power_of_two(-930);

    /// 2^`exponent`, but at least 2⁻¹⁰²².
    pub const fn power_of_two(exponent: i32) -> Self {
        match exponent {
            ..-1022 => Self(f64::MIN_POSITIVE),
            1024.. => Self::INFINITY,
            _ => Self(f64::from_bits(((exponent + 1023) as u64) << 52)),
        }
    }

    /// An n with `self` < 2ⁿ, if it is finite.
    pub fn exponent(self) -> i32 {
        (self.0.to_bits() >> 52) as i32 - 1022
    }

    /// The bound as an exact number.
    #[inline]
    pub fn get(self) -> f64 {
        self.0
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.0.is_finite()
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        if self.0 < other.0 { other } else { self }
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        if other.0 < self.0 { other } else { self }
    }
}

/// The float after a `result` ≥ +0, and ∞ for ∞ or NaN, whose bits are the largest.
#[inline]
fn above(result: f64) -> Mag {
    Mag(f64::from_bits(result.to_bits().min(f64::MAX.to_bits()) + 1))
}

impl Add for Mag {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        if self.0 == 0.0 || other.0 == 0.0 { Self(sum) } else { above(sum) }
    }
}

impl Mul for Mag {
    type Output = Self;
    /// Infinite if either factor is.
    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        if product == 0.0 && (self.0 == 0.0 || other.0 == 0.0) { Self::ZERO } else { above(product) }
    }
}

impl Mul<u32> for Mag {
    type Output = Self;
    #[inline]
    fn mul(self, factor: u32) -> Self {
        self * Self(factor.into())
    }
}

impl PartialEq<f64> for Mag {
    fn eq(&self, other: &f64) -> bool {
        self.0 == *other
    }
}

impl PartialOrd<f64> for Mag {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        self.0.partial_cmp(other)
    }
}
