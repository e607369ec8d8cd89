//! The second proof of a certificate.

use super::checker::Checker;
use super::document::{Certificate, MAX_WORK, about_statement};
use super::replan::replan;
use super::statement::Statement;
use crate::check::model::Law;
use crate::error::{Error, Result, require};
use crate::progress::Progress;

/// Proves the statements of a [`Certificate`] again, on plain intervals, with ends in MPFR or in integers.
///
/// Where the witnesses of a statement do not suffice, it plans new ones once, and checks those in the same way.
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
/// assert!(matches!(check(r#"{"format": 0}"#), Err(Error::BadInput(_))));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Verifier {
    laws: Vec<Law>,
    progress: Progress,
    is_strict: bool,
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

    /// Uses the witnesses in the file alone, and never plans new ones.
    #[must_use]
    pub fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// Succeeds only if the words of each statement are proved.
    ///
    /// A statement that is false, or follows neither from its witnesses nor from new ones, is [`Error::Rejected`].
    /// An unknown law, and inputs outside the model, are [`Error::BadInput`].
    pub fn verify(&self, certificate: &Certificate) -> Result<()> {
        self.verify_where(certificate, |_| true)
    }

    /// The same for the statements that are `chosen`. Nothing is proved of the others.
    pub fn verify_where(&self, certificate: &Certificate, chosen: impl Fn(&Statement) -> bool) -> Result<()> {
        self.examine(certificate, chosen).map(drop)
    }

    /// The same, and lists the statements that needed new witnesses.
    pub fn examine<'a>(
        &self,
        certificate: &'a Certificate,
        chosen: impl Fn(&Statement) -> bool,
    ) -> Result<Vec<&'a Statement>> {
        let budget = if self.is_strict { 0.0 } else { MAX_WORK };
        check(certificate, chosen, &mut Checker::new(&self.laws, &self.progress), budget)
    }
}

/// Reads all statements before it starts on the proofs of those that are `chosen`. New witnesses
/// may take the work `budget` in all, and it returns the statements that got them.
pub(super) fn check<'a>(
    certificate: &'a Certificate,
    chosen: impl Fn(&Statement) -> bool,
    checker: &mut Checker,
    mut budget: f64,
) -> Result<Vec<&'a Statement>> {
    let statements = || certificate.statements().iter().enumerate();
    for (index, statement) in statements() {
        read(statement, checker).map_err(|error| about_statement(index, error))?;
    }
    let mut replanned = Vec::new();
    for (index, statement) in statements().filter(|(_, statement)| chosen(statement)) {
        let outcome = match statement.claim.get().check(checker) {
            Err(failure @ Error::Unproved { .. }) if budget > 0.0 => {
                replanned.push(statement);
                check_anew(statement, checker, &mut budget).map_err(|second| match second {
                    Error::Rejected(_) | Error::Stopped { .. } => second,
                    _ => failure,
                })
            }
            outcome => outcome,
        };
        outcome.map_err(|error| about_statement(index, error))?;
    }
    Ok(replanned)
}

/// Proves the words of `statement` from new witnesses.
fn check_anew(statement: &Statement, checker: &mut Checker, budget: &mut f64) -> Result<()> {
    let claim = replan(&statement.claim, checker)?;
    *budget -= claim.get().work()?;
    require(
        *budget >= 0.0 && claim.get().words() == statement.words(),
        "the statement",
        "no new witnesses fit it",
    )?;
    claim.get().check(checker)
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
