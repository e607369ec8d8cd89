//! The commands `front`, `growth` and `evans`, as a user runs them.

use crate::support::{assert_agrees, assert_json_agrees, exact, front, run};

const NITROGEN: &str = "--field -1 --diffusion 0.1";

#[test]
fn growth_prints_certain_digits_and_what_was_proved() {
    let output = run(&format!("growth {NITROGEN} -k 0.144"));
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    assert!(
        output.stdout.contains("s(0.144) = 0.05189922457") && output.stdout.contains("Proved:"),
        "{output:?}"
    );
}

#[test]
fn growth_reads_lists_fractions_and_a_unicode_minus() {
    let json = run("growth --field −1 --diffusion 1/10 -k 0,2.5e-1,0.6 --json").json();
    assert_eq!((&json["format"], &json["field"]), (&1.into(), &"-1".into()));
    assert_eq!(json["s"][0], serde_json::json!({"lo": "0", "hi": "0"}));
    assert_json_agrees(&json["s"][1], "0.043297207471956416045349173");
    assert_json_agrees(&json["s"][2], "-0.024306413350795230341398592");
}

#[test]
fn growth_takes_grids_and_says_that_its_zeros_are_local() {
    let json = run(&format!("growth {NITROGEN} -k 0:0.25:2 -k 0.6 --json")).json();
    assert_eq!(json["k"], serde_json::json!(["0", "0.25", "0.6"]));
    assert_json_agrees(&json["s"][1], "0.043297207471956416045349173");
    assert!(json["not_proved"].as_str().unwrap().contains("branch from k = 0"));
    run(&format!("growth {NITROGEN} -k 0:1:1000000")).assert_fails(2, "past the limit");
    run("growth --field -1 --diffusion 0 -k 1 --on-curve").assert_fails(2, "needs D > 0");
}

#[test]
fn growth_on_the_curve_leaves_nothing_unproved() {
    let json = run(&format!("growth {NITROGEN} -k 0.25 --on-curve --json")).json();
    assert_json_agrees(&json["s"], "0.043297207471956416045349173");
    assert!(json["proved"].as_str().unwrap().contains("lies on the branch") && json["not_proved"].is_null());
}

#[test]
fn with_json_each_failure_is_one_object() {
    for (arguments, status, cause) in [
        ("growth --field 1 --diffusion 0.1 -k 1", 2, "only negative fronts"),
        ("growth --field x --diffusion 0.1 -k 1", 2, "not a finite number"),
        ("growth --field -1", 2, "--diffusion"),
        ("front --field -1e-3 --diffusion 1e40", 1, "could not prove"),
        ("verify nothing.json", 2, "cannot read"),
    ] {
        let output = run(&format!("{arguments} --json"));
        let json = output.json();
        assert!(output.status == status && json["status"] == status && json["format"] == 1, "{output:?}");
        assert!(json["error"].as_str().unwrap().contains(cause), "{output:?}");
    }
}

#[test]
fn growth_past_the_end_of_the_curve_exits_1_and_keeps_the_other_rates() {
    let output = run(&format!("growth {NITROGEN} -k 0.9,0.1 --json"));
    output.assert_fails(1, "the curve ends on the continuous spectrum s = −Dk² at k_end ∈ [0.85674650");
    assert!(output.json()["s"][0].is_null() && output.json()["status"] == 1);
    assert_json_agrees(&output.json()["s"][1], "0.049451525589819539414447159");
}

#[test]
fn front_prints_its_five_constants() {
    let json = run(&format!("front {NITROGEN} --json")).json();
    for (key, reference) in [
        ("v_star", "1.38360367108328998"),
        ("c_star", "1.3836036710832899845101747"),
        ("lambda_star", "1.9180183554164499"),
        ("sigma_minus", "0.14409306113686513917993435"),
        ("lambda_minus", "0.1034"),
    ] {
        assert_json_agrees(&json[key], reference);
    }
    let library = front("-1", "0.1").sigma_minus();
    assert_agrees(library, "0.14409306113686513917993435");
    assert_eq!(json["sigma_minus"]["lo"], library.lower_decimal());
}

#[test]
fn evans_takes_conjugate_values_at_conjugate_points() {
    let [above, below] =
        ["+", "-"].map(|sign| run(&format!("evans {NITROGEN} -k 0.144 --s 0.1{sign}0.2i --json")).json());
    let end =
        |json: &serde_json::Value, key: &str, end: &str| exact(json[key][end].as_str().unwrap()).to_f64();
    assert!(end(&above, "delta_re", "lo") <= end(&below, "delta_re", "hi"));
    assert!(end(&below, "delta_re", "lo") <= end(&above, "delta_re", "hi"));
    assert!(end(&above, "delta_im", "lo") + end(&below, "delta_im", "lo") <= 0.0);
    assert!(end(&above, "delta_im", "hi") + end(&below, "delta_im", "hi") >= 0.0);
    assert!(end(&above, "delta_im", "lo").abs() > 1.0);
}

#[test]
fn evans_refuses_its_branch_cut_by_name() {
    run(&format!("evans {NITROGEN} -k 0.1 --s -0.002")).assert_fails(1, "branch cut");
    assert_eq!(run(&format!("evans {NITROGEN} -k 0.1 --s -0.001")).status, 0);
}

#[test]
fn bad_input_exits_2_with_its_cause() {
    for (arguments, cause) in [
        ("--field 1 --diffusion 0.1 -k 1", "only negative fronts are modelled"),
        ("--field 0 --diffusion 0.1 -k 1", "only negative fronts are modelled"),
        ("--field -1 --diffusion -0.1 -k 1", "-0.1 is negative"),
        ("--field -1 --diffusion 0.1 -k -0.5", "-0.5 is negative"),
        ("--field nan --diffusion 0.1 -k 1", "'nan' is not a finite number"),
        ("--field -inf --diffusion 0.1 -k 1", "'-inf' is not a finite number"),
        ("--field -1 --diffusion small -k 1", "'small' is not a finite number"),
        ("--field -1 --diffusion 1e999999999 -k 1", "exponent past the limit"),
        ("--field -1 --diffusion 1/0 -k 1", "divides by zero"),
        ("--field -1 --diffusion 0.1 -k 1e-400", "below the limit"),
        ("--field -1 --diffusion 0.1 -k 1 --digits 121", "outside the range 1 to 120"),
        ("--field -1 --diffusion 0.1 -k 1 --ionization power:0", "outside the range 1 to 8"),
        ("--field -1 --diffusion 0.1 -k 1 --ionization argon", "not an ionization law"),
    ] {
        let output = run(&format!("growth {arguments}"));
        output.assert_fails(2, cause);
        assert_eq!(output.stdout, "");
    }
}

#[test]
fn far_outside_the_tested_box_it_gives_up_and_says_why() {
    run("growth --field -1e-3 --diffusion 0.1 -k 1").assert_fails(1, "must lie between 1e-30 and 1e30");
    run(&format!("evans {NITROGEN} -k 1e9 --s 1")).assert_fails(1, "could not prove");
}
