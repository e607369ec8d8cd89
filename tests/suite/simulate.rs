//! The command `simulate`.

use crate::support::{assert_json_agrees, run, run_in};

#[test]
fn the_estimate_is_a_plain_number_near_the_certified_rate() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "simulate --field -1 --diffusion 0.1 --ionization power:2 -k 0.2 --spacing 0.17 --json \
                     --plot-density d.svg --plot-amplitude a.svg";
    let json = run_in(folder.path(), arguments).json();
    assert_json_agrees(&json["s"], "0.1304758750336");
    let [estimate, error] = ["s_estimate", "error_estimate"].map(|key| json[key].as_f64().unwrap());
    assert!((estimate - 0.130476).abs() < error && error < 0.02 * estimate, "{json}");
    assert!(json["simulation"]["spacing"] == 0.17 && json.get("proved").is_none());
    for (file, label) in [("d.svg", "ripple magnified "), ("a.svg", "ln |A|")] {
        assert!(std::fs::read_to_string(folder.path().join(file)).unwrap().contains(label));
    }
}

#[test]
fn a_run_that_cannot_give_a_number_says_why() {
    for (arguments, status, cause) in [
        ("--diffusion 0.1 -k 0.25 --time-step 1", 2, "unstable"),
        ("--diffusion 0.1 -k 0.25 --delta 1", 2, "outside the linear regime"),
        ("--diffusion 0.1 -k 0.25 --duration 1e9", 2, "the limit is"),
        ("--diffusion 0.1 -k 0.25 --spacing -1", 2, "the spacing"),
        ("--diffusion 0.1 -k 0", 2, "the wave number"),
        ("--diffusion 0 -k 0.25", 2, "the diffusion constant"),
        ("--diffusion 0.1 -k 0.25 --delta 1e-4 --duration 3", 1, "had not settled"),
        ("--diffusion 0.1 -k 0.25 --delta 0.04 --duration 100", 1, "outside the linear regime"),
    ] {
        let output = run(&format!("simulate --field -1 {arguments}"));
        output.assert_fails(status, cause);
        assert_eq!(output.stdout, "");
    }
}

#[test]
#[ignore = "long"]
fn a_list_is_labelled_as_estimates_and_drawn_over_the_curve() {
    let folder = tempfile::tempdir().unwrap();
    let output = run_in(folder.path(), "simulate --field -1 --diffusion 0.1 -k 0.25,0.6 --plot r.svg");
    for part in [
        "estimate  s(0.25) ≈ 0.0433",
        "estimate  s(0.6) ≈ -0.024",
        "certified s(0.6) = -0.0243064",
        "Not proved",
    ] {
        assert!(output.status == 0 && output.stdout.contains(part), "{output:?}");
    }
    assert!(std::fs::read_to_string(folder.path().join("r.svg")).unwrap().contains("simulated estimates"));
}
