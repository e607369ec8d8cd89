//! The search for radii, arcs and bands. Its choices affect speed, never validity.

mod envelopes;
mod plan;

pub use envelopes::guess_envelopes;
pub use plan::{ArcPlan, BandPlan, CountPlan, StabilityPlan};

use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::evans::Evans;
use crate::check::roots::{Analytic, Axis, Bounded};
use crate::check::spectrum::{
    Arc, Band, CORNER, Cells, Cleared, Count, END, Leg, Path, Region, STEP, Stability, clear,
};
use crate::error::{Error, Result, require};
use crate::progress::Stage;
use plan::{ProveArc, counted};
use rayon::prelude::*;

/// The ellipses that are tried, in rising order.
const OUTERS: [f64; 4] = [2.5, 4.0, 7.0, 16.0];
/// An arc that needs more nodes than this in one variable is cut in two.
const MAX_NODES: usize = 48;
/// How often an arc that fails is cut in two.
const MAX_SPLITS: u32 = 10;
/// The wave numbers of a band differ by at most about this factor.
const BAND_RATIO: f64 = 1.35;
/// How often a band that fails is cut in two.
const MAX_BAND_SPLITS: u32 = 2;

/// Counts the eigenvalues with Re s ≥ 0 at the wave number `k` > 0.
pub fn search_count(evans: &Evans, k: &Exact, stage: &Stage) -> Result<(Proved<Count>, CountPlan)> {
    let cells = Cells::of(evans.front())?;
    if let Ok(count) = Count::none(&cells, k, &guess_envelopes) {
        return Ok((count, CountPlan::default()));
    }
    let radius = least_radius(&cells, [k, k])?;
    let path = Path::new(counted(evans, k), &cells, [k, k], &radius, stage)?;
    let mut budget = Budget::new(CountPlan::BUDGET);
    let (arcs, legs) = Cover { path: &path, budget: &mut budget, prove: Leg::prove }.from(0.0)?;
    Ok((Count::prove(&path, legs, &guess_envelopes)?, CountPlan { radius, arcs }))
}

/// Proves stability at all k ≥ `start`, or without one from the least K of the comparison argument.
pub fn search_stability(
    evans: &Evans,
    start: Option<&Exact>,
    stage: &Stage,
) -> Result<(Proved<Stability>, StabilityPlan)> {
    let cells = Cells::of(evans.front())?;
    let threshold =
        least(cells.constants().decay.estimate(), |k| guess_envelopes(&cells, Region::beyond(k)).is_some())?;
    let start = start.unwrap_or(&threshold).clone();
    let (first, span) = (start.to_f64(), (threshold.to_f64() / start.to_f64()).ln());
    let count = if start < threshold { (span / BAND_RATIO.ln()).ceil().clamp(1.0, 64.0) as u32 } else { 0 };
    let (mut bands, mut proved, mut budget) =
        (Vec::<BandPlan>::new(), Vec::new(), Budget::new(StabilityPlan::BUDGET));
    let end = |index: u32| {
        let inner = Multi::constant(first * (span * f64::from(index) / f64::from(count)).exp());
        (if index < count { Exact::near(inner, 4) } else { threshold.clone() }, MAX_BAND_SPLITS)
    };
    let mut pending: Vec<_> = (1..=count).rev().map(end).collect();
    while let Some((end, splits)) = pending.pop() {
        let range = [bands.last().map_or(&start, |band| &band.end), &end];
        let radius = least_radius(&cells, range)?;
        let path = Path::new(evans.reduced(range[0].to_f64()), &cells, range, &radius, stage)?;
        match (Cover { path: &path, budget: &mut budget, prove: clear }).from(CORNER) {
            // The box of k in a bound can reach the branch point of a chart, which no shorter arc avoids.
            Err(Error::Unproved { .. }) if splits > 0 => {
                let middle = Exact((range[0].0.clone() + &end.0) / 2);
                pending.extend([(end, splits - 1), (middle, splits - 1)]);
            }
            covered => {
                let (arcs, cleared) = covered?;
                proved.push(Band::prove(&path, cleared, &guess_envelopes)?);
                bands.push(BandPlan { end, radius, arcs });
            }
        }
    }
    Ok((Stability::prove(&cells, &start, &proved, &guess_envelopes)?, StabilityPlan { start, bands }))
}

fn least_radius(cells: &Cells, range: [&Exact; 2]) -> Result<Exact> {
    least(cells.constants().rate.estimate(), |radius| {
        guess_envelopes(cells, Region::outside(radius, range)).is_some()
    })
}

/// About the least number of two digits that passes, within a wide range around `scale`.
fn least(scale: f64, passes: impl Fn(&Exact) -> bool) -> Result<Exact> {
    let (mut failed, mut passed, mut best) = (scale / 64.0, scale * 1024.0, None);
    for _ in 0..9 {
        let middle = (failed * passed).sqrt();
        let candidate = Exact::near(Multi::constant(middle), 0);
        if passes(&candidate) {
            (passed, best) = (middle, Some(candidate));
        } else {
            failed = middle;
        }
    }
    best.ok_or_else(|| Error::unproved("a bound of the eigenvalues", "no comparison map contracts"))
}

