//! Markdown tables.

/// `text` with its marks escaped, so that it stays text.
pub(super) fn escape(text: &str) -> String {
    text.replace('*', "\\*").replace('|', "\\|").replace('_', "\\_")
}

/// A table, and a line end. The cells are Markdown already.
pub(super) fn table<H: AsRef<str>>(header: &[H], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header: Vec<_> = header.iter().map(|name| name.as_ref().to_owned()).collect();
    let rule = "|---".repeat(header.len()) + "|\n";
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    [line(header), rule].into_iter().chain(rows.into_iter().map(line)).collect()
}

/// A front as (E∞, D).
pub(super) fn front(parameters: &crate::check::model::Parameters) -> String {
    format!("({}, {})", parameters.field(), parameters.diffusion()).replace('-', "−")
}

/// The `template`, with each part in the place of its name.
pub(super) fn fill(template: &str, parts: &[(&str, String)]) -> String {
    parts.iter().fold(template.to_owned(), |text, (name, part)| text.replace(name, part.trim_end()))
}
