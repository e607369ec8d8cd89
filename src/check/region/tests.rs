//! Models against the functions that they hold, and the cover.

use super::equations::{Number, Ring};
use super::front::Fronts;
use super::graphs::Problem;
use super::model::{Held, Model, Variable};
use super::{Cell, Exclusion, Finding, Leg, Pair, Summary, require_one_crossing};
use crate::check::arithmetic::{Ball, Enclosure, Exact, Multi, Scalar};
use crate::progress::Progress;
use crate::search::region::largest_plan;
use crate::testing::{exact, holds};
use crate::threads::on_large_stack;

/// The time and the four coordinates, at corners and inside.
const POINTS: [[f64; 5]; 4] =
    [[1.0; 5], [-1.0; 5], [-1.0, 0.75, -1.0, 0.5, -1.0], [0.25, -0.5, 0.75, -0.25, 0.5]];
const VARIABLES: [Variable; 5] =
    [Variable::Time, Variable::Sloped, Variable::Field, Variable::WaveNumber, Variable::Plain];
const RADII: [f64; 5] = [0.25, 0.125, 0.0625, 0.25, 0.0625];

/// An affine function with values in [0.75, 2.25], whose low `degree` makes the remainders matter.
fn argument(degree: usize) -> Model<Ball> {
    let line = |(variable, radius)| Model::line(variable, Ball::zero(), Ball::constant(radius));
    VARIABLES.into_iter().zip(RADII).map(line).fold(Model::exact(1.5), |a, b| a + b).truncated(degree)
}

fn argument_at(point: [f64; 5]) -> Multi {
    Multi::constant(1.5 + (0..5).map(|i| RADII[i] * point[i]).sum::<f64>()).with_precision(127)
}

fn assert_holds(model: Model<Ball>, function: impl Fn(Multi) -> Multi) {
    for point in POINTS {
        let (at, value) = (point.map(Multi::constant), function(argument_at(point)));
        assert!(model.over(at, None).contains(value), "{point:?}");
        let range = model.ranges(4)[((point[0] * 2.0 + 2.0) as usize).min(3)];
        assert!(range.lower() <= value.lower() && value.upper() <= range.upper());
        for variable in [Variable::Sloped, Variable::WaveNumber] {
            let (axis, mut other, mut between) = (variable as usize, point, at);
            other[axis] *= 0.875;
            between[axis] = at[axis].hull(Multi::constant(other[axis]));
            let quotient = (function(argument_at(other)) - value) / (other[axis] - point[axis]);
            assert!(model.over(between, Some(variable)).contains(quotient), "{point:?}, {variable:?}");
        }
    }
}

#[test]
fn models_hold_values_and_slopes() {
    for degree in [2, 4, 9] {
        let x = argument(degree);
        assert_holds(x * x * x, |x| x * x * x);
        assert_holds(x.inverse(), |x| Multi::one() / x);
        assert_holds(x.decay(), |x| (-x).exp());
        assert_holds(x.mean_decay(), |x| (-(-x).exp() + 1.0) / x);
        assert_holds((x * Model::exact(40.0)).decay_above(Ball::constant(30.0)), |x| (-x * 40.0).exp());
        let z = Pair { re: x.decay(), im: x };
        let [re, im] = (z * z).parts();
        assert_holds(re, |x| (-x * 2.0).exp() - x * x);
        assert_holds(im, |x| (-x).exp() * x * 2.0);
        assert!(z.size().value > 2.25f64.hypot((-2.25f64).exp()));
    }
    let part = argument(4).decay().on_part(Variable::Field, 2, 4).over([1.0; 5].map(Multi::constant), None);
    assert!(part.contains((-argument_at([1.0, 1.0, 0.5, 1.0, 1.0])).exp()));
    assert!(argument(9).decay().remainder().value < 1e-3);
    assert!(!(argument(9) - Model::exact(1.0)).inverse().size().value.is_finite());
}

#[test]
fn a_complex_remainder_reaches_both_parts() {
    let [re, im] = Pair::<Model<Ball>>::exact(0.0).widen(Model::<Ball>::exact(1.0).size()).parts();
    assert!(re.range().upper() >= 1.0 && im.range().upper() >= 1.0);
}

