//! Proves the rows that a file lacks, on all cores, and writes them in order.

use super::plan::Plan;
use super::resume::Ledger;
use super::row::{Format, Row, Tally};
use crate::error::Result;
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
        let resumed = ledger.tally.total() - ledger.to_retry.len() as u64;
        let stage = progress.stage_from("sweeping", resumed as usize, self.rows() as usize);

        let (mut new, mut due) = (BTreeMap::new(), Instant::now());
        let runs = self.retries(&ledger).into_iter();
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

        self.prove_in_order(self.batches_after(ledger.tally.total()), progress, |row, ends_batch| {
            ledger.append(&row)?;
            if ends_batch {
                ledger.sync()?;
            }
            stage.tick()
        })?;
        Ok(self.with_law(Tally { resumed, ..ledger.tally }))
    }

    /// The rows of a file that are to be tried again, in runs that share a front.
    pub(super) fn retries(&self, ledger: &Ledger) -> Vec<Range<u64>> {
        let is_neighbour = |a: &u64, b: &u64| a + 1 == *b && !self.starts_batch(*b);
        ledger.to_retry.chunk_by(is_neighbour).map(|run| run[0]..run[0] + run.len() as u64).collect()
    }

    /// The batches, less the first rows.
    pub(super) fn batches_after(&self, mut to_skip: u64) -> impl Iterator<Item = Range<u64>> {
        self.batches().filter_map(move |rows| {
            let skipped = to_skip.min(rows.end - rows.start);
            to_skip -= skipped;
            Some(rows.start + skipped..rows.end).filter(|rows| !rows.is_empty())
        })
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
        Ok(self.with_law(tally))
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
