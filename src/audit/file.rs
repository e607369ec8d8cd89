//! Claims from a user's table.

use super::claim::{BadRow, Claim, Claims, Subject};
use super::quantity::{Formula, Quantity};
use super::sheet::{Row, Sheet};
use crate::check::model::{Law, Parameters};
use crate::error::{Error, Result};
use std::str::FromStr;

/// The columns that are read. The first two must be there.
const COLUMNS: [&str; 7] = ["quantity", "value", "field", "diffusion", "k", "s", "ionization"];
/// Those that hold numbers.
const NUMERIC: [&str; 4] = ["value", "field", "diffusion", "k"];
/// The most characters in a cell with a number.
const MAX_CELL: usize = 1000;
/// What programs write into a cell that has no value.
const BLANKS: [&str; 10] = ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"];

impl Claims {
    /// The largest file, in bytes.
    pub const MAX_BYTES: usize = 8 << 20;
    /// The most rows in a file.
    pub const MAX_ROWS: usize = 10_000;

    /// Reads CSV with the columns `quantity,field,diffusion,k,value`, as `docs/audit.md` describes it.
    /// `law` holds for the rows that name none.
    ///
    /// A row that cannot be read becomes a [`BadRow`] of the audit.
    ///
    /// # Errors
    /// [`Error::BadInput`] if the file as a whole is no table of claims, or is past a limit.
    pub fn read(bytes: &[u8], law: &Law) -> Result<Self> {
        if bytes.len() > Self::MAX_BYTES {
            let limit = Self::MAX_BYTES >> 20;
            return Err(Error::BadInput(format!("the file is past the limit of {limit} MiB; split it")));
        }
        let sheet = Sheet::read(bytes, [COLUMNS[0], COLUMNS[1]], Self::MAX_ROWS)?;
        let about_header = |fault: &str| Error::BadInput(format!("line {}: {fault}", sheet.header_line));
        let is_repeated = |name: &&str| sheet.header.iter().filter(|cell| cell == name).count() > 1;
        if let Some(name) = COLUMNS.into_iter().find(is_repeated) {
            return Err(about_header(&format!("two columns are named '{name}'; rename one")));
        }
        if sheet.rows.is_empty() {
            return Err(about_header("there is no claim below the header"));
        }

        let reader = Reader::new(&sheet, law);
        let mut claims = Self { claims: Vec::new(), bad_rows: Vec::new(), is_paper: false };
        for row in &sheet.rows {
            match reader.claim(row) {
                Ok(claim) => claims.claims.push(claim),
                Err(message) => claims.bad_rows.push(BadRow { line: row.line, message }),
            }
        }
        Ok(claims)
    }
}

/// The start of a user's text, safe to print.
fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    format!("'{shown}{}'", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// The runs of digits, points and commas that hold a mark.
fn numerals(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').filter(|run| run.contains(['.', ',']))
}

/// Whether the mark in a numeral may separate thousands, as in 1,595.
fn may_be_grouped(numeral: &str) -> bool {
    let fits = |(whole, rest): (&str, &str)| (1..=3).contains(&whole.len()) && rest.len() == 3;
    !numeral.starts_with('0') && numeral.split_once(['.', ',']).is_some_and(fits)
}

/// Turns the rows of one sheet into claims.
struct Reader<'a> {
    sheet: &'a Sheet,
    law: &'a Law,
    /// The marks that may separate thousands in this file.
    doubtful_marks: Vec<char>,
}

type Reading<T> = std::result::Result<T, String>;

impl<'a> Reader<'a> {
    fn new(sheet: &'a Sheet, law: &'a Law) -> Self {
        let mut reader = Self { sheet, law, doubtful_marks: Vec::new() };
        let is_decimal_somewhere = |mark: char| {
            let rows = sheet.rows.iter().filter_map(|row| row.cells.as_deref());
            let cells = rows.flat_map(|cells| NUMERIC.map(|name| reader.cell(cells, name))).flatten();
            cells.flat_map(numerals).any(|numeral| numeral.contains(mark) && !may_be_grouped(numeral))
        };
        reader.doubtful_marks = match (is_decimal_somewhere('.'), is_decimal_somewhere(',')) {
            (true, true) => vec!['.', ','],
            (false, true) => vec!['.'],
            (false, false) if sheet.separator == b';' => vec![],
            (_, false) => vec![','],
        };
        reader
    }