#[test]
fn cells_must_fill_the_box_and_agree() {
    let ends = |ends: [i32; 2]| ends.map(Exact::from);
    let cell = |field, diffusion| Cell { field: ends(field), diffusion: ends(diffusion) };
    let finding =
        |cell, window, ratio| Finding { cell, window: ends(window), ratio: ends(ratio), slope: ends([0, 1]) };
    let fills = |last: Cell, window, ratio| {
        let first =
            [cell([-3, -2], [0, 4]), cell([-2, -1], [0, 2])].map(|cell| finding(cell, [0, 9], [4, 5]));
        let findings = [first.to_vec(), vec![finding(last, window, ratio)]].concat();
        Summary::require_one_branch(&cell([-3, -1], [0, 4]), &findings).is_ok()
    };
    assert!(fills(cell([-2, -1], [2, 4]), [0, 9], [5, 6]));
    for wrong in
        [cell([-2, -1], [3, 4]), cell([-2, -1], [2, 3]), cell([-1, -1], [2, 4]), cell([-2, 0], [2, 4])]
    {
        assert!(!fills(wrong, [0, 9], [5, 6]));
    }
    assert!(!fills(cell([-2, -1], [2, 4]), [5, 9], [6, 7]));
}

/// The layer has s(0.2) = 0.0878 and s(0.26) = 0.0019, so no bound may exclude those.
#[test]
fn no_unstable_mode_is_excluded() {
    let cell = Cell { field: ["-1", "-1"].map(exact), diffusion: ["0", "1e-6"].map(exact) };
    let (from, progress) = (exact("0.25"), Progress::default());
    let mut plan = largest_plan(&cell, &from, &progress).unwrap();
    let exclusion = Exclusion::<Ball>::new(&cell, &plan.front).unwrap();
    assert!(!exclusion.holds(0.2, 0.08) && !exclusion.holds(0.26, 0.0));
    assert!(exclusion.holds(0.2, 5.0) && exclusion.holds(0.35, 0.0));

    let mut refusal = |from: &str, change: fn(&mut Vec<super::Band>)| {
        change(&mut plan.bands);
        require_one_crossing::<Ball>(&cell, &exact(from), &plan).unwrap_err().to_string()
    };
    assert!(refusal("0.2", |bands| bands[0].radius = 50.0).contains("not within its chart"));
    assert!(refusal("0.25", |bands| bands[0].tiles = [vec![0.1], vec![]]).contains("tiles end too soon"));
    assert!(refusal("0.25", |bands| bands[0].radius = 0.01).contains("no bound"));
    assert!(refusal("0.25", Vec::clear).contains("bands end too soon"));
}

/// A tile is cleared by its complex mismatch alone, so a corrupt one must give an error, or meet the honest values.
#[test]
fn a_wrong_tile_never_gives_a_wrong_mismatch() {
    let cell = Cell { field: ["-1", "-1"].map(exact), diffusion: ["0", "1e-6"].map(exact) };
    let progress = Progress::default();
    let plan = largest_plan(&cell, &exact("0.25"), &progress).unwrap();
    let tile = (plan.tiles)(&plan.bands[0], Leg::Far, [-2.0, -1.9], true).unwrap();
    let outcomes = on_large_stack(|| {
        let fronts = Fronts::<Ball>::prove(&cell, &plan.front, Variable::Plain)?;
        let s = Pair { re: Model::exact(0.0), im: (-tile.axis.parameter(Variable::Sloped)).decay() };
        let problem = Problem { point: fronts.chart.point(plan.bands[0].axis)?, s, degree: tile.degree };
        let values = |graphs: &_| {
            let parts = problem.mismatch(&fronts, graphs).ok()?.parts();
            Some(POINTS.map(|at| parts.map(|part| part.over(at.map(Multi::constant), None))).concat())
        };
        let honest = values(&tile.graphs).unwrap();
        assert!(honest.iter().all(|value| value.radius() < 0.01), "{honest:?}");
        let shifts = [0.1, -0.3, 0.03, 1e30, f64::NAN, f64::INFINITY, 0.01];
        // The mismatch feels the two steps around the meeting point most.
        let outcome = |seed: usize| {
            let mut graphs = tile.graphs.clone();
            let guess = &mut graphs.steps[graphs.middle - seed % 2][seed / 2 % 6];
            [&mut guess.re, &mut guess.im][seed / 12][0] += shifts[seed % shifts.len()];
            let pairs = Vec::from_iter(values(&graphs)?.into_iter().zip(honest.iter().copied()));
            assert!(pairs.iter().all(|&(value, honest)| holds(value, honest)), "seed {seed}: {pairs:?}");
            Some(pairs.iter().any(|&(value, honest)| !holds(value.midpoint(), honest)))
        };
        Ok(Vec::from_iter((0..24).map(outcome)))
    });
    let outcomes = outcomes.unwrap();
    // Some faults are refused, and some move the centre so far that only the bound of the error saves it.
    assert!(outcomes.contains(&Some(true)) && outcomes.contains(&None), "{outcomes:?}");
}
