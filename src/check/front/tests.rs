use super::layer::state_at_depth;
use super::shooting::{Shooting, Shot};
use super::*;
use crate::check::Proved;
use crate::check::arithmetic::{Backend, DoubleBall, Enclosure, Multi, Scalar};
use crate::check::model::{Constants, Law, Parameters};
use crate::check::ode::Accuracy;
use crate::check::precision::Precision;
use crate::progress::{Progress, Stage};
use crate::search::front::rear_cut;
use crate::search::ode::Navigator;
use crate::search::{Ladder, Subject};
use crate::testing::{assert_holds, assert_sharp, check, exact, holds, mag, multi, nitrogen, precise, unit};
use std::sync::LazyLock;

fn reference() -> Connection<DoubleBall> {
    match nitrogen().level(Precision::FAST).unwrap().front() {
        AnyConnection::Double(connection) => (**connection).clone(),
        _ => unreachable!("the fast front uses double balls"),
    }
}

static GUIDE: LazyLock<Navigator> = LazyLock::new(Navigator::default);
static STAGE: LazyLock<Stage> = LazyLock::new(|| GUIDE.0.stage("", 0));

fn prove(guess: &str, bits: u32) -> crate::Result<Connection<DoubleBall>> {
    let (constants, accuracy) = (reference().constants, Accuracy::new(bits));
    let plan = FrontPlan::Ionized {
        sigma_minus: exact(guess),
        cut: rear_cut::<DoubleBall>(&constants, multi("0.144"), accuracy),
    };
    Connection::prove(&constants, &plan, accuracy, &*GUIDE, &GUIDE.0)
}

fn coarse(bits: u32) -> Connection<DoubleBall> {
    prove("0.14409306", bits).unwrap()
}

/// The shooting problem for a σ⁻ near `near`.
fn range(
    constants: &Proved<Constants>,
    near: Multi,
    bits: u32,
) -> (Shooting<'_, DoubleBall>, Rear<'_, DoubleBall>) {
    let accuracy = Accuracy::new(bits);
    let rear =
        Rear::new(constants, rear_cut::<DoubleBall>(constants, near, accuracy), accuracy.order).unwrap();
    (Shooting::new(constants, accuracy, &*GUIDE, &STAGE), rear)
}

fn shoot(constants: &Proved<Constants>, sigma_minus: Multi, bits: u32) -> Shot<'_, DoubleBall> {
    let (shooting, rear) = range(constants, sigma_minus, bits);
    shooting.shoot(&rear, sigma_minus).unwrap()
}

#[test]
fn fronts_with_other_meshes_and_cuts_overlap_everywhere() {
    fn property(bits: u8, place: i16) -> bool {
        let (fine, coarse) = (reference(), coarse(30 + u32::from(bits % 24)));
        let far = [-1e4, -60.0, -40.0, 40.0, 300.0].map(precise);
        let agrees = |xi| coarse.state(xi).into_iter().zip(fine.state(xi)).all(|(a, b)| holds(a, b));
        holds(coarse.sigma_minus, fine.sigma_minus)
            && agrees(precise(30.0 * unit(place)))
            && far.into_iter().all(agrees)
    }
    check(8, property as fn(_, _) -> bool);
}

#[test]
fn the_profile_is_sharp_and_has_the_documented_origin() {
    let front = reference();
    let relative = |value: Multi| value.radius().get() / value.mignitude();
    assert!(
        [-300.0, -20.0, 0.0, 10.0, 100.0]
            .into_iter()
            .all(|xi| front.state(precise(xi)).into_iter().all(|y| relative(y) < 1e-15))
    );
    let scaled = |xi: f64| front.state(precise(xi))[0] * (front.constants.decay * xi).exp();
    assert!((scaled(26.0) - scaled(25.0) - front.constants.decay * front.constants.rate).magnitude() < 1e-12);
}

#[test]
fn a_wrong_guess_never_gives_a_wrong_front() {
    for guess in ["0.1", "0.1439", "0.1442", "0.2", "-1"] {
        if let Ok(front) = prove(guess, 30) {
            assert!(holds(front.sigma_minus, reference().sigma_minus));
        }
    }
    assert!(prove("0.2", 30).is_err());
}

