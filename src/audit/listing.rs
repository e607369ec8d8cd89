//! Findings as plain text.

use super::claim::Basis;
use super::finding::Finding;
use super::outcome::{Audit, BASES, VERDICTS};
use super::value::Verdict;
use super::value::spelling::quoted;
use crate::check::model::Law;
use std::collections::HashMap;
use std::fmt;

/// A longer cell does not widen its column.
const MAX_COLUMN: usize = 32;
/// The most places that are named for one remark.
const MAX_PLACES: usize = 8;

impl Finding {
    /// Its line, or its place in the paper.
    pub(super) fn place(&self) -> String {
        self.line().map_or_else(|| self.source().to_owned(), |line| format!("line {line}"))
    }

    fn cells(&self) -> [String; 10] {
        let front = self.parameters();
        let verdict = match self.verdict() {
            Verdict::Confirmed => Verdict::Confirmed.to_string(),
            other => other.to_string().to_uppercase(),
        };
        let known = if self.erratum().is_some() { " (known erratum)" } else { " (known)" };
        let marks = [self.is_known().then_some(known), self.is_marginal().then_some(", marginal")];
        let value = self.rounded().or_else(|| self.enclosure().map(|enclosure| enclosure.to_string()));
        let [field, diffusion, k] =
            [front.map(|front| front.field()), front.map(|front| front.diffusion()), self.k()]
                .map(|number| number.map(ToString::to_string).unwrap_or_default());
        [
            self.place(),
            self.quantity().to_owned(),
            field,
            diffusion,
            front.map(|front| front.ionization().to_string()).unwrap_or_default(),
            k,
            self.printed().to_owned(),
            self.basis().to_string(),
            value.unwrap_or_default(),
            marks.into_iter().flatten().fold(verdict, |text, mark| text + mark),
        ]
    }
}

/// One sentence with the claim, the enclosure and the gap, as a failed test should show them.
impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {} is {}", self.quantity(), self.printed(), self.verdict())?;
        if let Some((claimed, enclosure)) = self.claimed().zip(self.enclosure()) {
            write!(formatter, ": it claims {claimed}, and the enclosure is {enclosure}")?;
        }
        if let Some(gap) = self.gap() {
            write!(formatter, ", a gap of {}", gap.rounded(2).unwrap_or_else(|| gap.to_string()))?;
        }
        let more = [self.note(), self.hint(), self.law_caveat()].map(|sentence| sentence.map(String::from));
        self.reason()
            .into_iter()
            .chain(more.into_iter().flatten())
            .try_for_each(|sentence| write!(formatter, "; {sentence}"))
    }
}

impl Audit {
    fn write_table(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header =
            ["place", "quantity", "E∞", "D", "law", "k", "claimed", "basis", "true, rounded", "verdict"];
        let rows: Vec<_> = std::iter::once(header.map(String::from))
            .chain(self.findings.iter().map(Finding::cells))
            .collect();
        // A column is left out if it only repeats a default.
        let is_shown = |&column: &usize| {
            let usual = match header[column] {
                "law" => Law::default().to_string(),
                "basis" => Basis::Printed.to_string(),
                _ => return true,
            };
            rows[1..].iter().any(|row| !row[column].is_empty() && row[column] != usual)
        };
        let with_width = |column: usize| {
            let widths = rows.iter().map(|row| row[column].chars().count());
            (column, widths.filter(|&width| width <= MAX_COLUMN).max().unwrap_or_default())
        };
        let columns: Vec<_> = (0..header.len()).filter(is_shown).map(with_width).collect();
        for row in &rows {
            let padded: Vec<_> = columns.iter().map(|&(at, width)| format!("{:width$}", row[at])).collect();
            writeln!(formatter, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }

    /// Each sentence once, after the places that it is about.
    fn write_sentences(
        &self,
        formatter: &mut fmt::Formatter<'_>,
        label: &str,
        sentence: impl Fn(&Finding) -> Option<String>,
    ) -> fmt::Result {
        let (mut groups, mut index) = (Vec::new(), HashMap::new());
        for finding in &self.findings {
            let Some(text) = sentence(finding) else { continue };
            let at = *index.entry((finding.quantity(), text.clone())).or_insert(groups.len());
            if at == groups.len() {
                groups.push((finding.quantity(), text, Vec::new()));
            }
            groups[at].2.push(finding.place());
        }
        for (quantity, text, mut places) in groups {
            places.dedup();
            if places.len() > MAX_PLACES {
                let more = places.drain(MAX_PLACES..).count();
                places.push(format!("{more} more"));
            }
            writeln!(formatter, "{label}{}, {quantity}: {text}", places.join(", "))?;
        }
        Ok(())
    }

    fn write_counts(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.findings.iter().any(|finding| finding.basis() != Basis::Printed) {
            for (basis, label) in BASES.into_iter().zip(["As printed", "As interpreted by this audit"]) {
                let counts = VERDICTS.map(|verdict| format!("{} {verdict}", self.count_on(basis, verdict)));
                writeln!(formatter, "{label}: {}.", counts.join(", "))?;
            }
        }
        let with_known = |verdict: Verdict| {
            let known =
                self.findings.iter().filter(|found| found.verdict() == verdict && found.is_known()).count();
            let count = format!("{} {verdict}", self.count(verdict));
            match verdict {
                _ if known == 0 => count,
                Verdict::Refuted => format!("{count} ({known} as known errata)"),
                _ => format!("{count} ({known} known to be open)"),
            }
        };
        let bad = match self.bad_rows().len() {
            0 => String::new(),
            count => format!(", {count} not read"),
        };
        write!(formatter, "{}{bad}.", VERDICTS.map(with_known).join(", "))
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(formatter)?;
        writeln!(formatter)?;
        self.write_sentences(formatter, "", Finding::reason)?;
        self.write_sentences(formatter, "Note on ", |finding| finding.note().map(String::from))?;
        self.write_sentences(formatter, "The law of ", |finding| finding.law_caveat().map(String::from))?;
        self.write_sentences(formatter, "Hint for ", |finding| finding.hint().map(String::from))?;
        if !self.skipped_columns().is_empty() {
            let names: Vec<_> = self.skipped_columns().iter().map(|name| quoted(name)).collect();
            writeln!(formatter, "Skipped columns: {}.", names.join(", "))?;
        }
        self.remarks().iter().try_for_each(|remark| writeln!(formatter, "{remark}"))?;
        self.write_counts(formatter)
    }
}
