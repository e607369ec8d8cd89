//! The layouts of transport tables.
//!
//! | Layout | A coefficient is |
//! |---|---|
//! | afivo-streamer | Its title, optional comments and a `FACTOR:`, and two columns between lines of dashes |
//! | BOLSIG+, separate tables | `E/N (Td)` and its title, and two columns up to a blank line |
//! | BOLSIG+, combined | A label such as `A18` with its title, and that column under `R#  E/N (Td) …` |
//! | BOLSIG+, run by run | Its title and one number, after each line `Electric field / N (Td)` |

use super::{Column, Columns, TransportTable};
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};
use crate::gas::units::{self, Conditions, TOWNSEND};
use std::collections::BTreeMap;

/// The titles of α, η, μ and Dₑ: against the field in Td, and then against the field in V/m.
const TITLES: [&str; 8] = [
    "Townsend ioniz. coef. alpha/N (m2)",
    "Townsend attach. coef. eta/N (m2)",
    "Mobility *N (1/m/V/s)",
    "Diffusion coefficient *N (1/m/s)",
    "efield[V/m]_vs_alpha[1/m]",
    "efield[V/m]_vs_eta[1/m]",
    "efield[V/m]_vs_mu[m2/Vs]",
    "efield[V/m]_vs_dif[m2/s]",
];
const REDUCED_FIELD: &str = "E/N (Td)";
const RUN_FIELD: &str = "Electric field / N (Td)";

/// A line without its margins, and its number.
type Line<'a> = (usize, &'a str);

fn fault(line: Line, cause: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("line {}: {cause}", line.0))
}

fn title(text: &str) -> Option<usize> {
    TITLES.iter().position(|title| *title == text.trim())
}

/// A finite number, also as Fortran writes it: `1.5D+03`, or `0.15-100` for a long exponent.
fn number(word: &str, line: Line) -> Result<f64> {
    let long_exponent =
        || word.rfind(['+', '-']).filter(|&at| word[..at].contains('.') && word.len() - at == 4);
    let value = word.replace(['d', 'D'], "e").parse().ok();
    let value = value
        .or_else(|| long_exponent().and_then(|at| format!("{}e{}", &word[..at], &word[at..]).parse().ok()));
    let shown = || format!("{word:.20}").escape_debug().to_string();
    value
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| fault(line, format!("'{}' is not a number", shown())))
}

/// The numbers in the `places` of a line that must have `count` of them.
fn row(line: Line, count: usize, places: [usize; 2]) -> Result<(f64, f64)> {
    let words: Vec<_> = line.1.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect();
    if words.len() != count {
        return Err(fault(line, format!("expected {count} numbers, but found {}", words.len())));
    }
    Ok((number(words[places[0]], line)?, number(words[places[1]], line)?))
}

/// The rows of BOLSIG+, which end at a blank line.
fn rows_to_blank(lines: &[Line], count: usize, places: [usize; 2]) -> Result<Vec<(f64, f64)>> {
    lines.iter().take_while(|line| !line.1.is_empty()).map(|&line| row(line, count, places)).collect()
}

/// The rows of afivo-streamer, from the `lines` after the `title`.
fn rows_between_dashes(title: Line, lines: &[Line]) -> Result<Vec<(f64, f64)>> {
    let mut parts = lines.splitn(3, |line| line.1.starts_with("-----"));
    let (Some(head), Some(body), Some(_)) = (parts.next(), parts.next(), parts.next()) else {
        return Err(fault(title, "the rows under this title do not stand between two lines of dashes"));
    };
    let mut factor = 1.0;
    for &line in head {
        if let Some(word) = line.1.strip_prefix("FACTOR:") {
            factor = number(word.trim(), line)?;
        } else if line.1.starts_with(|symbol: char| symbol.is_ascii_digit()) || self::title(line.1).is_some()
        {
            return Err(fault(line, "expected a line of dashes before this"));
        }
    }
    let rows = body.iter().filter(|line| !line.1.is_empty() && !line.1.starts_with('#'));
    rows.map(|&line| row(line, 2, [0, 1]).map(|(field, value)| (field, value * factor))).collect()
}

/// The columns that were found, by the index of their title.
#[derive(Default)]
struct Found(BTreeMap<usize, Column>);

impl Found {
    fn insert(&mut self, index: usize, line: Line, mut rows: Vec<(f64, f64)>) -> Result<()> {
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        rows.dedup();
        let name = TITLES[index];
        // An effective α may be negative.
        let is_bad = |&(field, value): &(f64, f64)| {
            field < 0.0 || (value < 0.0 && !index.is_multiple_of(4)) || value.is_infinite()
        };
        let cause = if rows.is_empty() {
            "has no rows"
        } else if rows.iter().any(is_bad) {
            "has a negative field or value"
        } else if rows.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            "has two values at one field; keep one gas and one state in the file"
        } else if self.0.get(&index).is_some_and(|known| known.0 != rows) {
            "comes a second time with other values; keep one gas and one state in the file"
        } else {
            self.0.insert(index, Column(rows));
            return Ok(());
        };
        Err(fault(line, format!("'{name}' {cause}")))
    }

    fn scan(lines: &[Line]) -> Result<Self> {
        let (mut found, mut labels, mut runs) = (Self::default(), BTreeMap::new(), BTreeMap::new());
        let mut run_field = None;
        for (at, &line) in lines.iter().enumerate() {
            let (text, rest) = (line.1, &lines[at + 1..]);
            let [(first, after), (before, last)] =
                [text.split_once([' ', '\t']), text.rsplit_once([' ', '\t'])].map(Option::unwrap_or_default);
            if let Some(index) = title(text) {
                found.insert(index, line, rows_between_dashes(line, rest)?)?;
            } else if let Some(index) = text.strip_prefix(REDUCED_FIELD).and_then(title) {
                found.insert(index, line, rows_to_blank(rest, 2, [0, 1])?)?;
            } else if let Some(index) = title(after).filter(|_| first.starts_with('A')) {
                labels.insert(first, index);
            } else if text.contains(REDUCED_FIELD) && !labels.is_empty() {
                let header = text.replace(REDUCED_FIELD, "E/N").replace(" (", "(");
                let names: Vec<_> = header.split_whitespace().collect();
                let place = |name| names.iter().position(|known| *known == name);
                for (label, &index) in &labels {
                    if let Some((field, value)) = place("E/N").zip(place(label)) {
                        found.insert(index, line, rows_to_blank(rest, names.len(), [field, value])?)?;
                    }
                }
            } else if before.trim_end() == RUN_FIELD {
                run_field = Some(number(last, line)?);
            } else if let Some((index, field)) = title(before).zip(run_field) {
                runs.entry(index).or_insert((line, Vec::new())).1.push((field, number(last, line)?));
            }
        }
        for (index, (line, rows)) in runs {
            found.insert(index, line, rows)?;
        }
        Ok(found)
    }
}

