//! The growth rate of a ripple, with an error estimate from four runs.

use rayon::prelude::*;
use std::ops::ControlFlow;

use super::density::Density;
use super::fit::{Fit, Sample};
use super::plan::{Options, check_work, gap, plan};
use super::run::{SAMPLES, Settings};
use super::start::Ripple;
use crate::approx::error::Error;
use crate::approx::medium::Medium;
use crate::progress::Progress;

/// The spacing of the comparison runs over that of the main run.
const COARSENING: f64 = std::f64::consts::SQRT_2;
/// A rate is reported only after this many e-folding times of the transient.
const MIN_SETTLING: f64 = 2.0;
/// The most by which the slopes of the last two quarters may differ, over s + Dk².
const MAX_CHANGE: f64 = 0.1;
/// The share of the progress that the pilot run stands for.
const PILOT_SHARE: f64 = 0.1;

/// A simulated growth rate. It is an estimate, and so is its error: neither is a bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate of s(k).
    pub growth_rate: f64,
    /// How much it depends on the numerical choices.
    pub error: ErrorEstimate,
    /// The settings of the main run, from which all that follows is taken.
    pub settings: Settings,
    /// The amplitude at equal intervals of time.
    pub history: Vec<Sample>,
    /// The line through ln |A| in the last quarter of the run. Its slope is the growth rate.
    pub fit: Fit,
    /// The electron density at the end.
    pub density: Density,
    /// The change in charge that did not cross an end of the domain, over the front's charge.
    pub charge_imbalance: f64,
}

/// The change in the growth rate under each variation of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// From a grid that is √2 times as coarse, with a longer time step to match.
    pub grid: f64,
    /// From a quarter of δ.
    pub delta: f64,
    /// From three quarters of the domain, at both ends.
    pub domain: f64,
    /// From fitting the third quarter of the run instead of the fourth.
    pub transient: f64,
}

impl ErrorEstimate {
    /// The sum of the parts.
    #[must_use]
    pub fn total(&self) -> f64 {
        self.grid + self.delta + self.domain + self.transient
    }
}

/// Estimates s(k) by simulating the front U₀ + δ·U₀′·cos kx.
///
/// `progress` is called with the fraction of the work that is done, which rises to 1.
///
/// ```no_run
/// use streamer_evans::approx::{Medium, simulation};
///
/// let townsend = |e: f64| (-1.0 / e).exp();
/// let medium = Medium::new(1.0, 0.1, &townsend)?;
/// let estimate = simulation::growth_rate(&medium, 0.25, &Default::default(), |_| {})?;
/// println!("s ≈ {} ± {}", estimate.growth_rate, estimate.error.total());
/// # Ok::<(), streamer_evans::approx::Error>(())
/// ```
///
/// # Errors
/// Before the runs: [`Error::InvalidInput`] (k must lie in (0, Λ*]), [`Error::TooLarge`],
/// [`Error::UnstableStep`] and [`Error::NoFront`]. From the runs: [`Error::NonlinearRipple`],
/// [`Error::RippleLost`], [`Error::FrontLeftDomain`], [`Error::BlowUp`] and [`Error::NotSettled`].
pub fn growth_rate(
    medium: &Medium,
    wave_number: f64,
    options: &Options,
    mut progress: impl FnMut(f64),
) -> Result<Estimate, Error> {
    estimate(medium, wave_number, None, options, |fraction| {
        progress(fraction);
        Ok(())
    })
}

/// [`growth_rate`] at each wave number, on all cores. `progress` can stop it, with [`Error::Stopped`].
pub fn growth_rates(
    medium: &Medium,
    wave_numbers: &[f64],
    options: &Options,
    progress: &Progress,
) -> Vec<Result<Estimate, Error>> {
    estimates(medium, wave_numbers.iter().map(|&k| (k, None)).collect(), options, progress)
}

