//! Exit statuses other than 0.

use streamer_evans::{Error, approx};

/// Why a command did not succeed.
#[derive(Debug)]
pub enum Failure {
    /// Status 1: it could not be proved, or not in time, or there is no such quantity.
    Unproved(String),
    /// Status 2: bad input, or past a stated limit.
    BadInput(String),
    /// Status 3: a claim is refuted, or a certificate does not hold.
    Refuted(String),
    /// Status 130: Ctrl-C.
    Interrupted(String),
}

/// What a command returns.
pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn status(&self) -> u8 {
        match self {
            Self::Unproved(_) => 1,
            Self::BadInput(_) => 2,
            Self::Refuted(_) => 3,
            Self::Interrupted(_) => 130,
        }
    }

    pub fn message(&self) -> &str {
        let (Self::Unproved(text) | Self::BadInput(text) | Self::Refuted(text) | Self::Interrupted(text)) =
            self;
        text
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::BadInput(message) => Self::BadInput(message),
            Error::Rejected(message) => Self::Refuted(message),
            Error::Stopped { timed_out: false, .. } => Self::Interrupted(error.to_string()),
            Error::Unproved { ref reason, .. } if !reason.contains("; ") => Self::Unproved(format!(
                "{error}; try --digits 20, or parameters within 0.05 ≤ |E∞| ≤ 50 and 1e-10 ≤ D ≤ 10, with ε below 7"
            )),
            other => Self::Unproved(other.to_string()),
        }
    }
}

impl From<approx::Error> for Failure {
    fn from(error: approx::Error) -> Self {
        if error.is_bad_input() {
            Self::BadInput(error.to_string())
        } else {
            Self::Unproved(error.to_string())
        }
    }
}
