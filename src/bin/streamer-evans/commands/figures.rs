//! `figures`: the paper's figures, from certified data.

use crate::failure::Outcome;
use crate::report::Report;
use crate::{files, plot};
use std::path::PathBuf;

/// Redraw the paper's figures from certified data
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans figures --out figures")]
pub struct Arguments {
    /// The folder for the six SVG files; it is made if need be
    #[arg(long, value_name = "FOLDER", default_value = "figures")]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        std::fs::create_dir_all(&self.out).map_err(|cause| files::cannot_write(&self.out, cause))?;
        files::check_writable([self.out.join("profiles.svg").as_path()])?;
        let mut written = Vec::new();
        for (name, picture) in plot::paper::figures()? {
            let path = self.out.join(name);
            files::write(&path, picture.as_bytes())?;
            written.push(path.display().to_string());
        }
        Report::new("figures").key("files", &written).line(written.join("\n")).print(self.json)
    }
}
