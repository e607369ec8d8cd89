//! The polynomials for a cell, from solutions at some of its points.

use super::collocation::Values;
use super::fit::{FIXED, Fit};
use super::partition::{epsilons, root};
use super::shooting::{Flat, Graphs, MEETING, Reach, SPARE, Shooting, scale};
use crate::check::arithmetic::{Ball, Exact};
use crate::check::region::{
    Axis, Band, Cell, DEGREE, Exclusion, FrontPlan, GraphPlan, LargestPlan, Leg, NeutralPlan, Pair, Tile,
    Variable,
};
use crate::error::{Error, Result};
use crate::progress::Progress;
use nalgebra::Complex;
use std::collections::HashMap;

/// Slopes are found from a range of ε that is at least this wide, over 1 + b.
const LEAST_RANGE: f64 = 0.002;
/// A sign needs far less accuracy than a slope.
const SIGN_DEGREE: usize = 7;
/// The largest ratio of K across a band, and the largest range of u on a tile of each leg.
const BAND_RATIO: f64 = 1.36;
const TILE_WIDTHS: [f64; 2] = [0.3, 0.75];
/// The same for the first of each.
const FIRST_BAND: f64 = 1.16;
const FIRST_TILE: f64 = 0.2;

fn axis(lower: f64, upper: f64) -> Axis {
    Axis { centre: (lower + upper) / 2.0, radius: (upper - lower) / 2.0 * (1.0 + 1e-6) + 1e-12 }
}

fn lost() -> Error {
    Error::unproved("a cell of the region", "no approximate solution was found")
}

/// The approximate fronts of a cell.
struct Family {
    plan: FrontPlan,
    /// The variable of √D.
    root: Variable,
    /// The front at each node of √D and ln b.
    fronts: HashMap<[u64; 2], Shooting>,
}

impl Family {
    /// It has fronts at the nodes of these `degrees`, among which is the full one.
    fn new(cell: &Cell, variable: Variable, degrees: &[usize], reach: Reach) -> Result<Self> {
        let [strong, weak] = cell.field.each_ref().map(|field| -(-field.to_f64()).ln());
        let ([low, high], b) = (cell.diffusion.each_ref().map(root), ((strong + weak) / 2.0).exp());
        let axes = [axis(low, high.max(low + LEAST_RANGE / (1.0 + b) / scale(b))), axis(strong, weak)];
        let epsilon = Some(axes[0].centre * scale(b)).filter(|epsilon| *epsilon < 1.0).ok_or_else(lost)?;
        let mut shooting = Shooting::new(epsilon, b, reach);
        let knots = shooting.knots[SPARE..shooting.knots.len() - SPARE].to_vec();
        // By then the crude bound of q at the first knot has died out.
        let first = knots.partition_point(|&t| t < knots[0] + 5.0);
        let plan = FrontPlan { axes, knots, steps: Vec::new(), ionization: Vec::new(), first };
        let mut family = Self { plan, root: variable, fronts: HashMap::new() };

        let fit = family.fit([FIXED; 2], DEGREE);
        for point in Vec::from_iter(degrees.iter().flat_map(|&degree| family.fit([FIXED; 2], degree).points))
        {
            let [root, log] = family.place(&point);
            shooting.solve(root * scale(log.exp()), log.exp()).ok_or_else(lost)?;
            family.fronts.insert([root, log].map(f64::to_bits), shooting.clone());
        }
        let step = |j: usize| {
            let fronts = || fit.points.iter().map(|point| family.front(point));
            let [[l], [q]] =
                [fit.polynomials(fronts().map(|at| &at.l[j])), fit.polynomials(fronts().map(|at| &at.q[j]))];
            [l, q]
        };
        let ionization = |j: usize| {
            let values = |point| family.front(point).depths[j].map(|depth| [depth.alpha, depth.h]);
            fit.polynomials(Vec::from_iter(fit.points.iter().map(values)).iter())
        };
        let kept = SPARE..SPARE + family.plan.knots.len() - 1;
        (family.plan.steps, family.plan.ionization) = kept.map(|j| (step(j), ionization(j))).unzip();
        Ok(family)
    }

    fn fit(&self, [k, u]: [Axis; 2], degree: usize) -> Fit {
        let [root, log] = self.plan.axes;
        let axes = if self.root == Variable::Sloped { [root, log, k, FIXED] } else { [u, log, k, root] };
        Fit::new(axes, degree)
    }

    /// √D and ln b.
    fn place(&self, point: &[f64; 4]) -> [f64; 2] {
        [point[self.root as usize - 1], point[1]]
    }

    fn front(&self, point: &[f64; 4]) -> &Shooting {
        &self.fronts[&self.place(point).map(f64::to_bits)]
    }

    /// The graphs that meet near t = `meeting`, where `exponent` gives q = √(K² + s) at a point.
    fn graphs<const N: usize, V: Flat<N>>(
        &self,
        axes: [Axis; 2],
        degree: usize,
        meeting: f64,
        exponent: impl Fn(&[f64; 4]) -> V,
    ) -> Result<GraphPlan<V::Guess>> {
        let (fit, mut graphs) = (self.fit(axes, degree), Graphs::<N>::default());
        let middle = self.front(&fit.points[0]).knot(meeting);
        let solve = |point: &[f64; 4]| graphs.solve(self.front(point), middle, point[2], exponent(point));
        let values: Vec<Vec<Values<N>>> =
            fit.points.iter().map(solve).collect::<Option<_>>().ok_or_else(lost)?;
        let step = |j: usize| V::guesses(fit.polynomials(values.iter().map(|values| &values[j])));
        let first = SPARE + self.plan.first;
        Ok(GraphPlan {
            steps: (first..SPARE + self.plan.steps.len()).map(step).collect(),
            middle: middle - first,
        })
    }

