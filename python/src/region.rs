//! The theorem on a box.

use crate::error::Answer;
use crate::proof::{Proof, owning};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use streamer_evans::{Exact, Region, Report, Result, Statement, plot};

#[pyfunction]
pub fn region(
    py: Python<'_>,
    field: [String; 2],
    diffusion: [String; 2],
    largest: bool,
    csv: Option<PathBuf>,
    call: Call,
) -> Answer<Proof> {
    let (watch, ends) =
        (Watch::default(), |[a, b]: &[String; 2]| Result::<[Exact; 2]>::Ok([a.parse()?, b.parse()?]));
    let prove = || {
        let progress = watch.progress();
        let region = Region::prove_with(ends(&field)?, ends(&diffusion)?, &progress, csv.as_deref())?;
        if largest { region.with_largest(&progress) } else { Ok(region) }
    };
    let region = Arc::new(watch.run(py, &call, prove)?);
    let statements = Statement::region(&region)?;
    Ok(Proof::new(&watch, Report::region(&region))
        .with_statements(move || statements.clone().into_iter().map(Ok))
        .with_figure(owning!([region] move || Ok(plot::region(&region)))))
}
