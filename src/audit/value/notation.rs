//! The notations of a claimed value, in their plain spelling.

use super::{ClaimedValue, Tolerance, spelling};
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};
use rug::Rational;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::str::FromStr;

pub(super) fn number(text: &str) -> Result<Rational> {
    text.trim().parse().map(|exact: Exact| exact.0)
}

/// A number as it is printed.
struct Printed {
    value: Rational,
    /// A unit in its last digit. A fraction is exact, so its unit is 0.
    unit: Rational,
}

impl Printed {
    fn read(text: &str) -> Result<Self> {
        let value = number(text)?;
        if text.contains('/') {
            return Ok(Self { value, unit: Rational::new() });
        }
        let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let unit = number(&format!("1e{exponent}"))? * Exact::decimal(1.into(), -(places as i32)).0;
        Ok(Self { value, unit })
    }

    fn with_margins(self, below: Rational, above: Rational) -> ClaimedValue {
        let set = ClaimedValue::new(Included(self.value.clone() - below), Included(self.value + above));
        ClaimedValue { unit: self.unit, ..set }
    }

    /// The numbers that round to it, ties included.
    fn rounding(self) -> ClaimedValue {
        let half = self.unit.clone() / 2u32;
        ClaimedValue { is_printed_double: self.is_a_double(), ..self.with_margins(half.clone(), half) }
    }

    /// Whether it has 15 digits or more, and these are the digits of a double.
    fn is_a_double(&self) -> bool {
        let nearest = Exact::from_f64(Exact(self.value.clone()).to_f64());
        self.unit > 0
            && self.value.clone().abs() >= self.unit.clone() * 10u64.pow(14)
            && nearest.is_some_and(|nearest| (nearest.0 - &self.value).abs() <= self.unit)
    }

    /// A margin like `0.01` or `2%` around it.
    fn margin(&self, text: &str) -> Result<Rational> {
        let scale = if text.trim().ends_with('%') { self.value.clone().abs() } else { 1.into() };
        Ok(text.parse::<Tolerance>()?.0.0 * scale)
    }
}

/// The result of one notation, or `None` if the text is not in it.
type Attempt = Option<Result<ClaimedValue>>;

/// `< 0`, `≥ 0.07`.
fn inequality(text: &str) -> Attempt {
    let mut characters = text.chars();
    let set: fn(Rational) -> ClaimedValue = match characters.next()? {
        '<' => |end| ClaimedValue::new(Unbounded, Excluded(end)),
        '≤' => |end| ClaimedValue::new(Unbounded, Included(end)),
        '>' => |end| ClaimedValue::new(Excluded(end), Unbounded),
        '≥' => |end| ClaimedValue::new(Included(end), Unbounded),
        _ => return None,
    };
    Some(number(characters.as_str()).map(set))
}

/// `0.0518… ∈ [0.05189, 0.05190]`, which claims both.
fn digits_and_interval(text: &str) -> Attempt {
    let (digits, enclosure) = text.split_once('∈')?;
    let (digits, enclosure) = (cut_off(digits.trim())?, interval(enclosure.trim())?);
    Some(digits.and_then(|digits| {
        let enclosure = enclosure?;
        let (from, to) = (digits.lower().max(enclosure.lower()), digits.upper().min(enclosure.upper()));
        ClaimedValue::between(from.unwrap_or_default().0, to.unwrap_or_default().0)
            .map_err(|_| Error::BadInput("the digits lie outside the interval".into()))
    }))
}

/// `[0.47, 0.49]`, or a ball like `[0.48 ± 0.01]`.
fn interval(text: &str) -> Attempt {
    let inner = text.strip_prefix('[')?.strip_suffix(']')?.trim();
    match inner.split_once(',') {
        Some((from, to)) => Some(number(from).and_then(|from| ClaimedValue::between(from, number(to)?))),
        None if inner.starts_with('±') => plus_minus(&format!("0{inner}")),
        None => plus_minus(inner),
    }
}

/// `0.0518…` or `5.18…e-2`.
fn cut_off(text: &str) -> Attempt {
    let (digits, exponent) = text.split_once('…')?;
    if !(exponent.is_empty() || exponent.starts_with(['e', 'E'])) || digits.contains('/') {
        return None;
    }
    Some(Printed::read(&[digits.trim(), exponent].concat()).and_then(|Printed { value, unit }| {
        if digits.starts_with('-') {
            ClaimedValue::between(value.clone() - unit, value)
        } else {
            ClaimedValue::between(value.clone(), value + unit)
        }
    }))
}

/// `0.48 ± 0.01` or `0.48 ± 2%`.
fn plus_minus(text: &str) -> Attempt {
    let (centre, radius) = text.split_once('±')?;
    Some(Printed::read(centre).and_then(|centre| {
        let radius = centre.margin(radius)?;
        Ok(centre.with_margins(radius.clone(), radius))
    }))
}

/// `0.48 +0.01 -0.02`, in either order.
fn two_margins(text: &str) -> Attempt {
    let [centre, first, second] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
    let (above, below) = if first.starts_with('+') { (first, second) } else { (second, first) };
    let (above, below) = (above.strip_prefix('+')?, below.strip_prefix('-')?);
    Some(Printed::read(centre).and_then(|centre| {
        let (below, above) = (centre.margin(below)?, centre.margin(above)?);
        Ok(centre.with_margins(below, above))
    }))
}

/// `0.48(1)`, `17.7(1.2)`, `4.8(1)e-1` or `(4.8 ± 0.1)e-1`.
fn bracketed(text: &str) -> Attempt {
    let (centre, rest) = text.split_once('(')?;
    let (inner, exponent) = rest.split_once(')')?;
    let is_exponent = exponent.is_empty() || exponent.trim().starts_with(['e', 'E']);
    let unscaled = if !is_exponent || centre.contains('/') {
        return None;
    } else if centre.is_empty() {
        plus_minus(inner)?
    } else if inner.trim().bytes().all(|byte| byte.is_ascii_digit()) {
        Printed::read(centre).and_then(|centre| {
            let radius = number(inner)? * &centre.unit;
            Ok(centre.with_margins(radius.clone(), radius))
        })
    } else if inner.contains('.') && !centre.contains(['e', 'E']) {
        plus_minus(&format!("{centre}±{inner}"))?
    } else {
        return None;
    };
    Some(unscaled.and_then(|set| {
        let scale = number(&format!("1{}", exponent.trim()))?;
        let [from, to] = [set.from, set.to].map(|bound| bound.map(|end| end * &scale));
        Ok(ClaimedValue { unit: set.unit * scale, ..ClaimedValue::new(from, to) })
    }))
}

/// `0.22 to 0.30`, with rounded ends.
fn range(text: &str) -> Attempt {
    let (first, last) = text.split_once(" to ")?;
    Some(Printed::read(first).and_then(|first| {
        let last = Printed::read(last)?;
        ClaimedValue::between(first.value.clone(), last.value.clone())?;
        Ok(ClaimedValue::new(first.rounding().from, last.rounding().to))
    }))
}

impl FromStr for ClaimedValue {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = spelling::plain(text)?;
        if text.starts_with(['≈', '~', '∼', '≃']) {
            return Err(Error::BadInput(
                "\"about\" claims no set; give the value a margin, like ± 2%".into(),
            ));
        }
        [inequality, digits_and_interval, interval, cut_off, bracketed, plus_minus, two_margins, range]
            .into_iter()
            .find_map(|notation| notation(&text))
            .unwrap_or_else(|| Printed::read(&text).map(Printed::rounding))
    }
}
