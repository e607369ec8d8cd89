//! `audit`: verdicts on the paper's claims, or on those in a file.

use crate::arguments::ProofArguments;
use crate::failure::{Failure, Outcome};
use crate::output::{self, Print};
use std::path::PathBuf;
use streamer_evans::audit::{Claims, FileOptions, Objection, Tolerance, compare_estimates};
use streamer_evans::{Exact, Law, files};

/// Check the paper's numbers, or your own, against proved enclosures
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  streamer-evans audit
  streamer-evans audit results.csv --tolerance 2%
  streamer-evans audit rates.dat --field -1 --diffusion 0.1 --plot rates.pdf

FILE is a table in text or a workbook, of at most 10,000 rows and 8 MiB. It has a
claim in each row, or a column for each quantity:
  quantity,field,diffusion,k,value        # k    s       s_err
  k_0,-1,0.1,,0.4825(5)                   0.144  0.0519  0.0002
  s,-1,0.1,0.144,0.0519                   0.3    0.0356  0.0002

A quantity is a key of another command's JSON. 0.4825(5) or 0.4825 ± 0.0005 claims
that interval, and a bare 0.0519 claims correct rounding.

Exit status: 2 if a row is bad; else 3 if a claim is refuted and no known erratum;
else 1 if one is undecided and not known to be; else 0.")]
pub struct Arguments {
    /// A table of claims, or - for standard input; without it, the paper's
    file: Option<PathBuf>,
    /// Widen each claim by this fraction of its value, like 0.02 or 2%
    #[arg(long, value_name = "T", requires = "file", allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,
    /// Widen each claim by this amount, for values near 0
    #[arg(long, value_name = "A", requires = "file", allow_hyphen_values = true)]
    absolute_tolerance: Option<Tolerance>,
    /// E∞, for rows that give none
    #[arg(long, value_name = "E", requires = "file", allow_hyphen_values = true)]
    field: Option<Exact>,
    /// D, for rows that give none
    #[arg(long, value_name = "D", requires = "file", allow_hyphen_values = true)]
    diffusion: Option<Exact>,
    /// The law for rows that name none: townsend (the default), power:N, or a formula in E
    #[arg(long, value_name = "LAW", allow_hyphen_values = true)]
    ionization: Option<Law>,
    /// The sheet of a workbook, if several hold claims
    #[arg(long, value_name = "NAME", requires = "file")]
    sheet: Option<String>,
    /// Draw the claims over the proved curve: PNG or PDF by the extension, and otherwise SVG
    #[arg(long, value_name = "PICTURE", requires = "file")]
    plot: Option<PathBuf>,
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
    #[arg(long, value_name = "FILE.md", conflicts_with_all = ["file", "ionization", "table", "long", "report", "json", "digits", "certificate"])]
    estimates: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let guard = self.proof.guard().inputs(&self.file).outputs("--plot", &self.plot);
        output::check(guard.outputs("--report", &self.report).outputs("--estimates", &self.estimates))?;
        if let Some(path) = &self.estimates {
            return Ok(files::write(path, compare_estimates(&self.proof.limit.progress())?.as_bytes())?);
        }
        let (options, claims) = (self.proof.options()?, self.claims()?);
        if self.plot.is_some() {
            claims.check_figure()?;
        }
        let audit = claims.check(&options);
        let mut summary = audit.summary();
        for (key, size) in [("tolerance", &self.tolerance), ("absolute_tolerance", &self.absolute_tolerance)]
        {
            if let Some(size) = size {
                summary.key(key, size);
            }
        }
        summary.print(self.proof.json)?;

        let status = match audit.objection() {
            None => Ok(()),
            Some(Objection::Stopped(error)) => return Err(error.into()),
            Some(Objection::BadRows(rows)) => Err(Failure::BadInput(rows.replace('\n', "\nerror: "))),
            Some(Objection::Refuted(claim)) => Err(Failure::Refuted(claim)),
            Some(other) => Err(Failure::Unproved(other.to_string())),
        };
        if let Some((path, text)) = self.report.as_ref().zip(audit.report()) {
            files::write(path, text.as_bytes())?;
        }
        self.proof.certify(|| audit.statements().iter().cloned().map(Ok))?;
        let drawn = self.plot.as_ref().map_or(Ok(()), |path| audit.figure(&options)?.write(path));
        if let (Err(_), Err(error)) = (&status, &drawn) {
            output::remark(&format!("error: no plot was written: {error}\n"));
        }
        status.and(drawn.map_err(Failure::from))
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
        let mut given = FileOptions::default();
        (given.field, given.diffusion) = (self.field.clone(), self.diffusion.clone());
        (given.ionization, given.sheet) = (law, self.sheet.clone());
        let [relative, absolute] =
            [&self.tolerance, &self.absolute_tolerance].map(|size| size.clone().unwrap_or_default());
        Ok(Claims::open(path, &given)?.with_tolerance(&relative, &absolute))
    }
}
