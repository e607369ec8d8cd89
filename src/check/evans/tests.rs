use super::survey::{Survey, edge};
use super::system::{DIMENSION, PHI, PROFILE, SIGMA, X, lead};
use super::track::{Edge, Track};
use super::value::Start;
use super::*;
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Backend, Ball, Complex, DoubleBall, Enclosure, Interval, Multi, Scalar};
use crate::check::front::{AnyConnection, Asymptotics};
use crate::check::model::Parameters;
use crate::check::ode::{Accuracy, Pilot, Transport};
use crate::check::precision::{Arithmetic, Precision};
use crate::progress::Progress;
use crate::search::ode::Navigator;
use crate::search::{Ladder, Subject};
use crate::testing::{assert_holds, assert_sharp, check, exact, holds, mag, multi, nitrogen, precise, unit};
use std::sync::Arc;

fn evans(precision: Precision, matching: f64) -> Evans {
    let front = nitrogen().level(precision).unwrap().front().clone();
    Evans::matched_at(front, precision, Arc::new(Navigator::default()), matching).unwrap()
}

/// Δ itself.
impl Evans {
    fn real(&self, point: &Spectral<Multi>) -> crate::Result<Multi> {
        Ok(self.reduced(0.0).real(point)? * self.factor(point))
    }

    fn complex(&self, point: &Spectral<Complex<Multi>>) -> crate::Result<Complex<Multi>> {
        Ok(self.reduced(0.0).complex(point)? * self.factor(point))
    }
}

fn real_point(k: f64, q: f64) -> Spectral<Multi> {
    Spectral::from_steepness(precise(k), precise(q), multi("0.1")).unwrap()
}

fn complex_point(k: f64, s: Complex<Multi>) -> Spectral<Complex<Multi>> {
    let k = Complex::from_real(precise(k));
    Spectral::from_rate(k, s, (k * k + s * 10.0).sqrt()).unwrap()
}

#[test]
fn other_meshes_cuts_and_matching_points_overlap() {
    fn property(k: i16, q: i16, matching: i16, coarseness: u8) -> bool {
        let point = real_point(0.45 + 0.44 * unit(k), 0.5 + 0.5 * unit(q));
        let truth = evans(Precision::FAST, 0.0).real(&point).unwrap();
        let precision =
            Precision { arithmetic: Arithmetic::Fast, bits: [20, 28, 40][usize::from(coarseness % 3)] };
        let value = evans(precision, 5.0 * unit(matching)).real(&point).unwrap();
        holds(value, truth)
            && truth.radius() < 1e-7
            && value.radius() < 0.5f64.powi(precision.bits as i32 - 24)
    }
    check(12, property as fn(_, _, _, _) -> bool);
}

#[test]
fn all_three_arithmetics_agree() {
    let point = complex_point(0.3, Complex::new(precise(-0.01), precise(0.05)));
    let truth = evans(Precision::DOUBLE, 0.0).complex(&point).unwrap();
    assert!(truth.radius() < 1e-17);
    for (precision, radius) in [(Precision::FAST, 1e-9), (Precision::plain(24), 0.1)] {
        let value = evans(precision, 1.0).complex(&point).unwrap();
        assert_holds(value.re, truth.re, radius);
        assert_holds(value.im, truth.im, radius);
    }
}

/// Explicit eigenvectors would give a zero at s = v·√(k² + σ⁻/D), and poles where two rates collide.
#[test]
fn there_is_no_spurious_zero_or_pole() {
    let evans = evans(Precision::FAST, 0.0);
    let at = |k: f64, s: f64| evans.real(&real_point(k, (k * k + 10.0 * s).sqrt())).unwrap();
    assert!(
        [0.06, 0.144 * 1.38360367108329, 1.0, 1.67, 1.68, 2.0]
            .into_iter()
            .all(|s| at(0.144, s).is_positive())
    );
    let (before, on, after) = (at(0.3, -1e-10), at(0.3, 0.0), at(0.3, 1e-10));
    assert!(on.is_negative() && (before - after).magnitude() < 1e-6);
}

#[test]
fn a_bound_on_a_box_exceeds_the_values_in_it() {
    let evans = evans(Precision::FAST, 0.0);
    let evans = evans.reduced(0.0);
    for (k, re, im) in [(0.144, 0.05, 0.0), (0.01, 0.02, 0.01), (0.8, 0.0, 0.1)] {
        let s = Complex::new(precise(re), precise(im));
        let bound = evans.bound(&complex_point(k, s.widen(mag(0.002)))).unwrap();
        let value = evans.complex(&complex_point(k, s + 0.002)).unwrap();
        assert!(
            value.magnitude() < bound && bound < 1e8 * value.size().max(1.0),
            "{value:?} against {bound:?}"
        );
    }
    let outside = Spectral::from_steepness(
        Complex::from_real(precise(1.2)),
        Complex::from_real(precise(-0.9)),
        multi("0.1"),
    );
    assert!(evans.bound(&outside.unwrap()).is_err());
}

