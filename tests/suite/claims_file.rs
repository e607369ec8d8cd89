//! `audit FILE`.

mod forms;
mod workbooks;

use crate::support::{Run, assert_json_agrees, finish, program, run, run_in};
use streamer_evans::audit::{Audit, Claims, Verdict};

const HEADER: &str = "quantity,field,diffusion,k,value\n";
const CLEAN: &str =
    "quantity,field,diffusion,k,value\nv_star,-1,0.1,,1.38 ± 0.01\nsigma_minus,-1,0.1,,1.45E-1\n";

fn check(bytes: &[u8]) -> Audit {
    Claims::read(bytes, &Default::default()).unwrap().check(&Default::default())
}

fn verdicts(audit: &Audit) -> Vec<Verdict> {
    audit.findings().iter().map(|finding| finding.verdict()).collect()
}

/// Runs the program on the rows, below the usual header.
fn audit(rows: &str, options: &str) -> Run {
    audit_file(format!("{HEADER}{rows}"), options)
}

fn audit_file(text: impl AsRef<[u8]>, options: &str) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    finish(program().arg("audit").arg(file.path()).args(options.split_whitespace()))
}

#[track_caller]
fn assert_verdicts(run: &Run, expected: &[&str]) {
    let json = run.json();
    let found: Vec<_> = json["claims"].as_array().unwrap().iter().map(|claim| &claim["verdict"]).collect();
    assert_eq!(found, expected, "{run:?}");
}

