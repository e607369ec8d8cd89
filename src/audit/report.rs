//! The report on the paper that `paper-checks/` keeps. Its digits are correctly rounded true
//! values, so they do not depend on the width of an enclosure.

use super::finding::Finding;
use super::markdown::{escape, fill, front, table};
use super::outcome::{Audit, BASES, VERDICTS};
use super::paper::{TABLE_SOURCE, columns};
use super::value::Verdict;

const TEMPLATE: &str = include_str!("../../paper-checks/report.template.md");
const ESTIMATES: &str = include_str!("../../paper-checks/estimates.md");

impl Audit {
    /// The report in Markdown, if this is the audit of [`Claims::paper`](super::Claims::paper), and
    /// it was not stopped.
    pub fn report(&self) -> Option<String> {
        let with = |is_wanted: &dyn Fn(&Finding) -> bool| -> Vec<_> {
            self.findings.iter().filter(|finding| is_wanted(finding)).collect()
        };
        let in_text = |basis| with(&|finding| finding.source() != TABLE_SOURCE && finding.basis() == basis);
        let (cells, [printed, interpreted]) =
            (with(&|finding| finding.source() == TABLE_SOURCE), BASES.map(in_text));
        (self.is_paper && self.stopped().is_none()).then(|| {
            let parts = [
                ("{cell counts}", counts(&cells)),
                ("{printed counts}", counts(&printed)),
                ("{interpreted counts}", counts(&interpreted)),
                (
                    "{refuted}",
                    sections(with(&|finding| finding.verdict() == Verdict::Refuted), refuted_table),
                ),
                (
                    "{undecided}",
                    sections(with(&|finding| finding.verdict() == Verdict::Undecided), related_table),
                ),
                ("{table}", cell_table(&cells)),
                ("{printed}", statement_table(&printed)),
                ("{interpreted}", statement_table(&interpreted)),
                ("{estimates}", estimates_summary().to_owned()),
            ];
            fill(TEMPLATE, &parts)
        })
    }
}

fn counts(findings: &[&Finding]) -> String {
    let count = |verdict| findings.iter().filter(|finding| finding.verdict() == verdict).count();
    let marginal = findings.iter().filter(|finding| finding.is_marginal()).count();
    let [confirmed, refuted, undecided] = VERDICTS.map(count);
    format!("{} | {confirmed} | {refuted} | {marginal} | {undecided}", findings.len())
}

fn symbol(finding: &Finding) -> String {
    let symbol = escape(finding.claim.subject.quantity.symbol);
    finding.k().map_or_else(|| symbol.clone(), |k| format!("{symbol} at k = {k}"))
}

fn place(finding: &Finding) -> String {
    finding.parameters().map(front).unwrap_or_default()
}

/// The true value. It is bold if it refutes the claim, but only italic if the miss is marginal.
fn value(finding: &Finding) -> String {
    let digits = finding.rounded().unwrap_or_else(|| "unknown".into()).replace('-', "−");
    match finding.verdict() {
        Verdict::Refuted if finding.is_marginal() => format!("*{digits}*"),
        Verdict::Refuted => format!("**{digits}**"),
        _ => digits,
    }
}

fn verdict(finding: &Finding) -> String {
    format!("{}{}", finding.verdict(), if finding.is_marginal() { " (marginal)" } else { "" })
}

/// Each group of findings below the note that it shares.
fn sections(mut findings: Vec<&Finding>, table: fn(&[&Finding]) -> String) -> String {
    findings.sort_by_key(|finding| finding.known().map(|known| known.rank));
    let section = |group: &[&Finding]| {
        let unlisted = ("Not foreseen", "These claims are in neither `errata.csv` nor `undecided.csv`.");
        let (title, note) = group[0].known().map_or(unlisted, |known| (&known.title, &known.note));
        format!("### {}\n\n{}\n\n{}\n", escape(title), escape(note), table(group))
    };
    findings.chunk_by(|a, b| a.known() == b.known()).map(section).collect()
}

fn refuted_table(findings: &[&Finding]) -> String {
    let row = |finding: &&Finding| {
        let gap = finding.gap().and_then(|gap| gap.rounded(2)).unwrap_or_default();
        let (source, printed) = (finding.source().into(), escape(finding.printed()));
        vec![source, symbol(finding), place(finding), printed, value(finding), gap, verdict(finding)]
    };
    let header = ["Place", "Quantity", "(E∞, D)", "Printed", "True", "Outside the claim by", "Verdict"];
    table(&header, findings.iter().map(row))
}

/// The numbers that bear on an undecided statement.
fn related_table(findings: &[&Finding]) -> String {
    let row = |finding: &&Finding| vec![symbol(finding), place(finding), value(finding)];
    table(&["Our own finding", "(E∞, D)", "Proved value"], findings.iter().map(row))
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

/// One row for each statement that claims a set, with its true value at each front.
fn statement_table(findings: &[&Finding]) -> String {
    let findings: Vec<_> = findings.iter().copied().filter(|finding| finding.claimed().is_some()).collect();
    let all_columns: Vec<_> = columns().iter().map(front).collect();
    let row = |group: &[&Finding]| {
        let (first, places): (_, Vec<_>) = (group[0], group.iter().map(|finding| place(finding)).collect());
        // One entry if all fronts share it, and else one for each.
        let listed = |entry: fn(&Finding) -> Option<String>| {
            let entries: Vec<_> = group.iter().filter_map(|finding| entry(finding)).collect();
            let is_shared = entries.iter().all(|entry| *entry == entries[0]);
            entries[..if is_shared { entries.len().min(1) } else { entries.len() }].join(", ")
        };
        let claim = match listed(|finding| finding.claim.reading.clone()).as_str() {
            "" => first.printed().to_owned(),
            readings => format!("{}, read as {readings}", first.printed()),
        };
        vec![
            first.source().into(),
            escape(first.claim.statement.as_deref().unwrap_or_default()),
            symbol(first),
            escape(&claim),
            if places == all_columns { "the table's".into() } else { places.join(", ") },
            group.iter().map(|finding| value(finding)).collect::<Vec<_>>().join(", "),
            listed(|finding| Some(verdict(finding))),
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
