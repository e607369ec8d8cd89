//! `sweep`: quantities over a grid of parameters; and `merge`, which joins the shards of a sweep.

use crate::failure::{Failure, Outcome};
use crate::report::Report;
use crate::sweep::{self, Grid, Plan, Quantity, Request, Shard, Tally};
use crate::{files, plot};
use std::path::PathBuf;
use streamer_evans::Law;

/// Prove quantities over a grid of E∞, D and k; run it again to resume
#[derive(clap::Args)]
#[command(after_help = "\
A GRID is a comma-separated list of numbers and of ranges START:STOP:COUNT or START:STOP:COUNT:log.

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
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    quantities: Vec<Quantity>,
    /// The ionization law: townsend, or power:N for α = |E|^N
    #[arg(long, value_name = "LAW", default_value = "townsend")]
    ionization: Law,
    /// Demand a relative width of at most 1e-N, for N up to 120
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    digits: Option<u32>,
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
    /// The rows: JSON Lines if the name ends in .jsonl, and otherwise CSV
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Draw k₀/Λ* over the grid; it needs the quantity k_0
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let quantities = match (self.quantities, &self.k) {
            (chosen, _) if !chosen.is_empty() => chosen,
            (_, Some(_)) => vec![Quantity::S],
            (_, None) => vec![Quantity::KMax, Quantity::SMax, Quantity::K0],
        };
        if self.output.plot.is_some() && !quantities.contains(&Quantity::K0) {
            return Err(Failure::BadInput("--plot needs k_0 among the --quantities".into()));
        }
        let plan = Plan::new(Request {
            fields: self.field,
            diffusions: self.diffusion,
            wave_numbers: self.k,
            quantities,
            law: self.ionization,
            digits: self.digits,
            shard: self.shard,
        })?;
        if self.output.plot.is_some() {
            plot::sweep::check_size(plan.fronts())?;
        }
        self.output.check()?;
        let (tally, kept) = sweep::run(&plan, &self.output.out)?;
        let mut report = Report::new("sweep");
        report.key("resumed", kept);
        if kept > 0 {
            report.line(format!("Resumed after {kept} rows."));
        }
        self.output.finish(report, tally)
    }
}

impl MergeArguments {
    pub fn run(self) -> Outcome {
        self.output.check()?;
        let tally = sweep::merge(&self.shards, &self.output.out)?;
        self.output.finish(Report::new("merge"), tally)
    }
}

impl Output {
    fn check(&self) -> Outcome {
        let place = |path: &PathBuf| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if self.plot.as_ref().is_some_and(|plot| place(plot) == place(&self.out)) {
            return Err(Failure::BadInput("--plot and --out name the same file".into()));
        }
        files::check_writable(self.plot.as_deref())
    }

    fn finish(&self, mut report: Report, tally: Tally) -> Outcome {
        let (Tally { proved, unproved, no_such_quantity }, rows) = (tally, tally.total());
        let file = self.out.display();
        report.key("rows", rows).key("proved_rows", proved).key("unproved_rows", unproved);
        report.key("no_such_quantity_rows", no_such_quantity).line(format!(
            "'{file}' has all {rows} rows: {proved} proved, {unproved} unproved, {no_such_quantity} with no such quantity."
        ));
        report.print(self.json)?;
        if let Some(path) = &self.plot {
            plot::sweep::neutral_ratio(&self.out)?.write(path)?;
        }
        match rows - proved {
            0 => Ok(()),
            open => Err(Failure::Unproved(format!(
                "{open} of {rows} rows have no enclosure; the column 'reason' in '{file}' says why"
            ))),
        }
    }
}
