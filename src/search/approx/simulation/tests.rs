//! Whole simulations against values from an independent solver.

use std::f64::consts::PI;

use super::*;
use crate::approx::{Error, Medium};

/// k and s(k) at (−1, 0.1).
const STANDARD_RATES: [(f64, f64); 5] = [
    (0.05, 0.037_352_154),
    (0.144, 0.051_899_225),
    (0.25, 0.043_297_207),
    (0.45, 0.006_814_376),
    (0.6, -0.024_306_413),
];

fn standard() -> Medium<'static> {
    Medium::townsend(1.0, 0.1)
}

/// The coarsest grid allowed, which is about five times as quick as the default.
fn quick(medium: &Medium) -> Options {
    Options { spacing: Some(0.69 / medium.steepness()), ..Options::default() }
}

/// A quick run of a set length, with no pilot.
fn brief(change: impl FnOnce(&mut Options)) -> Result<Estimate, Error> {
    let mut options = Options { delta: Some(1e-5), duration: Some(100.0), ..quick(&standard()) };
    change(&mut options);
    growth_rate(&standard(), 0.25, &options, |_| {})
}

/// The error estimate must cover the true error, and be at most 2 % of s or else 0.001.
fn assert_agrees(medium: &Medium, k: f64, expected: f64, options: &Options) -> Estimate {
    let estimate = growth_rate(medium, k, options, |_| {}).unwrap();
    let (found, error) = (estimate.growth_rate, estimate.error);
    let tolerance = if expected > 0.01 { 0.02 * expected } else { 0.001 };
    assert!(
        (found - expected).abs() < error.total() && error.total() < tolerance,
        "{medium:?}, k = {k}: {found} against {expected}, {error:?}"
    );
    assert!(estimate.charge_imbalance < 1e-12);
    estimate
}

