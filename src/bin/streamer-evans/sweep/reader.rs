//! Reads a sweep file, one row at a time.

use super::row::{Format, Row};
use crate::failure::{Failure, Outcome};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// More than any row takes.
const MAX_LINE: u64 = 1 << 17;

/// The whole rows of a file. A last line with no end is what a kill leaves, and is no row.
pub struct Reader {
    path: PathBuf,
    format: Format,
    source: BufReader<File>,
    line: Vec<u8>,
    lines: u64,
    length: u64,
}

impl Reader {
    pub fn open(path: &Path) -> Outcome<Self> {
        if path.exists() && !path.is_file() {
            return Err(cannot_read(path, "it is not a regular file"));
        }
        let source = BufReader::new(File::open(path).map_err(|cause| cannot_read(path, cause))?);
        Ok(Self {
            path: path.to_owned(),
            format: Format::of(path),
            source,
            line: Vec::new(),
            lines: 0,
            length: 0,
        })
    }

    /// The next row. Not to be called again after `None`.
    pub fn next_row(&mut self) -> Outcome<Option<Row>> {
        self.line.clear();
        let read = (&mut self.source).take(MAX_LINE).read_until(b'\n', &mut self.line);
        let length = read.map_err(|cause| cannot_read(&self.path, cause))? as u64;
        self.lines += 1;
        if !self.line.ends_with(b"\n") {
            return if length < MAX_LINE {
                Ok(None)
            } else {
                Err(self.refuse("it is too long for a row of a sweep"))
            };
        }
        self.length += length;
        if self.lines > 1 || self.format == Format::JsonLines {
            return self.format.decode(&self.line).map(Some).map_err(|cause| self.refuse(&cause));
        }
        if self.line.trim_ascii_end() != self.format.header().trim_end().as_bytes() {
            return Err(self.refuse("it is not the header of a sweep file of format 1"));
        }
        self.next_row()
    }

    /// After the last row: the bytes in whole lines, and what follows them.
    pub fn rest(&self) -> (u64, &[u8]) {
        (self.length, &self.line)
    }

    /// An error about the line that was read last.
    pub fn refuse(&self, cause: &str) -> Failure {
        Failure::BadInput(format!("'{}', line {}: {cause}", self.path.display(), self.lines))
    }
}

fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::BadInput(format!("cannot read '{}': {cause}", path.display()))
}
