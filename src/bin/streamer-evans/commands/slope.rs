//! `slope`: the expansion of s(k) at small k, from the Evans function.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Report, Statement};

/// Prove the expansion of s(k) at small k, from the Evans function
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans slope --field -2 --diffusion 0.1")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let front = self.proof.prove(&self.front)?;
        let slope = front.slope()?;
        self.proof.certify(|| [Statement::slope(&front, &slope)])?;
        Report::slope(&front, &slope).print(self.proof.json)
    }
}
