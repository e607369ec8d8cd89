//! A gas as its user has it: a name, formulas, a table, or the scales of a law.

use super::air;
use super::coefficients::{Coefficients, formula, integral, literal, substituted, threshold};
use super::fit::Fit;
use super::scaled::Gas;
use super::scenario::{Scenario, SiInputs};
use super::table::{Columns, TransportTable};
use super::units::{self, Conditions, Dimension, rounded, short};
use crate::check::arithmetic::Exact;
use crate::check::model::{Formula, Law, Parameters};
use crate::error::{Error, Result};

/// The digits to which μ and D are rounded, where they were not typed.
const DIGITS: usize = 6;

/// Describes a gas in SI units, for [`at`](Self::at) to turn into an exact problem.
///
/// A value is a text that may carry a unit, such as `-80kV/cm`, `-300Td`, `380cm2/Vs` or `760Torr`.
/// Without one it is in SI. In a formula `E` is the strength of the field in V/m.
///
/// ```no_run
/// use streamer_evans::{GasSetup, Options};
///
/// let air = GasSetup::named("air")?.with_pressure("0.5bar")?.at("-40kV/cm")?;
/// println!("{air}");
/// println!("{} m", air.prove(Options::default())?.ripples()?.fastest_wavelength);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GasSetup {
    source: Source,
    attachment: Option<Formula>,
    /// μ and Dₑ.
    transport: [Option<Given>; 2],
    pressure: Option<Exact>,
    temperature: Option<Exact>,
}

#[derive(Clone, Debug)]
enum Source {
    Air,
    Formula(Formula),
    Table(TransportTable),
    Scaled { alpha_0: Exact, field_0: String, law: Law },
}

/// A transport coefficient.
#[derive(Clone, Debug)]
enum Given {
    Constant(Exact),
    Formula(Formula),
}

impl Given {
    fn parse(text: &str, dimension: &Dimension, name: &str) -> Result<Self> {
        match dimension.parse(text) {
            Err(_) if substituted(text, "") != text => formula(name, text).map(Self::Formula),
            constant => constant.map(Self::Constant),
        }
    }
}

/// What a source gives at one field.
#[derive(Default)]
struct Data {
    /// There are none for a dimensionless law without attachment.
    coefficients: Option<Coefficients>,
    /// μ and Dₑ.
    transport: [Option<f64>; 2],
    columns: Option<Columns>,
    fits: Vec<Fit>,
    notes: Vec<String>,
}

impl GasSetup {
    fn new(source: Source) -> Self {
        Self { source, attachment: None, transport: [None, None], pressure: None, temperature: None }
    }

    /// A gas that is built in. There is one: `air`, by the fit of Bagheri et al. (2018).
    pub fn named(name: &str) -> Result<Self> {
        if !name.trim().eq_ignore_ascii_case("air") {
            let name = format!("{name:.20}");
            let name = name.escape_debug();
            return Err(Error::BadInput(format!(
                "the gas '{name}' is not built in, only air is; give a table or formulas"
            )));
        }
        Ok(Self::new(Source::Air))
    }

    /// A formula for the ionization coefficient α, in 1/m. It needs a mobility and a diffusion coefficient.
    pub fn formula(alpha: &str) -> Result<Self> {
        Ok(Self::new(Source::Formula(formula("α", alpha)?)))
    }

    /// A table, to which formulas are fitted.
    pub fn table(table: TransportTable) -> Self {
        Self::new(Source::Table(table))
    }

    /// The coefficient α₀·α(E/E₀), for a dimensionless `law` α. It needs a mobility and a diffusion coefficient.
    pub fn scaled(alpha_0: &str, field_0: &str, law: impl Into<Law>) -> Result<Self> {
        let alpha_0 = units::COEFFICIENT.parse(alpha_0)?;
        Ok(Self::new(Source::Scaled { alpha_0, field_0: field_0.to_owned(), law: law.into() }))
    }

    /// A formula for the attachment coefficient η, in 1/m, in place of the gas's own.
    /// One that does not vanish at E = 0 is switched off at low fields.
    pub fn with_attachment(self, eta: &str) -> Result<Self> {
        let constant = units::COEFFICIENT.parse(eta).map(|value| value.to_string());
        Ok(Self { attachment: Some(formula("η", constant.as_deref().unwrap_or(eta))?), ..self })
    }

    /// The mobility of the electrons, as a value or a formula, in place of the gas's own.
    pub fn with_mobility(mut self, mobility: &str) -> Result<Self> {
        self.transport[0] = Some(Given::parse(mobility, &units::MOBILITY, "the mobility")?);
        Ok(self)
    }

    /// Their diffusion coefficient, likewise.
    pub fn with_diffusion(mut self, diffusion: &str) -> Result<Self> {
        self.transport[1] = Some(Given::parse(diffusion, &units::DIFFUSION, "the diffusion coefficient")?);
        Ok(self)
    }

    /// The pressure, for air, a table, or a field in Td. The default is that of a table in V/m, or else 1 bar.
    pub fn with_pressure(self, pressure: &str) -> Result<Self> {
        Ok(Self { pressure: Some(units::pressure(pressure)?), ..self })
    }

