//! Reads a sweep file, one row at a time.

use super::cells::{Layout, NO_ROW};
use super::rounding::{ROUNDED, Rounding};
use super::row::{Format, Row};
use crate::error::{Error, Result};
use crate::files::{self, cannot_read};
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

/// More than any row takes.
const MAX_LINE: usize = 1 << 17;
/// The header is sought in this many lines.
const MAX_TITLE_LINES: u64 = 20;
/// The largest file in UTF-16, or with lone carriage returns. It is decoded in memory.
const MAX_DECODED: usize = 1 << 30;

/// The rows of a sweep file, in CSV or JSON Lines. It ends after the first error.
///
/// The file may have been saved again by an editor, a spreadsheet or pandas, but rounded digits are
/// refused. A last line that was cut short is what a kill leaves, and is no row.
pub struct Reader {
    path: PathBuf,
    source: Box<dyn BufRead + Send + Sync>,
    layout: Option<Layout>,
    rounding: Rounding,
    /// The line that was read last, with its end.
    line: Vec<u8>,
    lines: u64,
    is_done: bool,
    /// Whether the file so far is byte for byte as this program writes it.
    pub(super) is_untouched: bool,
    /// Whether it has titles, comments or columns of the user's own.
    pub(super) has_additions: bool,
}

impl Reader {
    /// Opens a regular file.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" || path.exists() && !path.is_file() {
            return Err(cannot_read(path, "it is not a regular file"));
        }
        let failed = |cause| cannot_read(path, cause);
        let mut file = BufReader::new(File::open(path).map_err(failed)?);
        let start = file.fill_buf().map_err(failed)?;
        let is_wide =
            start.iter().take(4).any(|&byte| byte == 0) && start.iter().skip(4).any(|&byte| byte != 0);
        let is_foreign =
            is_wide || start.starts_with(b"PK") || start.contains(&b'\r') && !start.contains(&b'\n');
        Ok(Self {
            path: path.to_owned(),
            source: if is_foreign {
                Box::new(Cursor::new(files::read_text(path, MAX_DECODED)?))
            } else {
                Box::new(file)
            },
            layout: None,
            rounding: Rounding::default(),
            line: Vec::new(),
            lines: 0,
            is_done: false,
            is_untouched: !is_foreign,
            has_additions: false,
        })
    }

    /// The text of the next line, unless the file has ended.
    fn next_line(&mut self) -> Result<Option<String>> {
        self.line.clear();
        let read = (&mut self.source).take(MAX_LINE as u64).read_until(b'\n', &mut self.line);
        if read.map_err(|cause| cannot_read(&self.path, cause))? == 0 {
            return Ok(None);
        }
        self.lines += 1;
        if self.line.len() == MAX_LINE {
            return Err(self.refuse("it is too long for a row of a sweep"));
        }
        // A crash can leave zeros in place of the end of a file.
        let length = self.line.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        self.is_untouched &= length == self.line.len();
        self.line.truncate(length);
        files::decode(&self.line).map(Some).map_err(|cause| self.refuse(&cause.to_string()))
    }

    fn next_row(&mut self) -> Result<Option<Row>> {
        let (format, mut title) = (Format::of(&self.path), None);
        while let Some(line) = self.next_line()? {
            let text = line.trim();
            if self.layout.is_none() && text.starts_with('{') {
                self.layout = Some(Layout::JsonLines);
            }
            let is_empty = text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
            let Some(layout) = self.layout.as_ref().filter(|_| !is_empty && !text.starts_with('#')) else {
                if self.layout.is_none() && (text == "[" || text.starts_with("[{")) {
                    return Err(self.refuse(&Layout::fault_of_header(text)));
                } else if self.layout.is_none() {
                    self.layout = Layout::of_header(line.trim_end_matches('\n'));
                }
                self.is_untouched &= self.lines == 1 && self.line == format.header().as_bytes();
                let is_header = self.layout.is_some() && !text.starts_with('#');
                let is_own = is_empty || is_header || text.starts_with("sep=");
                if !is_own && self.lines == 1 && !self.has_line_end() {
                    return Ok(None);
                }
                if !is_own {
                    self.has_additions = true;
                    title.get_or_insert((self.lines, Layout::fault_of_header(text)));
                }
                if self.layout.is_none() && self.lines > MAX_TITLE_LINES {
                    title.get_or_insert((1, Layout::fault_of_header("")));
                    break;
                }
                continue;
            };
            let cells = layout.cells(line.trim_end_matches('\n'));
            let (row, ends) = match cells.as_ref().map_err(Clone::clone).and_then(|cells| cells.row()) {
                Ok(found) => found,
                Err(cause) if !self.has_line_end() && (cause.starts_with(NO_ROW) || is_cut(text)) => {
                    self.is_untouched = false;
                    return Ok(None);
                }
                Err(cause) => return Err(self.refuse(&cause)),
            };
            if ends.is_some_and(|ends| self.rounding.is_shown_by(ends)) {
                return Err(
                    self.refuse(&format!("lo and hi may no longer enclose the value, since {ROUNDED}"))
                );
            }
            self.has_additions |= cells.is_ok_and(|cells| cells.has_additions());
            self.is_untouched = self.is_untouched && self.line == format.encode(&row);
            return Ok(Some(row));
        }
        if let (None, Some((line, fault))) = (&self.layout, title) {
            self.lines = line;
            return Err(self.refuse(&fault));
        }
        Ok(None)
    }

    /// Whether the line that was read last has its end.
    pub(super) fn has_line_end(&self) -> bool {
        self.line.ends_with(b"\n")
    }

    /// After the last row: the line that was cut short, if there is one.
    pub(super) fn rest(&self) -> &[u8] {
        &self.line
    }

    /// An error about the line that was read last.
    pub(super) fn refuse(&self, cause: &str) -> Error {
        Error::BadInput(format!("'{}', line {}: {cause}", self.path.display(), self.lines))
    }
}

/// Whether a line of CSV stops before its status.
fn is_cut(line: &str) -> bool {
    !["proved", "no_such_quantity"].iter().any(|status| line.contains(status))
}

impl Iterator for Reader {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        let row = if self.is_done { None } else { self.next_row().transpose() };
        self.is_done = !matches!(row, Some(Ok(_)));
        row
    }
}
