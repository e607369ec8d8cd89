//! The scheme against values from an independent solver.

use super::*;

/// s(0.144) at (−1, 0.1).
const NEAR_MAXIMUM: f64 = 0.051_899_224_576_107_9;

fn standard(wave_number: f64, step: f64, cut: f64) -> Result<Estimate, Error> {
    let scheme = Scheme { step, cut, offset: 0.0 };
    growth_rate(&Medium::townsend(1.0, 0.1), wave_number, &scheme)
}

#[test]
fn on_a_long_domain_the_step_explains_the_whole_error() {
    let scheme = Scheme { cut: 50.0, ..Scheme::default() };
    for (medium, k, expected) in [
        (Medium::townsend(1.0, 0.1), 0.144, NEAR_MAXIMUM),
        (Medium::townsend(1.0, 0.1), 0.6, -0.024_306_413_350_795),
        (Medium::townsend(2.0, 0.1), 0.25, 0.169_803_848_184_85),
        (Medium::quadratic(1.0, 0.1), 0.2, 0.130_475_875_033_6),
    ] {
        let estimate = growth_rate(&medium, k, &scheme).unwrap();
        assert!(estimate.step_error.abs() < 2e-4, "{estimate:?}");
        assert!(estimate.cut_error(expected).abs() < 5e-8, "{estimate:?}");
    }
}

#[test]
fn second_order_in_the_step() {
    let error = |step| standard(0.144, step, 50.0).unwrap().growth_rate - NEAR_MAXIMUM;
    let order = (error(0.04) / error(0.02)).log2();
    assert!((order - 2.0).abs() < 0.05, "order {order}");
}

#[test]
fn a_short_cut_dominates_the_error_of_a_long_wave() {
    let short = standard(0.001, 0.01, 30.0).unwrap();
    let long = standard(0.001, 0.02, 100.0).unwrap();
    let expected = 0.001_358_872_156_068_6;
    assert!(short.cut_error(expected).abs() > short.step_error.abs());
    assert!(long.cut_error(expected).abs() < 0.01 * short.cut_error(expected).abs());
}

#[test]
fn no_zero_past_the_end_of_the_curve() {
    assert_eq!(standard(0.9, 0.02, 30.0), Err(Error::NoZero { wave_number: 0.9 }));
}

#[test]
fn bad_choices_are_refused() {
    for (k, step, cut) in [
        (0.0, 0.01, 10.0),
        (0.1, f64::NAN, 10.0),
        (0.1, 0.01, -1.0),
        (0.1, 0.01, 0.001),
        (0.1, 1.0, 10.0),
        (0.1, 1e-9, 10.0),
    ] {
        assert!(standard(k, step, cut).unwrap_err().is_bad_input());
    }
    let scheme = Scheme { offset: f64::NAN, ..Scheme::default() };
    let refusal = growth_rate(&Medium::townsend(1.0, 0.1), 0.1, &scheme).unwrap_err();
    assert!(refusal.to_string().starts_with("the offset is NaN"));
}
