//! What this program prints, as tables of claims: its text, its JSON, and a sweep in JSON Lines.
//! Its CSV files are ordinary tables.

use super::bad;
use super::cell::Cell;
use super::table::Sheet;
use crate::audit::quantity::Quantity;
use crate::error::Result;
use serde_json::{Map, Value};

const NAMES: [&str; 6] = ["quantity", "field", "diffusion", "ionization", "k", "value"];

/// `None` if the text is in none of those forms.
pub fn read(text: &str) -> Option<Result<Sheet>> {
    let mut sheet = Sheet::default();
    let filled = if text.trim_start().starts_with('{') {
        json(text, &mut sheet)
    } else if text.lines().take(5).find_map(front).is_some() && text.contains('∈') {
        lines(text, &mut sheet)
    } else {
        return None;
    };
    Some(filled.and_then(|()| sheet.finish()))
}

/// The field, the diffusion and the law in the first line of a result.
fn front(line: &str) -> Option<[&str; 3]> {
    let (field, rest) = line.trim().strip_prefix("E∞ = ")?.split_once(", D = ")?;
    let (diffusion, law) = rest.split_once(", ionization ")?;
    Some([field, diffusion, law])
}

/// Lines like `s(0.144) = 0.05189…  ∈ [0.05189, 0.05190]`, below the line of their front.
fn lines(text: &str, sheet: &mut Sheet) -> Result<()> {
    sheet.start_table(1, &NAMES.map(Cell::from), None);
    let (mut current, mut skipped) = (None, Vec::new());
    for (line, text) in (1..).zip(text.lines().map(str::trim)) {
        if let Some(front) = front(text) {
            current = Some(front);
            continue;
        }
        let (name, value) = text.split_once(" = ").or_else(|| text.split_once(" ∈ ")).unwrap_or_default();
        let (name, k) =
            name.strip_prefix("s(").and_then(|k| k.strip_suffix(')')).map_or((name, ""), |k| ("s", k));
        match current.filter(|_| Quantity::named(name).is_some()) {
            Some([field, diffusion, law]) => {
                // A lone number is printed only where it is exact.
                let value =
                    if value.contains('[') { value.to_owned() } else { format!("[{value}, {value}]") };
                sheet.push(line, Some([name, field, diffusion, law, k, &value].map(Cell::from).into()))?;
            }
            None if text.is_empty() || text.starts_with("Proved: ") || text.starts_with("Not proved: ") => {}
            None => skipped.push(line),
        }
    }
    if let Some(first) = skipped.first() {
        sheet.remarks.push(format!(
            "Skipped lines without an enclosure of a quantity: {}, from line {first} on.",
            skipped.len()
        ));
    }
    Ok(())
}

fn json(text: &str, sheet: &mut Sheet) -> Result<()> {
    let mut objects = serde_json::Deserializer::from_str(text).into_iter::<Map<String, Value>>();
    let (mut line, mut start) = (1, 0);
    while let Some(object) = objects.next() {
        let object = object.map_err(|cause| bad(format!("this is not valid JSON: {cause}")))?;
        let span = &text[start..objects.byte_offset()];
        let first = line + span[..span.len() - span.trim_start().len()].matches('\n').count();
        (line, start) = (line + span.matches('\n').count(), objects.byte_offset());
        if object.contains_key("command") {
            result(&object, first, sheet)?;
            continue;
        }
        let names: Vec<_> = object.keys().map(Cell::from).collect();
        if sheet.current().is_none_or(|table| !table.names.iter().eq(object.keys())) {
            sheet.start_table(first, &names, None);
        }
        sheet.push(first, Some(object.values().map(cell).collect()))?;
    }
    Ok(())
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::Null => Cell::default(),
        Value::String(text) => text.trim().into(),
        other => other.to_string().into(),
    }
}

/// The enclosures in the output of a command. Those of `s` may be a list, with one of `k` beside it.
fn result(object: &Map<String, Value>, line: usize, sheet: &mut Sheet) -> Result<()> {
    fn list(value: &Value) -> &[Value] {
        value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
    }
    let get = |key: &str| object.get(key).unwrap_or(&Value::Null);
    sheet.start_table(
        line,
        &[&NAMES[..], &["s"]].concat().into_iter().map(Cell::from).collect::<Vec<_>>(),
        None,
    );
    for (key, values) in object.iter().filter(|(key, _)| Quantity::named(key).is_some()) {
        for (at, value) in list(values).iter().enumerate() {
            let (Some(lo), Some(hi)) = (value["lo"].as_str(), value["hi"].as_str()) else { continue };
            let k = list(get("k")).get(at).unwrap_or(&Value::Null);
            let s = match (get("s")["re"].as_str(), get("s")["im"].as_str()) {
                (Some(re), Some(im)) => {
                    format!("{re}{}{im}i", if im.starts_with('-') { "" } else { "+" }).into()
                }
                _ => get("s").as_str().unwrap_or_default().into(),
            };
            let inputs = [get("field"), get("diffusion"), get("ionization"), k].map(cell);
            let cells = std::iter::once(key.into()).chain(inputs).chain([format!("[{lo}, {hi}]").into(), s]);
            sheet.push(line, Some(cells.collect()))?;
        }
    }
    Ok(())
}
