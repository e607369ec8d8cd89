//! The table of cells, as a file from which a run resumes.

use crate::check::arithmetic::Exact;
use crate::check::region::{Cell, Finding};
use crate::error::Result;
use crate::files::{self, Guard};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

const HEADER: &str = "field_lo,field_hi,diffusion_lo,diffusion_hi,k_0_scaled_lo,k_0_scaled_hi,slope_lo,slope_hi,window_lo,window_hi\n";
/// A larger file is no table of cells.
const MAX_BYTES: usize = 16 << 20;

pub(super) fn table<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let row = |Finding { cell, window, ratio, slope }: &Finding| {
        [&cell.field, &cell.diffusion, ratio, slope, window].map(|[lo, hi]| format!("{lo},{hi}")).join(",")
            + "\n"
    };
    [HEADER.to_owned()].into_iter().chain(findings.into_iter().map(row)).collect()
}

/// A row that lacks its line end may be cut short.
fn read_row(line: &str) -> Option<Finding> {
    let numbers =
        line.strip_suffix('\n')?.split(',').map(|text| text.parse().ok()).collect::<Option<Vec<Exact>>>()?;
    let ([field, diffusion, ratio, slope, window], []) = numbers.as_chunks::<2>() else { return None };
    let cell = Cell { field: field.clone(), diffusion: diffusion.clone() };
    Some(Finding { cell, window: window.clone(), ratio: ratio.clone(), slope: slope.clone() })
}

/// The rows of a file, with those that were proved since it was opened.
pub(super) struct Journal<'a> {
    path: Option<&'a Path>,
    /// Whether it is a file that can be read back, and no stream.
    is_kept: bool,
    /// The rows, and how many of them were taken.
    state: Mutex<(BTreeMap<Cell, Finding>, usize)>,
}

impl<'a> Journal<'a> {
    pub fn open(path: Option<&'a Path>) -> Result<Self> {
        let guard = Guard::default().outputs("the table", path);
        guard.check()?;
        let kept = path.filter(|path| !guard.takes_standard_output() && (path.is_file() || !path.exists()));
        let text = kept.and_then(|path| files::read_text(path, MAX_BYTES).ok()).unwrap_or_default();
        let rows = text.strip_prefix(HEADER).unwrap_or_default().split_inclusive('\n').filter_map(read_row);
        let state = Mutex::new((rows.map(|row| (row.cell.clone(), row)).collect(), 0));
        Ok(Self { path, is_kept: kept.is_some(), state })
    }

    fn state(&self) -> MutexGuard<'_, (BTreeMap<Cell, Finding>, usize)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The row of an earlier run for this `cell`, if it is usable.
    pub fn take(&self, cell: &Cell, is_usable: impl Fn(&Finding) -> bool) -> Option<Finding> {
        let row = self.state().0.get(cell).cloned();
        row.filter(is_usable).inspect(|_| self.state().1 += 1)
    }

    /// Replaces the file by one with this row too.
    pub fn add(&self, finding: &Finding) -> Result<()> {
        let rows = &mut self.state().0;
        let is_new = rows.insert(finding.cell.clone(), finding.clone()).as_ref() != Some(finding);
        let path = self.path.filter(|_| self.is_kept && is_new);
        path.map_or(Ok(()), |path| files::write(path, table(rows.values()).as_bytes()))
    }

    /// Writes the `findings` alone, and returns how many rows were taken.
    pub fn close(&self, findings: &[Finding]) -> Result<usize> {
        self.path.map_or(Ok(()), |path| files::write(path, table(findings).as_bytes()))?;
        Ok(self.state().1)
    }
}