#[test]
fn stiff_fronts_need_no_more_than_the_fast_precision() {
    for (field, diffusion) in
        [("-10", "0.1"), ("-20", "0.03"), ("-1", "0.01"), ("-0.3", "0.01"), ("-0.05", "1e-10")]
    {
        let ladder = Ladder::new(
            Subject::Gas(Parameters::new(exact(field), exact(diffusion)).unwrap()),
            Progress::default(),
        );
        let sigma_minus = ladder.level(Precision::FAST).unwrap().front().sigma_minus();
        assert!(
            sigma_minus.radius() < 1e-22 * sigma_minus.estimate(),
            "{sigma_minus:?} at ({field}, {diffusion})"
        );
    }
}

/// A tail from a late cut at a low order, against a long integration from an early one.
#[test]
fn the_rear_tail_is_true_and_sharp() {
    for (law, sigma_minus, cut, order, factor) in
        [("townsend", "0.144", 0.0625, 3, 30.0), ("power:2", "0.315", 0.0625, 4, 30.0)]
    {
        let parameters =
            Parameters::new(exact("-1"), exact("0.1")).unwrap().with_ionization(law.parse::<Law>().unwrap());
        let (constants, sigma_minus) = (Constants::new(&parameters, 127).unwrap(), multi(sigma_minus));
        let rear = Rear::<DoubleBall>::new(&constants, cut, order).unwrap();
        let at_cut = |sigma_minus| {
            let (shot, deficit) = (shoot(&constants, sigma_minus, 70), precise(1.0) - cut);
            let step = shot
                .flight
                .steps
                .iter()
                .find(|step| step.tube()[2].end().estimate() < deficit.estimate())
                .unwrap();
            let tube: Vec<_> = step.tube().iter().map(|y| y.map(DoubleBall::to_multi)).collect();
            let t = (0..60).fold(precise(0.5), |t, _| {
                (t - (tube[2].at(t) - deficit) / tube[2].derivative().at(t)).midpoint()
            });
            [0, 1].map(|index| tube[index].at(t))
        };
        let (here, nearby) = (at_cut(sigma_minus), at_cut(sigma_minus + 1e-6));
        let tail = rear.tail(sigma_minus.hull(sigma_minus + 1e-6)).unwrap();
        for index in 0..2 {
            assert_holds(rear.secant(&tail).unwrap()[index], (nearby[index] - here[index]) / 1e-6, 0.3);
            assert_sharp(rear.tail(sigma_minus).unwrap().end[index], here[index], factor);
        }
    }
}

/// So near the rest state, the Jacobian in Lemma D3 is nearly its limit.
#[test]
fn the_drift_of_the_rear_secant_is_that_of_the_lemma() {
    let parameters = Parameters::new(exact("-1"), exact("0.1"))
        .unwrap()
        .with_ionization("power:1".parse::<Law>().unwrap());
    let (constants, sigma_minus, cut) = (Constants::new(&parameters, 127).unwrap(), multi("0.5"), 1e-3);
    let rear = Rear::<DoubleBall>::new(&constants, cut, 8).unwrap();
    let secant = rear.secant(&rear.tail(sigma_minus).unwrap()).unwrap();
    let [v, lambda] = [constants.speed, constants.rear_rate(sigma_minus)].map(Multi::estimate);
    // The first row is e·(−1, σ⁻/λ²)/v in the limit, and w follows σ by 2λ/(v + 2Dλ).
    let drift = cut / v * (1.0 + 0.5 / (lambda * lambda) * 2.0 * lambda / (v + 0.2 * lambda));
    assert!((secant[0].radius().get() / drift - 1.0).abs() < 0.02, "{:?} against {drift:e}", secant[0]);
}

#[test]
fn a_cut_above_the_flat_range_is_refused() {
    assert!(Law::default().near_zero::<Multi>(0.25, 4, 64).is_err());
    let [alpha, slope] = Law::default().near_zero::<Multi>(0.125, 4, 64).unwrap();
    assert!(holds(alpha.end(), precise(-8.0).exp()) && holds(slope.end(), precise(-8.0).exp() * 9.0));
}

