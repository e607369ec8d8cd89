//! `spectrum`: the eigenvalues in the half-plane Re s ≥ 0.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::{Exact, Report, Statement, plot};

/// Count the eigenvalues with Re s ≥ 0, at one k or over a whole range
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("question").required(true).args(["k", "large_k", "gap", "band", "damped"]),
    after_help = "Examples:
  streamer-evans spectrum --field -1 --diffusion 0.1 -k 0.144 --plot contour.svg
  streamer-evans spectrum --field -1 --diffusion 0.1 --large-k
  streamer-evans spectrum --field -1 --diffusion 0.1 --band"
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
    /// Prove that no k ≥ 1.01·k₀ has one
    #[arg(long)]
    gap: bool,
    /// Prove that each k from about k₀/100 up to k₀ has exactly one, and that no larger k has any
    #[arg(long)]
    band: bool,
    /// Find the k at which the zeros end of the Evans function that the paper uses for s < 0
    #[arg(long)]
    damped: bool,
    /// Start the range of --band or --damped at this wave number instead
    #[arg(long, value_name = "K", allow_hyphen_values = true, conflicts_with_all = ["k", "large_k", "gap"])]
    from: Option<Exact>,
    /// Draw the contour of the count, and its image: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE", conflicts_with_all = ["large_k", "gap", "band", "damped"])]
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
        } else if self.band {
            let band = self.from.map_or_else(|| front.band(), |k| front.band_from(&k))?;
            self.proof.certify(|| [Statement::band(&front, &band)])?;
            Report::band(&front, &band).print(self.proof.json)
        } else if self.damped {
            let modes = self.from.map_or_else(|| front.damped_modes(), |k| front.no_damped_mode_from(&k))?;
            self.proof.certify(|| [Statement::damped(&front, &modes)])?;
            Report::damped(&front, &modes).print(self.proof.json)
        } else {
            let range = if self.gap { front.stable_past_k_0() } else { front.stable_at_large_k() }?;
            self.proof.certify(|| [Statement::stability(&front, &range)])?;
            Report::stable_range(&front, &range).print(self.proof.json)
        }
    }
}
