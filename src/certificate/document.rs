//! The file: its version, its JSON and its limits.

use super::statement::Statement;
use super::witness::within;
use crate::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The format that is written. Format 1 is the same, without the tolerances of patches.
const FORMAT: u64 = 2;
const MAX_STATEMENTS: usize = 10_000;
/// In values of Δ at 64 bits.
pub(super) const MAX_WORK: f64 = 500_000.0;

/// A list of statements, each with the witnesses from which a [`Verifier`](super::Verifier) proves
/// it again. It is within the limits of the format, but nothing else about it is trusted.
///
/// ```
/// use streamer_evans::{Certificate, Front, Options, Parameters, Statement, Verifier};
///
/// let parameters = Parameters::new("-1".parse()?, "0.1".parse()?)?;
/// let front = Front::prove_with(&parameters, Options::default().with_digits(6)?)?;
/// let text = Certificate::new(vec![Statement::front(&front)?])?.to_json();
///
/// let received = Certificate::from_json(&text)?;
/// Verifier::default().verify(&received)?;
/// assert!(received.statements()[0].words().contains("σ⁻ ∈ [0.144093"));
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate(Document);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: u64,
    statements: Vec<Statement>,
}

/// The part that every version shares.
#[derive(Deserialize)]
struct Header {
    format: u64,
}

impl Certificate {
    /// The largest file, in bytes.
    pub const MAX_BYTES: usize = 16 << 20;

    /// Refuses statements that [`Certificate::from_json`] would not read back.
    pub fn new(statements: Vec<Statement>) -> Result<Self> {
        Self::from_json(&Self(Document { format: FORMAT, statements }).to_json())
    }

    /// Reads a certificate. A malformed one, an unknown version and a witness past the limits are
    /// [`Error::BadInput`].
    pub fn from_json(text: &str) -> Result<Self> {
        within("the size of the certificate in bytes", text.len(), 0..=Self::MAX_BYTES)?;
        let text = text.trim_start_matches('\u{feff}');
        let Header { format } = parse(text)?;
        if !(1..=FORMAT).contains(&format) {
            return Err(Error::BadInput(format!(
                "the certificate has the unknown format {format}; this version reads formats 1 to {FORMAT}"
            )));
        }
        let document: Document = parse(text)?;
        within("the number of statements", document.statements.len(), 1..=MAX_STATEMENTS)?;
        let work = |(index, statement): (usize, &Statement)| {
            statement.claim.get().work().map_err(|error| about_statement(index, error))
        };
        let total: f64 = document.statements.iter().enumerate().map(work).sum::<Result<_>>()?;
        within("the work of the certificate, in values of Δ", total.ceil() as u64, 0..=MAX_WORK as u64)?;
        Ok(Self(document))
    }

    /// The text of the file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("plain data") + "\n"
    }

    /// The statements, at least one.
    pub fn statements(&self) -> &[Statement] {
        &self.0.statements
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text)
        .map_err(|cause| Error::BadInput(format!("this is not a certificate: {}", printable(&cause))))
}

/// Names the statement. Unless it is malformed, or its check was stopped, a statement that fails is rejected.
pub(super) fn about_statement(index: usize, error: Error) -> Error {
    let (number, cause) = (index + 1, printable(&error));
    match error {
        Error::BadInput(_) => Error::BadInput(format!("statement {number}: {cause}")),
        Error::Stopped { .. } => error,
        _ => Error::Rejected(format!("statement {number} does not hold: {cause}")),
    }
}

/// A message that may quote the file, kept short and free of control characters.
fn printable(message: &impl ToString) -> String {
    const LONGEST: usize = 1000;
    let message = message.to_string();
    let shown = message.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    shown.chain(message.chars().nth(LONGEST).map(|_| '…')).collect()
}
