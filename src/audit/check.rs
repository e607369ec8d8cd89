//! Encloses what the claims are about. Claims on one front share its proofs.

use super::assertion::Verdict;
use super::claim::{BadRow, Claim, Claims, Subject};
use super::finding::{Audit, Finding};
use super::quantity::{Formula, Scales};
use crate::api::{Front, Layer, Options, Slope};
use crate::certificate::Statement;
use crate::check::arithmetic::{Bounds, Multi, Scalar};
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
    /// Where the accuracy of `options` does not decide a claim, its digits are raised.
    pub fn check(&self, options: &Options) -> Audit {
        let first: Vec<_> = self.claims.iter().map(|claim| (&claim.subject, options.digits)).collect();
        let (enclosures, mut statements) =
            enclose(&first, &options.progress.stage("checking claims", first.len()));
        let finding = |(claim, enclosure): (&Claim, _)| Finding { claim: claim.clone(), enclosure };
        let mut findings: Vec<_> = self.claims.iter().zip(enclosures).map(finding).collect();

        let mut tried = vec![options.digits.unwrap_or(9); findings.len()];
        for _ in 0..RETRIES {
            let open: Vec<_> = (0..findings.len())
                .filter(|&at| tried[at] < Options::MAX_DIGITS && is_too_wide(&findings[at], options))
                .collect();
            let again = |&at: &usize| {
                let wanted = tried[at].max(self.claims[at].assertion.digits()) + 3;
                tried[at] = wanted.next_multiple_of(DIGIT_STEP).min(Options::MAX_DIGITS);
                (&self.claims[at].subject, Some(tried[at]))
            };
            let requests: Vec<_> = open.iter().map(again).collect();
            let (sharper, more) =
                enclose(&requests, &options.progress.stage("adding digits", requests.len()));
            statements.extend(more);
            for (at, enclosure) in open.into_iter().zip(sharper) {
                match enclosure {
                    Ok(_) => findings[at].enclosure = enclosure,
                    Err(_) => tried[at] = Options::MAX_DIGITS,
                }
            }
        }

        let mut bad_rows = self.bad_rows.clone();
        findings.retain(|finding| match (&finding.enclosure, finding.line()) {
            (Err(Error::BadInput(message)), Some(line)) => {
                bad_rows.push(BadRow { line, message: message.clone() });
                false
            }
            _ => true,
        });
        bad_rows.sort_by_key(|row| row.line);
        let mut seen = BTreeSet::new();
        statements.retain(|statement| seen.insert(statement.words().to_owned()));
        Audit { findings, bad_rows, statements, is_paper: self.is_paper }
    }
}

/// Whether the enclosure leaves the claim open, or has lost demanded digits to a formula.
fn is_too_wide(finding: &Finding, options: &Options) -> bool {
    finding.enclosure().is_some_and(|enclosure| {
        let width = enclosure.relative_width();
        let misses_goal = options.digits.is_some() && width.is_finite() && width > options.goal().width();
        misses_goal || finding.verdict() == Verdict::Undecided
    })
}

/// An enclosure for each subject, and the statements from which they follow.
type Enclosures = (Vec<Result<Bounds>>, Vec<Statement>);

/// Encloses each subject at its digits.
fn enclose(requests: &[(&Subject, Option<u32>)], stage: &Stage) -> Enclosures {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, (subject, digits)) in requests.iter().enumerate() {
        let front =
            subject.parameters.as_ref().map(|p| (p.field(), p.diffusion(), p.ionization().to_string()));
        groups.entry((front, *digits)).or_default().push(at);
    }
    let groups: Vec<_> = groups.into_values().collect();
    let of_group = |group: &Vec<usize>| {
        let subjects: Vec<_> = group.iter().map(|&at| requests[at].0).collect();
        let options = Options { digits: requests[group[0]].1, ..Options::default() };
        enclose_on_one_front(&subjects, options, stage)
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
    let proofs = Proofs::new(subjects, options);
    let enclose = |subject: &&Subject| {
        let mut statement = None;
        let enclosure =
            proofs.enclose(subject, &mut statement).and_then(|value| stage.tick().map(|()| value));
        (enclosure, statement)
    };
    let (enclosures, own): (Vec<_>, Vec<_>) = subjects.par_iter().map(enclose).unzip();
    (enclosures, proofs.statements.into_iter().chain(own.into_iter().flatten()).collect())
}

/// What the subjects on one front share. A proof that none of them needs is absent.
struct Proofs {
    front: Option<Result<Front>>,
    scales: Option<Result<Scales>>,
    slope: Option<Result<Slope>>,
    layer: Option<Result<Layer>>,
    /// One for each of those proofs that succeeded.
    statements: Vec<Statement>,
}

fn proved<T>(proof: &Option<Result<T>>) -> Result<&T> {
    proof.as_ref().expect("each proof that a subject needs was tried").as_ref().map_err(Error::clone)
}

impl Proofs {
    fn new(subjects: &[&Subject], options: Options) -> Self {
        let needs = |test: fn(Formula) -> bool| subjects.iter().any(|subject| test(subject.quantity.formula));
        let layer = needs(|formula| matches!(formula, Formula::Layer)).then(|| Layer::prove_with(&options));
        let front = subjects[0].parameters.as_ref().map(|parameters| Front::prove_with(parameters, options));
        let curve = needs(|formula| matches!(formula, Formula::Curve(_))).then(|| proved(&front)?.curve());
        let scales = curve.is_some().then(|| Scales::new(proved(&front)?, proved(&curve)?));
        let slope = needs(|formula| matches!(formula, Formula::Slope(_))).then(|| proved(&front)?.slope());
        let statements = [
            layer.is_some().then(|| Statement::layer(proved(&layer)?)),
            front.is_some().then(|| Statement::front(proved(&front)?)),
            curve.is_some().then(|| Statement::curve(proved(&front)?, proved(&curve)?)),
            slope.is_some().then(|| Statement::slope(proved(&front)?, proved(&slope)?)),
        ];
        Self { front, scales, slope, layer, statements: statements.into_iter().flatten().flatten().collect() }
    }

    /// Sets `statement` if the subject needs a proof of its own.
    fn enclose(&self, subject: &Subject, statement: &mut Option<Statement>) -> Result<Bounds> {
        let k = || subject.k.as_ref().expect("a subject has the k that it needs");
        let front = || proved(&self.front);
        Bounds::new(match subject.quantity.formula {
            Formula::Front(read) => read(front()?)?,
            Formula::Curve(read) => read(proved(&self.scales)?),
            Formula::Slope(read) => read(front()?, proved(&self.slope)?)?,
            Formula::Growth(read) => {
                let growth = front()?.growth(k())?;
                *statement = Some(Statement::growth(front()?, k(), &growth)?);
                let s = growth.s().get();
                read(front()?, k().enclose(s.precision()), s)
            }
            Formula::Count(read) => {
                let (count, said) = read(front()?, k())?;
                *statement = Some(said);
                Multi::constant(count as f64)
            }
            Formula::Layer => proved(&self.layer)?.k_0_limit().get(),
            Formula::Evans(read) => {
                let s = subject.s.as_ref().expect("Δ has its s");
                let value = front()?.evans(k(), s)?;
                *statement = Some(Statement::evans(front()?, k(), s, &value)?);
                read(&value).get()
            }
        })
    }
}
