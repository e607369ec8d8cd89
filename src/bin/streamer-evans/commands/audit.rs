//! `audit`: verdicts on the paper's claims, or on those in a file.

use crate::arguments::ProofArguments;
use crate::failure::{Failure, Outcome};
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::audit::{Audit, Claims, Finding, Tolerance, Verdict, compare_estimates};
use streamer_evans::{Law, Report, files};

/// A longer cell does not widen its column.
const MAX_COLUMN: usize = 32;

/// Check the paper's numbers, or your own, against proved enclosures
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  streamer-evans audit
  streamer-evans audit results.csv --tolerance 2%

FILE is CSV, of at most 10,000 rows and 8 MiB:
  quantity,field,diffusion,k,value
  k_0,-1,0.1,,0.4825(5)
  s,-1,0.1,0.144,0.0519

A quantity is a key of another command's JSON. 0.4825(5) or 0.4825 ± 0.0005 claims
that interval, and a bare 0.0519 claims correct rounding.

Exit status: 2 if a row is bad; else 3 if a claim is refuted and no known erratum;
else 1 if one is undecided; else 0.")]
pub struct Arguments {
    /// A table of claims, or - for standard input; without it, the paper's
    file: Option<PathBuf>,
    /// Widen each claim by this fraction of its value, like 0.02 or 2%
    #[arg(long, value_name = "T", requires = "file", allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,
    /// Widen each claim by this amount, for values near 0
    #[arg(long, value_name = "A", requires = "file", allow_hyphen_values = true)]
    absolute_tolerance: Option<Tolerance>,
    /// The law for rows that name none: townsend (the default), or power:N
    #[arg(long, value_name = "LAW")]
    ionization: Option<Law>,
    /// Check only the 90 cells of the paper's table
    #[arg(long, conflicts_with = "file")]
    table: bool,
    /// Check only the slowest statements, which are otherwise left out
    #[arg(long, conflicts_with_all = ["file", "table"])]
    long: bool,
    /// Also write the report on the paper, in Markdown
    #[arg(long, value_name = "FILE.md", conflicts_with_all = ["file", "table", "long"])]
    report: Option<PathBuf>,
    /// Instead, compare the paper's floating-point methods with the enclosures, in Markdown
    #[arg(long, value_name = "FILE.md", exclusive = true)]
    estimates: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let guard = self.proof.guard().inputs(&self.file).outputs("--report", &self.report);
        output::check(guard.outputs("--estimates", &self.estimates))?;
        if let Some(path) = &self.estimates {
            return Ok(files::write(path, compare_estimates(&self.proof.limit.progress())?.as_bytes())?);
        }
        let options = self.proof.options()?;
        let audit = self.claims()?.check(&options);

        let mut report = Report::new("audit");
        for (key, size) in [("tolerance", &self.tolerance), ("absolute_tolerance", &self.absolute_tolerance)]
        {
            if let Some(size) = size {
                report.key(key, size);
            }
        }
        describe(&audit, &mut report);
        report.print(self.proof.json)?;
        if let Some((path, text)) = self.report.as_ref().zip(audit.report()) {
            files::write(path, text.as_bytes())?;
        }
        self.proof.certify(|| audit.statements().iter().cloned().map(Ok))?;
        status(&audit)
    }

    fn claims(&self) -> Outcome<Claims> {
        let law = self.ionization.clone().unwrap_or_default();
        let Some(path) = &self.file else {
            if law.to_string() != Law::default().to_string() {
                let message =
                    format!("the paper's numbers are for Townsend's law; give a FILE of claims for {law}");
                return Err(Failure::BadInput(message));
            }
            return Ok(match (self.table, self.long) {
                (true, _) => Claims::paper_table(),
                (_, true) => Claims::paper_long(),
                _ => Claims::paper(),
            });
        };
        let unreadable =
            |cause: String| Failure::BadInput(format!("cannot read '{}': {cause}", path.display()));
        let bytes = files::read(path, Claims::MAX_BYTES)?;
        let claims = Claims::read(&bytes, &law).map_err(|cause| unreadable(cause.to_string()))?;
        let [relative, absolute] =
            [&self.tolerance, &self.absolute_tolerance].map(|size| size.clone().unwrap_or_default());
        Ok(claims.with_tolerance(&relative, &absolute))
    }
}