/// The same from U₀ + δ·w·cos kx, for each of the `ripples` w. An eigenfunction leaves almost no transient.
pub fn growth_rates_from(
    medium: &Medium,
    ripples: &[impl Ripple],
    options: &Options,
    progress: &Progress,
) -> Vec<Result<Estimate, Error>> {
    let starts = ripples.iter().map(|ripple| (ripple.wave_number(), Some(ripple as &dyn Ripple)));
    estimates(medium, starts.collect(), options, progress)
}

fn estimates(
    medium: &Medium,
    starts: Vec<(f64, Option<&dyn Ripple>)>,
    options: &Options,
    progress: &Progress,
) -> Vec<Result<Estimate, Error>> {
    let stage = progress.stage("simulating", 100 * starts.len());
    let simulate = |(k, ripple)| {
        let mut percent = 0;
        progress.go_on().map_err(Error::Stopped)?;
        estimate(medium, k, ripple, options, |fraction| {
            while f64::from(percent + 1) <= 100.0 * fraction {
                percent += 1;
                stage.tick().map_err(Error::Stopped)?;
            }
            progress.go_on().map_err(Error::Stopped)
        })
    };
    starts.into_par_iter().map(simulate).collect()
}

fn estimate(
    medium: &Medium,
    wave_number: f64,
    ripple: Option<&dyn Ripple>,
    options: &Options,
    mut progress: impl FnMut(f64) -> Result<(), Error>,
) -> Result<Estimate, Error> {
    let (main, start) = plan(medium, wave_number, ripple, options, |x| progress(PILOT_SHARE * x))?;
    let coarse = main.with_spacing(medium, COARSENING * main.spacing);
    let gentle = Settings { delta: main.delta / 4.0, ..coarse };
    let short = Settings { behind: 0.75 * main.behind, ahead: 0.75 * main.ahead, ..coarse };
    let all = [coarse, gentle, short, main];
    check_work(&all)?;

    let total: f64 = all.iter().map(Settings::work).sum();
    let mut done = 0.0;
    let mut measure = |settings: &Settings| {
        let outcome = settings.run(medium, &start, |history| {
            let work = done + settings.work() * (history.len() as f64 / SAMPLES as f64);
            progress(1.0 - (1.0 - PILOT_SHARE) * (1.0 - work / total)).map(ControlFlow::Continue)
        })?;
        done += settings.work();
        let (fit, transient) = settled_fit(medium, settings, &outcome.history)?;
        Ok::<_, Error>((fit, transient, outcome))
    };
    let coarse_rate = measure(&coarse)?.0.slope;
    let gentle_rate = measure(&gentle)?.0.slope;
    let short_rate = measure(&short)?.0.slope;
    let (fit, transient, outcome) = measure(&main)?;
    Ok(Estimate {
        growth_rate: fit.slope,
        error: ErrorEstimate {
            grid: (fit.slope - coarse_rate).abs(),
            delta: (gentle_rate - coarse_rate).abs(),
            domain: (short_rate - coarse_rate).abs(),
            transient,
        },
        settings: main,
        fit,
        density: Density::new(
            outcome.grid,
            &outcome.state.electrons,
            medium.steepness(),
            start.profile.flank(),
        ),
        history: outcome.history,
        charge_imbalance: outcome.charge_imbalance,
    })
}

/// The line through the last quarter of a run, and an estimate of the transient left in its slope.
fn settled_fit(medium: &Medium, settings: &Settings, history: &[Sample]) -> Result<(Fit, f64), Error> {
    let time = settings.duration;
    let [earlier, fit] = Fit::last_quarters(history).ok_or(Error::NotSettled { time })?;
    let gap = gap(medium, settings.wave_number, fit.slope);
    let change = (fit.slope - earlier.slope).abs();
    let settled = gap * time >= MIN_SETTLING && change <= MAX_CHANGE * gap;
    if !settled {
        return Err(Error::NotSettled { time });
    }
    // The changes from quarter to quarter fall geometrically; those to come may sum to more.
    let to_come = 1.0 / (gap * time / 4.0).exp_m1();
    Ok((fit, change * to_come.max(1.0)))
}
