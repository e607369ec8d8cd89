//! Claims, after they are checked.

use super::assertion::Verdict;
use super::claim::{BadRow, Claim};
use super::quantity::Formula;
use crate::certificate::Statement;
use crate::check::arithmetic::{Bounds, Exact};
use crate::check::model::Parameters;
use crate::error::{Error, Result};
use serde::ser::SerializeMap;

/// A claim with its enclosure and its verdict. It serialises as an entry of `claims` in `audit --json`.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) claim: Claim,
    pub(super) enclosure: Result<Bounds>,
}

impl Finding {
    /// The place in the paper, such as `table` or `section 6.2`, or else `file`.
    pub fn source(&self) -> &str {
        &self.claim.source
    }

    /// The line in the file.
    pub fn line(&self) -> Option<usize> {
        self.claim.line
    }

    /// The key of the quantity.
    pub fn quantity(&self) -> &str {
        self.claim.subject.quantity.key
    }

    /// The front, if the quantity belongs to one.
    pub fn parameters(&self) -> Option<&Parameters> {
        self.claim.subject.parameters.as_ref()
    }

    /// The wave number, if the quantity depends on one.
    pub fn k(&self) -> Option<&Exact> {
        self.claim.subject.k.as_ref()
    }

    /// The claimed value.
    pub fn printed(&self) -> &str {
        &self.claim.printed
    }

    /// Holds the true value, if that could be proved.
    pub fn enclosure(&self) -> Option<Bounds> {
        self.enclosure.as_ref().ok().copied()
    }

    /// The true value, correctly rounded to two digits more than the claim has, and at least five.
    /// There are fewer where the enclosure does not decide so many.
    pub fn rounded(&self) -> Option<String> {
        if let Formula::Count(_) = self.claim.subject.quantity.formula {
            return self.enclosure().map(Bounds::lower_decimal);
        }
        self.enclosure()?.rounded((self.claim.assertion.digits() as usize + 2).max(5))
    }

    /// What the enclosure says of the claim.
    pub fn verdict(&self) -> Verdict {
        self.enclosure().map_or(Verdict::Undecided, |enclosure| self.claim.assertion.judge(enclosure))
    }

    /// Why the claim is undecided.
    pub fn reason(&self) -> Option<String> {
        (self.verdict() == Verdict::Undecided).then(|| match &self.enclosure {
            Ok(_) => {
                "the enclosure holds an end of what is claimed; give the value a margin, or fewer digits"
                    .into()
            }
            Err(error) => Error::to_string(error),
        })
    }

    /// The note on a refuted claim that is listed as a known erratum.
    pub fn erratum(&self) -> Option<&str> {
        self.claim
            .erratum
            .as_ref()
            .filter(|_| self.verdict() == Verdict::Refuted)
            .map(|known| known.note.as_str())
    }
}

impl serde::Serialize for Finding {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        fn put<M: SerializeMap>(
            map: &mut M,
            key: &str,
            value: Option<impl serde::Serialize>,
        ) -> std::result::Result<(), M::Error> {
            value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
        }
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("source", self.source())?;
        put(&mut map, "line", self.line())?;
        put(&mut map, "statement", self.claim.statement.as_ref())?;
        map.serialize_entry("quantity", self.quantity())?;
        put(&mut map, "field", self.parameters().map(Parameters::field))?;
        put(&mut map, "diffusion", self.parameters().map(Parameters::diffusion))?;
        put(&mut map, "ionization", self.parameters().map(|parameters| parameters.ionization().to_string()))?;
        put(&mut map, "k", self.k())?;
        put(&mut map, "s", self.claim.subject.s.as_ref().map(ToString::to_string))?;
        map.serialize_entry("printed", self.printed())?;
        put(&mut map, "read_as", self.claim.reading.as_ref())?;
        put(&mut map, "enclosure", self.enclosure())?;
        put(&mut map, "rounded", self.rounded())?;
        map.serialize_entry("verdict", &self.verdict())?;
        put(&mut map, "reason", self.reason())?;
        put(&mut map, "erratum", self.erratum())?;
        map.end()
    }
}

/// The verdicts on a list of [`Claims`](super::Claims), in their order.
#[derive(Clone, Debug)]
pub struct Audit {
    pub(super) findings: Vec<Finding>,
    pub(super) bad_rows: Vec<BadRow>,
    pub(super) statements: Vec<Statement>,
    pub(super) is_paper: bool,
}

impl Audit {
    /// One finding for each claim.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The rows of the file that have no finding.
    pub fn bad_rows(&self) -> &[BadRow] {
        &self.bad_rows
    }

    /// The proved statements from which the enclosures follow, for a [`Certificate`](crate::Certificate).
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// How many claims have that verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.findings.iter().filter(|finding| finding.verdict() == verdict).count()
    }
}
