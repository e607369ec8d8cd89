//! The checked inputs of a problem.

use super::admission::LawFacts;
use super::law::Law;
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};
use std::sync::{Arc, OnceLock};

/// The field ahead of the front, the diffusion coefficient and the ionization law, in the
/// dimensionless units of the paper.
///
/// ```
/// use streamer_evans::{Parameters, PowerLaw};
///
/// let nitrogen = Parameters::new("-1".parse()?, "0.1".parse()?)?;
/// let quadratic = nitrogen.with_ionization(PowerLaw::new(2)?);
/// assert_eq!(quadratic.ionization().to_string(), "power:2");
/// assert!(Parameters::new("1".parse()?, "0.1".parse()?).is_err());
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parameters {
    field: Exact,
    diffusion: Exact,
    law: Law,
    /// The result of [`Self::check_law`], which all copies share.
    facts: Arc<OnceLock<Result<LawFacts>>>,
}

impl Parameters {
    /// Townsend's law at the `field` E∞ < 0 and the `diffusion` D ≥ 0.
    pub fn new(field: Exact, diffusion: Exact) -> Result<Self> {
        if field.0 >= 0 {
            return Err(Error::BadInput(format!(
                "the field {field} is not negative; only negative fronts are modelled"
            )));
        }
        if diffusion.0 < 0 {
            return Err(Error::BadInput(format!("the diffusion coefficient {diffusion} is negative")));
        }
        Ok(Self { field, diffusion, law: Law::default(), facts: Arc::default() })
    }

    /// The same field and diffusion, with another law.
    #[must_use]
    pub fn with_ionization(self, law: impl Into<Law>) -> Self {
        Self { law: law.into(), facts: Arc::default(), ..self }
    }

    /// E∞.
    pub fn field(&self) -> &Exact {
        &self.field
    }

    /// D.
    pub fn diffusion(&self) -> &Exact {
        &self.diffusion
    }

    /// The ionization law.
    pub fn ionization(&self) -> &Law {
        &self.law
    }

    /// Checks the law at all fields from 0 to |E∞|, as each proof does first, and says what is known of it.
    ///
    /// A law with a pole there, or with α(0) ≠ 0, is [`Error::BadInput`]. If attachment is proved to
    /// leave no front, the error is [`Error::NoSuchQuantity`].
    pub fn check_law(&self) -> Result<LawFacts> {
        self.facts.get_or_init(|| LawFacts::prove(&self.law, &self.field, &self.diffusion)).clone()
    }
}