#[test]
fn files_as_people_save_them_read_like_a_clean_one() {
    let utf_16 =
        |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let marked = format!("\u{feff}{CLEAN}");
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let texts = [
        marked.clone(),
        format!("sep=;\r\n{}", german.replace('\n', "\r\n")),
        german.replace(';', "\t"),
        CLEAN.replace('\n', "\r"),
        CLEAN.to_uppercase(),
        CLEAN.replace(',', " ,\u{a0}").replace("-1", "−1").replace('±', "+/-"),
        CLEAN.replace("E-1", "D-01"),
        CLEAN.replace(",,", ",NaN,").replace('\n', ",,\n\n,,,,\n# a comment, \"with a quote\n"),
        format!("Run 7; \"final\", checked\n\n# {CLEAN}{HEADER}"),
        "Note,Value,Diffusion,Field,Quantity\n\"two\nlines\",\"1,38(1)\",\"0,1\",-1,V star\n,\"0,145\",1/10,-1,sigma-minus".into(),
    ];
    let encoded = [
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(CLEAN, u16::to_le_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(&format!("Größen\n{}", CLEAN.replace("-1,", "–1,"))).0.into_owned(),
    ];
    let summary = |audit: &Audit| {
        (verdicts(audit), audit.findings().iter().map(|found| found.enclosure()).collect::<Vec<_>>())
    };
    let clean = summary(&check(CLEAN.as_bytes()));
    assert_eq!(clean.0, [Verdict::Confirmed, Verdict::Refuted]);
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let audit = check(&bytes);
        assert!(
            audit.bad_rows().is_empty() && summary(&audit) == clean,
            "{}: {audit:?}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn each_bad_row_is_named_and_hides_no_other() {
    let rows = [
        ("speed,-1,0.1,,1.38", "'speed' is not a quantity"),
        ("#REF!,-1,0.1,,1.38", "'#REF!' is not a quantity"),
        ("v_star,1,0.1,,1.38", "not negative"),
        ("v_star,-1,,,1.38", "'diffusion' has no number"),
        ("v_star,-1,0,1,,1,38", "7 cells"),
        ("v_star,-1,0.1,,\"1,384\"", "ambiguous"),
        ("v_star,-1,0.1,,\"1.38", "not closed"),
        ("v_star,-1,0.1,,\"1,384.0\"", "ambiguous"),
        ("v_star,-1,0.1,,\u{1b}[2J", "\\u{1b}"),
        ("v_star,-1,0.1,,1e99999", "limit"),
        ("s,-1,0.1,,0.05", "'k' has no number"),
        ("s,-1,0.1,-0.1,0.05", "negative"),
        ("delta_re,-1,0.1,0.1,0.05", "'s' is missing"),
    ];
    let run = audit(&(rows.map(|(row, _)| row).join("\n") + "\nv_star,-1,0.1,,1.38"), "--json");
    assert_verdicts(&run, &["confirmed"]);
    let json = run.json();
    assert_eq!(json["claims"][0]["line"], rows.len() + 2);
    for (at, (_, cause)) in rows.into_iter().enumerate() {
        let message = json["bad_rows"][at]["message"].as_str().unwrap();
        assert!(message.contains(cause), "{message}");
        run.assert_fails(2, &format!("line {}: {message}", at + 2));
    }
}

#[test]
fn a_point_is_ambiguous_among_decimal_commas() {
    let audit = check(b"quantity;field;diffusion;value\nv_star;-1;0,1;1.384\nv_star;-1;0,1;1,384");
    assert!(audit.bad_rows()[0].line == 2 && audit.bad_rows()[0].message.contains("ambiguous"));
    assert_eq!(verdicts(&audit), [Verdict::Confirmed]);
}

#[test]
fn what_is_no_table_of_claims_is_refused() {
    let too_many = HEADER.to_owned() + &"v_star,-1,0.1,,1.38\n".repeat(Claims::MAX_ROWS + 1);
    for (text, cause) in [
        ("", "empty"),
        (HEADER, "no claim"),
        ("v_star,-1,0.1,,1.38", "no header"),
        ("quantity,value,Value\nk_0,1,2", "line 1: two columns"),
        ("PK\u{3}\u{4}", "workbook"),
        ("\u{7f}ELF\0\0\u{1}", "not a text file"),
        (&too_many, "10000 rows"),
        (&" ".repeat(Claims::MAX_BYTES + 1), "past the limit"),
    ] {
        audit_file(text, "").assert_fails(2, cause);
    }
    run("audit no-such-file.csv").assert_fails(2, "cannot read 'no-such-file.csv'");
}

#[test]
fn a_slightly_altered_value_changes_the_verdict_and_the_status() {
    let right = audit("s,-1,0.1,0.144,0.0518992", "");
    assert!(
        right.status == 0 && right.stdout.contains("0.051899225") && right.stdout.contains("1 confirmed"),
        "{right:?}"
    );
    let wrong = audit("s,-1,0.1,0.144,0.0518993\nv_star,-1,0.1,,1.38", "");
    wrong.assert_fails(3, "line 2: s = 0.0518993 is refuted");
    assert!(wrong.stdout.contains("1 confirmed, 1 refuted, 0 undecided."), "{wrong:?}");
}

#[test]
fn tolerances_widen_claims() {
    // σ⁻ = 0.144093… is 0.001907 below the claim, which is 1.306 % of it.
    for (options, status) in [
        ("--tolerance 1.4%", 0),
        ("--tolerance 0.012", 3),
        ("--absolute-tolerance 2e-3", 0),
        ("--tolerance -1", 2),
    ] {
        assert_eq!(audit("sigma_minus,-1,0.1,,0.14600", options).status, status, "{options}");
    }
}

#[test]
fn digits_rise_as_far_as_a_claim_needs() {
    let run = audit(
        "sigma_minus,-1,0.1,,0.144093061136865139179934\nsigma_minus,-1,0.1,,0.144093061136865139179935",
        "--json",
    );
    assert_verdicts(&run, &["confirmed", "refuted"]);
}

#[test]
fn demanded_digits_hold_for_a_rough_claim() {
    let json = audit("sigma_minus,-1,0.1,,0.14", "--json --digits 26").json();
    for end in ["lo", "hi"] {
        assert!(
            json["claims"][0]["enclosure"][end].as_str().unwrap().starts_with("0.144093061136865139179934")
        );
    }
}

#[test]
fn the_law_comes_from_the_row_or_else_the_option() {
    let file = "quantity,field,diffusion,value,ionization\nsigma_minus,-1,0.1,0.315,\nsigma_minus,-1,0.1,0.144,Townsend";
    let run = audit_file(file, "--json --ionization power:2");
    assert_verdicts(&run, &["confirmed", "confirmed"]);
    assert_json_agrees(&run.json()["claims"][0]["enclosure"], "0.3149632321385");
}

#[test]
fn a_growth_rate_is_tied_to_the_curve_in_the_certificate() {
    let audit = check(format!("{HEADER}s,-1,0.1,0.144,0.0519\ns,-1,0.1,0.6,-0.0243").as_bytes());
    assert_eq!(verdicts(&audit), [Verdict::Confirmed; 2]);
    let kinds: Vec<_> = audit.statements().iter().map(|statement| statement.kind()).collect();
    assert_eq!(kinds, ["front", "curve", "growth", "growth"]);
    let notes: Vec<_> = audit.findings().iter().map(|finding| finding.note()).collect();
    assert!(notes[0].is_none() && notes[1].unwrap().contains("continued from s > 0"), "{notes:?}");
}

#[test]
fn a_locally_unique_zero_refutes_only_what_it_excludes() {
    let rows =
        "s,-1,0,1,0.14679\ns,-1,0,1,0.14679000\ns,-1,0,1,0.16\nk_0_limit,,,,0.26134000\nk_0_limit,,,,0.25";
    let audit = check(format!("{HEADER}{rows}").as_bytes());
    let (refuted, undecided) = (Verdict::Refuted, Verdict::Undecided);
    assert_eq!(verdicts(&audit), [Verdict::Confirmed, refuted, undecided, refuted, undecided]);
    assert!(audit.findings().iter().all(|finding| finding.note().unwrap().contains("only locally unique")));
    assert!(audit.findings()[2].reason().unwrap().contains("not proved that no other"));
}

#[test]
fn one_value_shows_its_claim_its_enclosure_and_the_gap() {
    let front = crate::support::parameters("-1", "0.1", "townsend");
    let audit = Claims::one("σ⁻", Some(&front), None, "0.146(1)").unwrap().check(&Default::default());
    let text = audit.findings()[0].to_string();
    for part in ["is refuted", "[0.145, 0.147]", "[0.14409306", "gap of 0.00091"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(Claims::one("s", Some(&front), None, "0.05").unwrap_err().to_string().contains("wave number"));
}

#[test]
fn a_stopped_audit_says_so_and_decides_nothing_more() {
    let cancel = streamer_evans::Cancel::default();
    cancel.cancel();
    let progress = streamer_evans::Progress::default().with_cancel(cancel);
    let options = streamer_evans::Options::default().with_progress(progress);
    let audit = Claims::paper().check(&options);
    assert!(matches!(audit.objection(), Some(streamer_evans::audit::Objection::Stopped(_))));
    assert_eq!((audit.count(Verdict::Undecided), audit.report()), (audit.findings().len(), None));
    run("audit --time-limit 0.001").assert_fails(1, "the time limit ran out");
}

#[test]
fn no_output_replaces_the_claims_or_another_output() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("claims.csv"), CLEAN).unwrap();
    for outputs in ["--certificate claims.csv", "--plot ./claims.csv", "--plot a.svg --certificate a.svg"] {
        assert_eq!(run_in(folder.path(), &format!("audit claims.csv {outputs}")).status, 2, "{outputs}");
    }
    run_in(folder.path(), "audit claims.csv --plot a.svg").assert_fails(2, "nothing to draw");
    assert_eq!(std::fs::read_to_string(folder.path().join("claims.csv")).unwrap(), CLEAN);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn the_plot_is_drawn_even_where_claims_are_refuted() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.dat"), "k s error\n0.1 0.049 0.001\n0.3 0.04 0.001").unwrap();
    let run = run_in(folder.path(), "audit s.dat --field -1 --diffusion 0.1 --plot s.svg");
    run.assert_fails(3, "line 3");
    let picture = std::fs::read_to_string(folder.path().join("s.svg")).unwrap();
    assert!(["proved", "confirmed", "refuted"].iter().all(|label| picture.contains(label)));
}

#[test]
fn each_key_of_the_other_commands_is_a_quantity() {
    let file = "quantity,field,diffusion,k,s,value
        v_star,-1,0.1,,,1.3836
        c_star,-1,0.1,,,1.3836
        lambda_star,-1,0.1,,,1.918
        sigma_minus,-1,0.1,,,0.14409
        lambda_minus,-1,0.1,,,0.10337
        s,-1,0.1,0.6,,-0.0243064
        s_estimate,-1,0.1,0.144,,0.05191(9)
        delta_re,-1,0.1,0.144,0.05,< 0
        delta_im,-1,0.1,0.144,0.05+0.001i,> 0
        k_0,-1,0.1,,,0.48297
        k_max,-1,0.1,,,0.143786
        s_max,-1,0.1,,,0.0518993
        k_end,-1,0.1,,,0.856747
        c_three_halves,-1,0.1,,,0 ± 1e-9
        unstable_count,-1,0.1,0.45,,1
        k_0_limit,,,,,0.26134
        s,-1,0,1,,0.14679
        s,-1,0.1,0.9,,-0.08";
    let run = audit_file(file, "--json");
    let mut expected = vec!["confirmed"; file.lines().count() - 2];
    expected.push("undecided");
    assert_verdicts(&run, &expected);
    run.assert_fails(1, "the curve ends");
    assert!(run.json()["claims"].as_array().unwrap().last().unwrap().get("enclosure").is_none());
}
