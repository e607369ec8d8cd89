//! The hypothesis of `proofs/arithmetic.md` on the thread that runs a proof.

use crate::error::{Result, require};
use std::hint::black_box;

/// Checks rounding to nearest and gradual underflow. Another library in the process may have switched them off.
pub(crate) fn require_defaults() -> Result<()> {
    let (one, least) = (black_box(1.0), black_box(f64::MIN_POSITIVE));
    let is_nearest = one + f64::EPSILON / 4.0 == 1.0 && one + 0.75 * f64::EPSILON > 1.0;
    require(
        is_nearest && black_box(least / 2.0) * 2.0 == least,
        "anything in this process",
        "its rounding mode or flush-to-zero was changed; load no library that was built with -ffast-math",
    )
}
