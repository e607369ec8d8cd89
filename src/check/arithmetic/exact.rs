//! Exact numbers, as users type them.

use super::multi::Multi;
use super::scalar::Scalar;
use crate::error::{Error, Result};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::fmt;
use std::str::FromStr;

const MAX_CHARACTERS: usize = 4000;
const MAX_EXPONENT: u32 = 1000;
const EXPONENT_MARKS: [char; 4] = ['e', 'E', 'd', 'D'];

/// An exact rational number.
///
/// It reads decimals, exponents (Fortran's `1d-3` too) and fractions, with an ASCII or a Unicode minus. The text may
/// have up to 4000 characters, and an exponent up to ±1000.
///
/// ```
/// use streamer_evans::Exact;
///
/// assert_eq!("0.1".parse::<Exact>()?, "1/10".parse()?);
/// assert_eq!("−1e-3".parse::<Exact>()?.to_string(), "-0.001");
/// assert!("nan".parse::<Exact>().is_err());
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exact(pub(crate) Rational);

impl Exact {
    /// The exact binary value of a finite `f64`. Parse `"0.1"` to get one tenth.
    pub fn from_f64(value: f64) -> Option<Self> {
        Rational::from_f64(value).map(Self)
    }

    /// An approximation, for plots and guesses.
    pub fn to_f64(&self) -> f64 {
        rug::Float::with_val(f64::MANTISSA_DIGITS, &self.0).to_f64()
    }

    pub(crate) fn enclose(&self, precision: u32) -> Multi {
        Multi::from_rational(&self.0, precision)
    }

    /// A decimal of about `bits` bits near the centre of `value`, or 0 if that is undefined.
    pub(crate) fn near(value: Multi, bits: u32) -> Self {
        let digits = bits as usize * 31 / 100 + 2;
        match value.midpoint().endpoints().map(|(centre, _)| centre.to_sign_string_exp(10, Some(digits))) {
            Some((negative, text, Some(point))) if point.unsigned_abs() < MAX_EXPONENT => {
                let mantissa: Integer = text.parse().expect("MPFR prints digits");
                Self::decimal(if negative { -mantissa } else { mantissa }, point - digits as i32)
            }
            _ => Self::default(),
        }
    }

    /// The number `mantissa`·10^`exponent`.
    pub(crate) fn decimal(mantissa: Integer, exponent: i32) -> Self {
        Self(Rational::from(10).pow(exponent) * mantissa)
    }

    /// The digits and the power of ten of a terminating decimal.
    fn as_decimal(&self) -> Option<(Integer, i64)> {
        let (rest, twos) = self.0.denom().clone().remove_factor(&Integer::from(2));
        let (rest, fives) = rest.remove_factor(&Integer::from(5));
        let places = twos.max(fives);
        (rest == 1).then(|| {
            let scaled = Integer::from(10).pow(places) * self.0.numer() / self.0.denom();
            let (digits, zeros) = scaled.remove_factor(&Integer::from(10));
            (digits, i64::from(zeros) - i64::from(places))
        })
    }
}

fn bad_number(text: &str, cause: &str) -> Error {
    let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    let more = if text.chars().nth(40).is_some() { "…" } else { "" };
    Error::BadInput(format!("'{shown}{more}' {cause}"))
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn parse_decimal(text: &str) -> std::result::Result<Rational, String> {
    let malformed = || "is not a finite number; write it like 0.1, 1e-3 or 1/3".to_owned();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (negative, text) = split_sign(text.trim());
    let (mantissa, exponent) = text.split_once(EXPONENT_MARKS).unwrap_or((text, "0"));
    let (exponent_negative, exponent) = split_sign(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(malformed());
    }
    let exponent = exponent.parse::<u32>().ok().filter(|&exponent| exponent <= MAX_EXPONENT);
    let exponent = exponent.ok_or(format!("has an exponent past the limit of ±{MAX_EXPONENT}"))? as i32;
    let exponent = if exponent_negative { -exponent } else { exponent } - fraction.len() as i32;
    let value = Exact::decimal(digits.parse().map_err(|_| malformed())?, exponent).0;
    Ok(if negative { -value } else { value })
}

impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.len() > MAX_CHARACTERS {
            return Err(bad_number(
                text,
                &format!("is longer than the limit of {MAX_CHARACTERS} characters"),
            ));
        }
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let parse = |part| parse_decimal(part).map_err(|cause| bad_number(text, &cause));
        let (numerator, denominator) = (parse(numerator)?, parse(denominator)?);
        if denominator == 0 {
            return Err(bad_number(text, "divides by zero"));
        }
        let value = Self(numerator / denominator);
        // What is read must also be readable as it is printed.
        let printed = value.to_string();
        let is_readable =
            printed.len() <= MAX_CHARACTERS && printed.split('/').all(|part| parse_decimal(part).is_ok());
        if is_readable {
            Ok(value)
        } else {
            Err(bad_number(
                text,
                &format!("is past the limits of {MAX_CHARACTERS} digits and an exponent of ±{MAX_EXPONENT}"),
            ))
        }
    }
}

