//! `front`: the planar front, and enclose its constants.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;

/// Prove the planar front, and enclose its constants
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans front --field -1 --diffusion 0.1")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let front = self.proof.prove(&self.front)?;
        let mut report = Report::about("front", front.parameters());
        report.enclosure("v_star", "v*", front.v_star()).enclosure("c_star", "c*", front.c_star());
        match front.lambda_star() {
            Some(decay) => report.enclosure("lambda_star", "Λ*", decay),
            None => report.key("lambda_star", ()),
        };
        report.enclosure("sigma_minus", "σ⁻", front.sigma_minus()).enclosure(
            "lambda_minus",
            "λ⁻",
            front.lambda_minus(),
        );
        report.proved("the pulled front exists on the whole line, is locally unique up to translation, and has σ₀ > 0, E₀ < 0 and a > 0.");
        report.print(self.proof.json)
    }
}
