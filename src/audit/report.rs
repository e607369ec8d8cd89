//! The report on the paper that `paper-checks/` keeps. Its digits are correctly rounded true
//! values, so they do not depend on the width of an enclosure.

use super::assertion::Verdict;
use super::finding::{Audit, Finding};
use super::markdown::{escape, fill, front, table};
use super::paper::{TABLE_SOURCE, columns};

const TEMPLATE: &str = include_str!("../../paper-checks/report.template.md");
const ESTIMATES: &str = include_str!("../../paper-checks/estimates.md");

impl Audit {
    /// The report in Markdown, if this is the audit of [`Claims::paper`](super::Claims::paper).
    pub fn report(&self) -> Option<String> {
        let (cells, statements): (Vec<_>, Vec<_>) =
            self.findings.iter().partition(|finding| finding.source() == TABLE_SOURCE);
        self.is_paper.then(|| {
            let parts = [
                ("{cell counts}", counts(&cells)),
                ("{statement counts}", counts(&statements)),
                ("{faults}", faults(&self.findings)),
                ("{table}", cell_table(&cells)),
                ("{statements}", statement_table(&statements)),
                ("{estimates}", estimates_summary().to_owned()),
            ];
            fill(TEMPLATE, &parts)
        })
    }
}

fn counts(findings: &[&Finding]) -> String {
    let count = |verdict| findings.iter().filter(|finding| finding.verdict() == verdict).count();
    let parts = [Verdict::Confirmed, Verdict::Refuted, Verdict::Undecided].map(|v| count(v).to_string());
    format!("{} | {}", findings.len(), parts.join(" | "))
}

fn symbol(finding: &Finding) -> String {
    let symbol = escape(finding.claim.subject.quantity.symbol);
    finding.k().map_or_else(|| symbol.clone(), |k| format!("{symbol} at k = {k}"))
}

fn place(finding: &Finding) -> String {
    finding.parameters().map(front).unwrap_or_default()
}

/// The true value. It is bold unless it confirms the claim.
fn value(finding: &Finding) -> String {
    let digits = finding.rounded().unwrap_or_else(|| "unknown".into()).replace('-', "−");
    if finding.verdict() == Verdict::Confirmed { digits } else { format!("**{digits}**") }
}

/// The claims that are not confirmed, each group below the note that it shares.
fn faults(findings: &[Finding]) -> String {
    let mut faults: Vec<_> =
        findings.iter().filter(|finding| finding.verdict() != Verdict::Confirmed).collect();
    faults.sort_by_key(|finding| finding.claim.erratum.as_ref().map(|erratum| erratum.rank));
    let row = |finding: &&Finding| {
        let miss = finding.enclosure().and_then(|enclosure| finding.claim.assertion.miss(enclosure));
        let miss = miss.and_then(|miss| miss.rounded(2)).unwrap_or_default();
        let (source, printed) = (finding.source().into(), escape(finding.printed()));
        vec![source, symbol(finding), place(finding), printed, value(finding), miss]
    };
    let section = |group: &[&Finding]| {
        let (title, note) = match &group[0].claim.erratum {
            Some(erratum) => (erratum.title.as_str(), erratum.note.as_str()),
            None => (
                "Not known as errata",
                "These claims are refuted or undecided, and not in the list of errata.",
            ),
        };
        let header = ["Place", "Quantity", "(E∞, D)", "Printed", "True", "Outside the claim by"];
        format!("### {}\n\n{}\n\n{}\n", escape(title), escape(note), table(&header, group.iter().map(row)))
    };
    faults.chunk_by(|a, b| a.claim.erratum == b.claim.erratum).map(section).collect()
}

/// The table in the paper's layout, with the true value beside each cell.
fn cell_table(cells: &[&Finding]) -> String {
    let header: Vec<_> = std::iter::once("(E∞, D)".to_owned()).chain(columns().iter().map(front)).collect();
    let row = |row: &[&Finding]| {
        let cells = row.iter().map(|cell| format!("{} → {}", cell.printed(), value(cell)));
        std::iter::once(symbol(row[0])).chain(cells).collect()
    };
    table(&header, cells.chunk_by(|a, b| a.quantity() == b.quantity()).map(row))
}

/// One row for each statement, with its true value at each front.
fn statement_table(findings: &[&Finding]) -> String {
    let all_columns: Vec<_> = columns().iter().map(front).collect();
    let row = |group: &[&Finding]| {
        let (first, places): (_, Vec<_>) = (group[0], group.iter().map(|finding| place(finding)).collect());
        let reading = first.claim.reading.as_ref().map(|reading| format!(", read as {reading}"));
        let mut verdicts: Vec<_> = group.iter().map(|finding| finding.verdict().to_string()).collect();
        verdicts.sort();
        verdicts.dedup();
        vec![
            first.source().into(),
            escape(first.claim.statement.as_deref().unwrap_or_default()),
            symbol(first),
            escape(&format!("{}{}", first.printed(), reading.unwrap_or_default())),
            if places == all_columns { "the table's".into() } else { places.join(", ") },
            group.iter().map(|finding| value(finding)).collect::<Vec<_>>().join(", "),
            if verdicts.len() == 1 {
                verdicts.concat()
            } else {
                format!("partly {}", verdicts[1..].join(", "))
            },
        ]
    };
    let is_same = |a: &&Finding, b: &&Finding| {
        (&a.claim.statement, a.quantity(), a.k(), a.printed())
            == (&b.claim.statement, b.quantity(), b.k(), b.printed())
    };
    table(
        &["Place", "Statement", "Quantity", "Claim", "Fronts", "True", "Verdict"],
        findings.chunk_by(is_same).map(row),
    )
}

/// The summary of the kept comparisons with floating point, which take too long to repeat here.
fn estimates_summary() -> &'static str {
    ESTIMATES.split("\n## ").find_map(|section| section.strip_prefix("Summary\n\n")).unwrap_or_default()
}
