//! The enclosures that users receive, printed outward.

use super::exact::{Exact, pad, place_point};
use super::multi::Multi;
use super::scalar::{Enclosure, Scalar};
use crate::error::{Result, require};
use rug::Float;
use rug::float::Round;
use serde::ser::SerializeStruct;
use std::fmt;

/// A closed, bounded interval that is proved to hold a true value.
///
/// Only proofs construct it. It prints as `[lo, hi]` and serialises as `{"lo": "…", "hi": "…"}`,
/// both rounded outward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds(Multi);

impl Bounds {
    /// Refuses the undefined value, and any value on a thread outside the floating-point model.
    pub(crate) fn new(value: Multi) -> Result<Self> {
        crate::float_model::require_defaults()?;
        require(value.is_defined(), "a finite enclosure", "a value overflowed or left its domain")?;
        Ok(Self(value))
    }

    /// A part of an interval that isolates a `zero`. It leaves room for printing outward, which moves an
    /// end by at most a hundredth of the width, but takes at most half of the way to the zero.
    pub(crate) fn isolating(isolation: Multi, zero: Multi) -> Result<Self> {
        let ([lower, upper], [from, to]) = (isolation.ends(), zero.ends());
        let step =
            |gap: Multi| Multi::constant(((upper - lower) / 32.0).lower().min((gap * 0.5).lower()).max(0.0));
        Self::new((lower + step(from - lower)).ends()[1].hull((upper - step(upper - to)).ends()[0]))
    }

    pub(crate) fn get(self) -> Multi {
        self.0
    }

    fn endpoints(self) -> (Float, Float) {
        self.0.endpoints().expect("checked by the constructor")
    }

    /// The lower end, rounded down.
    pub fn lower(self) -> f64 {
        self.0.lower()
    }

    /// The upper end, rounded up.
    pub fn upper(self) -> f64 {
        self.0.upper()
    }

    /// The centre, rounded to nearest, for plots.
    pub fn midpoint(self) -> f64 {
        self.0.estimate()
    }

    /// An upper bound of the width.
    pub fn width(self) -> f64 {
        let [lower, upper] = self.0.ends();
        (upper - lower).upper()
    }

    /// An upper bound of the width over the least absolute value: 0 for a single number, and
    /// otherwise infinite if the interval holds 0.
    pub fn relative_width(self) -> f64 {
        let [lower, upper] = self.0.ends();
        if lower == upper { 0.0 } else { ((upper - lower) / self.0).magnitude().get() }
    }

    /// Whether the interval holds `value`, decided exactly.
    pub fn contains(self, value: &Exact) -> bool {
        let (lower, upper) = self.endpoints();
        lower <= value.0 && upper >= value.0
    }

    /// Whether the two intervals have a point in common.
    pub fn overlaps(self, other: Self) -> bool {
        self.0.intersection(other.0).is_some()
    }

    /// The number of significant digits to print: three past those that the width leaves.
    fn printed_digits(self) -> usize {
        let available = f64::from(self.0.precision()) * std::f64::consts::LOG10_2;
        (-self.relative_width().log10()).clamp(3.0, available) as usize + 4
    }

    fn decimal(self, end: &Float, round: Round) -> String {
        match end.to_sign_string_exp_round(10, Some(self.printed_digits()), round) {
            (negative, digits, Some(point)) => {
                place_point(negative, digits.trim_end_matches('0'), point.into())
            }
            _ => "0".to_owned(),
        }
    }

    /// The lower end as a decimal, rounded down.
    pub fn lower_decimal(self) -> String {
        self.decimal(&self.endpoints().0, Round::Down)
    }

    /// The upper end as a decimal, rounded up.
    pub fn upper_decimal(self) -> String {
        self.decimal(&self.endpoints().1, Round::Up)
    }

    /// The decimal to which all members round, with as many of `most` significant digits as allow one.
    pub(crate) fn rounded(self, most: usize) -> Option<String> {
        let (lower, upper) = self.endpoints();
        (1..=most).rev().find_map(|count| {
            let [first, second] = [&lower, &upper].map(|end| end.to_sign_string_exp(10, Some(count)));
            match (first, second) {
                ((_, _, None), (_, _, None)) => Some("0".to_owned()),
                (first, second) if first == second => Some(place_point(first.0, &first.1, first.2?.into())),
                _ => None,
            }
        })
    }

    /// The leading digits that all members share, at most `most` of them, such as `0.05189…`.
    /// The digits are cut off, not rounded. There may be none.
    pub fn certain_digits(self, most: usize) -> Option<String> {
        let (lower, upper) = self.endpoints();
        let count = self.printed_digits().min(most).max(1);
        let [(negative, first, point), (other_negative, second, other_point)] =
            [lower, upper].map(|end| end.to_sign_string_exp_round(10, Some(count), Round::Zero));
        let point = i64::from(point.filter(|_| (negative, point) == (other_negative, other_point))?);
        let shared = first.bytes().zip(second.bytes()).take_while(|(a, b)| a == b).count();
        // Zeros that fill the places before the point would not be certain.
        if shared == 0 || (shared as i64..=16).contains(&(point - 1)) {
            return None;
        }
        let text = place_point(negative, &first[..shared], point);
        Some(if text.contains('e') { text.replace('e', "…e") } else { text + "…" })
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(formatter, &format!("[{}, {}]", self.lower_decimal(), self.upper_decimal()))
    }
}

impl serde::Serialize for Bounds {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Bounds", 2)?;
        fields.serialize_field("lo", &self.lower_decimal())?;
        fields.serialize_field("hi", &self.upper_decimal())?;
        fields.end()
    }
}
