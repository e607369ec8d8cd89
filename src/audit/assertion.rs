//! What a printed value asserts, and the verdict of an enclosure on it. All of it is exact.

use crate::check::arithmetic::{Bounds, Exact};
use crate::error::{Error, Result};
use rug::Rational;
use std::fmt;
use std::str::FromStr;

/// What the proofs say of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Every member of the enclosure satisfies the claim.
    Confirmed,
    /// No member does.
    Refuted,
    /// There is no enclosure, or it straddles an end of what is claimed.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Confirmed => "confirmed",
            Self::Refuted => "refuted",
            Self::Undecided => "undecided",
        })
    }
}

/// A number that is not negative, written like `0.02` or `2%`.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Tolerance(Exact);

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let size = match text.trim().strip_suffix('%') {
            Some(percent) => Exact(number(percent)? / 100),
            None => text.parse()?,
        };
        if size.0 < 0 {
            return Err(Error::BadInput(format!("the margin {size} is negative")));
        }
        Ok(Self(size))
    }
}

/// The set in which a quantity is claimed to lie.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Assertion {
    /// A closed interval.
    Between(Rational, Rational),
    /// Strictly below.
    Below(Rational),
    /// Strictly above.
    Above(Rational),
    /// No number at all.
    Infinite,
}

impl Assertion {
    fn around(centre: Rational, radius: Rational) -> Self {
        Self::Between(centre.clone() - &radius, centre + radius)
    }

    pub fn judge(&self, enclosure: Bounds) -> Verdict {
        let (least, most) = enclosure.get().endpoints().expect("bounds are finite");
        let (all, none) = match self {
            Self::Between(from, to) => (least >= *from && most <= *to, most < *from || least > *to),
            Self::Below(end) => (most < *end, least >= *end),
            Self::Above(end) => (least > *end, most <= *end),
            Self::Infinite => (false, true),
        };
        match (all, none) {
            (true, _) => Verdict::Confirmed,
            (_, true) => Verdict::Refuted,
            _ => Verdict::Undecided,
        }
    }

    /// Moves each end outward by `absolute`, and by `relative` times the size of the claimed value.
    pub fn widened(&self, relative: &Tolerance, absolute: &Tolerance) -> Self {
        let margin = |value: Rational| value.abs() * &relative.0.0 + &absolute.0.0;
        match self {
            Self::Between(from, to) => {
                let margin = margin((from.clone() + to) / 2);
                Self::Between(from.clone() - &margin, margin + to)
            }
            Self::Below(end) => Self::Below(margin(end.clone()) + end),
            Self::Above(end) => Self::Above(end - margin(end.clone())),
            Self::Infinite => Self::Infinite,
        }
    }

    /// About how many significant digits an interval pins down; 0 for other sets.
    pub fn digits(&self) -> u32 {
        let Self::Between(from, to) = self else { return 0 };
        if from == to {
            return 0;
        }
        let (whole, _) = ((from.clone() + to) / (to.clone() - from)).trunc().into_numer_denom();
        whole.significant_bits() * 301 / 1000
    }

    /// Holds the distance from the enclosed value to an interval that it misses.
    pub fn miss(&self, enclosure: Bounds) -> Option<Bounds> {
        let Self::Between(from, to) = self else { return None };
        let value = enclosure.get();
        let [from, to] = [from, to].map(|end| Exact(end.clone()).enclose(value.precision()));
        [from - value, value - to]
            .into_iter()
            .filter_map(|gap| Bounds::new(gap).ok())
            .find(|gap| gap.lower() > 0.0)
    }
}

fn number(text: &str) -> Result<Rational> {
    text.trim().parse().map(|exact: Exact| exact.0)
}

/// A number, and the unit of its last digit. A fraction is exact, so its unit is 0.
fn with_unit(text: &str) -> Result<(Rational, Rational)> {
    let value = number(text)?;
    if text.contains('/') {
        return Ok((value, Rational::new()));
    }
    let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    Ok((value, number(&format!("1e{exponent}"))? * Exact::decimal(1.into(), -(places as i32)).0))
}

/// The numbers that round to `text`, ties included.
fn rounding_to(text: &str) -> Result<[Rational; 2]> {
    let (value, unit) = with_unit(text)?;
    let half = unit / 2u32;
    Ok([value.clone() - &half, value + half])
}

/// The centre and the radius of `0.48 ± 0.01` or `0.48 ± 2%`.
fn plus_minus(text: &str) -> Option<Result<(Rational, Rational)>> {
    let (centre, radius) = ["±", "+/-", "+/−", "+-"].into_iter().find_map(|sign| text.split_once(sign))?;
    Some(number(centre).and_then(|centre| {
        let scale = if radius.trim().ends_with('%') { centre.clone().abs() } else { 1.into() };
        Ok((centre, radius.parse::<Tolerance>()?.0.0 * scale))
    }))
}

