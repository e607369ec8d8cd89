//! The options that several commands share.

use crate::failure::Outcome;
use crate::{files, progress};
use clap::Args;
use std::path::PathBuf;
use streamer_evans::{Certificate, Exact, Front, Law, Options, Parameters, Statement};

/// The front.
#[derive(Args)]
pub struct FrontArguments {
    /// The field E∞ < 0 ahead of the front; numbers are exact, like -1, 1e-3 or 1/3
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    field: Exact,
    /// The diffusion coefficient D ≥ 0 of the electrons
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    diffusion: Exact,
    /// The ionization law: townsend, or power:N for α = |E|^N
    #[arg(long, value_name = "LAW", default_value = "townsend")]
    ionization: Law,
}

impl FrontArguments {
    pub fn parameters(&self) -> Outcome<Parameters> {
        Ok(Parameters::new(self.field.clone(), self.diffusion.clone())?
            .with_ionization(self.ionization.clone()))
    }
}

/// Where a proved function goes.
#[derive(Args)]
pub struct PictureArguments {
    /// Write enclosures at some hundred points, rounded outward
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Draw it
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

impl PictureArguments {
    pub fn check_writable(&self) -> Outcome {
        files::check_writable([&self.csv, &self.plot].into_iter().filter_map(Option::as_deref))
    }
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
}

impl ProofArguments {
    pub fn options(&self) -> Outcome<Options> {
        files::check_writable(self.certificate.as_deref())?;
        let options = Options::default().with_progress(progress::listener());
        Ok(match self.digits {
            Some(digits) => options.with_digits(digits)?,
            None => options,
        })
    }

    pub fn prove(&self, front: &FrontArguments) -> Outcome<Front> {
        Ok(Front::prove_with(&front.parameters()?, self.options()?)?)
    }

    /// Writes the certificate, if one was asked for and anything was proved.
    pub fn certify<I: IntoIterator<Item = streamer_evans::Result<Statement>>>(
        &self,
        statements: impl FnOnce() -> I,
    ) -> Outcome {
        let Some(path) = &self.certificate else { return Ok(()) };
        let statements = statements().into_iter().collect::<Result<Vec<_>, _>>()?;
        if statements.is_empty() {
            return Ok(());
        }
        files::write(path, Certificate::new(statements)?.to_json().as_bytes())
    }
}
