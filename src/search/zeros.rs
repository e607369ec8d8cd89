//! Unproved zeros of the Evans function.

use super::secant::{Search, ZeroGuess};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{BATCH, Enclosure, Multi, Scalar};
use crate::check::dispersion::{Line, Tube};
use crate::check::evans::{Evans, Spectral};
use crate::check::precision::Precision;
use crate::check::roots::Mismatch;
use crate::error::Result;
use crate::progress::Stage;

/// The rough p is nearly always within this share of the true one.
const REACH: f64 = 0.08;
/// From this relative error on, interval Newton leaves no more width than the rounding in single balls does.
const CLOSE_ENOUGH: f64 = 1e-8;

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
) -> Result<Multi> {
    let scale = rough_scale(evans, k.estimate().sqrt()) * k.estimate().sqrt();
    let floor = -(0.5 * k.estimate()).min(0.2 * evans.constants().decay.estimate());
    let line = Line::at_wave_number(evans, k, stage);
    let (search, rough) = (|error| Search { scale, error, tolerance, floor }, -k + scale);
    let takes_balls = evans.accuracy_at(k.estimate()).bits == Precision::FAST.bits;
    let first = (known.is_none() && takes_balls).then(|| from_one_batch(&line, rough, scale)).flatten();
    let guess = match known.or(first) {
        Some((q, error)) if first.is_some() && error < CLOSE_ENOUGH => return Ok(q),
        Some((q, error)) => search(error).polish(
            |q| line.value(q),
            q.with_precision(line.mantissa()),
            |a, b| rayon::join(a, b),
        ),
        None => search(0.02).run(|q| line.value(q), rough),
    };
    Ok(guess?.at)
}

/// The zero of a polynomial through one batch of values around `rough`, and about its error over `scale`.
fn from_one_batch(line: &Line, rough: Multi, scale: f64) -> Option<(Multi, f64)> {
    let place = |x: Multi| (rough + x * (REACH * scale)).midpoint();
    let places: Vec<_> = Chebyshev::nodes(BATCH, line.mantissa()).into_iter().map(place).collect();
    let polynomial = Chebyshev::interpolate(&[line.rough_values(&places).ok()?], line.mantissa()).remove(0);
    let (search, centres) =
        (Search { scale: 1.0, error: 0.1, tolerance: 1e-15, floor: -2.0 }, polynomial.map(Multi::midpoint));
    let zero = search.run(|x| Ok(centres.at(x)), Multi::zero()).ok().filter(|zero| zero.at.size() < 1.0)?;
    Some((place(zero.at), REACH * polynomial.coefficients()[BATCH - 1].size() / zero.slope.abs()))
}

/// A w near a zero of Δ at each t = ±√k in `places`, where q = t·w, and the slope of the function that suits k ≥ `least`.
/// A `known` tube gives better starts than the rough ones.
pub(super) fn guess_scaled(
    evans: &Evans,
    places: &[Multi],
    known: Option<&Tube>,
    least: f64,
    tolerance: f64,
) -> Result<Vec<ZeroGuess>> {
    let function = evans.reduced(least);
    let start = |&t: &Multi| {
        let scale = rough_scale(evans, t.estimate());
        let w = known.map_or(-t + scale, |tube| tube.derivative(0, t).with_precision(t.precision()));
        let error = if known.is_some() { w.radius().get() / scale } else { 0.02 };
        (Search { scale, error, tolerance, floor: -0.5 * t.estimate().max(0.0) }, w)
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
    Ok(Search { scale, error: -0.02, tolerance: 5e-3, floor: 0.0 }
        .run(|k| line.value(k), start)?
        .at
        .estimate())
}
