//! The result of a command, as text or as JSON.

use crate::failure::Outcome;
use crate::files;
use serde::Serialize;
use serde_json::{Map, Value};
use streamer_evans::{Bounds, Options, Parameters};

/// The version of the JSON output.
const FORMAT: u32 = 1;

/// Collects both forms of a result, and prints one.
pub struct Report {
    json: Map<String, Value>,
    lines: Vec<String>,
}

impl Report {
    pub fn new(command: &str) -> Self {
        let mut report = Self { json: Map::new(), lines: Vec::new() };
        report.key("format", FORMAT).key("command", command);
        report
    }

    /// A report that starts with the parameters of a front.
    pub fn about(command: &str, parameters: &Parameters) -> Self {
        let (field, diffusion, law) = (parameters.field(), parameters.diffusion(), parameters.ionization());
        let mut report = Self::new(command);
        report.key("field", field).key("diffusion", diffusion).key("ionization", law.to_string());
        report.line(format!("E∞ = {field}, D = {diffusion}, ionization {law}"));
        report
    }

    /// Adds to the JSON only.
    pub fn key(&mut self, key: &str, value: impl Serialize) -> &mut Self {
        self.json.insert(key.to_owned(), serde_json::to_value(value).expect("plain data"));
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

    pub fn print(&self, as_json: bool) -> Outcome {
        let text = if as_json {
            serde_json::to_string_pretty(&self.json).expect("plain data")
        } else {
            self.lines.join("\n")
        };
        files::print(&(text + "\n"))
    }
}
