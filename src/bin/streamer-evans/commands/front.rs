//! `front`: the planar front and its constants.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use crate::{files, plot, samples};
use streamer_evans::Statement;

const WITH_DIFFUSION: &str = "the pulled front exists on the whole line, is locally unique up to translation, \
    and has σ₀ > 0, E₀ < 0 and a > 0.";
const WITHOUT_DIFFUSION: &str = "the front exists on the whole line and is unique up to translation; \
    σ₀ jumps from f(|E∞|) to 0 at ξ = 0, so there is no Λ*.";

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
        self.picture.check_writable()?;
        let front = self.proof.prove(&self.front)?;
        if let Some(path) = &self.picture.csv {
            let samples = samples::profile(&front)?;
            let rows = samples.iter().map(|(xi, at)| (xi, [at.sigma, at.rho, at.field]));
            files::write(path, samples::csv("xi", ["sigma", "rho", "field"], rows).as_bytes())?;
        }
        if let Some(path) = &self.picture.plot {
            let panels = plot::certified::front(front.parameters(), &samples::profile(&front)?);
            files::write(path, plot::svg(&panels, 1).as_bytes())?;
        }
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
        report.proved(if front.lambda_star().is_some() { WITH_DIFFUSION } else { WITHOUT_DIFFUSION });
        self.proof.certify(|| [Statement::front(&front)])?;
        report.print(self.proof.json)
    }
}
