use super::*;
use crate::check::algebra::{Expression, Tape};
use crate::check::arithmetic::{Exact, Multi, Scalar};
use crate::error::{Error, Result};
use crate::testing::{assert_holds, check, exact, holds, multi, precise};

/// Air, roughly, with its attachment switched off at low fields.
const ATTACHING: &str = "exp(-1/E) - 0.01*exp(-(0.05/E)^4)";

fn value(text: &str, field: Multi) -> Multi {
    Tape::<Multi>::new(&[Formula::parse(text).unwrap().expression().clone()], 255).at(&[field])[0]
}

fn facts(law: impl Into<Law>, field: &str, diffusion: &str) -> Result<LawFacts> {
    Parameters::new(exact(field), exact(diffusion)).unwrap().with_ionization(law).check_law()
}

fn typed(text: &str) -> Law {
    text.parse().unwrap()
}

#[test]
fn formulas_are_read_as_in_mathematics() {
    for (text, at_two) in [
        ("1 + 2*E^2", "9"),
        ("-E^2", "-4"),
        ("2^3^E", "512"),
        ("E**-2", "0.25"),
        ("8/E/2", "2"),
        ("1 - E - 3", "-4"),
        ("1/(3*E)^2", "1/36"),
        ("1.5E-1*E + .5e1", "5.3"),
        ("3·E − 1", "5"),
        ("(4*E)^(1/3)", "2"),
        ("sqrt(8*E)", "4"),
        ("1/sqrt(8*E)", "0.25"),
        ("(-E)^3", "-8"),
        ("LOG(sqrt(E*exp(E))) - ln(2)/2", "1"),
        ("exp(E)/exp(2)", "1"),
        ("E^E^0.5/E^sqrt(2)", "1"),
    ] {
        assert_holds(value(text, precise(2.0)), multi(at_two), 1e-60);
    }
    assert!(!value("sqrt(1 - E)", precise(2.0)).is_defined());
    assert!(!value("sqrt(-E*exp(E))", precise(2.0)).is_defined());
}

#[test]
fn a_bad_formula_is_refused_with_its_place() {
    let deep = format!("{}E{}", "(".repeat(500), ")".repeat(500));
    for (text, cause) in [
        ("exp(-1/e)", "character 8, 'e' is ambiguous"),
        ("2E", "character 2, expected an operator"),
        ("exp(-1/E", "character 9, expected an operator or ')' but found the end"),
        ("E*", "character 3, expected a number"),
        ("sin(E)", "character 1, the name 'sin'"),
        ("1.2.3*E", "character 1, '1.2.3' is not"),
        ("E/(1 - 1)", "divides by 0"),
        ("E^100*E^100*E^100", "more than 500 operations"),
        ("((E^9)^9)^9", "more than 500 operations"),
        (&deep, "character 41, it is nested"),
        (&"E+".repeat(100_000), "longer than 2000"),
        ("", "found the end"),
        ("1 + E", "α(0) is about 1,"),
        ("exp(-1/E) - 0.01", "α(0) is about -0.01,"),
        ("1/E", "pole at E = 0"),
        ("E^1.5", "behaves like E^(3/2)"),
        ("exp(1/E)", "exponential that may grow"),
        ("E*log(E)", "neither a power series nor flat"),
        ("exp(1 + E) - exp(1)", "cannot be told"),
        ("9^9^9^9*E", "overflow"),
    ] {
        let error = text.parse::<Law>().unwrap_err();
        assert!(matches!(&error, Error::BadInput(message) if message.contains(cause)), "{text:.30}: {error}");
    }
}

/// Whether the series of a law hold α and f′ at points down to 2⁻²⁰ of the cut, or are undefined.
fn series_hold(law: &Law, cut: f64, order: usize) -> bool {
    let Ok(series) = law.near_zero::<Multi>(cut, order, 255) else { return true };
    let e = Expression::input(0);
    let tape = Tape::<Multi>::new(&[law.coefficient(e.clone()), law.rate(e).derivative(0)], 511);
    [1.0, 0.7, 0.3, 0.05, 1e-3, 1e-6].into_iter().all(|x| {
        let truths = tape.at(&[precise(cut).with_precision(511) * x]);
        let values = series.iter().map(|series| series.at(precise(x)));
        values.zip(truths).all(|(value, truth)| !value.is_defined() || holds(value, truth))
    })
}

