//! The count of unstable eigenvalues, and the stable range of k.

use crate::support::{assert_json_agrees, exact, front, run};
use streamer_evans::{Certificate, Error, ExactComplex, Statement, Verifier};

/// The paper's five columns, with k₀ from a floating-point solver.
const COLUMNS: [(&str, &str, f64); 5] = [
    ("-1", "0.1", 0.48297),
    ("-5", "0.1", 1.59502),
    ("-10", "0.1", 2.39642),
    ("-1", "0.01", 1.57117),
    ("-2", "0.1", 0.86354),
];

#[test]
fn no_mode_grows_above_k_0() {
    let front = front("-1", "0.1");
    let count = |k| front.spectrum(&exact(k)).unwrap().unstable_count();
    assert_eq!(["0.4830", "5", "1e400"].map(count), [0; 3]);
}

#[test]
#[ignore = "long"]
fn the_contour_holds_the_growth_rate_and_the_values_of_the_evans_function() {
    let (front, k) = (front("-1", "0.1"), exact("0.144"));
    let spectrum = front.spectrum(&k).unwrap();
    assert_eq!(spectrum.unstable_count(), 1);
    assert!(front.growth(&k).unwrap().s().upper() < spectrum.radius().to_f64());
    let (contour, radius) = (spectrum.contour(), spectrum.radius());
    let corners = [format!("{radius}"), format!("{radius}+{radius}i"), format!("{radius}i"), "0".to_owned()];
    for corner in corners {
        let value = front.evans(&k, &corner.parse::<ExactComplex>().unwrap()).unwrap();
        let is_met = |point: &streamer_evans::ContourPoint| {
            point.delta_re.overlaps(value.re()) && point.delta_im.overlaps(value.im())
        };
        assert!(value.re().width() < 1e-3 && contour.iter().any(is_met), "{corner}");
    }
    assert!(contour[0].s_re.contains(radius) && contour[contour.len() - 1].s_im.contains(&exact("0")));
}

#[test]
fn an_unstable_start_is_refused() {
    let error = front("-1", "0.1").stable_from(&exact("0.48")).unwrap_err();
    assert!(matches!(&error, Error::NoSuchQuantity(message) if message.contains("unstable")), "{error}");
}

#[test]
#[ignore = "long"]
fn a_band_below_the_threshold_is_closed() {
    let range = front("-1", "0.1").stable_from(&exact("0.9")).unwrap();
    assert!(range.start() == &exact("0.9") && range.start() < range.threshold());
}

#[test]
fn the_command_counts_and_draws_just_below_k_0() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("contour.svg");
    let arguments = format!("spectrum --field -1 --diffusion 0.1 -k 0.4829 --json --plot {}", plot.display());
    assert_eq!(run(&arguments).json()["unstable_count"], 1);
    assert!(std::fs::read_to_string(plot).unwrap().contains("winding number 1"));
}

#[test]
fn the_command_refuses_bad_questions() {
    let ask = |question| run(&format!("spectrum --field -1 --diffusion 0.1 {question}"));
    ask("").assert_fails(2, "--large-k");
    ask("-k 1 --gap").assert_fails(2, "cannot be used with");
    ask("-k 0").assert_fails(2, "k ≥ 1e-12");
    run("spectrum --field -1 --diffusion 0 -k 1").assert_fails(1, "D > 0");
    ask("--gap --from 1").assert_fails(2, "cannot be used with");
    ask("--band --from 0.49").assert_fails(2, "between k₀/10,000 and k₀");
    ask("--band --from 1e-5").assert_fails(2, "between k₀/10,000 and k₀");
    ask("--damped --from 0.05").assert_fails(1, "there is a damped mode");
    ask("--damped --from 0").assert_fails(2, "k ≥ 1e-12");
    run("spectrum --field -1 --diffusion 0 --band").assert_fails(1, "D > 0");
    ask("-k -1").assert_fails(2, "negative");
    ask("-k 0.48296991563230971995832760").assert_fails(1, "further from k₀");
}

