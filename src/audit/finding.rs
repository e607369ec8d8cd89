//! One claim, after it is checked.

use super::claim::{Basis, Claim, Known};
use super::quantity::Formula;
use super::value::{ClaimedValue, Verdict};
use crate::check::arithmetic::{Bounds, Exact};
use crate::check::model::Parameters;
use crate::error::Result;
use serde::ser::SerializeMap;

/// What is proved of the subject of a claim.
#[derive(Clone, Debug)]
pub(super) struct Enclosed {
    pub value: Bounds,
    pub scope: Scope,
}

/// How far an enclosure speaks for the quantity that a claim names.
#[derive(Clone, Debug)]
pub(super) enum Scope {
    /// It holds that quantity.
    Whole,
    /// It holds a point of the curve below s = 0, where the paper uses another Evans function.
    Continued,
    /// It holds one zero, and there is no other between these two ends. Elsewhere there may be.
    Local(Box<[Bounds; 2]>),
}

/// A claim with its enclosure and its verdict. It serialises as an entry of `claims` in `audit --json`.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) claim: Claim,
    pub(super) enclosed: Result<Enclosed>,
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

    /// The claimed value, as text.
    pub fn printed(&self) -> &str {
        &self.claim.printed
    }

    /// The claimed set, with any tolerance. A statement of the paper that no one number decides has none.
    pub fn claimed(&self) -> Option<&ClaimedValue> {
        self.claim.value.as_ref()
    }

    /// Who chose that set.
    pub fn basis(&self) -> Basis {
        self.claim.basis
    }

    /// Holds the true value, if that could be proved.
    pub fn enclosure(&self) -> Option<Bounds> {
        self.enclosed.as_ref().ok().map(|enclosed| enclosed.value)
    }

    /// The true value, correctly rounded to two digits more than the claim has, and at least five.
    /// There are fewer where the enclosure does not decide so many.
    pub fn rounded(&self) -> Option<String> {
        if let Formula::Count(_) = self.claim.subject.quantity.formula {
            return self.enclosure().map(Bounds::lower_decimal);
        }
        self.enclosure()?.rounded((self.claimed().map_or(0, ClaimedValue::digits) as usize + 2).max(5))
    }

    /// What the enclosure says of the claim.
    pub fn verdict(&self) -> Verdict {
        let (Some(claimed), Ok(enclosed)) = (self.claimed(), &self.enclosed) else {
            return Verdict::Undecided;
        };
        match (claimed.judge(enclosed.value), &enclosed.scope) {
            (Verdict::Refuted, Scope::Local(isolation)) if !claimed.is_between(isolation) => {
                Verdict::Undecided
            }
            (verdict, _) => verdict,
        }
    }

    /// Whether the enclosure holds an end of the claimed set, so that more digits may decide it.
    pub(super) fn is_straddled(&self) -> bool {
        self.claimed()
            .zip(self.enclosure())
            .is_some_and(|(claimed, at)| claimed.judge(at) == Verdict::Undecided)
    }

    /// Holds the distance from the enclosed value to the claimed set, if it is proved to lie outside.
    pub fn gap(&self) -> Option<Bounds> {
        self.claimed()?.gap(self.enclosure()?)
    }

    /// Whether the claim is refuted, but by less than half a unit in the last digit of its printed centre.
    pub fn is_marginal(&self) -> bool {
        // A set that stands for words has no printed centre.
        self.claim.reading.is_none()
            && self.verdict() == Verdict::Refuted
            && self.claimed().zip(self.enclosure()).is_some_and(|(claimed, at)| claimed.is_marginal(at))
    }

    /// Why the claim is undecided.
    pub fn reason(&self) -> Option<String> {
        (self.verdict() == Verdict::Undecided).then(|| match (&self.enclosed, self.known()) {
            (Err(error), _) => error.to_string(),
            (_, Some(known)) => known.note.clone(),
            _ if self.is_straddled() => {
                "the enclosure holds an end of what is claimed; give the value a margin, or fewer digits"
                    .into()
            }
            _ => "the zero that was enclosed misses the claim, but it is not proved that no other meets it"
                .into(),
        })
    }

    /// What the verdict means, where that is less than the name of the quantity suggests.
    pub fn note(&self) -> Option<&'static str> {
        self.claimed()?;
        match (&self.enclosed.as_ref().ok()?.scope, self.claim.subject.quantity.formula) {
            (Scope::Whole, _) => None,
            (Scope::Continued, _) => Some(
                "below s = 0 the curve is that of the Evans function continued from s > 0; the paper uses \
                 another function there",
            ),
            (Scope::Local(_), Formula::Layer) => Some(
                "K₀ is only locally unique: confirmed means that the layer has a neutral wave number in the \
                 claimed set, and refuted that it has none there",
            ),
            (Scope::Local(_), _) => Some(
                "at D = 0 the eigenvalue is only locally unique: confirmed means that an eigenvalue meets the \
                 claim, and refuted that none does",
            ),
        }
    }

    /// What is not known of the ionization law, as [`LawFacts::caveat`](crate::LawFacts::caveat) says it.
    pub fn law_caveat(&self) -> Option<&'static str> {
        self.enclosure()?;
        self.parameters()?.check_law().ok()?.caveat()
    }

    /// Advice, where a claim that is not confirmed may say more than its author meant.
    pub fn hint(&self) -> Option<&'static str> {
        self.gap()?;
        if self.claimed()?.is_printed_double() {
            return Some(
                "the value looks like a printed double, and claims that all its digits are right; use \
                 --tolerance to say how accurate it is",
            );
        }
        self.claim.has_unknown_digits.then_some(
            "the workbook does not fix the displayed digits, so all stored ones were taken as claimed; give \
             the cell a number format, or use --tolerance",
        )
    }

    /// The entry of the paper's lists that foretells this verdict.
    pub(super) fn known(&self) -> Option<&Known> {
        let foretold = if self.claimed().is_some() { Verdict::Refuted } else { Verdict::Undecided };
        self.claim.known.as_ref().filter(|_| self.enclosed.is_ok() && self.verdict() == foretold)
    }

    /// Whether this is a claim of the paper that is listed as refuted or as undecided, and is so.
    pub fn is_known(&self) -> bool {
        self.known().is_some()
    }

    /// The note on a refuted claim that is listed as a known erratum.
    pub fn erratum(&self) -> Option<&str> {
        self.known().filter(|_| self.verdict() == Verdict::Refuted).map(|known| known.note.as_str())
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
        map.serialize_entry("basis", &self.basis())?;
        put(&mut map, "enclosure", self.enclosure())?;
        put(&mut map, "rounded", self.rounded())?;
        map.serialize_entry("verdict", &self.verdict())?;
        map.serialize_entry("marginal", &self.is_marginal())?;
        map.serialize_entry("known", &self.is_known())?;
        put(&mut map, "gap", self.gap())?;
        put(&mut map, "reason", self.reason())?;
        put(&mut map, "note", self.note())?;
        put(&mut map, "law_caveat", self.law_caveat())?;
        put(&mut map, "hint", self.hint())?;
        put(&mut map, "erratum", self.erratum())?;
        map.end()
    }
}
