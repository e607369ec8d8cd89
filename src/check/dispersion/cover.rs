//! The search for patches. Its choices affect widths and speed, never validity.

use super::patch::{Patch, PatchPlan, Strip};
use super::search::{guess_end, guess_scaled, rough_scale};
use super::tube::Tube;
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::Axis;
use crate::error::{Error, Result};
use crate::progress::{Progress, Stage};
use rayon::prelude::*;

/// The ellipses on which models hold.
const X_INNER: f64 = 1.04;
const Y_INNER: f64 = 1.25;
/// The approximate zeros through which the line of a patch runs.
const LINE_NODES: usize = 8;
/// The least half height of a strip, relative to w + t. A thin strip needs few nodes across it,
/// but must stay well above the errors of Δ.
const THINNEST: f64 = 1e-6;
/// How often a patch that fails is cut in two.
const MAX_SPLITS: u32 = 3;

/// A tube from before t = 0 to past the end of the curve, with w to about `tolerance` of its scale.
pub fn cover(evans: &Evans, tolerance: f64, progress: &Progress) -> Result<Tube> {
    let constants = evans.constants();
    let (first, last) = (reach_at_zero(evans) / 2.0, 1.01 * guess_end(evans)?.sqrt());
    let count = (last / first).log(2.1).ceil().clamp(1.0, 40.0);
    // Errors grow exponentially with −q, so the first patch reaches less far to the left.
    let mut cuts = vec![-0.4 * first];
    cuts.extend((0..=count as i32).map(|index| first * (last / first).powf(f64::from(index) / count)));
    let cuts: Vec<Exact> = cuts.into_iter().map(|t| Exact::near(Multi::constant(t), 8)).collect();

    let stage = progress.stage("enclosing the curve", 0);
    let parts: Vec<_> = cuts
        .par_windows(2)
        .map(|cut| cover_interval(evans, [&cut[0], &cut[1]], tolerance, MAX_SPLITS, &stage))
        .collect();
    let patches = parts.into_iter().collect::<Result<Vec<_>>>()?;
    Tube::join(patches.into_iter().flatten().collect(), constants.diffusion)
}

fn cover_interval(
    evans: &Evans,
    [start, end]: [&Exact; 2],
    tolerance: f64,
    splits: u32,
    stage: &Stage,
) -> Result<Vec<Patch>> {
    match wide_patch(evans, [start, end], tolerance, stage) {
        Err(_) if splits > 0 => {
            // The patch around t = 0 shrinks on both sides.
            let middle = Exact((end.0.clone() + if start.0 < 0 { 0.into() } else { start.0.clone() }) / 2);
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
    let guess = |x: Multi| {
        guess_scaled(evans, (((start + end) + (end - start) * x) * 0.5).midpoint(), 0.1 * THINNEST)
    };
    let guesses: Vec<_> = Chebyshev::nodes(LINE_NODES, mantissa).into_par_iter().map(guess).collect();
    let guesses = guesses.into_iter().collect::<Result<Vec<_>>>()?;
    let line = Chebyshev::interpolate(&[guesses.iter().map(|guess| guess.at).collect()], mantissa).remove(0);
    let scale = rough_scale(evans, end.estimate().powi(2));
    let [before, last] = [2, 1].map(|back| line.coefficients()[LINE_NODES - back].magnitude());
    let draft = Draft {
        ends,
        line,
        half_height: (4.0 * last).max(0.5 * before).max(THINNEST * scale),
        scale,
        steepness: guesses.iter().map(|guess| guess.steepness).fold(f64::INFINITY, f64::min),
    };
    draft.prove(evans, &[4.0, 3.2, 2.6, 2.0], tolerance, stage)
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
    let (constants, bits) = (evans.constants(), evans.precision().bits);
    let centre = centre.midpoint().with_precision(constants.mantissa);
    let ends = [centre - half_width, centre + half_width].map(|t| Exact::near(t, bits));
    let scale = rough_scale(evans, centre.estimate().powi(2));
    let reach = centre.magnitude().max(reach_at_zero(evans));
    let w = |x: Multi| coarse.derivative(0, centre + x * half_width).with_precision(constants.mantissa);
    let nodes = Chebyshev::nodes(if half_width > 1e-4 * reach { LINE_NODES } else { 2 }, constants.mantissa);
    let line =
        Chebyshev::interpolate(&[nodes.into_iter().map(|x| w(x).midpoint()).collect()], constants.mantissa)
            .remove(0);
    let deviation = [-1.0, 0.0, 1.0].map(Multi::constant).map(|x| (w(x) - line.at(x)).magnitude());
    let aside = w(Multi::one()).midpoint() + 1e-3 * scale;
    let draft = Draft {
        ends: [&ends[0], &ends[1]],
        line,
        half_height: 32.0 * deviation.into_iter().fold(0.0, f64::max),
        scale,
        steepness: evans
            .real(&Spectral::from_scaled(centre + half_width, aside, constants.diffusion)?)?
            .magnitude()
            / (1e-3 * scale),
    };
    draft.prove(evans, &[0.8, 0.4, 0.1].map(|share| (share * reach / half_width).max(2.0)), tolerance, stage)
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
    /// The size of w + t.
    scale: f64,
    /// About the least |∂Δ/∂w|.
    steepness: f64,
}

impl Draft<'_> {
    /// Takes the outer ellipse that needs the fewest nodes, from `outers` in falling order.
    fn prove(&self, evans: &Evans, outers: &[f64], tolerance: f64, stage: &Stage) -> Result<Patch> {
        let y_outer = (0.1 * self.scale / self.half_height).max(4.0);
        let axes = |outer: f64, bound: f64| {
            let share = tolerance * self.scale * self.steepness / bound;
            let x = Axis::reaching(share, X_INNER, outer);
            // An even count leaves out the middle, which may be t = 0.
            (Axis { nodes: x.nodes.next_multiple_of(2), ..x }, Axis::reaching(share, Y_INNER, y_outer))
        };
        let (x, y) = axes(outers[0], self.steepness);
        let mut plan = PatchPlan {
            start: self.ends[0].clone(),
            end: self.ends[1].clone(),
            line: self.line.coefficients().iter().map(|&c| Exact::near(c, evans.precision().bits)).collect(),
            half_height: Exact::near(Multi::constant(self.half_height), 0),
            x,
            y,
        };
        let strip = Strip::new(evans, &plan, stage)?;
        let mut best: Result<(f64, Axis, Axis)> = Err(Error::unproved("the curve", "no ellipse was tried"));
        for &outer in outers {
            let candidate = strip
                .bound_within(outer, y_outer)
                .map(|bound| (bound, axes(outer, bound).0, axes(outer, bound).1));
            let cost = |choice: &Result<(f64, Axis, Axis)>| {
                choice.as_ref().map_or(usize::MAX, |(_, x, y)| x.nodes * y.nodes)
            };
            if best.is_ok() && cost(&candidate) >= cost(&best) {
                break;
            }
            best = candidate;
            // A smaller ellipse pays only where the bound is far above the values.
            if best.as_ref().is_ok_and(|(bound, ..)| *bound < 1e8 * self.scale * self.steepness) {
                break;
            }
        }
        let bound;
        (bound, plan.x, plan.y) = best?;
        strip.prove(plan, bound)
    }
}
