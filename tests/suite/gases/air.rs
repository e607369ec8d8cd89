//! Air, units, and formulas in SI.

use crate::support::{assert_json_agrees, exact, run};
use streamer_evans::{GasSetup, Report, Scenario};

fn air(field: &str) -> Scenario {
    GasSetup::named("air").unwrap().at(field).unwrap()
}

/// The values are from an independent floating-point solver.
#[test]
fn air_has_its_known_wavelengths() {
    let json = run("physical --gas air --field -150kV/cm --json").json();
    assert_json_agrees(&json["shortest_wavelength"], "0.00003107");
    assert_json_agrees(&json["fastest_wavelength"], "0.0001013");
    assert_json_agrees(&json["growth_time"], "0.00000000007211");
    let notes = json["notes"].to_string();
    assert!(
        ["Bagheri", "photoionization", "switched off"].iter().all(|word| notes.contains(word)),
        "{notes}"
    );
    assert!(json["not_proved"].as_str().unwrap().contains("other mode"));
    assert_eq!(json["warnings"].as_array().unwrap().len(), 0);
}

#[test]
fn weak_fields_in_air_are_told_apart() {
    run("physical --gas air --field -20kV/cm").assert_fails(1, "below the breakdown field");
    run("physical --gas air --field -28kV/cm").assert_fails(1, "die out");
    assert!(
        air("-31kV/cm").warnings()[0].contains("can take minutes") && air("-36kV/cm").warnings().is_empty()
    );
}

#[test]
fn the_text_shows_no_long_fraction() {
    let scenario = air("-8e6");
    let report = Report::physical(&scenario, &scenario.prove(Default::default()).unwrap(), None);
    let exact = scenario.parameters().diffusion().to_string();
    assert!(exact.contains('/') && report.json().contains(&exact));
    assert!(!report.text().contains(&exact) && report.text().contains("…, ionization"), "{}", report.text());
}

#[test]
fn thinner_air_is_similar() {
    let thin =
        GasSetup::named("air").unwrap().with_pressure("250mbar").unwrap().with_temperature("150K").unwrap();
    let (thin, usual) = (thin.at("-300Td").unwrap(), air("-300Td"));
    let speed = |scenario: &Scenario| scenario.prove(Default::default()).unwrap().speed().midpoint();
    assert!((speed(&thin) / speed(&usual) - 1.0).abs() < 1e-5);
    assert!((thin.inputs().field.to_f64() / usual.inputs().field.to_f64() - 0.5).abs() < 1e-8);
}

#[test]
fn units_are_converted_exactly() {
    for field in ["-8e6", "-80kV/cm", "−8 MV/m", "-8E4V/cm", "-8kV/mm", "-16/2 V/µm"] {
        assert_eq!(air(field).inputs().field, exact("-8e6"), "{field}");
    }
    // 1 bar at 300 K has 2.41432350e25 molecules per m³.
    assert_eq!(air("-600Td").inputs().field, exact("-14485941"));
    let typed = GasSetup::scaled("4332 1/cm", "200kV/cm", streamer_evans::Townsend).unwrap();
    let typed = typed.with_mobility("380 cm²/(V·s)").unwrap().with_diffusion("1800cm^2/s").unwrap();
    assert_eq!(typed.at("-2e7").unwrap().parameters().diffusion(), &exact("0.1026"));
    let state =
        GasSetup::named("air").unwrap().with_pressure("760Torr").unwrap().with_temperature("20°C").unwrap();
    let inputs = state.at("-8e6").unwrap().inputs().clone();
    assert_eq!((inputs.pressure, inputs.temperature), (Some(exact("101325")), Some(exact("293.15"))));
}

#[test]
fn a_formula_in_si_is_scaled_exactly() {
    let setup = GasSetup::formula("4.332E5*EXP(-2e7/E)").unwrap().with_mobility("0.038").unwrap();
    let scenario = setup.with_diffusion("0.18").unwrap().at("-2e7").unwrap();
    // As for Townsend's law with these scales.
    crate::support::assert_agrees(
        scenario.prove(Default::default()).unwrap().speed(),
        "1055304.47440996307204",
    );
    assert!(scenario.warnings().is_empty() && scenario.notes().is_empty());
}

#[test]
fn slips_are_refused_or_warned_of() {
    const TYPED: &str = "--mobility 0.038 --diffusion 0.18 --field -1e7";
    for (arguments, cause) in [
        ("--gas air --field -8mV/m".to_owned(), "'mV/m' is not a unit of the field"),
        ("--gas air --field -8e6 --pressure 1kV/cm".into(), "not a unit of the pressure"),
        ("--gas air --field -8e6 --temperature 0".into(), "the temperature must lie"),
        ("--gas argon --field -8e6".into(), "only air is"),
        ("--gas air --alpha E --field -8e6".into(), "cannot be used with"),
        (format!("--alpha 3e5*exp(-2e7/E) --pressure 2bar {TYPED}"), "not coefficients that are typed"),
        (format!("--alpha 3e5*exp(-2e7/E)-340 {TYPED}"), "α(0) is about -340"),
        (format!("--alpha 3e5*exp(-2e7/E)/(1-E/5e6)^2 {TYPED}"), "near E = 5000000"),
    ] {
        run(&format!("physical {arguments}")).assert_fails(2, cause);
    }
    run("physical --gas air --field -80").assert_fails(1, "check the units");
    let in_centimetres = GasSetup::named("air").unwrap().with_mobility("380").unwrap().at("-8e6").unwrap();
    assert!(in_centimetres.warnings().iter().any(|warning| warning.contains("drift speed")));
}
