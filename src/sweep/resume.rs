//! The file of a running sweep: its lock, the check of what it holds, and changes to it.

use super::plan::Plan;
use super::reader::Reader;
use super::rounding::ROUNDED;
use super::row::{Format, Row, Tally};
use crate::error::Result;
use crate::files::{self, cannot_write};
use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::Path;

/// Takes the lock of an open file. The system drops that of a killed process.
pub(super) fn lock(file: File, path: &Path) -> Result<File> {
    let is_still_there = || {
        let (open, named) =
            (file.try_clone().and_then(same_file::Handle::from_file), same_file::Handle::from_path(path));
        open.is_ok_and(|open| named.is_ok_and(|named| open == named))
    };
    // Some cluster file systems have no locks. Resuming and merging still notice a repeated row.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !is_still_there() {
        return Err(cannot_write(path, "another sweep is writing it"));
    }
    Ok(file)
}

/// A locked file that holds the start of a plan.
pub(super) struct Ledger<'a> {
    path: &'a Path,
    file: File,
    /// The rows in the file.
    pub tally: Tally,
    /// The numbers of those that ran out of a shorter time than the plan allows.
    pub to_retry: Vec<u64>,
}

impl<'a> Ledger<'a> {
    /// Opens or makes the file, and leaves it ready for more rows. Another file is refused, untouched.
    pub fn open(plan: &Plan, path: &'a Path) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(cannot_write(path, "a sweep needs a regular file, from which it can resume, or -"));
        }
        let mut ledger = Self { path, file: open(path)?, tally: Tally::default(), to_retry: Vec::new() };
        let reader = ledger.check(plan)?;
        let is_finished = ledger.tally.total() == plan.rows() && ledger.to_retry.is_empty();
        if reader.has_additions && !is_finished {
            let cause = "resuming would drop the titles, comments or columns that were added to it; remove them, or choose another --out";
            return Err(cannot_write(path, cause));
        }
        let is_ready = reader.is_untouched && ledger.tally.total() > 0;
        let is_left_alone = reader.has_additions || is_finished && ledger.ends_whole();
        if !is_ready && !is_left_alone {
            ledger.replace(BTreeMap::new())?;
        }
        Ok(ledger)
    }

    fn check(&mut self, plan: &Plan) -> Result<Reader> {
        let (mut reader, format) = (Reader::open(self.path)?, Format::of(self.path));
        let mut blanks = plan.batches().flatten().map(|row| plan.blank(row)).peekable();
        let limit = plan.request.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        while let Some(row) = reader.next().transpose()? {
            if blanks.next_if_eq(&row.clone().blank()).is_none() {
                return Err(reader.refuse(&difference(&row, blanks.peek())));
            }
            // Without its line end, a reason in CSV may have been cut short.
            if format == Format::Csv
                && row.reason.is_some()
                && !reader.has_line_end()
                && !reader.has_additions
            {
                return Ok(reader);
            }
            self.tally.count(&row);
            self.to_retry.extend(row.spent_limit().filter(|&spent| spent < limit).map(|_| row.row));
        }
        // A line that was cut short is dropped only if it is ours.
        let rest = reader.rest();
        let is_ours = blanks.next().is_some_and(|blank| {
            let line = String::from_utf8_lossy(&format.encode(&blank)).into_owned();
            let start = line.split_inclusive(&blank.sweep).next().unwrap_or_default().as_bytes();
            start.starts_with(rest) || rest.starts_with(start) || format.header().as_bytes().starts_with(rest)
        });
        if !is_ours && !rest.is_empty() {
            return Err(reader.refuse("it is not a part of this sweep; choose another --out"));
        }
        Ok(reader)
    }

    /// Whether the file ends with a line end, in any encoding.
    fn ends_whole(&self) -> bool {
        use std::io::{Read, Seek, SeekFrom};
        let (mut file, mut end) = (&self.file, [0; 2]);
        file.seek(SeekFrom::End(-2)).and_then(|_| file.read_exact(&mut end)).is_ok()
            && matches!(end, [_, b'\n' | b'\r'] | [b'\n', 0])
    }

    /// Adds a row at the end.
    pub fn append(&mut self, row: &Row) -> Result<()> {
        self.tally.count(row);
        self.file
            .write_all(&Format::of(self.path).encode(row))
            .map_err(|cause| cannot_write(self.path, cause))
    }

    /// Waits until the rows are on the disk.
    pub fn sync(&self) -> Result<()> {
        self.file.sync_data().map_err(|cause| cannot_write(self.path, cause))
    }

    /// Writes the file anew, atomically, with these rows in place of those of the same numbers.
    pub fn replace(&mut self, mut new: BTreeMap<u64, Row>) -> Result<()> {
        let old = Reader::open(self.path)?.take(self.tally.total() as usize);
        let rows = old.map(|row| row.map(|row| new.remove(&row.row).unwrap_or(row)));
        self.tally = write(rows, self.path)?;
        self.file = open(self.path)?;
        Ok(())
    }
}

fn open(path: &Path) -> Result<File> {
    let file = File::options().create(true).read(true).append(true).open(path);
    lock(file.map_err(|cause| cannot_write(path, cause))?, path)
}

/// Writes a whole file of `rows`, or leaves it as it was.
pub(super) fn write(rows: impl Iterator<Item = Result<Row>>, path: &Path) -> Result<Tally> {
    let (format, mut tally) = (Format::of(path), Tally::default());
    files::write_in_parts(path, |write| {
        write(format.header().as_bytes())?;
        for row in rows {
            let row = row?;
            tally.count(&row);
            write(&format.encode(&row))?;
        }
        Ok(())
    })?;
    Ok(tally)
}

/// Why `row` is not the one that is `due`.
pub(super) fn difference(row: &Row, due: Option<&Row>) -> String {
    match due {
        Some(due) if due.sweep != row.sweep => {
            "it is from a sweep with other grids, quantities, law or digits; repeat that command, or choose another --out".into()
        }
        Some(due) if (due.shard, due.shards) != (row.shard, row.shards) => {
            format!("it is from shard {}/{}; give each shard its own --out", row.shard, row.shards)
        }
        Some(due) if due.row == row.row && (&due.field, &due.diffusion, &due.k) != (&row.field, &row.diffusion, &row.k) => {
            format!("its point is not that of the grid: it was edited, or {ROUNDED}")
        }
        _ => "it is not the row that belongs here; delete the lines from here on, and they are proved again".into(),
    }
}
