//! One run of the initial value problem for a rippled front.

use std::ops::ControlFlow;

use super::fit::Sample;
use super::grid::{ACROSS, Grid, coefficient, cosine, mean};
use super::measure::{crest, displacement, front_position};
use super::solver::{Solver, State};
use super::start::Start;
use super::stencil::stable_step;
use crate::approx::error::{Error, within_size};
use crate::approx::medium::Medium;

/// The amplitude is recorded this many times in a run.
pub(super) const SAMPLES: usize = 200;
/// The ripple is linear while it displaces the front by less than this over Λ*.
const LINEAR_LIMIT: f64 = 0.1;
/// An amplitude below this fraction of the peak density has too few digits.
const NOISE_FLOOR: f64 = 1e-13;
/// The limit on the rows of a grid. A row takes about 1 kB.
const MAX_ROWS: f64 = 1e5;

/// The settings of one run, in the model's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// k.
    pub wave_number: f64,
    /// The initial displacement δ.
    pub delta: f64,
    /// The grid spacing along ξ.
    pub spacing: f64,
    /// The largest time step.
    pub time_step: f64,
    /// The time simulated.
    pub duration: f64,
    /// The length of the domain behind the front.
    pub behind: f64,
    /// The length of the domain ahead of the front.
    pub ahead: f64,
}

/// What a run leaves.
pub(super) struct Outcome {
    pub grid: Grid,
    pub state: State,
    pub history: Vec<Sample>,
    /// The charge that no flux through the ends accounts for, relative to the front's charge.
    pub charge_imbalance: f64,
}

impl Settings {
    /// The same run on another spacing, at the same fraction of the stable time step.
    pub(super) fn with_spacing(&self, medium: &Medium, spacing: f64) -> Self {
        let limit = |spacing| stable_step(medium, spacing, self.wave_number);
        Self { spacing, time_step: self.time_step * limit(spacing) / limit(self.spacing), ..*self }
    }

    /// Grid points times time steps.
    pub(super) fn work(&self) -> f64 {
        let steps = SAMPLES as f64 * (self.duration / SAMPLES as f64 / self.time_step).ceil();
        ACROSS as f64 * self.rows() * steps
    }

    fn rows(&self) -> f64 {
        (self.behind + self.ahead) / self.spacing
    }

    /// Refuses an unstable step, too many rows, and a δ that is nonlinear from the start.
    pub(super) fn check(&self, medium: &Medium) -> Result<(), Error> {
        within_size("grid rows", self.rows(), MAX_ROWS)?;
        let (step, limit) = (self.time_step, stable_step(medium, self.spacing, self.wave_number));
        if step > limit {
            return Err(Error::UnstableStep { step, limit });
        }
        self.check_linear(medium, self.delta, 0.0)
    }

    fn check_linear(&self, medium: &Medium, displacement: f64, time: f64) -> Result<(), Error> {
        let (delta, limit) = (self.delta, LINEAR_LIMIT / medium.steepness());
        if displacement > limit {
            return Err(Error::NonlinearRipple { delta, time, limit });
        }
        Ok(())
    }

    pub(super) fn grid(&self) -> Grid {
        Grid::new(self.spacing, self.behind, self.ahead, self.wave_number)
    }

    /// Evolves U₀ + δ·w·cos kx. `observe` sees the history after each sample, and may end the run.
    pub(super) fn run(
        &self,
        medium: &Medium,
        start: &Start,
        mut observe: impl FnMut(&[Sample]) -> Result<ControlFlow<()>, Error>,
    ) -> Result<Outcome, Error> {
        if self.delta * medium.steepness() < NOISE_FLOOR {
            return Err(Error::RippleLost);
        }
        let (grid, wave) = (self.grid(), cosine(1));
        let start = State::from_fn(&grid, |xi| {
            start.at(xi).map(|(front, ripple)| wave.map(|c| front + self.delta * ripple * c)).into()
        });
        front_position(&grid, &start.electrons, 0.0)?;
        let initial_charge = start.charge(&grid);

        let mut solver = Solver::new(medium, grid, start);
        let interval = self.duration / SAMPLES as f64;
        let mut history = Vec::with_capacity(SAMPLES);
        let mut resolved = false;
        for count in 1..=SAMPLES {
            solver.advance(interval, self.time_step);
            let (time, electrons) = (count as f64 * interval, &solver.state.electrons);
            front_position(&grid, electrons, time)?;
            self.check_linear(medium, displacement(&grid, electrons), time)?;
            let crest = crest(electrons).ok_or(Error::FrontLeftDomain { time })?;
            let amplitude = coefficient(&crest, &wave);
            resolved = amplitude.abs() > NOISE_FLOOR * mean(&crest);
            history.push(Sample { time, amplitude });
            if observe(&history)?.is_break() {
                break;
            }
        }
        if !resolved {
            return Err(Error::RippleLost);
        }
        let state = solver.state;
        let unexplained = state.charge(&grid) - initial_charge - state.charge_received;
        Ok(Outcome { grid, state, history, charge_imbalance: (unexplained / medium.field).abs() })
    }
}