#[test]
fn the_threshold_is_certified() {
    let front = front("-1", "0.1");
    let range = front.stable_at_large_k().unwrap();
    assert!(range.start() == range.threshold() && (0.483..1.0).contains(&range.start().to_f64()));
    let text = Certificate::new(vec![Statement::stability(&front, &range).unwrap()]).unwrap().to_json();
    let verify = |text: &str| Verifier::default().verify(&Certificate::from_json(text).unwrap());
    assert_eq!(verify(&text), Ok(()));
    let lowered = ["≥ ", "\""].iter().fold(text, |text, before| {
        text.replace(&format!("{before}{}", range.start()), &format!("{before}0.4"))
    });
    assert!(matches!(verify(&lowered), Err(Error::Rejected(reason)) if reason.contains("contract")));
}

#[test]
#[ignore = "long"]
fn a_count_is_certified() {
    let front = front("-1", "0.1");
    let statement = Statement::spectrum(&front, &front.spectrum(&exact("0.4")).unwrap()).unwrap();
    let text = Certificate::new(vec![statement]).unwrap().to_json();
    let verify = |text: &str| Verifier::default().verify(&Certificate::from_json(text).unwrap());
    assert_eq!(verify(&text), Ok(()));
    let forged = text.replace("is 1,", "is 0,").replace("\"unstable_count\": 1", "\"unstable_count\": 0");
    assert!(matches!(verify(&forged), Err(Error::Rejected(reason)) if reason.contains("the count is 1")));
}

#[test]
#[ignore = "long"]
fn each_column_has_one_unstable_mode_below_k_0_and_none_above() {
    for (field, diffusion, k_0) in COLUMNS {
        let front = front(field, diffusion);
        let count = |k: f64| front.spectrum(&exact(&format!("{k:.4}"))).unwrap().unstable_count();
        assert_eq!([1e-3, 0.3 * k_0, 1.05 * k_0].map(count), [1, 1, 0], "{field}, {diffusion}");
        assert!((k_0..2.0 * k_0).contains(&front.stable_at_large_k().unwrap().start().to_f64()));
    }
}

#[test]
#[ignore = "long"]
fn the_gap_is_closed() {
    let start = front("-1", "0.1").stable_past_k_0().unwrap().start().to_f64();
    assert!((0.48297..=1.01 * 0.482969).contains(&start));
}

#[test]
#[ignore = "long"]
fn the_band_ends_at_k_0() {
    let json = run("spectrum --field -1 --diffusion 0.1 --band --from 0.2 --json").json();
    assert_eq!(json["k_from"], "0.2");
    assert_json_agrees(&json["k_0"], "0.48297");
}

#[test]
fn the_absence_of_damped_modes_is_certified() {
    let front = front("-1", "0.1");
    let modes = front.no_damped_mode_from(&exact("20.5")).unwrap();
    let text = Certificate::new(vec![Statement::damped(&front, &modes).unwrap()]).unwrap().to_json();
    let verify = |text: &str| Verifier::default().verify(&Certificate::from_json(text).unwrap());
    assert_eq!(verify(&text), Ok(()));
    let lowered = text.replace("≥ 20.5", "≥ 0.05").replace("\"20.5\"", "\"0.05\"");
    assert!(matches!(verify(&lowered), Err(Error::Rejected(reason)) if reason.contains("contract")));
}

#[test]
#[ignore = "long"]
fn the_damped_modes_end_far_below_k_0() {
    let modes = front("-1", "0.1").damped_modes().unwrap();
    let (k, s) = modes.last().unwrap();
    assert!(s.upper() < 0.0 && -0.1 * k.to_f64().powi(2) < s.lower());
    assert!(k < modes.none_from() && modes.none_from().to_f64() < (1.03 * k.to_f64()).min(0.1));
}
