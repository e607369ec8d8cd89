use super::*;
use crate::check::algebra::{Expression, Exterior, Segment, Series};
use crate::check::arithmetic::{Backend, Ball, Complex, DoubleBall, Enclosure, Multi, Scalar};
use crate::error::Result;
use crate::search::ode::{Navigator, Stepper};
use crate::testing::{assert_holds, assert_sharp, check, holds, mag, precise, unit};
use std::sync::LazyLock;

/// So coarse that truncation is far above rounding.
const COARSE: Accuracy = Accuracy { bits: 14, order: 5 };
const FINE: Accuracy = Accuracy { bits: 50, order: 22 };

fn field<T: Backend>(components: impl Fn(Expression, Expression) -> Vec<Expression>) -> Field<T> {
    Field::new(&components(Expression::input(0), Expression::input(1)), 127)
}

static GUIDE: LazyLock<Navigator> = LazyLock::new(Navigator::default);

fn flow<'a, T: Backend>(field: &'a Field<T>, start: &[T], secant: &[T], accuracy: Accuracy) -> Flow<'a, T> {
    let zero = vec![T::zero(); start.len()];
    Flow::new(
        field,
        start,
        if secant.is_empty() { &zero } else { secant },
        GUIDE.course(field, &zero, accuracy),
    )
    .unwrap()
}

/// Runs to the time `end`, and returns each step with its start.
fn run<T: Backend>(flow: &mut Flow<T>, end: f64) -> Result<Vec<(f64, Step<T>)>> {
    let (mut time, mut steps) = (0.0, Vec::new());
    while time < end {
        let step = flow.advance(end - time)?;
        steps.push((time, step.clone()));
        time += step.length();
    }
    Ok(steps)
}

/// Whether the tubes hold `truth` at the ends and the middle of each step.
fn tubes_hold<T: Backend>(steps: &[(f64, Step<T>)], truth: impl Fn(Multi) -> Vec<Multi>) -> bool {
    let at = |(start, step): &(f64, Step<T>), t: f64| {
        step.tube()
            .iter()
            .zip(truth(precise(step.length()) * t + *start))
            .all(|(tube, truth)| holds(tube.at(T::constant(t)), truth))
    };
    steps.iter().all(|step| [0.0, 0.5, 1.0].into_iter().all(|t| at(step, t)))
}

#[test]
fn a_flow_holds_the_logistic_curves_of_a_box_and_their_difference_quotient() {
    fn property(seed: i16, wide: bool) -> bool {
        let (centre, radius) = (0.25 + unit(seed) / 8.0, if wide { 1.0 / 256.0 } else { 0.0 });
        let field = field::<Ball>(|y, _| vec![y.clone() * (Expression::from(1) - y)]);
        let mut flow = flow(&field, &[Ball::constant(centre).widen(mag(radius))], &[Ball::one()], COARSE);
        let steps = run(&mut flow, 3.0).unwrap();
        let truth = |start: f64, t: Multi| t.exp() * start / ((t.exp() - 1.0) * start + 1.0);
        let [low, high] = [centre - radius, centre + radius].map(|start| truth(start, precise(3.0)));
        [centre - radius, centre + radius]
            .into_iter()
            .all(|start| tubes_hold(&steps, |t| vec![truth(start, t)]))
            && holds(flow.state()[0], low)
            && holds(flow.state()[0], high)
            && flow.state()[0].radius() < 2.0 * (high - low).size() + 1e-3
            && (!wide || holds(flow.secant()[0], (high - low) / (2.0 * radius)))
    }
    check(30, property as fn(_, _) -> bool);
}

#[test]
fn a_rotating_box_does_not_wrap() {
    let field = field::<Ball>(|x, y| vec![-y, x]);
    let mut flow = flow(&field, &[Ball::one().widen(mag(1e-9)), Ball::zero().widen(mag(1e-9))], &[], FINE);
    let steps = run(&mut flow, 100.0).unwrap();
    assert!(tubes_hold(&steps, |t| vec![t.cos_sin().0, t.cos_sin().1]));
    // Plain interval steps would widen the box by about 2 to the number of steps.
    let (cos, sin) = precise(100.0).cos_sin();
    assert_holds(flow.state()[0], cos * (1.0 + 0.99e-9) - sin * 0.99e-9, 1e-6);
}

