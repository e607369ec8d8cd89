//! `streamer_evans._native`: the library as Python can call it.
//!
//! Numbers cross as exact text, and results as the library's reports. The public classes, with their
//! docstrings, are in `python/streamer_evans`.
#![deny(unsafe_code)]

mod audit;
mod certificate;
#[expect(dead_code, reason = "Python has the entry point, so `main` is not called")]
#[expect(unexpected_cfgs, reason = "only the program has the feature `cli`")]
#[path = "../../src/bin/streamer-evans/main.rs"]
mod cli;
mod error;
mod front;
mod gas;
mod layer;
mod proof;
mod region;
mod sweep;
mod watch;

// The modules of the command line look for each other at the root of the crate.
use cli::*;

#[pyo3::pymodule]
mod _native {
    use crate::error::Answer;
    use pyo3::prelude::*;
    use std::ffi::OsString;
    use std::io::Write;
    use std::path::PathBuf;
    use streamer_evans::{Exact, files};

    #[pymodule_export]
    use crate::{
        audit::{audit_file, audit_paper, claimed_set},
        certificate::Certificate,
        front::Front,
        gas::physical,
        layer::Layer,
        proof::{Figure, Proof},
        region::region,
        sweep::{Plan, Rows, merge, sweep_figure},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The number as the library prints it: a decimal if it has one, and otherwise a fraction.
    #[pyfunction]
    fn exact(text: &str) -> Answer<String> {
        Ok(text.parse::<Exact>()?.to_string())
    }

    /// Refuses an output that cannot be written, or that is one of the `inputs`.
    #[pyfunction]
    fn check_output(path: PathBuf, inputs: Vec<PathBuf>) -> Answer<()> {
        Ok(files::Guard::default().inputs(inputs).outputs("the output", [path]).check()?)
    }

    /// Replaces the file atomically.
    #[pyfunction]
    fn write_text(path: PathBuf, text: &str) -> Answer<()> {
        Ok(files::write(&path, text.as_bytes())?)
    }

    /// Runs the command line, and returns its exit status. It takes over Ctrl-C, so a process calls it once.
    #[pyfunction]
    fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| crate::run(arguments));
        // Rust does this at the end of a program, but not of a library.
        let _ = std::io::stdout().flush();
        status
    }
}
