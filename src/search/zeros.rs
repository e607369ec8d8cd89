//! Unproved zeros of the Evans function.

use super::secant::{Search, ZeroGuess};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::dispersion::Line;
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::Mismatch;
use crate::error::Result;
use crate::progress::Stage;

/// A rough p/t on the curve, at t = √k. p = q + k grows like √(c*k/D), levels off where s is near f/2,
/// and then sinks slowly across the scale of the layer.
pub(super) fn rough_scale(evans: &Evans, t: f64) -> f64 {
    let (constants, decay, k) = (evans.constants(), evans.constants().decay.estimate(), t * t);
    let plateau = decay * 0.5f64.sqrt() / (1.0 + 0.8 * t / decay.sqrt());
    let drift = if constants.law.is_some() { (constants.diffusion / constants.slope()).size() } else { 0.0 };
    (drift + k / (plateau * plateau)).sqrt().recip()
}

/// A q near a zero of Δ(k, ·). `known` is a better start than the rough one, with its relative error.
pub(super) fn guess_steepness(
    evans: &Evans,
    k: Multi,
    known: Option<(Multi, f64)>,
    tolerance: f64,
    stage: &Stage,
) -> Result<ZeroGuess> {
    let scale = rough_scale(evans, k.estimate().sqrt()) * k.estimate().sqrt();
    let (start, error) = known.unwrap_or((-k + scale, 0.02));
    let floor = -(0.5 * k.estimate()).min(0.2 * evans.constants().decay.estimate());
    let line = Line::at_wave_number(evans, k, stage);
    let (search, start) = (Search { scale, error, tolerance, floor }, start.with_precision(line.mantissa()));
    if known.is_some() {
        search.polish(|q| line.value(q), start)
    } else {
        search.run(|q| line.value(q), start)
    }
}

/// A w near a zero of Δ at each t = ±√k in `places`, where q = t·w, and the slope of the function that suits k ≥ `least`.
pub(super) fn guess_scaled(
    evans: &Evans,
    places: &[Multi],
    least: f64,
    tolerance: f64,
) -> Result<Vec<ZeroGuess>> {
    let function = evans.reduced(least);
    let start = |&t: &Multi| {
        let scale = rough_scale(evans, t.estimate());
        (Search { scale, error: 0.02, tolerance, floor: -0.5 * t.estimate().max(0.0) }, -t + scale)
    };
    let point =
        |&(index, w): &(usize, Multi)| Spectral::from_scaled(places[index], w, evans.constants().diffusion);
    let values =
        |open: &[(usize, Multi)]| function.reals(&open.iter().map(point).collect::<Result<Vec<_>>>()?);
    let mut guesses = Search::run_all(places.iter().map(start), values)?;
    // Lanes far apart can spoil each other's widths, so a blurred zero is sought again alone.
    for (index, guess) in guesses.iter_mut().enumerate() {
        let (search, _) = start(&places[index]);
        if guess.blur > tolerance * search.scale {
            *guess =
                Search { error: 1e-4, ..search }.run(|w| function.real(&point(&(index, w))?), guess.at)?;
        }
    }
    Ok(guesses)
}

/// A k near the end of the curve, where q = 0.
pub(super) fn guess_end(evans: &Evans, stage: &Stage) -> Result<f64> {
    let scale = 0.45 * evans.constants().decay.estimate();
    let line = Line::through_origin(evans, 0.0, 0.8 * scale, stage);
    let start = Multi::constant(scale).with_precision(line.mantissa());
    Ok(Search { scale, error: -0.02, tolerance: 1e-4, floor: 0.0 }
        .run(|k| line.value(k), start)?
        .at
        .estimate())
}
