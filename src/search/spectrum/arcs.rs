//! Cuts a sheet into arcs, and chooses their ellipses and nodes.

use super::plan::{ArcPlan, ProveArc};
use crate::check::arithmetic::{Complex, Multi, Scalar};
use crate::check::roots::{Analytic, Around, Axis, Rim};
use crate::check::spectrum::{Arc, Axes, Cleared, END, STEP, Sheet};
use crate::error::{Error, Result, require};
use rayon::prelude::*;
use std::f64::consts::FRAC_PI_4;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The ellipses that are tried. Their minor axes grow by about a half.
const OUTERS: [f64; 9] = [1.4, 1.6, 2.0, 2.6, 3.6, 5.0, 7.5, 11.0, 16.0];
/// An arc that needs more nodes than this in one variable, by its probe or by its rim, is cut in two.
const MAX_PROBED_NODES: usize = 44;
const MAX_NODES: usize = 64;
/// The inner ellipse of a model whose derivative is needed, and by how much that magnifies its error.
pub(super) const INNER: f64 = 1.2;
pub(super) const DERIVATIVE_LOSS: f64 = 60.0;
/// About the work of a probe and of a rim, in values of Δ.
const PROBE_COST: usize = 2;
const RIM_COST: usize = 12;
/// About by how much a bound on the boxes of a rim exceeds one at its points.
const BOX_LOSS: f64 = 30.0;

/// The work of one search, in values of Δ.
pub(super) struct Budget {
    limit: usize,
    spent: AtomicUsize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { limit, spent: AtomicUsize::new(0) }
    }

    pub fn spend(&self, cost: usize) -> Result<()> {
        let reason = format!("the budget of {} values of Δ ran out; try a larger k or D", self.limit);
        require(self.spent.fetch_add(cost, Ordering::Relaxed) + cost <= self.limit, STEP, &reason)
    }
}

/// The fewest nodes whose truncation error is about `share` of the bound.
fn axis_for(share: f64, inner: f64, outer: f64) -> Axis {
    let ratio = inner / outer;
    let nodes = (share * (1.0 - ratio) / 4.0).ln() / ratio.ln();
    Axis { nodes: (nodes.ceil() as usize).clamp(2, 1000), inner, outer }
}

/// About the bound that a rim would have, from some of its points.
fn probe<G: Analytic>(function: &G, around: Around, outer: f64) -> Result<f64> {
    let others: &[f64] = if around == Around::Only { &[0.0] } else { &[-1.0, 1.0] };
    let mut places = (0..8).flat_map(|step| others.iter().map(move |&other| (f64::from(step) + 0.5, other)));
    places.try_fold(0.0, |most: f64, (step, other)| {
        let (sin, cos) = (step * FRAC_PI_4).sin_cos();
        let [re, im] =
            [(outer + 1.0 / outer) * cos, (outer - 1.0 / outer) * sin].map(|x| Multi::constant(0.5 * x));
        let (on, other) = (Complex::new(re, im), Complex::constant(other));
        let bound = if around == Around::Y { function.bound(other, on) } else { function.bound(on, other) }?;
        Ok(most.max(bound.get() * BOX_LOSS))
    })
}

/// A rim with which few nodes make a truncation error below `tolerance`, and its axis.
pub(super) fn best_rim<'a, G: Analytic>(
    function: &'a G,
    around: Around,
    inner: f64,
    tolerance: f64,
    budget: &Budget,
) -> Result<(Rim<'a, G>, Axis)> {
    let too_crude = || Error::unproved(STEP, "the bound of Δ is far above its values; try a larger k or D");
    let nodes = |index: usize| {
        budget.spend(PROBE_COST)?;
        Ok(axis_for(tolerance / probe(function, around, OUTERS[index])?, inner, OUTERS[index]).nodes)
    };
    let first = if around == Around::Y { 4 } else { 2 };
    let (mut index, mut least) = (first, nodes(first));
    while index > 0 && matches!(least, Err(Error::Unproved { .. })) {
        index -= 1;
        least = nodes(index);
    }
    let mut least = least?;
    // A wider ellipse has cruder boxes, so it must gain a tenth.
    while index >= first && index + 1 < OUTERS.len() {
        match nodes(index + 1) {
            Ok(fewer) if 10 * fewer < 9 * least => (index, least) = (index + 1, fewer),
            _ => break,
        }
    }
    if least > MAX_PROBED_NODES {
        return Err(too_crude());
    }
    let rim = |index: usize| {
        budget.spend(RIM_COST)?;
        let rim = Rim::new(function, around, OUTERS[index])?;
        let axis = axis_for(tolerance / rim.bound().get(), inner, OUTERS[index]);
        if axis.nodes > MAX_NODES { Err(too_crude()) } else { Ok((rim, axis)) }
    };
    match rim(index) {
        Err(Error::Unproved { .. }) if index > 0 => rim(index - 1),
        rim => rim,
    }
}

