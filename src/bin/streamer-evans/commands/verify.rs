//! `verify`: a second proof of the statements in certificates.

use crate::arguments::TimeLimit;
use crate::failure::{Failure, Outcome};
use crate::output::Print;
use std::path::{Path, PathBuf};
use streamer_evans::{Certificate, Error, Report, Statement, Verifier, files};

/// Prove the statements of a certificate again, from its witnesses, in an independent arithmetic
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  streamer-evans growth --field -1 --diffusion 0.1 -k 0.144 --certificate growth.json
  streamer-evans verify growth.json

Exit status: 0 all statements are proved; 1 the time limit ran out; 2 a file is malformed, of an
unknown version or past the limits; 3 a statement is false, or could not be proved again.")]
pub struct Arguments {
    /// One or more files that --certificate wrote; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Check only the statements of these kinds, like front,growth
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    only: Vec<String>,
    /// Use only the witnesses in the file, and never plan new ones
    #[arg(long)]
    strict: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limit: TimeLimit,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let certificates = self.files.iter().map(|path| read(path)).collect::<Outcome<Vec<_>>>()?;
        let statements = || certificates.iter().flat_map(Certificate::statements);
        if let Some(kind) = self.only.iter().find(|&kind| statements().all(|one| one.kind() != kind)) {
            return Err(Failure::BadInput(format!("there is no statement of the kind '{kind}' to check")));
        }
        let chosen =
            |one: &Statement| self.only.is_empty() || self.only.iter().any(|kind| kind == one.kind());
        let verifier = Verifier::default().with_progress(self.limit.progress());
        let verifier = if self.strict { verifier.strict() } else { verifier };
        let mut replanned = Vec::new();
        for (path, certificate) in self.files.iter().zip(&certificates) {
            replanned.extend(verifier.examine(certificate, chosen).map_err(|error| in_file(path, error))?);
        }

        let proved: Vec<_> = statements().filter(|one| chosen(one)).map(Statement::words).collect();
        let skipped = statements().count() - proved.len();
        let mut report = Report::new("verify");
        report.key("verified", &proved).key("skipped", skipped);
        for words in proved {
            report.line(format!("Verified: {words}"));
        }
        report.key("replanned", replanned.iter().map(|one| one.words()).collect::<Vec<_>>());
        if !replanned.is_empty() {
            let kinds: Vec<_> = replanned.iter().map(|one| one.kind()).collect();
            report.line(format!(
                "Proved from new witnesses, as those in the file did not suffice: {}.",
                kinds.join(", ")
            ));
        }
        if skipped > 0 {
            report.line(format!("Statements of other kinds, which were not checked: {skipped}."));
        }
        report.print(self.json)
    }
}

fn read(path: &Path) -> Outcome<Certificate> {
    // UTF-16 takes twice the bytes.
    let text = files::read_text(path, 2 * Certificate::MAX_BYTES)?;
    Certificate::from_json(&text).map_err(|error| in_file(path, error))
}

fn in_file(path: &Path, error: Error) -> Failure {
    let message = format!("{}: {error}", path.display());
    match error {
        Error::BadInput(_) => Failure::BadInput(message),
        Error::Stopped { timed_out: false, .. } => Failure::Interrupted(message),
        Error::Stopped { .. } => Failure::Unproved(message),
        _ => Failure::Refuted(message),
    }
}
