//! The rows of the table of cells. Each ends in a checksum of its exact numbers.

use crate::check::arithmetic::Exact;
use crate::check::region::{Cell, Finding};

const HEADER: &str = "field_lo,field_hi,diffusion_lo,diffusion_hi,k_0_scaled_lo,k_0_scaled_hi,slope_lo,slope_hi,window_lo,window_hi,checksum";

/// What is proved on one cell.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Row {
    Bounds(Box<Finding>),
    /// Theorem R13, for all k/Λ* from this one on. It has no bounds, and a window without an end.
    Largest(Box<Cell>, Exact),
}

fn pair([lo, hi]: &[Exact; 2]) -> String {
    format!("{lo},{hi}")
}

fn fields(line: &str) -> Vec<&str> {
    line.split(',').map(|field| field.trim().trim_matches('"')).collect()
}

impl Row {
    pub fn bounds(finding: &Finding) -> Self {
        Self::Bounds(Box::new(finding.clone()))
    }

    pub fn cell(&self) -> &Cell {
        match self {
            Self::Bounds(finding) => &finding.cell,
            Self::Largest(cell, _) => cell,
        }
    }

    fn numbers(&self) -> String {
        let rest = match self {
            Self::Bounds(finding) => [&finding.ratio, &finding.slope, &finding.window].map(pair).join(","),
            Self::Largest(_, from) => format!(",,,,{from},inf"),
        };
        [pair(&self.cell().field), pair(&self.cell().diffusion), rest].join(",")
    }

    fn checksum(&self) -> u32 {
        crc32fast::hash(self.numbers().as_bytes())
    }

    /// The row in these `fields`, and whether it has kept its numbers.
    fn read(fields: &[&str]) -> Option<(Self, bool)> {
        let ([field, diffusion, ratio, slope, window], [checksum]) = fields.as_chunks() else { return None };
        let read = |[lo, hi]: &[&str; 2]| Some([lo.parse().ok()?, hi.parse().ok()?]);
        let cell = Cell { field: read(field)?, diffusion: read(diffusion)? };
        let row = match [ratio, slope, window] {
            [["", ""], ["", ""], [from, "inf"]] => Self::Largest(Box::new(cell), from.parse().ok()?),
            _ => Self::bounds(&Finding {
                cell,
                window: read(window)?,
                ratio: read(ratio)?,
                slope: read(slope)?,
            }),
        };
        let is_intact = checksum.parse() == Ok(Exact(row.checksum().into()));
        Some((row, is_intact))
    }
}

pub(super) fn write(rows: impl IntoIterator<Item = Row>) -> String {
    let lines = rows.into_iter().map(|row| format!("{},{}\n", row.numbers(), row.checksum()));
    format!("{HEADER}\n{}", String::from_iter(lines))
}

/// The intact rows of a table of the box `whole`, or why the `text` holds more than that.
pub(super) fn read(text: &str, whole: &Cell) -> Result<Vec<Row>, String> {
    let mut lines = (1..).zip(text.split_inclusive('\n')).filter(|(_, line)| fields(line).concat() != "");
    if lines.next().is_some_and(|(_, header)| fields(header) != fields(HEADER)) {
        return Err("it does not start with the header that `region` writes".into());
    }
    let row = |(number, line): (usize, &str)| match Row::read(&fields(line)) {
        Some((row, _)) if !whole.holds(row.cell()) => {
            Some(Err(format!("line {number} is a cell of another box")))
        }
        Some((row, is_intact)) => is_intact.then_some(Ok(row)),
        // A line without its end may be cut short.
        None => line.ends_with('\n').then(|| Err(format!("line {number} is no row of a cell"))),
    };
    lines.filter_map(row).collect()
}
