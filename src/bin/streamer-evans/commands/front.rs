//! `front`: the planar front and its constants.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Report, Samples, Statement, plot};

/// Prove the planar front, and enclose its constants
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans front --field -1 --diffusion 0.1 --plot front.svg")]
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
        self.picture.check(self.proof.guard())?;
        let front = self.proof.prove(&self.front)?;
        self.picture.write(|| Samples::profile(&front), || plot::front(&front))?;
        self.proof.certify(|| [Statement::front(&front)])?;
        Report::front(&front).print(self.proof.json)
    }
}
