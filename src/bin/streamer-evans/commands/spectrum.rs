//! `spectrum`: the eigenvalues in the half-plane Re s ≥ 0.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::{Exact, Report, Statement, plot};

/// Count the eigenvalues with Re s ≥ 0, or exclude them at all large k
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("question").required(true).args(["k", "large_k", "gap"]),
    after_help = "Examples:
  streamer-evans spectrum --field -1 --diffusion 0.1 -k 0.144 --plot contour.svg
  streamer-evans spectrum --field -1 --diffusion 0.1 --large-k"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// Count the eigenvalues at this wave number k ≥ 1e-12
    #[arg(short, value_name = "K", allow_hyphen_values = true)]
    k: Option<Exact>,
    /// Find a K such that no k ≥ K has such an eigenvalue
    #[arg(long)]
    large_k: bool,
    /// Prove that no k ≥ 1.01·k₀ has one; this is a longer proof
    #[arg(long)]
    gap: bool,
    /// Draw the contour of the count, and its image: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE", conflicts_with_all = ["large_k", "gap"])]
    plot: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        output::check(self.proof.guard().outputs("--plot", &self.plot))?;
        let front = self.proof.prove(&self.front)?;
        if let Some(k) = &self.k {
            let spectrum = front.spectrum(k)?;
            if let Some(path) = &self.plot {
                plot::contour(front.parameters(), &spectrum).write(path)?;
            }
            self.proof.certify(|| [Statement::spectrum(&front, &spectrum)])?;
            Report::spectrum(&front, &spectrum).print(self.proof.json)
        } else {
            let range = if self.gap { front.stable_past_k_0() } else { front.stable_at_large_k() }?;
            self.proof.certify(|| [Statement::stability(&front, &range)])?;
            Report::stable_range(&front, &range).print(self.proof.json)
        }
    }
}
