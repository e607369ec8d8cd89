//! The search for zeros of the paper's Evans function for s < 0, and for wedges without one.

use super::arcs::{Budget, Cover};
use super::envelopes::guess_envelopes;
use super::plan::{BandPlan, StabilityPlan};
use super::ranges::{geometric, least, on_each, short};
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::evans::Evans;
use crate::check::spectrum::{CORNER, Cells, END, Region, STEP, Undamped, Wedge, clear, damped_at};
use crate::error::{Error, Result};
use crate::progress::Stage;

/// Proves that no k ≥ `start` has a zero.
pub fn search_undamped(
    evans: &Evans,
    start: &Exact,
    stage: &Stage,
) -> Result<(Proved<Undamped>, StabilityPlan)> {
    let cells = Cells::of(evans.front())?;
    let passes =
        |k: &Exact| Region::damped(k).into_iter().all(|region| guess_envelopes(&cells, region).is_some());
    let decay = cells.constants().decay.estimate();
    let threshold = if passes(start) { start.clone() } else { least(decay, passes)? };
    // Past Λ the bounds on boxes are cruder, and the ranges narrower.
    let middle = short(decay, 2).min(threshold.clone()).max(start.clone());
    let ranges = [geometric(start, &middle, 3.0), geometric(&middle, &threshold, 2.0)].concat();
    let budget = &Budget::new(StabilityPlan::BUDGET);
    let wedge = |range: [&Exact; 2]| {
        let wedge = Wedge::new(evans, range, stage)?;
        let (arcs, cleared) = Cover { sheet: &wedge, budget, prove: clear, is_neutral: false }
            .between(&cuts(decay / range[1].to_f64()))?;
        Ok((
            BandPlan { end: range[1].clone(), radius: Exact::default(), arcs, origin: None },
            wedge.close(cleared)?,
        ))
    };
    let (bands, wedges): (_, Vec<_>) = on_each(&ranges, None, &wedge)?.into_iter().unzip();
    Ok((
        Undamped::prove(&cells, start, &wedges, &guess_envelopes)?,
        StabilityPlan { start: start.clone(), bands },
    ))
}

/// Cuts of a wedge, where Λ is that `share` of k. The charts have branch points near q = ±iΛ.
fn cuts(share: f64) -> Vec<f64> {
    let ratios =
        std::iter::successors(Some(1.5 * share), |ratio| Some(4.0 * ratio)).take_while(|&ratio| ratio < 0.6);
    [CORNER].into_iter().chain(ratios.map(|ratio| CORNER + ratio)).chain([END]).collect()
}

/// Narrows `ends`, of which only the first `is_before`, to that many bits of their distance.
fn bisect(mut ends: [f64; 2], bits: u32, is_before: impl Fn(f64) -> Result<bool>) -> Result<[f64; 2]> {
    for _ in 0..bits {
        let middle = 0.5 * (ends[0] + ends[1]);
        ends[usize::from(!is_before(middle)?)] = middle;
    }
    Ok(ends)
}

/// Wave numbers just below and just above the largest one at which a zero meets s = 0, and ratios
/// q/k around a zero at the first.
pub fn guess_last_damped(evans: &Evans, stage: &Stage) -> Result<([Exact; 2], [Exact; 2])> {
    let is_negative = |k: f64, ratio: f64| {
        stage.tick()?;
        let [k, ratio] =
            [k, ratio].map(|value| Multi::constant(value).with_precision(evans.constants().mantissa));
        Ok(damped_at(evans, k, ratio)?.estimate() < 0.0)
    };
    let mut k = evans.constants().decay.estimate();
    let sign = is_negative(k, 1.0)?;
    for _ in 0..24 {
        k /= 1.5;
        if is_negative(k, 1.0)? != sign {
            let [last, _] = bisect([k, 1.5 * k], 10, |k| Ok(is_negative(k, 1.0)? != sign))?;
            let [below, above] = [0.99, 1.01].map(|share| short(share * last, 3));
            let ratios = bisect([0.0, 1.0], 14, |ratio| Ok(is_negative(below.to_f64(), ratio)? == sign))?;
            return Ok(([below, above], [short(ratios[0] - 2e-5, 6), short(ratios[1] + 2e-5, 6)]));
        }
    }
    Err(Error::unproved(STEP, "no zero with s < 0 was found; give the k from which to exclude them"))
}