fn node_state(front: &Connection<DoubleBall>, index: usize) -> [Multi; 3] {
    [0, 1, 2].map(|component| front.steps[index].tube()[component].coefficient(0).to_multi())
}

/// The bounds from an early cut, against the integration to the last one.
#[test]
fn the_leading_edge_bounds_are_true_and_sharp() {
    let front = reference();
    let Constants { decay, rate, .. } = *front.constants;
    let cut = (0..front.steps.len())
        .find(|&index| LeadingEdge::new(&front.constants, node_state(&front, index)).is_ok())
        .unwrap();
    assert!((1e-6..1e-2).contains(&node_state(&front, cut)[0].estimate()));
    let edge = LeadingEdge::new(&front.constants, node_state(&front, cut)).unwrap();
    assert_sharp(edge.limit_deficit(), Multi::zero(), 5.0);

    let (tail, span) = (edge.asymptotics().unwrap(), front.nodes[front.steps.len()] - front.nodes[cut]);
    let a = decay * rate * (-decay * front.nodes[cut]).exp();
    assert_sharp(tail.a, a, 100.0);
    assert_sharp(tail.b, front.edge.b * (decay * span).exp() - a * span, 200.0);

    let early = Connection {
        steps: front.steps[..cut].to_vec(),
        nodes: front.nodes[..=cut].to_vec(),
        edge: tail,
        ..front.clone()
    };
    for distance in [0.01, 0.5, 5.0] {
        let xi = front.nodes[cut].midpoint() + distance;
        early
            .state(xi)
            .into_iter()
            .zip(front.state(xi))
            .for_each(|(bound, truth)| assert_holds(bound, truth, 0.05 * truth.estimate()));
    }
}

#[test]
fn the_secant_of_the_limit_field_is_true_and_sharp() {
    let front = reference();
    let limit = |bits, sigma_minus| {
        let shot = shoot(&front.constants, sigma_minus, bits);
        (shot.flight.edge.limit_deficit(), shot.secant)
    };
    let (here, nearby) = (front.sigma_minus.midpoint(), front.sigma_minus.midpoint() + 1e-9);
    let truth = (limit(70, nearby).0 - limit(70, here).0) / 1e-9;
    assert_holds(limit(30, here.hull(nearby)).1, truth, 0.3 * truth.size());

    // A change of the densities at a cut moves the limit by its integral, which is of the same order.
    let cut = front.steps.len() - 20;
    let edge = LeadingEdge::new(&front.constants, node_state(&front, cut)).unwrap();
    let Constants { speed, diffusion, decay, field, .. } = *front.constants;
    let steep = [Multi::one(), -decay, Multi::zero()];
    assert_sharp(edge.limit_secant(steep).unwrap(), -(field + diffusion * decay) / (speed * decay), 3.0);
}

#[test]
fn the_deficit_is_integrated_from_the_origin() {
    let front = reference();
    let index = front.nodes.iter().position(|node| node.estimate() > 1.0).unwrap();
    let (end, count) = (front.nodes[index].midpoint(), 200);
    let midpoints = (0..count).map(|j| front.state(end * (f64::from(j) + 0.5) / f64::from(count))[2]);
    let sum = Multi::sum(midpoints) * end / f64::from(count);
    assert!((end - front.deficit_integral(index) - sum).magnitude() < 1e-5);
}

