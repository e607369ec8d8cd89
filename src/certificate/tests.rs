//! The logic of the checks, against a forger who keeps the words in step with the numbers.
//!
//! They run in the fast arithmetic, which affords many cases. `tests/suite/certificates.rs` has the
//! same checks on plain intervals.

use super::checker::Checker;
use super::document::about_statement;
use super::stated::{Room, Stated};
use super::verifier::check;
use super::{Certificate, Statement};
use crate::api::{Front, Layer, Options};
use crate::check::arithmetic::{Bounds, Exact, Multi, Scalar};
use crate::check::model::Parameters;
use crate::check::precision::Precision;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::testing::{self, exact, multi};
use quickcheck::Gen;
use serde_json::{Value, json};
use std::sync::LazyLock;

static NOWHERE: LazyLock<Progress> = LazyLock::new(Progress::default);

static FRONT: LazyLock<Front> = LazyLock::new(|| {
    let parameters = Parameters::new(exact("-1"), exact("0.1")).unwrap();
    Front::prove_with(&parameters, Options::default().with_digits(5).unwrap()).unwrap()
});

fn fast_checker() -> Checker<'static> {
    let mut checker = Checker::new(&[], &NOWHERE);
    checker.precision = |bits| if bits < 64 { Precision::FAST } else { Precision::DOUBLE };
    checker
}

fn claim(statement: Result<Statement>) -> Value {
    serde_json::to_value(statement.unwrap().claim).unwrap()
}

