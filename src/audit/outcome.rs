//! All findings of an audit, their counts, and what they amount to.

use super::claim::{BadRow, Basis, Unread};
use super::finding::Finding;
use super::value::Verdict;
use crate::certificate::Statement;
use crate::error::Error;
use crate::report::Report;
use serde_json::Map;

pub(super) const VERDICTS: [Verdict; 3] = [Verdict::Confirmed, Verdict::Refuted, Verdict::Undecided];
pub(super) const BASES: [Basis; 2] = [Basis::Printed, Basis::Interpreted];

/// The verdicts on a list of [`Claims`](super::Claims), in their order.
///
/// It prints as the table of `audit`.
#[derive(Clone, Debug)]
pub struct Audit {
    pub(super) findings: Vec<Finding>,
    pub(super) unread: Unread,
    pub(super) statements: Vec<Statement>,
    pub(super) is_paper: bool,
}

/// Why an audit does not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Objection {
    /// A time limit or a [`Cancel`](crate::Cancel) left claims unchecked. It holds an [`Error::Stopped`].
    #[error("{0}")]
    Stopped(Error),
    /// Rows of the file could not be read. The text has a line for each.
    #[error("{0}")]
    BadRows(String),
    /// A claim is refuted, and is no known erratum.
    #[error("{0}")]
    Refuted(String),
    /// A claim is undecided, and is not listed as such.
    #[error("{0}")]
    Undecided(String),
}

impl Audit {
    /// One finding for each claim.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The rows of the file, or the cells of a wide table, that have no finding.
    pub fn bad_rows(&self) -> &[BadRow] {
        &self.unread.bad_rows
    }

    /// The names of the columns that were not read.
    pub fn skipped_columns(&self) -> &[String] {
        &self.unread.columns
    }

    /// Sentences on how the file was read: what else was skipped, and what had to be assumed.
    pub fn remarks(&self) -> &[String] {
        &self.unread.remarks
    }

    /// The proved statements from which the enclosures follow, for a [`Certificate`](crate::Certificate).
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// How many claims have that verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.findings.iter().filter(|finding| finding.verdict() == verdict).count()
    }

    /// How many of them have that basis.
    pub fn count_on(&self, basis: Basis, verdict: Verdict) -> usize {
        self.findings
            .iter()
            .filter(|finding| (finding.basis(), finding.verdict()) == (basis, verdict))
            .count()
    }

    /// What `audit` prints, in words and as JSON.
    pub fn summary(&self) -> Report {
        let counts = |basis: Basis| {
            let count = |verdict: Verdict| (verdict.to_string(), self.count_on(basis, verdict).into());
            (basis.to_string(), Map::from_iter(VERDICTS.map(count)).into())
        };
        let mut report = Report::new("audit");
        for verdict in VERDICTS {
            report.key(&verdict.to_string(), self.count(verdict));
        }
        report.key("by_basis", Map::from_iter(BASES.map(counts))).key("claims", &self.findings);
        report.key("bad_rows", self.bad_rows()).key("skipped_columns", self.skipped_columns());
        report.key("remarks", self.remarks()).line(self.to_string());
        let decided = || self.findings.iter().filter(|finding| finding.verdict() != Verdict::Undecided);
        if decided().next().is_some() {
            let has_notes = decided().any(|finding| finding.note().is_some());
            let sense = if has_notes { ", in the sense of the notes" } else { "" };
            report.proved(&format!(
                "the true value satisfies each confirmed claim, and no refuted one{sense}."
            ));
        }
        report
    }

    pub(super) fn stopped(&self) -> Option<&Error> {
        let mut errors = self.findings.iter().filter_map(|finding| finding.enclosed.as_ref().err());
        errors.find(|error| matches!(error, Error::Stopped { .. }))
    }

    /// The first kind of [`Objection`] that applies, or `None` if the audit passes.
    pub fn objection(&self) -> Option<Objection> {
        if let Some(stopped) = self.stopped() {
            return Some(Objection::Stopped(stopped.clone()));
        }
        if !self.bad_rows().is_empty() {
            let lines: Vec<_> =
                self.bad_rows().iter().map(|row| format!("line {}: {}", row.line, row.message)).collect();
            return Some(Objection::BadRows(lines.join("\n")));
        }
        let refuted = self.first_unforeseen(Verdict::Refuted).map(Objection::Refuted);
        refuted.or_else(|| self.first_unforeseen(Verdict::Undecided).map(Objection::Undecided))
    }

    fn first_unforeseen(&self, verdict: Verdict) -> Option<String> {
        let mut all =
            self.findings.iter().filter(|finding| finding.verdict() == verdict && !finding.is_known());
        let first = all.next()?;
        let more = match all.count() {
            0 => String::new(),
            count => format!(" (and {count} more)"),
        };
        let why = first.reason().or(first.hint().map(String::from)).map(|why| format!(": {why}"));
        let (place, quantity, printed) = (first.place(), first.quantity(), first.printed());
        Some(format!("{place}: {quantity} = {printed} is {verdict}{more}{}", why.unwrap_or_default()))
    }
}
