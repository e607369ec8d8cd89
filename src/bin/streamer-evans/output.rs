//! Standard output. It carries one thing: a file that was named `-`, or else the report.

use crate::failure::{Failure, Outcome};
use crate::progress;
use std::io::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};
use streamer_evans::Report;
use streamer_evans::files::{self, Guard};

struct State {
    wants_json: bool,
    /// Whether a file goes to standard output, so that the report goes to standard error.
    is_taken: bool,
    /// A report in JSON waits for the end of the run, as a failure adds to it.
    held: Option<Report>,
}

fn state() -> MutexGuard<'static, State> {
    static STATE: Mutex<State> = Mutex::new(State { wants_json: false, is_taken: false, held: None });
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start(wants_json: bool) {
    *state() = State { wants_json, is_taken: false, held: None };
}

/// Refuses files that cannot be written or would be lost. Call it before any work, with all files of the run.
pub fn check(files: Guard) -> Outcome {
    let mut state = state();
    if files.takes_standard_output() {
        state.is_taken = true;
        progress::hide_bar();
    }
    Ok(files.outputs("--json", (state.wants_json && state.is_taken).then_some("-")).check()?)
}

pub fn print(text: &str) -> Outcome {
    progress::clear();
    Ok(files::write("-".as_ref(), text.as_bytes())?)
}

/// There is nowhere left to report a closed standard error.
pub fn remark(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

pub trait Print {
    fn print(&self, as_json: bool) -> Outcome;
}

impl Print for Report {
    fn print(&self, as_json: bool) -> Outcome {
        progress::clear();
        if as_json {
            state().held = Some(self.clone());
        } else if state().is_taken {
            remark(&self.text());
        } else {
            print(&self.text())?;
        }
        Ok(())
    }
}

/// Prints the JSON of a run, if it was asked for, with the `failure` that ended it.
pub fn finish(failure: Option<&Failure>) -> Outcome {
    let mut state = state();
    let mut report = state.held.take();
    if let Some(failure) = failure.filter(|_| state.wants_json) {
        report.get_or_insert_default().key("error", failure.message()).key("status", failure.status());
    }
    report.map_or(Ok(()), |report| print(&report.json()))
}
