//! The enclosures that a certificate states, and the room that they leave for a second proof.

use crate::check::arithmetic::{Bounds, Exact, Multi};
use crate::error::{Error, Result, require};
use rug::Rational;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A closed interval that is said to hold a true value. It is not trusted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Stated {
    pub lo: Exact,
    pub hi: Exact,
}

impl Stated {
    /// Accepts only if all of `proved` lies inside, compared exactly. Only what is proved false is [`Error::Rejected`].
    pub fn must_hold(&self, name: &str, proved: Multi) -> Result<()> {
        let (lower, upper) = exact_ends(Bounds::new(proved)?);
        if self.lo.0 <= lower && upper <= self.hi.0 {
            return Ok(());
        }
        let proved = Bounds::new(proved)?;
        if self.hi < self.lo || self.hi.0 < lower || upper < self.lo.0 {
            return Err(Error::Rejected(format!("{name} ∈ {self} is false: {name} ∈ {proved}")));
        }
        let reason = format!("{name} ∈ {self} does not follow from the witnesses: {name} ∈ {proved}");
        Err(Error::unproved("an enclosure", reason))
    }
}

/// About the digits of the narrowest of these enclosures, each relative to its larger end.
pub(super) fn digits_of<'a>(enclosures: impl IntoIterator<Item = &'a Stated>) -> u32 {
    let digits = |Stated { lo, hi }: &Stated| {
        let ratio = lo.to_f64().abs().max(hi.to_f64().abs()) / Exact(hi.0.clone() - &lo.0).to_f64();
        ratio.log10().ceil() as u32
    };
    enclosures.into_iter().map(digits).max().unwrap_or(0)
}

/// An interval inside `isolation` that still holds `zero`, with room for the bracket of a second proof.
pub(super) fn isolating(zero: Bounds, isolation: Bounds) -> Result<Stated> {
    let ((from, to), (first, last)) = (exact_ends(isolation), exact_ends(zero));
    let [below, above] = [first - &from, to.clone() - last]
        .map(|gap| (Exact(gap).to_f64() / 4.0).min(isolation.width() / 16.0));
    require(
        below > 0.0 && above > 0.0,
        "an isolating interval",
        "the zero is too near to its end; ask for more digits",
    )?;
    Ok(Stated { lo: moved(from, below), hi: moved(to, -above) })
}

impl fmt::Display for Stated {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.lo, self.hi)
    }
}

pub(super) fn exact_ends(value: Bounds) -> (Rational, Rational) {
    let (lower, upper) = value.get().endpoints().expect("bounds are defined");
    (lower.to_rational().expect("a finite end"), upper.to_rational().expect("a finite end"))
}

/// Moves `end` by 1 to 1.1 times `distance`, to a short decimal.
pub(super) fn moved(end: Rational, distance: f64) -> Exact {
    let Some(shift) = Rational::from_f64(distance).filter(|shift| *shift != 0) else { return Exact(end) };
    let exponent = distance.abs().log10().floor() as i32 - 1;
    let units = (end + shift) / Exact::decimal(1.into(), exponent).0;
    let whole = if distance < 0.0 { units.floor() } else { units.ceil() };
    Exact::decimal(whole.into_numer_denom().0, exponent)
}

/// Widens proved enclosures, since a second proof in another arithmetic has other errors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    digits: Option<u32>,
    /// By how many bits the second proof may be less accurate than the first.
    pub spare: f64,
}

impl Room {
    /// A proof that is much coarser than this relative width may fail altogether.
    const COARSEST: f64 = 1e-6;

    /// Room up to the `digits` that were asked for; without any, the width itself on each side.
    pub fn new(digits: Option<u32>) -> Self {
        Self { digits, spare: f64::INFINITY }
    }

    pub fn around(&mut self, value: Bounds) -> Stated {
        self.around_relative_to(value, value.lower().abs().min(value.upper().abs()))
    }

    /// For a value whose digits are counted relative to `size`.
    pub fn around_relative_to(&mut self, value: Bounds, size: f64) -> Stated {
        let (width, (lower, upper)) = (value.width(), exact_ends(value));
        if lower == 0 && upper == 0 {
            return Stated { lo: Exact(lower), hi: Exact(upper) };
        }
        // A closed form is as narrow as its mantissa allows, which more accuracy need not improve.
        let rounding = size * 0.5f64.powi(value.get().precision() as i32 - 16);
        let margin = match self.digits {
            Some(digits) => ((0.9 * size * 0.1f64.powi(digits as i32) - width) / 2.2).max(width / 3.0),
            None => width.max(rounding),
        };
        if width > rounding {
            self.spare = self.spare.min((margin.min((Self::COARSEST * size).max(width)) / width).log2());
        }
        Stated { lo: moved(lower, -margin), hi: moved(upper, margin) }
    }
}
