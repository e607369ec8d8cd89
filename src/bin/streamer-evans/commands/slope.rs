//! `slope`: the expansion of s(k) at small k, from the Evans function.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use streamer_evans::Statement;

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
        let (constant, k_1) = (slope.remainder_constant(), slope.k_1());
        let mut report = Report::about("slope", front.parameters());
        report.enclosure("c_star", "c*", slope.c_star());
        report.enclosure("c_star_closed_form", "  closed form", front.c_star());
        report.enclosure("c_three_halves", "c₃⸝₂", slope.c_three_halves());
        report.enclosure("c_three_halves_closed_form", "  closed form", slope.c_three_halves_closed_form());
        report.key("k_1", k_1).key("remainder_constant", constant).line(format!("least C ∈ {constant}"));
        report.proved(&format!(
            "|s(k) − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁], with C = {} and k₁ = {k_1}.",
            constant.upper_decimal()
        ));
        self.proof.certify(|| [Statement::slope(&front, &slope)])?;
        report.print(self.proof.json)
    }
}
