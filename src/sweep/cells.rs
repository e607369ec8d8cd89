//! From a line of text to a row, as this program wrote it or as another one saved it again.

use super::rounding::ROUNDED;
use super::row::{HEADER, Row, Status, VERSION};
use crate::Exact;
use serde_json::{Map, Value};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// What pandas, R and others write for an empty cell.
const EMPTY: [&str; 7] = ["", "NA", "NaN", "nan", "<NA>", "None", "null"];
pub(super) const NO_ROW: &str = "it is not a row of a sweep";

/// What is wrong with a line.
type Parsed<T> = Result<T, String>;

/// The columns of a file.
pub(super) enum Layout {
    Csv { separator: u8, names: Vec<String> },
    JsonLines,
}

fn columns() -> impl Iterator<Item = &'static str> {
    HEADER.trim_end().split(',')
}

fn split(line: &str, separator: u8) -> Vec<String> {
    if !line.contains('"') {
        return line.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).delimiter(separator).buffer_capacity(line.len() + 1);
    let record =
        builder.from_reader(line.as_bytes()).records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
}

impl Layout {
    /// The layout that a header names, in any order and among other columns.
    pub fn of_header(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let names: Vec<_> = split(line, separator).iter().map(|name| name.to_lowercase()).collect();
            let is_there_once = |column| names.iter().filter(|name| *name == column).count() == 1;
            columns().all(is_there_once).then_some(Self::Csv { separator, names })
        })
    }

    /// Why the first line of a file is no header.
    pub fn fault_of_header(line: &str) -> String {
        let names: Vec<_> = line.split(|c: char| !c.is_alphanumeric()).collect();
        let missing: Vec<_> = columns().filter(|column| !names.contains(column)).collect();
        let cause = match missing.len() {
            _ if line.starts_with('[') => ": a JSON array is not JSON Lines (lines=True in pandas)".into(),
            1..=8 => format!(": it lacks the columns {}", missing.join(", ")),
            _ => String::new(),
        };
        format!("it is not the header of a sweep file of format 1{cause}")
    }

    /// The cells of a line, by the names of their columns.
    pub fn cells(&self, line: &str) -> Parsed<Cells> {
        let Self::Csv { separator, names } = self else {
            let object: Map<_, _> =
                serde_json::from_str(line).map_err(|_| format!("{NO_ROW}: it is not one JSON object"))?;
            let text = |value: Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let cells = object.into_iter().map(|(name, value)| (name, text(value))).collect();
            return Ok(Cells { cells, has_decimal_comma: false });
        };
        let cells = split(line, *separator);
        if cells.iter().skip(names.len()).any(|cell| !cell.is_empty()) {
            return Err(format!("{NO_ROW}: it has more cells than the header"));
        }
        Ok(Cells { cells: names.iter().cloned().zip(cells).collect(), has_decimal_comma: *separator != b',' })
    }
}

/// The cells of one line.
pub(super) struct Cells {
    cells: Vec<(String, String)>,
    has_decimal_comma: bool,
}

impl Cells {
    /// Whether it has cells of the user's own. The index that pandas adds is none.
    pub fn has_additions(&self) -> bool {
        let is_known =
            |name: &str| name.is_empty() || name.starts_with("unnamed: ") || columns().any(|own| own == name);
        self.cells.iter().any(|(name, cell)| !cell.is_empty() && !is_known(name))
    }

    fn optional(&self, name: &str) -> Option<&str> {
        let cell = self.cells.iter().find(|cell| cell.0 == name)?.1.as_str();
        (!EMPTY.contains(&cell)).then_some(cell)
    }

    fn text(&self, name: &str) -> Parsed<&str> {
        self.optional(name).ok_or_else(|| format!("{NO_ROW}: it has no '{name}'"))
    }

    fn number(&self, name: &str) -> Parsed<Exact> {
        let text = self.text(name)?;
        let text = if self.has_decimal_comma { &text.replace(',', ".") } else { text };
        text.parse().map_err(|cause| format!("in the column '{name}', {cause}"))
    }

    fn count(&self, name: &str) -> Parsed<u64> {
        self.number(name)?.to_string().parse().map_err(|_| format!("{NO_ROW}: '{name}' is no count"))
    }

    /// A coordinate, spelt as the program spells it.
    fn coordinate(&self, name: &str) -> Parsed<String> {
        let (value, fractions) = (self.number(name)?, self.optional("fractions").unwrap_or_default());
        let Some(fraction) = fractions.split(' ').find_map(|one| one.strip_prefix(name)?.strip_prefix('='))
        else {
            return Ok(value.to_string());
        };
        match fraction.parse::<Exact>().map(|exact| exact.to_f64()) {
            Ok(exact) if (exact - value.to_f64()).abs() <= 1e-9 * exact.abs() => Ok(format!("{exact:?}")),
            _ => Err(format!("'{name}' differs from its value under 'fractions'; {ROUNDED}")),
        }
    }

    /// The row, and its enclosure.
    pub fn row(&self) -> Parsed<(Row, Option<[Exact; 2]>)> {
        let format =
            self.count("format").map_err(|_| format!("{NO_ROW}: it has no number under 'format'"))?;
        if format != u64::from(VERSION) {
            return Err(format!("it has format {format}, and this version reads format {VERSION}"));
        }
        let status = serde_json::from_value(self.text("status")?.to_lowercase().into())
            .map_err(|_| format!("{NO_ROW}: its status is unknown"))?;
        let (ends, reason) = match status {
            Status::Proved => (Some([self.number("lo")?, self.number("hi")?]), None),
            _ if self.optional("lo").or(self.optional("hi")).is_some() => {
                return Err(format!("{NO_ROW}: it has an enclosure, but is not proved"));
            }
            _ => (None, Some(self.text("reason")?.replace(char::is_control, " "))),
        };
        if let Some([lo, hi]) = ends.as_ref().filter(|[lo, hi]| lo > hi) {
            return Err(format!("its lo, {lo}, is above its hi, {hi}"));
        }
        let [lo, hi] = [0, 1].map(|end| ends.as_ref().map(|ends| ends[end].to_string()));
        let row = Row {
            format: VERSION,
            sweep: self.text("sweep")?.to_owned(),
            shard: self.count("shard")?,
            shards: self.count("shards")?,
            rows: self.count("rows")?,
            row: self.count("row")?,
            ionization: self.text("ionization")?.to_owned(),
            field: self.coordinate("field")?,
            diffusion: self.coordinate("diffusion")?,
            k: self.optional("k").map(|_| self.coordinate("k")).transpose()?,
            fractions: self.optional("fractions").map(str::to_owned),
            quantity: self.text("quantity")?.to_owned(),
            lo,
            hi,
            status,
            reason,
        };
        if !(1..=row.shards).contains(&row.shard) {
            return Err(format!("{NO_ROW}: there is no shard {}/{}", row.shard, row.shards));
        }
        Ok((row, ends))
    }
}
