//! Claims, before they are checked.

use super::quantity::Quantity;
use super::value::{ClaimedValue, Tolerance};
use crate::check::arithmetic::{Exact, ExactComplex};
use crate::check::model::Parameters;
use std::fmt;

/// A quantity at given parameters. Those that it does not depend on are absent.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub quantity: &'static Quantity,
    pub parameters: Option<Parameters>,
    pub k: Option<Exact>,
    pub s: Option<ExactComplex>,
}

/// Who chose the set in which a quantity is claimed to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The paper or the file gives it.
    Printed,
    /// This audit chose it, to stand for words like "about".
    Interpreted,
}

impl fmt::Display for Basis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Printed { "printed" } else { "interpreted" })
    }
}

/// One printed value.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    /// Its place in the paper, or `file`.
    pub source: String,
    /// Its line in a file.
    pub line: Option<usize>,
    /// What the paper says, where that is more than a number.
    pub statement: Option<String>,
    pub subject: Subject,
    pub printed: String,
    /// The value as text, where `printed` is not one.
    pub reading: Option<String>,
    pub basis: Basis,
    /// `None` for a statement that no one number decides. The subject is then only related to it.
    pub value: Option<ClaimedValue>,
    /// Whether a workbook leaves open how many digits it shows of the value.
    pub has_unknown_digits: bool,
    pub known: Option<Known>,
}

impl Claim {
    /// The claim that a file prints.
    pub fn printed(subject: Subject, printed: String, value: ClaimedValue) -> Self {
        Self {
            source: "file".into(),
            line: None,
            statement: None,
            subject,
            printed,
            reading: None,
            basis: Basis::Printed,
            value: Some(value),
            has_unknown_digits: false,
            known: None,
        }
    }
}

/// Why claims of the paper are known to be wrong, or to be out of reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Known {
    /// Its place in the list, where the weightiest come first.
    pub rank: usize,
    pub title: String,
    pub note: String,
}

/// A row of a file that states no claim which could be checked.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct BadRow {
    /// The line on which the row starts, counted from 1.
    pub line: usize,
    /// The value at fault, and the cause.
    pub message: String,
}

/// What a file holds beside its claims.
#[derive(Clone, Debug, Default)]
pub(super) struct Unread {
    pub bad_rows: Vec<BadRow>,
    /// The names of the columns that were skipped.
    pub columns: Vec<String>,
    /// Sentences on other parts that were skipped.
    pub remarks: Vec<String>,
}

/// A list of claims: the paper's, as from [`Claims::paper`], or a file's, from [`Claims::read`].
#[derive(Clone, Debug)]
pub struct Claims {
    pub(super) claims: Vec<Claim>,
    pub(super) unread: Unread,
    /// Whether these are all of the paper's claims, as it prints them.
    pub(super) is_paper: bool,
}

impl Claims {
    /// Widens each claim by `absolute`, and by `relative` times the size of its value.
    #[must_use]
    pub fn with_tolerance(mut self, relative: &Tolerance, absolute: &Tolerance) -> Self {
        for claim in &mut self.claims {
            claim.value = claim.value.take().map(|value| value.with_tolerance(relative, absolute));
        }
        Self { is_paper: false, ..self }
    }
}
