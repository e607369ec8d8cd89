//! What most statements share: the front that they are about, and where its proof starts.

use crate::check::arithmetic::Exact;
use crate::check::evans::Evans;
use crate::check::model::Parameters;
use crate::check::precision::{MAX_BITS, Precision};
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::RangeInclusive;

/// A second proof is planned this many bits more accurate than its room demands.
pub(super) const GUARD_BITS: f64 = 3.0;
/// The accuracies that a witness may ask for.
const BITS: RangeInclusive<u32> = 16..=MAX_BITS;
/// The least accuracy that is written. Below about 40 bits the proof of a front can fail.
const LEAST_WRITTEN_BITS: u32 = 48;

/// The exact inputs of a front.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Inputs {
    pub field: Exact,
    pub diffusion: Exact,
    pub ionization: String,
}

impl From<&Parameters> for Inputs {
    fn from(parameters: &Parameters) -> Self {
        let (field, diffusion) = (parameters.field().clone(), parameters.diffusion().clone());
        Self { field, diffusion, ionization: parameters.ionization().to_string() }
    }
}

impl fmt::Display for Inputs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, diffusion, ionization } = self;
        write!(formatter, "E∞ = {field}, D = {diffusion} and ionization {ionization}")
    }
}

/// Where the proof of a front starts, and how accurate it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FrontWitness {
    pub sigma_minus: Exact,
    pub bits: u32,
}

impl FrontWitness {
    /// For a proof that may be `spare` bits less accurate than the one at `level`.
    pub fn of(level: &Evans, spare: f64) -> Self {
        let bits = second_bits(level.precision(), spare);
        // The centre of the proved enclosure is nearer to σ⁻ than the guess that led to it.
        let sigma_minus = Exact::near(level.front().sigma_minus(), Precision::plain(bits).front().bits + 8);
        Self { sigma_minus, bits }
    }

    /// The same for values of Δ at the wave number `k` > 0.
    pub fn at(level: &Evans, k: &Exact, spare: f64) -> Self {
        Self::of(level, spare - small_k_bits(level, &[k.to_f64()], &[k.to_f64()]))
    }

    /// The work of this front and of `values` values of Δ along it, in values at 64 bits.
    pub fn work(&self, values: usize) -> Result<f64> {
        work(self.bits, values)
    }
}

/// The bits that a second proof needs beyond those of `level`, if it takes values of Δ at the wave
/// numbers `second` in place of `first`. Errors grow like 1/k, and at small k a level may use more bits.
pub(super) fn small_k_bits(level: &Evans, first: &[f64], second: &[f64]) -> f64 {
    let least = second.iter().copied().fold(f64::INFINITY, f64::min);
    let matching = |&k: &f64| f64::from(level.accuracy_at(k).bits) + (k / least).log2();
    let needed = first.iter().map(matching).fold(f64::INFINITY, f64::min);
    (needed - f64::from(level.precision().bits)).floor().max(0.0)
}

/// The accuracy for a proof that may be `spare` bits less accurate than the `first`.
pub(super) fn second_bits(first: Precision, spare: f64) -> u32 {
    let lost = spare - GUARD_BITS;
    let suffices = |&bits: &u32| {
        f64::from(bits) >= f64::from(first.bits) - lost
            && f64::from(Precision::plain(bits).front().bits) >= f64::from(first.front().bits) - lost
    };
    // Few different accuracies let statements share a front.
    (LEAST_WRITTEN_BITS..MAX_BITS).step_by(4).find(suffices).unwrap_or(MAX_BITS)
}

/// [`FrontWitness::work`] at an accuracy of `bits`.
pub(super) fn work(bits: u32, values: usize) -> Result<f64> {
    const FRONT: f64 = 4.0;
    within("bits", bits, BITS)?;
    Ok((FRONT + values as f64) * (f64::from(bits.max(64)) / 64.0).powi(3))
}

/// Refuses a witness past a stated limit.
pub(super) fn within<T: PartialOrd + fmt::Debug>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::BadInput(format!("{name}: {value:?} is outside the limits {least:?} to {most:?}")))
}