#[test]
fn a_stiff_flow_takes_long_steps_on_its_slow_manifold() {
    // z′ = −z and y′ = −L(y − z²) − 2z², so y = z² + c·exp(−Lt).
    fn holds_for<T: Backend>(stiffness: i32, offset: f64, accuracy: Accuracy, radius: f64) {
        let field = field::<T>(|y, z| {
            vec![Expression::from(stiffness - 2) * z.clone().powi(2) - Expression::from(stiffness) * y, -z]
        });
        let mut flow = flow(&field, &[T::one() + offset, T::one()], &[], accuracy);
        let steps = run(&mut flow, 2.0).unwrap();
        let truth =
            |t: Multi| vec![(-t * 2.0).exp() + (-t * f64::from(stiffness)).exp() * offset, (-t).exp()];
        assert!(tubes_hold(&steps, truth) && steps.len() < 120, "{} steps", steps.len());
        assert_holds(flow.state()[0], truth(precise(2.0))[0], radius);
    }
    for (stiffness, offset) in [(30, 0.5), (1_000_000, 0.0), (1_000_000, 0.5), (1_000_000, 1.0 / 128.0)] {
        holds_for::<Ball>(stiffness, offset, COARSE, 1e-2);
        holds_for::<Ball>(stiffness, offset, FINE, 1e-12);
        holds_for::<DoubleBall>(stiffness, offset, Accuracy::new(80), 1e-20);
    }
}

#[test]
fn a_blow_up_is_an_error_that_says_where() {
    let field = field::<Ball>(|y, _| vec![y.powi(2)]);
    let mut flow = flow(&field, &[Ball::one()], &[], FINE);
    let message = run(&mut flow, 2.0).unwrap_err().to_string();
    assert!(message.contains("at time 1.0") || message.contains("at time 9.99"), "{message}");
    assert!(flow.state()[0].is_defined());
}

#[test]
fn a_step_limit_is_an_error() {
    let field = field::<Ball>(|x, y| vec![-y, x]);
    let (mut stepper, mut state) =
        (Stepper::new(&field, &[Ball::zero(); 2], FINE, &GUIDE.0), vec![Ball::one(), Ball::zero()]);
    let error = (0..100_000).find_map(|_| stepper.advance(&state).map(|next| state = next).err());
    assert!(error.unwrap().to_string().contains("budget of 20000 steps"));

    let (mut steering, one) = (GUIDE.real(FINE), [Ball::one()]);
    let mut transport = Transport::new(Exterior::new(1, 1), &one, &one, FINE.order, &mut *steering).unwrap();
    let piece = Piece { length: Ball::constant(1e9), profiles: Vec::new() };
    assert!(
        transport
            .advance(&LinearSystem::new(vec![Ball::one()]), &piece, &one)
            .unwrap_err()
            .to_string()
            .contains("budget")
    );
}

/// Carries a form across ξ in [0, 4], with the profile ξ³/16.
fn carry<S: Scalar<Real = Ball>>(
    system: &LinearSystem<S>,
    degree: usize,
    form: &[S],
    accuracy: Accuracy,
    steering: &mut dyn Steering<S>,
) -> Vec<S> {
    let scale = vec![Ball::one(); system.rates().len()];
    let mut transport =
        Transport::new(Exterior::new(scale.len(), degree), form, &scale, accuracy.order, steering).unwrap();
    for quarter in (0..4).map(|index| Segment::new(index << 22, 1 << 22).unwrap()) {
        let profiles = vec![Series::monomial(Ball::constant(4.0), 3, 3).restricted(quarter)];
        transport.advance(system, &Piece { length: Ball::one(), profiles }, &scale).unwrap();
    }
    transport.form()
}

#[test]
fn transport_holds_rotating_and_stiff_solutions() {
    fn property(seed: i16, fine: bool) -> bool {
        // The first two components turn through the angle 4ω. The third follows exp(−ξ/2) at the rate 1000.
        let (omega, accuracy) = (unit(seed), if fine { FINE } else { COARSE });
        let system = LinearSystem::new([0.0, 0.0, -1000.0, -0.5].map(Ball::constant).to_vec())
            .with_profile((0, 1), Ball::constant(-omega), 0)
            .with_profile((1, 0), Ball::constant(omega), 0)
            .with_constant((2, 3), Ball::constant(999.5));
        let ((cos, sin), decay) = ((precise(omega) * 4.0).cos_sin(), precise(-2.0).exp());
        let space = Exterior::new(4, 2);
        let start = [[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 1.0]].map(|vector| vector.map(Ball::constant));
        let form =
            carry(&system, 2, &space.wedge(&[&start[0], &start[1]]), accuracy, &mut *GUIDE.real(accuracy));
        let truth = space.wedge(&[
            &[cos, sin, Multi::zero(), Multi::zero()],
            &[Multi::zero(), Multi::zero(), decay, decay],
        ]);
        form.iter()
            .zip(truth)
            .all(|(&value, truth)| holds(value, truth) && value.radius() < if fine { 1e-12 } else { 0.05 })
    }
    check(12, property as fn(_, _) -> bool);
}

