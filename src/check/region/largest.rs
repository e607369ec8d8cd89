//! That the neutral wave number is the largest unstable one, on one cell (`proofs/region.md`, Theorem R13).

use super::STEP;
use super::chart::{Axis, Cell, MANTISSA};
use super::complex::Pair;
use super::equations::{Point, Ring};
use super::exclusion::Exclusion;
use super::front::{FrontPlan, Fronts};
use super::graphs::{GraphPlan, Problem};
use super::model::{DEGREE, Model, Polynomial, Variable};
use crate::check::arithmetic::{Backend, Enclosure, Exact, Multi, Scalar};
use crate::error::{Error, Result, require};
use crate::threads::on_large_stack;

/// The variables in which a box is halved in turn, in search of a sign. The mismatch varies most with u and K.
const HALVINGS: [usize; 10] = [3, 1, 3, 1, 4, 3, 1, 2, 4, 3];
/// The K from the end of the last band to `end`. Their eigenvalues have |s| < `radius`.
#[derive(Clone, Debug)]
pub struct Band {
    pub end: f64,
    pub axis: Axis,
    pub radius: f64,
    /// The values of u at which its tiles end, on the near and on the far leg.
    pub tiles: [Vec<f64>; 2],
}

/// A part of the imaginary axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leg {
    /// s = iK²·sinh 2u, from u = 0. There √(K² + s) is entire.
    Near,
    /// s = i·exp u, from where the near leg ends.
    Far,
}

/// The guesses for one tile.
pub struct Tile {
    /// That of u.
    pub axis: Axis,
    pub degree: usize,
    pub graphs: GraphPlan<Pair<Polynomial>>,
}

/// Guesses the tile of a band between two values of u. The flag asks for the full degree.
pub type Tiles<'a> = dyn Fn(&Band, Leg, [f64; 2], bool) -> Result<Tile> + Sync + 'a;

/// All that is guessed for a cell. None of it is trusted.
pub struct LargestPlan<'a> {
    pub front: FrontPlan,
    /// The graphs at s = 0, on the first band.
    pub graphs: GraphPlan<Polynomial>,
    pub bands: Vec<Band>,
    pub tiles: Box<Tiles<'a>>,
}

/// Theorem R13, in the arithmetic `T`. At each point of the `cell` at most one K ≥ `from` is neutral, and no
/// other eigenvalue of those K is imaginary. Those with Re s ≥ 0 are bounded, and large K have none.
pub fn require_one_crossing<T: Backend>(cell: &Cell, from: &Exact, plan: &LargestPlan) -> Result<()> {
    on_large_stack(|| clear_bands::<T>(cell, from, plan))
}

fn clear_bands<T: Backend>(cell: &Cell, from: &Exact, plan: &LargestPlan) -> Result<()> {
    let fronts = Fronts::<T>::prove(cell, &plan.front, Variable::Plain)?;
    let (exclusion, mut start) = (Exclusion::of(&fronts)?, from.enclose(MANTISSA).lower());
    for (index, band) in plan.bands.iter().enumerate() {
        require(
            start < band.end && exclusion.holds(start, band.radius),
            STEP,
            "its eigenvalues have no bound",
        )?;
        let (point, k) =
            (fronts.chart.point(band.axis)?, band.axis.coordinates(Multi::between(start, band.end))?);
        let strip = Strip { fronts: &fronts, band, point, k, is_first: index == 0 };
        if strip.is_first {
            strip.require_monotone(&plan.graphs)?;
        }
        let follow = |leg: Leg, first: f64| {
            let clear = |reached, &end: &f64| strip.clear(leg, [reached, end], &plan.tiles).map(|()| end);
            band.tiles[leg as usize].iter().try_fold(first, clear).map(Multi::constant)
        };
        let angle = follow(Leg::Near, 0.0)? * 2.0;
        let near = (angle.exp() - (-angle).exp()) * 0.5 * start * start;
        let top = follow(Leg::Far, near.ln().lower())?.exp();
        require(near.is_positive() && top.lower() > band.radius, STEP, "its tiles end too soon")?;
        start = band.end;
    }
    require(exclusion.holds(start, 0.0), STEP, "its bands end too soon")
}

