//! The file of a sweep whose rows are proved elsewhere.
//!
//! It is locked during each call only, so that no worker that is forked in between inherits the lock.

use super::merge::write_over;
use super::plan::Plan;
use super::resume::{Ledger, difference};
use super::row::{Row, Tally};
use crate::error::{Error, Result};
use crate::files::cannot_write;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

fn refuse<T>(row: u64, cause: &str) -> Result<T> {
    Err(Error::BadInput(format!("row {row}: {cause}")))
}

impl Plan {
    /// Writes the file that [`run`](Self::run) would, from all `rows` of this shard in any order.
    /// It replaces no file but one of this shard that has no more proved.
    pub fn write(&self, rows: impl IntoIterator<Item = Row>, path: &Path) -> Result<Tally> {
        let mut rows: Vec<_> = rows.into_iter().collect();
        if rows.len() as u64 != self.rows() {
            return Err(Error::BadInput(format!("the sweep has {} rows, not {}", self.rows(), rows.len())));
        }
        rows.sort_by_key(|row| row.row);
        for (row, due) in rows.iter().zip(self.batches().flatten()) {
            if row.row == due { self.require_own(row) } else { refuse(due, "it is missing") }?;
        }
        write_over(rows.into_iter().map(Ok), path).map(|tally| self.with_law(tally))
    }

    /// The rows that [`run`](Self::run) would prove for the file at `path`, in batches and in order.
    /// It makes the file if there is none, and refuses that of another sweep.
    pub fn missing(&self, path: &Path) -> Result<Vec<Range<u64>>> {
        let ledger = self.ledger(path)?;
        Ok(self.retries(&ledger).into_iter().chain(self.batches_after(ledger.tally.total())).collect())
    }

    /// Saves `rows` in that file: the first of those that are [`missing`](Self::missing), in any order.
    /// Rows that it has already are passed over. It reads the whole file, so save many at once.
    pub fn add(&self, rows: impl IntoIterator<Item = Row>, path: &Path) -> Result<Tally> {
        let mut ledger = self.ledger(path)?;
        let mut new: BTreeMap<_, _> = rows.into_iter().map(|row| (row.row, row)).collect();
        let retried: BTreeMap<_, _> =
            ledger.to_retry.iter().filter_map(|row| new.remove_entry(row)).collect();
        let mut due = self.batches_after(ledger.tally.total()).flatten().peekable();
        let later = due.peek().map(|first| new.split_off(first)).unwrap_or_default();
        if let Some(&row) = later.keys().find(|&&row| due.next() != Some(row)) {
            return refuse(row, "it is not the next one of this shard");
        }
        retried.values().chain(later.values()).try_for_each(|row| self.require_own(row))?;
        if !retried.is_empty() {
            ledger.replace(retried)?;
        }
        later.values().try_for_each(|row| ledger.append(row))?;
        ledger.sync().map(|()| self.with_law(ledger.tally))
    }

    fn ledger<'a>(&self, path: &'a Path) -> Result<Ledger<'a>> {
        if path == "-" {
            return Err(cannot_write(path, "rows that are proved elsewhere need a regular file"));
        }
        Ledger::open(self, path)
    }

    /// Checks a row whose number is one of this sweep.
    fn require_own(&self, row: &Row) -> Result<()> {
        let due = self.blank(row.row);
        if row.clone().blank() == due { Ok(()) } else { refuse(row.row, &difference(row, Some(&due))) }
    }
}
