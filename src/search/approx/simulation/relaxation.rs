//! How a planar front that starts steep approaches the pulled speed.

use super::grid::ACROSS;
use super::measure::front_position;
use super::plan::{Defaults, Options};
use super::run::SAMPLES;
use super::solver::{Solver, State};
use super::stencil::pulled_speed;
use crate::approx::error::Error;
use crate::approx::medium::Medium;

/// The speed of a planar front at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpeedSample {
    /// t.
    pub time: f64,
    /// v(t).
    pub speed: f64,
    /// Λ*·t·(v* − v(t)), with the v* of the grid. It is (3/2)·(1 − √(π/ft)) + O(ln t/t).
    pub scaled_lag: f64,
}

/// Simulates a planar front from a neutral plasma with a Gaussian edge, and returns its speed at
/// equal intervals of time. Theory gives v(t) = v* − 3/(2Λ*t) + O(t^(−3/2)).
///
/// The default duration is 400/f, and `options.delta` has no effect. `progress` is called with the
/// fraction of the work that is done.
///
/// # Errors
/// [`Error::InvalidInput`], [`Error::TooLarge`], [`Error::UnstableStep`], [`Error::BlowUp`] and
/// [`Error::FrontLeftDomain`].
pub fn planar_relaxation(
    medium: &Medium,
    options: &Options,
    mut progress: impl FnMut(f64),
) -> Result<Vec<SpeedSample>, Error> {
    let steepness = medium.steepness();
    let planar = Options {
        delta: None,
        // Nothing acts forwards in a planar front, so the rear only has to hold its lag.
        behind: options.behind.or(Some(50.0 / steepness)),
        ..*options
    };
    // The strip is so narrow that rounding errors across it decay.
    let settings = planar.settings(
        medium,
        steepness,
        &Defaults { duration: 400.0 / medium.far_rate, delta: f64::MIN_POSITIVE, flank: 0.0 },
    )?;
    let grid = settings.grid();
    let density = medium.density_bound();
    let seed = State::from_fn(&grid, |xi| {
        let row = [density * (-(0.5 * steepness * xi.max(0.0)).powi(2)).exp(); ACROSS];
        (row, row)
    });
    let mut position = front_position(&grid, &seed.electrons, 0.0)?;
    let mut solver = Solver::new(medium, grid, seed);
    let frame_speed = pulled_speed(medium, grid.spacing);
    let interval = settings.duration / SAMPLES as f64;
    (1..=SAMPLES)
        .map(|count| {
            solver.advance(interval, settings.time_step);
            let (previous, end) = (position, count as f64 * interval);
            position = front_position(&grid, &solver.state.electrons, end)?;
            progress(count as f64 / SAMPLES as f64);
            let (time, lag) = (end - interval / 2.0, (previous - position) / interval);
            Ok(SpeedSample { time, speed: frame_speed - lag, scaled_lag: steepness * time * lag })
        })
        .collect()
}
