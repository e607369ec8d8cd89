//! One record of text to its cells.

use super::cell::Cell;

/// What stands between the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// A comma, a semicolon, a tab, Markdown's bar or LaTeX's ampersand.
    Mark(char),
    /// Any run of spaces and tabs.
    Blanks,
}

use Separator::{Blanks, Mark};

/// Words that stand inside a cell, between two others.
const LINKS: [&str; 7] = ["±", "+/-", "+-", "\\pm", "to", "×", "∈"];

impl Separator {
    /// In the order in which they are tried.
    pub const ALL: [Self; 6] = [Mark(','), Mark(';'), Mark('\t'), Mark('|'), Mark('&'), Blanks];

    /// The cells of the record that starts `text`, and its length in bytes. Only a quoted cell can
    /// make that more than the first line.
    pub fn record(self, text: &str) -> (Vec<Cell>, usize) {
        let line = text.split_inclusive('\n').next().unwrap_or_default();
        let (cells, length) = match self {
            Blanks => (words(line), line.len()),
            Mark('|') if line.trim_start().starts_with('|') => {
                let row = line.trim()[1..].replace("\\|", "¦").replace("\\*", "*").replace('`', "");
                (row.strip_suffix('|').unwrap_or(&row).split('|').map(String::from).collect(), line.len())
            }
            Mark('&') => {
                let row = line.split_once("\\\\").map_or(line, |(row, _)| row);
                (row.split('&').map(String::from).collect(), line.len())
            }
            Mark(mark) if line.contains('"') => quoted_record(text, mark),
            Mark(mark) => (line.split(mark).map(String::from).collect(), line.len()),
        };
        let cells = if self == Mark(',') { join_intervals(cells) } else { cells };
        let clean = |cell: &String| Cell::from(cell.trim().trim_matches(['"', '\'', '“', '”']).trim());
        (cells.iter().map(clean).collect(), length.max(line.len()))
    }
}

fn quoted_record(text: &str, mark: char) -> (Vec<String>, usize) {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(mark as u8).from_reader(text.as_bytes());
    let record = reader.records().next().and_then(|record| record.ok()).unwrap_or_default();
    (record.iter().map(String::from).collect(), reader.position().byte() as usize)
}

/// Joins the two halves of an `[a, b]` that was not quoted.
fn join_intervals(cells: Vec<String>) -> Vec<String> {
    let mut joined: Vec<String> = Vec::with_capacity(cells.len());
    for cell in cells {
        match joined.last_mut() {
            Some(last)
                if cell.contains(']') && !cell.contains('[') && last.contains('[') && !last.contains(']') =>
            {
                *last += ",";
                *last += &cell;
            }
            _ => joined.push(cell),
        }
    }
    joined
}

/// The cells between blanks, up to a comment. Quotes, brackets and signs like ± hold a cell together.
fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let (mut depth, mut is_quoted, mut is_linked) = (0, false, false);
    for word in line.split_whitespace() {
        let is_inside = depth > 0 || is_quoted;
        if word == "#" && !is_inside && !cells.is_empty() {
            break;
        }
        let is_link = LINKS.contains(&word) && cells.last().is_some_and(|last| Cell::from(last).is_numeric());
        // A unit or an error in brackets, but no interval.
        let inner = word.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let is_attached = inner.is_some_and(|inner| !inner.contains([',', '(', '±']));
        match cells.last_mut() {
            Some(last) if is_inside || is_linked || is_link || is_attached || word == "%" => {
                *last += " ";
                *last += word;
            }
            _ => cells.push(word.to_owned()),
        }
        depth += word.matches(['(', '[']).count() as isize - word.matches([')', ']']).count() as isize;
        is_quoted ^= word.matches(['"', '$']).count() % 2 == 1;
        is_linked = is_link || ["<", ">", "<=", ">=", "≤", "≥"].contains(&word);
    }
    cells
}