/// The terms of these bounds overlap, so no true orbit would show that one is missing.
#[test]
fn the_leading_edge_bounds_are_those_of_the_lemmas() {
    let front = reference();
    let constants = &front.constants;
    let [d, v, decay] = [constants.diffusion, constants.speed, constants.decay].map(Multi::estimate);
    let (sigma, m, eta) = (1e-4, 1e-5, 0.875 * decay);
    let state = [sigma, m - decay * sigma, 0.0].map(precise);
    let edge = LeadingEdge::new(constants, state).unwrap();
    assert!(LeadingEdge::new(constants, [state[0], state[1], precise(0.002)]).is_err());
    let tail = edge.asymptotics().unwrap();
    let is_close = |value: f64, formula: f64| (value / formula - 1.0).abs() < 1e-5;

    let (steepness, gap) = (17.0 / 16.0 * decay + tail.rate_bounds[0].estimate(), 0.75 * decay);
    let forcing = sigma * (2.0 * steepness * sigma / eta + 2.0 * sigma) / d;
    assert!(
        is_close(tail.a.radius().get(), forcing / gap)
            && is_close(tail.b.radius().get(), forcing / (gap * gap))
    );
    let furthest = 1.0 + 3.0 * sigma / eta;
    assert!(tail.rate_bounds[0].lower() > (-1.0 / furthest).exp() * (1.0 + 1.0 / furthest));

    let free = 2.0 * (16.0 * 1e-3 / decay) / eta;
    let feedback = sigma / eta * (32.0 * (steepness + sigma / v) / d / (decay * eta) + 1.0 / v);
    let secant = edge.limit_secant([0.0, 1e-3, 1.0].map(precise)).unwrap();
    assert!(is_close(secant.radius().get(), free + feedback * (1.0 + free) / (1.0 - feedback)));

    let exact_tail = Asymptotics { a: tail.a.midpoint(), b: tail.b.midpoint(), ..tail };
    let cut = Connection { steps: Vec::new(), nodes: vec![precise(0.0)], edge: exact_tail, ..front.clone() };
    let [past_sigma, past_rho, past_field] = cut.state(precise(1.0));
    let envelope = (-eta).exp();
    assert!(is_close(past_sigma.radius().get(), forcing / (gap * gap) * envelope * envelope));
    assert!(is_close(past_field.radius().get(), 2.0 * sigma / eta * envelope));
    assert!(
        past_rho.radius().get()
            > d * (forcing / gap * envelope * envelope + decay * past_sigma.radius().get()) / v
    );
}

#[test]
fn a_widened_shot_holds_the_orbits_at_the_ends_of_its_set() {
    let front = reference();
    let (shooting, rear) = range(&front.constants, front.sigma_minus, 90);
    let (centre, shoot) = (front.sigma_minus.midpoint(), |at| shooting.shoot(&rear, at).unwrap());
    // Only the first set is small enough to need no new steps.
    for (reach, factor) in [(1e-19, 1.5), (1e-13, 4.0), (1e-11, 4.0)] {
        let wide = shooting.widen(&rear, shoot(centre), centre.widen(mag(reach))).unwrap().flight;
        for end in [centre - reach, centre + reach].map(|at| shoot(at).flight) {
            assert_sharp(wide.edge.limit_deficit(), end.edge.limit_deficit(), factor);
            for (step, truth) in
                wide.steps.iter().zip(&end.steps).take_while(|(a, b)| a.length() == b.length())
            {
                assert!((0..3).all(|i| holds(step.tube()[i].end(), truth.tube()[i].end().to_multi())));
            }
        }
    }
}

#[test]
fn the_start_of_the_layer_is_true_and_sharp() {
    let truth = state_at_depth(16.0, 60, 255).unwrap();
    assert!(truth[0].radius() < 1e-22 && truth[1].is_negative() && truth[1].size() < 2.0 / 324.0);
    for terms in [2, 5, 12] {
        let start = state_at_depth(16.0, terms, 255).unwrap();
        (0..2).for_each(|index| assert_sharp(start[index], truth[index], 2.5));
    }
    assert!(state_at_depth(1.0, 8, 127).is_err() && state_at_depth(-100.0, 8, 127).is_err());
}

/// The layer is not shot, so only the equations make its deficit die out, and keep it in the strip of Lemma K1.
#[test]
fn the_layer_stays_in_its_strip() {
    let (constants, plan) = (Constants::layer(127), FrontPlan::Layer { depth: 128.0 });
    let layer =
        Connection::<DoubleBall>::prove(&constants, &plan, Accuracy::new(70), &*GUIDE, &GUIDE.0).unwrap();
    for [sigma, slope, y] in (0..layer.steps.len()).map(|index| node_state(&layer, index)) {
        assert!(slope.is_negative() && (-slope * (y + 2.0) * (y + 2.0)).upper() < 2.0);
        assert_holds(slope + (y + 2.0) * sigma, y, 1e-15);
    }
    assert!(node_state(&layer, layer.steps.len() - 1)[2].magnitude() < 1e-15);
}
