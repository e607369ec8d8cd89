//! `physical`: the front and its instability in SI units.

use crate::arguments::ProofArguments;
use crate::failure::Outcome;
use crate::output::{self, Print};
use clap::ArgGroup;
use std::path::PathBuf;
use streamer_evans::{GasSetup, Law, Report, Result, Statement, TransportTable};

/// Prove the speed of a front and the scales of its instability, for a real gas in SI units
#[derive(clap::Args)]
#[command(group(ArgGroup::new("source").required(true).args(["gas", "table", "alpha", "alpha_0"])))]
#[command(
    after_help = "A value may carry a unit, like -80kV/cm, -300Td, 380cm2/Vs or 760Torr. Without one it is in SI.\n\n\
Examples:\n  streamer-evans physical --gas air --field -80kV/cm\n  \
streamer-evans physical --table argon_swarm.dat --pressure 0.5bar --field -300Td --plot fit.svg\n  \
streamer-evans physical --alpha-0 4.332e5 --field-0 2e7 --mobility 0.038 --diffusion 0.18 --field -2e7"
)]
pub struct Arguments {
    /// The field ahead of the front, in V/m; it is negative
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    field: String,
    /// A gas that is built in: air
    #[arg(long, value_name = "NAME")]
    gas: Option<String>,
    /// Transport data of afivo-streamer, or output of BOLSIG+; formulas are fitted to it
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// The ionization coefficient in 1/m, as a formula in the field strength E in V/m
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// The attachment coefficient, likewise
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    attachment: Option<String>,
    /// α₀ in Townsend's law α₀·exp(−E₀/|E|), in 1/m
    #[arg(long, value_name = "A", allow_hyphen_values = true, requires = "field_0")]
    alpha_0: Option<String>,
    /// E₀ in that law, in V/m
    #[arg(long, value_name = "B", allow_hyphen_values = true, conflicts_with_all = ["gas", "table", "alpha"])]
    field_0: Option<String>,
    /// Another law for α/α₀ in the field over E₀: townsend (the default), power:N, or a formula in E
    #[arg(long, value_name = "LAW", allow_hyphen_values = true, conflicts_with_all = ["gas", "table", "alpha"])]
    ionization: Option<Law>,
    /// The mobility of the electrons in m²/(V·s), or a formula in E; air and tables have their own
    #[arg(long, value_name = "MU", allow_hyphen_values = true, required_unless_present_any = ["gas", "table"])]
    mobility: Option<String>,
    /// Their diffusion coefficient in m²/s, likewise
    #[arg(long, value_name = "D", allow_hyphen_values = true, required_unless_present_any = ["gas", "table"])]
    diffusion: Option<String>,
    /// The pressure in Pa, for air, a table or a field in Td [default: the table's own, or 1bar]
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pressure: Option<String>,
    /// The temperature in K, likewise [default: the table's own, or 300]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    temperature: Option<String>,
    /// Also prove that no other mode grows, and so the shortest unstable wavelength; this takes far longer
    #[arg(long)]
    band: bool,
    /// Draw α and η, with the table that they were fitted to: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    fn setup(&self) -> Result<GasSetup> {
        let source = match (&self.gas, &self.table, &self.alpha) {
            (Some(name), ..) => GasSetup::named(name)?,
            (_, Some(path), _) => GasSetup::table(TransportTable::read(path)?),
            (.., Some(alpha)) => GasSetup::formula(alpha)?,
            _ => {
                let [alpha_0, field_0] =
                    [&self.alpha_0, &self.field_0].map(|text| text.as_deref().unwrap_or_default());
                GasSetup::scaled(alpha_0, field_0, self.ionization.clone().unwrap_or_default())?
            }
        };
        let given = [&self.attachment, &self.mobility, &self.diffusion, &self.pressure, &self.temperature];
        source.with_given(given.map(Option::as_deref))
    }

    pub fn run(self) -> Outcome {
        let options = self.proof.options()?;
        output::check(self.proof.guard().inputs(&self.table).outputs("--plot", &self.plot))?;
        let scenario = self.setup()?.at(&self.field)?;
        for warning in scenario.warnings() {
            output::remark(&format!("warning: {warning}\n"));
        }
        // The picture proves nothing, and helps most where the proof fails.
        self.plot.iter().try_for_each(|path| scenario.figure().write(path))?;
        let front = scenario.prove(options)?;
        let ripples = front.ripples();
        let band = (self.band && ripples.is_ok()).then(|| front.band()).transpose();
        let proved_band = band.as_ref().ok().and_then(Option::as_ref);
        // The certificate is for the dimensionless statements, of which these are exact multiples.
        let proved = front.dimensionless();
        self.proof.certify(|| {
            let curve = ripples.is_ok().then(|| Statement::curve(proved, &proved.curve()?));
            let band = proved_band.map(|band| Statement::band(proved, &band.dimensionless));
            [Statement::front(proved)].into_iter().chain(curve).chain(band)
        })?;
        let report = match (ripples.as_ref().ok(), proved_band) {
            (Some(ripples), Some(band)) => Report::physical_band(&scenario, &front, ripples, band),
            (ripples, _) => Report::physical(&scenario, &front, ripples),
        };
        report.print(self.proof.json)?;
        Ok(ripples.and(band).map(drop)?)
    }
}
