//! Rows of cells below headers, whatever kind of file they came from.

use super::bad;
use super::cell::Cell;
use super::record::Separator;
use crate::audit::Claims;
use crate::error::Result;

/// The first header is sought in this many lines.
const MAX_TITLE_LINES: usize = 200;

/// One record, which may span several lines.
pub struct Row {
    /// Its first line, counted from 1.
    pub line: usize,
    /// `None` if a quote is never closed.
    pub cells: Option<Vec<Cell>>,
}

pub struct Table {
    /// `None` if the cells did not come from lines of text.
    pub separator: Option<Separator>,
    pub header_line: usize,
    pub names: Vec<String>,
    pub rows: Vec<Row>,
}

/// The tables of a file, in their order.
#[derive(Default)]
pub struct Sheet {
    pub tables: Vec<Table>,
    pub remarks: Vec<String>,
    /// Whether a new row belongs to the last table.
    is_open: bool,
    rows: usize,
    /// The lines with numbers that no header stands above.
    stray_lines: Vec<usize>,
}

impl Sheet {
    /// The table to which rows go.
    pub fn current(&mut self) -> Option<&mut Table> {
        self.tables.last_mut().filter(|_| self.is_open)
    }

    pub fn start_table(&mut self, header_line: usize, names: &[Cell], separator: Option<Separator>) {
        self.tables.pop_if(|table| table.rows.is_empty());
        let mut names: Vec<_> = names.iter().map(|name| name.text.clone()).collect();
        while names.pop_if(|name| name.is_empty()).is_some() {}
        self.tables.push(Table { separator, header_line, names, rows: Vec::new() });
        self.is_open = true;
    }

    pub fn end_table(&mut self) {
        self.is_open = false;
    }

    /// Adds a row to the current table, or else takes it for a title.
    pub fn push(&mut self, line: usize, mut cells: Option<Vec<Cell>>) -> Result<()> {
        if let Some(cells) = &mut cells {
            while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
            if cells.is_empty() {
                return Ok(());
            }
        }
        self.rows += usize::from(!self.tables.is_empty());
        if self.rows > Claims::MAX_ROWS {
            return Err(bad(format!("the file is past the limit of {} rows; split it", Claims::MAX_ROWS)));
        }
        if let Some(table) = self.current() {
            table.rows.push(Row { line, cells });
        } else if cells.iter().flatten().filter(|cell| cell.is_numeric()).count() >= 2 {
            self.stray_lines.push(line);
        }
        Ok(())
    }

    /// Whether the search for a first header has gone on too long at this line.
    pub fn is_hopeless(&self, line: usize) -> bool {
        self.tables.is_empty() && line > MAX_TITLE_LINES
    }

    /// Keeps the tables that have rows. There must be one.
    pub fn finish(mut self) -> Result<Self> {
        let Some(last) = self.tables.last().map(|table| table.header_line) else {
            return Err(bad(format!(
                "no header in the first {MAX_TITLE_LINES} lines names the columns, like \
                 'quantity,field,diffusion,k,value' or 'E D k s'"
            )));
        };
        // A title may happen to look like a header, but only words follow it.
        let has_digits = |row: &Row| {
            let mut texts = row.cells.iter().flatten().map(|cell| &cell.text);
            row.cells.is_none() || texts.any(|text| text.contains(|c: char| c.is_ascii_digit()))
        };
        let start = self.tables.iter().position(|table| table.rows.iter().any(has_digits));
        self.tables.drain(..start.unwrap_or(0));
        self.tables.retain(|table| !table.rows.is_empty());
        if self.tables.is_empty() {
            return Err(bad(format!("line {last}: there is no claim below the header")));
        }
        if let [first, rest @ ..] = &self.stray_lines[..] {
            let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            self.remarks
                .push(format!("Skipped line {first}{more} with numbers: no header of claims is above."));
        }
        Ok(self)
    }
}
