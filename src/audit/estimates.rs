//! The paper's two floating-point methods, measured against the enclosures. Nothing here is proved.

use super::markdown::{fill, front, table};
use crate::api::Front;
use crate::approx::paper_scheme::{self, Scheme};
use crate::approx::{self, Medium, simulation};
use crate::check::arithmetic::Bounds;
use crate::check::model::Parameters;
use crate::error::{Error, Result};
use crate::progress::{Progress, Stage};
use rayon::prelude::*;

const TEMPLATE: &str = include_str!("../../paper-checks/estimates.template.md");

/// E∞, D and the wave numbers: a range of them on the paper's main curve, and one near each other maximum.
const CURVES: [(&str, &str, &[&str]); 5] = [
    ("-1", "0.1", &["0.001", "0.01", "0.05", "0.144", "0.25", "0.45", "0.6"]),
    ("-1", "0.01", &["0.35"]),
    ("-2", "0.1", &["0.25"]),
    ("-5", "0.1", &["0.45"]),
    ("-10", "0.1", &["0.6"]),
];
/// Other places for ξ = 0, and shorter cuts, than those of the default scheme.
const OFFSETS: [f64; 2] = [-2.5, 2.5];
const CUTS: [f64; 2] = [30.0, 50.0];
/// Longer waves take too long to simulate.
const LEAST_SIMULATED: f64 = 0.05;
/// Smaller errors are those of the floating-point front, and vary with the machine.
const NOISE: f64 = 1e-8;

type Trial<T> = std::result::Result<T, approx::Error>;

/// Both methods at one front and one wave number.
struct Comparison {
    front: String,
    k: &'static str,
    certified: Bounds,
    scheme: paper_scheme::Estimate,
    at_offsets: [Trial<paper_scheme::Estimate>; 2],
    at_cuts: [Trial<paper_scheme::Estimate>; 2],
    /// The simulated rate, and its own estimate of its error.
    simulated: Option<(f64, f64)>,
}

/// Two digits of an error.
fn error(size: f64) -> String {
    if size.abs() < NOISE { format!("< {NOISE:e}") } else { format!("{size:.1e}") }.replace('-', "−")
}

impl Comparison {
    fn new(proved: &Front, k: &'static str, stage: &Stage) -> Result<Self> {
        let failed = |cause: approx::Error| Error::NoSuchQuantity(format!("no estimate at k = {k}: {cause}"));
        let (parameters, exact_k) = (proved.parameters(), k.parse()?);
        let (certified, wave_number) = (proved.growth_on_curve(&exact_k)?.s(), exact_k.to_f64());
        let alpha = parameters.ionization().estimate();
        let medium = Medium::new(-parameters.field().to_f64(), parameters.diffusion().to_f64(), &alpha)
            .map_err(failed)?;
        let solve = |scheme| paper_scheme::growth_rate(&medium, wave_number, &scheme);
        let simulate = || simulation::growth_rate(&medium, wave_number, &Default::default(), |_| {});
        let simulated = (wave_number >= LEAST_SIMULATED).then(simulate).transpose().map_err(failed)?;
        let comparison = Self {
            front: front(parameters),
            k,
            certified,
            scheme: solve(Scheme::default()).map_err(failed)?,
            at_offsets: OFFSETS.map(|offset| solve(Scheme { offset, ..Scheme::default() })),
            at_cuts: CUTS.map(|cut| solve(Scheme { cut, ..Scheme::default() })),
            simulated: simulated.map(|run| (run.growth_rate, run.error.total())),
        };
        stage.tick()?;
        Ok(comparison)
    }

    /// The front, k and s(k), then `cells`.
    fn row(&self, cells: impl IntoIterator<Item = String>) -> Vec<String> {
        let rate = self.certified.rounded(6).unwrap_or_default().replace('-', "−");
        [self.front.clone(), self.k.to_owned(), rate].into_iter().chain(cells).collect()
    }

    fn scheme_row(&self) -> Vec<String> {
        let (truth, scheme) = (self.certified.midpoint(), self.scheme);
        self.row([scheme.growth_rate - truth, scheme.step_error, scheme.cut_error(truth)].map(error))
    }

    fn choices_row(&self) -> Vec<String> {
        let truth = self.certified.midpoint();
        let shown = |size: Option<f64>| size.map_or("no zero".into(), error);
        let steps = self.at_offsets.iter().map(|trial| trial.as_ref().ok().map(|found| found.step_error));
        let cuts = self.at_cuts.iter().map(|trial| trial.as_ref().ok().map(|found| found.cut_error(truth)));
        self.row(steps.chain(cuts).map(shown))
    }

    fn simulation_row(&self) -> Option<Vec<String>> {
        let (rate, spread) = self.simulated?;
        let estimate = format!("{rate:.5}").replace('-', "−");
        Some(self.row([estimate, error(rate - self.certified.midpoint()), error(spread)]))
    }
}

/// Compares the paper's Evans scheme and a simulation with proved growth rates, and returns the page
/// that is kept as `paper-checks/estimates.md`. It takes about a minute of one core.
pub fn compare_estimates(progress: &Progress) -> Result<String> {
    let stage = progress.stage("comparing estimates", CURVES.iter().map(|(_, _, list)| list.len()).sum());
    let of_curve = |&(field, diffusion, list): &(&str, &str, &[&'static str])| {
        let front = Front::prove(&Parameters::new(field.parse()?, diffusion.parse()?)?)?;
        list.par_iter().map(|k| Comparison::new(&front, k, &stage)).collect::<Result<Vec<_>>>()
    };
    let curves = CURVES.par_iter().map(of_curve).collect::<Result<Vec<_>>>()?;
    let all = || curves.iter().flatten();
    let with = |more: &[String]| [&["(E∞, D)", "k", "Proved s(k)"].map(String::from), more].concat();

    let scheme = with(&["Error of the scheme", "From the step", "From the cut"].map(String::from));
    let offsets = OFFSETS.map(|offset| format!("Step, offset {offset}").replace('-', "−"));
    let choices = with(&[offsets, CUTS.map(|cut| format!("Cut, L = {cut}"))].concat());
    let simulated = with(&["Simulated", "Its error", "Its own error estimate"].map(String::from));
    let parts = [
        ("{scheme}", table(&scheme, all().map(Comparison::scheme_row))),
        ("{choices}", table(&choices, all().map(Comparison::choices_row))),
        ("{simulation}", table(&simulated, all().filter_map(Comparison::simulation_row))),
    ];
    Ok(fill(TEMPLATE, &parts))
}
