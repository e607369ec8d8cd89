//! A law of any origin: built in, typed, or from another crate.

use super::formula::{Formula, MAX_NODES};
use super::ionization::{Ionization, Origin, PowerLaw, Townsend};
use super::near_zero::NearZero;
use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Exact, Multi, Scalar};
use crate::error::{Error, Result};
use std::any::TypeId;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

/// Stands before the name of a law from another crate that could pass for one of this crate.
const CUSTOM: &str = "custom:";

/// A shared ionization law: an [`Ionization`], or a text.
///
/// It parses from `townsend`, the default, from `power:N`, and from a formula for α in the field strength
/// `E`. A formula has exact numbers, `+ - * / ^`, `exp`, `log` and `sqrt`, and up to 2000 characters.
/// It is refused unless it is proved to vanish at `E` = 0. A parsed law prints as a text that reads back.
///
/// ```
/// use streamer_evans::Law;
///
/// assert!("(1 + 0.02/E^3)*exp(-1/E)".parse::<Law>().is_ok());
/// assert!("exp(-1/E) - 0.01".parse::<Law>().is_err());
/// ```
#[derive(Clone)]
pub struct Law(Arc<Parts>);

struct Parts {
    name: String,
    /// α, of the input 0.
    formula: Expression,
    origin: Origin,
    near_zero: OnceLock<Result<NearZero>>,
}

impl Law {
    fn new(name: String, formula: Expression, origin: Origin) -> Self {
        Self(Arc::new(Parts { name, formula, origin, near_zero: OnceLock::new() }))
    }

    /// Whether the law was parsed from a formula.
    pub fn is_formula(&self) -> bool {
        matches!(self.0.origin, Origin::Typed)
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.0.origin
    }

    /// Refuses a formula whose derivatives would be too large to handle.
    pub(crate) fn check_size(&self) -> Result<()> {
        if self.0.formula.has_at_most(MAX_NODES) {
            return Ok(());
        }
        Err(self.refusal(&format!("its formula has more than {MAX_NODES} operations and operands")))
    }

    pub(super) fn refusal(&self, cause: &str) -> Error {
        Error::BadInput(format!("the ionization law '{}' is refused: {cause}", shown(&self.0.name)))
    }

    /// α(e).
    pub(crate) fn coefficient(&self, e: Expression) -> Expression {
        self.0.formula.at(&e)
    }

    /// f(e).
    pub(crate) fn rate(&self, e: Expression) -> Expression {
        e.clone() * self.coefficient(e)
    }

    /// f and its first derivatives, `count` functions in all, of the input 0.
    pub(crate) fn rates<T: Backend>(&self, count: usize, precision: u32) -> Tape<T> {
        let derivatives =
            std::iter::successors(Some(self.rate(Expression::input(0))), |f| Some(f.derivative(0)));
        Tape::new(&derivatives.take(count).collect::<Vec<_>>(), precision)
    }

    /// α in floating point. It proves nothing.
    pub(crate) fn estimate(&self) -> Box<dyn Fn(f64) -> f64 + Send + Sync> {
        let alpha = self.0.formula.to_float_function();
        if self.is_formula() { Box::new(move |e| if e == 0.0 { 0.0 } else { alpha(e) }) } else { alpha }
    }

    /// What is proved or promised near e = 0.
    pub(super) fn at_zero(&self) -> Result<&NearZero> {
        let prove = || {
            self.check_size().and_then(|()| {
                NearZero::prove(&self.0.formula, self.origin()).map_err(|cause| self.refusal(&cause))
            })
        };
        self.0.near_zero.get_or_init(prove).as_ref().map_err(Error::clone)
    }

    /// For a law that is flat to this order, a field below which [`Law::near_zero`] works.
    pub(crate) fn flat_below(&self, order: usize) -> Option<Exact> {
        self.at_zero().ok()?.flat_below(order)
    }

    /// α and f′ at e = `cut`·x: their Taylor coefficients below `order`, and their remainders.
    /// They are undefined if the cut is too high for the series of a law that is not flat.
    pub(crate) fn near_zero<T: Backend>(
        &self,
        cut: f64,
        order: usize,
        precision: u32,
    ) -> Result<[Series<T>; 2]> {
        self.at_zero()?.series(Multi::constant(cut).with_precision(precision), order)
    }
}

/// The start of a user's text, fit for a message.
fn shown(text: &str) -> String {
    let start: String = text.chars().take(60).flat_map(char::escape_debug).collect();
    if text.chars().nth(60).is_some() { start + "…" } else { start }
}

/// Whether a reader could take `name` for a law that [`Law::from_str`] makes.
fn could_pass_as_typed(name: &str) -> bool {
    let ascii: String = name.chars().filter(char::is_ascii_graphic).collect();
    let lower = ascii.to_lowercase();
    name.contains(char::is_control)
        || lower == "townsend"
        || lower.starts_with("power:")
        || [name, &ascii].iter().any(|text| text.contains('E') && Formula::parse(text).is_ok())
}

impl<I: Ionization + 'static> From<I> for Law {
    fn from(law: I) -> Self {
        let (name, formula) = (law.name(), law.coefficient(Expression::input(0)));
        if [TypeId::of::<Townsend>(), TypeId::of::<PowerLaw>()].contains(&TypeId::of::<I>()) {
            return Self::new(name, formula, Origin::BuiltIn(Arc::new(law)));
        }
        let name = if could_pass_as_typed(&name) { format!("{CUSTOM}{name}") } else { name };
        Self::new(name, formula, Origin::Outside(Arc::new(law)))
    }
}

impl Default for Law {
    fn default() -> Self {
        Townsend.into()
    }
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unknown = |cause: String| {
            Error::BadInput(format!(
                "'{}' is not an ionization law: {cause}; use townsend, power:N, or a formula in E",
                shown(text)
            ))
        };
        let name = text.trim().to_lowercase();
        if name == "townsend" {
            return Ok(Townsend.into());
        }
        if let Some(exponent) = name.strip_prefix("power:") {
            let exponent = exponent.trim().parse().map_err(|_| unknown("N must be a whole number".into()))?;
            return Ok(PowerLaw::new(exponent)?.into());
        }
        let formula = Formula::parse(text).map_err(|cause| unknown(cause.to_string()))?;
        let law = Self::new(formula.text().to_owned(), formula.expression().clone(), Origin::Typed);
        law.at_zero()?;
        Ok(law)
    }
}

impl fmt::Display for Law {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.name)
    }
}

impl fmt::Debug for Law {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
