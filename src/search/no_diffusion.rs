//! Stretches and brackets for the front without diffusion.

use super::goal::{Goal, relative_width};
use super::growth::{Found, bracket_near};
use super::ode::Navigator;
use crate::check::Proved;
use crate::check::algebra::Series;
use crate::check::arithmetic::{Backend, Ball, DoubleBall, Enclosure, Exact, LongBall, Multi};
use crate::check::model::Parameters;
use crate::check::no_diffusion::{Descent, Gas, JumpFront, Ripple, Stretch};
use crate::check::ode::{Accuracy, Pilot};
use crate::check::precision::{Arithmetic, Precision};
use crate::check::roots::{Mismatch, Zero};
use crate::error::{Error, Result};
use crate::progress::Progress;

/// The most intervals of e that may be tried.
const MAX_TRIALS: usize = 3000;
/// The largest k/α(|E∞|). The ripple then lives where the field is within 1e-12 of |E∞|.
const MAX_WAVE_NUMBER: f64 = 1e12;

/// The largest remainder on a stretch, as a multiple of the tolerance.
fn roughness<T: Enclosure>(stretch: &Stretch<T>, accuracy: Accuracy) -> f64 {
    let relative = |series: &Series<T>| series.coefficient(accuracy.order).size() / series.norm().get();
    stretch.profiles.iter().chain([&stretch.pace, &stretch.pace.recip()]).map(relative).sum::<f64>()
        / accuracy.tolerance().get()
}

/// Starts with w₁ ≤ `first`, and descends until `is_enough(−ξ, w)` holds, or until the rest of the rear is sharp, which it reports.
pub fn descend<T: Backend>(
    gas: &Proved<Gas>,
    accuracy: Accuracy,
    first: f64,
    is_enough: impl Fn(f64, f64) -> bool,
    progress: &Progress,
) -> Result<(Descent<T>, bool)> {
    let (speed, mut descent) = (gas.speed.estimate(), Descent::<T>::new(gas, accuracy.order));
    let (mut length, mut field, mut depth) = (first.min(0.25 * speed), speed, 0.0);
    for _ in 0..MAX_TRIALS {
        progress.go_on()?;
        if length <= 1e-14 * field {
            break;
        }
        let (lower, mut extent) = (field - length, 0.0);
        let accept = |stretch: &Stretch<T>| {
            let roughness = roughness(stretch, accuracy);
            let factor = 0.85 * roughness.powf(-1.0 / accuracy.order as f64);
            length *= if factor >= 0.25 { factor.min(2.0) } else { 0.25 };
            extent = if field < speed { stretch.length().estimate() } else { 0.0 };
            roughness <= 1.0
        };
        if !descent.descend(lower, accept)? {
            continue;
        }
        (field, depth) = (lower, depth + extent);
        if is_enough(depth, speed - field) {
            return Ok((descent, false));
        }
        let is_near = (2.0 * field / speed).powi(accuracy.order as i32) < accuracy.tolerance().get();
        let is_flat = gas.law.flat_below(accuracy.order).is_none_or(|limit| limit.0 >= field);
        if is_near && is_flat && descent.rear().is_ok_and(|rear| roughness(&rear, accuracy) <= 1.0) {
            return Ok((descent, true));
        }
        length = length.min(0.5 * field).min(speed - field);
    }
    Err(Error::unproved(
        "the front without diffusion",
        format!("α varies too fast near the field {field:.3e}; try another field or law"),
    ))
}

/// Encloses the closed forms, in MPFR intervals at any `precision`.
pub fn prove_front(parameters: &Parameters, precision: Precision, progress: &Progress) -> Result<JumpFront> {
    let gas = Gas::new(parameters, precision.mantissa())?;
    JumpFront::prove(descend(&gas, precision.front(), f64::INFINITY, |_, _| false, progress)?.0)
}

/// The eigenvalue problem at `k` > 0, with as much of the front as that wave number feels.
pub fn ripple<'a>(
    parameters: &Parameters,
    k: &Exact,
    precision: Precision,
    guide: &'a Navigator,
) -> Result<Box<dyn Mismatch + 'a>> {
    /// The series at the jump reaches to −kξ ≈ 1. Errors of the adjoint solution die like exp(−kξ),
    /// so at large k a crude start at a finite depth is sharp at the jump.
    fn on<'a, T: Backend>(
        gas: &Proved<Gas>,
        k: &Exact,
        accuracy: Accuracy,
        guide: &'a Navigator,
    ) -> Result<Box<dyn Mismatch + 'a>> {
        let (wave_number, rate) = (k.to_f64(), gas.rate.estimate());
        let is_enough = |depth: f64, deficit: f64| {
            gas.increasing
                && wave_number * depth > -accuracy.tolerance().get().ln()
                && wave_number * deficit > 64.0 * rate
        };
        let (front, reaches_rear) = descend::<T>(gas, accuracy, rate / wave_number, is_enough, &guide.0)?;
        Ok(Box::new(Ripple::new(front, reaches_rear, k, accuracy, guide as &(dyn Pilot<T> + Sync))?))
    }

    let gas = Gas::new(parameters, precision.mantissa())?;
    if (k.enclose(64) * gas.speed / gas.rate).lower() > MAX_WAVE_NUMBER {
        return Err(Error::BadInput(format!(
            "the wave number {k} is past the limit of {MAX_WAVE_NUMBER:e}·α(|E∞|) without diffusion"
        )));
    }
    match precision.arithmetic {
        Arithmetic::Fast => on::<Ball>(&gas, k, precision.linear(), guide),
        Arithmetic::Double => on::<DoubleBall>(&gas, k, precision.linear(), guide),
        Arithmetic::Long => on::<LongBall>(&gas, k, precision.linear(), guide),
        Arithmetic::Plain => on::<Multi>(&gas, k, precision.linear(), guide),
    }
}

/// An eigenvalue s > 0 at `k` > 0, near vk/(1 + 2k/α), which has both limits of s(k).
pub fn growth(
    parameters: &Parameters,
    k: &Exact,
    goal: Goal,
    progress: &Progress,
) -> Result<Found<Precision>> {
    const SHARE: f64 = 1.0 / 16384.0;
    progress.stage("proving the growth rate", 0);
    let (guide, gas, wave_number) = (Navigator(progress.clone()), Gas::new(parameters, 64)?, k.enclose(64));
    let rough = Exact::near(gas.speed * wave_number / (wave_number * 2.0 * gas.speed / gas.rate + 1.0), 16);
    let fast = ripple(parameters, k, Precision::FAST, &guide)?;
    let mut bracket = bracket_near(&*fast, &rough, -0.05, SHARE, Precision::FAST)?;
    goal.climb(goal.bits(12), |precision| {
        let zero = if precision == Precision::FAST {
            Zero::prove(&*fast, &bracket)?
        } else {
            let ripple = ripple(parameters, k, precision, &guide)?;
            bracket = bracket_near(&*ripple, &bracket.centre, 1e-12, SHARE, precision)?;
            Zero::prove(&*ripple, &bracket)?
        };
        Ok((Found { zero, bracket: bracket.clone(), witness: precision }, relative_width(zero.at)))
    })
}
