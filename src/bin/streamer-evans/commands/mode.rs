//! `mode`: a growth rate with its eigenfunction.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Exact, Report, Samples, Statement, plot};

/// Prove a growth rate, and enclose its eigenfunction
#[derive(clap::Args)]
#[command(
    after_help = "The eigenfunction is normalised by ρ(0) = ρ₀′(0). A certificate holds the growth rate alone.\n\n\
Example:\n  streamer-evans mode --field -1 --diffusion 0.1 -k 0.144 --csv mode.csv --plot mode.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// The wave number k > 0
    #[arg(short, value_name = "K", allow_hyphen_values = true)]
    k: Exact,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    picture: PictureArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.picture.check(self.proof.guard())?;
        let front = self.proof.prove(&self.front)?;
        let mode = front.mode(&self.k)?;
        self.picture.write(|| Samples::mode(&front, &mode), || plot::mode(&front, &mode))?;
        self.proof.certify(|| [Statement::growth(&front, &self.k, mode.growth())])?;
        Report::mode(&front, &mode)?.print(self.proof.json)
    }
}
