//! Rows to claims.

use super::cell::Cell;
use super::header::{Claimed, Layout};
use super::marks::Marks;
use super::record::Separator;
use super::role::{Input, NO_UNIT, Scale};
use super::table::{Sheet, Table};
use super::{FileOptions, bad};
use crate::audit::claim::{BadRow, Claim, Claims, Subject, Unread};
use crate::audit::name::canonical;
use crate::audit::quantity::{Formula, Quantity};
use crate::audit::value::ClaimedValue;
use crate::audit::value::spelling::quoted;
use crate::check::arithmetic::Exact;
use crate::check::model::Parameters;
use crate::error::{Error, Result};
use std::collections::HashSet;
use std::str::FromStr;

type Reading<T> = std::result::Result<T, String>;

pub fn claims(sheet: Sheet, options: &FileOptions) -> Result<Claims> {
    let layout = |table: &Table| {
        Layout::new(&table.names).map_err(|fault| bad(format!("line {}: {fault}", table.header_line)))
    };
    let layouts = sheet.tables.iter().map(layout).collect::<Result<Vec<_>>>()?;
    let tables = || sheet.tables.iter().zip(&layouts);
    let has_semicolons = tables().all(|(table, _)| table.separator == Some(Separator::Mark(';')));
    let marks = Marks::new(tables().flat_map(|(table, layout)| numeric_cells(table, layout)), has_semicolons);

    let (mut claims, mut unread, mut unproved) = (Vec::new(), Unread::default(), 0);
    for (table, layout) in tables() {
        unread.columns.extend(layout.skipped.iter().map(|&at| match table.names[at].as_str() {
            "" => format!("column {}", at + 1),
            name => name.to_owned(),
        }));
        for row in &table.rows {
            let cells = row.cells.as_deref();
            let reader = cells.map(|cells| Reader { table, layout, marks: &marks, options, cells });
            let readings =
                reader.map_or(vec![Err("a quotation mark is not closed".into())], |row| row.claims());
            unproved += usize::from(readings.is_empty());
            for reading in readings {
                match reading {
                    Ok(claim) => claims.push(Claim { line: Some(row.line), ..claim }),
                    Err(message) => unread.bad_rows.push(BadRow { line: row.line, message }),
                }
            }
        }
    }
    let mut seen = HashSet::new();
    unread.columns.retain(|name| seen.insert(name.clone()));
    unread.bad_rows.dedup();
    unread.remarks.clone_from(&sheet.remarks);
    if unproved > 0 {
        unread.remarks.push(format!("Skipped rows of the sweep that have no enclosure: {unproved}."));
    }
    if let count @ 1.. = claims.iter().filter(|claim| claim.has_unknown_digits).count() {
        unread.remarks.push(format!(
            "Values whose displayed digits the workbook does not fix, as with the format General: {count}. Each \
             claims its stored digits, up to 15 and without trailing zeros."
        ));
    }
    if claims.is_empty() && unread.bad_rows.is_empty() {
        return Err(bad("there is no claim, as no row of the sweep has an enclosure"));
    }
    Ok(Claims { claims, unread, is_paper: false })
}

/// The columns that hold numbers.
fn numeric_columns(layout: &Layout) -> Vec<usize> {
    let inputs = [Input::Field, Input::Diffusion, Input::WaveNumber].map(|input| layout.input(input));
    layout.claims.iter().flat_map(Claimed::columns).chain(inputs.into_iter().flatten()).collect()
}

fn numeric_cells<'a>(table: &'a Table, layout: &Layout) -> impl Iterator<Item = &'a Cell> + use<'a> {
    let rows = || table.rows.iter().filter_map(|row| row.cells.as_deref());
    numeric_columns(layout).into_iter().flat_map(move |at| rows().filter_map(move |cells| cells.get(at)))
}

fn is_whole(cell: &Cell) -> bool {
    let digits = cell.text.trim_start_matches(|c: char| "+-−–<>=≤≥ ".contains(c));
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads one row.
struct Reader<'a> {
    table: &'a Table,
    layout: &'a Layout,
    marks: &'a Marks,
    options: &'a FileOptions,
    cells: &'a [Cell],
}

