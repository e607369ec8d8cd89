//! `simulate`: an estimate of s(k) from the nonlinear model, beside the certified value.

use crate::arguments::FrontArguments;
use crate::failure::{Failure, Outcome};
use crate::report::Report;
use crate::{files, plot, progress, samples};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use streamer_evans::approx::simulation::{self, Estimate};
use streamer_evans::approx::{self, Medium};
use streamer_evans::{Bounds, Exact, Front, Options, Parameters};

/// The most wave numbers in one call.
const MAX_RUNS: usize = 100;

/// Estimate s(k) by simulating the nonlinear model; this proves nothing
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  streamer-evans simulate --field -1 --diffusion 0.1 -k 0.25 --plot-density ripple.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// The wave number k > 0, or a comma-separated list of up to 100
    #[arg(short, value_name = "K", required = true, value_delimiter = ',', allow_hyphen_values = true)]
    k: Vec<Exact>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Draw the simulated rates over the certified curve
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Draw the electron density at the end of the run, for the first k
    #[arg(long, value_name = "FILE.svg")]
    plot_density: Option<PathBuf>,
    /// Draw ln |A| against t
    #[arg(long, value_name = "FILE.svg")]
    plot_amplitude: Option<PathBuf>,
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

impl From<approx::Error> for Failure {
    fn from(error: approx::Error) -> Self {
        if error.is_bad_input() {
            Self::BadInput(error.to_string())
        } else {
            Self::Unproved(error.to_string())
        }
    }
}

/// Simulates each wave number, on all cores, under one progress bar.
fn simulate_all(
    parameters: &Parameters,
    wave_numbers: &[Exact],
    options: &simulation::Options,
) -> Outcome<Vec<Result<Estimate, approx::Error>>> {
    let (medium, done) = (Medium::from_parameters(parameters)?, AtomicUsize::new(0));
    let simulate = |k: &Exact| {
        let mut counted = 0;
        simulation::growth_rate(&medium, k.to_f64(), options, |fraction| {
            let more = ((100.0 * fraction) as usize).saturating_sub(counted);
            counted += more;
            progress::show(
                "simulating",
                done.fetch_add(more, Ordering::Relaxed) + more,
                100 * wave_numbers.len(),
            );
        })
    };
    Ok(wave_numbers.par_iter().map(simulate).collect())
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let parameters = self.front.parameters()?;
        if self.k.len() > MAX_RUNS {
            return Err(Failure::BadInput(format!(
                "{} wave numbers are past the limit of {MAX_RUNS}",
                self.k.len()
            )));
        }
        files::check_writable(
            [&self.plot, &self.plot_density, &self.plot_amplitude].into_iter().filter_map(Option::as_deref),
        )?;
        let runs = simulate_all(&parameters, &self.k, &self.numerics.options())?;
        let errors = || runs.iter().filter_map(|run| run.as_ref().err());
        let estimates: Vec<_> = runs.iter().flatten().collect();
        if let Some(error) =
            errors().find(|error| error.is_bad_input()).or(errors().find(|_| estimates.is_empty()))
        {
            return Err(error.clone().into());
        }

        let front = Front::prove_with(&parameters, Options::default().with_progress(progress::listener()));
        let certify = |k| Ok(front.as_ref().map_err(Clone::clone)?.growth(k)?.s());
        let certified: Vec<streamer_evans::Result<Bounds>> = self.k.par_iter().map(certify).collect();
        self.report(&parameters, &runs, &certified).print(self.json)?;

        if let Some(path) = &self.plot_density {
            plot::simulation::density(&parameters, estimates[0]).write(path)?;
        }
        if let Some(path) = &self.plot_amplitude {
            plot::simulation::amplitude(&parameters, &estimates).write(path)?;
        }
        if let Some(path) = &self.plot {
            let curve = samples::curve(&samples::front_to_draw(&parameters)?.curve()?)?;
            plot::simulation::rates(&parameters, &estimates, &curve).write(path)?;
        }
        errors().next().map_or(Ok(()), |error| Err(error.clone()))?;
        Ok(certified.into_iter().try_for_each(|s| s.map(drop))?)
    }

    fn report(
        &self,
        parameters: &Parameters,
        runs: &[Result<Estimate, approx::Error>],
        certified: &[streamer_evans::Result<Bounds>],
    ) -> Report {
        let mut report = Report::about("simulate", parameters);
        for ((k, run), s) in self.k.iter().zip(runs).zip(certified) {
            match run {
                Ok(estimate) => report.line(describe(k, estimate)),
                Err(error) => report.line(format!("no estimate of s({k}): {error}")),
            };
            match s {
                Ok(s) => report.digits(&format!("certified s({k})"), *s),
                Err(error) => report.line(format!("no certified s({k}): {error}")),
            };
            if let (Ok(estimate), Ok(s)) = (run, s) {
                report.line(format!("  estimate − certified ≈ {:.1e}", estimate.growth_rate - s.midpoint()));
            }
        }
        let column =
            |read: fn(&Estimate) -> Value| one_or_list(runs.iter().map(|run| run.as_ref().ok().map(read)));
        report.key("k", one_or_list(&self.k));
        report.key("s_estimate", column(|estimate| estimate.growth_rate.into()));
        report.key("error_estimate", column(|estimate| estimate.error.total().into()));
        report.key("s", one_or_list(certified.iter().map(|s| s.as_ref().ok())));
        report.key("simulation", column(details));
        let note = "the simulated rate and its error are floating-point estimates, not bounds.";
        report.key("note", note).line(format!("Not proved: {note}"));
        report
    }
}

/// A single value stands alone in the JSON, as for `growth`.
fn one_or_list(values: impl IntoIterator<Item = impl Serialize>) -> Value {
    let mut list: Vec<_> = values.into_iter().map(|value| json!(value)).collect();
    if list.len() == 1 { list.remove(0) } else { list.into() }
}

fn describe(k: &Exact, estimate: &Estimate) -> String {
    let (error, settings) = (estimate.error, estimate.settings);
    let places = (1.0 - error.total().log10().floor()).clamp(0.0, 16.0) as usize;
    format!(
        "estimate  s({k}) ≈ {:.places$}, with an estimated error of {:.1e}\n  \
         error from the grid {:.1e}, δ {:.1e}, the domain {:.1e}, the transient {:.1e}\n  \
         δ = {:.2e}, spacing {:.2e}, time step {:.2e}, duration {:.2e}",
        estimate.growth_rate,
        error.total(),
        error.grid,
        error.delta,
        error.domain,
        error.transient,
        settings.delta,
        settings.spacing,
        settings.time_step,
        settings.duration
    )
}

fn details(estimate: &Estimate) -> Value {
    let (error, settings) = (estimate.error, estimate.settings);
    json!({
        "error_parts": {"grid": error.grid, "delta": error.delta, "domain": error.domain, "transient": error.transient},
        "delta": settings.delta,
        "spacing": settings.spacing,
        "time_step": settings.time_step,
        "duration": settings.duration,
        "behind": settings.behind,
        "ahead": settings.ahead,
        "charge_imbalance": estimate.charge_imbalance,
    })
}
