//! The search for patches. Its choices affect widths and speed, never validity.

use super::zeros::{guess_end, guess_scaled, rough_scale};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{BATCH, Enclosure, Exact, Multi, Scalar};
use crate::check::dispersion::{BoundedStrip, Patch, PatchPlan, Strip, Tube};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::{Axis, Bounded, Interpolant};
use crate::error::{Error, Result, require};
use crate::progress::{Progress, Stage};
use rayon::prelude::*;

/// The ellipses on which models hold.
const X_INNER: f64 = 1.04;
/// Where the curve is flat, its second derivative must be sharp up to the ends of a patch. So must the first on a zoom,
/// where more nodes call for a smaller ellipse.
const FLAT_X_INNER: f64 = 1.12;
const WIDE_ZOOM_INNER: f64 = 1.06;
/// Across a thin strip a wide ellipse leaves room for the error of its line. Across a tall one, which
/// has more nodes, it would magnify the errors of Δ.
const THIN_Y_INNER: f64 = 2.0;
pub const TALL_Y_INNER: f64 = 1.3;
/// The relative half height from which a strip is tall.
const TALL: f64 = 3e-6;
/// The terms in the line of a patch.
const LINE_NODES: usize = 13;
/// Those of a zoom. Its errors grow with their number on the outer ellipse.
const ZOOM_TERMS: usize = 9;
/// The least half height of a strip, relative to w + t. A thin strip needs few nodes across it,
/// but must stay well above the errors of Δ.
const THINNEST: f64 = 6e-8;
/// The most by which t grows across a patch.
const PATCH_RATIO: f64 = 2.6;
/// How often a patch that fails is cut in two.
const MAX_SPLITS: u32 = 3;

/// A tube to past the end of the curve, with w to about `tolerance` of its scale.
/// It starts at the wave number `from`, or else before k = 0.
pub fn cover(evans: &Evans, from: Option<f64>, tolerance: f64, progress: &Progress) -> Result<Tube> {
    let stage = progress.stage("enclosing the curve", 0);
    let first = from.map_or_else(|| reach_at_zero(evans) / 2.8, |k| 0.99 * k.sqrt());
    let last = 1.01 * guess_end(evans, &stage)?.sqrt();
    let count = (last / first).log(PATCH_RATIO).ceil().clamp(1.0, 60.0);
    // Errors grow exponentially with −q, so the first patch reaches less far to the left.
    let mut cuts = Vec::from_iter(from.is_none().then_some(-0.4 * first));
    cuts.extend((0..=count as i32).map(|index| first * (last / first).powf(f64::from(index) / count)));
    let cuts: Vec<Exact> = cuts.into_iter().map(|t| Exact::near(Multi::constant(t), 8)).collect();

    let parts: Vec<_> = cuts
        .par_windows(2)
        .map(|cut| cover_interval(evans, [&cut[0], &cut[1]], tolerance, MAX_SPLITS, &stage))
        .collect();
    let patches = parts.into_iter().collect::<Result<Vec<_>>>()?;
    Tube::join(patches.into_iter().flatten().collect())
}

fn cover_interval(
    evans: &Evans,
    [start, end]: [&Exact; 2],
    tolerance: f64,
    splits: u32,
    stage: &Stage,
) -> Result<Vec<Patch>> {
    match wide_patch(evans, [start, end], tolerance, stage) {
        Err(Error::Unproved { .. }) if splits > 0 => {
            // The patch around t = 0 shrinks on both sides.
            let middle =
                if start.0 < 0 { 0.5 * end.to_f64() } else { (start.to_f64() * end.to_f64()).sqrt() };
            let middle = Exact::near(Multi::constant(middle), 8);
            let start = if start.0 < 0 { Exact(start.0.clone() * 5 / 8) } else { start.clone() };
            let mut patches = cover_interval(evans, [&start, &middle], tolerance, splits - 1, stage)?;
            patches.extend(cover_interval(evans, [&middle, end], tolerance, splits - 1, stage)?);
            Ok(patches)
        }
        result => result.map(|patch| vec![patch]),
    }
}

