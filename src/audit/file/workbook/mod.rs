//! Workbooks to tables. A cell's text is what a spreadsheet displays.

mod ods;
mod xlsx;

use super::bad;
use super::cell::{Cell, Stored};
use super::role::{MAX_COLUMNS, is_header};
use super::table::Sheet;
use crate::audit::Claims;
use crate::audit::value::spelling::quoted;
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};
use std::io::{Cursor, Read};

/// The most bytes to which a workbook may unpack.
const MAX_UNPACKED: u64 = 64 << 20;

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    bad(format!("this is not a whole .xlsx or .ods workbook: {}", cause.to_string().escape_debug()))
}

/// Refuses an archive that unpacks to too much, whatever sizes it declares.
fn check_size(archive: &mut Archive) -> Result<()> {
    let too_large =
        || bad(format!("the workbook unpacks to more than the limit of {} MiB", MAX_UNPACKED >> 20));
    if archive.decompressed_size().is_some_and(|size| size > u128::from(MAX_UNPACKED)) {
        return Err(too_large());
    }
    let mut room = MAX_UNPACKED;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// The sheet with that name, or else the only one that holds claims.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Sheet> {
    if !bytes.starts_with(b"PK") {
        return Err(bad(
            "this workbook is in the old format .xls, or has a password; save it as .xlsx or CSV",
        ));
    }
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_size(&mut archive)?;
    let mut book = Book { wanted, names: Vec::new(), sheets: Vec::new(), room: 2 * Claims::MAX_BYTES };
    match archive.index_for_name("content.xml") {
        Some(index) => ods::read(archive.by_index(index).map_err(damaged)?, &mut book)?,
        None => xlsx::read(bytes, &mut book)?,
    }
    book.choose()
}

/// Takes in the rows of a workbook, sheet by sheet.
struct Book<'a> {
    wanted: Option<&'a str>,
    names: Vec<String>,
    /// Those that are read, with their names.
    sheets: Vec<(String, Sheet)>,
    /// How many more bytes the cells may take as text. A small file can repeat a cell without end.
    room: usize,
}

impl Book<'_> {
    /// Begins a sheet, and says whether its rows are wanted.
    fn begin(&mut self, name: &str) -> bool {
        self.names.push(name.to_owned());
        let is_wanted =
            self.wanted.is_none_or(|wanted| wanted.trim().to_lowercase() == name.trim().to_lowercase());
        self.sheets.extend(is_wanted.then(|| (name.to_owned(), Sheet::default())));
        is_wanted
    }

    /// Whether the rows from `line` on can be left out, as no header is above them.
    fn is_done(&self, line: usize) -> bool {
        self.sheets.last().is_none_or(|(_, sheet)| sheet.is_hopeless(line))
    }

    /// Puts a cell that is not empty into its `column` of a row.
    fn place(&mut self, row: &mut Vec<Cell>, column: usize, cell: Cell) -> Result<()> {
        if column >= MAX_COLUMNS {
            return Err(bad(format!("the workbook is past the limit of {MAX_COLUMNS} columns")));
        }
        // Each cell counts with a separator and a few digits, as in a file of text.
        let size = cell.text.len() + 8 * (column + 1).saturating_sub(row.len());
        self.room = self.room.checked_sub(size).ok_or_else(|| {
            bad(format!("the cells of the workbook are past the limit of {} MiB", Claims::MAX_BYTES >> 19))
        })?;
        row.resize(row.len().max(column + 1), Cell::default());
        row[column] = cell;
        Ok(())
    }

    fn push(&mut self, line: usize, cells: Vec<Cell>) -> Result<()> {
        let (_, sheet) = self.sheets.last_mut().expect("a sheet has begun");
        if is_header(&cells, sheet.tables.is_empty()) {
            sheet.start_table(line, &cells, None);
        } else if !cells.first().is_some_and(|cell| cell.text.starts_with("# ")) {
            sheet.push(line, Some(cells))?;
        }
        Ok(())
    }

    fn choose(mut self) -> Result<Sheet> {
        let list = |names: &mut dyn Iterator<Item = &String>| {
            names.take(20).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
        };
        let all = list(&mut self.names.iter());
        if self.sheets.iter().any(|(_, sheet)| !sheet.tables.is_empty()) {
            self.sheets.retain(|(_, sheet)| !sheet.tables.is_empty());
        } else {
            self.sheets.truncate(1);
        }
        if self.sheets.len() > 1 {
            let names = list(&mut self.sheets.iter().map(|(name, _)| name));
            return Err(bad(format!("the sheets {names} all hold claims; choose one with --sheet")));
        }
        let Some((name, sheet)) = self.sheets.pop() else {
            return Err(bad(format!(
                "there is no sheet {}; the workbook has {all}",
                quoted(self.wanted.unwrap_or_default())
            )));
        };
        let mut sheet = sheet.finish().map_err(|cause| bad(format!("sheet {}: {cause}", quoted(&name))))?;
        if self.wanted.is_none() && self.names.len() > 1 {
            sheet.remarks.push(format!(
                "Read the sheet {}, the only one of {all} with a header of claims.",
                quoted(&name)
            ));
        }
        Ok(sheet)
    }
}

/// The 15 digits that a spreadsheet keeps of a double.
fn kept(value: f64) -> Option<Exact> {
    format!("{value:.14e}").parse().ok()
}

/// A cell with a number, and its `displayed` text if that is known.
fn number(value: &Exact, displayed: Option<String>) -> Cell {
    let stored = Stored { text: value.to_string(), is_display_known: displayed.is_some() };
    Cell { text: displayed.unwrap_or_else(|| stored.text.clone()), number: Some(stored) }
}
