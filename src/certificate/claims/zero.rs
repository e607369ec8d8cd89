//! A simple zero, with the bracket from which it is proved.

use crate::certificate::stated::{Room, Stated, isolating};
use crate::certificate::witness::second_bits;
use crate::check::arithmetic::{Bounds, Exact, Multi};
use crate::check::precision::Precision;
use crate::check::roots::{Bracket, Zero};
use crate::error::{Result, require};
use serde::{Deserialize, Serialize};

/// A simple zero lies in `at`, and there is no other in `isolation`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct StatedZero {
    pub at: Stated,
    pub isolation: Stated,
    pub bracket: Bracket,
    pub bits: u32,
}

impl StatedZero {
    /// `unknown` holds the zero in the variable of the bracket. Newton's error grows with its distance from the centre.
    pub(super) fn of(
        [at, isolation]: [Bounds; 2],
        unknown: Multi,
        (first, bracket): (Precision, &Bracket),
        digits: Option<u32>,
    ) -> Result<Self> {
        let mut room = Room::new(digits);
        let (stated, bits) = (room.around(at), second_bits(first, room.spare));
        let bracket = Bracket { centre: Exact::near(unknown, bits + 8), ..bracket.clone() };
        Ok(Self { at: stated, isolation: isolating(at, isolation)?, bracket, bits })
    }

    pub(super) fn must_hold(&self, name: &str, proved: &Zero) -> Result<()> {
        must_hold(name, &self.at, [&self.isolation.lo, &self.isolation.hi], proved)
    }
}

/// Checks a stated zero, and the ends of an interval that is said to hold no other.
pub(super) fn must_hold(name: &str, at: &Stated, ends: [&Exact; 2], proved: &Zero) -> Result<()> {
    at.must_hold(name, proved.at)?;
    let covered = Bounds::new(proved.isolation)?;
    require(
        ends.iter().all(|end| covered.contains(end)),
        "a simple zero",
        "the bracket does not cover the interval with no other zero",
    )
}
