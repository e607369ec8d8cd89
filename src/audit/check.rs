//! Encloses what the claims are about. Claims on one front share its proofs.

use super::assertion::Verdict;
use super::claim::{BadRow, Claim, Claims, Subject};
use super::finding::{Audit, Finding};
use super::quantity::{Formula, Scales};
use crate::api::{Front, Layer, Options, Slope};
use crate::arithmetic::{Bounds, Multi, Scalar};
use crate::error::{Error, Result};
use crate::progress::Stage;
use rayon::prelude::*;
use std::collections::BTreeMap;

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
        let enclosures = enclose(&first, &options.progress.stage("checking claims", first.len()));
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
            let sharper = enclose(&requests, &options.progress.stage("adding digits", requests.len()));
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
        Audit { findings, bad_rows, is_paper: self.is_paper }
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

/// An enclosure for each subject, at its digits.
fn enclose(requests: &[(&Subject, Option<u32>)], stage: &Stage) -> Vec<Result<Bounds>> {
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
        group.iter().copied().zip(enclose_on_one_front(&subjects, options, stage)).collect::<Vec<_>>()
    };
    // A waiting thread starts on other groups, so the batch bounds the fronts in memory.
    let batches = groups.chunks(4 * rayon::current_num_threads());
    let mut results: Vec<_> =
        batches.flat_map(|batch| batch.par_iter().flat_map_iter(of_group).collect::<Vec<_>>()).collect();
    results.sort_by_key(|(at, _)| *at);
    results.into_iter().map(|(_, result)| result).collect()
}

fn enclose_on_one_front(subjects: &[&Subject], options: Options, stage: &Stage) -> Vec<Result<Bounds>> {
    let proofs = Proofs::new(subjects, options);
    let enclose = |subject: &&Subject| {
        let enclosure = proofs.enclose(subject);
        stage.tick();
        enclosure
    };
    subjects.par_iter().map(enclose).collect()
}

/// What the subjects on one front share. A proof that none of them needs is absent.
struct Proofs {
    front: Option<Result<Front>>,
    scales: Option<Result<Scales>>,
    slope: Option<Result<Slope>>,
    layer: Option<Result<Layer>>,
}

fn proved<T>(proof: &Option<Result<T>>) -> Result<&T> {
    proof.as_ref().expect("each proof that a subject needs was tried").as_ref().map_err(Error::clone)
}

impl Proofs {
    fn new(subjects: &[&Subject], options: Options) -> Self {
        let needs = |test: fn(Formula) -> bool| subjects.iter().any(|subject| test(subject.quantity.formula));
        let layer = needs(|formula| matches!(formula, Formula::Layer)).then(|| Layer::prove_with(&options));
        let front = subjects[0].parameters.as_ref().map(|parameters| Front::prove_with(parameters, options));
        let scales = needs(|formula| matches!(formula, Formula::Curve(_)))
            .then(|| proved(&front).and_then(|front| Scales::new(front, &front.curve()?)));
        let slope = needs(|formula| matches!(formula, Formula::Slope(_))).then(|| proved(&front)?.slope());
        Self { front, scales, slope, layer }
    }

    fn enclose(&self, subject: &Subject) -> Result<Bounds> {
        let k = || subject.k.as_ref().expect("a subject has the k that it needs");
        let front = || proved(&self.front);
        Bounds::new(match subject.quantity.formula {
            Formula::Front(read) => read(front()?)?,
            Formula::Curve(read) => read(proved(&self.scales)?),
            Formula::Slope(read) => read(front()?, proved(&self.slope)?)?,
            Formula::Growth(read) => {
                let s = front()?.growth(k())?.s().get();
                read(front()?, k().enclose(s.precision()), s)
            }
            Formula::Count(read) => Multi::constant(read(front()?, k())? as f64),
            Formula::Layer => proved(&self.layer)?.k_0_limit().get(),
            Formula::Evans(read) => {
                read(&front()?.evans(k(), subject.s.as_ref().expect("Δ has its s"))?).get()
            }
        })
    }
}
