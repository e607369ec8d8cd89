//! Text to tables: where headers, comments and rows are.

use super::bad;
use super::cell::Cell;
use super::record::Separator::{self, Blanks, Mark};
use super::role::{is_header, names_quantity_column};
use super::table::Sheet;
use crate::error::Result;

/// How many bytes a quoted cell may reach past its first line.
const MAX_REACH: usize = 16 << 10;
/// A header is sought in this many comments above a row.
const MAX_COMMENTS: usize = 50;
/// A line with one of these words is prose, even if it names columns.
const PROSE: [&str; 14] =
    ["against", "and", "are", "as", "at", "for", "from", "in", "is", "of", "the", "versus", "vs", "with"];

/// The names in `line` and their separator, if it is a header.
fn header(line: &str, is_first: bool) -> Option<(Vec<Cell>, Separator)> {
    let is_prose = |cell: &Cell| PROSE.contains(&cell.text.trim_end_matches('.').to_lowercase().as_str());
    Separator::ALL.into_iter().find_map(|separator| {
        let names = separator.record(line).0;
        (is_header(&names, is_first) && !(separator == Blanks && names.iter().any(is_prose)))
            .then_some((names, separator))
    })
}

/// What follows the mark of a comment. In a table with a `separator`, `#12` and `#REF!` are cells.
fn comment(line: &str, separator: Option<Separator>) -> Option<&str> {
    let rest = ["#", "%", "//"].into_iter().find_map(|mark| line.trim_start().strip_prefix(mark))?;
    let is_cell = rest.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase())
        && matches!(separator, Some(Mark(mark)) if rest.contains(mark));
    (!is_cell).then(|| rest.trim_start_matches(['#', '%']))
}

/// Whether the line only draws: a rule of Markdown or LaTeX, or the frame of a table.
fn is_rule(line: &str) -> bool {
    const COMMANDS: [&str; 7] =
        ["\\hline", "\\toprule", "\\midrule", "\\bottomrule", "\\begin", "\\end", "```"];
    let line = line.trim();
    line.contains(['-', '=']) && line.chars().all(|c| "-=+:| \t".contains(c))
        || COMMANDS.iter().any(|command| line.starts_with(command)) && !line.contains('&')
}

/// Whether each quote in a record of several lines is closed at the end of a cell.
fn spans_lines_rightly(record: &str, separator: Separator) -> bool {
    let ends_cell = |after: &str| after.chars().next().is_none_or(|c| c == '\n' || Mark(c) == separator);
    record.matches('"').count().is_multiple_of(2) && record.split('"').step_by(2).skip(1).all(ends_cell)
}

#[derive(Default)]
struct Scanner<'a> {
    sheet: Sheet,
    /// The comments since the last row, with their lines.
    comments: Vec<(usize, &'a str)>,
    /// Whether the current table is Markdown, which ends at the first line of prose.
    is_framed: bool,
}

pub fn read(text: &str) -> Result<Sheet> {
    if text.trim().is_empty() {
        return Err(bad("the file is empty"));
    }
    let (mut scanner, mut rest, mut line) = (Scanner::default(), text, 1);
    while !rest.is_empty() {
        let length = scanner.scan(rest, line)?;
        if scanner.comments.is_empty() && scanner.sheet.is_hopeless(line + 1) {
            break;
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    scanner.sheet.finish()
}

impl<'a> Scanner<'a> {
    fn separator(&mut self) -> Option<Separator> {
        self.sheet.current().and_then(|table| table.separator)
    }

    /// Takes in the record that starts `rest`, and returns its length.
    fn scan(&mut self, rest: &'a str, line: usize) -> Result<usize> {
        let first = rest.split_inclusive('\n').next().unwrap_or_default();
        let is_framed = first.trim_start().starts_with('|');
        if first.trim().is_empty() || is_rule(first) {
            return Ok(first.len());
        }
        if let Some(text) = comment(first, self.separator()) {
            if self.comments.len() == 2 * MAX_COMMENTS {
                self.comments.drain(..MAX_COMMENTS);
            }
            self.comments.push((line, text));
            return Ok(first.len());
        }
        let cells = self.separator().unwrap_or(Blanks).record(first).0;
        let may_be_header = self.separator().is_none() || !cells.iter().any(Cell::is_numeric);
        if (may_be_header || names_quantity_column(&cells))
            && let Some((names, separator)) =
                header(first.trim_start_matches('#'), self.sheet.tables.is_empty())
        {
            self.sheet.start_table(line, &names, Some(separator));
            (self.is_framed, self.comments) = (is_framed && separator == Mark('|'), Vec::new());
            return Ok(first.len());
        }
        // Prose ends a table in Markdown, and so does the header of one that holds no claims.
        let next = rest[first.len()..].lines().next().unwrap_or_default();
        if self.is_framed && (!is_framed || may_be_header && is_rule(next)) {
            self.sheet.end_table();
        }
        self.start_table_of_comment(first);
        self.push_row(rest, first, line)
    }

    /// Starts a table if one of the comments above `row` is its header.
    fn start_table_of_comment(&mut self, row: &str) {
        let comments = std::mem::take(&mut self.comments);
        let is_first = self.sheet.tables.is_empty();
        if self.sheet.current().is_some_and(|table| table.rows.is_empty()) {
            return;
        }
        let headers = comments.iter().rev().filter_map(|&(line, text)| Some((line, header(text, is_first)?)));
        let (mut fitting, mut other) = (None, None);
        for (line, (names, separator)) in headers {
            // NumPy writes the header as it is given, whatever separates the numbers.
            let count = |separator: Separator| separator.record(row).0.len();
            let mut separators = std::iter::once(separator).chain(Separator::ALL);
            if let Some(separator) = separators.find(|&separator| count(separator) == names.len()) {
                fitting = Some((line, names, separator));
                break;
            }
            let is_short = (2..names.len()).contains(&count(separator));
            if other.is_none() && (is_first || is_short || names_quantity_column(&names)) {
                other = Some((line, names, separator));
            }
        }
        if let Some((line, names, separator)) = fitting.or(other) {
            self.sheet.start_table(line, &names, Some(separator));
            self.is_framed = false;
        }
    }

    fn push_row(&mut self, rest: &str, first: &str, line: usize) -> Result<usize> {
        let Some((separator, columns)) =
            self.sheet.current().and_then(|table| Some((table.separator?, table.names.len())))
        else {
            let most_numbers = |cells: &Vec<Cell>| cells.iter().filter(|cell| cell.is_numeric()).count();
            let only_numbers = |cells: &Vec<Cell>| 2 * most_numbers(cells) > cells.len();
            let splits = Separator::ALL.into_iter().map(|separator| separator.record(first).0);
            self.sheet.push(line, splits.filter(only_numbers).max_by_key(most_numbers))?;
            return Ok(first.len());
        };
        let (cells, length) = separator.record(&rest[..rest.floor_char_boundary(first.len() + MAX_REACH)]);
        // A stray quote must not swallow the rows below it.
        let filled = cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
        let is_closed =
            length == first.len() || filled <= columns && spans_lines_rightly(&rest[..length], separator);
        self.sheet.push(line, is_closed.then_some(cells))?;
        Ok(if is_closed { length } else { first.len() })
    }
}
