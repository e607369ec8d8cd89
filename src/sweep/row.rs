//! The rows of a sweep file, and how they are written. `docs/sweeps.md` fixes their meaning.

use crate::error::{Error, Result};
use crate::{Bounds, Exact, LawFacts};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::Duration;

/// The version of the file format. It also fixes the order of rows, their shards and the
/// fingerprint. `tests/fixtures/sweep-1.*` must stay readable.
pub(super) const VERSION: u32 = 1;

pub(super) const HEADER: &str = "format,sweep,shard,shards,rows,row,ionization,field,diffusion,k,fractions,quantity,lo,hi,status,reason\n";
/// How the reason starts where time ran out. The limit in seconds follows.
const TIMED_OUT: &str = "the time limit of ";

/// One quantity at one point. A row says which sweep it is from, so a file needs no preamble.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The version of the file format.
    pub format: u32,
    /// The fingerprint of the plan.
    pub sweep: String,
    /// The number of its shard, from 1.
    pub shard: u64,
    /// The number of shards.
    pub shards: u64,
    /// The number of rows in this file when it is complete.
    pub rows: u64,
    /// The place in the whole sweep, from 0.
    pub row: u64,
    /// The law.
    pub ionization: String,
    /// E∞, as a decimal.
    pub field: String,
    /// D, as a decimal.
    pub diffusion: String,
    /// The wave number, for the quantity `s`.
    pub k: Option<String>,
    /// The exact values of those of the three that have no finite decimal, like `diffusion=1/3`.
    pub fractions: Option<String>,
    /// The name of the quantity.
    pub quantity: String,
    /// The lower end of the enclosure, rounded down.
    pub lo: Option<String>,
    /// The upper end, rounded up.
    pub hi: Option<String>,
    /// Whether there is an enclosure.
    pub status: Status,
    /// Why there is none.
    pub reason: Option<String>,
}

/// What became of a [`Row`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// It has an enclosure.
    Proved,
    /// The proof failed, or ran out of time.
    Unproved,
    /// The quantity does not exist there.
    NoSuchQuantity,
}

impl Row {
    /// The row with nothing proved.
    pub(super) fn blank(self) -> Self {
        Self { lo: None, hi: None, status: Status::Unproved, reason: None, ..self }
    }

    pub(super) fn with_result(self, result: Result<Bounds>, time_limit: Option<Duration>) -> Self {
        let (status, reason) = match (result, time_limit) {
            (Ok(value), _) => {
                let (lo, hi) = (Some(value.lower_decimal()), Some(value.upper_decimal()));
                return Self { lo, hi, status: Status::Proved, ..self };
            }
            (Err(Error::Stopped { step, .. }), Some(limit)) => {
                (Status::Unproved, format!("{TIMED_OUT}{} s ran out while {step}", limit.as_secs_f64()))
            }
            (Err(Error::NoSuchQuantity(reason)), _) => (Status::NoSuchQuantity, reason),
            (Err(error), _) => (Status::Unproved, error.to_string()),
        };
        Self { status, reason: Some(reason.replace(char::is_control, " ")), ..self }
    }

    /// E∞, exactly.
    pub(super) fn exact_field(&self) -> Result<Exact> {
        let fraction =
            self.fractions.iter().flat_map(|all| all.split(' ')).find_map(|one| one.strip_prefix("field="));
        fraction.unwrap_or(&self.field).parse()
    }

    /// The time limit in seconds that ran out, if one did.
    pub(super) fn spent_limit(&self) -> Option<f64> {
        self.reason.as_ref()?.strip_prefix(TIMED_OUT)?.split(' ').next()?.parse().ok()
    }
}

/// How rows are encoded. Each takes one line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Csv,
    JsonLines,
}

impl Format {
    /// The format that the name of a file asks for.
    pub fn of(path: &Path) -> Self {
        let is_json = |ending: &std::ffi::OsStr| {
            ["jsonl", "ndjson", "json"].iter().any(|json| ending.eq_ignore_ascii_case(json))
        };
        if path.extension().is_some_and(is_json) { Self::JsonLines } else { Self::Csv }
    }

    /// What a file starts with.
    pub fn header(self) -> &'static str {
        if self == Self::Csv { HEADER } else { "" }
    }

    pub fn encode(self, row: &Row) -> Vec<u8> {
        match self {
            Self::JsonLines => (serde_json::to_string(row).expect("plain data") + "\n").into_bytes(),
            Self::Csv => {
                let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
                writer.serialize(row).expect("plain data");
                writer.into_inner().expect("writing to memory")
            }
        }
    }
}

/// The number of rows of each kind in a file, and what is known of their law.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Those with [`Status::Proved`].
    pub proved: u64,
    /// Those with [`Status::Unproved`].
    pub unproved: u64,
    /// Those with [`Status::NoSuchQuantity`].
    pub no_such_quantity: u64,
    /// Those of the unproved rows that ran out of time.
    pub timed_out: u64,
    /// Those of the proved rows that hold the quantity `s`.
    pub growth_rates: u64,
    /// Those that an earlier run had left, and that were kept.
    pub resumed: u64,
    /// What is known of the law, up to the strongest field of the sweep.
    pub law: Option<LawFacts>,
}

impl Tally {
    pub(super) fn count(&mut self, row: &Row) {
        *match row.status {
            Status::Proved => &mut self.proved,
            Status::Unproved => &mut self.unproved,
            Status::NoSuchQuantity => &mut self.no_such_quantity,
        } += 1;
        self.timed_out += u64::from(row.spent_limit().is_some());
        self.growth_rates += u64::from(row.status == Status::Proved && row.k.is_some());
    }

    /// The number of all rows.
    pub fn total(self) -> u64 {
        self.proved + self.unproved + self.no_such_quantity
    }
}
