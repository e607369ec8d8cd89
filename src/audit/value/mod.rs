//! What a printed value claims, and the verdict of an enclosure on it. All of it is exact.

mod notation;
pub(super) mod spelling;
#[cfg(test)]
mod tests;

use crate::check::arithmetic::{Bounds, Exact};
use crate::error::{Error, Result};
use notation::number;
use rug::Rational;
use std::fmt;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::str::FromStr;

/// What the proofs say of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Every member of the enclosure satisfies the claim.
    Confirmed,
    /// No member does.
    Refuted,
    /// There is no enclosure, it straddles an end of what is claimed, or the claim says more than it can show.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Confirmed => "confirmed",
            Self::Refuted => "refuted",
            Self::Undecided => "undecided",
        })
    }
}

/// A number that is not negative, written like `0.02` or `2%`.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Tolerance(Exact);

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let size = match text.trim().strip_suffix('%') {
            Some(percent) => Exact(number(percent)? / 100),
            None => text.parse()?,
        };
        if size.0 < 0 {
            return Err(Error::BadInput(format!("the margin {size} is negative")));
        }
        Ok(Self(size))
    }
}

/// The set in which a quantity is claimed to lie, in any spelling of `docs/audit.md`.
///
/// It prints as that set, and checks one number against a proof:
///
/// ```no_run
/// use streamer_evans::audit::{ClaimedValue, Verdict};
/// use streamer_evans::{Front, Parameters};
///
/// let k_0 = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?.curve()?.k_0();
/// let claim: ClaimedValue = "0.482".parse()?;
/// assert_eq!((claim.to_string().as_str(), claim.judge(k_0)), ("[0.4815, 0.4825]", Verdict::Refuted));
/// assert!(claim.gap(k_0).unwrap().upper() < 5e-4);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClaimedValue {
    from: Bound<Rational>,
    to: Bound<Rational>,
    /// A unit in the last digit of the printed centre; 0 if there is none.
    unit: Rational,
    is_printed_double: bool,
}

fn end(bound: &Bound<Rational>) -> Option<&Rational> {
    match bound {
        Included(end) | Excluded(end) => Some(end),
        Unbounded => None,
    }
}

impl ClaimedValue {
    fn new(from: Bound<Rational>, to: Bound<Rational>) -> Self {
        Self { from, to, unit: Rational::new(), is_printed_double: false }
    }

    /// The closed interval.
    pub(super) fn between(from: Rational, to: Rational) -> Result<Self> {
        if from > to {
            return Err(Error::BadInput("the range ends before it starts".into()));
        }
        Ok(Self::new(Included(from), Included(to)))
    }

    /// The lower end, if there is one.
    pub fn lower(&self) -> Option<Exact> {
        end(&self.from).cloned().map(Exact)
    }

    /// The upper end, if there is one.
    pub fn upper(&self) -> Option<Exact> {
        end(&self.to).cloned().map(Exact)
    }

    /// What an enclosure of the true value says of the claim.
    pub fn judge(&self, enclosure: Bounds) -> Verdict {
        let (least, most) = enclosure.get().endpoints().expect("bounds are finite");
        let is_past_start = |x: &rug::Float| match &self.from {
            Included(from) => x >= from,
            Excluded(from) => x > from,
            Unbounded => true,
        };
        let is_before_end = |x: &rug::Float| match &self.to {
            Included(to) => x <= to,
            Excluded(to) => x < to,
            Unbounded => true,
        };
        if is_past_start(&least) && is_before_end(&most) {
            Verdict::Confirmed
        } else if is_past_start(&most) && is_before_end(&least) {
            Verdict::Undecided
        } else {
            Verdict::Refuted
        }
    }

    /// Holds the distance from the enclosed value to the set, if that is proved to be positive.
    pub fn gap(&self, enclosure: Bounds) -> Option<Bounds> {
        let value = enclosure.get();
        let below = self.lower().map(|from| from.enclose(value.precision()) - value);
        let above = self.upper().map(|to| value - to.enclose(value.precision()));
        below.into_iter().chain(above).filter_map(|gap| Bounds::new(gap).ok()).find(|gap| gap.lower() > 0.0)
    }

    /// Whether the claim is refuted, but by less than half a unit in the last digit of its printed centre.
    pub fn is_marginal(&self, enclosure: Bounds) -> bool {
        let (Some(from), Some(to)) = (end(&self.from), end(&self.to)) else { return false };
        let half = self.unit.clone() / 2u32;
        let near = Self::new(Excluded(from.clone() - &half), Excluded(half + to));
        self.judge(enclosure) == Verdict::Refuted && near.judge(enclosure) == Verdict::Confirmed
    }

    /// Moves each end outward by `absolute`, and by `relative` times the size of the claimed value.
    #[must_use]
    pub fn with_tolerance(self, relative: &Tolerance, absolute: &Tolerance) -> Self {
        let ends: Vec<_> = [&self.from, &self.to].into_iter().filter_map(end).collect();
        let centre = ends.iter().copied().sum::<Rational>() / ends.len() as u32;
        let margin = centre.abs() * &relative.0.0 + &absolute.0.0;
        Self {
            from: self.from.map(|from| from - &margin),
            to: self.to.map(|to| to + &margin),
            is_printed_double: self.is_printed_double && margin == 0,
            unit: self.unit,
        }
    }

    /// Whether this claims correct rounding of all the digits that a program prints of a double.
    pub fn is_printed_double(&self) -> bool {
        self.is_printed_double
    }

    /// Whether the set lies between all members of `from` and all members of `to`.
    pub(super) fn is_between(&self, &[from, to]: &[Bounds; 2]) -> bool {
        let ends = |bounds: Bounds| bounds.get().endpoints().expect("bounds are finite");
        end(&self.from).is_some_and(|start| ends(from).1 <= *start)
            && end(&self.to).is_some_and(|end| ends(to).0 >= *end)
    }

    /// About how many significant digits an interval pins down; 0 for other sets.
    pub(super) fn digits(&self) -> u32 {
        let (Some(from), Some(to)) = (end(&self.from), end(&self.to)) else { return 0 };
        if from == to {
            return 0;
        }
        let (whole, _) = ((from.clone() + to) / (to.clone() - from)).trunc().into_numer_denom();
        whole.significant_bits() * 301 / 1000
    }
}

impl fmt::Display for ClaimedValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_strict = |bound: &Bound<Rational>| matches!(bound, Excluded(_));
        formatter.pad(&match (self.lower(), self.upper()) {
            (Some(from), Some(to)) => format!("[{from}, {to}]"),
            (Some(from), None) => format!("{} {from}", if is_strict(&self.from) { '>' } else { '≥' }),
            (None, to) => {
                format!("{} {}", if is_strict(&self.to) { '<' } else { '≤' }, to.unwrap_or_default())
            }
        })
    }
}
