//! What a caller may ask of a proof.

use crate::check::precision::MAX_DIGITS;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::search::Goal;

/// The accuracy of results, and where progress goes.
///
/// ```
/// use streamer_evans::{Front, Options, Parameters};
///
/// let parameters = Parameters::new("-1".parse()?, "0.1".parse()?)?;
/// let front = Front::prove_with(&parameters, Options::default().with_digits(20)?)?;
/// assert!(front.sigma_minus().relative_width() <= 1e-20);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) digits: Option<u32>,
    pub(crate) progress: Progress,
}

impl Options {
    /// The most digits that can be asked for.
    pub const MAX_DIGITS: u32 = MAX_DIGITS;

    /// Demands a relative width of at most 10^−`digits`. Without it, proofs aim at 9 digits.
    pub fn with_digits(self, digits: u32) -> Result<Self> {
        if !(1..=MAX_DIGITS).contains(&digits) {
            return Err(Error::BadInput(format!("{digits} digits is outside the range 1 to {MAX_DIGITS}")));
        }
        Ok(Self { digits: Some(digits), ..self })
    }

    /// Sends reports of progress there.
    #[must_use]
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    pub(crate) fn goal(&self) -> Goal {
        // Just below 1e-9, which leaves room for printing outward.
        self.digits.map_or(Goal::Aim(0.99e-9), Goal::Digits)
    }
}
