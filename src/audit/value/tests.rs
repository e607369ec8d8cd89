use super::*;
use crate::check::arithmetic::{Enclosure, Multi};

fn value(text: &str) -> ClaimedValue {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn enclosure(from: f64, to: f64) -> Bounds {
    Bounds::new(Multi::between(from, to)).unwrap()
}

#[test]
fn each_spelling_claims_its_set() {
    let spellings: &[(&str, &[&str])] = &[
        ("[0.4825, 0.4835]", &["0.483", "**0.483**", "$0.483$", "\\num{0.483}", "4.83D-1", "483.d-3"]),
        ("[0.48295, 0.48305]", &["0.4830", "0.483\u{2009}0", "0.483\\,0"]),
        ("[-0.00125, -0.00115]", &["−1.2E-3", "–1.2e–3", "-1.2*^-3"]),
        ("[39.5, 40.5]", &["40", "4.0\\times10^{+1}"]),
        ("[1/3, 1/3]", &["1/3", "$\\frac{1}{3}$"]),
        (
            "[0.482, 0.483]",
            &["0.4825(5)", "[0.482, 0.483]", "\\left[0.482,0.483\\right]", "0.482…", "0.482..."],
        ),
        ("[-0.483, -0.482]", &["-0.482…", "−4.82…e-1", "-0.482\\ldots"]),
        ("[0.4829, 0.483]", &["0.482…  ∈ [0.4829, 0.4831]"]),
        ("[1.629, 1.632]", &["1.6305 (15)"]),
        ("[34, 46]", &["40(6)"]),
        ("[16.5, 18.9]", &["17.7(1.2)"]),
        ("[0.47, 0.49]", &["4.8(1)e-1", "4.8e-1(1)", "(4.8 ± 0.1)e-1", "0.48+/-1e-2", "0.48 \\pm 10^{-2}"]),
        ("[0.47, 0.49]", &["$(4.8\\pm0.1)\\cdot 10^{-1}$", "4.8(1)×10⁻¹", "[0.48 +/- 1.0e-2]"]),
        ("[0.46, 0.49]", &["0.48^{+0.01}_{-0.02}", "0.48_{-0.02}^{+0.01}", "0.48 +0.01 −0.02"]),
        ("[0.07885, 0.07895]", &["7.89·10⁻²", "7.89 x 10^-2", "7.89*10**(-2)", "$7.89\\times10^{-2}$"]),
        ("[-1e-9, 1e-9]", &["[+/- 1e-9]"]),
        ("[-51, -49]", &["-50 +- 2 %", "$-50\\pm2\\%$"]),
        ("[0.215, 0.305]", &["0.22 to 0.30", "0.22–0.30"]),
        ("≥ 0.07", &["≥ 0.07", ">=0.07", "$\\geq 0.07$"]),
        ("≤ 0.07", &["<= 0.07", "\\le 7e-2"]),
        ("< 0", &["<0"]),
    ];
    for (set, texts) in spellings {
        for text in *texts {
            assert_eq!(value(text).to_string(), *set, "{text}");
        }
    }
}

#[test]
fn malformed_values_are_refused() {
    let texts = "|nan|inf|(0.5)|1(|1()|1(-2)|1(2)3|1/3(1)|1 ± -1|1 ±|2 to 1|5%|[2, 1]|[1]|[1, 2, 3]|≈ 0.05|~0.05\
        |0.1…2|2^3|5²|110^2|2×3|0.5… ∈ [0.7, 0.8]|1 +2 +3|0.05 1/ns";
    for text in texts.split('|') {
        assert!(text.parse::<ClaimedValue>().is_err(), "{text}");
    }
}

#[test]
fn verdicts_are_exact_at_the_ends() {
    for (text, verdict) in [
        ("1.5(5)", Verdict::Confirmed),
        ("1.5 ± 0.499999999999999999999999999999", Verdict::Undecided),
        ("3(1)", Verdict::Undecided),
        ("3 ± 0.999999999999999999999999999999", Verdict::Refuted),
        ("< 2.001", Verdict::Confirmed),
        ("≤ 2", Verdict::Confirmed),
        ("< 2", Verdict::Undecided),
        ("≤ 1", Verdict::Undecided),
        ("< 1", Verdict::Refuted),
        ("> 0.999", Verdict::Confirmed),
        ("≥ 1", Verdict::Confirmed),
        ("> 1", Verdict::Undecided),
        ("≥ 2", Verdict::Undecided),
        ("> 2", Verdict::Refuted),
    ] {
        assert_eq!(value(text).judge(enclosure(1.0, 2.0)), verdict, "{text}");
    }
}

#[test]
fn a_miss_is_marginal_below_half_a_unit_of_the_centre() {
    for (text, truth, is_marginal) in [
        ("21(2)", 18.75, true),
        ("21(2)", 18.5, false),
        ("21(2)", 19.0, false),
        ("21.0(20)", 18.75, false),
        ("2.1(2)e1", 23.25, true),
        ("21", 21.75, true),
        ("[19, 23]", 18.999, false),
        ("> 19", 18.999, false),
    ] {
        assert_eq!(value(text).is_marginal(enclosure(truth, truth)), is_marginal, "{text} and {truth}");
    }
    assert!(value("> 19").gap(enclosure(18.75, 18.75)).unwrap().contains(&"0.25".parse().unwrap()));
}

#[test]
fn tolerances_add_to_the_printed_margin() {
    let widened =
        |text| value(text).with_tolerance(&"10%".parse().unwrap(), &"0.5".parse().unwrap()).to_string();
    assert_eq!([widened("-10(1)"), widened("≥ 10")], ["[-12.5, -7.5]", "≥ 8.5"]);
}

#[test]
fn printed_doubles_are_told_from_long_decimals() {
    for (text, is_double) in [
        ("5.190000000000000169e-02", true),
        ("0.051899224576107898", true),
        ("0.0518992245761079", true),
        ("0.05189922457", false),
        ("0.144093061136865139179935", false),
        ("0.051899224576107898 ± 1e-9", false),
    ] {
        assert_eq!(value(text).is_printed_double(), is_double, "{text}");
    }
}