/// A patch around a line through approximate zeros.
fn wide_patch(evans: &Evans, ends: [&Exact; 2], tolerance: f64, stage: &Stage) -> Result<Patch> {
    let mantissa = evans.constants().mantissa;
    let [start, end] = ends.map(|t| t.enclose(mantissa));
    let least = least_wave_number(ends[0]);
    let place = |x: Multi| (((start + end) + (end - start) * x) * 0.5).midpoint();
    let size = |x: Multi| rough_scale(evans, place(x).estimate());
    // w + t is a slowly varying share of its rough size.
    let through = |nodes: &[Multi], zeros: Vec<Multi>| {
        let shares = nodes.iter().zip(zeros).map(|(&x, w)| ((w + place(x)) / size(x)).midpoint());
        Chebyshev::interpolate(&[shares.collect()], mantissa).remove(0)
    };
    let w = |share: &Chebyshev<Multi>, x: Multi| (share.at(x) * size(x) - place(x)).midpoint();
    let error = |polynomial: &Chebyshev<Multi>| {
        let [before, last] =
            [2, 1].map(|back| polynomial.coefficients()[polynomial.coefficients().len() - back].size());
        (4.0 * last).max(0.5 * before)
    };
    let (scale, largest) = (rough_scale(evans, end.estimate()), rough_scale(evans, start.estimate()));

    let nodes = Chebyshev::nodes(if least > 0.0 { BATCH } else { LINE_NODES - 1 }, mantissa);
    let places: Vec<Multi> = nodes.iter().copied().map(place).collect();
    let guesses = guess_scaled(evans, &places, None, least, 3.0 * THINNEST)?;
    let mut share = through(&nodes, guesses.iter().map(|guess| guess.at).collect());
    let blur = guesses.iter().map(|guess| guess.blur).fold(0.0, f64::max);
    let thinnest = (THINNEST * scale).max(256.0 * blur);
    if 1.5 * error(&share) * largest > 4.0 * thinnest {
        // One step of Newton's method on twice the nodes costs less than the rows of a taller strip.
        let logarithms = guesses.iter().map(|guess| Multi::constant(guess.slope.abs().ln())).collect();
        let logarithm = Chebyshev::interpolate(&[logarithms], mantissa).remove(0);
        let nodes = Chebyshev::nodes(2 * BATCH, mantissa);
        let point = |&x: &Multi| Spectral::from_scaled(place(x), w(&share, x), evans.constants().diffusion);
        let values = evans.reduced(least).reals(&nodes.iter().map(point).collect::<Result<Vec<_>>>()?)?;
        let step = |(&x, value): (&Multi, Multi)| {
            w(&share, x) - value / logarithm.at(x).estimate().exp().copysign(guesses[0].slope)
        };
        let sharper = through(&nodes, nodes.iter().zip(values).map(step).collect());
        if error(&sharper) < error(&share) {
            share = sharper;
        }
    }
    let line = Chebyshev::nodes(LINE_NODES, mantissa).into_iter().map(|x| w(&share, x)).collect();
    let line = Chebyshev::interpolate(&[line], mantissa).remove(0);
    let thin = (1.5 * error(&share) * largest + error(&line)).max(thinnest);
    let constants = evans.constants();
    let is_past_the_rise = end.estimate().powi(2) > 8.0 * (constants.rate * constants.slowness).estimate();
    let is_flat = is_past_the_rise
        && least < 0.04 * constants.decay.estimate()
        && (1e-300..1e-4).contains(&constants.epsilon().estimate());
    let (half_height, y_inner) =
        if thin < TALL * scale { (thin, THIN_Y_INNER) } else { (2.5 * thin, TALL_Y_INNER) };
    // The outer ellipses reach these shares of the way to t = 0, where Δ may be singular.
    let axis = |share: f64| (share * ((end + start) / (end - start)).estimate()).max(1.2);
    let outers =
        [(0.62, 3.2), (0.53, 2.6), (0.44, 2.0)].map(|(share, most)| axis(share).acosh().exp().min(most));
    // A few more nodes from k₀ on usually spare the zooms there.
    let is_past_neutral = least > 0.0 && guesses[0].at.is_below(places[0]);
    let tolerance = if is_past_neutral { tolerance / 20.0 } else { tolerance };
    let draft = Draft {
        ends,
        half_height,
        inner: [if is_flat { FLAT_X_INNER } else { X_INNER }, y_inner],
        line,
        scale,
        steepness: guesses.iter().map(|guess| guess.slope.abs()).fold(f64::INFINITY, f64::min),
        most_nodes: usize::MAX,
    };
    draft.prove(
        evans,
        if least > 0.0 { &outers } else { &[4.0, 3.2, 2.6, 2.0] },
        tolerance.max(4.0 * blur / scale),
        stage,
    )
}