/// The value in a comment such as `#Gas pressure 0.5 bar`. One that cannot be read is refused.
fn stated(lines: &[Line], key: &str, parse: fn(&str) -> Result<Exact>) -> Result<Option<Exact>> {
    let mut known = None;
    for &line in lines {
        let text = line.1.trim_start_matches("COMMENT:").trim_start_matches(['#', ' ', '\t']);
        let text = text.trim_start_matches("Gas ").trim_start_matches("gas ");
        let Some(rest) =
            text.get(..key.len()).filter(|start| start.eq_ignore_ascii_case(key)).map(|_| &text[key.len()..])
        else {
            continue;
        };
        let rest = rest.trim_start_matches([':', '=', ' ', '\t']);
        // The unit may come first, as in `pressure (bar): 0.5`.
        let value = match rest.strip_prefix(['(', '[']).and_then(|rest| rest.split_once([')', ']'])) {
            Some((unit, value)) => format!("{}{unit}", value.trim_start_matches([':', '=', ' ', '\t'])),
            None => rest.to_owned(),
        };
        if !value.starts_with(|symbol: char| symbol.is_ascii_digit() || symbol == '.') {
            continue;
        }
        if key == "pressure" && value.parse::<Exact>().is_ok() {
            return Err(fault(line, "this pressure needs a unit, such as bar"));
        }
        let value = parse(&value).map_err(|cause| fault(line, cause))?;
        if known.replace(value.clone()).is_some_and(|earlier| earlier != value) {
            return Err(fault(line, format!("the table states a second {key}")));
        }
    }
    Ok(known)
}

/// The state of a table in V/m, from its comments, or else its file's `name`, or else by default.
fn state(lines: &[Line], name: &str) -> Result<(Conditions, &'static str)> {
    let mut with_units = name.split(['_', '-', ' ']).filter(|word| word.ends_with(char::is_alphabetic));
    let named = with_units.find_map(|word| units::pressure(word).ok());
    let (pressure, temperature) =
        (stated(lines, "pressure", units::pressure)?, stated(lines, "temperature", units::temperature)?);
    let source = match (&pressure, &named) {
        (Some(_), _) => "as it says",
        (_, Some(_)) => "by the name of its file",
        _ => "since it states no pressure",
    };
    let usual = Conditions::default();
    let pressure = pressure.or(named).unwrap_or(usual.pressure);
    Ok((Conditions { pressure, temperature: temperature.unwrap_or(usual.temperature) }, source))
}

pub(super) fn parse(text: &str, name: &str) -> Result<TransportTable> {
    let lines: Vec<Line> = (1..).zip(text.lines().map(str::trim)).collect();
    let Found(mut found) = Found::scan(&lines)?;
    let Some((first, mut alpha)) = [0, 4].into_iter().find_map(|first| Some((first, found.remove(&first)?)))
    else {
        return Err(Error::BadInput(format!(
            "it has neither '{}' against {REDUCED_FIELD} nor '{}'; give transport data of afivo-streamer, or output of BOLSIG+",
            TITLES[0], TITLES[4]
        )));
    };
    let [eta, mobility, diffusion] = [1, 2, 3].map(|offset| found.remove(&(first + offset)));
    if let Some(other) = found.keys().next() {
        let cause = format!("it has '{}' beside '{}'; keep either V/m or Td", TITLES[*other], TITLES[first]);
        return Err(Error::BadInput(cause));
    }
    let mut eta = eta.filter(|eta| eta.0.iter().any(|row| row.1 != 0.0));
    // An effective α is split into a constant attachment and the rest, which leaves α − η as it is.
    let deficit = alpha.0.iter().map(|row| -row.1).fold(0.0, f64::max);
    if deficit > 0.0 {
        let eta = eta.get_or_insert_with(|| alpha.scaled(1.0, 0.0));
        alpha.0.iter_mut().chain(&mut eta.0).for_each(|row| row.1 += deficit);
    }
    let columns = Columns { alpha, eta, mobility, diffusion };
    if first == 0 {
        let in_si = |column: Column| column.scaled(TOWNSEND, 1.0);
        let [eta, mobility, diffusion] =
            [columns.eta, columns.mobility, columns.diffusion].map(|column| column.map(in_si));
        return Ok(TransportTable {
            columns: Columns { alpha: in_si(columns.alpha), eta, mobility, diffusion },
            state: None,
        });
    }
    let state = state(&lines, name)?;
    Ok(TransportTable { columns: columns.denser(1.0 / state.0.density()), state: Some(state) })
}
