//! Why a request has no proved answer.

/// The reason why nothing was proved. No variant carries an estimate in place of a proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, outside the model, or past a stated limit.
    #[error("{0}")]
    BadInput(String),
    /// A hypothesis of a lemma could not be verified within the budget.
    #[error("could not prove {step}: {reason}")]
    Unproved {
        /// The step of the proof that failed.
        step: &'static str,
        /// What failed, and what to try.
        reason: String,
    },
    /// The quantity does not exist, such as s(k) past the end of the curve.
    #[error("{0}")]
    NoSuchQuantity(String),
    /// A statement in a certificate is false, or does not follow from its witnesses.
    #[error("{0}")]
    Rejected(String),
    /// A [`Cancel`](crate::Cancel) stopped the proof.
    #[error("{} while {step}", if *timed_out { "the time limit ran out" } else { "cancelled" })]
    Stopped {
        /// What the proof was doing.
        step: String,
        /// Whether a time limit stopped it.
        timed_out: bool,
    },
}

/// A proved value, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn unproved(step: &'static str, reason: impl Into<String>) -> Self {
        Self::Unproved { step, reason: reason.into() }
    }
}

/// Checks one hypothesis of a lemma.
pub(crate) fn require(holds: bool, step: &'static str, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::unproved(step, reason)) }
}
