//! D = 0, and the diffusion layer.

use crate::support::{assert_agrees, assert_json_agrees, exact, front, parameters, run, run_in};
use std::fs::{read_to_string, write};
use streamer_evans::{Error, Expression, Front, Ionization, Layer, Options};

#[test]
fn the_front_and_its_rates_agree_with_a_floating_point_solver() {
    let front = front("-1", "0");
    assert_agrees(front.sigma_minus(), "0.14849550677592204791835999");
    assert!(front.lambda_star().is_none() && front.v_star().contains(&exact("1")));
    for (k, s) in [("0.1", "0.055893949"), ("1", "0.14679041"), ("20", "0.18173543")] {
        assert_agrees(front.growth(&exact(k)).unwrap().s(), s);
    }
    // From shooting in the variables (σ, ρ, E, φ), at a speed other than 1.
    assert_agrees(crate::support::front("-5", "0").growth(&exact("1")).unwrap().s(), "1.3645747");
}

#[test]
fn rates_have_nine_digits_over_five_decades() {
    for (field, law) in [("-0.3", "townsend"), ("-20", "townsend"), ("-2", "power:1"), ("-0.5", "power:8")] {
        let front = Front::prove(&parameters(field, "0", law)).unwrap();
        let rates = ["1e-3", "1e-2", "0.1", "1", "10", "100"].map(|k| front.growth(&exact(k)).unwrap().s());
        assert!(rates.iter().all(|s| s.relative_width() <= 1e-9), "{field} {law}");
        assert!(rates.is_sorted_by(|a, b| a.upper() < b.lower()), "{field} {law}");
    }
}

/// α = e²/(1 + e²), whose integral up to 1 is 1 − π/4.
struct Saturating;

impl Ionization for Saturating {
    fn name(&self) -> String {
        "saturating".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        Expression::from(1) - Expression::from(1) / (e.powi(2) + 1.into())
    }
}

#[test]
fn a_law_from_outside_has_both_limits() {
    let front = Front::prove(&parameters("-1", "0", "townsend").with_ionization(Saturating)).unwrap();
    assert_agrees(front.sigma_minus(), "0.2146018366025516903843");
    assert_agrees(front.growth(&exact("1e-12")).unwrap().s(), "0.000000000001000000000");
    assert_agrees(front.growth(&exact("1e10")).unwrap().s(), "0.250000000");
}

/// Theorem J6 for α = e and v = 1, where f = α = 1, λ = 1/2 and B = 3/2.
#[test]
fn the_bounds_of_the_limits_hold() {
    let front = Front::prove(&parameters("-1", "0", "power:1")).unwrap();
    for k in [0.01, 3.0, 30.0, 3e3, 3e6] {
        let s = front.growth(&exact(&k.to_string())).unwrap().s();
        let gap = if k > 2.0 { 1.5 / k + 0.75 / (k - 2.0) } else { 0.5 };
        assert!(s.upper() < 0.5f64.min(2.0 * k) && s.lower() > 0.5 - gap, "{k}: {s}");
    }
}

#[test]
fn diffusion_lowers_the_density_behind() {
    assert!(front("-1", "0.1").sigma_minus().upper() < front("-1", "0").sigma_minus().lower());
}

#[test]
fn more_digits_narrow_the_same_rate() {
    let options = Options::default().with_digits(24).unwrap();
    let fine = Front::prove_with(&parameters("-1", "0", "townsend"), options).unwrap();
    let s = fine.growth(&exact("20")).unwrap().s();
    assert!(s.relative_width() <= 1e-24 && fine.sigma_minus().relative_width() <= 1e-24);
    assert!(s.overlaps(front("-1", "0").growth(&exact("20")).unwrap().s()));
}

#[test]
fn what_needs_diffusion_says_so() {
    let front = front("-1", "0");
    let evans = front.evans(&exact("1"), &"0.1".parse().unwrap()).err();
    for error in [front.curve().err(), front.slope().err(), evans, front.k_0_over_lambda_star().err()] {
        assert!(matches!(error, Some(Error::NoSuchQuantity(cause)) if cause.contains("needs D > 0")));
    }
    assert!(front.growth(&exact("0")).unwrap().s().contains(&exact("0")));
    run("growth --field -1 --diffusion 0 -k 1e13").assert_fails(2, "past the limit");
    run("front --field -0.001 --diffusion 0").assert_fails(1, "between 1e-30 and 1e30");
    run("layer --digits 121").assert_fails(2, "120");
}

