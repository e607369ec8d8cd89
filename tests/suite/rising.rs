//! The whole curve without diffusion.

use crate::support::{exact, front, parameters, run};
use streamer_evans::Front;

/// Checks the curve against point proofs, and the error of (6.4) against their largest. Returns that error.
fn error_of_the_form(front: &Front, alpha: f64) -> f64 {
    let (curve, v) = (front.rising_curve().unwrap(), front.v_star().midpoint());
    let (power, error, mut most) = (curve.crossover_power(), curve.crossover_error(), 0f64);
    for step in -24..=24 {
        let k = exact(&format!("{:.4e}", alpha * 1.4f64.powi(step)));
        let (on_curve, s) = (curve.at(&k).unwrap(), front.growth(&k).unwrap().s());
        let k = k.to_f64();
        assert!(on_curve.overlaps(s), "{k}: {on_curve} {s}");
        assert!(k > curve.threshold() || on_curve.width() < 1e-5 * v * alpha, "{k}: {on_curve}");
        let form = v * k / (1.0 + (2.0 * k / alpha).powf(power)).powf(1.0 / power);
        most = most.max((form / s.midpoint() - 1.0).abs());
    }
    assert!(0.98 * error.lower() < most && most < error.upper(), "{most} {error}");
    assert!(curve.at(&exact("0")).unwrap().contains(&exact("0")) && error.width() < 1e-5);
    error.midpoint()
}

#[test]
#[ignore = "long"]
fn the_curve_holds_the_point_proofs_and_no_power_fits_better_than_3_percent() {
    let error = error_of_the_form(&front("-1", "0"), (-1f64).exp());
    assert!((0.030..0.0301).contains(&error), "{error}");
}

/// A power law has no scale, so the error is the same at each field.
#[test]
#[ignore = "long"]
fn other_fields_and_laws_rise_too() {
    let error =
        |field, law, alpha| error_of_the_form(&Front::prove(&parameters(field, "0", law)).unwrap(), alpha);
    assert!((error("-3", "power:2", 9.0) - error("-0.5", "power:2", 0.25)).abs() < 1e-5);
    error("-10", "townsend", (-0.1f64).exp());
    let json = run("curve --field -2 --diffusion 0 --rising --json").json();
    assert!(
        json["proved"].as_str().unwrap().contains("exactly one") && json["crossover_error"]["lo"].is_string()
    );
}

#[test]
fn it_needs_no_diffusion_and_an_increasing_law() {
    run("curve --field -1 --diffusion 0.1 --rising").assert_fails(2, "D = 0");
    run("curve --field -1 --diffusion 0 --rising --csv c.csv").assert_fails(2, "cannot be used with");
    run("curve --field -2 --diffusion 0 --rising --ionization E/(1+E^2)").assert_fails(1, "increasing");
    run("curve --field -0.05 --diffusion 0 --rising").assert_fails(1, "stronger field");
}
