//! Exit statuses other than 0.

use std::io::Write;
use std::process::ExitCode;
use streamer_evans::Error;

/// Why a command did not succeed.
#[derive(Debug)]
pub enum Failure {
    /// Status 1: it could not be proved, or there is no such quantity.
    Unproved(String),
    /// Status 2: bad input, or past a stated limit.
    BadInput(String),
    /// Status 3: a claim is refuted, or a certificate does not hold.
    Refuted(String),
}

/// What a command returns.
pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Prints the message on standard error.
    pub fn announce(self) -> ExitCode {
        let (status, message) = match self {
            Self::Unproved(message) => (1, message),
            Self::BadInput(message) => (2, message),
            Self::Refuted(message) => (3, message),
        };
        // There is nowhere left to report a closed standard error.
        let _ = writeln!(std::io::stderr(), "error: {message}");
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::BadInput(message) => Self::BadInput(message),
            Error::Unproved { ref reason, .. } if !reason.contains("; ") => Self::Unproved(format!(
                "{error}; try --digits 20, or parameters within 0.3 ≤ |E∞| ≤ 20 and 0.001 ≤ D ≤ 1"
            )),
            other => Self::Unproved(other.to_string()),
        }
    }
}
