//! The audit of the paper. It runs once, and the tests share its output.

use crate::support::{Run, exact, finish, program, run};
use serde_json::Value;
use std::sync::LazyLock;

struct Paper {
    run: Run,
    json: Value,
    report: String,
    files: usize,
}

/// Runs in an empty folder, as an installed program would.
static PAPER: LazyLock<Paper> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let run = finish(program().current_dir(&folder).args(["audit", "--json", "--report", "report.md"]));
    let report = std::fs::read_to_string(folder.path().join("report.md")).unwrap();
    Paper { json: run.json(), run, report, files: folder.path().read_dir().unwrap().count() }
});

fn claims(is_wanted: impl Fn(&str) -> bool) -> Vec<&'static Value> {
    let all = PAPER.json["claims"].as_array().unwrap();
    all.iter().filter(|claim| is_wanted(claim["source"].as_str().unwrap())).collect()
}

/// Pins the printed value, the correctly rounded true one, and the verdict.
#[track_caller]
fn assert_snapshot(name: &str, claims: &[&Value]) {
    let columns = [
        ("source", 12),
        ("quantity", 25),
        ("field", 4),
        ("diffusion", 6),
        ("k", 6),
        ("printed", 15),
        ("basis", 11),
        ("rounded", 12),
        ("verdict", 0),
    ];
    let line = |claim: &&Value| {
        let cells = columns.map(|(key, width)| format!("{:width$}", claim[key].as_str().unwrap_or(".")));
        cells.join(" ") + if claim["marginal"] == true { ", marginal" } else { "" }
    };
    let text = claims.iter().map(line).collect::<Vec<_>>().join("\n");
    insta::with_settings!({snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn the_table_has_87_right_cells_and_3_wrong_ones() {
    let cells = claims(|source| source == "table");
    let count = |verdict: &str| cells.iter().filter(|cell| cell["verdict"] == verdict).count();
    assert_eq!((cells.len(), count("confirmed"), count("refuted")), (90, 87, 3));
    assert_snapshot("table", &cells);
}

#[test]
fn the_limits_keep_their_verdicts() {
    assert_snapshot("limits", &claims(is_about_a_limit));
}

#[test]
fn the_other_statements_keep_their_verdicts() {
    assert_snapshot("statements", &claims(|source| source != "table" && !is_about_a_limit(source)));
}

fn is_about_a_limit(source: &str) -> bool {
    ["(2.16)", "section 3.2", "(5.", "section 5", "(6.3)", "conjecture"]
        .iter()
        .any(|start| source.starts_with(start))
}

#[test]
fn each_claim_is_confirmed_or_listed_as_known() {
    assert_eq!((PAPER.run.status, PAPER.run.stderr.as_str()), (0, ""));
    assert_eq!(PAPER.json["format"], 1);
    for claim in claims(|_| true) {
        assert_eq!(claim["verdict"] != "confirmed", claim["known"] == true, "{claim}");
        assert_eq!(claim["verdict"] == "refuted", claim["erratum"].is_string(), "{claim}");
        let [lo, hi] = ["lo", "hi"].map(|end| exact(claim["enclosure"][end].as_str().unwrap()));
        assert!(lo <= hi && hi.to_f64() - lo.to_f64() <= 1e-4 * hi.to_f64().abs(), "{claim}");
    }
}

#[test]
fn each_listed_erratum_is_found() {
    let mut errata = csv::Reader::from_reader(&include_bytes!("../../paper-checks/errata.csv")[..]);
    for erratum in errata.records().map(Result::unwrap) {
        let fronts = if &erratum[2] == "table" { 5 } else { erratum[2].split(' ').count() };
        let found = claims(|_| true).iter().filter(|claim| claim["erratum"] == erratum[4]).count();
        assert_eq!(found, fronts * erratum[1].split(';').count(), "{}", &erratum[3]);
    }
}

#[test]
fn only_the_remainder_and_one_cell_are_clear_misses() {
    let refuted = |is_marginal: bool| {
        let all = claims(|_| true).into_iter().filter(|claim| claim["verdict"] == "refuted");
        let printed = all.filter(|claim| claim["marginal"] == is_marginal).map(|claim| &claim["printed"]);
        printed.collect::<Vec<_>>()
    };
    assert_eq!(refuted(true), ["17.7(1)", "21(2)", "0.149"]);
    assert_eq!(refuted(false), ["31(2)", "O(k²)", "O(k²)", "O(k²)"]);
    assert!(claims(|source| source == "section 4").iter().all(|claim| claim["quantity"] != "k_0"));
}

#[test]
fn the_conjecture_is_judged_on_a_box_down_to_the_edge() {
    let [claim] = claims(|place| place == "conjecture 1")[..] else { panic!("it is one claim") };
    assert_eq!([&claim["quantity"], &claim["verdict"]], ["k_0_scaled_up_to_d", "confirmed"]);
}

#[test]
fn no_sample_and_no_formal_limit_decides_a_general_statement() {
    for source in ["(6.4)", "section 3.2"] {
        let found = claims(|place| place == source);
        assert!(!found.is_empty() && found.iter().all(|claim| claim["verdict"] == "undecided"), "{source}");
    }
}

#[test]
fn the_curve_at_large_k_is_judged_on_the_papers_own_function() {
    let found = claims(|place| place == "(5.14)");
    assert_eq!(found.len(), 5);
    assert!(
        found
            .iter()
            .all(|claim| claim["quantity"] == "damped_count_from_k" && claim["verdict"] == "confirmed")
    );
}

#[test]
fn printed_and_interpreted_claims_are_counted_apart() {
    assert!(claims(|source| source == "table").iter().all(|claim| claim["basis"] == "printed"));
    assert!(claims(|source| source == "(6.7)").iter().all(|claim| claim["basis"] == "interpreted"));
    for verdict in ["confirmed", "refuted", "undecided"] {
        let counts = ["printed", "interpreted"].map(|basis| {
            let is_counted = |claim: &&&Value| claim["basis"] == basis && claim["verdict"] == verdict;
            let count = claims(|_| true).iter().filter(is_counted).count();
            assert_eq!(PAPER.json["by_basis"][basis][verdict], count);
            count
        });
        assert_eq!(PAPER.json[verdict], counts[0] + counts[1]);
    }
}

#[test]
fn the_errors_of_the_fits_carry_the_papers_error_bars() {
    // 0.45 % to 7.5 % from 0.35(4): the bar alone is 11.4 %, and (7.5 + 11.43)/(1 − 0.1143) = 21.37.
    let fits = claims(|source| source == "section 6.3");
    let claim = fits.iter().find(|claim| claim["quantity"] == "fit_a_k_max_error").unwrap();
    assert_eq!(
        [&claim["diffusion"], &claim["read_as"], &claim["verdict"]],
        ["0.01", "[0, 21.4]", "confirmed"]
    );
}

#[test]
fn the_kept_report_is_current() {
    assert!(
        PAPER.report == include_str!("../../paper-checks/report.md"),
        "the report is stale; run `cargo run -- audit --report paper-checks/report.md`"
    );
    assert_eq!(PAPER.files, 1, "only the report is written");
}

#[test]
fn options_that_need_a_file_are_refused_without_one() {
    run("audit --tolerance 1%").assert_fails(2, "FILE");
    run("audit --field -1").assert_fails(2, "FILE");
    run("audit --ionization power:2").assert_fails(2, "Townsend");
    run("audit claims.csv --report report.md").assert_fails(2, "cannot be used with");
    run("audit --report no/such/folder/report.md").assert_fails(2, "cannot write");
}

#[test]
#[ignore = "long"]
fn the_table_alone_prints_as_text_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let run = finish(program().current_dir(&folder).args(["audit", "--table"]));
    assert!(run.stdout.contains("87 confirmed, 3 refuted (3 as known errata), 0 undecided."), "{run:?}");
    assert_eq!((run.status, folder.path().read_dir().unwrap().count()), (0, 0));
}

#[test]
#[ignore = "long"]
fn the_long_statements_keep_their_verdicts() {
    let run = run("audit --long --json");
    assert_eq!(run.status, 0, "{run:?}");
    assert_snapshot("long", &run.json()["claims"].as_array().unwrap().iter().collect::<Vec<_>>());
}

#[test]
#[ignore = "long"]
fn the_kept_estimates_are_current() {
    let page = streamer_evans::audit::compare_estimates(&Default::default()).unwrap();
    assert!(
        page == include_str!("../../paper-checks/estimates.md"),
        "the page is stale; run `cargo run -- audit --estimates paper-checks/estimates.md`"
    );
}
