//! `sweep`: quantities over a grid of parameters; and `merge`, which joins the shards of a sweep.

use crate::arguments::seconds;
use crate::failure::{Failure, Outcome};
use crate::output::{self, Print};
use crate::stop;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;
use std::time::Duration;
use streamer_evans::files::Guard;
use streamer_evans::sweep::{self, Grid, Plan, Quantity, Reader, Request, Shard, Tally};
use streamer_evans::{Law, Report, plot};

/// Prove quantities over a grid of E∞, D and k; run it again to resume
#[derive(clap::Args)]
#[command(after_help = "\
A GRID is a comma-separated list of numbers and of ranges START:STOP:COUNT or START:STOP:COUNT:log.
The quantity s is a simple, locally unique zero of the Evans function, as for `growth`.

Example:
  streamer-evans sweep --field -1,-2 --diffusion 0.03:0.3:3:log --out sweep.csv --plot sweep.svg")]
pub struct Arguments {
    /// The fields E∞ < 0
    #[arg(long, value_name = "GRID", allow_hyphen_values = true)]
    field: Grid,
    /// The diffusion coefficients D ≥ 0
    #[arg(long, value_name = "GRID", allow_hyphen_values = true)]
    diffusion: Grid,
    /// The wave numbers k ≥ 0, for the quantity s
    #[arg(short, value_name = "GRID", allow_hyphen_values = true)]
    k: Option<Grid>,
    /// What to prove, separated by commas [default: s with -k, and otherwise k_max,s_max,k_0]
    #[arg(long, value_name = "NAMES", value_delimiter = ',',
        value_parser = PossibleValuesParser::new(Quantity::names()).try_map(|name| name.parse::<Quantity>()))]
    quantities: Vec<Quantity>,
    /// The ionization law: townsend, power:N for α = |E|^N, or a formula in E
    #[arg(long, value_name = "LAW", default_value = "townsend", allow_hyphen_values = true)]
    ionization: Law,
    /// Demand a relative width of at most 1e-N, for N up to 120
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    digits: Option<u32>,
    /// Also prove that each s lies on the branch from k = 0; it costs a `curve` for every 16 rows
    #[arg(long)]
    on_curve: bool,
    /// Give up on a row after this many seconds; a run with a longer limit tries it again
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// Prove only part I of N, counted from 1; `merge` joins the parts
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    output: Output,
}

/// Join the shards of a sweep, or name those that are missing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans merge shards/*.csv --out sweep.csv")]
pub struct MergeArguments {
    /// The files of all shards, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
struct Output {
    /// The rows: JSON Lines if the name ends in .jsonl, and otherwise CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Draw k₀/Λ* over the grid, as PNG or PDF by the extension and otherwise SVG; it needs the quantity k_0
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long, overrides_with = "json")]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut request = Request::new(self.field, self.diffusion);
        (request.wave_numbers, request.quantities, request.law) = (self.k, self.quantities, self.ionization);
        (request.digits, request.on_curve) = (self.digits, self.on_curve);
        (request.shard, request.time_limit) = (self.shard, self.time_limit);
        let plan = Plan::new(request)?;
        let can_plot =
            plan.request().quantities.contains(&Quantity::K0) && plan.fronts() <= plot::MAX_SWEEP_POINTS;
        if self.output.plot.is_some() && !can_plot {
            let most = plot::MAX_SWEEP_POINTS;
            return Err(Failure::BadInput(format!(
                "--plot needs k_0 among the --quantities, and at most {most} fronts"
            )));
        }
        self.output.check(&[])?;
        let tally = plan.run(&self.output.out, &stop::watch(None))?;
        self.output.finish(&Report::sweep(&self.output.out, tally, self.on_curve), tally)
    }
}

impl MergeArguments {
    pub fn run(self) -> Outcome {
        self.output.check(&self.shards)?;
        let tally = sweep::merge(&self.shards, &self.output.out)?;
        self.output.finish(&Report::merge(&self.output.out, tally), tally)
    }
}

impl Output {
    fn check(&self, inputs: &[PathBuf]) -> Outcome {
        if self.plot.is_some() && self.out == *"-" {
            return Err(Failure::BadInput("--plot draws the file of --out, so that cannot be -".into()));
        }
        output::check(
            Guard::default().inputs(inputs).outputs("--plot", &self.plot).outputs("--out", [&self.out]),
        )
    }

    fn finish(&self, report: &Report, tally: Tally) -> Outcome {
        report.print(self.json)?;
        if let Some(path) = &self.plot {
            plot::sweep(Reader::open(&self.out)?)?.write(path)?;
        }
        let (rows, file) = (tally.total(), self.out.display());
        match rows - tally.proved {
            0 => Ok(()),
            open => Err(Failure::Unproved(format!(
                "{open} of {rows} rows have no enclosure; the column 'reason' in '{file}' says why"
            ))),
        }
    }
}
