//! Real gases, in SI units.

use crate::error::Answer;
use crate::proof::{Proof, owning};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use streamer_evans::{Error, GasSetup, Law, Report, Result, Statement, TransportTable};

/// The options of the command `physical`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Gas {
    field: String,
    gas: Option<String>,
    table: Option<PathBuf>,
    alpha: Option<String>,
    alpha_0: Option<String>,
    field_0: Option<String>,
    ionization: Option<String>,
    attachment: Option<String>,
    mobility: Option<String>,
    diffusion: Option<String>,
    pressure: Option<String>,
    temperature: Option<String>,
    band: bool,
}

impl Gas {
    fn setup(&self) -> Result<GasSetup> {
        let source =
            match (&self.gas, &self.table, &self.alpha, &self.alpha_0, &self.field_0, &self.ionization) {
                (Some(name), None, None, None, None, None) => GasSetup::named(name)?,
                (None, Some(path), None, None, None, None) => GasSetup::table(TransportTable::read(path)?),
                (None, None, Some(alpha), None, None, None) => GasSetup::formula(alpha)?,
                (None, None, None, Some(alpha_0), Some(field_0), law) => GasSetup::scaled(
                    alpha_0,
                    field_0,
                    law.as_deref().map_or(Ok(Law::default()), str::parse)?,
                )?,
                _ => {
                    return Err(Error::BadInput(
                    "give one of gas, table, alpha, or alpha_0 with field_0; only the last takes ionization"
                        .into(),
                ));
                }
            };
        let given = [&self.attachment, &self.mobility, &self.diffusion, &self.pressure, &self.temperature];
        source.with_given(given.map(Option::as_deref))
    }
}

/// The front and its ripples. `warn` gets each warning before the proof, which a slip of units may fail.
#[pyfunction]
pub fn physical(gas: Gas, digits: Option<u32>, warn: &Bound<'_, PyAny>, call: Call) -> Answer<Proof> {
    let (py, watch) = (warn.py(), Watch::default());
    let scenario = watch.run(py, &call, || gas.setup()?.at(&gas.field))?;
    for warning in scenario.warnings() {
        warn.call1((warning,))?;
    }
    let (front, ripples, band) = watch.run(py, &call, || {
        let front = Arc::new(scenario.prove(watch.options(digits)?)?);
        Ok((front.clone(), front.ripples()?, gas.band.then(|| front.band()).transpose()?))
    })?;
    let report = match &band {
        Some(band) => Report::physical_band(&scenario, &front, &ripples, band),
        None => Report::physical(&scenario, &front, Some(&ripples)),
    };
    Ok(Proof::new(&watch, report)
        .with_statements(owning!([front] move || {
            let front = front.dimensionless();
            let curve = front.curve().and_then(|curve| Statement::curve(front, &curve));
            let band = band.as_ref().map(|band| Statement::band(front, &band.dimensionless));
            [Statement::front(front), curve].into_iter().chain(band)
        }))
        .with_figure(move || Ok(scenario.figure())))
}
