//! Cells for the whole curve without diffusion, and the best power in the form (6.4).

use super::no_diffusion::descend;
use super::ode::Navigator;
use crate::check::Proved;
use crate::check::arithmetic::{Ball, Enclosure, Multi, Scalar};
use crate::check::model::Parameters;
use crate::check::no_diffusion::{Cell, Chart, Charted, Gas, LargeK, Rising};
use crate::check::ode::Accuracy;
use crate::check::roots::{Axis, Bounded};
use crate::error::{Error, Result};
use crate::progress::Progress;

const ACCURACY: Accuracy = Accuracy { bits: 38, order: 22 };
/// The error of a model, over f, at k below α. Further on it matters less.
const TOLERANCE: f64 = 1e-8;
const INNER: f64 = 1.1;
/// The most length of a cell in t = ln(1 + k/κ), and how far its ellipse reaches from the real axis.
const CELL_LENGTH: f64 = 1.9;
const REACH: f64 = 1.3;
/// The largest K/λ⁻. A value of Δ at K takes about as many steps.
const MAX_STIFFNESS: f64 = 1e4;

/// The ellipse with that semi-major axis.
fn ellipse(major: f64) -> f64 {
    major + (major * major - 1.0).sqrt()
}

fn cell(gas: &Proved<Gas>, sigma_minus: f64, chart: Chart, guide: &Navigator) -> Result<Cell> {
    let [speed, rate] = [gas.speed, gas.rate].map(Multi::estimate);
    let [first, last] = [-1.0, 1.0].map(|x| chart.k(Multi::constant(x)).estimate());
    let (front, _) = descend::<Ball>(gas, ACCURACY, 0.5 * rate / last, |_, _| false, &guide.0)?;
    let function = Charted::new(front, chart, ACCURACY, guide)?;
    // Δ is analytic for Re s > −f and Re(s + vk) > −σ⁻.
    let left = (0.45 * sigma_minus + speed * first / 8.0).min(0.5 * rate);
    let minor = 2.0 * REACH / (chart.ends[1] - chart.ends[0]);
    let outers = [ellipse(minor.hypot(1.0)), ellipse(1.0 + 4.0 * left / rate)];
    let bounded = Bounded::on_ellipses(&function, outers[0], Some(outers[1]))?;
    let share = TOLERANCE * rate * (1.0 + first * speed / rate).powi(2).min(100.0) / bounded.bound().get();
    let [x, y] = outers.map(|outer| Axis::reaching(share, INNER, outer));
    Cell::prove(&bounded, x, y)
}

/// Proves that the curve of the front with this σ⁻ rises.
pub fn prove(parameters: &Parameters, sigma_minus: f64, progress: &Progress) -> Result<Rising> {
    let (gas, guide) = (Gas::new(parameters, 64)?, Navigator(progress.clone()));
    let (speed, rate) = (gas.speed.estimate(), gas.rate.estimate());
    let cut = gas.law.flat_below(2).map_or(f64::INFINITY, |limit| 0.99 * limit.to_f64()).min(speed / 64.0);
    let (large, rear_rate) = (LargeK::new(&gas, cut)?, sigma_minus / speed);
    let trials = std::iter::successors(Some(32.0 * rate / speed), |k| Some(1.05 * k));
    let threshold =
        trials.take_while(|&k| k < MAX_STIFFNESS * rear_rate).find(|&k| large.require_from(k).is_ok());
    let threshold = threshold.ok_or_else(|| {
        let reason =
            format!("its estimate for large k needs more than {MAX_STIFFNESS}·λ⁻; try a stronger field");
        Error::unproved("the rising curve", reason)
    })?;

    let unit = rear_rate / 3.0;
    let length = (1.001 * threshold / unit).ln_1p();
    let count = (length / CELL_LENGTH).ceil() as u32;
    let stage = progress.stage("enclosing the curve", count as usize);
    let cells = (0..count).map(|index| {
        let ends = [index, index + 1].map(|end| length * f64::from(end) / f64::from(count));
        let cell = cell(&gas, sigma_minus, Chart { unit, ends }, &guide)?;
        stage.tick().map(|()| cell)
    });
    Rising::prove(&gas, cells.collect::<Result<_>>()?, cut)
}

/// About the power at which the form (6.4) errs as much above the curve as below, from samples of the curve.
pub fn best_power(curve: &Rising, sigma_minus: f64) -> f64 {
    let [speed, rate] = [curve.gas().speed, curve.gas().rate].map(Multi::estimate);
    let wave_numbers = std::iter::successors(Some(0.01 * sigma_minus / speed), |k| Some(1.01 * k));
    let end = curve.end()[0].lower();
    let samples: Vec<_> =
        wave_numbers.take_while(|&k| k < end).map(|k| (k, curve.at(Multi::constant(k)).estimate())).collect();
    let is_too_high = |power: f64| {
        let form = |k: f64| speed * k / (1.0 + (2.0 * k * speed / rate).powf(power)).powf(1.0 / power);
        let errors = samples.iter().map(|&(k, s)| form(k) / s - 1.0);
        errors.clone().fold(0.0, f64::max) + errors.fold(0.0, f64::min) > 0.0
    };
    (0..30).fold(2.0, |power, step| power + 0.5f64.powi(step) * if is_too_high(power) { -1.0 } else { 1.0 })
}
