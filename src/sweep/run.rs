//! Proves the rows that a file lacks, on all cores, and writes them in order.

use super::merge::write_over;
use super::plan::Plan;
use super::resume::{Ledger, difference};
use super::row::{Format, Row, Tally};
use crate::error::{Error, Result};
use crate::{Cancel, Progress, files};
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// For each thread, this many batches are proved ahead of the file. It bounds the memory, and the
/// work that a kill wastes.
const AHEAD: usize = 4;
/// Rows that were tried again are saved after this many times the time that saving took.
const WORK_PER_SAVE: u32 = 20;

impl Plan {
    /// Completes the file at `path`: JSON Lines if the name ends in `.jsonl`, and otherwise CSV.
    /// It keeps the rows that are there, but tries again those that ran out of a shorter time limit.
    /// `-` is standard output.
    ///
    /// If `progress` stops it, the file holds whole rows, and a later run resumes it.
    pub fn run(&self, path: &Path, progress: &Progress) -> Result<Tally> {
        if path == "-" {
            return self.print(progress);
        }
        let mut ledger = Ledger::open(self, path)?;
        let (mut to_skip, to_retry) = (ledger.tally.total(), std::mem::take(&mut ledger.to_retry));
        let resumed = to_skip - to_retry.len() as u64;
        let stage = progress.stage_from("sweeping", resumed as usize, self.rows() as usize);

        let is_neighbour = |a: &u64, b: &u64| a + 1 == *b && !self.starts_batch(*b);
        let (mut new, mut due) = (BTreeMap::new(), Instant::now());
        let runs = to_retry.chunk_by(is_neighbour).map(|run| run[0]..run[0] + run.len() as u64);
        let retried = self.prove_in_order(runs, progress, |row, _| {
            new.insert(row.row, row);
            let start = Instant::now();
            if start >= due {
                ledger.replace(std::mem::take(&mut new))?;
                due = start + WORK_PER_SAVE * start.elapsed().max(Duration::from_millis(10));
            }
            stage.tick()
        });
        if !new.is_empty() {
            ledger.replace(new)?;
        }
        retried?;

        let missing = self.batches().filter_map(|rows| {
            let skipped = to_skip.min(rows.end - rows.start);
            to_skip -= skipped;
            Some(rows.start + skipped..rows.end).filter(|rows| !rows.is_empty())
        });
        self.prove_in_order(missing, progress, |row, ends_batch| {
            ledger.append(&row)?;
            if ends_batch {
                ledger.sync()?;
            }
            stage.tick()
        })?;
        Ok(Tally { resumed, ..ledger.tally })
    }

    /// Writes the file that [`run`](Self::run) would, from all `rows` of this shard in any order.
    /// It replaces no file but one of this shard that has no more proved.
    pub fn write(&self, rows: impl IntoIterator<Item = Row>, path: &Path) -> Result<Tally> {
        let mut rows: Vec<_> = rows.into_iter().collect();
        if rows.len() as u64 != self.rows() {
            return Err(Error::BadInput(format!("the sweep has {} rows, not {}", self.rows(), rows.len())));
        }
        rows.sort_by_key(|row| row.row);
        for (row, due) in rows.iter().zip(self.batches().flatten().map(|number| self.blank(number))) {
            if row.clone().blank() != due {
                let cause =
                    if row.row == due.row { difference(row, Some(&due)) } else { "it is missing".into() };
                return Err(Error::BadInput(format!("row {}: {cause}", due.row)));
            }
        }
        write_over(rows.into_iter().map(Ok), path)
    }

    fn print(&self, progress: &Progress) -> Result<Tally> {
        let (mut tally, stage) = (Tally::default(), progress.stage("sweeping", self.rows() as usize));
        files::write_in_parts("-".as_ref(), |write| {
            write(Format::Csv.header().as_bytes())?;
            self.prove_in_order(self.batches(), progress, |row, _| {
                tally.count(&row);
                write(&Format::Csv.encode(&row)).and_then(|()| stage.tick())
            })
        })?;
        Ok(tally)
    }

    /// Proves the `batches` on all cores. `take` gets each row in order, and whether it ends its batch.
    fn prove_in_order(
        &self,
        batches: impl Iterator<Item = Range<u64>>,
        progress: &Progress,
        mut take: impl FnMut(Row, bool) -> Result<()>,
    ) -> Result<()> {
        let (threads, mut batches) = (rayon::current_num_threads(), batches.fuse());
        let first: Vec<_> = batches.by_ref().take(threads).collect();
        let workers = first.len();
        let mut batches = first.into_iter().chain(batches);
        let abandon = Cancel::default();
        let progress = &progress.silent().with_cancel(abandon.clone());
        rayon::in_place_scope_fifo(|scope| {
            let (mut pending, ahead) = (VecDeque::new(), AHEAD * threads);
            let mut take_all = || loop {
                for rows in batches.by_ref().take(ahead - pending.len()) {
                    let (sender, receiver) = mpsc::channel();
                    pending.push_back((rows.end - rows.start, receiver));
                    // Sending fails only when the writer has given up.
                    let prove = move || {
                        self.proofs(rows, progress).try_for_each(|row| sender.send(row).ok());
                    };
                    match self.request.time_limit {
                        None => scope.spawn_fifo(|_| prove()),
                        Some(_) => scope.spawn_fifo(move |_| alone(threads / workers, prove)),
                    }
                }
                let Some((count, receiver)) = pending.pop_front() else { return Ok(()) };
                for left in (0..count).rev() {
                    take(receiver.recv().expect("a proof panicked")?, left == 0)?;
                }
            };
            take_all().inspect_err(|_| abandon.cancel())
        })
    }
}

/// Runs `job` on `threads` of its own. In a shared pool, a thread that waits takes up other batches,
/// and their time would count against the limit of this one.
fn alone(threads: usize, job: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        scope.spawn(|| match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => pool.install(job),
            Err(_) => job(),
        });
    });
}