#[test]
fn transport_holds_complex_and_barely_resolved_solutions() {
    let system = LinearSystem::new(vec![Complex::zero()]).with_profile(
        (0, 0),
        Complex::new(Ball::constant(0.25), Ball::one()),
        0,
    );
    for (accuracy, radius) in
        [(Accuracy { order: 24, ..FINE }, 1e-12), (COARSE, 0.3), (Accuracy { bits: 4, order: 3 }, 50.0)]
    {
        let (value, truth) = (
            carry(&system, 1, &[Complex::one()], accuracy, &mut *GUIDE.complex(accuracy))[0],
            Complex::new(precise(1.0), precise(4.0)).exp(),
        );
        assert_holds(value.re, truth.re, radius);
        assert_holds(value.im, truth.im, radius);
    }
}

#[test]
fn transport_bounds_a_start_just_off_the_slow_manifold() {
    // The jump onto the manifold is too small to be refused, and the second component remembers it.
    let system =
        LinearSystem::new([-1000.0, 0.0].map(Ball::constant).to_vec()).with_constant((1, 0), Ball::one());
    let end = carry(&system, 1, &[Ball::constant(0.25), Ball::one()], COARSE, &mut *GUIDE.real(COARSE));
    assert_sharp(end[1], (-precise(-4000.0).exp() + 1.0) / 4000.0 + 1.0, 2.0);
}

#[test]
fn the_nonlinear_tail_bound_is_true_and_sharp() {
    // x·y′ = g·y² with g = x/8 has the solution 1/(1 − x/8).
    for order in [3, 8] {
        let given = [Series::monomial(Ball::constant(0.125), 1, order)];
        let y = regular_solution(&field::<Ball>(|y, g| vec![g * y.powi(2)]), &[Ball::one()], &given).unwrap();
        assert_sharp(y[0].end(), precise(8.0) / 7.0, 2.5);
        assert_sharp(y[0].at(Ball::constant(0.25)), precise(32.0) / 31.0, 2.5);
    }
}

#[test]
fn the_linear_tail_bound_is_true_and_sharp() {
    // (1 − x/4)·x·y′ = g·y with g = x/4 has the solution 1/(1 − x/4), and with speed 1 it is exp(x/4).
    let system = LinearSystem::new(vec![Ball::zero()]).with_profile((0, 0), Ball::one(), 0);
    for order in [2, 8] {
        let quarter = Series::monomial(Ball::constant(0.25), 1, order);
        let speed = |slope: f64| (&quarter * Ball::constant(slope)).shifted(Ball::one());
        let solve = |slope| {
            regular_linear_solution(&system, &speed(slope), std::slice::from_ref(&quarter), &[Ball::one()])
                .unwrap()
        };
        assert_sharp(solve(-1.0)[0].end(), precise(4.0) / 3.0, 1.5);
        assert_sharp(solve(0.0)[0].end(), precise(0.25).exp(), 1.5);
    }
}

#[test]
fn the_linear_tail_bound_counts_terms_above_the_order() {
    // x·y′ = x²/4·y + x/2·y, and (1 − x²/4)·x·y′ = x/2·y, at order 2.
    let system = LinearSystem::new(vec![Ball::zero()]).with_profile((0, 0), Ball::one(), 0);
    let solve = |speed: [f64; 3], profile: [f64; 3]| {
        let [speed, profile] =
            [speed, profile].map(|series| Series::new(series.map(Ball::constant).to_vec()));
        regular_linear_solution(&system, &speed, &[profile], &[Ball::one()]).unwrap()[0].end()
    };
    assert_sharp(solve([1.0, 0.0, 0.0], [0.0, 0.5, 0.25]), precise(0.625).exp(), 2.0);
    assert_sharp(solve([1.0, 0.0, -0.25], [0.0, 0.5, 0.0]), precise(3.0).sqrt(), 2.0);
    assert_sharp(solve([1.0, 0.0, -0.25], [0.0, 1.0 / 64.0, 0.0]), (precise(3.0).ln() / 64.0).exp(), 3.0);
    assert_sharp(solve([1.0, 0.0, 0.0], [0.0, -0.5, -0.25]), precise(-0.625).exp(), 3.0);
}

