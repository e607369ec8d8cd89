//! Results in words and as JSON.

mod region;
mod results;
mod simulation;

use crate::check::model::LawFacts;
use crate::{Bounds, Exact, Options, Parameters};
use serde::Serialize;
use serde_json::{Map, Value};

/// The version of the JSON output.
const FORMAT: u32 = 1;

/// A result in both forms, as the command line prints it.
#[derive(Clone, Debug)]
pub struct Report {
    json: Map<String, Value>,
    lines: Vec<String>,
}

impl Default for Report {
    fn default() -> Self {
        Self { json: Map::from_iter([("format".to_owned(), FORMAT.into())]), lines: Vec::new() }
    }
}

impl Report {
    /// An empty report of this `command`.
    pub fn new(command: &str) -> Self {
        let mut report = Self::default();
        report.key("command", command);
        report
    }

    /// A report that starts with the parameters of a front.
    pub fn about(command: &str, parameters: &Parameters) -> Self {
        Self::about_shown(command, parameters, Exact::to_string)
    }

    /// The same, where the text has E∞ and D as `show` writes them.
    pub(crate) fn about_shown(command: &str, parameters: &Parameters, show: fn(&Exact) -> String) -> Self {
        let (field, diffusion, law) = (parameters.field(), parameters.diffusion(), parameters.ionization());
        let mut report = Self::new(command);
        report.key("field", field).key("diffusion", diffusion).key("ionization", law.to_string());
        report.line(format!("E∞ = {}, D = {}, ionization {law}", show(field), show(diffusion)));
        report.law(parameters);
        report
    }

    /// Says what is known of the law at the fields up to that of the `parameters`.
    pub fn law(&mut self, parameters: &Parameters) -> &mut Self {
        self.law_facts(parameters.check_law().unwrap_or(LawFacts::NOT_INCREASING))
    }

    fn law_facts(&mut self, facts: LawFacts) -> &mut Self {
        self.key("law", facts);
        if let Some(caveat) = facts.caveat() {
            self.key("law_caveat", caveat).line(caveat);
        }
        self
    }

    /// Adds to the JSON only.
    pub fn key(&mut self, key: &str, value: impl Serialize) -> &mut Self {
        self.json.insert(key.to_owned(), serde_json::to_value(value).unwrap_or_default());
        self
    }

    /// Adds to the text only.
    pub fn line(&mut self, line: impl Into<String>) -> &mut Self {
        self.lines.push(line.into());
        self
    }

    /// Adds the certain digits of `value` and its enclosure to the text.
    pub fn digits(&mut self, name: &str, value: Bounds) -> &mut Self {
        match value.certain_digits(2 * Options::MAX_DIGITS as usize) {
            _ if value.lower_decimal() == value.upper_decimal() => {
                self.line(format!("{name} = {}", value.lower_decimal()))
            }
            Some(digits) => self.line(format!("{name} = {digits}  ∈ {value}")),
            None => self.line(format!("{name} ∈ {value}")),
        }
    }

    /// Adds an enclosure to both forms.
    pub fn enclosure(&mut self, key: &str, name: &str, value: Bounds) -> &mut Self {
        self.key(key, value).digits(name, value)
    }

    /// Says in a line what was proved.
    pub fn proved(&mut self, statement: &str) -> &mut Self {
        self.key("proved", statement).line(format!("Proved: {statement}"))
    }

    /// Says in a line what a reader might take for proved, but is not.
    pub fn not_proved(&mut self, statement: &str) -> &mut Self {
        self.key("not_proved", statement).line(format!("Not proved: {statement}"))
    }

    /// The lines of text.
    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    /// One JSON object.
    pub fn json(&self) -> String {
        serde_json::to_string_pretty(&self.json).expect("plain data") + "\n"
    }
}

/// A single value stands alone in the JSON.
fn one_or_list(values: impl IntoIterator<Item = impl Serialize>) -> Value {
    let mut list: Vec<_> = values.into_iter().map(|value| serde_json::json!(value)).collect();
    if list.len() == 1 { list.remove(0) } else { list.into() }
}
