//! Verdicts on claims.

use crate::error::Answer;
use crate::proof::{Proof, owning};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use streamer_evans::audit::{ClaimedValue, Claims, FileOptions, Objection};
use streamer_evans::{Error, Result};

/// A file of claims, with the options of the command `audit`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ClaimsFile {
    path: PathBuf,
    tolerance: String,
    absolute_tolerance: String,
    field: Option<String>,
    diffusion: Option<String>,
    ionization: String,
    sheet: Option<String>,
}

impl ClaimsFile {
    fn open(&self) -> Result<Claims> {
        let mut given = FileOptions::default();
        given.field = self.field.as_deref().map(str::parse).transpose()?;
        given.diffusion = self.diffusion.as_deref().map(str::parse).transpose()?;
        (given.ionization, given.sheet) = (self.ionization.parse()?, self.sheet.clone());
        let (relative, absolute) = (self.tolerance.parse()?, self.absolute_tolerance.parse()?);
        Ok(Claims::open(&self.path, &given)?.with_tolerance(&relative, &absolute))
    }
}

fn check(
    py: Python<'_>,
    digits: Option<u32>,
    call: &Call,
    claims: impl Fn() -> Result<Claims> + Sync,
) -> Answer<Proof> {
    let watch = Watch::default();
    let options = watch.options(digits)?;
    let audit = Arc::new(watch.run(py, call, || Ok(claims()?.check(&options)))?);
    let objection = audit.objection().map(|objection| match objection {
        Objection::BadRows(text) => ("bad_rows", text),
        Objection::Refuted(text) => ("refuted", text),
        other => ("undecided", other.to_string()),
    });
    let mut report = audit.summary();
    report.key("objection", objection).key("markdown", audit.report());
    Ok(Proof::new(&watch, report)
        .with_statements(
            owning!([audit] move || audit.statements().iter().cloned().map(Ok).collect::<Vec<_>>()),
        )
        .with_figure(move || audit.figure(&options)))
}

#[pyfunction]
pub fn audit_file(py: Python<'_>, file: ClaimsFile, digits: Option<u32>, call: Call) -> Answer<Proof> {
    check(py, digits, &call, || file.open())
}

#[pyfunction]
pub fn audit_paper(py: Python<'_>, part: &str, digits: Option<u32>, call: Call) -> Answer<Proof> {
    check(py, digits, &call, || match part {
        "main" => Ok(Claims::paper()),
        "table" => Ok(Claims::paper_table()),
        "long" => Ok(Claims::paper_long()),
        _ => Err(Error::BadInput(format!("{part:?} is no part of the audit; take main, table or long"))),
    })
}

/// The set that `value` claims, as it prints: `[a, b]`, or one of `<`, `≤`, `>` and `≥` before a number.
#[pyfunction]
pub fn claimed_set(value: &str, tolerance: &str, absolute_tolerance: &str) -> Answer<String> {
    let claim: ClaimedValue = value.parse()?;
    Ok(claim.with_tolerance(&tolerance.parse()?, &absolute_tolerance.parse()?).to_string())
}