impl Reader<'_> {
    /// The cell in that column, unless it is blank.
    fn cell(&self, column: Option<usize>) -> Option<&Cell> {
        self.cells.get(column?).filter(|cell| !cell.is_blank())
    }

    /// One result for each claim. Only a row of a sweep may have none.
    fn claims(&self) -> Vec<Reading<Claim>> {
        if let Err(fault) = self.check_shape() {
            return vec![Err(fault)];
        }
        let is_filled = |claimed: &&Claimed| claimed.columns().any(|at| self.cell(Some(at)).is_some());
        let filled: Vec<_> = self.layout.claims.iter().filter(is_filled).collect();
        match (filled.is_empty(), self.cell(self.layout.status)) {
            (true, Some(status)) if status.text != "proved" => Vec::new(),
            (true, _) => vec![self.claim(&self.layout.claims[0])],
            (false, _) => filled.into_iter().map(|claimed| self.claim(claimed)).collect(),
        }
    }

    fn check_shape(&self) -> Reading<()> {
        let (cells, names) = (self.cells.len(), self.table.names.len());
        let read = || numeric_columns(self.layout).into_iter().chain(self.layout.input(Input::Law));
        let advice = match self.table.separator {
            Some(Separator::Blanks) if cells > names => "; put quotes around a cell that has blanks",
            // Nothing shows which cell is missing.
            Some(Separator::Blanks) if read().any(|at| at >= cells) => "; write - for an empty cell",
            Some(Separator::Mark(',')) if cells > names => {
                "; if commas are decimal marks, separate cells by semicolons"
            }
            _ if cells > names => "",
            _ => {
                let unit = self.cell(self.layout.input(Input::Unit));
                return unit.filter(|unit| !NO_UNIT.contains(&canonical(&unit.text).as_str())).map_or(Ok(()), |unit| {
                    let unit = quoted(&unit.text);
                    Err(format!("the unit {unit} is not read; all numbers must be in the dimensionless units of the paper"))
                });
            }
        };
        Err(format!("the row has {cells} cells and the header {names}{advice}"))
    }

    /// Refuses a whole number and the digits in the next cell, if a decimal comma may have been cut in two.
    fn check_commas(&self, claimed: &Claimed, subject: &Subject) -> Reading<()> {
        if self.table.separator != Some(Separator::Mark(',')) {
            return Ok(());
        }
        let last = numeric_columns(self.layout).into_iter().max();
        for at in claimed.columns().chain(last) {
            let (Some(whole), Some(next)) = (self.cell(Some(at)), self.cell(Some(at + 1))) else { continue };
            let is_unused = self.layout.skipped.binary_search(&(at + 1)).is_ok()
                || subject.k.is_none()
                    && self.layout.claims.len() == 1
                    && self.layout.input(Input::WaveNumber) == Some(at + 1)
                || subject.s.is_none() && self.layout.s == Some(at + 1);
            // An error in whole numbers is believed only if it is smaller than the value.
            let size = |cell: &Cell| cell.text.parse::<Exact>().ok().map(|number| number.0.abs());
            let is_odd_error = claimed.error.is_some_and(|error| error == (at + 1, Scale::Absolute))
                && is_whole(next)
                && (size(next) >= size(whole) && next.text != "0"
                    || next.text.len() > 1 && next.text.starts_with('0'));
            let is_digits = next.text.starts_with(|c: char| c.is_ascii_digit())
                && next.text.parse::<ClaimedValue>().is_ok();
            if is_whole(whole) && is_digits && (is_unused || is_odd_error) {
                return Err(format!(
                    "{} is ambiguous: it may be one number with a decimal comma, or two cells; write a decimal point, \
                     or separate cells by semicolons",
                    quoted(&format!("{},{}", whole.text, next.text))
                ));
            }
        }
        Ok(())
    }

    /// The standard text of the cell in a column, which must hold a number.
    fn text(&self, at: usize) -> Reading<String> {
        let name = &self.table.names[at];
        let cell = self.cell(Some(at)).ok_or_else(|| format!("the column {} has no number", quoted(name)))?;
        self.marks.standard(cell).map_err(|cause| self.blame(at, cause))
    }

    fn blame(&self, at: usize, cause: impl std::fmt::Display) -> String {
        format!("{}: {cause}", quoted(&self.table.names[at]).trim_matches('\''))
    }

    /// An input: all that is stored of it, not just what is displayed.
    fn input<T: FromStr<Err = Error> + Clone>(
        &self,
        name: &str,
        column: Option<usize>,
        default: Option<&T>,
    ) -> Reading<T> {
        let fractions = self.cell(self.layout.input(Input::Fractions)).map_or("", |cell| &cell.text);
        let fraction =
            fractions.split([' ', ';', ',']).find_map(|item| item.strip_prefix(name)?.strip_prefix('='));
        let stored =
            self.cell(column).and_then(|cell| cell.number.as_ref()).map(|stored| stored.text.as_str());
        let advice = if ["field", "diffusion"].contains(&name) {
            format!("; --{name} can supply it")
        } else {
            String::new()
        };
        match (column, self.cell(column), default) {
            (_, None, Some(default)) => Ok(default.clone()),
            (None, ..) => Err(format!("the column '{name}' is missing{advice}")),
            (Some(at), None, _) => {
                Err(format!("the column {} has no number{advice}", quoted(&self.table.names[at])))
            }
            (Some(at), Some(_), _) => {
                let text = stored.map_or_else(|| self.text(at), |stored| Ok(stored.to_owned()))?;
                // A fraction stands in for its nearest double only, not for a number that was edited.
                let nearest =
                    |text: &str| text.parse::<Exact>().ok().map(|number| format!("{:.12e}", number.to_f64()));
                let exact = fraction.filter(|fraction| nearest(fraction) == nearest(&text));
                exact.unwrap_or(&text).parse().map_err(|cause| self.blame(at, cause))
            }
        }
    }

    fn parameters(&self) -> Reading<Parameters> {
        let field = self.input("field", self.layout.input(Input::Field), self.options.field.as_ref())?;
        let diffusion =
            self.input("diffusion", self.layout.input(Input::Diffusion), self.options.diffusion.as_ref())?;
        let law = self.cell(self.layout.input(Input::Law));
        let law = law.map_or_else(|| Ok(self.options.ionization.clone()), |law| law.text.parse());
        let parameters = Parameters::new(field, diffusion).and_then(|front| Ok(front.with_ionization(law?)));
        parameters.map_err(|cause| cause.to_string())
    }

    fn subject(&self, claimed: &Claimed) -> Reading<Subject> {
        let quantity = match (claimed.quantity, self.cell(self.layout.input(Input::Quantity))) {
            (Some(quantity), _) => quantity,
            (_, Some(name)) => Quantity::find(&name.text).map_err(|cause| cause.to_string())?,
            _ => return Err("the column 'quantity' is empty".into()),
        };
        let (formula, k) = (quantity.formula, self.layout.input(Input::WaveNumber));
        Ok(Subject {
            quantity,
            parameters: formula.needs_front().then(|| self.parameters()).transpose()?,
            k: formula.needs_wave_number().then(|| self.input("k", k, None)).transpose()?,
            s: matches!(formula, Formula::Evans(_))
                .then(|| self.input("s", self.layout.s, None))
                .transpose()?,
        })
    }

    /// The text of a cell that must hold one plain number, and that number.
    fn number(&self, at: usize) -> Reading<(String, Exact)> {
        let text = self.text(at)?;
        let number = text.parse().map_err(|cause| self.blame(at, cause))?;
        Ok((text, number))
    }

    /// The claimed value as one text, and the column to blame for it.
    fn printed(&self, claimed: &Claimed) -> Reading<(String, usize)> {
        let error = claimed.error.filter(|&(at, _)| self.cell(Some(at)).is_some());
        let has_bounds = self.cell(claimed.lower).or(self.cell(claimed.upper)).is_some();
        if let Some((lower, upper)) =
            claimed.lower.zip(claimed.upper).filter(|_| has_bounds || claimed.value.is_none())
        {
            let ((from_text, from), (to_text, to)) = (self.number(lower)?, self.number(upper)?);
            let centre = claimed.value.filter(|&at| self.cell(Some(at)).is_some()).map(|at| self.number(at));
            return match (centre.transpose()?, error) {
                (_, Some(_)) => Err("the row has both an error and bounds; keep one".into()),
                (Some((text, centre)), _) if centre < from || centre > to => {
                    Err(format!("the value {text} is not between its bounds {from_text} and {to_text}"))
                }
                _ => Ok((format!("[{from_text}, {to_text}]"), lower)),
            };
        }
        let value = claimed.value.expect("a claim has a value or bounds");
        let Some((at, scale)) = error else { return Ok((self.text(value)?, value)) };
        let centre = self.text(value)?;
        if centre.parse::<Exact>().is_err() && centre.parse::<ClaimedValue>().is_ok() {
            return Err(format!(
                "{} has a margin of its own, and the row has an error too; keep one",
                quoted(&centre)
            ));
        }
        self.number(value)?;
        let margin = self.text(at)?.trim_start_matches(['±', ' ']).to_owned();
        let margin = match scale {
            _ if margin.ends_with('%') => margin,
            Scale::Absolute => margin,
            Scale::Percent => margin + "%",
            Scale::Relative => format!("{}%", Exact(self.number(at)?.1.0 * 100u32)),
        };
        Ok((format!("{centre} ± {margin}"), at))
    }

    fn claim(&self, claimed: &Claimed) -> Reading<Claim> {
        let subject = self.subject(claimed)?;
        self.check_commas(claimed, &subject)?;
        let (printed, at) = self.printed(claimed)?;
        let value = printed.parse().map_err(|cause| self.blame(at, cause))?;
        // Beside an error or as a bound, a number is exact, and its trailing zeros do not count.
        let stored =
            self.cell(Some(at)).and_then(|cell| cell.number.as_ref()).filter(|_| claimed.value == Some(at));
        let has_unknown_digits = stored.is_some_and(|stored| !stored.is_display_known);
        Ok(Claim { has_unknown_digits, ..Claim::printed(subject, printed, value) })
    }
}