/// A patch on the same branch as `coarse`, for t within `half_width` of `centre`.
pub fn zoom(
    evans: &Evans,
    coarse: &Tube,
    centre: Multi,
    half_width: f64,
    tolerance: f64,
    stage: &Stage,
) -> Result<Patch> {
    let (mantissa, bits) = (evans.constants().mantissa, evans.precision().bits);
    let centre = centre.midpoint().with_precision(mantissa);
    let ends = [centre - half_width, centre + half_width].map(|t| Exact::near(t, bits));
    let (scale, reach) = (rough_scale(evans, centre.estimate()), centre.size().max(reach_at_zero(evans)));
    let is_straight = half_width <= 1e-4 * reach;
    let place = |x: Multi| (centre + x * half_width).midpoint();
    let w = |x: Multi| coarse.derivative(0, place(x)).with_precision(mantissa);
    let nodes = Chebyshev::nodes(if is_straight { 2 } else { ZOOM_TERMS }, mantissa);
    let through = |zeros: Vec<Multi>| Chebyshev::interpolate(&[zeros], mantissa).remove(0);
    let mut line = through(nodes.iter().map(|&x| w(x).midpoint()).collect());
    let deviation = [-1.0, 0.0, 1.0].map(Multi::constant).map(|x| (w(x) - line.at(x)).size());
    let mut half_height = 16.0 * deviation.into_iter().fold(0.0, f64::max);
    // A straight line misses the curve by less than this. Two zeros cost less than the rows of a far taller strip.
    let bend = (16.0 * (half_width / reach).powi(2)).max(64.0 * tolerance);
    if is_straight && half_height > 1e3 * bend * scale {
        let places: Vec<_> = nodes.into_iter().map(place).collect();
        let zeros = guess_scaled(evans, &places, Some(coarse), least_wave_number(&ends[0]), bend / 64.0)?;
        line = through(zeros.iter().map(|zero| zero.at).collect());
        half_height = zeros.iter().map(|zero| 256.0 * zero.blur).fold(bend * scale, f64::max);
    }
    let draft = Draft {
        ends: [&ends[0], &ends[1]],
        steepness: steepness(evans, &ends[0], centre + half_width, w(Multi::one()))?,
        line,
        half_height,
        inner: [if half_width < 0.1 * reach { FLAT_X_INNER } else { WIDE_ZOOM_INNER }, TALL_Y_INNER],
        scale,
        most_nodes: usize::MAX,
    };
    draft.prove(evans, &[0.8, 0.4, 0.1].map(|share| (share * reach / half_width).max(2.0)), tolerance, stage)
}

/// The least k on a patch that starts at t = `start`.
fn least_wave_number(start: &Exact) -> f64 {
    start.to_f64().max(0.0).powi(2)
}

/// About |∂Δ/∂w| at a zero (t, w), on a patch that starts at t = `start`.
fn steepness(evans: &Evans, start: &Exact, t: Multi, w: Multi) -> Result<f64> {
    let step = 1e-3 * rough_scale(evans, t.estimate());
    let aside = Spectral::from_scaled(t, w.midpoint() + step, evans.constants().diffusion)?;
    Ok(evans.reduced(least_wave_number(start)).real(&aside)?.size() / step)
}

/// About how far from t = 0 Δ is analytic: it needs |k| < λ⁻/2 and |q| < 7Λ/16.
fn reach_at_zero(evans: &Evans) -> f64 {
    let steep = 0.3 * evans.constants().decay.estimate() / rough_scale(evans, 0.0);
    (0.35 * evans.rear_rate().estimate()).sqrt().min(steep)
}

/// A strip whose ellipses and nodes are still open.
struct Draft<'a> {
    ends: [&'a Exact; 2],
    line: Chebyshev<Multi>,
    half_height: f64,
    /// The inner ellipses of x and y.
    inner: [f64; 2],
    /// The size of w + t.
    scale: f64,
    /// About the least |∂Δ/∂w|.
    steepness: f64,
    most_nodes: usize,
}

impl Draft<'_> {
    /// Takes the outer ellipse that needs the fewest nodes, from `outers` in falling order.
    fn prove(&self, evans: &Evans, outers: &[f64], tolerance: f64, stage: &Stage) -> Result<Patch> {
        let y_outer = (0.1 * self.scale / self.half_height).max(8.0);
        let axes = |outer: f64, bound: f64| {
            let share = tolerance * self.scale * self.steepness / bound;
            let x = Axis::reaching(share, self.inner[0], outer);
            (clear_of_zero(x, self.ends), Axis::reaching(share, self.inner[1], y_outer))
        };
        let (x, y) = axes(outers[0], self.steepness);
        let plan = PatchPlan {
            start: self.ends[0].clone(),
            end: self.ends[1].clone(),
            line: self.line.coefficients().iter().map(|&c| Exact::near(c, evans.precision().bits)).collect(),
            half_height: Exact::near(Multi::constant(self.half_height), 0),
            x,
            y,
            tolerance: None,
        };
        let strip = Strip::new(evans, plan, stage)?;
        let mut best: Result<(BoundedStrip, (Axis, Axis))> =
            Err(Error::unproved("the curve", "no ellipse was tried"));
        let cost = |choice: &Result<(_, (Axis, Axis))>| {
            choice.as_ref().map_or(usize::MAX, |(_, (x, y))| x.nodes * y.nodes)
        };
        for &outer in outers {
            let candidate = Bounded::on_ellipses(&strip, outer, Some(y_outer)).map(|bounded| {
                let axes = axes(outer, bounded.bound().get());
                (bounded, axes)
            });
            if best.is_ok() && cost(&candidate) >= cost(&best) {
                break;
            }
            best = candidate;
            // A smaller ellipse pays only where the bound is far above the values.
            if best.as_ref().is_ok_and(|(bounded, _)| bounded.bound() < 1e8 * self.scale * self.steepness) {
                break;
            }
        }
        let (bounded, (x, y)) = best?;
        require(
            x.nodes * y.nodes <= self.most_nodes,
            "the curve",
            "a patch needs far more nodes than it states",
        )?;
        Patch::prove(&bounded, x, y, &fit)
    }
}

