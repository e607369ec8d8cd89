//! Ionization laws α(e), where e = |E|. The ionization rate is f(e) = e·α(e).

use crate::check::algebra::Expression;
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};

/// An ionization coefficient α(e), as a formula that the library differentiates and encloses.
///
/// The library checks what its lemmas need of the formula, as it does for a typed one: α(0) = 0, no pole
/// up to the field ahead, and a power series or flatness at e = 0.
///
/// # Promises
///
/// If that check cannot decide, results rest on two promises of the author, and
/// [`Parameters::check_law`](super::Parameters::check_law) says so.
///
/// 1. α is analytic, positive and increasing for e > 0, and α(0) = 0.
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
    /// The name in outputs and certificates. One that could pass for `townsend`, `power:N` or a typed
    /// formula is shown after `custom:`.
    fn name(&self) -> String;

    /// α at the field strength `e`. Written out, it may have up to 500 operations and operands.
    fn coefficient(&self, e: Expression) -> Expression;

    /// For a law that is flat at 0, such as exp(−1/e): a field below which f′(e)/e^`order` does not
    /// decrease. The default, `None`, says that the formula is defined at e = 0.
    /// It is used only if the library's own check cannot decide.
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

/// Where a law comes from.
pub(super) enum Origin {
    /// `proofs/laws.md` proves its promises.
    BuiltIn(std::sync::Arc<dyn Ionization>),
    Typed,
    Outside(std::sync::Arc<dyn Ionization>),
}
