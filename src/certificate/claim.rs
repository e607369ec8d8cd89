//! What each kind of statement provides.

use super::checker::Checker;
use super::witness::Inputs;
use crate::error::Result;

/// A statement in numbers, with its witnesses.
pub(super) trait Claim {
    /// The command that proves such a statement.
    fn kind(&self) -> &'static str;

    /// The front that it is about, if any.
    fn inputs(&self) -> Option<&Inputs>;

    /// All that [`Claim::check`] proves, with every input and enclosure.
    fn words(&self) -> String;

    /// About the work of [`Claim::check`], in values of Δ at 64 bits. It refuses a witness past
    /// the limits, and computes nothing.
    fn work(&self) -> Result<f64>;

    /// Proves the words from the witnesses: with no search, at the precision of `checker`.
    fn check(&self, checker: &mut Checker) -> Result<()>;
}
