//! `layer`: the neutral wave number of the diffusion layer, beside k₀/Λ* of full fronts.

use crate::arguments::ProofArguments;
use crate::failure::Outcome;
use crate::output::Print;
use serde_json::json;
use streamer_evans::{Exact, Front, Law, Layer, Options, Parameters, Report, Statement};

/// The field of the fronts that are compared with the layer.
const FIELD: i32 = -1;
/// Their diffusion coefficients.
const DIFFUSIONS: [&str; 3] = ["0.1", "0.01", "0.001"];

/// Prove a locally unique neutral wave number of the diffusion layer, the formal limit of k₀/Λ* as D → 0
#[derive(clap::Args)]
#[command(
    after_help = "The layer takes up to 30 digits. --digits and --certificate do not cover the fronts beside it.\n\n\
Example:\n  streamer-evans layer"
)]
pub struct Arguments {
    /// Leave out k₀/Λ* of the fronts at D = 0.1, 0.01 and 0.001, which take most of the time
    #[arg(long)]
    no_fronts: bool,
    /// The law of those fronts: townsend, or power:N; the layer itself does not depend on it
    #[arg(long, value_name = "LAW", default_value = "townsend")]
    ionization: Law,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let layer = Layer::prove_with(&self.proof.options()?)?;
        let mut report = Report::new("layer");
        report.enclosure("k_0_limit", "K₀", layer.k_0_limit()).key("isolation", layer.isolation());
        let mut fronts = Vec::new();
        for diffusion in DIFFUSIONS.iter().filter(|_| !self.no_fronts) {
            let parameters = Parameters::new(Exact::from(FIELD), diffusion.parse()?)?
                .with_ionization(self.ionization.clone());
            let options = Options::default().with_progress(self.proof.limit.progress());
            let ratio = Front::prove_with(&parameters, options)?.k_0_over_lambda_star()?;
            report.digits(&format!("k₀/Λ* (E∞ = {FIELD}, D = {diffusion})"), ratio);
            fronts.push(
                json!({ "field": parameters.field(), "diffusion": diffusion, "k_0_over_lambda_star": ratio }),
            );
        }
        report.key("ionization", self.ionization.to_string()).key("fronts", fronts);
        report.proved("the diffusion layer on the whole line has a neutral mode at K₀, and at no other wave number nearby.");
        report.not_proved("that k₀/Λ* tends to K₀ as D → 0 is a formal argument.");
        self.proof.certify(|| [Statement::layer(&layer)])?;
        report.print(self.proof.json)
    }
}
