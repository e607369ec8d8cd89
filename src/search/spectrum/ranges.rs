//! Short decimals for radii and thresholds, and cuts of a range of wave numbers.

use crate::check::arithmetic::{Exact, Multi, Scalar};
use crate::error::{Error, Result};
use rayon::prelude::*;

/// How often a range that fails is cut in two.
const MAX_SPLITS: u32 = 2;

/// A decimal of that many `digits` near `value`.
pub(super) fn short(value: f64, digits: u32) -> Exact {
    Exact::near(Multi::constant(value), (digits.saturating_sub(2) * 100).div_ceil(31))
}

/// About the least number of two digits that passes, within a wide range around `scale`.
pub(super) fn least(scale: f64, passes: impl Fn(&Exact) -> bool) -> Result<Exact> {
    let (mut failed, mut passed, mut best) = (scale / 64.0, scale * 1024.0, None);
    for _ in 0..9 {
        let middle = (failed * passed).sqrt();
        let candidate = short(middle, 2);
        if passes(&candidate) {
            (passed, best) = (middle, Some(candidate));
        } else {
            failed = middle;
        }
    }
    best.ok_or_else(|| Error::unproved("a bound of the eigenvalues", "no comparison map contracts"))
}

/// Ranges from `first` to `last`, if that is larger, whose ends differ by at most about the factor `ratio`.
pub(super) fn geometric(first: &Exact, last: &Exact, ratio: f64) -> Vec<[Exact; 2]> {
    let span = (last.to_f64() / first.to_f64()).ln();
    let count = if first < last { (span / ratio.ln()).ceil().clamp(1.0, 32.0) as u32 } else { 0 };
    let end = |index: u32| match index {
        0 => first.clone(),
        _ if index == count => last.clone(),
        _ => short(first.to_f64() * (span * f64::from(index) / f64::from(count)).exp(), 3),
    };
    (0..count).map(|index| [end(index), end(index + 1)]).collect()
}

/// Proves each of the `ranges`, or else its parts. No cut comes near to `avoided`.
pub(super) fn on_each<P: Send>(
    ranges: &[[Exact; 2]],
    avoided: Option<f64>,
    prove: &(impl Fn([&Exact; 2]) -> Result<P> + Sync),
) -> Result<Vec<P>> {
    fn on_parts<P>(
        [first, last]: [&Exact; 2],
        splits: u32,
        avoided: Option<f64>,
        prove: &impl Fn([&Exact; 2]) -> Result<P>,
    ) -> Result<Vec<P>> {
        match prove([first, last]) {
            Err(Error::Unproved { .. }) if splits > 0 => {
                let at = |share: f64| first.to_f64().powf(1.0 - share) * last.to_f64().powf(share);
                let is_near = avoided.is_some_and(|k| (at(0.375)..at(0.625)).contains(&k));
                let middle = short(at(if is_near { 0.25 } else { 0.5 }), 6);
                let mut proofs = on_parts([first, &middle], splits - 1, avoided, prove)?;
                proofs.extend(on_parts([&middle, last], splits - 1, avoided, prove)?);
                Ok(proofs)
            }
            proof => Ok(vec![proof?]),
        }
    }
    let proofs: Vec<_> =
        ranges.par_iter().map(|[first, last]| on_parts([first, last], MAX_SPLITS, avoided, prove)).collect();
    Ok(proofs.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