fn other_media() -> [(Medium<'static>, f64, f64); 3] {
    [
        (Medium::townsend(10.0, 0.1), 0.6, 1.629_524_456),
        (Medium::townsend(1.0, 0.01), 0.35, 0.079_905_406),
        (Medium::quadratic(1.0, 0.1), 0.2, 0.130_475_875),
    ]
}

#[test]
fn rates_agree_at_the_standard_parameters() {
    for (k, expected) in STANDARD_RATES {
        assert_agrees(&standard(), k, expected, &quick(&standard()));
    }
}

#[test]
fn rates_agree_in_other_media() {
    for (medium, k, expected) in other_media() {
        assert_agrees(&medium, k, expected, &quick(&medium));
    }
}

#[test]
#[ignore = "long"]
fn default_runs_agree_to_three_digits() {
    let standard_cases = STANDARD_RATES.map(|(k, rate)| (standard(), k, rate));
    for (medium, k, expected) in standard_cases.into_iter().chain(other_media()) {
        let estimate = assert_agrees(&medium, k, expected, &Options::default());
        assert!((estimate.growth_rate / expected - 1.0).abs() < 3e-3);
    }
}

#[test]
fn growth_rate_converges_at_fourth_order_or_better() {
    let rate = |spacing| brief(|o| o.spacing = Some(spacing)).unwrap().growth_rate;
    let [coarse, middle, fine] = [0.36, 0.24, 0.16].map(rate);
    let order = ((coarse - middle) / (middle - fine)).log(1.5);
    assert!(order > 3.5, "order {order}");
}

#[test]
fn progress_rises_to_one_and_the_plot_data_fit_together() {
    let (medium, mut reported) = (standard(), vec![0.0]);
    let estimate = growth_rate(&medium, 0.25, &quick(&medium), |x| reported.push(x)).unwrap();
    assert!(reported.is_sorted() && reported.last() == Some(&1.0));

    let (fit, last) = (estimate.fit, estimate.history.last().unwrap());
    assert!((last.time - estimate.settings.duration).abs() < 1e-9 && fit.end == last.time);
    assert!((fit.intercept + fit.slope * last.time - last.amplitude.abs().ln()).abs() < 1e-3);

    // δ·U₀′·cos kx holds the front back at x = 0; the part in the lead has the higher peak.
    let density = &estimate.density;
    let (lead, gain) = (density.wavelength() / 2.0, density.visible_magnification());
    assert!(density.at(lead, 7.0, gain) > 2.0 * density.at(0.0, 7.0, gain));
    let amplitude = (density.at(0.0, 0.0, 1.0) - density.at(lead, 0.0, 1.0)) / 2.0;
    assert!(last.amplitude < 0.0 && (amplitude / last.amplitude - 1.0).abs() < 0.05);
    assert!((density.at(0.0, -1e9, 1.0) / 0.144_093 - 1.0).abs() < 0.05);
    assert!(density.at(0.0, *density.front_extent().end(), 1.0) < 1e-3);
}

#[test]
fn steep_planar_front_relaxes_algebraically() {
    let medium = standard();
    let speeds = planar_relaxation(&medium, &quick(&medium), |_| {}).unwrap();
    let remainder = |sample: &SpeedSample| {
        sample.scaled_lag - 1.5 * (1.0 - (PI / (medium.far_rate * sample.time)).sqrt())
    };
    let (middle, last) = (&speeds[speeds.len() / 2], speeds.last().unwrap());
    assert!((last.scaled_lag / 1.5 - 1.0).abs() < 0.07, "{last:?}");
    // With the next term of the law taken off, the rest falls like ln t/t.
    assert!(remainder(last).abs() < 0.06, "{last:?}");
    assert!(remainder(last) / remainder(middle) < 0.6, "{middle:?} {last:?}");
    assert!(speeds[10..].is_sorted_by(|a, b| a.speed < b.speed));
    assert!((last.speed / medium.speed() - 1.0).abs() < 1e-3);
}

#[test]
fn unstable_step_is_refused_and_the_limit_is_stable() {
    let Err(Error::UnstableStep { limit, .. }) = brief(|o| o.time_step = Some(1.0)) else {
        panic!("the step was accepted");
    };
    let estimate = brief(|o| o.time_step = Some(0.999 * limit)).unwrap();
    assert!((estimate.growth_rate - STANDARD_RATES[2].1).abs() < estimate.error.total());
}

#[test]
fn front_that_leaves_the_domain_gives_no_number() {
    let outcome = brief(|o| (o.ahead, o.behind) = (Some(3.0), Some(6.0)));
    assert!(matches!(outcome, Err(Error::FrontLeftDomain { .. })), "{outcome:?}");
    // With a short leading edge the front is too slow, and drifts out at the rear.
    let options = Options { ahead: Some(5.0), behind: Some(10.0), ..quick(&standard()) };
    let outcome = planar_relaxation(&standard(), &options, |_| {});
    assert!(matches!(outcome, Err(Error::FrontLeftDomain { time }) if time > 10.0));
}

#[test]
fn delta_outside_the_linear_regime_gives_no_number() {
    let at_once = brief(|o| o.delta = Some(1.0)).unwrap_err();
    assert!(matches!(at_once, Error::NonlinearRipple { .. }) && at_once.is_bad_input());
    let later = brief(|o| o.delta = Some(0.01)).unwrap_err();
    assert!(matches!(later, Error::NonlinearRipple { .. }) && !later.is_bad_input());
    assert_eq!(brief(|o| o.delta = Some(1e-20)).unwrap_err(), Error::RippleLost);
}

#[test]
fn no_number_without_a_settled_mode() {
    for duration in [10.0, 1e-300] {
        let too_short = brief(|o| o.duration = Some(duration));
        assert!(matches!(too_short, Err(Error::NotSettled { .. })));
    }
    let past_the_end = growth_rate(&standard(), 1.0, &quick(&standard()), |_| {});
    assert!(matches!(past_the_end, Err(Error::NotSettled { .. })));
}

#[test]
fn bad_or_huge_inputs_are_refused() {
    let changes: [fn(&mut Options, f64); 6] = [
        |o, x| o.delta = Some(x),
        |o, x| o.spacing = Some(x),
        |o, x| o.time_step = Some(x),
        |o, x| o.duration = Some(x),
        |o, x| o.behind = Some(x),
        |o, x| o.ahead = Some(x),
    ];
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e300] {
        for change in changes {
            assert!(brief(|o| change(o, bad)).unwrap_err().is_bad_input());
        }
        let outcome = growth_rate(&standard(), bad, &Options::default(), |_| {});
        assert!(outcome.unwrap_err().is_bad_input());
    }
    for change in &changes[1..3] {
        assert!(matches!(brief(|o| change(o, 1e-9)), Err(Error::TooLarge { .. })));
    }
    let long_wave = growth_rate(&standard(), 1e-9, &Options::default(), |_| {});
    assert!(matches!(long_wave, Err(Error::TooLarge { .. })));
}
