//! Excel's workbooks. They store doubles and number formats, from which the displayed digits follow.

use super::{Book, Cell, damaged, kept, number};
use crate::check::arithmetic::Exact;
use crate::error::Result;
use calamine::{DataRef, Reader, SheetType, Xlsx};
use rug::Rational;

pub fn read(bytes: &[u8], book: &mut Book) -> Result<()> {
    let mut workbook = Xlsx::new(std::io::Cursor::new(bytes)).map_err(damaged)?;
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || !book.begin(&sheet.name) {
            continue;
        }
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let (mut line, mut row) = (0, Vec::new());
        while let Some((stored, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (above, column) = stored.get_position();
            if above as usize + 1 != line {
                book.push(std::mem::replace(&mut line, above as usize + 1), std::mem::take(&mut row))?;
            }
            if book.is_done(line) {
                break;
            }
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let cell = cell(stored.get_value(), format.map_or("General", |format| &format.format_code));
            if !cell.text.is_empty() {
                book.place(&mut row, column as usize, cell)?;
            }
        }
        book.push(line, row)?;
    }
    Ok(())
}

fn cell(value: &DataRef, format: &str) -> Cell {
    let numeric =
        |value: f64| kept(value).map_or("#NUM!".into(), |value| number(&value, displayed(&value.0, format)));
    match value {
        DataRef::Int(value) => numeric(*value as f64),
        DataRef::Float(value) => numeric(*value),
        DataRef::String(text) => text.trim().into(),
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::Bool(value) => value.to_string().into(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => Cell::default(),
    }
}

/// `value` with `places` decimals, rounded half away from 0 as spreadsheets do.
fn fixed(value: &Rational, places: usize) -> String {
    let scaled = (Exact::decimal(1.into(), places as i32).0 * value).round().into_numer_denom().0;
    let digits = format!("{:0>width$}", scaled.clone().abs().to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{}{whole}{}{fraction}", if scaled < 0 { "-" } else { "" }, if places > 0 { "." } else { "" })
}

/// The digits that a format like `0.000`, `#,##0.0#`, `0.00E+00` or `0%` displays. Those of General
/// depend on the width of the column, and other formats are not known here.
fn displayed(value: &Rational, format: &str) -> Option<String> {
    let sections: Vec<_> = format.split(';').take(2).collect();
    let mut code = sections.get(usize::from(*value < 0)).unwrap_or(&sections[0]).chars();
    let mut pattern = String::new();
    while let Some(character) = code.next() {
        match character {
            '_' | '*' | '\\' => drop(code.next()),
            // A colour, unless it is a condition.
            '[' => code.by_ref().take_while(|&c| c != ']').all(|c| c.is_alphanumeric()).then_some(())?,
            '(' | ')' | ' ' | '-' | '+' => {}
            '0' | '#' | '?' | '.' | ',' | '%' | 'E' | 'e' => pattern.push(character.to_ascii_uppercase()),
            _ => return None,
        }
    }
    let (mantissa, is_scientific) =
        pattern.split_once('E').map_or((&pattern[..], false), |(part, _)| (part, true));
    let (mantissa, is_percent) = mantissa.strip_suffix('%').map_or((mantissa, false), |part| (part, true));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_plain =
        !mantissa.is_empty() && !mantissa.ends_with(',') && !mantissa.contains('%') && fraction.len() <= 30;
    if !is_plain || fraction.contains(['.', ',']) || is_scientific && (whole.len() != 1 || is_percent) {
        return None;
    }
    // A # or a ? shows no trailing zero.
    let least = fraction.rfind('0').map_or(0, |at| at + 1);
    let shown = |value: &Rational| {
        let full = fixed(value, fraction.len());
        let zeros = full.len() - full.trim_end_matches('0').len();
        fixed(value, fraction.len() - zeros.min(fraction.len() - least))
    };
    Some(if is_scientific && *value != 0 {
        let decade = |value: &Rational| {
            format!("{:e}", Exact(value.clone()).to_f64()).rsplit('e').next()?.parse::<i32>().ok()
        };
        let scaled = |exponent: i32| Exact::decimal(1.into(), -exponent).0 * value;
        // Rounding may carry into the next decade.
        let carry = decade(&shown(&scaled(decade(value)?)).parse::<Exact>().ok()?.0)?;
        let exponent = decade(value)? + carry;
        format!("{}e{exponent}", shown(&scaled(exponent)))
    } else if is_percent {
        shown(&(value.clone() * 100u32)) + "%"
    } else {
        shown(value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_display_what_a_spreadsheet_does() {
        for (value, format, text) in [
            (0.0518992, "0.000", Some("0.052")),
            (0.483, "0.0000", Some("0.4830")),
            (1.005, "0.00", Some("1.01")),
            (-1234.56, "#,##0.0_);[Red](#,##0.0)", Some("-1234.6")),
            (0.5, "0.0##", Some("0.5")),
            (10.0, "#.##", Some("10")),
            (0.0518992, "0.00E+00", Some("5.19e-2")),
            (0.099996, "0.00E+00", Some("1.00e-1")),
            (0.02, "0.0%", Some("2.0%")),
            (0.5, "General", None),
            (0.5, "# ?/?", None),
            (1500.0, "0.0,", None),
            (0.5, "[<1]0.000;0.0", None),
        ] {
            assert_eq!(displayed(&kept(value).unwrap().0, format).as_deref(), text, "{value} as {format}");
        }
    }
}