#[test]
fn the_curve_has_no_neutral_wave_number() {
    let folder = tempfile::tempdir().unwrap();
    let curve =
        run_in(folder.path(), "curve --field -1 --diffusion 0 --json --csv c.csv --plot c.svg").json();
    assert!(curve["k_0"].is_null() && curve["proved"].as_str().unwrap().starts_with("there is no k₀"));
    assert_eq!([0, 30, 50].map(|index| curve["k"][index].as_str().unwrap()), ["0.001", "1", "100"]);
    assert_json_agrees(&curve["s"][30], "0.14679041");
    assert_eq!(read_to_string(folder.path().join("c.csv")).unwrap().lines().count(), 52);
    assert!(read_to_string(folder.path().join("c.svg")).unwrap().contains("proved eigenvalues"));

    let front =
        run_in(folder.path(), "front --field -1 --diffusion 0 --json --csv f.csv --plot f.svg").json();
    assert!(front["lambda_star"].is_null());
    assert!(read_to_string(folder.path().join("f.csv")).unwrap().ends_with(",0,0,0,0,-1,-1\n"));
}

#[test]
fn certificates_hold_and_false_ones_do_not() {
    let folder = tempfile::tempdir().unwrap();
    for (command, digits, forged) in [
        ("front --field -1 --diffusion 0", "0.14849", "0.14859"),
        ("growth --field -1 --diffusion 0 -k 0,1", "0.14679", "0.14689"),
        ("layer -k 0.2", "0.08782", "0.08783"),
    ] {
        assert_eq!(run_in(folder.path(), &format!("{command} --digits 7 --certificate c.json")).status, 0);
        let verified = run_in(folder.path(), "verify c.json");
        assert!(verified.status == 0 && verified.stdout.contains(digits), "{verified:?}");
        let text = read_to_string(folder.path().join("c.json")).unwrap();
        write(folder.path().join("c.json"), text.replace(digits, forged)).unwrap();
        run_in(folder.path(), "verify c.json").assert_fails(3, "does not hold");
    }
}

#[test]
fn the_layer_is_neutral_above_a_quarter() {
    let layer = Layer::prove().unwrap();
    assert_agrees(layer.k_0_limit(), "0.2613402");
    assert!(layer.k_0_limit().relative_width() <= 1e-9 && layer.isolation().width() > 1e-6);
    assert_agrees(front("-1", "0.1").k_0_over_lambda_star().unwrap(), "0.2518");
}

#[test]
fn the_curve_of_the_layer_agrees_with_a_floating_point_solver() {
    let layer = Layer::prove().unwrap();
    let curve = layer.curve().unwrap();
    assert!(curve.k_0().overlaps(layer.k_0_limit()) && curve.k_end().relative_width() <= 1e-9);
    assert_agrees(curve.k_end(), "0.432445");
    for (k, s) in [("0.16", "0.152336"), ("0.2", "0.0878293"), ("0.3", "-0.0492970")] {
        let (on_curve, alone) = (curve.at(&exact(k)).unwrap(), layer.growth(&exact(k)).unwrap().s());
        assert!(on_curve.overlaps(alone) && alone.relative_width() <= 1e-9);
        assert_agrees(alone, s);
    }
    assert!(matches!(layer.growth(&exact("0.44")), Err(Error::NoSuchQuantity(_))));
    assert!(matches!(layer.growth(&exact("0")), Err(Error::BadInput(_))));
}

#[test]
#[ignore = "long"]
fn the_fronts_approach_the_layer() {
    let layer = run("layer --json").json();
    assert_json_agrees(&layer["k_0_limit"], "0.2613402");
    for (index, ratio) in ["0.2518", "0.2590", "0.2608"].into_iter().enumerate() {
        assert_json_agrees(&layer["fronts"][index]["k_0_over_lambda_star"], ratio);
    }
    assert!(layer["not_proved"].as_str().unwrap().contains("formal"));
}
