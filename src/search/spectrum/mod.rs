//! The search for radii, arcs and bands. Its choices affect speed, never validity.

mod arcs;
mod damped;
mod envelopes;
mod plan;
mod ranges;

pub use damped::{guess_last_damped, search_undamped};
pub use envelopes::guess_envelopes;
#[cfg(test)]
pub use plan::{ArcPlan, BandPlan};
pub use plan::{CountPlan, StabilityPlan};

use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::evans::Evans;
use crate::check::roots::{Analytic, Around, Bracket};
use crate::check::spectrum::{
    Band, CORNER, Cells, Count, END, Instability, Leg, Origin, Path, Region, Stability, Zeros,
};
use crate::error::Result;
use crate::progress::Stage;
use arcs::{Budget, Cover, DERIVATIVE_LOSS, INNER, best_rim};
use plan::counted;
use ranges::{geometric, least, on_each, short};

/// The wave numbers of a band differ by at most about this factor below k₀, and by the second above it.
const BAND_RATIO: f64 = 6.0;
const STABLE_RATIO: f64 = 2.5;

/// Counts the eigenvalues with Re s ≥ 0 at the wave number `k` > 0.
pub fn search_count(evans: &Evans, k: &Exact, stage: &Stage) -> Result<(Proved<Count>, CountPlan)> {
    let cells = Cells::of(evans.front())?;
    if let Ok(count) = Count::none(&cells, k, &guess_envelopes) {
        return Ok((count, CountPlan::default()));
    }
    let radius = least_radius(&cells, [k, k])?;
    let path = Path::new(counted(evans, k), &cells, [k, k], &radius, stage)?;
    let cover =
        Cover { sheet: &path, budget: &Budget::new(CountPlan::BUDGET), prove: Leg::prove, is_neutral: false };
    let (arcs, legs) = cover.between(&[vec![0.0, 1.0], cuts_of_axis(&path)].concat())?;
    Ok((Count::prove(&path, legs, &guess_envelopes)?, CountPlan { radius, arcs }))
}

/// Proves stability at all k ≥ `start`, or without one from the least K of the comparison argument.
pub fn search_stability(
    evans: &Evans,
    start: Option<&Exact>,
    stage: &Stage,
) -> Result<(Proved<Stability>, StabilityPlan)> {
    let cells = Cells::of(evans.front())?;
    let threshold = least_threshold(&cells)?;
    let start = start.unwrap_or(&threshold);
    let (plan, bands) =
        search_bands(evans, &cells, start, &geometric(start, &threshold, STABLE_RATIO), None, stage)?;
    Ok((Stability::prove(&cells, start, &bands, &guess_envelopes)?, plan))
}

/// Proves the count at all k ≥ `start`, which is below the `neutral` wave number.
pub fn search_instability(
    evans: &Evans,
    start: &Exact,
    neutral: (&Evans, &Bracket),
    stage: &Stage,
) -> Result<(Proved<Instability>, StabilityPlan)> {
    let (cells, k_0) = (Cells::of(evans.front())?, neutral.1.centre.to_f64());
    let threshold = least_threshold(&cells)?;
    // The band around k₀ needs sharper models, so it is narrow. It takes in a short rest on either side.
    let from = if start.to_f64() > 0.7 * k_0 { start.clone() } else { short(0.8 * k_0, 2) };
    let to = if threshold.to_f64() < 2.0 * k_0 { threshold.clone() } else { short(1.5 * k_0, 2) };
    let (below, above) = (geometric(start, &from, BAND_RATIO), geometric(&to, &threshold, STABLE_RATIO));
    let ranges = [below, vec![[from, to]], above].concat();
    let (plan, bands) = search_bands(evans, &cells, start, &ranges, Some(k_0), stage)?;
    Ok((Instability::prove(&cells, start, &bands, neutral, &guess_envelopes, stage)?, plan))
}

/// A decimal of one digit, at most a hundredth of `k_0`.
pub fn default_start(k_0: f64) -> Exact {
    let exponent = (k_0 / 100.0).log10().floor();
    Exact::decimal(((k_0 / 100.0 / 10f64.powf(exponent)) as u32).max(1).into(), exponent as i32)
}

fn search_bands<'a>(
    evans: &'a Evans,
    cells: &'a Cells,
    start: &Exact,
    ranges: &[[Exact; 2]],
    k_0: Option<f64>,
    stage: &'a Stage<'a>,
) -> Result<(StabilityPlan, Vec<Band<'a>>)> {
    let budget = &Budget::new(StabilityPlan::BUDGET);
    let band = |range: [&Exact; 2]| {
        let radius = least_radius(cells, range)?;
        let path = Path::new(evans.reduced(range[0].to_f64()), cells, range, &radius, stage)?;
        let is_neutral = k_0.is_some_and(|k_0| (range[0].to_f64()..range[1].to_f64()).contains(&k_0));
        let (arcs, cleared) =
            Cover { sheet: &path, budget, prove: Zeros::locate, is_neutral }.between(&cuts_of_axis(&path))?;
        let function = Origin(&path);
        let model = || {
            let [first, last] = [-1.0, 1.0].map(|x| function.value(Multi::constant(x), Multi::zero()));
            let tolerance = first?.size().min(last?.size()) / (20.0 * DERIVATIVE_LOSS);
            best_rim(&function, Around::Only, INNER, tolerance, budget)
        };
        let origin = is_neutral.then(model).transpose()?;
        let band =
            Band::prove(&path, cleared, origin.as_ref().map(|(rim, axis)| (rim, *axis)), &guess_envelopes)?;
        Ok((
            plan::BandPlan { end: range[1].clone(), radius, arcs, origin: origin.map(|(_, axis)| axis) },
            band,
        ))
    };
    let (plans, bands) = on_each(ranges, k_0, &band)?.into_iter().unzip();
    Ok((StabilityPlan { start: start.clone(), bands: plans }, bands))
}

/// Cuts of the imaginary axis. Δ is analytic for |Im t| < π/4 at best, and for less near the far end.
fn cuts_of_axis(path: &Path) -> Vec<f64> {
    // The lengths in t of the arc at the far end, and of the others at most.
    const FAR: f64 = 1.2;
    const NEAR: f64 = 2.0;
    let reach = path.reach();
    if reach < NEAR {
        return vec![CORNER, END];
    }
    let (first, parts) = (CORNER + FAR / reach, ((reach - FAR) / NEAR).ceil().clamp(1.0, 1024.0) as u32);
    let inner = (0..parts).map(|part| first + (END - first) * f64::from(part) / f64::from(parts));
    [CORNER].into_iter().chain(inner).chain([END]).collect()
}

fn least_threshold(cells: &Cells) -> Result<Exact> {
    least(cells.constants().decay.estimate(), |k| guess_envelopes(cells, Region::beyond(k)).is_some())
}

fn least_radius(cells: &Cells, range: [&Exact; 2]) -> Result<Exact> {
    least(cells.constants().rate.estimate(), |radius| {
        guess_envelopes(cells, Region::outside(radius, range)).is_some()
    })
}
