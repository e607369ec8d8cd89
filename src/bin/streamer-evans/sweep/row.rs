//! The rows of a sweep file, in both encodings. `docs/sweeps.md` fixes their meaning.

use serde::{Deserialize, Serialize};
use std::path::Path;
use streamer_evans::{Bounds, Error};

/// The version of the file format. It also fixes the order of rows, their shards and the
/// fingerprint. `tests/fixtures/sweep-1.*` must stay readable.
pub const VERSION: u32 = 1;

const HEADER: &str = "format,sweep,shard,shards,rows,row,ionization,field,diffusion,k,fractions,quantity,lo,hi,status,reason\n";

/// One quantity at one point. A row says which sweep it is from, so a file needs no preamble.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub format: u32,
    /// The fingerprint of the plan.
    pub sweep: String,
    pub shard: u64,
    pub shards: u64,
    /// The number of rows in this file when it is complete.
    pub rows: u64,
    /// The place in the whole sweep, from 0.
    pub row: u64,
    pub ionization: String,
    pub field: String,
    pub diffusion: String,
    pub k: Option<String>,
    /// The exact values of those of the three that have no finite decimal.
    pub fractions: Option<String>,
    pub quantity: String,
    pub lo: Option<String>,
    pub hi: Option<String>,
    pub status: Status,
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Proved,
    Unproved,
    NoSuchQuantity,
}

impl Row {
    /// The row with nothing proved.
    pub fn blank(self) -> Self {
        Self { lo: None, hi: None, status: Status::Unproved, reason: None, ..self }
    }

    pub fn with_result(self, result: streamer_evans::Result<Bounds>) -> Self {
        match result {
            Ok(value) => {
                let (lo, hi) = (Some(value.lower_decimal()), Some(value.upper_decimal()));
                Self { lo, hi, status: Status::Proved, ..self }
            }
            Err(error) => {
                let status = if matches!(error, Error::NoSuchQuantity(_)) {
                    Status::NoSuchQuantity
                } else {
                    Status::Unproved
                };
                Self { status, reason: Some(error.to_string().replace(char::is_control, " ")), ..self }
            }
        }
    }

    /// Whether it has either an enclosure or a reason, as its status says.
    fn is_consistent(&self) -> bool {
        let is_number = |end: &Option<String>| end.as_ref().is_some_and(|end| end.parse::<f64>().is_ok());
        (1..=self.shards).contains(&self.shard)
            && match self.status {
                Status::Proved => is_number(&self.lo) && is_number(&self.hi),
                _ => self.lo.is_none() && self.hi.is_none() && self.reason.is_some(),
            }
    }
}

/// How rows are encoded. Each takes one line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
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

    /// The row on a line, or else what is wrong with the line.
    pub fn decode(self, line: &[u8]) -> Result<Row, String> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        match self.read::<Versioned>(line).map(|row| row.format) {
            Some(VERSION) | None => {
                self.read(line).filter(Row::is_consistent).ok_or("it is not a row of a sweep".into())
            }
            Some(other) => Err(format!("it has format {other}, and this version reads format {VERSION}")),
        }
    }

    fn read<T: serde::de::DeserializeOwned>(self, line: &[u8]) -> Option<T> {
        match self {
            Self::JsonLines => serde_json::from_slice(line).ok(),
            Self::Csv => {
                csv::ReaderBuilder::new().has_headers(false).from_reader(line).deserialize().next()?.ok()
            }
        }
    }
}

/// The number of rows with each status.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub proved: u64,
    pub unproved: u64,
    pub no_such_quantity: u64,
}

impl Tally {
    pub fn count(&mut self, row: &Row) {
        *match row.status {
            Status::Proved => &mut self.proved,
            Status::Unproved => &mut self.unproved,
            Status::NoSuchQuantity => &mut self.no_such_quantity,
        } += 1;
    }

    pub fn total(self) -> u64 {
        self.proved + self.unproved + self.no_such_quantity
    }
}