/// The imaginary s of one band, on a cell.
struct Strip<'a, T> {
    fronts: &'a Fronts<'a, T>,
    band: &'a Band,
    point: Point<Model<T>>,
    /// Holds the coordinates of its K.
    k: Multi,
    /// Whether it may have the eigenvalue 0.
    is_first: bool,
}

impl<T: Backend> Strip<'_, T> {
    /// All its parameters, for these coordinates of `u`.
    fn parameters(&self, u: Multi) -> [Multi; 5] {
        let [root, log] = self.fronts.chart.coordinates;
        [Multi::zero(), u, log, self.k, root]
    }

    /// Checks that at s = 0 the derivative of the mismatch in K has no zero.
    fn require_monotone(&self, graphs: &GraphPlan<Polynomial>) -> Result<()> {
        let mismatch = Problem { point: self.point, s: Model::exact(0.0), degree: DEGREE }
            .mismatch(self.fronts, graphs)?;
        let rises = |at| has_sign(mismatch.over(at, Some(Variable::WaveNumber)));
        let is_monotone = everywhere(self.parameters(Multi::zero()), &HALVINGS, &rises);
        require(is_monotone, STEP, "the mismatch may not be monotone in K")
    }

    /// Checks that no u between these ends gives an eigenvalue, except for u = 0 on the first band.
    fn clear(&self, leg: Leg, [first, last]: [f64; 2], tiles: &Tiles) -> Result<()> {
        require(first < last, STEP, "its tiles are out of order")?;
        let attempt = |ends, is_full| self.clear_with(leg, ends, &tiles(self.band, leg, ends, is_full)?);
        // Near the neutral mode the mismatch is small, and needs the full degree at once.
        let is_near = self.is_first && leg == Leg::Near && first < 0.25;
        let middle = ((Multi::constant(first) + last) * 0.5).estimate();
        let halves = || attempt([first, middle], true).and_then(|()| attempt([middle, last], true));
        match attempt([first, last], is_near) {
            Err(Error::Unproved { .. }) if first < middle && middle < last => halves(),
            other => other,
        }
    }

    fn clear_with(&self, leg: Leg, [first, last]: [f64; 2], tile: &Tile) -> Result<()> {
        let (k, u) = (self.point.k, tile.axis.parameter(Variable::Sloped));
        let frequency = match leg {
            Leg::Near => k * k * ((-u - u).decay() - (u + u).decay()) * Model::exact(0.5),
            Leg::Far => (-u).decay(),
        };
        let s = Pair { re: Model::exact(0.0), im: frequency.truncated(tile.degree) };
        let problem = Problem { point: self.point, s, degree: tile.degree };
        let [re, im] = problem.mismatch(self.fronts, &tile.graphs)?.parts();
        let u = tile.axis.coordinates(Multi::between(first, last))?;
        let is_clear = |mut at: [Multi; 5]| {
            if has_sign(re.over(at, None)) || has_sign(im.over(at, None)) {
                return true;
            }
            // The imaginary part vanishes at u = 0, and nowhere else if it is monotone from there.
            at[Variable::Sloped as usize] = at[Variable::Sloped as usize].hull(u.ends()[0]);
            self.is_first && leg == Leg::Near && first == 0.0 && has_sign(im.over(at, Some(Variable::Sloped)))
        };
        require(everywhere(self.parameters(u), &HALVINGS, &is_clear), STEP, "an eigenvalue may be imaginary")
    }
}

fn has_sign(value: Multi) -> bool {
    value.mignitude() > 0.0
}

/// Whether boxes that pass a `test` cover the box `at`.
fn everywhere(at: [Multi; 5], halvings: &[usize], test: &impl Fn([Multi; 5]) -> bool) -> bool {
    let half = |&axis: &usize, end: usize| {
        let mut half = at;
        half[axis] = at[axis].ends()[end].hull(at[axis].midpoint());
        everywhere(half, &halvings[1..], test)
    };
    test(at) || halvings.first().is_some_and(|axis| half(axis, 0) && half(axis, 1))
}
