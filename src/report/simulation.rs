//! Simulated growth rates, beside proved ones.

use super::{Report, one_or_list};
use crate::approx::{self, simulation::Estimate};
use crate::{Bounds, Exact, Parameters};
use serde_json::{Value, json};

impl Report {
    /// The `runs` of a simulation, and the `certified` rates at the same wave numbers.
    pub fn simulation(
        parameters: &Parameters,
        wave_numbers: &[Exact],
        runs: &[Result<Estimate, approx::Error>],
        certified: &[crate::Result<Bounds>],
    ) -> Self {
        let mut report = Self::about("simulate", parameters);
        for ((k, run), s) in wave_numbers.iter().zip(runs).zip(certified) {
            match run {
                Ok(estimate) => report.line(describe(k, estimate)),
                Err(error) => report.line(format!("no estimate of s({k}): {error}")),
            };
            match s {
                Ok(s) => report.digits(&format!("certified s({k})"), *s),
                Err(error) => report.line(format!("no certified s({k}): {error}")),
            };
            if let (Ok(estimate), Ok(s)) = (run, s) {
                report.line(format!("  estimate − certified ≈ {:.1e}", estimate.growth_rate - s.midpoint()));
            }
        }
        let column =
            |read: fn(&Estimate) -> Value| one_or_list(runs.iter().map(|run| run.as_ref().ok().map(read)));
        report.key("k", one_or_list(wave_numbers));
        report.key("s_estimate", column(|estimate| estimate.growth_rate.into()));
        report.key("error_estimate", column(|estimate| estimate.error.total().into()));
        report.key("s", one_or_list(certified.iter().map(|s| s.as_ref().ok())));
        report.key("simulation", column(details));
        if certified.iter().any(Result::is_ok) {
            report.line(
                "Proved: each certified enclosure holds a simple, locally unique zero of the Evans function.",
            );
        }
        let note = "the simulated rate and its error are floating-point estimates, not bounds.";
        report.key("note", note).not_proved(note);
        report
    }
}

fn describe(k: &Exact, estimate: &Estimate) -> String {
    let (error, settings) = (estimate.error, estimate.settings);
    let places = (1.0 - error.total().log10().floor()).clamp(0.0, 16.0) as usize;
    format!(
        "estimate  s({k}) ≈ {:.places$}, with an estimated error of {:.1e}\n  \
         error from the grid {:.1e}, δ {:.1e}, the domain {:.1e}, the transient {:.1e}\n  \
         δ = {:.2e}, spacing {:.2e}, time step {:.2e}, duration {:.2e}",
        estimate.growth_rate,
        error.total(),
        error.grid,
        error.delta,
        error.domain,
        error.transient,
        settings.delta,
        settings.spacing,
        settings.time_step,
        settings.duration
    )
}

fn details(estimate: &Estimate) -> Value {
    let (error, settings) = (estimate.error, estimate.settings);
    json!({
        "error_parts": {"grid": error.grid, "delta": error.delta, "domain": error.domain, "transient": error.transient},
        "delta": settings.delta,
        "spacing": settings.spacing,
        "time_step": settings.time_step,
        "duration": settings.duration,
        "behind": settings.behind,
        "ahead": settings.ahead,
        "charge_imbalance": estimate.charge_imbalance,
    })
}