/// The claims about single points, each with the key of one enclosure.
fn point_claims() -> [(Value, &'static str); 3] {
    let (k, s) = (exact("0.144"), "0.1+0.2i".parse().unwrap());
    [
        (claim(Statement::front(&FRONT)), "sigma_minus"),
        (claim(Statement::growth(&FRONT, &k, &FRONT.growth(&k).unwrap())), "s"),
        (claim(Statement::evans(&FRONT, &k, &s, &FRONT.evans(&k, &s).unwrap())), "delta_im"),
    ]
}

/// Gives `claim` the words that fit it, and checks it.
fn submit(claim: &Value, checker: &mut Checker) -> Result<()> {
    let claim = serde_json::from_value(claim.clone()).map_err(|cause| Error::BadInput(cause.to_string()))?;
    check(&Certificate::new(vec![Statement::new(claim)])?, |_| true, checker, 0.0).map(drop)
}

fn edited(claim: &Value, pointer: &str, edit: impl FnOnce(&mut Value)) -> Value {
    let mut claim = claim.clone();
    edit(claim.pointer_mut(pointer).unwrap());
    claim
}

fn replaced(claim: &Value, pointer: &str, value: impl Into<Value>) -> Value {
    edited(claim, pointer, |old| *old = value.into())
}

fn scaled(number: &Value, factor: &str) -> Value {
    json!(Exact(exact(number.as_str().unwrap()).0 * exact(factor).0))
}

/// The enclosure `key`, moved to the shares `from` and `to` of its width.
fn shifted(claim: &Value, key: &str, [from, to]: [&str; 2]) -> Value {
    let Stated { lo, hi } = serde_json::from_value(claim[key].clone()).unwrap();
    let at = |share| Exact((hi.0.clone() - &lo.0) * exact(share).0 + &lo.0);
    replaced(claim, &format!("/{key}"), json!(Stated { lo: at(from), hi: at(to) }))
}

/// The pointers to all numbers and strings below `pointer`.
fn leaves(value: &Value, pointer: &str) -> Vec<String> {
    let below = |key: &dyn std::fmt::Display| leaves(value, &format!("{pointer}/{key}"));
    match value.pointer(pointer) {
        Some(Value::Object(fields)) => fields.keys().flat_map(|key| below(key)).collect(),
        Some(Value::Array(items)) => (0..items.len()).flat_map(|index| below(&index)).collect(),
        Some(_) => vec![pointer.to_owned()],
        None => Vec::new(),
    }
}

/// Changes one of the numbers at `pointers`, by a little or by a lot.
fn mutated(claim: &Value, pointers: &[String], random: &mut Gen) -> Value {
    let factors = ["0", "-1", "1.000001", "0.99", "2", "1000", "1e-9", "1e30", "1e-400", "1e400"];
    let numbers =
        [json!(0), json!(1), json!(2), json!(3), json!(1.0001), json!(-4), json!(129), json!(1e300)];
    edited(claim, random.choose(pointers).unwrap(), |old| {
        *old = match old {
            Value::String(_) => scaled(old, random.choose(&factors).unwrap()),
            _ => random.choose(&numbers).unwrap().clone(),
        }
    })
}

#[track_caller]
fn assert_rejected(outcome: Result<()>, cause: &str) {
    assert!(matches!(&outcome, Err(Error::Rejected(message)) if message.contains(cause)), "{outcome:?}");
}

#[test]
fn an_enclosure_is_compared_exactly() {
    let stated = |lo, hi| Stated { lo: exact(lo), hi: exact(hi) };
    let proved = Multi::constant(0.25).hull(Multi::constant(0.5));
    let must_hold = |stated: Stated| stated.must_hold("x", proved).map_err(|error| about_statement(0, error));
    let just_inside = format!("0.25{}1", "0".repeat(900));
    assert_eq!(stated("1/4", "1/2").must_hold("x", proved), Ok(()));
    assert_rejected(must_hold(stated(&just_inside, "1")), "does not follow");
    assert_rejected(must_hold(stated("0", "0.4999")), "does not follow");
    assert_rejected(must_hold(stated("0.5001", "1")), "is false");
    assert_rejected(must_hold(stated("0.4", "0.3")), "is false");
    assert!(stated("-1e999", "1e999").must_hold("x", Multi::constant(f64::NAN)).is_err());
}

#[test]
fn room_holds_what_was_printed_and_keeps_the_digits() {
    fn property(mantissa: i32, exponent: i8, digits: u8, surplus: u8) -> bool {
        let (digits, centre) = (u32::from(digits % 40) + 1, multi(&format!("{mantissa}.5e{exponent}")));
        let radius = 0.24 * centre.mignitude() * 0.1f64.powi((digits + u32::from(surplus % 4)) as i32);
        let value = Bounds::new(centre.widen(crate::testing::mag(radius))).unwrap();
        let holds = |stated: &Stated| {
            stated.lo < exact(&value.lower_decimal()) && exact(&value.upper_decimal()) < stated.hi
        };
        let width = |stated: &Stated| Exact(stated.hi.0.clone() - &stated.lo.0).to_f64();
        let (asked, plain) = (Room::new(Some(digits)).around(value), Room::new(None).around(value));
        let least = asked.lo.to_f64().abs().min(asked.hi.to_f64().abs());
        holds(&asked)
            && holds(&plain)
            && width(&asked) <= least * 0.1f64.powi(digits as i32)
            && width(&plain) <= 3.21 * value.width()
    }
    testing::check(300, property as fn(i32, i8, u8, u8) -> bool);
}

#[test]
fn each_enclosure_of_a_point_must_hold_the_truth() {
    let mut checker = fast_checker();
    for (claim, _) in point_claims() {
        assert_eq!(submit(&claim, &mut checker), Ok(()));
        for key in claim.as_object().unwrap().keys().filter(|&key| claim[key].get("lo").is_some()) {
            for shares in [["1", "2"], ["-1", "0"], ["0.6", "1"], ["0", "0.4"], ["1", "0"]] {
                assert_rejected(submit(&shifted(&claim, key, shares), &mut checker), "is false");
            }
        }
    }
}

#[test]
fn a_changed_input_is_rejected() {
    let mut checker = fast_checker();
    for (claim, _) in point_claims() {
        assert_rejected(submit(&replaced(&claim, "/inputs/ionization", "power:2"), &mut checker), "");
        for pointer in ["/inputs/field", "/inputs/diffusion", "/k", "/s/re", "/s/im"] {
            let Some(number) = claim.pointer(pointer) else { continue };
            for factor in ["1.05", "1e400", "1e-400"] {
                assert_rejected(submit(&replaced(&claim, pointer, scaled(number, factor)), &mut checker), "");
            }
        }
    }
}

#[test]
fn no_witness_proves_a_false_point() {
    let (mut checker, mut random) = (fast_checker(), Gen::from_size_and_seed(8, 2007));
    for ((claim, key), cases) in point_claims().into_iter().zip([15, 40, 5]) {
        let lie = shifted(&claim, key, ["0.6", "1"]);
        let witnesses = [leaves(&lie, "/front"), leaves(&lie, "/zero")].concat();
        for _ in 0..cases {
            let forgery = mutated(&lie, &witnesses, &mut random);
            assert!(submit(&forgery, &mut checker).is_err(), "{forgery}");
        }
    }
}

#[test]
fn a_growth_rate_claims_no_more_than_its_bracket_shows() {
    let ([_, (growth, _), _], mut checker) = (point_claims(), fast_checker());
    for (pointer, end) in [("/zero/isolated_from", "0.05"), ("/zero/isolated_to", "0.06")] {
        assert_rejected(submit(&replaced(&growth, pointer, end), &mut checker), "does not cover");
    }
    assert_rejected(submit(&replaced(&growth, "/k", "-0.144"), &mut checker), "k is not positive");
    let translation = replaced(&growth, "/zero", Value::Null);
    let at_rest = replaced(&translation, "/s", json!({"lo": "0", "hi": "0"}));
    assert_rejected(submit(&at_rest, &mut checker), "a translation has k = 0");
    assert_rejected(submit(&replaced(&translation, "/k", "0"), &mut checker), "is false");
    let at_rest = replaced(&at_rest, "/k", "0");
    assert_eq!(submit(&at_rest, &mut checker), Ok(()));
    assert_rejected(submit(&replaced(&at_rest, "/front/sigma_minus", "-1"), &mut checker), "the front");
}

#[test]
fn a_stored_curve_holds_and_its_forgeries_do_not() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs/certificates/field-1-diffusion-0.1.json");
    let stored = std::fs::read_to_string(path).unwrap();
    let curve = serde_json::from_str::<Value>(&stored).unwrap()["statements"][1]["claim"].take();
    let mut checker = fast_checker();
    assert_eq!(submit(&curve, &mut checker), Ok(()));
    // The last enclosure to be compared, so the others are compared on the way.
    assert_rejected(submit(&shifted(&curve, "k_end", ["1", "2"]), &mut checker), "k_end ∈");
    let only = |kept: &[usize]| {
        let patches: Vec<_> = kept.iter().map(|&index| curve["tube"]["patches"][index].clone()).collect();
        replaced(&curve, "/tube/patches", patches)
    };
    assert_rejected(submit(&only(&[1, 3]), &mut checker), "two patches may not join");
    assert_rejected(submit(&only(&[1]), &mut checker), "does not hold k = 0");
}

