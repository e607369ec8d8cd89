//! Typed laws in proofs.

use crate::support::{Folder, exact, front, parameters, run, run_in};
use streamer_evans::approx::{Medium, paper_scheme};
use streamer_evans::{Front, Options};

const ATTACHING: &str = "E^0.5*exp(-1/E)-0.01*exp(-(0.05/E)^4)";

#[test]
fn townsends_law_typed_is_townsends_law() {
    let typed = Front::prove(&parameters("-1", "0.1", "sqrt(E)*exp(-1/E - log(E)/2)")).unwrap();
    let [first, second] =
        [&typed, &front("-1", "0.1")].map(|front| front.growth(&exact("0.144")).unwrap().s());
    assert!(first.overlaps(second) && first.relative_width() < 1e-9, "{first} and {second}");
}

#[test]
fn attachment_agrees_with_floating_point() {
    let front = Front::prove(&parameters("-1", "0.1", ATTACHING)).unwrap();
    let alpha = |e: f64| e.sqrt() * (-1.0 / e).exp() - 0.01 * (-(0.05 / e).powi(4)).exp();
    let estimate =
        paper_scheme::growth_rate(&Medium::new(1.0, 0.1, &alpha).unwrap(), 0.2, &Default::default());
    let (proved, estimate) = (front.growth(&exact("0.2")).unwrap().s(), estimate.unwrap().growth_rate);
    assert!((proved.midpoint() - estimate).abs() < 1e-4, "{proved} and {estimate}");
    assert!(!front.parameters().check_law().unwrap().increasing);
}

#[test]
fn a_certificate_carries_its_formula() {
    let folder = tempfile::tempdir().unwrap();
    let proof =
        format!("front --field -1 --diffusion 0.1 --digits 4 --ionization {ATTACHING} --certificate c.json");
    assert_eq!(run_in(folder.path(), &proof).status, 0);
    assert_eq!(run_in(folder.path(), "verify c.json").status, 0);
    let path = folder.path().join("c.json");
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("-0.01*", "-0.02*")).unwrap();
    assert_ne!(run_in(folder.path(), "verify c.json").status, 0);
}

#[test]
fn a_sum_of_a_flat_and_an_analytic_law_has_many_digits() {
    let parameters = parameters("-1", "0.1", "exp(-1/E) - 0.01*E^2/(0.1 + E^2)");
    let front = Front::prove_with(&parameters, Options::default().with_digits(20).unwrap()).unwrap();
    assert!(front.sigma_minus().relative_width() < 1e-20);
}

#[test]
fn a_bad_law_is_refused() {
    run("front --field -1 --diffusion 0.1 --ionization exp(-1/e)").assert_fails(2, "write E for the field");
    run("front --field -1 --diffusion 0.1 --ionization 1+E").assert_fails(2, "α(0)");
}

#[test]
fn a_pole_or_a_weak_field_stops_any_proof() {
    for diffusion in ["0", "0.1"] {
        let front = |field: &str, law: &str| {
            run(&format!("front --field {field} --diffusion {diffusion} --ionization {law}"))
        };
        front("-1", "exp(-1/E)/(E-0.002)^2").assert_fails(2, "near E = 0.002");
        front("-0.2", ATTACHING).assert_fails(1, "below the breakdown field");
        front("-0.3", ATTACHING).assert_fails(1, "die out");
    }
}

#[test]
fn a_flat_part_may_start_at_a_very_low_field() {
    assert!(Front::prove(&parameters("-1", "0.1", "E^2 + exp(-0.01/E)")).is_ok());
}

/// At such a wave number an increasing law gets a crude start, whose bounds do not hold with attachment.
#[test]
fn without_diffusion_short_ripples_grow_at_half_the_rate() {
    let front = Front::prove(&parameters("-1", "0", ATTACHING)).unwrap();
    let rate = (-1f64).exp() - 0.01;
    assert!((front.growth(&exact("30")).unwrap().s().midpoint() / rate - 0.5).abs() < 0.02);
}

#[test]
fn an_audit_and_a_merge_repeat_the_caveat() {
    let folder = Folder::new();
    folder.write("claims.csv", "quantity,field,diffusion,value\nv_star,-1,0,1\n");
    for (law, has_caveat) in [("E*exp(-1/E)", false), (ATTACHING, true)] {
        let sweep = format!("sweep --field -1,-4/3 --diffusion 0 --quantities v_star --ionization {law}");
        for command in [
            format!("audit claims.csv --ionization {law}"),
            format!("{sweep} --out {has_caveat}.csv"),
            format!("merge {has_caveat}.csv --out {has_caveat}.jsonl"),
        ] {
            let output = folder.run(&command);
            assert_eq!((output.status, output.stdout.contains("pulled")), (0, has_caveat), "{output:?}");
        }
    }
}

#[test]
fn only_an_increasing_law_is_said_to_give_a_pulled_front() {
    for (law, is_pulled) in [("E*exp(-1/E)", true), ("-0.01*E^2+exp(-1/E)", false)] {
        let json = run(&format!("front --field -1 --diffusion 0.1 --ionization {law} --json")).json();
        assert_eq!(json["proved"].as_str().unwrap().contains("pulled"), is_pulled);
        assert_eq!((json["law"]["increasing"] == true, json["law_caveat"].is_null()), (is_pulled, is_pulled));
    }
}
