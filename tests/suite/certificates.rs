//! `--certificate` and `verify`, on plain intervals, as a referee runs them.

use crate::support::{Run, exact, finish, parameters, program, run};
use quickcheck::{Arbitrary, Gen};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use streamer_evans::{Certificate, Error, Expression, Front, Ionization, Options, Statement, Verifier};

/// Written by the first release, and never again. Each later one must verify it.
static FORMAT_1: LazyLock<String> = LazyLock::new(|| {
    std::fs::read_to_string(in_repository("tests/fixtures/certificate-format-1.json")).unwrap()
});
/// A front that is not stiff, and so is cheap to check.
const CHEAP: &str = "--field -1 --diffusion 1 --ionization power:1";

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs a command with `--certificate`, and returns the file if there is one.
fn certify(arguments: &str) -> (Run, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.json");
    let output = finish(program().args(arguments.split_whitespace()).arg("--certificate").arg(&path));
    let text = std::fs::read_to_string(path).ok();
    assert_eq!(folder.path().read_dir().unwrap().count(), usize::from(text.is_some()), "a stray file");
    (output, text)
}

fn certificate(arguments: &str) -> String {
    let (output, text) = certify(arguments);
    assert_eq!(output.status, 0, "{output:?}");
    text.unwrap()
}

fn verify(contents: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    finish(program().arg("verify").arg(file.path()).args(options))
}

#[track_caller]
fn assert_verified(output: &Run, statements: usize) {
    assert_eq!((output.status, output.stdout.matches("Verified: ").count()), (0, statements), "{output:?}");
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Changes the claim of the first statement of that kind in the permanent file, but not its words.
fn format_1_with(kind: &str, pointer: &str, value: impl Into<Value>) -> String {
    let mut file = parse(&FORMAT_1);
    let statements = file["statements"].as_array_mut().unwrap();
    let statement = statements.iter_mut().find(|statement| statement["claim"]["kind"] == kind).unwrap();
    *statement["claim"].pointer_mut(pointer).unwrap() = value.into();
    file.to_string()
}

fn stored_files() -> Vec<PathBuf> {
    let folder = in_repository("proofs/certificates");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "json")).collect()
}

#[test]
fn the_points_of_the_format_1_file_verify() {
    let output = verify(&*FORMAT_1, &["--only", "front,growth,evans,stability"]);
    assert_verified(&output, 7);
    assert!(output.stdout.contains("Statements of other kinds, which were not checked"), "{output:?}");
    assert_eq!(Certificate::from_json(&FORMAT_1).unwrap().to_json(), *FORMAT_1);
    verify(&*FORMAT_1, &["--only", "fronts"]).assert_fails(2, "no statement of the kind 'fronts'");
}

#[test]
#[ignore = "long"]
fn all_of_the_format_1_file_verifies() {
    assert_verified(&verify(&*FORMAT_1, &[]), FORMAT_1.matches("\"words\"").count());
}

/// Written once, like the file of format 1. It has thin layers, and the layer itself.
fn format_2() -> String {
    std::fs::read_to_string(in_repository("tests/fixtures/certificate-format-2.json")).unwrap()
}

#[test]
fn the_points_of_the_format_2_file_verify() {
    assert_verified(&verify(format_2(), &["--only", "front,growth"]), 2);
}

#[test]
#[ignore = "long"]
fn all_of_the_format_2_file_verifies() {
    assert_verified(&verify(format_2(), &[]), 6);
}

#[test]
fn the_fronts_of_the_five_stored_columns_verify() {
    assert_verified(&finish(program().args(["verify", "--only", "front"]).args(stored_files())), 5);
}

#[test]
#[ignore = "long"]
fn the_five_stored_columns_verify() {
    assert_verified(&finish(program().args(["verify", "--strict"]).args(stored_files())), 10);
}

#[test]
fn a_list_certifies_the_rates_that_were_printed() {
    let (output, text) = certify(&format!("growth {CHEAP} -k 0,0.1 --json"));
    let (printed, text) = (output.json(), text.unwrap());
    for index in 0..2 {
        let stated = &parse(&text)["statements"][index]["claim"]["s"];
        let end = |enclosure: &Value, end: &str| exact(enclosure[end].as_str().unwrap());
        assert!(end(stated, "lo") <= end(&printed["s"][index], "lo"));
        assert!(end(stated, "hi") >= end(&printed["s"][index], "hi"));
    }
    let report = verify(&text, &["--json"]).json();
    assert_eq!((&report["format"], &report["skipped"]), (&json!(1), &json!(0)));
    assert_eq!(report["verified"][1], parse(&text)["statements"][1]["words"]);
}

#[test]
fn few_digits_at_a_small_wave_number_verify() {
    assert_verified(&verify(certificate(&format!("growth {CHEAP} -k 0.0001 --digits 6")), &[]), 1);
}