/// The centre and the radius of `0.48(1)`, `17.7(1.2)`, `4.8(1)e-1` or `(4.8 ± 0.1)e-1`.
fn bracketed(text: &str) -> Option<Result<(Rational, Rational)>> {
    let (centre, rest) = text.split_once('(')?;
    let (inner, exponent) = rest.split_once(')')?;
    let is_exponent = exponent.is_empty() || exponent.trim().starts_with(['e', 'E']);
    let unscaled = if !is_exponent || centre.contains('/') {
        return None;
    } else if centre.is_empty() {
        plus_minus(inner)?
    } else if inner.trim().bytes().all(|byte| byte.is_ascii_digit()) {
        with_unit(centre).and_then(|(centre, unit)| Ok((centre, unit * number(inner)?)))
    } else if inner.contains('.') && !centre.contains(['e', 'E']) {
        plus_minus(&format!("{centre}±{inner}"))?
    } else {
        return None;
    };
    Some(unscaled.and_then(|(centre, radius)| {
        let scale = number(&format!("1{}", exponent.trim()))?;
        Ok((centre * &scale, radius * scale))
    }))
}

impl FromStr for Assertion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Some(end) = text.strip_prefix('<') {
            return number(end).map(Self::Below);
        }
        if let Some(end) = text.strip_prefix('>') {
            return number(end).map(Self::Above);
        }
        if text == "= ∞" {
            return Ok(Self::Infinite);
        }
        if let Some(parts) = bracketed(text).or_else(|| plus_minus(text)) {
            return parts.map(|(centre, radius)| Self::around(centre, radius));
        }
        let (first, last) = text.split_once(" to ").unwrap_or((text, text));
        let ([from, _], [_, to]) = (rounding_to(first)?, rounding_to(last)?);
        if number(first)? > number(last)? {
            return Err(Error::BadInput("the range ends before it starts".into()));
        }
        Ok(Self::Between(from, to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::arithmetic::{Enclosure, Multi};

    fn between(from: &str, to: &str) -> Assertion {
        Assertion::Between(number(from).unwrap(), number(to).unwrap())
    }

    #[test]
    fn each_notation_claims_its_interval() {
        for (text, from, to) in [
            ("0.483", "0.4825", "0.4835"),
            ("0.4830", "0.48295", "0.48305"),
            ("−1.2E-3", "-0.00125", "-0.00115"),
            ("40", "39.5", "40.5"),
            ("1/3", "1/3", "1/3"),
            ("0.4825(5)", "0.482", "0.483"),
            ("1.6305 (15)", "1.629", "1.632"),
            ("40(6)", "34", "46"),
            ("17.7(1.2)", "16.5", "18.9"),
            ("4.8(1)e-1", "0.47", "0.49"),
            ("4.8e-1(1)", "0.47", "0.49"),
            ("(4.8 ± 0.1)e-1", "0.47", "0.49"),
            ("0.48+/-1e-2", "0.47", "0.49"),
            ("-50 +- 2 %", "-51", "-49"),
            ("0.22 to 0.30", "0.215", "0.305"),
        ] {
            assert_eq!(text.parse(), Ok(between(from, to)), "{text}");
        }
    }

    #[test]
    fn malformed_values_are_refused() {
        for text in [
            "", "nan", "inf", "(0.5)", "1(", "1()", "1(-2)", "1(2)3", "1/3(1)", "1 ± -1", "1 ±", "2 to 1",
            "5%",
        ] {
            assert!(text.parse::<Assertion>().is_err(), "{text}");
        }
    }

    #[test]
    fn verdicts_are_exact_at_the_ends() {
        let enclosure = Bounds::new(Multi::between(1.0, 2.0)).unwrap();
        for (text, verdict) in [
            ("1.5(5)", Verdict::Confirmed),
            ("1.5 ± 0.499999999999999999999999999999", Verdict::Undecided),
            ("3(1)", Verdict::Undecided),
            ("3 ± 0.999999999999999999999999999999", Verdict::Refuted),
            ("< 2.001", Verdict::Confirmed),
            ("< 2", Verdict::Undecided),
            ("< 1", Verdict::Refuted),
            ("> 0.999", Verdict::Confirmed),
            ("> 1", Verdict::Undecided),
            ("> 2", Verdict::Refuted),
            ("= ∞", Verdict::Refuted),
        ] {
            assert_eq!(text.parse::<Assertion>().unwrap().judge(enclosure), verdict, "{text}");
        }
    }

    #[test]
    fn tolerances_add_to_the_printed_margin() {
        let widened = between("-11", "-9").widened(&"10%".parse().unwrap(), &"0.5".parse().unwrap());
        assert_eq!(widened, between("-12.5", "-7.5"));
    }
}
