//! Unproved zeros of the Evans function.

use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::{Search, ZeroGuess};
use crate::error::Result;
use crate::progress::Stage;

/// A rough p/√k on the curve: p = q + k grows like √(c*k/D), and levels off near Λ/2.
pub(super) fn rough_scale(evans: &Evans, k: f64) -> f64 {
    let constants = evans.constants();
    let plateau = 0.55 * constants.decay.estimate();
    ((constants.diffusion / constants.slope()).estimate() + k / (plateau * plateau)).sqrt().recip()
}

/// A q near a zero of Δ(k, ·). `known` is a better start than the rough one, with its relative error.
pub fn guess_steepness(
    evans: &Evans,
    k: Multi,
    known: Option<(Multi, f64)>,
    tolerance: f64,
    stage: &Stage,
) -> Result<ZeroGuess> {
    let scale = rough_scale(evans, k.estimate()) * k.estimate().sqrt();
    let (start, error) = known.unwrap_or((-k + scale, 0.02));
    let floor = -(0.5 * k.estimate()).min(0.2 * evans.constants().decay.estimate());
    let value = |q| {
        stage.tick()?;
        evans.real(&Spectral::from_steepness(k, q, evans.constants().diffusion)?)
    };
    Search { scale, error, tolerance, floor }.run(value, start.with_precision(evans.constants().mantissa))
}

/// A w near a zero of Δ at t = ±√k, where q = t·w.
pub(super) fn guess_scaled(evans: &Evans, t: Multi, tolerance: f64) -> Result<ZeroGuess> {
    let scale = rough_scale(evans, t.estimate().powi(2));
    let value = |w| evans.real(&Spectral::from_scaled(t, w, evans.constants().diffusion)?);
    Search { scale, error: 0.02, tolerance, floor: -0.5 * t.estimate().max(0.0) }.run(value, -t + scale)
}

/// A k near the end of the curve, where q = 0.
pub(super) fn guess_end(evans: &Evans) -> Result<f64> {
    let constants = evans.constants();
    let value = |k| evans.real(&Spectral::from_steepness(k, Multi::zero(), constants.diffusion)?);
    let scale = 0.45 * constants.decay.estimate();
    let start = Multi::constant(scale).with_precision(constants.mantissa);
    Ok(Search { scale, error: -0.02, tolerance: 1e-4, floor: 0.0 }.run(value, start)?.at.estimate())
}
