//! Claims, before they are checked.

use super::assertion::{Assertion, Tolerance};
use super::quantity::Quantity;
use crate::check::arithmetic::{Exact, ExactComplex};
use crate::check::model::Parameters;

/// A quantity at given parameters. Those that it does not depend on are absent.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub quantity: &'static Quantity,
    pub parameters: Option<Parameters>,
    pub k: Option<Exact>,
    pub s: Option<ExactComplex>,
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
    /// The assertion as text, where `printed` needs an interpretation.
    pub reading: Option<String>,
    pub assertion: Assertion,
    pub erratum: Option<Erratum>,
}

/// Why claims of the paper are known to be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Erratum {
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

/// A list of claims: the paper's, as from [`Claims::paper`], or a file's, from [`Claims::read`].
#[derive(Clone, Debug)]
pub struct Claims {
    pub(super) claims: Vec<Claim>,
    pub(super) bad_rows: Vec<BadRow>,
    /// Whether these are all of the paper's claims, as it prints them.
    pub(super) is_paper: bool,
}

impl Claims {
    /// Widens each claim by `absolute`, and by `relative` times the size of its value.
    #[must_use]
    pub fn with_tolerance(mut self, relative: &Tolerance, absolute: &Tolerance) -> Self {
        for claim in &mut self.claims {
            claim.assertion = claim.assertion.widened(relative, absolute);
        }
        Self { is_paper: false, ..self }
    }
}