    /// The temperature, likewise. The default is that of a table in V/m, or else 300 K.
    pub fn with_temperature(self, temperature: &str) -> Result<Self> {
        Ok(Self { temperature: Some(units::temperature(temperature)?), ..self })
    }

    /// Sets those that are given of the attachment, the mobility, the diffusion coefficient, the pressure
    /// and the temperature, in this order.
    pub fn with_given(self, values: [Option<&str>; 5]) -> Result<Self> {
        let setters = [
            Self::with_attachment,
            Self::with_mobility,
            Self::with_diffusion,
            Self::with_pressure,
            Self::with_temperature,
        ];
        let mut given = values.into_iter().zip(setters).filter_map(|(text, set)| Some((text?, set)));
        given.try_fold(self, |setup, (text, set)| set(setup, text))
    }

    /// The state of the gas, if anything depends on it.
    fn conditions(&self, field: &str) -> Result<Option<Conditions>> {
        let usual = match &self.source {
            Source::Table(TransportTable { state: Some((state, _)), .. }) => state.clone(),
            Source::Air | Source::Table(_) => Conditions::default(),
            Source::Scaled { field_0, .. } if units::is_reduced(field_0) => Conditions::default(),
            _ if units::is_reduced(field) => Conditions::default(),
            _ if self.pressure.is_none() && self.temperature.is_none() => return Ok(None),
            _ => {
                return Err(Error::BadInput(
                    "a pressure or a temperature scales air, a table or a field in Td, but not coefficients that are typed; \
                     give those for the state of your gas"
                        .into(),
                ));
            }
        };
        let pressure = self.pressure.clone().unwrap_or(usual.pressure);
        Ok(Some(Conditions { pressure, temperature: self.temperature.clone().unwrap_or(usual.temperature) }))
    }

    /// The exact problem for the `field` < 0 ahead of the front. It proves nothing yet.
    pub fn at(&self, field: &str) -> Result<Scenario> {
        let stated = self.conditions(field)?;
        let conditions = stated.clone().unwrap_or_default();
        let field = units::field(field, &conditions)?;
        Parameters::new(field.clone(), 0.into())?;
        let strength = -field.to_f64();
        let own_scales = match &self.source {
            Source::Scaled { alpha_0, field_0, .. } => {
                Some([alpha_0.clone(), units::field(field_0, &conditions)?])
            }
            _ if (1e-30..1e30).contains(&strength) => None,
            _ => {
                return Err(Error::BadInput(
                    "the strength of the field must lie between 1e-30 and 1e30 V/m".into(),
                ));
            }
        };
        if let Some([alpha_0, field_0]) = own_scales.clone() {
            Gas::new(alpha_0, field_0, 1.into(), 0.into())?;
        }
        let Data { mut coefficients, transport, columns, fits, mut notes } =
            self.data(strength, &conditions, &own_scales)?;
        let mut switch =
            fits.iter().find(|fit| fit.coefficient != "alpha").and_then(|fit| fit.switched_off_below);
        let ([alpha_0, field_0], law) = match (&mut coefficients, own_scales, &self.source) {
            (Some(coefficients), scales, _) => {
                if let Some(eta) = &self.attachment {
                    coefficients.eta = Some(eta.clone()).filter(|eta| !eta.expression().is_zero());
                }
                switch = coefficients.switch_off_attachment(strength)?.or(switch);
                let scales = scales.map_or_else(|| coefficients.scales(strength), Ok)?;
                let law = coefficients
                    .law(&scales)
                    .map_err(|cause| coefficients.net_text().parse::<Law>().err().unwrap_or(cause))?;
                (scales, law)
            }
            (None, Some(scales), Source::Scaled { law, .. }) => (scales, law.clone()),
            _ => unreachable!("each other source gives coefficients"),
        };
        if let Some(switch) = switch {
            notes.push(format!(
                "Attachment is switched off below about {} V/m, since the model needs α − η = 0 at E = 0.",
                short(switch, 1)
            ));
        }

        let [(mobility, is_mobility_typed), (diffusion, is_diffusion_typed)] =
            [self.transport_at(0, transport, strength)?, self.transport_at(1, transport, strength)?];
        let gas = Gas::new(alpha_0.clone(), field_0.clone(), mobility.clone(), diffusion.clone())?
            .with_ionization(law);
        if !(is_mobility_typed && is_diffusion_typed) {
            notes.push(format!("μ and Dₑ are taken at the field ahead. The proof is for them as they are shown, rounded to {DIGITS} digits."));
        }
        let texts = |coefficients: &Coefficients| {
            (coefficients.alpha.text().to_owned(), coefficients.eta.as_ref().map(|eta| eta.text().to_owned()))
        };
        let (alpha, attachment) = coefficients.as_ref().map(texts).unzip();
        let (pressure, temperature) = stated.map(|state| (state.pressure, state.temperature)).unzip();
        let parameters = gas.parameters(&field)?;
        let inputs = SiInputs {
            alpha_0,
            field_0,
            mobility,
            diffusion,
            field,
            alpha,
            attachment: attachment.flatten(),
            pressure,
            temperature,
        };
        Ok(Scenario { gas, parameters, inputs, coefficients, columns, fits, notes })
    }

