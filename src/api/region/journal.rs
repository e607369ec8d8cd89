//! The table of cells, as a file from which a run resumes.

use super::table::{self, Row};
use crate::check::arithmetic::Exact;
use crate::check::region::{Cell, Finding};
use crate::error::{Error, Result};
use crate::files::{self, Guard};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A larger file is no table of cells.
const MAX_BYTES: usize = 16 << 20;

struct State {
    rows: BTreeSet<Row>,
    /// How many stood in for a proof.
    taken: usize,
}

/// The rows of a file, with those that were proved since it was opened.
pub(super) struct Journal<'a> {
    path: Option<&'a Path>,
    /// Whether it is a file that can be read back, and no stream.
    is_kept: bool,
    state: Mutex<State>,
}

impl<'a> Journal<'a> {
    /// A file that holds anything else than cells within `whole` is refused, untouched.
    pub fn open(path: Option<&'a Path>, whole: &Cell) -> Result<Self> {
        let guard = Guard::default().outputs("the table", path);
        guard.check()?;
        let kept = path.filter(|path| !guard.takes_standard_output() && (path.is_file() || !path.exists()));
        let read = |path: &Path| {
            let text = files::read_text(path, MAX_BYTES).map_err(|error| error.to_string());
            text.and_then(|text| table::read(&text, whole)).map_err(|cause| {
                Error::BadInput(format!(
                    "cannot resume from {}: {cause}; remove it, or choose another file",
                    path.display()
                ))
            })
        };
        let rows = kept.filter(|path| path.exists()).map(read).transpose()?.into_iter().flatten().collect();
        Ok(Self { path, is_kept: kept.is_some(), state: Mutex::new(State { rows, taken: 0 }) })
    }

    /// The file, unless it is a stream.
    pub fn kept(&self) -> Option<PathBuf> {
        std::path::absolute(self.path.filter(|_| self.is_kept)?).ok()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What `usable` finds in a row of an earlier run.
    fn take<R>(&self, usable: impl Fn(&Row) -> Option<R>) -> Option<R> {
        let mut state = self.state();
        state.rows.iter().find_map(usable).inspect(|_| state.taken += 1)
    }

    /// Replaces the file by one with this `row` too.
    fn add(&self, row: Row) -> Result<()> {
        let rows = &mut self.state().rows;
        rows.insert(row);
        self.path.filter(|_| self.is_kept).map_or(Ok(()), |path| save(path, rows))
    }

    /// The finding of an earlier run for this `cell` and `window`, and else a new one.
    pub fn finding(
        &self,
        cell: &Cell,
        window: &[Exact; 2],
        prove: impl FnOnce() -> Result<Finding>,
    ) -> Result<Finding> {
        let old = self.take(|row| match row {
            Row::Bounds(old) if old.cell == *cell && old.window == *window => Some(Finding::clone(old)),
            _ => None,
        });
        old.map_or_else(|| prove().and_then(|new| self.add(Row::bounds(&new)).map(|()| new)), Ok)
    }

    /// Proves Theorem R13 on a `cell` for k/Λ* ≥ `from`, unless an earlier run did.
    pub fn largest(&self, cell: &Cell, from: &Exact, prove: impl FnOnce() -> Result<()>) -> Result<()> {
        let row = Row::Largest(Box::new(cell.clone()), from.clone());
        self.take(|old| (*old == row).then_some(())).map_or_else(|| prove().and_then(|()| self.add(row)), Ok)
    }

    /// Writes the `findings` and the other rows that are `still_needed`, and returns how many rows were taken.
    pub fn close<'b>(
        &self,
        findings: impl IntoIterator<Item = &'b Finding>,
        still_needed: impl FnMut(&Row) -> bool,
    ) -> Result<usize> {
        let State { rows, taken } = &mut *self.state();
        rows.retain(still_needed);
        rows.extend(findings.into_iter().map(Row::bounds));
        self.path.map_or(Ok(()), |path| save(path, rows)).map(|()| *taken)
    }
}

fn save(path: &Path, rows: &BTreeSet<Row>) -> Result<()> {
    files::write(path, table::write(rows.iter().cloned()).as_bytes())
}
