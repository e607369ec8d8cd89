//! Proves the rows that a file lacks, on all cores, and appends them in order.

use super::plan::Plan;
use super::reader::Reader;
use super::row::{Format, Tally};
use crate::failure::Outcome;
use crate::files::cannot_write;
use crate::progress;
use std::collections::VecDeque;
use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

/// For each thread, this many batches are proved ahead of the file. It bounds the memory, and the
/// work that a kill wastes.
const AHEAD: usize = 4;

/// Completes the file. Returns the tally of all its rows, and how many were there already.
pub fn run(plan: &Plan, path: &Path) -> Outcome<(Tally, u64)> {
    let mut file = lock(path)?;
    let (mut tally, length) = check(plan, path)?;
    let kept = tally.total();
    let header = if length == 0 { Format::of(path).header() } else { "" };
    file.set_len(length)
        .and_then(|()| file.write_all(header.as_bytes()))
        .and_then(|()| append(plan, &mut file, Format::of(path), &mut tally))
        .map_err(|cause| cannot_write(path, cause))?;
    Ok((tally, kept))
}

/// Opens the file for this process alone. The system drops the lock of a killed process.
fn lock(path: &Path) -> Outcome<File> {
    if path.exists() && !path.is_file() {
        return Err(cannot_write(path, "a sweep needs a regular file, from which it can resume"));
    }
    let file =
        File::options().create(true).append(true).open(path).map_err(|cause| cannot_write(path, cause))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(cannot_write(path, "another sweep is writing it")),
        // Some cluster file systems have no locks. `check` and the merge still notice a repeated row.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}

/// Checks that the file is the start of this plan. Returns the tally and the bytes of its whole lines.
fn check(plan: &Plan, path: &Path) -> Outcome<(Tally, u64)> {
    let (mut reader, mut tally) = (Reader::open(path)?, Tally::default());
    let mut blanks = plan.batches().flatten().map(|row| plan.blank(row));
    while let Some(row) = reader.next_row()? {
        tally.count(&row);
        let cause = match blanks.next() {
            Some(blank) if blank == row.clone().blank() => continue,
            Some(blank) if blank.sweep != row.sweep => {
                "it is from a sweep with other grids, quantities, law or digits; repeat that command, or choose another --out".into()
            }
            Some(blank) if (blank.shard, blank.shards) != (row.shard, row.shards) => {
                format!("it is from shard {}/{}; give each shard its own --out", row.shard, row.shards)
            }
            _ => "it is not the row that belongs here; delete the lines from here on, and they are proved again".to_owned(),
        };
        return Err(reader.refuse(&cause));
    }
    // An unfinished line is dropped only if it is ours. A crash can leave zeros in its place.
    let (format, (length, rest)) = (Format::of(path), reader.rest());
    let rest = &rest[..rest.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let is_ours = match (format, blanks.next()) {
        (Format::Csv, _) if length == 0 => format.header().as_bytes().starts_with(rest),
        (_, Some(blank)) => {
            let line = String::from_utf8_lossy(&format.encode(&blank)).into_owned();
            let start = line.split_inclusive(&blank.sweep).next().unwrap_or_default().as_bytes();
            start.starts_with(rest) || rest.starts_with(start)
        }
        (_, None) => rest.is_empty(),
    };
    if is_ours {
        Ok((tally, length))
    } else {
        Err(reader.refuse("it is not a part of this sweep; choose another --out"))
    }
}

/// Proves and writes the rows after those in `tally`.
fn append(plan: &Plan, file: &mut File, format: Format, tally: &mut Tally) -> std::io::Result<()> {
    let mut to_skip = tally.total();
    let mut batches = plan.batches().filter_map(|rows| {
        let skipped = to_skip.min(rows.end - rows.start);
        to_skip -= skipped;
        Some(rows.start + skipped..rows.end).filter(|rows| !rows.is_empty())
    });
    let show = |tally: &Tally| progress::show("sweeping", tally.total() as usize, plan.rows() as usize);
    show(tally);
    let abandoned = &AtomicBool::new(false);
    rayon::in_place_scope_fifo(|scope| {
        let mut pending = VecDeque::new();
        let mut write_all = || loop {
            for rows in batches.by_ref().take(AHEAD * rayon::current_num_threads() - pending.len()) {
                let (sender, receiver) = mpsc::channel();
                pending.push_back((rows.end - rows.start, receiver));
                scope.spawn_fifo(move |_| {
                    if !abandoned.load(Ordering::Relaxed) {
                        // Sending fails only when the writer has given up.
                        let _ = plan.prove(rows).try_for_each(|row| sender.send(row).ok());
                    }
                });
            }
            let Some((count, receiver)) = pending.pop_front() else { return Ok(()) };
            for _ in 0..count {
                let row = receiver.recv().map_err(std::io::Error::other)?;
                file.write_all(&format.encode(&row))?;
                tally.count(&row);
                show(tally);
            }
            file.sync_data()?;
        };
        write_all().inspect_err(|_| abandoned.store(true, Ordering::Relaxed))
    })
}
