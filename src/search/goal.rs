//! How narrow a result should be, and the precisions that are tried for it.

use crate::check::arithmetic::{Bounds, Multi};
use crate::check::precision::{MAX_BITS, Precision, bits_in};
use crate::error::{Error, Result};

/// The relative width of an enclosure, infinite if it is undefined.
pub fn relative_width(value: Multi) -> f64 {
    Bounds::new(value).map_or(f64::INFINITY, Bounds::relative_width)
}

/// How narrow a result should be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// A relative width to aim at. A wider result is still returned.
    Aim(f64),
    /// A relative width of 10⁻ᴺ, or else an error.
    Digits(u32),
}

impl Goal {
    /// Half of what is asked, which leaves room for printing outward.
    pub fn width(self) -> f64 {
        match self {
            Self::Aim(width) => width,
            Self::Digits(digits) => 0.5 * 0.1f64.powi(digits as i32),
        }
    }

    /// The accuracy to try first, where about `lost` bits go to rounding and cancellation.
    pub fn bits(self, lost: u32) -> u32 {
        lost + match self {
            Self::Aim(width) => -width.log2() as u32,
            Self::Digits(digits) => bits_in(digits),
        }
    }

    /// Runs `attempt`, which also returns its relative width, at rising precisions from `bits`.
    pub fn climb<R>(self, bits: u32, mut attempt: impl FnMut(Precision) -> Result<(R, f64)>) -> Result<R> {
        let rounds = if matches!(self, Self::Aim(_)) { 2 } else { 4 };
        let mut precision = Precision::at_least(bits);
        let (mut best, mut failure) = (None, None);
        for _ in 0..rounds {
            let missing = match attempt(precision) {
                Ok((result, width)) if width <= self.width() => return Ok(result),
                Ok((result, width)) => {
                    best = Some((result, width));
                    (width / self.width()).log2().min(f64::from(precision.bits)) as u32 + 6
                }
                Err(error @ Error::Unproved { .. }) => {
                    // More digits cure few failures, so only the fastest arithmetic gets a second try.
                    failure.get_or_insert(error);
                    if precision != Precision::FAST {
                        break;
                    }
                    1
                }
                Err(error) => return Err(error),
            };
            if precision.bits >= MAX_BITS {
                break;
            }
            precision = Precision::at_least(precision.bits + missing);
        }
        match (self, best) {
            (Self::Aim(_), Some((result, _))) => Ok(result),
            (Self::Digits(digits), Some((_, width))) => Err(Error::unproved(
                "that many digits",
                format!("the relative width stays at {width:.1e}, above 1e-{digits}; ask for fewer"),
            )),
            (_, None) => Err(failure.expect("an attempt gives a result or a failure")),
        }
    }
}
