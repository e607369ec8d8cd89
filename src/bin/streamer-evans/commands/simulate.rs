//! `simulate`: an estimate of s(k) from the nonlinear model, beside the certified value.

use crate::arguments::{FrontArguments, TimeLimit, wave_numbers};
use crate::failure::Outcome;
use crate::output::{self, Print};
use rayon::prelude::*;
use std::cell::LazyCell;
use std::path::PathBuf;
use streamer_evans::approx::{Medium, simulation};
use streamer_evans::files::Guard;
use streamer_evans::sweep::Grid;
use streamer_evans::{Exact, Front, Options, Report, plot};

/// The most wave numbers in one call.
const MAX_RUNS: u64 = 100;

/// Estimate s(k) by simulating the nonlinear model; this proves nothing
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  streamer-evans simulate --field -1 --diffusion 0.1 -k 0.25 --plot-density ripple.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// Up to 100 wave numbers k > 0, as for `growth`
    #[arg(short, value_name = "GRID", required = true, allow_hyphen_values = true)]
    k: Vec<Grid>,
    /// Start from the proved eigenfunction of `mode`, in place of the derivative of the front
    #[arg(long)]
    from_mode: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Draw the simulated rates over the certified curve; each plot is PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Draw the electron density at the end of the run, for the first k
    #[arg(long, value_name = "FILE")]
    plot_density: Option<PathBuf>,
    /// Draw ln |A| against t
    #[arg(long, value_name = "FILE")]
    plot_amplitude: Option<PathBuf>,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    numerics: Numerics,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Numerical choices (a pilot run sets the defaults)")]
struct Numerics {
    /// The initial displacement δ; the ripple must stay below 0.1/Λ*
    #[arg(long, value_name = "DELTA", allow_hyphen_values = true)]
    delta: Option<Exact>,
    /// The grid spacing along the motion, at most 0.7/Λ* [default: 0.35/Λ*]
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    spacing: Option<Exact>,
    /// The time step [default: 0.95 of the stability limit]
    #[arg(long, value_name = "DT", allow_hyphen_values = true)]
    time_step: Option<Exact>,
    /// The time to simulate [default: 8/(s + Dk²)]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    duration: Option<Exact>,
    /// The length of the grid behind the front
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    behind: Option<Exact>,
    /// The length of the grid ahead of the front
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    ahead: Option<Exact>,
}

impl Numerics {
    fn options(&self) -> simulation::Options {
        let mut options = simulation::Options::default();
        [
            options.delta,
            options.spacing,
            options.time_step,
            options.duration,
            options.behind,
            options.ahead,
        ] = [&self.delta, &self.spacing, &self.time_step, &self.duration, &self.behind, &self.ahead]
            .map(|value| value.as_ref().map(Exact::to_f64));
        options
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (parameters, wave_numbers) = (self.front.parameters()?, wave_numbers(&self.k, MAX_RUNS)?);
        let files =
            Guard::default().outputs("--plot", &self.plot).outputs("--plot-density", &self.plot_density);
        output::check(files.outputs("--plot-amplitude", &self.plot_amplitude))?;
        let (progress, nearest) =
            (self.limit.progress(), Vec::from_iter(wave_numbers.iter().map(Exact::to_f64)));
        let medium = Medium::from_parameters(&parameters)?;
        let prove = || Front::prove_with(&parameters, Options::default().with_progress(progress.clone()));
        let (front, options) = (LazyCell::new(prove), self.numerics.options());
        let front = || front.as_ref().map_err(Clone::clone);
        let runs = if self.from_mode {
            let modes = wave_numbers.iter().map(|k| front()?.mode(k)).collect::<Result<Vec<_>, _>>()?;
            simulation::growth_rates_from(&medium, &modes, &options, &progress)
        } else {
            simulation::growth_rates(&medium, &nearest, &options, &progress)
        };
        let errors = || runs.iter().filter_map(|run| run.as_ref().err());
        let estimates: Vec<_> = runs.iter().flatten().collect();
        if let Some(error) =
            errors().find(|error| error.is_bad_input()).or(errors().find(|_| estimates.is_empty()))
        {
            return Err(error.clone().into());
        }

        let proved = front();
        let certified: Vec<_> = wave_numbers.par_iter().map(|k| Ok(proved.clone()?.growth(k)?.s())).collect();
        Report::simulation(&parameters, &wave_numbers, &runs, &certified).print(self.json)?;

        if let Some(path) = &self.plot_density {
            plot::simulated_density(&parameters, estimates[0]).write(path)?;
        }
        if let Some(path) = &self.plot_amplitude {
            plot::simulated_amplitudes(&parameters, &estimates).write(path)?;
        }
        if let Some(path) = &self.plot {
            plot::simulated_rates(&parameters, &estimates, &front()?.curve()?)?.write(path)?;
        }
        errors().next().map_or(Ok(()), |error| Err(error.clone()))?;
        Ok(certified.into_iter().try_for_each(|s| s.map(drop))?)
    }
}