#[test]
fn no_patch_proves_a_false_slope() {
    let (slope, mut checker) = (claim(Statement::slope(&FRONT, &FRONT.slope().unwrap())), fast_checker());
    assert_eq!(submit(&slope, &mut checker), Ok(()));
    let lowered = replaced(&slope, "/remainder_constant", scaled(&slope["remainder_constant"], "0.8"));
    assert_rejected(submit(&lowered, &mut checker), "the least C");
    assert_rejected(submit(&replaced(&slope, "/k_1", "0.5"), &mut checker), "does not reach k₁");
    assert_rejected(submit(&shifted(&slope, "c_three_halves", ["1", "2"]), &mut checker), "c₃⸝₂ ∈");

    // One coarse patch keeps each case cheap.
    let lie = edited(&shifted(&slope, "c_star", ["1", "2"]), "/tube/patches", |patches| {
        *patches = json!([patches[0]]);
        patches[0]["x"]["nodes"] = 4.into();
    });
    let (witnesses, mut random) = (leaves(&lie, "/tube/patches"), Gen::from_size_and_seed(8, 2007));
    for _ in 0..60 {
        let forgery = mutated(&lie, &witnesses, &mut random);
        assert!(submit(&forgery, &mut checker).is_err(), "{forgery}");
    }
}

