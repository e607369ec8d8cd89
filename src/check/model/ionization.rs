//! Ionization laws α(e), where e = |E|. The ionization rate is f(e) = e·α(e).

use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Exact, Multi};
use crate::error::{Error, Result, require};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// An ionization coefficient α(e), as a formula that the library differentiates and encloses.
///
/// # Proof obligations
///
/// The library cannot check these, and each enclosure rests on them.
///
/// 1. α is positive and increasing for e > 0, and α(0) = 0.
/// 2. Either the formula is defined at e = 0, or [`flat_below`](Self::flat_below) keeps its promise.
///
/// ```
/// use streamer_evans::{Expression, Ionization};
///
/// /// α = e²/(1 + e²).
/// struct Saturating;
///
/// impl Ionization for Saturating {
///     fn name(&self) -> String {
///         "saturating".into()
///     }
///
///     fn coefficient(&self, e: Expression) -> Expression {
///         e.clone().powi(2) / (Expression::from(1) + e.powi(2))
///     }
/// }
/// ```
pub trait Ionization: Send + Sync {
    /// The name in outputs and certificates.
    fn name(&self) -> String;

    /// α at the field strength `e`. Written out, it may have up to 200 operations and operands.
    fn coefficient(&self, e: Expression) -> Expression;

    /// For a law that is flat at 0, such as exp(−1/e): a field below which f′(e)/e^`order` does not
    /// decrease. The default, `None`, says that the formula is defined at e = 0.
    fn flat_below(&self, order: u32) -> Option<Exact> {
        let _ = order;
        None
    }
}

/// Townsend's law, α = exp(−1/e).
#[derive(Clone, Copy, Debug)]
pub struct Townsend;

impl Ionization for Townsend {
    fn name(&self) -> String {
        "townsend".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        (Expression::from(-1) / e).exp()
    }

    /// e·f″/f′ = 1/(e(1 + e)), which is at least m for e ≤ 1/(m + 1).
    fn flat_below(&self, order: u32) -> Option<Exact> {
        Some(Exact(rug::Rational::from((1, u64::from(order) + 1))))
    }
}

/// The power law α = eⁿ.
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw(u8);

impl PowerLaw {
    const MAX_EXPONENT: u32 = 8;

    /// The law with a whole `exponent` from 1 to 8.
    pub fn new(exponent: u32) -> Result<Self> {
        if !(1..=Self::MAX_EXPONENT).contains(&exponent) {
            let limit = Self::MAX_EXPONENT;
            return Err(Error::BadInput(format!("the power {exponent} is outside the range 1 to {limit}")));
        }
        Ok(Self(exponent as u8))
    }
}

impl Ionization for PowerLaw {
    fn name(&self) -> String {
        format!("power:{}", self.0)
    }

    fn coefficient(&self, e: Expression) -> Expression {
        e.powi(self.0)
    }
}

/// A shared [`Ionization`] law. It parses from `townsend`, the default, and from `power:N`.
#[derive(Clone)]
pub struct Law(Arc<dyn Ionization>);

impl Law {
    /// Refuses a formula whose derivatives would be too large to handle.
    pub(crate) fn check_size(&self) -> Result<()> {
        const MAX_NODES: usize = 200;
        if self.coefficient(Expression::input(0)).has_at_most(MAX_NODES) {
            return Ok(());
        }
        Err(Error::BadInput(format!(
            "the formula of the law {self} has more than {MAX_NODES} operations and operands"
        )))
    }

    /// α(e).
    pub(crate) fn coefficient(&self, e: Expression) -> Expression {
        self.0.coefficient(e)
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
        self.coefficient(Expression::input(0)).to_float_function()
    }

    /// For a flat law, the field below which [`Law::near_zero`] works at this order.
    pub(crate) fn flat_below(&self, order: usize) -> Option<Exact> {
        self.0.flat_below(order as u32)
    }

    /// α and f′ at e = `cut`·x: their Taylor coefficients below `order`, and their remainders.
    /// For a flat law both lie in [0, f′(cut)]·x^order (`proofs/front.md`, Lemma D1).
    pub(crate) fn near_zero<T: Backend>(
        &self,
        cut: f64,
        order: usize,
        precision: u32,
    ) -> Result<[Series<T>; 2]> {
        const STEP: &str = "the ionization law near zero field";
        let e = Expression::input(0);
        let tape = Tape::<T>::new(&[self.coefficient(e.clone()), self.rate(e).derivative(0)], precision);
        let end = T::from_multi(
            <Multi as crate::check::arithmetic::Scalar>::constant(cut).with_precision(precision),
        );
        if let Some(limit) = self.flat_below(order) {
            require(limit.0 >= cut, STEP, "the cut is above the field where the law is flat")?;
            let bound = Series::monomial(T::between(0.0, tape.at(&[end])[1].upper()), order, order);
            return Ok([bound.clone(), bound]);
        }
        let at_zero = tape.at(&[T::zero()])[0];
        require(
            at_zero.is_defined(),
            STEP,
            "the formula is undefined at 0, and the law is not declared flat",
        )?;
        require(at_zero.mignitude() == 0.0, STEP, "α(0) is not 0")?;
        let series = tape.on_series(&[Series::monomial(end, 1, order)]);
        let padded = |series| series + &Series::monomial(T::zero(), 0, order);
        Ok([padded(&series[0]), padded(&series[1])])
    }
}

impl<I: Ionization + 'static> From<I> for Law {
    fn from(law: I) -> Self {
        Self(Arc::new(law))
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
        let name = text.trim().to_lowercase();
        match name.strip_prefix("power:").map(|exponent| exponent.trim().parse()) {
            None if name == "townsend" => Ok(Townsend.into()),
            Some(Ok(exponent)) => Ok(PowerLaw::new(exponent)?.into()),
            _ => {
                let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
                Err(Error::BadInput(format!(
                    "'{shown}' is not an ionization law; use townsend, or power:N with a whole N"
                )))
            }
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.name())
    }
}

impl fmt::Debug for Law {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
