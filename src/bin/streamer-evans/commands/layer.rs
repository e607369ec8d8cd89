//! `layer`: the diffusion layer, beside k₀/Λ* of full fronts.

use crate::arguments::{PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use serde_json::json;
use streamer_evans::{Exact, Front, Law, Layer, Options, Parameters, Report, Samples, Statement, plot};

/// The field of the fronts that are compared with the layer.
const FIELD: i32 = -1;
/// Their diffusion coefficients.
const DIFFUSIONS: [&str; 3] = ["0.1", "0.01", "0.001"];

/// Prove the curve of the diffusion layer, the formal limit of the front as ε = DΛ*/|E∞| → 0
#[derive(clap::Args)]
#[command(
    after_help = "Wave numbers are in units of Λ*, and growth rates in units of f(|E∞|). --digits and --certificate do not cover \
the fronts beside the layer.\n\nExample:\n  streamer-evans layer -k 0.2"
)]
pub struct Arguments {
    /// Enclose the growth rate at this wave number, in place of the curve and the fronts
    #[arg(short, value_name = "K", allow_hyphen_values = true, conflicts_with_all = ["csv", "plot"])]
    k: Option<Exact>,
    /// Leave out k₀/Λ* of the fronts at D = 0.1, 0.01 and 0.001, which take most of the time
    #[arg(long)]
    no_fronts: bool,
    /// The law of those fronts; the layer itself does not depend on it
    #[arg(long, value_name = "LAW", default_value = "townsend", allow_hyphen_values = true)]
    ionization: Law,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    picture: PictureArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.picture.check(self.proof.guard())?;
        let layer = Layer::prove_with(&self.proof.options()?)?;
        if let Some(k) = &self.k {
            let growth = layer.growth(k)?;
            self.proof.certify(|| [Statement::layer_growth(&layer, k, &growth)])?;
            return Report::layer_growth(k, &growth).print(self.proof.json);
        }
        let curve = layer.curve()?;
        let mut report = Report::layer(&layer, &curve);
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
        self.picture.write(|| Samples::layer(&curve), || plot::layer(&curve))?;
        self.proof.certify(|| [Statement::layer(&layer), Statement::layer_curve(&layer, &curve)])?;
        report.print(self.proof.json)
    }
}
