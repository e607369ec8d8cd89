//! The logic of the checks, against a forger who keeps the words in step with the numbers.
//!
//! They run in the fast arithmetic, which affords many cases. `tests/suite/certificates.rs` has the
//! same checks on MPFR intervals.

use super::checker::Checker;
use super::stated::{Room, Stated};
use super::verifier::check;
use super::{Certificate, Statement};
use crate::api::{Front, Options};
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
    check(&Certificate::new(vec![Statement::new(claim)])?, |_| true, checker)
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
    let just_inside = format!("0.25{}1", "0".repeat(900));
    assert_eq!(stated("1/4", "1/2").must_hold("x", proved), Ok(()));
    assert_rejected(stated(&just_inside, "1").must_hold("x", proved), "does not follow");
    assert_rejected(stated("0", "0.4999").must_hold("x", proved), "does not follow");
    assert_rejected(stated("0.5001", "1").must_hold("x", proved), "is false");
    assert_rejected(stated("0.4", "0.3").must_hold("x", proved), "is false");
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