fn track(accuracy: Accuracy) -> Track<DoubleBall> {
    let level = nitrogen().level(Precision::FAST).unwrap();
    let AnyConnection::Double(front) = level.front() else {
        unreachable!("the fast front uses double balls")
    };
    Survey::new(front, 0.0, accuracy.tolerance()).unwrap().sharp(accuracy, |value| value).unwrap()
}

/// The bound at an early cut, against an integration from a far one.
#[test]
fn the_tail_ahead_is_true_and_sharp() {
    let (far, near) = (track(Accuracy::new(70)), track(Accuracy { bits: 10, order: 24 }));
    let planes = Exterior::new(DIMENSION, 2);
    for (k, q) in [(0.001, 0.1), (0.144, 0.73), (0.85, 0.0)] {
        let point = real_point(k, q).map(DoubleBall::from_multi);
        let ((chart, start), guide) = (far.edge_form(&point).unwrap(), Navigator::default());
        let system = chart.shifted((chart.rates()[SIGMA] + chart.rates()[PHI]) * 0.5);
        let (scale, mut steering) =
            (|piece| far.scale(&point, far.medium.ahead.drift, piece), guide.real(Accuracy::new(70)));
        let mut transport =
            Transport::new(planes.clone(), &start, &scale(&far.ahead[0]), far.order, &mut *steering).unwrap();
        for piece in &far.ahead[..far.ahead.len() - near.ahead.len()] {
            transport.advance(&system, piece, &scale(piece)).unwrap();
        }

        let (bounds, truth) = (near.edge_form(&point).unwrap().1, transport.form());
        bounds.iter().zip(&truth).for_each(|(&bound, truth)| assert_holds(bound, truth.to_multi(), 0.02));
        let [slow, leading] = [[X, SIGMA], [SIGMA, PHI]].map(|indices| planes.place(&indices));
        assert_sharp(bounds[leading], truth[leading].to_multi(), 300.0);
        // Without the closed form, the whole of this coordinate would be missing.
        assert_holds(bounds[slow], truth[slow].to_multi(), 0.02 * truth[slow].mignitude());
    }
}

#[test]
fn the_tail_behind_is_true_and_sharp() {
    let point = real_point(0.144, 0.73).map(DoubleBall::from_multi);
    let [low, high] = [3, 24].map(|order| {
        let track = track(Accuracy { bits: 40, order });
        track.rear_form(&point, &track.rear_chart(&point).unwrap()).unwrap()
    });
    let largest = |sizes: Vec<f64>| sizes.into_iter().fold(0.0, f64::max);
    let error = largest(low.iter().zip(&high).map(|(low, &high)| (low.midpoint() - high).size()).collect());
    low.iter().zip(&high).for_each(|(&low, high)| assert_holds(low, high.to_multi(), 30.0 * error));
    assert!(error > 1e-12 && largest(high.iter().map(|entry| entry.radius().get()).collect()) < 1e-20);
}

