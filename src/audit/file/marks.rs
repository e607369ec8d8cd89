//! Decimal points and commas, which may also separate thousands or the ends of an interval.

use super::cell::Cell;
use crate::audit::value::spelling::{plain, quoted};

/// The marks that may separate thousands in one file.
pub struct Marks(Vec<char>);

/// The runs of digits, points and commas that hold a mark.
fn numerals(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').filter(|run| run.contains(['.', ',']))
}

/// Whether the mark in a numeral may separate thousands, as in 1,595.
fn may_be_grouped(numeral: &str) -> bool {
    let fits = |(whole, rest): (&str, &str)| (1..=3).contains(&whole.len()) && rest.len() == 3;
    !numeral.starts_with('0') && numeral.split_once(['.', ',']).is_some_and(fits)
}

/// The plain spelling, with a semicolon between the ends of an interval.
fn with_semicolon(text: &str) -> Result<String, String> {
    let text = plain(text).map_err(|cause| cause.to_string())?;
    Ok(if !text.contains('[') || text.contains([';', '±']) {
        text.replace("; ", ";")
    } else if text.contains(", ") {
        text.replacen(", ", ";", 1)
    } else if text.matches(',').count() == 1 {
        text.replace(',', ";")
    } else {
        text
    })
}

impl Marks {
    /// Judges from all `cells` with numbers in a file. Semicolons between them speak for decimal commas.
    pub fn new<'a>(cells: impl Iterator<Item = &'a Cell>, has_semicolons: bool) -> Self {
        let (mut has_point, mut has_comma) = (false, false);
        for text in
            cells.filter(|cell| cell.number.is_none()).filter_map(|cell| with_semicolon(&cell.text).ok())
        {
            for numeral in numerals(&text).filter(|numeral| !may_be_grouped(numeral)) {
                has_point |= numeral.contains('.');
                has_comma |= numeral.contains(',');
            }
        }
        Self(match (has_point, has_comma) {
            (true, true) => vec!['.', ','],
            (false, true) => vec!['.'],
            (false, false) if has_semicolons => vec![],
            (_, false) => vec![','],
        })
    }

    /// The cell in its plain spelling, with decimal points.
    pub fn standard(&self, cell: &Cell) -> Result<String, String> {
        let text = with_semicolon(&cell.text)?;
        // No one groups thousands in front of an exponent or an error in brackets.
        let may_have_groups = cell.number.is_none() && !text.contains(['e', 'E', '(']);
        let is_ambiguous = |numeral: &str| {
            numeral.matches(['.', ',']).count() > 1
                || may_have_groups && may_be_grouped(numeral) && numeral.contains(&self.0[..])
        };
        if numerals(&text).any(is_ambiguous) {
            return Err(format!(
                "{} is ambiguous, as a mark in it may separate thousands; use one decimal mark in the whole file, \
                 and no other",
                quoted(&cell.text)
            ));
        }
        Ok(text.replace(',', ".").replace(';', ", "))
    }
}
