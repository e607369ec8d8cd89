//! A gas at one field: the exact problem, and all that a reader must know of how it was made.

use super::coefficients::{Coefficients, Estimate, integral, threshold};
use super::fit::Fit;
use super::scaled::{Gas, PhysicalFront};
use super::table::Columns;
use super::units::{Conditions, short};
use crate::api::Options;
use crate::check::arithmetic::Exact;
use crate::check::model::{Law, Parameters};
use crate::error::{Error, Result};
use std::fmt;

/// The inputs of a [`Scenario`] in SI units.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct SiInputs {
    /// α₀, the inverse of the unit of length, in 1/m.
    pub alpha_0: Exact,
    /// E₀, the unit of the field, in V/m.
    pub field_0: Exact,
    /// μ, in m²/(V·s).
    pub mobility: Exact,
    /// Dₑ, in m²/s.
    pub diffusion: Exact,
    /// The field ahead of the front, in V/m.
    pub field: Exact,
    /// The formula of α in 1/m, unless the gas was given by a dimensionless law.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<String>,
    /// The formula of η in 1/m, if there is attachment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attachment: Option<String>,
    /// In pascals, if anything depends on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pressure: Option<Exact>,
    /// In kelvins, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature: Option<Exact>,
}

/// A gas at one field, from [`GasSetup::at`](super::GasSetup::at). It prints as its inputs in SI units.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(super) gas: Gas,
    pub(super) parameters: Parameters,
    pub(super) inputs: SiInputs,
    pub(super) coefficients: Option<Coefficients>,
    pub(super) columns: Option<Columns>,
    pub(super) fits: Vec<Fit>,
    pub(super) notes: Vec<String>,
}

impl Scenario {
    /// The inputs in SI units.
    pub fn inputs(&self) -> &SiInputs {
        &self.inputs
    }

    /// The dimensionless problem that is proved.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// The fits of α and η, for a table.
    pub fn fits(&self) -> &[Fit] {
        &self.fits
    }

    /// Where the coefficients come from, and what was done to them. These belong beside any result.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The values that are far from those of any real gas, which hints at a slip of units; poor fits; and a
    /// field so weak that the proof will be slow.
    pub fn warnings(&self) -> Vec<String> {
        let SiInputs { alpha_0, field_0, mobility, diffusion, field, pressure, temperature, .. } =
            &self.inputs;
        let [alpha_0, field_0, mobility, diffusion, field] =
            [alpha_0, field_0, mobility, diffusion, field].map(Exact::to_f64);
        let [pressure, temperature] = [pressure, temperature].map(|value| value.as_ref().map(Exact::to_f64));
        let diffusive = |value: f64| (diffusion != 0.0).then_some(value);
        let checks = [
            ("|E∞|", Some(-field / field_0), 0.05, 5.0, ""),
            ("D", diffusive(self.parameters.diffusion().to_f64()), 0.02, 3.0, ""),
            ("the drift speed μ|E|", Some(-mobility * field), 1e4, 1e7, " m/s"),
            ("Dₑ/μ", diffusive(diffusion / mobility), 0.3, 60.0, " V"),
            ("E₀/α₀", Some(field_0 / alpha_0), 5.0, 1000.0, " V"),
            ("the pressure", pressure, 1e3, 2e7, " Pa"),
            ("the temperature", temperature, 70.0, 1e4, " K"),
        ];
        let far = checks.into_iter().filter_map(|(name, value, least, most, unit)| {
            let value = value.filter(|value| !(least..=most).contains(value))?;
            let [value, least, most] = [value, least, most].map(|value| short(value, 3));
            Some(format!(
                "{name} is {value}{unit}, far from streamers in real gases ({least} to {most}{unit}); check the units: a bare number is in SI"
            ))
        });
        let poor = self.fits.iter().filter(|fit| fit.deviation > 0.1).map(|fit| {
            format!(
                "the fit of {} misses the table by up to {:.0} %; look at its plot",
                fit.coefficient,
                100.0 * fit.deviation
            )
        });
        let survival = self.net().and_then(|net| threshold(|field| integral(&net, field), -field));
        let marginal = survival.filter(|survival| (1.0..1.1).contains(&(-field / survival))).map(|survival| {
            format!(
                "the field is less than 10 % above the {} V/m at which, by estimate, the electrons die out by attachment; \
                 there the proof of the curve can take minutes, and may fail; take a stronger field, or set a time limit",
                short(survival, 3)
            )
        });
        far.chain(poor).chain(marginal).collect()
    }

    /// Proves the front.
    pub fn prove(&self, options: Options) -> Result<PhysicalFront> {
        self.parameters.check_law().map_err(|error| self.in_si_units(error))?;
        self.gas.prove_at(&self.parameters, options)
    }

    /// α − η in 1/m, as the user gave it.
    fn net(&self) -> Option<Estimate> {
        match self.columns.clone().filter(|columns| columns.eta.is_some()) {
            Some(columns) => Some(Box::new(move |field| columns.net(field))),
            None => Some(self.coefficients.as_ref()?.net()),
        }
    }

    /// The refusal of the dimensionless law, with its fields in V/m.
    fn in_si_units(&self, error: Error) -> Error {
        let field = -self.inputs.field.to_f64();
        match (error, &self.coefficients, self.net()) {
            (Error::NoSuchQuantity(cause), _, Some(net)) => {
                let thresholds = [threshold(&net, field), threshold(|field| integral(&net, field), field)];
                let fitted = if self.fits.is_empty() {
                    ""
                } else {
                    ". This is proved for the formulas that were fitted, not for the table"
                };
                let advice = match thresholds {
                    [Some(breakdown), Some(survival)] if survival > field => format!(
                        "; take a stronger field than {} V/m: by estimate α − η turns positive at {} V/m, and its integral at {} V/m",
                        short(field, 4),
                        short(breakdown, 3),
                        short(survival, 3)
                    ),
                    _ => String::new(),
                };
                Error::NoSuchQuantity(format!("{cause}{fitted}{advice}"))
            }
            (error @ Error::BadInput(_), Some(coefficients), _) => {
                let check = || {
                    let law: Law = coefficients.net_text().parse()?;
                    Parameters::new(self.inputs.field.clone(), 0.into())?.with_ionization(law).check_law()
                };
                check().err().filter(|error| matches!(error, Error::BadInput(_))).unwrap_or(error)
            }
            (error, ..) => error,
        }
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let SiInputs {
            alpha_0,
            field_0,
            mobility,
            diffusion,
            field,
            alpha,
            attachment,
            pressure,
            temperature,
        } = &self.inputs;
        let [alpha_0, field_0, mobility, diffusion, field] =
            [alpha_0, field_0, mobility, diffusion, field].map(super::units::exactly);
        write!(formatter, "E = {field} V/m, μ = {mobility} m²/(V·s), Dₑ = {diffusion} m²/s")?;
        if let Some((pressure, temperature)) = pressure.clone().zip(temperature.clone()) {
            write!(formatter, ", at {}", Conditions { pressure, temperature })?;
        }
        for (symbol, formula) in [("α", alpha), ("η", attachment)] {
            formula
                .iter()
                .try_for_each(|formula| write!(formatter, "\n{symbol} = {formula}  in 1/m, for E in V/m"))?;
        }
        write!(formatter, "\nScales: α₀ = {alpha_0} /m, E₀ = {field_0} V/m")
    }
}