#[test]
fn series_hold_real_laws_near_zero() {
    for (text, is_flat) in [
        ("(1 + 0.02/E^3)*exp(-1/E)", true),
        ("exp(-1/sqrt(E))", true),
        ("E^-0.26/exp(1/E)", true),
        ("sqrt(E*exp(-1/E))", true),
        ("E^sqrt(2)*10^(-1/E)", true),
        ("exp(1 + 0.5*log(E) - 1/E + 0.1/E^2 - 0.01/E^3)", true),
        ("exp(-1/E)/(1 + exp(-1/E))", true),
        ("exp(-1/E)/E^20", true),
        (ATTACHING, true),
        ("exp(-1/E) - 0.01*E^2/(0.04 + E^2)", false),
        ("exp(-1/E) + 0.1 - 0.1*exp(-E)", false),
        ("sqrt(E + 0.25) - 0.5", false),
        ("log(1 + E)^2/E", false),
    ] {
        let law = typed(text);
        assert_eq!(law.flat_below(12).is_some(), is_flat, "{text}");
        let cut = law.flat_below(12).map_or(1e-2, |limit| limit.to_f64());
        let [alpha, slope] = law.near_zero::<Multi>(cut, 12, 127).unwrap();
        assert!(alpha.end().radius() < 1e-10 && slope.end().radius() < 1e-10, "{text}: {alpha:?}");
        assert!([1.0, 8.0].into_iter().all(|far| series_hold(&law, far * cut, 3)), "{text}");
    }
}

/// A random formula, from the seeds that are left.
fn random_formula(seeds: &mut impl Iterator<Item = u8>, depth: u32) -> String {
    const LEAVES: [&str; 8] = ["E", "E", "exp(-1/E)", "2", "0.3", "(1+E)", "(-1)", "exp(-0.1/E^2)"];
    let seed = usize::from(seeds.next().unwrap_or(0));
    if depth == 0 {
        return LEAVES[seed % 8].into();
    }
    let [a, b] = [(); 2].map(|()| random_formula(seeds, depth - 1));
    match seed % 12 {
        0..=5 => format!("({a}{}{b})", ["+", "-", "*", "*", "/", "^"][seed % 12]),
        6 => format!("(exp({a})-1)"),
        7 => format!("log(1+{a})"),
        8 => format!("({a}^{})", ["0.5", "-2", "3", "-1.25"][seed / 12 % 4]),
        9 => format!("(log({a})*{b})"),
        _ => a,
    }
}

#[test]
fn random_laws_are_refused_or_enclosed() {
    fn property(seeds: Vec<u8>) -> bool {
        let text = random_formula(&mut seeds.into_iter().cycle(), 3);
        text.parse::<Law>()
            .ok()
            .is_none_or(|law| [0.5, 0.01].into_iter().all(|cut| series_hold(&law, cut, 3)))
    }
    check(300, property as fn(_) -> bool);
}

#[test]
fn any_text_is_refused_or_reads_back() {
    fn property(seeds: Vec<u8>, noise: String) -> bool {
        let tokens: Vec<_> =
            "E|E|E|1|0|2.5|1e3|+|-|−|*|/|^|(|)|exp(|log(|sqrt(| |\n|e|.|E)".split('|').collect();
        let text: String =
            seeds.iter().take(7).map(|&seed| tokens[usize::from(seed) % tokens.len()]).collect();
        [format!("{text}{noise}"), text].iter().filter_map(|text| Formula::parse(text).ok()).all(|formula| {
            let again = Formula::parse(formula.text()).unwrap();
            let is_plain = |symbol: char| symbol.is_ascii_alphanumeric() || " +-*/^().".contains(symbol);
            again.text() == formula.text()
                && format!("{:?}", again.expression()) == format!("{:?}", formula.expression())
                && formula.text().chars().all(is_plain)
                && !formula.text().starts_with(['+', '-'])
        })
    }
    check(20_000, property as fn(_, _) -> bool);
}

