//! Certificates, and their second proof.

use crate::error::Answer;
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::PathBuf;
use streamer_evans::{Error, Statement, Verifier, files};

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Certificate(streamer_evans::Certificate);

#[pymethods]
impl Certificate {
    #[new]
    fn new(text: &str) -> Answer<Self> {
        Ok(Self(streamer_evans::Certificate::from_json(text)?))
    }

    /// The text of a file, in any encoding.
    #[staticmethod]
    fn read_text(path: PathBuf) -> Answer<String> {
        // UTF-16 takes twice the bytes.
        Ok(files::read_text(&path, 2 * streamer_evans::Certificate::MAX_BYTES)?)
    }

    fn json(&self) -> String {
        self.0.to_json()
    }

    fn statements(&self) -> Vec<&str> {
        self.0.statements().iter().map(Statement::words).collect()
    }

    /// Proves the statements of these `kinds`, or all if there are none. It returns their words, and the
    /// words of those that needed new witnesses.
    fn verify(&self, py: Python<'_>, kinds: Vec<String>, strict: bool, call: Call) -> Answer<[Vec<&str>; 2]> {
        let (watch, statements) = (Watch::default(), self.0.statements());
        if let Some(kind) = kinds.iter().find(|&kind| statements.iter().all(|one| one.kind() != kind)) {
            return Err(
                Error::BadInput(format!("there is no statement of the kind '{kind}' to check")).into()
            );
        }
        let chosen = |one: &Statement| kinds.is_empty() || kinds.iter().any(|kind| kind == one.kind());
        let verifier = Verifier::default().with_progress(watch.progress());
        let verifier = if strict { verifier.strict() } else { verifier };
        let replanned = watch.run(py, &call, || verifier.examine(&self.0, chosen))?;
        let verified = statements.iter().filter(|one| chosen(one)).collect();
        Ok([verified, replanned].map(|list| list.into_iter().map(Statement::words).collect()))
    }
}
