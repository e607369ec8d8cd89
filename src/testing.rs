//! Support for the unit tests.

use crate::arithmetic::{Enclosure, Exact, Multi};
use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on `cases` inputs from a fixed seed.
pub fn check(cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(32, 2007))
        .tests(cases)
        .max_tests(100 * cases)
        .quickcheck(property);
}

pub fn exact(text: &str) -> Exact {
    text.parse().unwrap()
}

/// A decimal, enclosed to 255 bits.
pub fn multi(text: &str) -> Multi {
    exact(text).enclose(255)
}

/// Maps a random integer to [−1, 1].
pub fn unit(seed: i16) -> f64 {
    f64::from(seed) / 32768.0
}

/// Whether `value` is defined and may equal a member of `truth`, to the full precision of both.
pub fn holds<T: Enclosure>(value: T, truth: Multi) -> bool {
    let (mut rest, mut truth) = (value.midpoint(), truth.with_precision(511));
    for _ in 0..8 {
        let leading = rest.estimate();
        (rest, truth) = ((rest - leading).midpoint(), truth - leading);
    }
    value.is_defined() && crate::arithmetic::Scalar::mignitude(truth) <= value.radius()
}