    fn tile(&self, band: &Band, leg: Leg, [first, last]: [f64; 2], is_full: bool) -> Result<Tile> {
        let (axis, degree) = (axis(first, last), if is_full { DEGREE } else { SIGN_DEGREE });
        let frequency = |k: f64, u: f64| if leg == Leg::Near { k * k * (2.0 * u).sinh() } else { u.exp() };
        let exponent = |&[u, _, k, _]: &[f64; 4]| {
            let q = Complex::new(k * k, frequency(k, u)).sqrt();
            Pair { re: q.re, im: q.im }
        };
        // As the frequency rises, the graph ahead leaves its pole, and becomes the more accurate one.
        let meeting = (frequency(band.axis.centre, axis.centre).ln() + 1.5).clamp(MEETING, 1.5);
        Ok(Tile { axis, degree, graphs: self.graphs([band.axis, axis], degree, meeting, exponent)? })
    }
}

/// The ends of equal tiles from `first` to `last`, which are at most that `wide`.
fn cut(first: f64, last: f64, wide: f64) -> impl Iterator<Item = f64> {
    let count = ((last - first) / wide).ceil();
    (1..=count as usize).map(move |index| first + (last - first) * index as f64 / count)
}

/// The tiles of a band from K = `start`, which is `ratio` times the least K. Away from k₀ they can be wider.
fn tiles(start: f64, ratio: f64, radius: f64) -> [Vec<f64>; 2] {
    let [near, far] = TILE_WIDTHS.map(|width| width * ratio);
    // The first tile of all is short, as it needs a slope.
    let short = (ratio == 1.0).then_some(FIRST_TILE);
    let (first, top) = (short.unwrap_or(0.0), (radius / (start * start)).asinh() / 2.0 + 1e-6);
    let turn = top.min(first + 2.0 * near);
    let reached = if turn < top { (start * start * (2.0 * turn).sinh()).ln() } else { f64::INFINITY };
    [
        short.into_iter().chain(cut(first, turn, near + 1e-9)).collect(),
        cut(reached, radius.ln() + 1e-5, far).collect(),
    ]
}

/// Guesses all that Theorem R9 needs for a `cell`.
pub fn neutral_plan(cell: &Cell, window: &[Exact; 2]) -> Result<NeutralPlan> {
    let family = Family::new(cell, Variable::Sloped, &[DEGREE], Reach::SHARP)?;
    let axis = axis(window[0].to_f64(), window[1].to_f64());
    Ok(NeutralPlan {
        graphs: family.graphs([axis, FIXED], DEGREE, MEETING, |point| point[2])?,
        axis,
        front: family.plan,
    })
}

/// Guesses all that Theorem R13 needs for a `cell`.
pub fn largest_plan<'a>(cell: &Cell, from: &Exact, progress: &'a Progress) -> Result<LargestPlan<'a>> {
    // Near the edge ε = 0 the rear tail is cruder, and starts later.
    let rear = (70.0 - 350.0 * epsilons(cell).iter().sum::<f64>()).clamp(48.0, 66.0);
    let reach = Reach { edge: 30.0, rear, core: 0.6, stride: 0.2 };
    let family = Family::new(cell, Variable::Plain, &[DEGREE, SIGN_DEGREE], reach)?;
    let (exclusion, first) = (Exclusion::<Ball>::new(cell, &family.plan)?, from.to_f64());
    // The least of some growing numbers that passes a test, with room for another arithmetic.
    let least = |start: f64, ratio: f64, test: &dyn Fn(f64) -> bool| {
        let ladder = Vec::from_iter((0..32).map(|step| start * ratio.powi(step)));
        let found = ladder.get(ladder.partition_point(|&value| !test(value))).map(|value| value * 1.001);
        found.ok_or_else(|| Error::unproved("a cell of the region", "its eigenvalues have no bound"))
    };
    let last = least(first * 1.05, 1.05, &|k| exclusion.holds(k, 0.0))?;
    // The first band holds k₀. Far from it the mismatch needs less accuracy.
    let second = (first * FIRST_BAND).min(last);
    let count = ((last / second).ln() / BAND_RATIO.ln()).ceil();
    let ends = (0..=count as usize).map(|index| second * (last / second).powf(index as f64 / count.max(1.0)));
    let band = |ends: &[f64]| {
        let radius = least(0.1, 1.22, &|radius| exclusion.holds(ends[0], radius))?;
        let tiles = tiles(ends[0], ends[0] / first, radius);
        Ok(Band { end: ends[1], axis: axis(ends[0], ends[1]), radius, tiles })
    };
    let ends = Vec::from_iter([first].into_iter().chain(ends));
    let bands: Vec<_> = ends.windows(2).map(band).collect::<Result<_>>()?;
    let (front, graphs) =
        (family.plan.clone(), family.graphs([bands[0].axis, FIXED], DEGREE, MEETING, |point| point[2])?);
    let tiles = Box::new(move |band: &Band, leg, ends, is_full| {
        progress.go_on().and_then(|()| family.tile(band, leg, ends, is_full))
    });
    Ok(LargestPlan { front, graphs, bands, tiles })
}