    /// The cell in that column, unless it is blank.
    fn cell<'c>(&self, cells: &'c [String], column: &str) -> Option<&'c str> {
        let cell = cells.get(self.sheet.header.iter().position(|name| name == column)?)?;
        (!BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))).then_some(cell)
    }

    /// The cell with decimal points, single spaces, and `e` for Fortran's `D`.
    fn standard(&self, cell: &str) -> Reading<String> {
        // No one groups thousands in front of an exponent or an error in brackets.
        let is_plain = !cell.contains(['e', 'E', '(']);
        for numeral in numerals(cell) {
            let has_two_marks = numeral.matches(['.', ',']).count() > 1;
            if has_two_marks
                || is_plain && may_be_grouped(numeral) && numeral.contains(self.doubtful_marks.as_slice())
            {
                return Err(format!(
                    "{} is ambiguous, as a mark in it may separate thousands; use one decimal mark in the whole \
                     file, and no other",
                    quoted(cell)
                ));
            }
        }
        let mut text = cell.split_whitespace().collect::<Vec<_>>().join(" ").replace(',', ".");
        while let Some(at) = (1..text.len()).find(|&at| {
            matches!(text.as_bytes()[at - 1..], [b'0'..=b'9', b'd' | b'D', b'0'..=b'9' | b'+' | b'-', ..])
        }) {
            text.replace_range(at..=at, "e");
        }
        Ok(text)
    }

    /// The standard text of a cell that must hold a number, and that number.
    fn number<T: FromStr<Err = Error>>(&self, cells: &[String], column: &str) -> Reading<(String, T)> {
        let Some(cell) = self.cell(cells, column) else {
            let exists = self.sheet.header.iter().any(|name| name == column);
            return Err(format!(
                "the column '{column}' {}",
                if exists { "has no number" } else { "is missing" }
            ));
        };
        if cell.len() > MAX_CELL {
            return Err(format!(
                "{column}: {} is longer than the limit of {MAX_CELL} characters",
                quoted(cell)
            ));
        }
        let text = self.standard(cell).map_err(|cause| format!("{column}: {cause}"))?;
        let number = text.parse().map_err(|cause| format!("{column}: {cause}"))?;
        Ok((text, number))
    }

    fn parameters(&self, cells: &[String]) -> Reading<Parameters> {
        let (field, diffusion) = (self.number(cells, "field")?.1, self.number(cells, "diffusion")?.1);
        let law = self.cell(cells, "ionization").map_or_else(|| Ok(self.law.clone()), str::parse);
        let parameters = Parameters::new(field, diffusion).and_then(|front| Ok(front.with_ionization(law?)));
        parameters.map_err(|cause| cause.to_string())
    }

    fn claim(&self, row: &Row) -> Reading<Claim> {
        let cells = row.cells.as_deref().ok_or("a quotation mark is not closed")?;
        if cells.len() > self.sheet.header.len() {
            return Err(format!(
                "the row has {} cells and the header {}; if commas are decimal marks, separate cells by semicolons",
                cells.len(),
                self.sheet.header.len()
            ));
        }
        let name = self.cell(cells, "quantity").ok_or("the column 'quantity' is empty")?;
        let quantity = Quantity::named(name).ok_or_else(|| {
            format!("{} is not a quantity; use one of {}", quoted(name), Quantity::main_keys())
        })?;
        let formula = quantity.formula;
        let subject = Subject {
            quantity,
            parameters: formula.needs_front().then(|| self.parameters(cells)).transpose()?,
            k: formula.needs_wave_number().then(|| self.number(cells, "k")).transpose()?.map(|(_, k)| k),
            s: matches!(formula, Formula::Evans(_))
                .then(|| self.number(cells, "s"))
                .transpose()?
                .map(|(_, s)| s),
        };
        let (printed, assertion) = self.number(cells, "value")?;
        let (source, line) = ("file".to_owned(), Some(row.line));
        Ok(Claim { source, line, statement: None, subject, printed, reading: None, assertion, erratum: None })
    }
}
