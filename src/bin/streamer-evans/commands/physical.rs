//! `physical`: the front and its instability in SI units.

use crate::arguments::ProofArguments;
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Exact, Gas, Law, Report, Statement};

/// Prove the speed of a front and the scales of its instability, in SI units
#[derive(clap::Args)]
#[command(after_help = "Example, for nitrogen:\n  \
streamer-evans physical --alpha-0 4.332e5 --field-0 2e7 --mobility 0.038 --diffusion 0.18 --field -2e7")]
pub struct Arguments {
    /// α₀ in Townsend's law α₀·exp(−E₀/|E|), in 1/m
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha_0: Exact,
    /// E₀ in that law, in V/m
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    field_0: Exact,
    /// The mobility of the electrons, in m²/(V·s)
    #[arg(long, value_name = "MU", allow_hyphen_values = true)]
    mobility: Exact,
    /// Their diffusion coefficient, in m²/s
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    diffusion: Exact,
    /// The field ahead of the front, in V/m; it is negative
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    field: Exact,
    /// The ionization law: townsend, or power:N for α₀·(|E|/E₀)^N
    #[arg(long, value_name = "LAW", default_value = "townsend")]
    ionization: Law,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let inputs = serde_json::json!({
            "alpha_0": self.alpha_0,
            "field_0": self.field_0,
            "mobility": self.mobility,
            "diffusion": self.diffusion,
            "field": self.field,
        });
        let gas = Gas::new(self.alpha_0, self.field_0, self.mobility, self.diffusion)?;
        let front = gas.with_ionization(self.ionization).prove(&self.field, self.proof.options()?)?;
        let mut report = Report::about("physical", front.dimensionless().parameters());
        report.key("si_inputs", inputs).enclosure("speed", "front speed in m/s", front.speed());
        let ripples = front.ripples();
        if let Ok(ripples) = &ripples {
            report
                .enclosure("fastest_wavelength", "fastest-growing wavelength in m", ripples.fastest_wavelength)
                .enclosure("growth_time", "its growth time in s", ripples.growth_time)
                .enclosure("shortest_wavelength", "shortest unstable wavelength in m", ripples.shortest_wavelength)
                .proved("the front and its whole dispersion curve, for the exact inputs; their own uncertainty is not included.");
        } else {
            report.proved("the front, for the exact inputs.");
        }
        // The certificate is for the dimensionless statements, of which these are exact multiples.
        let proved = front.dimensionless();
        self.proof.certify(|| {
            let curve = ripples.is_ok().then(|| Statement::curve(proved, &proved.curve()?));
            [Statement::front(proved)].into_iter().chain(curve)
        })?;
        report.print(self.proof.json)?;
        Ok(ripples.map(drop)?)
    }
}
