//! `spectrum`: the eigenvalues in the half-plane Re s ≥ 0.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use crate::{files, plot};
use std::path::PathBuf;
use streamer_evans::{Exact, Spectrum, StableRange, Statement};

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
    /// Draw the contour of the count, and its image
    #[arg(long, value_name = "FILE.svg", conflicts_with_all = ["large_k", "gap"])]
    plot: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        files::check_writable(self.plot.as_deref())?;
        let front = self.proof.prove(&self.front)?;
        let mut report = Report::about("spectrum", front.parameters());
        if let Some(k) = &self.k {
            let spectrum = front.spectrum(k)?;
            if let Some(path) = &self.plot {
                let panels = plot::spectrum::contour(front.parameters(), &spectrum);
                files::write(path, plot::svg(&panels, 2).as_bytes())?;
            }
            self.proof.certify(|| [Statement::spectrum(&front, &spectrum)])?;
            report_count(&mut report, &spectrum);
        } else {
            let range = if self.gap { front.stable_past_k_0() } else { front.stable_at_large_k() }?;
            self.proof.certify(|| [Statement::stability(&front, &range)])?;
            report_range(&mut report, &range);
        }
        report.print(self.proof.json)
    }
}

fn report_count(report: &mut Report, spectrum: &Spectrum) {
    let (k, count, radius) = (spectrum.k(), spectrum.unstable_count(), spectrum.radius());
    report.key("k", k).key("unstable_count", count).key("radius", radius);
    report.line(format!("unstable eigenvalues at k = {k}: {count}"));
    report.proved(&match count {
        0 => "no eigenvalue has Re s ≥ 0.".to_owned(),
        1 => format!("exactly one eigenvalue has Re s ≥ 0; it is real and simple, with 0 < s < {radius}."),
        _ => format!("exactly {count} eigenvalues, by multiplicity, have Re s ≥ 0; each has |s| < {radius}."),
    });
}

fn report_range(report: &mut Report, range: &StableRange) {
    let (start, threshold) = (range.start(), range.threshold());
    report.key("k_threshold", threshold).key("stable_from", start).line(format!("K = {threshold}"));
    if start < threshold {
        report.line(format!("gap closed: {start} ≤ k ≤ K"));
    }
    report.proved(&format!("no k ≥ {start} has an eigenvalue with Re s ≥ 0."));
}
