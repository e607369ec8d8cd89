use super::*;
use crate::check::Sealed;
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Complex, Enclosure, Mag, Multi, Scalar};
use crate::error::{Result, require};
use crate::search::cover::fit;
use crate::testing::{assert_holds, exact, mag, precise};

/// g(x, y) = y − 1/(4(x + 4)) − `offset`, whose values are known to `noise`, and always too high by it.
struct Pole {
    offset: f64,
    noise: f64,
}

impl Pole {
    fn at<S: Scalar>(&self, x: S, y: S) -> S {
        y - S::constant(0.25) / (x + 4.0) - self.offset
    }
}

impl Sealed for Pole {}

impl Analytic for Pole {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, y: Multi) -> Result<Multi> {
        Ok((self.at(x, y) + self.noise).widen(mag(self.noise)))
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        require((x.re + 4.0).is_positive(), "analyticity", "the pole is near")?;
        Ok(self.at(x, y).magnitude())
    }
}

impl Mismatch for Pole {
    fn mantissa(&self) -> u32 {
        127
    }

    fn reach(&self) -> f64 {
        6.0
    }

    fn value(&self, x: Multi) -> Result<Multi> {
        Analytic::value(self, x, Multi::zero())
    }

    fn bound(&self, x: Complex<Multi>) -> Result<Mag> {
        Analytic::bound(self, x, Complex::zero())
    }
}

fn simple_zero(function: &Pole) -> Result<Multi> {
    Zero::prove(function, &Bracket { centre: exact("0"), radius: exact("1") }).map(|zero| zero.at)
}

fn model(function: &impl Analytic<Value = Multi>, x: Axis, y: Option<Axis>) -> Interpolant<Multi> {
    Bounded::on_ellipses(function, x.outer, y.map(|y| y.outer)).unwrap().interpolate(x, y, 127).unwrap()
}

const Y_AXIS: Axis = Axis { nodes: 4, inner: 1.5, outer: 400.0 };

#[test]
fn the_interpolation_error_is_true_and_sharp() {
    for (nodes, noise, y_axis, factor) in [
        (5, 0.0, None, 300.0),
        (24, 1e-6, None, 10.0),
        (5, 0.0, Some(Axis { outer: 3.0, nodes: 40, ..Y_AXIS }), 3e4),
    ] {
        let (function, axis) = (Pole { offset: 0.0, noise }, Axis { nodes, inner: 1.0, outer: 6.0 });
        let bounded = Bounded::on_ellipses(&function, axis.outer, y_axis.map(|y| y.outer)).unwrap();
        assert!(bounded.bound() >= function.at(precise(-37.0) / 12.0, precise(0.0)).mignitude());
        assert!(bounded.interpolate(Axis { outer: 7.0, ..axis }, y_axis, 127).is_err());
        let model = bounded.interpolate(axis, y_axis, 127).unwrap();
        let value =
            Chebyshev::new(model.rows.iter().map(|row| row.at(precise(-1.0))).collect()).at(precise(0.0));
        let error = (value - function.at(precise(-1.0), precise(0.0))).mignitude();
        assert!(model.error >= error && model.error < factor * error, "{error:e} against {:?}", model.error);
    }
}

#[test]
fn an_ellipse_around_a_pole_is_refused() {
    assert!(Bounded::on_ellipses(&Pole { offset: 0.0, noise: 0.0 }, 9.0, None).is_err());
}

#[test]
fn a_branch_and_its_derivatives_hold_the_true_ones() {
    for (nodes, radius) in [(8, 0.1), (30, 1e-4)] {
        let (function, axis) = (Pole { offset: 0.0, noise: 0.0 }, Axis { nodes, inner: 1.2, outer: 6.0 });
        let y_axis = Axis { nodes: 12, outer: 8.0, ..Y_AXIS };
        let branch = Branch::prove(&model(&function, axis, Some(y_axis)), &fit).unwrap();
        for x in [-1.0, 0.25] {
            let inverse = precise(1.0) / (x + 4.0);
            assert_holds(branch.zero().derivative(0, precise(x)), inverse / 4.0, radius);
            assert_holds(branch.zero().derivative(1, precise(x)), -inverse * inverse / 4.0, 100.0 * radius);
            assert_holds(
                branch.zero().derivative(2, precise(x)),
                inverse * inverse * inverse / 2.0,
                1e4 * radius,
            );
            assert_holds(branch.zero().squared().derivative(0, precise(x)), inverse * inverse / 16.0, radius);
            assert!(
                branch.isolates(precise(x), inverse / 4.0)
                    && !branch.isolates(precise(x), inverse / 4.0 + 0.5)
            );
        }
    }
}

#[test]
fn a_branch_that_leaves_the_strip_is_refused() {
    let (function, axis) = (Pole { offset: 0.5, noise: 0.0 }, Axis { nodes: 30, inner: 1.2, outer: 6.0 });
    assert!(Branch::prove(&model(&function, axis, Some(Y_AXIS)), &fit).is_err());
}