/// The `axis` between these `ends`, with nodes added until t = 0 lies about midway between two. Δ loses digits near it.
pub fn clear_of_zero(axis: Axis, ends: [&Exact; 2]) -> Axis {
    let [start, end] = ends.map(Exact::to_f64);
    let turn = ((start + end) / (start - end)).acos() / std::f64::consts::PI;
    let is_clear =
        |&nodes: &usize| start > 0.0 || (0.25..0.75).contains(&(nodes as f64 * turn + 0.5).fract());
    Axis { nodes: (axis.nodes..axis.nodes + 4).find(is_clear).unwrap_or(axis.nodes), ..axis }
}

/// The most nodes that [`replay`] takes. It fits them anew for a plan with a tolerance.
pub fn most_nodes(plan: &PatchPlan) -> usize {
    let stated = plan.x.nodes * plan.y.nodes;
    if plan.tolerance.is_some() { (4 * stated).max(256) } else { stated }
}

/// Proves a patch from a stored plan.
pub fn replay(evans: &Evans, plan: &PatchPlan, stage: &Stage) -> Result<Patch> {
    let strip = Strip::new(evans, plan.clone(), stage)?;
    if let Some(tolerance) = &plan.tolerance {
        let enclose = |value: &Exact| value.enclose(evans.constants().mantissa);
        let (line, ends) =
            (Chebyshev::new(plan.line.iter().map(enclose).collect()), [&plan.start, &plan.end]);
        let [first, last] = [0, 1].map(|end| {
            steepness(evans, ends[0], enclose(ends[end]), line.at(Multi::constant([-1.0, 1.0][end])))
        });
        let (scale, steepness) = (rough_scale(evans, plan.end.to_f64()), first?.min(last?));
        let (half_height, most_nodes) = (plan.half_height.to_f64(), most_nodes(plan));
        let draft = Draft {
            ends,
            line,
            half_height,
            inner: [plan.x.inner, plan.y.inner],
            scale,
            steepness,
            most_nodes,
        };
        return draft.prove(
            evans,
            &[1.0, 0.8, 0.6].map(|share| (share * plan.x.outer).max(1.6)),
            tolerance.to_f64() / scale,
            stage,
        );
    }
    let prove = |strip: &Strip| {
        Patch::prove(&Bounded::on_ellipses(strip, plan.x.outer, Some(plan.y.outer))?, plan.x, plan.y, &fit)
    };
    // Format 1 planned its ellipses for a function without an anchor.
    match prove(&strip) {
        Err(Error::Unproved { .. }) if strip.has_anchor() => prove(&strip.without_anchor()),
        outcome => outcome,
    }
}

/// Polynomials near the zero y(x) of P and near 1/P_y there.
pub fn fit(model: &Interpolant<Multi>) -> [Chebyshev<Multi>; 2] {
    let (rows, precision) = (model.rows(), model.rows()[0].coefficients()[0].precision());
    let (mut zeros, mut inverses) = (Vec::new(), Vec::new());
    for x in Chebyshev::nodes(rows[0].coefficients().len() * 5 / 4 + 1, precision) {
        let in_y = Chebyshev::new(rows.iter().map(|row| row.at(x.midpoint()).midpoint()).collect());
        let slope = in_y.derivative();
        let y = (0..8).fold(Multi::zero(), |y, _| (y - in_y.at(y) / slope.at(y)).midpoint());
        zeros.push(y);
        inverses.push(Multi::one() / slope.at(y));
    }
    let fits = Chebyshev::interpolate(&[zeros, inverses], precision);
    let inverse = fits[1].coefficients().iter().take(14).map(|c| c.midpoint()).collect();
    [fits[0].map(Multi::midpoint), Chebyshev::new(inverse)]
}