impl fmt::Display for Exact {
    /// A decimal if the number has one, and a fraction otherwise.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((digits, exponent)) = self.as_decimal() else {
            return pad(formatter, &self.0.to_string());
        };
        let text = digits.abs().to_string();
        let point = text.len() as i64 + exponent;
        pad(formatter, &place_point(self.0 < 0, &text, point))
    }
}

/// Pads a number to the width asked for. A precision is ignored, as cutting would change the value.
pub(super) fn pad(formatter: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let width = formatter.width().unwrap_or(0);
    match formatter.align() {
        Some(fmt::Alignment::Right) => write!(formatter, "{text:>width$}"),
        Some(fmt::Alignment::Center) => write!(formatter, "{text:^width$}"),
        _ => write!(formatter, "{text:<width$}"),
    }
}

/// Writes ±0.`digits`·10^`point`, with an exponent only for very small and very large numbers.
pub(super) fn place_point(negative: bool, digits: &str, point: i64) -> String {
    let sign = if negative { "-" } else { "" };
    let count = digits.len() as i64;
    let split = |at: usize| {
        if at == digits.len() { digits.to_owned() } else { format!("{}.{}", &digits[..at], &digits[at..]) }
    };
    match point {
        -5..=0 => format!("{sign}0.{}{digits}", "0".repeat(-point as usize)),
        1..=16 if point <= count => format!("{sign}{}", split(point as usize)),
        1..=16 => format!("{sign}{digits}{}", "0".repeat((point - count) as usize)),
        _ => format!("{sign}{}e{}", split(1), point - 1),
    }
}

impl From<i32> for Exact {
    fn from(value: i32) -> Self {
        Self(value.into())
    }
}

/// Stored as the text that [`FromStr`] reads back.
impl serde::Serialize for Exact {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Exact {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

/// An exact complex number, written like `0.1`, `0.1+0.2i` or `-i`.
///
/// ```
/// let s: streamer_evans::ExactComplex = "1e-2-0.2i".parse()?;
/// assert_eq!((s.re.to_string(), s.im.to_string()), ("0.01".into(), "-0.2".into()));
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct ExactComplex {
    /// The real part.
    pub re: Exact,
    /// The imaginary part.
    pub im: Exact,
}

impl From<Exact> for ExactComplex {
    fn from(re: Exact) -> Self {
        Self { re, im: Exact::default() }
    }
}

impl FromStr for ExactComplex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some(body) = text.trim().strip_suffix(['i', 'j']) else {
            return text.parse::<Exact>().map(Self::from);
        };
        let mut signs = body.rmatch_indices(['+', '-', '−', '–']).map(|(at, _)| at);
        let (re, im) = body.split_at(signs.find(|&at| !body[..at].ends_with(EXPONENT_MARKS)).unwrap_or(0));
        let part = |part: &str, default| {
            if part.trim().is_empty() { Ok(Exact::from(default)) } else { part.parse() }
        };
        let (negative, size) = split_sign(im);
        let size = part(size, 1)?.0;
        Ok(Self { re: part(re, 0)?, im: Exact(if negative { -size } else { size }) })
    }
}

impl fmt::Display for ExactComplex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.im.0.cmp0() {
            std::cmp::Ordering::Equal => write!(formatter, "{}", self.re),
            std::cmp::Ordering::Less => write!(formatter, "{}{}i", self.re, self.im),
            std::cmp::Ordering::Greater => write!(formatter, "{}+{}i", self.re, self.im),
        }
    }
}