#[test]
fn interval_newton_encloses_a_zero_and_refuses_where_there_is_none() {
    // 1/(4(x + 4)) = 1/16 + 1/4096 at x = −4/257.
    let zero = simple_zero(&Pole { offset: -257.0 / 4096.0, noise: 0.0 }).unwrap();
    assert_holds(zero, precise(-4.0) / 257.0, 0.4);
    // Values this noisy say nothing of the slope.
    assert!(simple_zero(&Pole { offset: -0.0625, noise: 1e-3 }).is_err());
    assert!(simple_zero(&Pole { offset: -0.1, noise: 0.0 }).is_err());
}

#[test]
fn no_zero_is_claimed_where_the_function_is_undefined() {
    let (domain, undefined) = (Multi::between(-1.0, 1.0), Multi::constant(f64::NAN));
    assert!(newton_step(domain, Multi::zero(), undefined, Multi::one()).is_none());
    assert!(newton_step(domain, Multi::zero(), Multi::zero(), undefined).is_none());
    assert!(newton_step(domain, Multi::zero(), Multi::zero(), domain).is_none());
    assert!(sole_zero(|x| [x.sqrt() - 0.5, Multi::constant(0.5) / x.sqrt()], domain).is_err());
    assert!(sole_zero(|x| [Multi::one() / x, -Multi::one() / (x * x)], domain).is_err());
}

#[test]
fn a_sole_zero_is_enclosed_and_several_are_refused() {
    let cosine = |x: Multi| [x.cos_sin().0, -x.cos_sin().1];
    let up_to = |end: f64| sole_zero(cosine, precise(0.0).hull(precise(end)));
    let crossing = up_to(4.0).unwrap();
    assert!(crossing.falls);
    assert_holds(crossing.at, Multi::pi(400) / 2.0, 1e-70);
    assert!([1.5, 5.0, 9.0].into_iter().all(|end| up_to(end).is_err()));
    assert!(sole_zero(|x| [x * x, x * 2.0], Multi::between(-1.0, 2.0)).is_err());
}

/// A [`Pole`] with its variables exchanged.
struct Exchanged(Pole);

impl Sealed for Exchanged {}

impl Analytic for Exchanged {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, y: Multi) -> Result<Multi> {
        Analytic::value(&self.0, y, x)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        Analytic::bound(&self.0, y, x)
    }
}

#[test]
fn the_interpolation_error_counts_the_second_variable() {
    let function = Exchanged(Pole { offset: 0.0, noise: 0.0 });
    let (x, y) = (Axis { nodes: 40, inner: 1.0, outer: 3.0 }, Axis { nodes: 3, inner: 1.0, outer: 6.0 });
    let model = model(&function, x, Some(y));
    let value = Chebyshev::new(model.rows.iter().map(|row| row.at(precise(0.0))).collect()).at(precise(-1.0));
    assert!(
        (1e-4..model.error.get())
            .contains(&(value - function.value(precise(0.0), precise(-1.0)).unwrap()).size())
    );
}

#[test]
fn each_term_of_rouches_inequality_matters() {
    let branch = |rows: [[f64; 2]; 3], error: f64| {
        let rows = rows.map(|row| Chebyshev::new(row.map(precise).to_vec())).to_vec();
        Branch::prove(&Interpolant { rows, error: mag(error), inner: [1.01, Y_AXIS.inner] }, &fit).unwrap()
    };
    let left = precise(-1.0);
    // y + y²/2 = x/8 has a zero that no short polynomial matches.
    assert_holds(
        branch([[0.25, -0.125], [1.0, 0.0], [0.25, 0.0]], 0.0).zero().derivative(0, left),
        precise(0.75).sqrt() - 1.0,
        1e-3,
    );
    // y + 8y² has a second zero at −1/8.
    assert!(!branch([[4.0, 0.0], [1.0, 0.0], [4.0, 0.0]], 1e-9).isolates(left, precise(-0.125)));
    // Nor does one match the inverse slope of (1 + 5x/8)·y + 1/1024.
    assert_holds(
        branch([[0.0, 0.0], [1.0, 0.625], [0.0, 0.0]], 1.0 / 1024.0).zero().derivative(0, left),
        left / 384.0,
        4e-3,
    );
}

#[test]
fn a_branch_whose_slope_vanishes_is_refused() {
    let rows = [[0.0, 0.0], [1.0, 1.03125], [0.0, 0.0]]
        .map(|row| Chebyshev::new(row.map(precise).to_vec()))
        .to_vec();
    assert!(
        Branch::prove(&Interpolant { rows, error: mag(1e-12), inner: [1.01, Y_AXIS.inner] }, &fit).is_err()
    );
}