#[test]
fn a_resonant_exponent_is_refused() {
    let speed = Series::monomial(Ball::one(), 0, 4);
    assert!(
        regular_linear_solution(&LinearSystem::new(vec![Ball::constant(1.5)]), &speed, &[], &[Ball::zero()])
            .is_err()
    );
}

#[test]
fn a_step_counts_the_defect_above_its_order() {
    // y′ = t³y has the constant 1 as its Taylor polynomial of order 2.
    let system =
        series_matrix::SeriesMatrix::new(5, [((0, 0), Series::monomial(Ball::one(), 3, 3))].into_iter());
    let basis = nalgebra::DMatrix::from_element(5, 5, Ball::one());
    let image = step_matrix::StepMatrix::new(&system).unwrap().image(&basis, 0, None, 2);
    assert_sharp(image.vectors[(0, 0)], precise(0.25).exp(), 10.0);
}

#[test]
fn a_step_holds_its_neighbours_or_refuses_them() {
    let field = field::<DoubleBall>(|y, _| vec![y]);
    let mut flow = flow(&field, &[DoubleBall::one()], &[DoubleBall::one()], Accuracy::new(80));
    let step = flow.advance(0.5).unwrap();
    let wide = step.clone().with_neighbours(mag(1e-14)).unwrap();
    assert_sharp(wide.tube()[0].end(), (precise(1.0) + 1e-14) * precise(step.length()).exp(), 1.1);
    assert!(step.with_neighbours(mag(1e-9)).is_none());
}

#[test]
fn a_flow_keeps_the_rounding_error_of_each_step() {
    let field = field::<Ball>(|_, _| vec![Expression::from(1) / Expression::from(3)]);
    let mut flow = flow(&field, &[Ball::one()], &[], FINE);
    let time: f64 = (0..256).map(|_| flow.advance(1.0 / 1024.0).unwrap().length()).sum();
    assert_holds(flow.state()[0], precise(time) / 3.0 + 1.0, 1e-13);
}

/// At a high order the explicit steps are long, and would magnify a coarse Jacobian.
#[test]
fn a_flow_at_a_high_order_keeps_its_difference_quotients() {
    // z′ = −z²/8 and y′ = 30z(z − y) − z²/8, with y = z = 1/(1 + t/8).
    let field = field::<Multi>(|y, z| {
        let fall = -z.clone().powi(2) / Expression::from(8);
        vec![Expression::from(30) * z.clone() * (z - y) + fall.clone(), fall]
    });
    let mut flow =
        flow(&field, &[precise(1.0); 2], &[Multi::one(), Multi::zero()], Accuracy { bits: 100, order: 140 });
    (0..3).for_each(|_| drop(flow.advance(1.0).unwrap()));
    assert!(flow.secant()[0].magnitude() < 1e-3, "{:?}", flow.secant());
}

/// x′ = c·z and z′ = x − 4z, with |c| ≤ 1. For c = −1 the ratio z/x tends to 2 − √3.
#[test]
fn a_cone_holds_the_leading_direction_and_is_sharp() {
    let matrix = |feedback: f64, damping: f64| {
        nalgebra::DMatrix::from_row_slice(
            2,
            2,
            &[Ball::zero(), Ball::between(-feedback, feedback), Ball::one(), Ball::constant(-damping)],
        )
    };
    let ratio = |start: f64, matrix| {
        Cone::around(&[Ball::constant(-2.0), Ball::constant(start)], 0)
            .invariant(&matrix)
            .map(|cone| cone.ratios()[1].get())
    };
    assert!((2.0 - 3f64.sqrt()..0.3).contains(&ratio(0.0, matrix(1.0, 4.0)).unwrap()));
    assert!((1.5..1.5001).contains(&ratio(3.0, matrix(0.25, 4.0)).unwrap()));
    // Here x can pass through 0.
    assert_eq!([ratio(0.0, matrix(1.0, 1.9)), ratio(10.0, matrix(1.0, 4.0))], [None, None]);

    let cone = Cone::around(&[Ball::one(), Ball::constant(0.5)], 0);
    assert!((1.0..1.0001).contains(&cone.sheared::<Ball>(&[mag(0.25); 2]).unwrap().ratios()[1].get()));
    assert!(cone.sheared::<Ball>(&[mag(1.0); 2]).is_none());
}
