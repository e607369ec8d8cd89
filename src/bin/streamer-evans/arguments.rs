//! The options that several commands share.

use crate::failure::Outcome;
use crate::{output, stop};
use clap::Args;
use std::path::PathBuf;
use std::time::Duration;
use streamer_evans::files::{self, Guard};
use streamer_evans::plot::Figure;
use streamer_evans::sweep::Grid;
use streamer_evans::{
    Certificate, Exact, Front, Law, Options, Parameters, Progress, Result, Samples, Statement,
};

/// The front.
#[derive(Args)]
pub struct FrontArguments {
    /// The field E∞ < 0 ahead of the front; numbers are exact, like -1, 1e-3 or 1/3
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    field: Exact,
    /// The diffusion coefficient D ≥ 0 of the electrons
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    diffusion: Exact,
    /// The ionization law: townsend, power:N for α = |E|^N, or a formula in E
    #[arg(long, value_name = "LAW", default_value = "townsend", allow_hyphen_values = true)]
    ionization: Law,
}

impl FrontArguments {
    pub fn parameters(&self) -> Outcome<Parameters> {
        Ok(Parameters::new(self.field.clone(), self.diffusion.clone())?
            .with_ionization(self.ionization.clone()))
    }
}

/// The points of each `-k`, unless there are more than `most`.
pub fn wave_numbers(grids: &[Grid], most: u64) -> Result<Vec<Exact>> {
    match grids.iter().map(Grid::count).sum::<u64>() {
        count if count > most => {
            Err(streamer_evans::Error::BadInput(format!("{count} wave numbers are past the limit of {most}")))
        }
        _ => Ok(grids.iter().flat_map(Grid::points).collect()),
    }
}

/// Where a proved function goes.
#[derive(Args)]
pub struct PictureArguments {
    /// Write enclosures at some hundred points, rounded outward; - is standard output
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Draw it: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
}

impl PictureArguments {
    /// Checks these files and the others of the run, before any work.
    pub fn check(&self, others: Guard) -> Outcome {
        output::check(others.outputs("--csv", &self.csv).outputs("--plot", &self.plot))
    }

    /// Makes and writes those that were asked for.
    pub fn write(
        &self,
        samples: impl FnOnce() -> Result<Samples>,
        figure: impl FnOnce() -> Result<Figure>,
    ) -> Outcome {
        if let Some(path) = &self.csv {
            files::write(path, samples()?.csv().as_bytes())?;
        }
        Ok(self.plot.as_ref().map_or(Ok(()), |path| figure()?.write(path))?)
    }
}

/// How long a run may take.
#[derive(Args)]
pub struct TimeLimit {
    /// Stop after this many seconds, with status 1
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
}

impl TimeLimit {
    /// Shows the progress of a proof, and stops it at Ctrl-C or at the limit, counted from the start of the run.
    pub fn progress(&self) -> Progress {
        stop::watch(self.time_limit)
    }
}

pub fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse::<Exact>().map(|seconds| seconds.to_f64()).ok().filter(|&seconds| seconds > 0.0);
    let limit = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    seconds.map(limit).ok_or("a time limit is a positive number of seconds, like 30 or 0.5")
}

/// How a proof is run and reported.
#[derive(Args)]
pub struct ProofArguments {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Demand a relative width of at most 1e-N, for N up to 120
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub digits: Option<u32>,
    /// Write the statement and its witnesses there, for `verify` to prove again
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    pub limit: TimeLimit,
}

impl ProofArguments {
    /// The certificate. A command with other files adds them, and passes all to [`output::check`].
    pub fn guard(&self) -> Guard {
        Guard::default().outputs("--certificate", &self.certificate)
    }

    pub fn options(&self) -> Outcome<Options> {
        output::check(self.guard())?;
        let options = Options::default().with_progress(self.limit.progress());
        Ok(match self.digits {
            Some(digits) => options.with_digits(digits)?,
            None => options,
        })
    }

    pub fn prove(&self, front: &FrontArguments) -> Outcome<Front> {
        Ok(Front::prove_with(&front.parameters()?, self.options()?)?)
    }

    /// Writes the certificate, if one was asked for and anything was proved.
    pub fn certify<I: IntoIterator<Item = Result<Statement>>>(
        &self,
        statements: impl FnOnce() -> I,
    ) -> Outcome {
        let Some(path) = &self.certificate else { return Ok(()) };
        let statements = statements().into_iter().collect::<Result<Vec<_>>>()?;
        if statements.is_empty() {
            return Ok(());
        }
        Ok(files::write(path, Certificate::new(statements)?.to_json().as_bytes())?)
    }
}
