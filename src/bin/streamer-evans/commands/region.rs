//! `region`: the neutral wave number at every point of a box.

use crate::arguments::TimeLimit;
use crate::failure::Outcome;
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::files::{self, Guard};
use streamer_evans::{Certificate, Error, Exact, Law, Region, Report, Statement, plot};

/// Prove the front and bounds of its neutral wave number k₀/Λ* for every (E∞, D) in a box
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans region --field -1:-2 --diffusion 0:0.001 --csv cells.csv")]
pub struct Arguments {
    /// The range of the field E∞ < 0, or one number
    #[arg(long, value_name = "A:B", value_parser = range, allow_hyphen_values = true)]
    field: [Exact; 2],
    /// The range of D, or one number; from 0 it means every D > 0 in it
    #[arg(long, value_name = "A:B", value_parser = range, allow_hyphen_values = true)]
    diffusion: [Exact; 2],
    /// Also prove that k₀ is the largest unstable wave number
    #[arg(long)]
    largest: bool,
    /// Only townsend is supported
    #[arg(long, value_name = "LAW", default_value = "townsend", allow_hyphen_values = true)]
    ionization: Law,
    /// Write each cell there as soon as it is proved; a run that was stopped resumes from it
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the cells: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write the statement and its cells there, for `verify` to prove again
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limit: TimeLimit,
}

fn range(text: &str) -> Result<[Exact; 2], Error> {
    match Vec::from_iter(text.splitn(3, ':'))[..] {
        [one] => Ok([one.parse()?, one.parse()?]),
        [first, last] => Ok([first.parse()?, last.parse()?]),
        _ => Err(Error::BadInput("a range is A:B, with no count, since all its points are proved".into())),
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        Region::require_law(&self.ionization)?;
        let files = Guard::default().outputs("--csv", &self.csv).outputs("--plot", &self.plot);
        output::check(files.outputs("--certificate", &self.certificate))?;
        let progress = self.limit.progress();
        let mut region = Region::prove_with(self.field, self.diffusion, &progress, self.csv.as_deref())?;
        if self.largest {
            region = region.with_largest(&progress)?;
        }
        if let Some(path) = &self.certificate {
            files::write(path, Certificate::new(Statement::region(&region)?)?.to_json().as_bytes())?;
        }
        if let Some(path) = &self.plot {
            plot::region(&region).write(path)?;
        }
        Report::region(&region).print(self.json)
    }
}
