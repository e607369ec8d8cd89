//! From the user's options to the settings of a run.
//!
//! The mode exp(st) competes with the leading edge, whose ripple decays like exp(−Dk²t) times a
//! power of t. So the transient dies at the rate s + Dk², the *gap*, and a pilot run that measures
//! s roughly tells how long to run and how small δ has to be.

use std::ops::ControlFlow;

use super::fit::Fit;
use super::run::{SAMPLES, Settings};
use super::start::{Ripple, Start};
use super::stencil::stable_step;
use crate::approx::error::{Error, at_most, positive, within_size};
use crate::approx::medium::Medium;
use crate::approx::profile::Profile;

/// The default spacing, times Λ*.
const SPACING: f64 = 0.35;
/// The largest spacing, which the pilot run uses, times Λ*.
const MAX_SPACING: f64 = 0.7;
/// The default time step over the stability limit.
const STEP_FRACTION: f64 = 0.95;
/// By default the transient gets this many e-folding times.
const SETTLING: f64 = 8.0;
/// By default a decaying ripple gets at most this many e-folding times, to stay above the noise.
const MAX_DECAY: f64 = 14.0;
/// By default the ripple displaces the front by at most about this over Λ*.
const DISPLACEMENT: f64 = 2e-3;
/// The initial displacement in the pilot run, times Λ*.
const PILOT_DISPLACEMENT: f64 = 1e-5;
/// The limit on grid points times time steps, for the pilot run and for all the others together.
const MAX_WORK: f64 = 2e9;

/// Settings that replace the automatic ones, in the model's units.
///
/// ```
/// let mut options = streamer_evans::approx::simulation::Options::default();
/// options.delta = Some(1e-5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The initial displacement δ. The ripple must stay below 0.1/Λ* throughout.
    pub delta: Option<f64>,
    /// The spacing along ξ of the finest grid: 0.35/Λ* by default, and at most 0.7/Λ*.
    pub spacing: Option<f64>,
    /// The time step on the finest grid, by default 0.95 of the stability limit.
    pub time_step: Option<f64>,
    /// The time to simulate, by default 8/(s + Dk²).
    pub duration: Option<f64>,
    /// The length of the domain behind the front.
    pub behind: Option<f64>,
    /// The length of the domain ahead of the front.
    pub ahead: Option<f64>,
}

/// What the automatic settings of a run depend on, besides the medium and k.
pub(super) struct Defaults {
    pub duration: f64,
    pub delta: f64,
    /// The ξ at which the leading edge starts.
    pub flank: f64,
}

impl Options {
    /// Checked settings for a run.
    pub(super) fn settings(
        &self,
        medium: &Medium,
        wave_number: f64,
        defaults: &Defaults,
    ) -> Result<Settings, Error> {
        let length = 1.0 / medium.steepness();
        let spacing = self.spacing.unwrap_or(SPACING * length);
        let spacing = at_most("the spacing", spacing, "0.7/Λ*", MAX_SPACING * length)?;
        let time_step = STEP_FRACTION * stable_step(medium, spacing, wave_number);
        let duration = positive("the duration", self.duration.unwrap_or(defaults.duration))?;
        // Charge at a distance z behind decays like exp(−λ⁻z), and its field like exp(−kz).
        let rear_rate = medium.rear_rate(medium.density_bound());
        let behind = 20.0 * length + 7.0 / (rear_rate + wave_number);
        // News of the end ahead diffuses back through the leading edge like exp(−z²/4Dt).
        let ahead = defaults.flank + 12.0 * length + 8.0 * (medium.diffusion * duration).sqrt();
        let settings = Settings {
            wave_number,
            delta: positive("δ", self.delta.unwrap_or(defaults.delta))?,
            spacing,
            time_step: positive("the time step", self.time_step.unwrap_or(time_step))?,
            duration,
            behind: positive("the length behind", self.behind.unwrap_or(behind))?,
            ahead: positive("the length ahead", self.ahead.unwrap_or(ahead))?,
        };
        settings.check(medium)?;
        check_work(&[settings]).map(|()| settings)
    }
}

/// Refuses runs that would take more than a few minutes together.
pub(super) fn check_work(runs: &[Settings]) -> Result<(), Error> {
    let work = runs.iter().map(Settings::work).sum();
    within_size("grid points times time steps", work, MAX_WORK)
}

/// s + Dk², the rate at which the transient dies.
pub(super) fn gap(medium: &Medium, wave_number: f64, rate: f64) -> f64 {
    rate + medium.diffusion * wave_number * wave_number
}

/// The settings of the main run, and its start. `progress` gets the fraction of the pilot
/// run that is done, and may stop it.
pub(super) fn plan<'a>(
    medium: &Medium<'a>,
    wave_number: f64,
    ripple: Option<&'a dyn Ripple>,
    options: &Options,
    progress: impl FnMut(f64) -> Result<(), Error>,
) -> Result<(Settings, Start<'a>), Error> {
    let k = at_most("the wave number", wave_number, "Λ*", medium.steepness())?;
    // The longest default run. For long waves s is about v*·k.
    let horizon = 300.0 / medium.far_rate + SETTLING / (medium.speed() * k);
    let length = 1.0 / medium.steepness();
    // Bad options are refused before any work is done.
    let mut defaults =
        Defaults { duration: 1.0 / medium.far_rate, delta: PILOT_DISPLACEMENT * length, flank: 0.0 };
    options.settings(medium, k, &defaults)?;
    let start = Start::new(Profile::new(medium)?, ripple, length);
    defaults.flank = start.profile.flank();
    if options.duration.is_some() && options.delta.is_some() {
        return Ok((options.settings(medium, k, &defaults)?, start));
    }

    let coarse = Options { spacing: Some(MAX_SPACING * length), ..Options::default() };
    defaults.duration = horizon / 2.0;
    let pilot = coarse.settings(medium, k, &defaults)?;
    let rate = rough_rate(medium, &start, &pilot, progress)?;

    let limits = [gap(medium, k, rate) / SETTLING, -rate / MAX_DECAY, 1.0 / horizon];
    let automatic = 1.0 / limits.into_iter().fold(0.0, f64::max);
    defaults.duration = options.duration.unwrap_or(automatic);
    // Past e¹⁶ the ripple would have to start in the noise; the run then ends as nonlinear.
    let growth = (rate * defaults.duration).clamp(0.0, 16.0).exp();
    defaults.delta = DISPLACEMENT * length / growth;
    Ok((options.settings(medium, k, &defaults)?, start))
}

/// Runs `pilot` until the transient or the ripple has had half of its time, and returns the slope.
fn rough_rate(
    medium: &Medium,
    start: &Start,
    pilot: &Settings,
    mut progress: impl FnMut(f64) -> Result<(), Error>,
) -> Result<f64, Error> {
    let outcome = pilot.run(medium, start, |history| {
        progress(history.len() as f64 / SAMPLES as f64)?;
        let enough = Fit::last_quarters(history).is_some_and(|[earlier, fit]| {
            let gap = gap(medium, pilot.wave_number, fit.slope);
            let steady = (fit.slope - earlier.slope).abs() < 0.1 * gap;
            (steady && gap * fit.end > SETTLING / 2.0) || -fit.slope * fit.end > MAX_DECAY / 2.0
        });
        Ok(if enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let time = pilot.duration;
    let [_, fit] = Fit::last_quarters(&outcome.history).ok_or(Error::NotSettled { time })?;
    Ok(fit.slope)
}