/// Cuts a sheet into arcs on which `prove` succeeds.
pub(super) struct Cover<'a, 'b, P> {
    pub sheet: &'a dyn Sheet,
    pub budget: &'b Budget,
    pub prove: ProveArc<P>,
    /// Whether the function has a zero at s = 0.
    pub is_neutral: bool,
}

type Covered<'a, P> = Vec<(ArcPlan, Cleared<'a, P>)>;

impl<'a, P: Send> Cover<'a, '_, P> {
    /// Arcs that refine the `cuts`, and their proofs.
    pub fn between(&self, cuts: &[f64]) -> Result<(Vec<ArcPlan>, Vec<Cleared<'a, P>>)> {
        // A k too near k₀ fails at s = 0, so that comes first.
        self.least_value(&Arc::new(self.sheet, [cuts[cuts.len() - 2], END])?, self.is_neutral)?;
        let splits = if self.sheet.wave_numbers().is_range() { 3 } else { 10 };
        let covered: Vec<_> = cuts.par_windows(2).map(|cut| self.span([cut[0], cut[1]], splits)).collect();
        Ok(covered.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().unzip())
    }

    fn span(&self, [first, last]: [f64; 2], splits: u32) -> Result<Covered<'a, P>> {
        match self.attempt([first, last])? {
            Ok(proved) => Ok(vec![proved]),
            Err(Error::Unproved { .. }) if splits > 0 => {
                let middle = 0.5 * (first + last);
                let mut covered = self.span([first, middle], splits - 1)?;
                covered.extend(self.span([middle, last], splits - 1)?);
                Ok(covered)
            }
            Err(failure) => Err(failure),
        }
    }

    /// The inner error is one that a shorter arc may cure.
    fn attempt(&self, span: [f64; 2]) -> Result<Result<(ArcPlan, Cleared<'a, P>)>> {
        let (arc, spares_origin) = (Arc::new(self.sheet, span)?, self.is_neutral && span[1] == END);
        let tolerance = self.least_value(&arc, spares_origin)? / 5.0;
        let (around, inner) =
            (if arc.is_range() { Around::X } else { Around::Only }, if spares_origin { INNER } else { 1.0 });
        let x = match best_rim(&arc, around, inner, tolerance, self.budget) {
            Ok(x) => x,
            Err(failure) => return Ok(Err(failure)),
        };
        // Errors in y pass through the interpolation in x.
        let gain = (2.0 * x.1.nodes as f64).sqrt().max(inner.powi(x.1.nodes as i32));
        let y = arc
            .is_range()
            .then(|| best_rim(&arc, Around::Y, 1.0, tolerance / gain, self.budget))
            .transpose()?;
        let plan = ArcPlan { end: span[1], x: x.1, y: y.as_ref().map(|y| y.1) };
        self.budget.spend(plan.cost())?;
        let axes = Axes { x: (&x.0, x.1), y: y.as_ref().map(|y| (&y.0, y.1)) };
        Ok((self.prove)(&axes).map(|proof| (plan, proof)))
    }

    /// About the least |Δ| on the arc, from its corners. Near a zero at s = 0 the slope of Im Δ counts instead.
    fn least_value(&self, arc: &Arc, spares_origin: bool) -> Result<f64> {
        let ys: &[f64] = if arc.is_range() { &[-1.0, 1.0] } else { &[0.0] };
        let last = if spares_origin { 0.9 } else { 1.0 };
        let corners: Vec<_> = ys.iter().flat_map(|&y| [(-1.0, y), (last, y)]).collect();
        self.budget.spend(corners.len())?;
        let size = |&(x, y): &(f64, f64)| {
            let mut value = arc.value(Multi::constant(x), Multi::constant(y))?;
            if spares_origin && x > 0.0 {
                value = Complex::from_real(value.im / ((1.0 - last) * DERIVATIVE_LOSS));
            }
            let is_clear = value.mignitude() > 100.0 * value.radius().get();
            require(is_clear, STEP, "Δ cannot be told from 0 on the contour; try a k further from k₀")?;
            Ok(value.mignitude())
        };
        let sizes: Vec<Result<f64>> = corners.par_iter().map(size).collect();
        sizes.into_iter().try_fold(f64::INFINITY, |least, size| Ok(least.min(size?)))
    }
}