/// The same as [`submit`] with new witnesses allowed, and whether they were needed.
fn resubmit(claim: &Value, checker: &mut Checker, budget: f64) -> Result<bool> {
    let certificate = Certificate::new(vec![Statement::new(serde_json::from_value(claim.clone()).unwrap())])?;
    check(&certificate, |_| true, checker, budget).map(|replanned| !replanned.is_empty())
}

#[test]
fn new_witnesses_save_a_true_statement_within_the_budget_and_no_false_one() {
    let ([(front, _), (growth, _), _], mut checker) = (point_claims(), fast_checker());
    let curve = claim(Statement::curve(&FRONT, &FRONT.curve().unwrap()));
    let one_patch = json!([curve["tube"]["patches"][1]]);
    for (stale, key) in [
        (replaced(&front, "/front/sigma_minus", "0.2"), "sigma_minus"),
        (replaced(&growth, "/zero/bracket/centre", "0.7"), "s"),
        (replaced(&curve, "/tube/patches", one_patch), "k_0"),
    ] {
        assert!(submit(&stale, &mut checker).is_err());
        assert_eq!(resubmit(&stale, &mut checker, 1e4), Ok(true));
        if key != "k_0" {
            assert_rejected(resubmit(&stale, &mut checker, 1.0).map(drop), "could not prove");
            assert_rejected(
                resubmit(&shifted(&stale, key, ["1", "2"]), &mut checker, 1e4).map(drop),
                "is false",
            );
        }
    }
    assert_eq!(resubmit(&growth, &mut checker, 1e4), Ok(false));
}

#[test]
fn a_patch_with_a_tolerance_does_not_depend_on_its_nodes() {
    let mut slope = claim(Statement::slope(&FRONT, &FRONT.slope().unwrap()));
    slope["tube"]["patches"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|patch| patch["x"]["nodes"] = 2.into());
    assert_eq!(submit(&slope, &mut fast_checker()), Ok(()));
}

/// Near the end of the curve the bracket reaches past q = 0, so the zero lies at the edge of its interval.
#[test]
fn an_isolating_interval_holds_its_zero() {
    let too_near = exact("0.856746");
    let refusal = Statement::growth(&FRONT, &too_near, &FRONT.growth(&too_near).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("ask for more digits"));
    for k in ["0.85671", "0.85674", "0.144"].map(exact) {
        let growth = FRONT.growth(&k).unwrap();
        let stated = claim(Statement::growth(&FRONT, &k, &growth));
        let end = |key: &str| exact(stated["zero"][key].as_str().unwrap());
        let (lower, upper) = growth.s().get().endpoints().unwrap();
        assert!(end("isolated_from").0 < lower && upper < end("isolated_to").0, "{stated}");
        assert_eq!(submit(&stated, &mut fast_checker()), Ok(()));
    }
}

#[test]
fn an_unknown_key_is_refused_at_any_depth() {
    fn objects(value: &Value, pointer: &str) -> Vec<String> {
        let mut parents: Vec<_> =
            leaves(value, pointer).iter().map(|leaf| leaf[..leaf.rfind('/').unwrap()].to_owned()).collect();
        parents.dedup();
        parents.into_iter().filter(|parent| value.pointer(parent).unwrap().is_object()).collect()
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/certificate-format-1.json");
    let file: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    for pointer in objects(&file, "") {
        let forgery = edited(&file, &pointer, |object| object["also"] = "0 = 1".into());
        assert!(Certificate::from_json(&forgery.to_string()).is_err(), "{pointer}");
    }
}

#[test]
fn the_statements_of_the_layer_hold_and_their_forgeries_do_not() {
    let (layer, k) = (Layer::prove().unwrap(), exact("0.3"));
    let growth = claim(Statement::layer_growth(&layer, &k, &layer.growth(&k).unwrap()));
    let curve = claim(Statement::layer_curve(&layer, &layer.curve().unwrap()));
    let mut checker = fast_checker();
    for claim in [&claim(Statement::layer(&layer)), &growth, &curve] {
        assert_eq!(submit(claim, &mut checker), Ok(()));
    }
    assert_rejected(submit(&replaced(&growth, "/k", "0.30000001"), &mut checker), "is false");
    assert_rejected(submit(&replaced(&curve, "/k_from", "0.00005"), &mut checker), "its start");
}
