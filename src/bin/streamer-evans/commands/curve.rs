//! `curve`: the whole dispersion curve, its maximum, its zero and its end.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use crate::{files, plot, samples};
use streamer_evans::Statement;

/// Prove the whole dispersion curve, its maximum, its zero and its end
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans curve --field -1 --diffusion 0.1 --plot curve.svg")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    picture: PictureArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.picture.check_writable()?;
        let front = self.proof.prove(&self.front)?;
        let curve = front.curve()?;
        if let Some(path) = &self.picture.csv {
            let samples = samples::curve(&curve)?;
            files::write(path, samples::csv("k", ["s"], samples.iter().map(|(k, s)| (k, [*s]))).as_bytes())?;
        }
        if let Some(path) = &self.picture.plot {
            plot::certified::curve(front.parameters(), &curve, &samples::curve(&curve)?).write(path)?;
        }
        let mut report = Report::about("curve", front.parameters());
        report.enclosure("k_max", "k_max", curve.k_max()).enclosure("s_max", "s_max", curve.s_max());
        report.enclosure("k_0", "k₀", curve.k_0()).enclosure("k_end", "k_end", curve.k_end());
        report.key("tube_height", curve.tube_height());
        report.proved("one branch s(k) rises from s(0) = 0 to its only maximum, is positive exactly on (0, k₀), and stays above −Dk² until k_end.");
        self.proof.certify(|| [Statement::curve(&front, &curve)])?;
        report.print(self.proof.json)
    }
}