/// The work of one search, in values of Δ.
struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    fn new(limit: usize) -> Self {
        Self { limit, spent: 0 }
    }

    fn spend(&mut self, cost: usize) -> Result<()> {
        self.spent += cost;
        let reason = format!("the budget of {} values of Δ ran out; try a larger k or D", self.limit);
        require(self.spent <= self.limit, STEP, &reason)
    }
}

/// Cuts a path into arcs on which `prove` succeeds.
struct Cover<'a, 'b, P> {
    path: &'a Path<'a>,
    budget: &'b mut Budget,
    prove: ProveArc<P>,
}

impl<'a, P> Cover<'a, '_, P> {
    /// The arcs from u = `start` on, and their proofs.
    fn from(&mut self, start: f64) -> Result<(Vec<ArcPlan>, Vec<Cleared<'a, P>>)> {
        // Δ is analytic for |Im t| < π/4 at best, so no arc can be much longer than 1 in t.
        let parts = (self.path.reach() / 1.1).ceil().clamp(1.0, 1024.0) as u32;
        let on_axis = (0..parts).map(|part| CORNER + f64::from(part) / f64::from(parts));
        let cuts: Vec<f64> =
            [0.0, 1.0].into_iter().chain(on_axis).chain([END]).filter(|&u| u >= start).collect();
        // The end at s = 0 comes first, since a k too near k₀ fails there.
        let mut pending: Vec<_> = cuts.windows(2).map(|cut| ([cut[0], cut[1]], 0)).collect();
        let mut proved = Vec::new();
        while let Some(([first, last], splits)) = pending.pop() {
            let arc = self.path.arc([first, last])?;
            match self.attempt(&arc, last)? {
                Ok(result) => proved.push(result),
                Err(failure) if splits == MAX_SPLITS || matches!(failure, Error::Stopped { .. }) => {
                    return Err(failure);
                }
                Err(_) => {
                    let middle = 0.5 * (first + last);
                    pending.extend([([first, middle], splits + 1), ([middle, last], splits + 1)]);
                }
            }
        }
        Ok(proved.into_iter().rev().unzip())
    }

    /// The inner error is one that a shorter arc may cure.
    fn attempt(&mut self, arc: &Arc<'a>, end: f64) -> Result<Result<(ArcPlan, Cleared<'a, P>)>> {
        let outers = (OUTERS[0], self.path.is_range().then_some(OUTERS[0]));
        self.budget.spend(ArcPlan::bound_cost(self.path.is_range()))?;
        let mut bounded = match Bounded::on_ellipses(arc, outers.0, outers.1) {
            Ok(bounded) => bounded,
            Err(failure) => return Ok(Err(failure)),
        };
        let tolerance = self.least_value(arc)? / 4.0;
        let plan_for = |(x, y): (f64, Option<f64>), bound: f64| {
            let axis =
                |outer| Axis::reaching(tolerance / bound / if y.is_some() { 2.5 } else { 0.4 }, 1.0, outer);
            ArcPlan { end, x: axis(x), y: y.map(axis) }
        };
        let mut plan = plan_for(outers, bounded.bound().get());
        for widens_x in [true, false].into_iter().take(if self.path.is_range() { 2 } else { 1 }) {
            for outer in &OUTERS[1..] {
                let y = plan.y.map(|y| y.outer);
                let outers = if widens_x { (*outer, y) } else { (plan.x.outer, Some(*outer)) };
                self.budget.spend(ArcPlan::bound_cost(self.path.is_range()))?;
                match Bounded::on_ellipses(arc, outers.0, outers.1)
                    .map(|wider| (plan_for(outers, wider.bound().get()), wider))
                {
                    Ok(wider) if wider.0.cost() < plan.cost() => (plan, bounded) = wider,
                    _ => break,
                }
            }
        }
        if plan.x.nodes.max(plan.y.map_or(0, |y| y.nodes)) > MAX_NODES {
            return Ok(Err(Error::unproved(
                STEP,
                "the bound of Δ is far above its values; try a larger k or D",
            )));
        }
        self.budget.spend(plan.cost())?;
        Ok((self.prove)(&bounded, plan.x, plan.y).map(|proof| (plan, proof)))
    }

    /// About the least |Δ| on the arc, from its corners.
    fn least_value(&mut self, arc: &Arc) -> Result<f64> {
        let ys: &[f64] = if self.path.is_range() { &[-1.0, 1.0] } else { &[0.0] };
        let corners: Vec<_> = ys.iter().flat_map(|&y| [(-1.0, y), (1.0, y)]).collect();
        self.budget.spend(corners.len())?;
        let values: Vec<_> =
            corners.par_iter().map(|&(x, y)| arc.value(Multi::constant(x), Multi::constant(y))).collect();
        let values = values.into_iter().collect::<Result<Vec<_>>>()?;
        let is_clear = values.iter().all(|value| value.mignitude() > 100.0 * value.radius().get());
        require(is_clear, STEP, "Δ cannot be told from 0 on the contour; try a k further from k₀")?;
        Ok(values.iter().map(|value| value.mignitude()).fold(f64::INFINITY, f64::min))
    }
}
