//! Checks claims: groups them by front, and raises the digits for those that stay open.

use super::claim::{BadRow, Claim, Claims, Subject};
use super::finding::{Enclosed, Finding};
use super::outcome::Audit;
use super::proofs::Proofs;
use super::value::ClaimedValue;
use crate::api::Options;
use crate::certificate::Statement;
use crate::error::{Error, Result};
use crate::progress::Stage;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// How often the digits are raised for a claim that stays undecided.
const RETRIES: usize = 2;
/// Raised digits are a multiple of this, so that claims share them.
const DIGIT_STEP: u32 = 10;

impl Claims {
    /// Gives each claim its verdict, on all cores.
    ///
    /// Where the accuracy of `options` does not decide a claim, its digits are raised. If the time limit or
    /// the [`Cancel`](crate::Cancel) of `options` stops the proofs, the remaining claims are undecided,
    /// and [`Audit::objection`] says so.
    pub fn check(&self, options: &Options) -> Audit {
        let first: Vec<_> = self.claims.iter().map(|claim| (&claim.subject, options.digits)).collect();
        let (enclosures, mut statements) = enclose(&first, options, "checking claims");
        let finding = |(claim, enclosed): (&Claim, _)| Finding { claim: claim.clone(), enclosed };
        let mut findings: Vec<_> = self.claims.iter().zip(enclosures).map(finding).collect();

        let mut tried = vec![options.digits.unwrap_or(9); findings.len()];
        for _ in 0..RETRIES {
            let open: Vec<_> = (0..findings.len())
                .filter(|&at| tried[at] < Options::MAX_DIGITS && is_too_wide(&findings[at], options))
                .collect();
            let again = |&at: &usize| {
                let wanted = tried[at].max(findings[at].claimed().map_or(0, ClaimedValue::digits)) + 3;
                tried[at] = wanted.next_multiple_of(DIGIT_STEP).min(Options::MAX_DIGITS);
                (&self.claims[at].subject, Some(tried[at]))
            };
            let requests: Vec<_> = open.iter().map(again).collect();
            let (sharper, more) = enclose(&requests, options, "adding digits");
            statements.extend(more);
            for (at, enclosed) in open.into_iter().zip(sharper) {
                match enclosed {
                    Ok(_) | Err(Error::Stopped { .. }) => findings[at].enclosed = enclosed,
                    Err(_) => tried[at] = Options::MAX_DIGITS,
                }
            }
        }

        let mut unread = self.unread.clone();
        findings.retain(|finding| match (&finding.enclosed, finding.line()) {
            (Err(Error::BadInput(message)), Some(line)) => {
                unread.bad_rows.push(BadRow { line, message: message.clone() });
                false
            }
            _ => true,
        });
        unread.bad_rows.sort_by_key(|row| row.line);
        let mut seen = BTreeSet::new();
        statements.retain(|statement| seen.insert(statement.words().to_owned()));
        Audit { findings, unread, statements, is_paper: self.is_paper }
    }
}

/// Whether the enclosure leaves the claim open, or has lost demanded digits to a formula.
fn is_too_wide(finding: &Finding, options: &Options) -> bool {
    finding.enclosure().is_some_and(|enclosure| {
        let width = enclosure.relative_width();
        let misses_goal = options.digits.is_some() && width.is_finite() && width > options.goal().width();
        misses_goal || finding.is_straddled()
    })
}

/// An enclosure for each subject, and the statements from which they follow.
type Enclosures = (Vec<Result<Enclosed>>, Vec<Statement>);

/// Encloses each subject at its digits.
fn enclose(requests: &[(&Subject, Option<u32>)], options: &Options, step: &str) -> Enclosures {
    let stage = options.progress.stage(step, requests.len());
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, (subject, digits)) in requests.iter().enumerate() {
        let front =
            subject.parameters.as_ref().map(|p| (p.field(), p.diffusion(), p.ionization().to_string()));
        groups.entry((front, *digits)).or_default().push(at);
    }
    let groups: Vec<_> = groups.into_values().collect();
    let of_group = |group: &Vec<usize>| {
        let subjects: Vec<_> = group.iter().map(|&at| requests[at].0).collect();
        let options = Options { digits: requests[group[0]].1, progress: options.progress.silent() };
        enclose_on_one_front(&subjects, options, &stage)
    };
    // A waiting thread starts on other groups, so the batch bounds the fronts in memory.
    let batches = groups.chunks(4 * rayon::current_num_threads());
    let (enclosures, statements): (Vec<_>, Vec<_>) =
        batches.flat_map(|batch| batch.par_iter().map(of_group).collect::<Vec<_>>()).unzip();
    let mut results: Vec<_> = groups.iter().flatten().zip(enclosures.into_iter().flatten()).collect();
    results.sort_by_key(|(at, _)| **at);
    (results.into_iter().map(|(_, result)| result).collect(), statements.concat())
}

fn enclose_on_one_front(subjects: &[&Subject], options: Options, stage: &Stage) -> Enclosures {
    if let Err(stopped) = options.progress.go_on() {
        return (vec![Err(stopped); subjects.len()], Vec::new());
    }
    let proofs = Proofs::new(subjects, options);
    let enclose = |subject: &&Subject| {
        let mut statement = None;
        let enclosed = proofs.enclose(subject, &mut statement);
        // What is proved stays so; the next proof will notice a stop.
        let _ = stage.tick();
        (enclosed, statement)
    };
    let (enclosures, own): (Vec<_>, Vec<_>) = subjects.par_iter().map(enclose).unzip();
    (enclosures, proofs.statements.into_iter().chain(own.into_iter().flatten()).collect())
}