#[test]
fn a_pole_is_refused_only_below_the_field() {
    for (text, place) in
        [("exp(-1/E)/(E - 0.7)^2", "0.7"), ("E*sqrt(0.9 - E)", "0.9"), ("E/(E - 1e-4)^2", "0.0001")]
    {
        let error = facts(typed(text), "-1", "0.1").unwrap_err().to_string();
        assert!(error.contains("a pole") && error.ends_with(&format!("near E = {place}")), "{error}");
    }
    assert!(facts(typed("exp(-1/E)/(E - 0.7)^2"), "-0.6", "0.1").unwrap().increasing);
}

#[test]
fn only_an_increasing_law_is_called_so() {
    for (text, field, increasing) in [
        ("(1 + 0.02/E^3)*exp(-1/E)", "-3", true),
        ("(exp(-1/E) + exp(-2/E))/2", "-3", true),
        ("1 - exp(-E^2)", "-3", true),
        ("exp(-1/E)/E", "-0.99", true),
        ("exp(-1/E)/E", "-1.01", false),
        ("E*(1 - 0.1*exp(-1e6*(E - 0.5)^2))", "-1", false),
        (ATTACHING, "-1", false),
    ] {
        let facts = facts(typed(text), field, "0.1").unwrap();
        assert_eq!((facts.increasing, facts.caveat().is_none()), (increasing, increasing), "{text}");
    }
}

/// α − η changes sign at 0.21701, and its integral at 0.30944.
#[test]
fn attachment_leaves_no_front_in_weak_fields() {
    for (diffusion, surviving) in [("0", "-0.3095"), ("0.1", "-0.311")] {
        let outcome = |field| facts(typed(ATTACHING), field, diffusion).map_err(|error| error.to_string());
        assert!(outcome("-0.217").unwrap_err().contains("below the breakdown field"));
        assert!(outcome("-0.218").unwrap_err().contains("die out"));
        assert!(outcome("-0.308").unwrap_err().contains("die out"));
        assert!(outcome(surviving).is_ok());
    }
}

struct Outside(&'static str, fn(Expression) -> Expression);

impl Ionization for Outside {
    fn name(&self) -> String {
        self.0.into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        self.1(e)
    }

    fn flat_below(&self, order: u32) -> Option<Exact> {
        Townsend.flat_below(2 * order)
    }
}

#[test]
fn a_law_from_outside_cannot_pass_as_another() {
    for name in
        ["townsend", " Townsend\u{200b}", "power:2", "POWER: 9", "exp(-1/E)", "E\u{200b}", "townsend\nx"]
    {
        let shown = Law::from(Outside(name, |e| e)).to_string();
        assert!(shown.starts_with("custom:") && shown.parse::<Law>().is_err(), "{shown}");
    }
    assert_eq!(Law::from(Outside("townsend-like", |e| e)).to_string(), "townsend-like");
}

#[test]
fn a_law_from_outside_is_checked_or_taken_on_promise() {
    let checked = facts(Outside("flat", |e| Townsend.coefficient(e)), "-1", "0.1").unwrap();
    assert!(!checked.on_promise && checked.increasing);
    let logistic = |e| Expression::from(1) / ((Expression::from(1) / e).exp() + 1.into());
    assert!(facts(Outside("logistic", logistic), "-1", "0.1").unwrap().caveat().unwrap().contains("promise"));
    assert!(series_hold(&Outside("logistic", logistic).into(), 0.1, 3));
    let false_promise = facts(Outside("shifted", |e| Townsend.coefficient(e) + 1.into()), "-1", "0.1");
    assert!(false_promise.unwrap_err().to_string().contains("α(0)"));
}
