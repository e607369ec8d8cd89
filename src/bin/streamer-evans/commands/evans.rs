//! `evans`: an enclosure of the Evans function Δ(k, s).

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Exact, ExactComplex, Report, Statement};

/// Prove an enclosure of the Evans function Δ(k, s)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans evans --field -1 --diffusion 0.1 -k 0.144 --s 0.1+0.2i")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// The wave number k > 0
    #[arg(short, value_name = "K", allow_hyphen_values = true)]
    k: Exact,
    /// The growth rate s, real or like 0.1+0.2i
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    s: ExactComplex,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let front = self.proof.prove(&self.front)?;
        let value = front.evans(&self.k, &self.s)?;
        self.proof.certify(|| [Statement::evans(&front, &self.k, &self.s, &value)])?;
        Report::evans(&front, &self.k, &self.s, &value).print(self.proof.json)
    }
}
