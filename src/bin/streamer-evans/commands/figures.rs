//! `figures`: the paper's figures, from certified data.

use crate::arguments::TimeLimit;
use crate::failure::{Failure, Outcome};
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::files::Guard;
use streamer_evans::{Report, plot};

/// Redraw the paper's figures from certified data
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans figures --out figures")]
pub struct Arguments {
    /// The folder for the six files; it is made if need be
    #[arg(long, value_name = "FOLDER", default_value = "figures")]
    out: PathBuf,
    /// The format of the files
    #[arg(long, default_value = "svg", value_parser = ["svg", "png", "pdf"])]
    format: String,
    #[command(flatten)]
    limit: TimeLimit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let refuse =
            |cause: String| Failure::BadInput(format!("cannot write '{}': {cause}", self.out.display()));
        if self.out == *"-" {
            return Err(refuse("six figures need a folder".into()));
        }
        std::fs::create_dir_all(&self.out).map_err(|cause| refuse(cause.to_string()))?;
        let paths = plot::PAPER_FIGURES.map(|name| self.out.join(name).with_extension(&self.format));
        output::check(Guard::default().outputs("a figure", &paths))?;
        for (figure, path) in plot::paper_figures(&self.limit.progress())?.iter().zip(&paths) {
            figure.write(path)?;
        }
        let written = paths.map(|path| path.display().to_string());
        Report::new("figures").key("files", &written).line(written.join("\n")).print(self.json)
    }
}