fn place(finding: &Finding) -> String {
    finding.line().map_or_else(|| finding.source().to_owned(), |line| format!("line {line}"))
}

fn cells(finding: &Finding) -> [String; 8] {
    let front = finding.parameters();
    let verdict = match finding.verdict() {
        Verdict::Refuted if finding.erratum().is_some() => "REFUTED (known erratum)".to_owned(),
        Verdict::Confirmed => Verdict::Confirmed.to_string(),
        other => other.to_string().to_uppercase(),
    };
    let value = finding.rounded().or_else(|| finding.enclosure().map(|enclosure| enclosure.to_string()));
    let [field, diffusion, k] =
        [front.map(|front| front.field()), front.map(|front| front.diffusion()), finding.k()]
            .map(|number| number.map(ToString::to_string).unwrap_or_default());
    let (quantity, printed) = (finding.quantity().to_owned(), finding.printed().to_owned());
    [place(finding), quantity, field, diffusion, k, printed, value.unwrap_or_default(), verdict]
}

fn describe(audit: &Audit, report: &mut Report) {
    let header =
        ["place", "quantity", "E∞", "D", "k", "claimed", "true, rounded", "verdict"].map(String::from);
    let rows: Vec<_> = std::iter::once(header).chain(audit.findings().iter().map(cells)).collect();
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).filter(|&width| width <= MAX_COLUMN).max()
    };
    let widths: [_; 8] = std::array::from_fn(|column| width(column).unwrap_or_default());
    for row in &rows {
        let padded: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        report.line(padded.join("  ").trim_end());
    }

    report.line("");
    for finding in audit.findings() {
        if let Some(reason) = finding.reason() {
            report.line(format!("{}, {}: {reason}", place(finding), finding.quantity()));
        }
    }
    let [confirmed, refuted, undecided] =
        [Verdict::Confirmed, Verdict::Refuted, Verdict::Undecided].map(|verdict| audit.count(verdict));
    let known = audit.findings().iter().filter_map(Finding::erratum).count();
    let known = if known > 0 { format!(" ({known} as known errata)") } else { String::new() };
    let bad = match audit.bad_rows().len() {
        0 => String::new(),
        count => format!(", {count} not read"),
    };
    report.line(format!("{confirmed} confirmed, {refuted} refuted{known}, {undecided} undecided{bad}."));
    report.key("confirmed", confirmed).key("refuted", refuted).key("undecided", undecided);
    report.key("claims", audit.findings()).key("bad_rows", audit.bad_rows());
    if confirmed + refuted > 0 {
        report.proved("the true value satisfies each confirmed claim, and no refuted one.");
    }
}

fn status(audit: &Audit) -> Outcome {
    if !audit.bad_rows().is_empty() {
        let lines: Vec<_> =
            audit.bad_rows().iter().map(|row| format!("line {}: {}", row.line, row.message)).collect();
        return Err(Failure::BadInput(lines.join("\nerror: ")));
    }
    let summary = |verdict: Verdict| {
        let is_open = |finding: &&Finding| finding.verdict() == verdict && finding.erratum().is_none();
        let mut open = audit.findings().iter().filter(is_open);
        let first = open.next()?;
        let reason = first.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
        let more = match open.count() {
            0 => String::new(),
            count => format!(" (and {count} more)"),
        };
        Some(format!(
            "{}: {} = {} is {verdict}{more}{reason}",
            place(first),
            first.quantity(),
            first.printed()
        ))
    };
    let failure = summary(Verdict::Refuted).map(Failure::Refuted);
    failure.or_else(|| summary(Verdict::Undecided).map(Failure::Unproved)).map_or(Ok(()), Err)
}
