//! Bytes to rows of cells: the encodings, separators and layouts in which people save a table.

use crate::error::{Error, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header is sought in this many lines.
const MAX_TITLE_LINES: usize = 200;

/// One record, which may span several lines.
pub(super) struct Row {
    /// Its first line, counted from 1.
    pub line: usize,
    /// The trimmed cells, without empty ones at the end. `None` if a quote is never closed.
    pub cells: Option<Vec<String>>,
}

/// A table with a header.
pub(super) struct Sheet {
    pub separator: u8,
    pub header_line: usize,
    /// The names of the columns, in lower case.
    pub header: Vec<String>,
    /// The rows that are not empty, a `#` comment or the header again.
    pub rows: Vec<Row>,
}

fn bad(message: impl Into<String>) -> Error {
    Error::BadInput(message.into())
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |bytes: &[u8; 4]| char::from_u32(unit(*bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// The text, with `\n` for each line end and without invisible marks.
fn decode(bytes: &[u8]) -> Result<String> {
    let with = |encoding: &'static Encoding| encoding.decode(bytes).0.into_owned();
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(bad("this is a workbook or an archive, not text; save the sheet as CSV"));
        }
        [0xFF, 0xFE, 0, 0, ..] => utf_32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf_32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => with(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => with(UTF_16BE),
        // ± and the dashes are the same in all Windows code pages from 1250 to 1258. Each line is
        // decoded on its own, for files that two programs have written to.
        _ => (bytes.split_inclusive(|byte| b"\r\n".contains(byte)))
            .map(|line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode(line).0, Into::into))
            .collect(),
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err(bad("this is not a text file; save the sheet as CSV"));
    }
    let invisible = ['\0', '\u{1a}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{feff}'];
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace(invisible, ""))
}

/// The cells of the record that starts `text`, and its length in bytes.
fn record(text: &str, separator: u8) -> (Vec<String>, usize) {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(separator).from_reader(text.as_bytes());
    let record = reader.records().next().and_then(|record| record.ok()).unwrap_or_default();
    let clean = |cell: &str| cell.trim().trim_matches(['"', '\'', '“', '”']).trim().to_owned();
    let mut cells: Vec<_> = record.iter().map(clean).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    (cells, reader.position().byte() as usize)
}

fn lower_case(cells: &[String]) -> Vec<String> {
    cells.iter().map(|cell| cell.trim_start_matches('#').trim().to_lowercase()).collect()
}

impl Sheet {
    /// Reads the table below the first line that names all `columns`. That line sets the separator.
    pub fn read(bytes: &[u8], columns: [&str; 2], max_rows: usize) -> Result<Self> {
        let text = decode(bytes)?;
        let mut rest = text.as_str();
        for (above, line) in text.split_inclusive('\n').take(MAX_TITLE_LINES).enumerate() {
            rest = &rest[line.len()..];
            for separator in SEPARATORS {
                let header = lower_case(&record(line, separator).0);
                if columns.iter().all(|name| header.iter().any(|cell| cell == name)) {
                    let sheet = Self { separator, header_line: above + 1, header, rows: Vec::new() };
                    return sheet.with_rows(rest, max_rows);
                }
            }
        }
        Err(bad(if text.trim().is_empty() {
            "the file is empty".to_owned()
        } else {
            let [first, second] = columns;
            format!(
                "no header in the first {MAX_TITLE_LINES} lines names the columns '{first}' and '{second}', \
                 separated by commas, semicolons or tabs"
            )
        }))
    }

    fn with_rows(mut self, mut rest: &str, max_rows: usize) -> Result<Self> {
        let mut line = self.header_line + 1;
        while let Some(first) = rest.split_inclusive('\n').next() {
            let mut length = first.len();
            let content =
                first.trim_start_matches(|c: char| c.is_whitespace() || c == char::from(self.separator));
            if !content.is_empty() && !self.is_comment(first) {
                let (cells, span) = record(rest, self.separator);
                // A stray quote must not swallow the rows below it.
                let is_closed = span <= length || self.spans_lines_rightly(&rest[..span], cells.len());
                if is_closed {
                    length = length.max(span);
                }
                if !cells.is_empty() && lower_case(&cells) != self.header {
                    self.rows.push(Row { line, cells: is_closed.then_some(cells) });
                }
            }
            if self.rows.len() > max_rows {
                return Err(bad(format!("the file is past the limit of {max_rows} rows; split it")));
            }
            line += rest[..length].matches('\n').count();
            rest = &rest[length..];
        }
        Ok(self)
    }

    /// Whether the line starts with `#`, and not as a cell like `#12` or `#REF!` does.
    fn is_comment(&self, line: &str) -> bool {
        let is_cell = |rest: &str| {
            rest.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase())
                && rest.contains(char::from(self.separator))
        };
        line.trim_start().strip_prefix('#').is_some_and(|rest| !is_cell(rest))
    }

    /// Whether each quote in a record of several lines is closed at the end of a cell.
    fn spans_lines_rightly(&self, record: &str, cells: usize) -> bool {
        let outside: Vec<_> = record.split('"').step_by(2).collect();
        let ends_cell = |after: &&str| after.is_empty() || after.starts_with([self.separator.into(), '\n']);
        record.matches('"').count().is_multiple_of(2)
            && outside[1..].iter().all(ends_cell)
            && cells <= self.header.len()
    }
}