    /// μ or Dₑ, and whether it was typed as a number.
    fn transport_at(&self, index: usize, own: [Option<f64>; 2], field: f64) -> Result<(Exact, bool)> {
        let value = match &self.transport[index] {
            Some(Given::Constant(value)) => return Ok((value.clone(), true)),
            Some(Given::Formula(formula)) => Some(formula.expression().to_float_function()(field)),
            None => own[index],
        };
        let name = ["mobility", "diffusion coefficient"][index];
        let value = value
            .ok_or_else(|| Error::BadInput(format!("the {name} of the electrons is missing; give it")))?;
        Ok((rounded(value, DIGITS)?, false))
    }

    fn data(&self, field: f64, conditions: &Conditions, scales: &Option<[Exact; 2]>) -> Result<Data> {
        let with_alpha =
            |alpha| Data { coefficients: Some(Coefficients { alpha, eta: None }), ..Data::default() };
        Ok(match (&self.source, scales) {
            (Source::Air, _) => Data {
                coefficients: Some(air::coefficients(conditions)?),
                transport: air::transport(conditions, field).map(Some),
                notes: air::NOTES.map(String::from).to_vec(),
                ..Data::default()
            },
            (Source::Formula(alpha), _) => with_alpha(alpha.clone()),
            (Source::Table(table), _) => self.fitted(table, field, conditions)?,
            (Source::Scaled { law, .. }, Some([alpha_0, field_0])) if self.attachment.is_some() => {
                let text = match law.to_string() {
                    text if law.is_formula() => text,
                    name if name == "townsend" => "exp(-1/E)".into(),
                    name if name.starts_with("power:") => name.replace("power:", "E^"),
                    _ => {
                        return Err(Error::BadInput(format!(
                            "attachment cannot be added to the law {law}; make it a part of that law"
                        )));
                    }
                };
                let text = substituted(&text, &format!("(E/{})", literal(field_0)));
                with_alpha(formula("α", &format!("{}*({text})", literal(alpha_0)))?)
            }
            (Source::Scaled { .. }, _) => Data::default(),
        })
    }

    fn fitted(&self, table: &TransportTable, field: f64, conditions: &Conditions) -> Result<Data> {
        let mut columns = table.at(conditions);
        columns.eta = columns.eta.filter(|_| self.attachment.is_none());
        let transport = [(0, &columns.mobility), (1, &columns.diffusion)]
            .map(|(index, column)| column.as_ref().filter(|_| self.transport[index].is_none()));
        let used = [Some(&columns.alpha), columns.eta.as_ref(), transport[0], transport[1]];
        for (name, column) in ["α", "η", "μ", "Dₑ"].into_iter().zip(used) {
            column.map_or(Ok(()), |column| column.require(name, field, conditions))?;
        }
        let breakdown = threshold(|field| columns.net(field), field);
        if columns.net(field) <= 0.0 {
            let hint = breakdown
                .filter(|&breakdown| breakdown >= field)
                .map_or(String::new(), |field| format!("; that is about {} V/m", short(field, 3)));
            return Err(Error::NoSuchQuantity(format!(
                "there is no pulled front: the table's α − η is not positive at {} V/m ({conditions}), as at \
                 or below the breakdown field{hint}",
                short(field, 4)
            )));
        }
        let alpha = Fit::of("alpha", &columns.alpha, 0.0, field)?.expect("α is positive at the field");
        // Far below breakdown η has little weight, and is switched off in any case.
        let floor = 0.6 * breakdown.unwrap_or(alpha.from);
        let eta =
            columns.eta.as_ref().map(|eta| Fit::of("attachment", eta, floor, field)).transpose()?.flatten();
        let coefficients = Coefficients {
            alpha: formula("α", &alpha.formula)?,
            eta: eta.as_ref().map(|eta| formula("η", &eta.formula)).transpose()?,
        };
        let fits: Vec<_> = [alpha].into_iter().chain(eta).collect();
        let mut notes = vec![
            "The formulas are fitted to the table. The proof is for these formulas, not for the table."
                .to_owned(),
        ];
        notes.extend(fits.iter().map(Fit::to_string));
        notes.extend(fits.get(1).filter(|eta| eta.switched_off_below.is_none()).map(|eta| {
            format!(
                "Below {} V/m the formula of η falls smoothly to 0, as the model needs.",
                short(eta.from, 3)
            )
        }));
        if columns.eta.is_some() {
            let ratio = integral(coefficients.net(), field) / integral(|field| columns.net(field), field);
            notes.push(format!(
                "∫(α − η) dE, which sets the density behind the front, is {ratio:.3} times that of the table."
            ));
        } else if self.attachment.is_none() {
            notes.push("The table has no attachment.".into());
        }
        notes.extend(
            table
                .state
                .iter()
                .map(|(state, source)| format!("The table is taken to be for {state}, {source}.")),
        );
        let transport = transport.map(|column| column.map(|column| column.at(field)));
        Ok(Data { coefficients: Some(coefficients), transport, columns: Some(columns), fits, notes })
    }
}
