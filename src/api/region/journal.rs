//! The table of cells, as a file from which a run resumes.

use crate::check::arithmetic::Exact;
use crate::check::region::{Cell, Finding};
use crate::error::Result;
use crate::files::{self, Guard};
use std::collections::{BTreeMap, BTreeSet};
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

fn numbers(text: &str) -> Option<Vec<Exact>> {
    text.split(',').map(|text| text.parse().ok()).collect()
}

/// A row that lacks its line end may be cut short.
fn read_finding(line: &str) -> Option<Finding> {
    let numbers = numbers(line.strip_suffix('\n')?)?;
    let ([field, diffusion, ratio, slope, window], []) = numbers.as_chunks::<2>() else { return None };
    let cell = Cell { field: field.clone(), diffusion: diffusion.clone() };
    Some(Finding { cell, window: window.clone(), ratio: ratio.clone(), slope: slope.clone() })
}

/// A cell on which Theorem R13 is proved, for all k/Λ* from this one on.
type Cleared = (Cell, Exact);

/// It has no bounds, and a window without an end.
fn cleared_row((Cell { field: [strong, weak], diffusion: [low, high] }, from): &Cleared) -> String {
    format!("{strong},{weak},{low},{high},,,,,{from},inf\n")
}

fn read_cleared(line: &str) -> Option<Cleared> {
    let (cell, from) = line.strip_suffix(",inf\n")?.split_once(",,,,,")?;
    let [strong, weak, low, high] = numbers(cell)?.try_into().ok()?;
    Some((Cell { field: [strong, weak], diffusion: [low, high] }, from.parse().ok()?))
}

struct Rows {
    findings: BTreeMap<Cell, Finding>,
    cleared: BTreeSet<Cleared>,
    /// How many stood in for a proof.
    taken: usize,
}

impl Rows {
    fn text(&self) -> String {
        table(self.findings.values()) + &String::from_iter(self.cleared.iter().map(cleared_row))
    }
}

/// The rows of a file, with those that were proved since it was opened.
pub(super) struct Journal<'a> {
    path: Option<&'a Path>,
    /// Whether it is a file that can be read back, and no stream.
    is_kept: bool,
    rows: Mutex<Rows>,
}

impl<'a> Journal<'a> {
    pub fn open(path: Option<&'a Path>) -> Result<Self> {
        let guard = Guard::default().outputs("the table", path);
        guard.check()?;
        let kept = path.filter(|path| !guard.takes_standard_output() && (path.is_file() || !path.exists()));
        let text = kept.and_then(|path| files::read_text(path, MAX_BYTES).ok()).unwrap_or_default();
        let lines = || text.strip_prefix(HEADER).unwrap_or_default().split_inclusive('\n');
        let findings = lines().filter_map(read_finding).map(|row| (row.cell.clone(), row)).collect();
        let rows = Rows { findings, cleared: lines().filter_map(read_cleared).collect(), taken: 0 };
        Ok(Self { path, is_kept: kept.is_some(), rows: Mutex::new(rows) })
    }

    /// The file, unless it is a stream.
    pub fn kept(&self) -> Option<&'a Path> {
        self.path.filter(|_| self.is_kept)
    }

    fn rows(&self) -> MutexGuard<'_, Rows> {
        self.rows.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Replaces the file by one with the rows after a `change`.
    fn update(&self, change: impl FnOnce(&mut Rows)) -> Result<()> {
        let mut rows = self.rows();
        change(&mut rows);
        self.kept().map_or(Ok(()), |path| files::write(path, rows.text().as_bytes()))
    }

    /// The row of an earlier run for this `cell` if it is usable, and else a new one.
    pub fn finding(
        &self,
        cell: &Cell,
        is_usable: impl Fn(&Finding) -> bool,
        prove: impl FnOnce() -> Result<Finding>,
    ) -> Result<Finding> {
        let old = self.rows().findings.get(cell).cloned();
        if let Some(old) = old.filter(is_usable) {
            self.rows().taken += 1;
            return Ok(old);
        }
        let new = prove()?;
        self.update(|rows| drop(rows.findings.insert(cell.clone(), new.clone())))?;
        Ok(new)
    }

    /// Proves Theorem R13 on a `cell` for k/Λ* ≥ `from`, unless an earlier run did.
    pub fn clear(&self, cell: &Cell, from: &Exact, prove: impl FnOnce() -> Result<()>) -> Result<()> {
        let row = (cell.clone(), from.clone());
        if self.rows().cleared.contains(&row) {
            self.rows().taken += 1;
            return Ok(());
        }
        prove()?;
        self.update(|rows| rows.cleared.extend([row]))
    }

    /// Writes the `findings` and the cleared cells that are `still_needed`, and returns how many rows were taken.
    pub fn close<'b>(
        &self,
        findings: impl IntoIterator<Item = &'b Finding>,
        still_needed: impl Fn(&Cell) -> bool,
    ) -> Result<usize> {
        let mut rows = self.rows();
        rows.findings = findings.into_iter().map(|row| (row.cell.clone(), row.clone())).collect();
        rows.cleared.retain(|(cell, _)| still_needed(cell));
        self.path.map_or(Ok(()), |path| files::write(path, rows.text().as_bytes()))?;
        Ok(rows.taken)
    }
}
