//! The second proof of a certificate.

use super::checker::Checker;
use super::document::{Certificate, about_statement};
use super::statement::Statement;
use crate::check::model::Law;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// Proves the statements of a [`Certificate`] again, with no search, on plain MPFR intervals.
///
/// A certificate names its ionization law. For a law from outside the crate, supply its formula:
///
/// ```
/// use streamer_evans::{Certificate, Error, Expression, Ionization, Verifier};
///
/// struct Cubic;
///
/// impl Ionization for Cubic {
///     fn name(&self) -> String {
///         "cubic".into()
///     }
///
///     fn coefficient(&self, e: Expression) -> Expression {
///         e.powi(3)
///     }
/// }
///
/// fn check(text: &str) -> Result<(), Error> {
///     Verifier::default().with_law(Cubic).verify(&Certificate::from_json(text)?)
/// }
/// assert!(matches!(check(r#"{"format": 2}"#), Err(Error::BadInput(_))));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Verifier {
    laws: Vec<Law>,
    progress: Progress,
}

impl Verifier {
    /// Uses `law` for the statements that give its name.
    #[must_use]
    pub fn with_law(mut self, law: impl Into<Law>) -> Self {
        self.laws.push(law.into());
        self
    }

    /// Sends reports of progress there.
    #[must_use]
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Succeeds only if the words of each statement are proved.
    ///
    /// A statement that is false, or does not follow from its witnesses, is [`Error::Rejected`].
    /// An unknown law, and inputs outside the model, are [`Error::BadInput`].
    pub fn verify(&self, certificate: &Certificate) -> Result<()> {
        self.verify_where(certificate, |_| true)
    }

    /// The same for the statements that are `chosen`. Nothing is proved of the others.
    pub fn verify_where(&self, certificate: &Certificate, chosen: impl Fn(&Statement) -> bool) -> Result<()> {
        check(certificate, chosen, &mut Checker::new(&self.laws, &self.progress))
    }
}

/// Reads all statements before it starts on the proofs of those that are `chosen`.
pub(super) fn check(
    certificate: &Certificate,
    chosen: impl Fn(&Statement) -> bool,
    checker: &mut Checker,
) -> Result<()> {
    let statements = || certificate.statements().iter().enumerate();
    for (index, statement) in statements() {
        read(statement, checker).map_err(|error| about_statement(index, error))?;
    }
    for (index, statement) in statements().filter(|(_, statement)| chosen(statement)) {
        statement.claim.get().check(checker).map_err(|error| about_statement(index, error))?;
    }
    Ok(())
}

/// The checks that take no time.
fn read(statement: &Statement, checker: &Checker) -> Result<()> {
    let claim = statement.claim.get();
    let words = claim.words();
    if statement.words() != words {
        return Err(Error::Rejected(format!("its words differ from its numbers, which say: {words}")));
    }
    claim.inputs().map_or(Ok(()), |inputs| checker.parameters(inputs).map(drop))
}