/// This fit of a table underflows behind the front, where a step can lose the dependence on σ⁻.
#[test]
fn the_front_of_a_very_flat_law_verifies() {
    let law = "(5.17408e5*(1e7/(2.5e7*E))^-3.92556*exp(-1.71541*(2.5e7*E)/1e7-0.0193962*(1e7/(2.5e7*E))^3)\
               -(39.2252*exp(4.03985*sqrt(1e7/(2.5e7*E))-1.23772*1e7/(2.5e7*E))))/1.112e6";
    let text = certificate(&format!("front --field -0.4 --diffusion 8748799/35696250 --ionization {law}"));
    assert_verified(&verify(text, &["--strict"]), 1);
}

#[test]
fn many_digits_verify() {
    let text = certificate(&format!("evans {CHEAP} -k 0.1 --s 1/3 --digits 20"));
    assert_verified(&verify(&text, &[]), 1);
    let stated = &parse(&text)["statements"][0]["claim"];
    let [lo, hi] = ["lo", "hi"].map(|end| stated["delta_re"][end].as_str().unwrap());
    assert_eq!((&lo[..17], &stated["delta_im"]), (&hi[..17], &json!({"lo": "0", "hi": "0"})));
}

#[test]
#[ignore = "long"]
fn fresh_curves_and_slopes_verify() {
    for (command, statements) in [("curve", 2), ("slope", 1)] {
        for digits in ["", "--digits 3", "--digits 16"] {
            let text = certificate(&format!("{command} --field -2 --diffusion 0.1 {digits}"));
            assert_verified(&verify(text, &[]), statements);
        }
    }
}

#[test]
fn nothing_is_written_unless_something_is_proved() {
    let (output, text) = certify(&format!("evans {CHEAP} -k 0.1 --s -1"));
    assert_eq!((output.status, text), (1, None));
    let folder = tempfile::tempdir().unwrap();
    let mut slow = program();
    slow.args("curve --field -1 --diffusion 0.1 --digits 120 --certificate".split(' '));
    finish(slow.arg(folder.path().join("missing/proof.json"))).assert_fails(2, "cannot write");
}

#[test]
fn a_false_statement_exits_3_though_its_words_agree() {
    let text = certificate(&format!("front {CHEAP} --digits 4"));
    let stated = &parse(&text)["statements"][0]["claim"]["sigma_minus"];
    let [lo, hi] = ["lo", "hi"].map(|end| stated[end].as_str().unwrap());
    let (low, high) = (exact(lo).to_f64(), exact(hi).to_f64());
    let at = |share: f64| exact(&format!("{:.12}", low + share * (high - low))).to_string();
    let moved = |from, to| text.replace(lo, "LO").replace(hi, &at(to)).replace("LO", &at(from));
    assert_verified(&verify(moved(0.25, 0.75), &[]), 1);
    for (from, to) in [(1.0, 2.0), (0.6, 1.0), (0.0, 0.4), (0.75, 0.25)] {
        verify(moved(from, to), &[]).assert_fails(3, "] is false: σ⁻ ∈ [");
    }
    for forgery in [
        text.replace("\"-1\"", "\"-1.001\"").replace("E∞ = -1,", "E∞ = -1.001,"),
        text.replace("\"1\"", "\"0\"").replace("D = 1 ", "D = 0 "),
        text.replace("power:1", "power:2"),
    ] {
        let output = verify(forgery, &[]);
        output.assert_fails(3, "statement 1 does not hold");
        assert!(output.stdout.is_empty() && !output.stderr.contains("its words"), "{output:?}");
    }
}

#[test]
fn words_and_numbers_must_agree() {
    for forgery in [
        FORMAT_1.replace("a simple zero", "a double zero"),
        format_1_with("growth", "/k", "0.2"),
        format_1_with("evans", "/inputs/field", "1"),
        format_1_with("curve", "/k_0/hi", "1"),
        format_1_with("slope", "/remainder_constant", "1000"),
    ] {
        verify(forgery, &[]).assert_fails(3, "its words differ from its numbers");
    }
}

