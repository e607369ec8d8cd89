//! What a sweep can prove.

use crate::error::{Error, Result};
use std::str::FromStr;

/// The names are the keys of the other commands' JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Quantity {
    /// v*.
    VStar,
    /// c*.
    CStar,
    /// Λ*.
    LambdaStar,
    /// σ⁻.
    SigmaMinus,
    /// λ⁻.
    LambdaMinus,
    /// The place of the maximum of the dispersion curve.
    KMax,
    /// That maximum.
    SMax,
    /// The zero k₀ of the curve.
    K0,
    /// The end of the curve.
    KEnd,
    /// The coefficient of k^(3/2) in s(k).
    CThreeHalves,
    /// A growth rate at each k, as [`Front::growth`](crate::Front::growth) proves it.
    S,
}

const NAMES: [(Quantity, &str); 11] = [
    (Quantity::VStar, "v_star"),
    (Quantity::CStar, "c_star"),
    (Quantity::LambdaStar, "lambda_star"),
    (Quantity::SigmaMinus, "sigma_minus"),
    (Quantity::LambdaMinus, "lambda_minus"),
    (Quantity::KMax, "k_max"),
    (Quantity::SMax, "s_max"),
    (Quantity::K0, "k_0"),
    (Quantity::KEnd, "k_end"),
    (Quantity::CThreeHalves, "c_three_halves"),
    (Quantity::S, "s"),
];

impl Quantity {
    /// All names, in the order of the rows.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.into_iter().map(|(_, name)| name)
    }

    /// Its name in a file, such as `k_0`.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        NAMES.into_iter().find(|(_, name)| *name == text).map(|(quantity, _)| quantity).ok_or_else(|| {
            let names = Self::names().collect::<Vec<_>>().join(", ");
            Error::BadInput(format!(
                "'{}' is no quantity; the possible values are {names}",
                text.escape_debug()
            ))
        })
    }
}
