//! The arithmetic and the accuracy of one attempt at a proof. Neither affects validity.

use crate::check::arithmetic::{DIGIT_BITS, Multi, WordInterval};
use crate::check::ode::Accuracy;

/// The most digits that can be asked for.
pub const MAX_DIGITS: u32 = 120;
/// The largest accuracy, in bits. Its mantissa fits a [`Multi`].
pub const MAX_BITS: u32 = 700;
/// The front is enclosed this many bits tighter than what is computed along it, because the
/// Jordan block ahead magnifies errors in the field by the cube of the distance.
const FRONT_GUARD_BITS: u32 = 37;
/// Below about 30 bits, the shooting cannot tell that E∞ moves with σ⁻.
const LEAST_FRONT_BITS: u32 = 36;

/// Which enclosures carry the front and the linear system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// Double balls for the front, balls along it.
    Fast,
    /// Double balls for both.
    Double,
    /// Long balls for both.
    Long,
    /// Plain intervals: MPFR for the front, and integers along it if one word suffices. It shares no kernel with the others.
    Plain,
}

/// Orders, steps, tail cuts and mantissas all follow from `bits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    pub arithmetic: Arithmetic,
    /// Local errors of the Evans function are about 2^−`bits`.
    pub bits: u32,
}

impl Precision {
    pub const FAST: Self = Self { arithmetic: Arithmetic::Fast, bits: 53 };
    pub const DOUBLE: Self = Self { arithmetic: Arithmetic::Double, bits: 80 };

    /// Plain intervals, at an accuracy of `bits` or the nearest that is supported.
    pub fn plain(bits: u32) -> Self {
        Self { arithmetic: Arithmetic::Plain, bits: bits.clamp(16, MAX_BITS) }
    }

    /// The fastest precision with at least `bits`, or the highest.
    pub fn at_least(bits: u32) -> Self {
        let preset = [Self::FAST, Self::DOUBLE].into_iter().find(|preset| preset.bits >= bits);
        preset.unwrap_or(Self { arithmetic: Arithmetic::Long, bits: bits.next_multiple_of(4).min(MAX_BITS) })
    }

    /// Whether double balls carry the front.
    pub fn is_doubled(self) -> bool {
        matches!(self.arithmetic, Arithmetic::Fast | Arithmetic::Double)
    }

    /// The accuracy of the front. A double ball holds about 104 bits.
    pub fn front(self) -> Accuracy {
        let bits = (self.bits + FRONT_GUARD_BITS.min(self.bits * 7 / 10)).max(LEAST_FRONT_BITS);
        Accuracy::new(if self.is_doubled() { bits.min(98) } else { bits })
    }

    /// The accuracy of linear systems along the front.
    pub fn linear(self) -> Accuracy {
        Accuracy { bits: self.bits, order: (self.front().order * 3 / 4).max(Accuracy::new(self.bits).order) }
    }

    /// The MPFR mantissa for the front, the inputs and the results.
    pub fn mantissa(self) -> u32 {
        if self.arithmetic == Arithmetic::Long {
            (self.front().bits + 24).next_multiple_of(DIGIT_BITS).min(Multi::MAX_PRECISION)
        } else {
            whole_limbs(self.front().bits + 24).max(127)
        }
    }

    /// The MPFR mantissa for linear systems along the front, if they run on MPFR.
    pub fn linear_mantissa(self) -> Option<u32> {
        let bits = whole_limbs(self.bits + 7);
        (self.arithmetic == Arithmetic::Plain && bits > WordInterval::BITS).then_some(bits)
    }
}

/// MPFR is fastest just below a multiple of 64 bits.
fn whole_limbs(bits: u32) -> u32 {
    (bits + 1).next_multiple_of(64) - 1
}

/// The bits in that many decimal digits.
pub fn bits_in(digits: u32) -> u32 {
    (digits * 10).div_ceil(3)
}