#[test]
fn malformed_files_and_witnesses_past_the_limits_exit_2() {
    let patch = parse(&FORMAT_1)["statements"][4]["claim"]["tube"]["patches"][0].take();
    for (contents, cause) in [
        (String::new(), "not a certificate"),
        (FORMAT_1[..FORMAT_1.len() - 3].to_owned(), "EOF"),
        ("[".repeat(100_000), "not a certificate"),
        (" ".repeat(Certificate::MAX_BYTES) + &FORMAT_1, "size of the certificate"),
        (r#"{"format": 3, "proofs": {}}"#.into(), "unknown format 3"),
        (r#"{"format": 1, "statements": []}"#.into(), "number of statements"),
        (FORMAT_1.replacen("\"k\":", "\"k\": \"1\", \"k\":", 1), "duplicate field `k`"),
        (FORMAT_1.replacen("\"k\":", "\"also\": \"0 = 1\", \"k\":", 1), "unknown field `also`"),
        (FORMAT_1.replace("townsend", "argon"), "'argon' is not built in"),
        (format_1_with("front", "/kind", "\u{1b}[2J"), "unknown variant `\u{fffd}[2J`"),
        (format_1_with("front", "/front/sigma_minus", "1e999999999"), "exponent past the limit"),
        (format_1_with("front", "/front/bits", 701), "bits: 701 is outside the limits 16 to 700"),
        (format_1_with("curve", "/tube/front/bits", 700), "the work of the certificate"),
        (format_1_with("curve", "/tube/patches", vec![patch; 513]), "number of patches"),
        (format_1_with("curve", "/tube/patches/0/x/nodes", u64::MAX), "statement 5: nodes"),
        (format_1_with("slope", "/tube/patches/0/y/inner", 0.5), "an inner ellipse"),
        (format_1_with("slope", "/tube/patches/0/line", vec!["0"; 33]), "length of a line"),
    ] {
        verify(contents, &[]).assert_fails(2, cause);
    }
    verify([0xff, 0xfe, 0], &[]).assert_fails(2, "not a certificate");
    run("verify no-such-file.json").assert_fails(2, "cannot read 'no-such-file.json'");
}

#[test]
fn damaged_bytes_never_pass_as_another_statement() {
    let text = certificate(&format!("front {CHEAP} --digits 4"));
    let honest = Certificate::from_json(&text).unwrap();
    let (mut random, mut outcomes) = (Gen::from_size_and_seed(8, 2007), [0; 3]);
    for _ in 0..300 {
        let (mut bytes, at) = (text.clone().into_bytes(), u32::arbitrary(&mut random) as usize % text.len());
        match random.choose(b"0123456789-e\"{},\x00\x01").unwrap() {
            0 => bytes.truncate(at),
            1 => drop(bytes.remove(at)),
            &byte => bytes[at] = byte,
        }
        let read = Certificate::from_json(&String::from_utf8_lossy(&bytes));
        match read.and_then(|read| Verifier::default().verify(&read).map(|()| read)) {
            Ok(read) => {
                assert_eq!(read.statements()[0].words(), honest.statements()[0].words());
                outcomes[0] += 1;
            }
            Err(Error::BadInput(_)) => outcomes[1] += 1,
            Err(Error::Rejected(_)) => outcomes[2] += 1,
            Err(other) => panic!("{other}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}

/// α = `self.0`·e.
struct Linear(i32);

impl Ionization for Linear {
    fn name(&self) -> String {
        "linear".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        Expression::from(self.0) * e
    }
}

#[test]
fn a_law_from_outside_verifies_with_its_own_formula_only() {
    let parameters = parameters("-1", "1", "townsend").with_ionization(Linear(2));
    let front = Front::prove_with(&parameters, Options::default().with_digits(4).unwrap()).unwrap();
    let certificate = Certificate::new(vec![Statement::front(&front).unwrap()]).unwrap();
    let verify = |verifier: Verifier| verifier.verify(&certificate);
    assert_eq!(verify(Verifier::default().with_law(Linear(2))), Ok(()));
    assert!(matches!(verify(Verifier::default().with_law(Linear(3))), Err(Error::Rejected(_))));
    assert!(matches!(verify(Verifier::default()), Err(Error::BadInput(_))));
}

/// α = e(2 − e), which falls past e = 1.
struct Humped;

impl Ionization for Humped {
    fn name(&self) -> String {
        "humped".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        e.clone() * (Expression::from(2) - e)
    }
}

#[test]
fn a_law_from_outside_gives_a_pulled_front_only_if_it_increases() {
    let certificate = |field| {
        let front = Front::prove(&parameters(field, "1", "townsend").with_ionization(Humped)).unwrap();
        Certificate::new(vec![Statement::front(&front).unwrap()]).unwrap().to_json()
    };
    let falling = certificate("-1.2");
    assert!(certificate("-0.8").contains("a pulled front") && !falling.contains("a pulled front"));
    let forged =
        falling.replace("a front with the speed v*", "a pulled front").replace("\"pulled\": false,", "");
    let outcome = Verifier::default().with_law(Humped).verify(&Certificate::from_json(&forged).unwrap());
    assert!(matches!(&outcome, Err(Error::Rejected(cause)) if cause.contains("increase")), "{outcome:?}");
}

#[test]
fn an_audit_certifies_each_proof_behind_its_verdicts_once() {
    let claims = tempfile::NamedTempFile::new().unwrap();
    let rows = "quantity,field,diffusion,k,value\nv_star,-1,1,,3.0\ns,-1,1,0.1,7\ns,-1,1,0.1,8\n";
    std::fs::write(&claims, rows).unwrap();
    let (output, text) = certify(&format!("audit --ionization power:1 {}", claims.path().display()));
    assert_eq!(output.status, 3, "{output:?}");
    let certificate = Certificate::from_json(&text.unwrap()).unwrap();
    assert_eq!(
        certificate.statements().iter().map(Statement::kind).collect::<Vec<_>>(),
        ["front", "curve", "growth"]
    );
    // A curve takes minutes; `fresh_curves_and_slopes_verify` checks some.
    assert_eq!(Verifier::default().verify_where(&certificate, |one| one.kind() != "curve"), Ok(()));
}
