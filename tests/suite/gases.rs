//! SI units, real gases, and laws that the crate does not ship.

mod air;
mod formulas;
mod tables;

use crate::support::{assert_agrees, assert_json_agrees, exact, run};
use streamer_evans::approx::{Medium, paper_scheme};
use streamer_evans::{Front, Gas, Options, Parameters};

#[path = "../../examples/own_law.rs"]
mod own_law;

/// Round values for nitrogen: the units are 2.5 µm, 8e5 m/s and 3.125 ps, and D = 0.1.
const GAS: &str = "--alpha-0 4e5 --field-0 2e7 --mobility 0.04 --diffusion 0.2";

#[test]
fn nitrogen_is_scaled_exactly() {
    let gas = Gas::new(exact("433200"), exact("2e7"), exact("0.038"), exact("0.18")).unwrap();
    let front = gas.prove(&exact("-2e7"), Options::default().with_digits(16).unwrap()).unwrap();
    let scaled = front.dimensionless().parameters();
    // D = 0.18·433200/(0.038·2e7).
    assert_eq!((scaled.field(), scaled.diffusion()), (&exact("-1"), &exact("0.1026")));
    // v = μ|E| + 2√(Dₑ·μ|E|·α₀·exp(−E₀/|E|)), with no scaling at all.
    assert_agrees(front.speed(), "1055304.47440996307204");
    assert!(front.speed().relative_width() < 1e-16);
}

#[test]
fn wavelengths_and_the_growth_time_match_a_calculation_by_hand() {
    let json = run(&format!("physical {GAS} --field -4e7 --digits 6 --json")).json();
    assert_eq!((&json["field"], &json["diffusion"]), (&"-2".into(), &"0.1".into()));
    // From k_max = 0.256462575145, s_max = 0.169850919693 and k₀ = 0.863536100221 at (−2, 0.1).
    assert_json_agrees(&json["speed"], "2157264.4774008732");
    assert_json_agrees(&json["fastest_wavelength"], "0.0000612485594011");
    assert_json_agrees(&json["growth_time"], "0.0000000000183984873655");
    assert_json_agrees(&json["shortest_wavelength"], "0.0000181902797856");
}

#[test]
fn bad_physical_input_is_named_as_it_was_typed() {
    run(&format!("physical {GAS} --field 2e7")).assert_fails(2, "the field 20000000 is not negative");
    for (good, bad, cause) in [
        ("4e5", "0", "α₀ must be positive"),
        ("2e7", "-2e7", "E₀ must be positive"),
        ("0.04", "0", "mobility must be positive"),
        ("0.2", "-0.2", "-0.2 is negative"),
    ] {
        run(&format!("physical {} --field -2e7", GAS.replace(good, bad))).assert_fails(2, cause);
    }
}

#[test]
fn the_example_law_agrees_with_floating_point() {
    own_law::main().unwrap();
    let parameters = Parameters::new(exact("-1"), exact("0.1")).unwrap().with_ionization(own_law::Saturating);
    let front = Front::prove(&parameters).unwrap();
    // f(1) = 1/2, so v* = 1 + 2√0.05.
    assert_agrees(front.v_star(), "1.44721359549995794");
    let medium = Medium::new(1.0, 0.1, &|e| e * e / (1.0 + e * e)).unwrap();
    let estimate = paper_scheme::growth_rate(&medium, 0.2, &Default::default()).unwrap().growth_rate;
    assert!((front.growth(&exact("0.2")).unwrap().s().midpoint() - estimate).abs() < 1e-4, "{estimate}");
}
