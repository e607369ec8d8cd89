//! Values with units, converted exactly to SI.

use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};

/// What a value measures, and the units that it may carry, each with its size in SI. The first is the SI unit.
pub(super) struct Dimension {
    name: &'static str,
    units: &'static [(&'static str, &'static str)],
}

pub(super) const FIELD: Dimension = Dimension {
    name: "field",
    units: &[
        ("V/m", "1"),
        ("V/cm", "1e2"),
        ("V/mm", "1e3"),
        ("V/um", "1e6"),
        ("kV/m", "1e3"),
        ("kV/cm", "1e5"),
        ("kV/mm", "1e6"),
        ("MV/m", "1e6"),
        ("MV/cm", "1e8"),
    ],
};
pub(super) const COEFFICIENT: Dimension =
    Dimension { name: "coefficient", units: &[("/m", "1"), ("/cm", "1e2"), ("/mm", "1e3"), ("/um", "1e6")] };
pub(super) const MOBILITY: Dimension =
    Dimension { name: "mobility", units: &[("m2/Vs", "1"), ("cm2/Vs", "1e-4")] };
pub(super) const DIFFUSION: Dimension =
    Dimension { name: "diffusion coefficient", units: &[("m2/s", "1"), ("cm2/s", "1e-4")] };
const PRESSURE: Dimension = Dimension {
    name: "pressure",
    units: &[
        ("Pa", "1"),
        ("hPa", "1e2"),
        ("kPa", "1e3"),
        ("MPa", "1e6"),
        ("mbar", "1e2"),
        ("bar", "1e5"),
        ("mTorr", "101325/760000"),
        ("Torr", "101325/760"),
        ("atm", "101325"),
    ],
};
const TEMPERATURE: Dimension = Dimension { name: "temperature", units: &[("K", "1")] };

/// Other spellings of units, in the order in which they are replaced.
const SPELLINGS: [(&str, &str); 22] = [
    (" 1/", "/"),
    (" ", ""),
    ("²", "2"),
    ("⁻¹", "-1"),
    ("^", ""),
    ("(", ""),
    (")", ""),
    ("·", ""),
    ("*", ""),
    ("µ", "u"),
    ("μ", "u"),
    ("°", ""),
    ("/V/s", "/Vs"),
    ("cm-1", "/cm"),
    ("mm-1", "/mm"),
    ("um-1", "/um"),
    ("m-1", "/m"),
    ("KV", "kV"),
    ("torr", "Torr"),
    ("td", "Td"),
    ("Kelvin", "K"),
    ("kelvin", "K"),
];

/// The number in a text, and the unit after it, which may be empty.
fn split(text: &str) -> (Result<Exact>, String) {
    let is_unit = |(at, symbol): &(usize, char)| {
        let rest = &text[at + symbol.len_utf8()..];
        let is_exponent = "eE".contains(*symbol) && !rest.starts_with(char::is_alphabetic);
        let is_per = |rest: &str| rest.trim_start().starts_with(char::is_alphabetic);
        (symbol.is_alphabetic() && !is_exponent)
            || *symbol == '°'
            || (*symbol == '/' && is_per(rest))
            || (*symbol == ' ' && rest.strip_prefix("1/").is_some_and(is_per))
    };
    let start = text.char_indices().find(is_unit).map_or(text.len(), |(at, _)| at);
    let (number, unit) = if text[..start].trim().is_empty() { (text, "") } else { text.split_at(start) };
    (
        number.parse(),
        SPELLINGS.iter().fold(unit.trim_end().to_owned(), |unit, (from, to)| unit.replace(from, to)),
    )
}

impl Dimension {
    /// The value in SI, which a bare number is taken to be.
    pub fn parse(&self, text: &str) -> Result<Exact> {
        self.parse_or(text, "")
    }

    /// `other` names a further unit, which the caller understands.
    fn parse_or(&self, text: &str, other: &str) -> Result<Exact> {
        let (number, unit) = split(text);
        let number = number.map_err(|cause| Error::BadInput(format!("the {} {cause}", self.name)))?;
        let Some((_, size)) = self.units.iter().find(|(name, _)| *name == unit || unit.is_empty()) else {
            let names: Vec<_> = self.units.iter().map(|(name, _)| *name).collect();
            let (unit, names) = (format!("{unit:.20}"), names.join(", "));
            return Err(Error::BadInput(format!(
                "'{}' is not a unit of the {}; use {names}{other}",
                unit.escape_debug(),
                self.name
            )));
        };
        Ok(Exact(number.0 * size.parse::<Exact>()?.0))
    }

    fn positive(&self, value: Exact) -> Result<Exact> {
        if (1e-30..1e30).contains(&value.to_f64()) {
            return Ok(value);
        }
        let Self { name, units } = self;
        let unit = units[0].0;
        Err(Error::BadInput(format!("the {name} must lie between 1e-30 and 1e30 {unit}, not at {value}")))
    }
}

/// In pascals.
pub(super) fn pressure(text: &str) -> Result<Exact> {
    PRESSURE.positive(PRESSURE.parse(text)?)
}

/// In kelvins.
pub(super) fn temperature(text: &str) -> Result<Exact> {
    TEMPERATURE.positive(match split(text) {
        (Ok(degrees), unit) if unit == "C" => Exact(degrees.0 + rug::Rational::from((27315, 100))),
        _ => TEMPERATURE.parse_or(text, ", C")?,
    })
}

/// Whether a field is given in townsends.
pub(super) fn is_reduced(text: &str) -> bool {
    split(text).1 == "Td"
}

/// In V/m. A field in townsends is converted at the `conditions`, and rounded to 9 digits.
pub(super) fn field(text: &str, conditions: &Conditions) -> Result<Exact> {
    match split(text) {
        (Ok(reduced), unit) if unit == "Td" => rounded(reduced.to_f64() * TOWNSEND * conditions.density(), 9),
        _ => FIELD.parse_or(text, ", Td"),
    }
}

/// One townsend, in V·m².
pub(super) const TOWNSEND: f64 = 1e-21;

/// The decimal with that many significant `digits` nearest to `value`.
pub(super) fn rounded(value: f64, digits: usize) -> Result<Exact> {
    let out_of_range =
        |_| Error::BadInput("a value of the gas is undefined or overflows at this field".into());
    format!("{value:.*e}", digits - 1).parse().map_err(out_of_range)
}

/// `value` with up to that many significant `digits`, for a formula or a message.
pub(super) fn short(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// `value` in full, with an exponent if it is large.
pub(super) fn exactly(value: &Exact) -> String {
    Some(short(value.to_f64(), 15))
        .filter(|brief| brief.parse().as_ref() == Ok(value))
        .unwrap_or_else(|| value.to_string())
}

/// The state of an ideal gas.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Conditions {
    /// In pascals.
    pub pressure: Exact,
    /// In kelvins.
    pub temperature: Exact,
}

impl Default for Conditions {
    fn default() -> Self {
        Self { pressure: 100_000.into(), temperature: 300.into() }
    }
}

impl Conditions {
    /// Molecules per m³.
    pub fn density(&self) -> f64 {
        const BOLTZMANN: f64 = 1.380649e-23;
        self.pressure.to_f64() / (BOLTZMANN * self.temperature.to_f64())
    }
}

impl std::fmt::Display for Conditions {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [bars, kelvins] =
            [self.pressure.to_f64() / 1e5, self.temperature.to_f64()].map(|value| short(value, 6));
        write!(formatter, "{bars} bar and {kelvins} K")
    }
}
