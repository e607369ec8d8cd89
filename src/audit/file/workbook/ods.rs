//! OpenDocument spreadsheets. They store the displayed text beside each number, which `calamine` drops.

use super::{Book, Cell, damaged, kept, number};
use crate::audit::value::ClaimedValue;
use crate::check::arithmetic::Exact;
use crate::error::Result;
use resvg::usvg::roxmltree::{Document, Node, ParsingOptions};
use std::io::Read;

/// The most elements and texts in a document, and how deep they may nest.
const MAX_NODES: u32 = 2_000_000;
const MAX_DEPTH: usize = 100;

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn repeats(node: Node, name: &str) -> usize {
    attribute(node, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX))
}

fn is(node: &Node, name: &str) -> bool {
    node.tag_name().name() == name
}

/// Whether the parser, which recurses, can be given this text. The count errs on the deep side.
fn is_shallow(xml: &str) -> bool {
    let step = |depth: usize, tag: &str| match tag.split_once('>').map_or(tag, |(inside, _)| inside) {
        inside if inside.starts_with('!') => None,
        inside if inside.starts_with('/') => Some(depth.saturating_sub(1)),
        inside if inside.starts_with('?') => inside.ends_with('?').then_some(depth),
        inside if inside.ends_with('/') && inside.matches('"').count() % 2 == 0 && !inside.contains("='") => {
            Some(depth)
        }
        _ => (depth < MAX_DEPTH).then_some(depth + 1),
    };
    xml.split('<').skip(1).try_fold(0, step).is_some()
}

pub fn read(mut content: impl Read, book: &mut Book) -> Result<()> {
    let mut xml = String::new();
    content.read_to_string(&mut xml).map_err(damaged)?;
    if !is_shallow(&xml) {
        return Err(damaged("its XML is nested too deeply, or has comments"));
    }
    let options = ParsingOptions { nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&xml, options).map_err(damaged)?;
    let spreadsheet = document.descendants().find(|node| is(node, "spreadsheet"));
    for table in spreadsheet
        .ok_or_else(|| damaged("it has no spreadsheet"))?
        .children()
        .filter(|node| is(node, "table"))
    {
        if book.begin(attribute(table, "name").unwrap_or_default()) {
            read_table(table, book)?;
        }
    }
    Ok(())
}

fn read_table(table: Node, book: &mut Book) -> Result<()> {
    let mut line: usize = 1;
    for row in table.descendants().filter(|node| is(node, "table-row")) {
        let (mut filled, mut column) = (Vec::new(), 0usize);
        for node in row.children().filter(Node::is_element) {
            let (cell, end) = (cell(node), column.saturating_add(repeats(node, "number-columns-repeated")));
            filled.extend((!cell.text.is_empty()).then_some((column..end, cell)));
            column = end;
        }
        let end = line.saturating_add(repeats(row, "number-rows-repeated"));
        for line in (line..end).take_while(|_| !filled.is_empty()) {
            if book.is_done(line) {
                return Ok(());
            }
            let mut cells = Vec::new();
            for (columns, cell) in &filled {
                columns.clone().try_for_each(|column| book.place(&mut cells, column, cell.clone()))?;
            }
            book.push(line, cells)?;
        }
        line = end;
    }
    Ok(())
}

fn cell(node: Node) -> Cell {
    let paragraphs = node.children().filter(|child| is(child, "p")).map(|paragraph| {
        let parts = paragraph.descendants().map(|part| match part.text().filter(|_| part.is_text()) {
            None if is(&part, "s") || is(&part, "tab") => " ",
            text => text.unwrap_or_default(),
        });
        parts.collect::<String>()
    });
    let text = paragraphs.collect::<Vec<_>>().join(" ").trim().to_owned();
    match (
        attribute(node, "value-type"),
        attribute(node, "value").and_then(|value| kept(value.parse().ok()?)),
    ) {
        (Some("date" | "time"), _) => "a date".into(),
        (Some("float" | "percentage"), Some(value)) => number(&value, displayed(&value, &text)),
        _ => text.into(),
    }
}

/// The `text` with a decimal point and no groups, if it is `value` in some locale.
fn displayed(value: &Exact, text: &str) -> Option<String> {
    let text = text.replace(|c: char| c.is_whitespace() || c == '\'', "");
    let is_value = |candidate: &String| {
        let (digits, scale) =
            candidate.strip_suffix('%').map_or((&candidate[..], 1u32), |digits| (digits, 100));
        let value = Some(Exact(value.0.clone() * scale));
        digits.parse::<Exact>().is_ok()
            && digits.parse::<ClaimedValue>().is_ok_and(|set| set.lower() <= value && value <= set.upper())
    };
    [text.replace(',', ""), text.replace('.', "").replace(',', ".")].into_iter().find(is_value)
}
