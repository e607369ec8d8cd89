//! Support for the unit tests.

use crate::check::arithmetic::{Backend, Exact, Mag, Multi, Scalar};
use crate::check::model::Parameters;
use crate::progress::Progress;
use crate::search::{Ladder, Subject};
use quickcheck::{Gen, QuickCheck, Testable};
use std::sync::LazyLock;

thread_local! {
    /// A factor on one entry of the linear system, for the test that a wrong matrix is noticed.
    pub static MATRIX_FAULT: std::cell::Cell<f64> = const { std::cell::Cell::new(1.0) };
}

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

/// The exact number |`value`| as a bound.
pub fn mag(value: f64) -> Mag {
    Multi::constant(value).magnitude()
}

/// Maps a random integer to [−1, 1].
pub fn unit(seed: i16) -> f64 {
    f64::from(seed) / 32768.0
}

/// `value` as a single number of 255 bits.
pub fn precise(value: f64) -> Multi {
    Multi::constant(value).with_precision(255)
}

/// Whether `value` is defined and meets `truth`, a far narrower enclosure.
pub fn holds<T: Backend>(value: T, truth: Multi) -> bool {
    value.to_multi().intersection(truth).is_some()
}

/// Asserts [`holds`], and that the radius of `value` is at most `radius`.
#[track_caller]
pub fn assert_holds<T: Backend>(value: T, truth: Multi, radius: f64) {
    assert!(holds(value, truth), "{value:?} misses {truth:?}");
    assert!(value.radius() <= radius, "{value:?} is wider than {radius:e}");
}

/// Asserts [`holds`], and that the radius of `value` is at most `factor` times its true error.
#[track_caller]
pub fn assert_sharp<T: Backend>(value: T, truth: Multi, factor: f64) {
    assert_holds(value, truth, factor * (value.to_multi().midpoint() - truth).size());
}

/// The front for E∞ = −1 and D = 0.1 with Townsend's law, at rising precisions.
pub fn nitrogen() -> &'static Ladder {
    static LADDER: LazyLock<Ladder> = LazyLock::new(|| {
        Ladder::new(Subject::Gas(Parameters::new(exact("-1"), exact("0.1")).unwrap()), Progress::default())
    });
    &LADDER
}