/// The terms of these bounds overlap, so no true solution would show that one is missing.
#[test]
fn the_bounds_ahead_are_those_of_the_lemmas() {
    let constants = evans(Precision::FAST, 0.0).constants().clone();
    let [d, v, decay, f] =
        [constants.diffusion, constants.speed, constants.decay, constants.rate].map(Multi::estimate);
    let is_close = |value: f64, formula: f64| (value / formula - 1.0).abs() < 1e-4;
    let [a, b, rate, size, field_deficit, sigma_error, slope_error, f_1, f_2] =
        [1.0, 1.0, 1.0, 2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(precise);
    let tail =
        Asymptotics { a, b, rate, size, field_deficit, sigma_error, slope_error, rate_bounds: [f_1, f_2] };
    let bounds = edge(&constants, &tail, |bound| bound);
    let envelopes = [3.0, 2.0, 33.0, 22.0, (11.0 + 17.0 / 16.0 * decay) * 2.0];
    assert!(
        bounds
            .envelopes
            .iter()
            .zip(envelopes)
            .all(|(envelope, formula)| is_close(envelope.radius().get(), formula))
    );
    assert!(is_close(bounds.gain_error.estimate(), 78.0 + (11.0 + decay) * 5.0 + 7.0));

    // A tail with a tiny deficit of the field, the gains g₀ = 1 and g₁ = 1/2, and an error of that gain.
    let (k, q, eta, deficit, gain_error) = (0.25, 0.5, 0.875 * decay, 1e-8, 1e-7);
    let mut track = track(Accuracy { bits: 10, order: 8 });
    let mut envelopes = vec![DoubleBall::zero(); 5];
    envelopes[PROFILE.deficit] = DoubleBall::zero().widen(mag(deficit));
    track.edge = Edge {
        envelopes,
        gain: [1.0, 0.5].map(DoubleBall::constant),
        gain_error: DoubleBall::constant(gain_error),
        ..track.edge
    };
    let start = track.edge_form(&real_point(k, q).map(DoubleBall::from_multi)).unwrap().1;
    let (planes, drive) = (Exterior::new(DIMENSION, 2), k / (q + k) * (1.0 + 0.5 / (q + k)) / d);
    let drive_bound = drive + 0.5 * k / (q + k) / d * 3.0 / decay;
    let slow = start[planes.place(&[X, SIGMA])];
    assert!(is_close(slow.estimate(), drive));
    assert!(is_close(
        slow.radius().get(),
        (deficit * drive_bound + k * gain_error) / d / (2.0 * eta - decay + q + k)
    ));
    let ion_gap = eta + 2.0 * q + k + d * (q * q - k * k) / v;
    assert!(is_close(
        start[planes.place(&[X, super::system::RHO])].radius().get(),
        f / v * drive_bound / ion_gap
    ));
}

fn thin_layer() -> Arc<Evans> {
    let parameters = Parameters::new(exact("-0.3"), exact("0.002")).unwrap();
    Ladder::new(Subject::Gas(parameters), Progress::default()).level(Precision::FAST).unwrap()
}

/// A start in a cone at any cell, against the transport from the series at the rear cut.
#[test]
fn a_start_in_a_cone_holds_the_whole_transport_and_its_error_dies_out() {
    let (evans, accuracy, guide) = (thin_layer(), Precision::FAST.linear(), Navigator::default());
    let AnyConnection::Double(front) = evans.front() else {
        unreachable!("the fast front uses double balls")
    };
    let survey = Survey::new(front, 2.0, accuracy.tolerance()).unwrap();
    let (sharp, crude) =
        (survey.sharp(accuracy, DoubleBall::to_rough).unwrap(), survey.crude::<Interval>().unwrap());
    let point = Spectral::from_steepness(precise(0.5), precise(0.9), evans.constants().diffusion).unwrap();
    let anchor = survey.cells.iter().rposition(|(span, _)| span.distance.estimate() > 16.0).unwrap();
    let cone =
        |cell| crude.cone::<Ball>(&point.map(|x| Complex::from_real(Interval::from_multi(x))), cell).unwrap();
    let value = |cone| {
        sharp
            .value(&point.map(Ball::from_multi), &Start { anchor: Some(anchor), cone }, &|| {
                guide.real(accuracy)
            })
            .unwrap()
    };
    let truth = value(None);
    assert!(truth.radius() < 1e-9 * truth.size() && cone(anchor).ratios()[lead()] == 1.0);
    for (cell, (span, _)) in survey.cells.iter().enumerate().take(anchor + 1) {
        let past_anchor = (span.distance - survey.cells[anchor].0.distance).estimate();
        assert_holds(
            value(Some((cell, cone(cell)))),
            truth.to_multi(),
            truth.size() * ((-0.45 * past_anchor).exp() + 1e-9),
        );
    }
}

#[test]
fn a_bound_with_an_anchor_exceeds_the_values_in_its_box() {
    let layer =
        Ladder::new(Subject::Layer { least: 0.01 }, Progress::default()).level(Precision::FAST).unwrap();
    for (evans, k, q) in [(thin_layer(), 0.5, 0.9), (layer.clone(), 0.01, 0.7), (layer, 0.4, 0.1)] {
        let (function, diffusion) = (evans.reduced(k), evans.constants().diffusion);
        let point = |k, q| Spectral::from_steepness(k, q, diffusion).unwrap();
        let [k, q] = [k, q].map(|value| Complex::new(precise(value), precise(0.1 * value)));
        let bound = function.bound(&point(k.widen(mag(0.01 * k.size())), q.widen(mag(0.01)))).unwrap();
        let value = function.complex(&point(k, q + 0.01)).unwrap();
        assert!(
            !function.has_known_factor() && value.magnitude() < bound && bound < 1e6 * value.size(),
            "{value:?} against {bound:?}"
        );
    }
}
