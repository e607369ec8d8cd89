//! The forms that tables take. Each gives the verdicts of a clean file, or names what is ambiguous.

use super::{HEADER, audit_file, check, verdicts};
use crate::support::{exact, run, run_in};
use streamer_evans::audit::{Audit, Claims, FileOptions, Verdict};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The audit of a file at (−1, 0.1) unless it says otherwise, stopped before any proof.
pub fn unchecked(bytes: &[u8], sheet: Option<&str>) -> streamer_evans::Result<Audit> {
    let mut options = FileOptions::default();
    (options.field, options.diffusion) = (Some(exact("-1")), Some(exact("0.1")));
    options.sheet = sheet.map(String::from);
    let no_time = streamer_evans::Progress::default().with_time_limit(std::time::Duration::ZERO);
    Ok(Claims::read_with(bytes, &options)?.check(&streamer_evans::Options::default().with_progress(no_time)))
}

/// Each claim as `quantity E∞ D law k set`, and then each bad row.
pub fn summary(audit: &Audit) -> Vec<String> {
    let claims = audit.findings().iter().map(|finding| {
        let (front, k) = (finding.parameters().unwrap(), finding.k().map_or("-".into(), ToString::to_string));
        let (field, diffusion, law) = (front.field(), front.diffusion(), front.ionization());
        format!("{} {field} {diffusion} {law} {k} {}", finding.quantity(), finding.claimed().unwrap())
    });
    claims.chain(audit.bad_rows().iter().map(|row| row.message.clone())).collect()
}

fn read(text: &str) -> Vec<String> {
    unchecked(text.as_bytes(), None).map_or_else(|error| vec![error.to_string()], |audit| summary(&audit))
}

#[test]
fn the_examples_get_their_verdicts() {
    // One file of them all shares its proofs, and has a new header every few lines.
    let names = [
        "error-column.csv",
        "british-spelling.csv",
        "second-header.csv",
        "spellings.csv",
        "wide.csv",
        "table.md",
    ];
    let audit = check(names.map(|name| fixture(&format!("claims/{name}"))).join("\n").as_bytes());
    assert_eq!((verdicts(&audit), audit.objection()), (vec![Verdict::Confirmed; 18], None), "{audit}");
    audit_file(fixture("claims/unquoted-comma.csv"), "").assert_fails(2, "'0,9' is ambiguous");
}

#[test]
fn a_printed_double_is_refuted_with_a_hint() {
    let claims = Claims::read(fixture("claims/savetxt.dat").as_bytes(), &Default::default()).unwrap();
    let audit = claims.check(&Default::default());
    assert!(
        audit.objection().unwrap().to_string().contains("refuted: the value looks like a printed double")
    );
    let finding = &audit.findings()[0];
    let widened =
        finding.claimed().unwrap().clone().with_tolerance(&"0.1%".parse().unwrap(), &Default::default());
    assert_eq!(widened.judge(finding.enclosure().unwrap()), Verdict::Confirmed);
}

#[test]
fn tables_of_every_shape_make_the_same_claim() {
    for text in [
        "quantity,field,diffusion,k,value\ns,-2,0.2,0.3,0.16(1)",
        "E_inf,D,k,s,s_err\n-2,0.2,0.3,0.16,0.01",
        "E∞;D;wave number;growth rate;Δs\n−2;0,2;0,3;0,16;0,01",
        "E,D,k,s(k),error (%)\n-2,0.2,0.3,0.16,6.25",
        "E,D,k,s,rel_err\n-2,0.2,0.3,0.16,0.0625",
        "E [-],D,k,s_lo,s_hi,unit\n-2,0.2,0.3,0.15,0.17,dimensionless",
        ",field,diffusion,k,s\n0,-2,0.2,0.3,[0.15, 0.17]",
        "Quantity,E,D,k,value,lower,upper\ns,-2,0.2,0.3,0.16,0.15,0.17",
        "# s versus k, run 7\n# E D k s\n# (dimensionless)\n  -2   0.2\t0.3  0.16 ± 0.01  # good\n\n\n",
        "# E D k s ds\n-2,0.2,0.3,0.16,0.01",
        "% quantity E D k value\ns -2 0.2 0.3 [0.15, 0.17]",
        "#E,D,k,s\n-2,0.2,0.3,0.16(1)\n# k against s, D and E",
        "# Results\n\n| $E_\\infty$ | `D` | k | **s** |\n|:--|--:|---|---|\n| -2 | 0.2 | 0.3 | $0.16 \\pm 0.01$ |\n\n\
         Prose, with 1 number.\n\n| cells | seconds |\n|---|---|\n| 100 | 2.5 |",
        "\\begin{tabular}{cccc}\n$E_{\\infty}$ & $D$ & $k$ & $s$ \\\\ \\hline\n$-2$ & 0.2 & 0.3 & 0.16(1) \\\\\n\\end{tabular}",
        "E∞ = -2, D = 0.2, ionization townsend\ns(0.3) ∈ [0.15, 0.17]\ns(9): out of reach\nProved: so.",
        r#"{"command": "growth", "field": "-2", "diffusion": "0.2", "k": ["9", "0.3"], "s": [null, {"lo": "0.15", "hi": "0.17"}]}"#,
    ] {
        assert_eq!(read(text), ["s -2 0.2 townsend 0.3 [0.15, 0.17]"], "{text}");
    }
}

#[test]
fn each_header_holds_for_its_own_rows() {
    let claims = ["k_0 -1 0.1 townsend - [0.45, 0.55]", "k_0 -2 0.1 power:2 - [0.85, 0.95]"];
    for text in ["k0\n0.5\n\nlaw;k₀;E\npower:2;0.9;-2", "# D k0\n0.1 0.5\n\n\n# k0 E law\n0.9 -2 power:2"] {
        assert_eq!(read(text), claims, "{text}");
    }
    let errors = read("k_0,error,s_max,error\n0.5,0.05,0.1,0.01");
    assert_eq!(errors, [claims[0], "s_max -1 0.1 townsend - [0.09, 0.11]"]);
}

#[test]
fn a_formula_for_the_law_is_kept_as_it_is_typed() {
    let law: streamer_evans::Law = "(1 + 2/E)*exp(-1/E)".parse().unwrap();
    for text in [
        "law,k0\n\"(1 + 2/E)*exp(-1/E)\",0.5",
        "D law k0\n0.1 (1 + 2/E)*exp(-1/E) 0.5",
        "| law | k0 |\n|---|---|\n| `(1 + 2/E)*exp(-1/E)` | 0.5 |",
    ] {
        assert_eq!(read(text), [format!("k_0 -1 0.1 {law} - [0.45, 0.55]")], "{text}");
    }
}

#[test]
fn what_could_change_a_verdict_is_understood_or_refused() {
    for (text, cause) in [
        ("k,s,sigma\n0.1,0.05,0.01", "'sigma' may change a verdict"),
        ("k,s,95% CI\n0.1,0.05,0.01", "'95% CI' may change"),
        ("k,s,gas\n0.1,0.05,argon", "'gas' may change"),
        ("k,s,s_min\n0.1,0.05,0.04", "'s_min' may change"),
        ("|E|,k,s\n2,0.1,0.05", "'|E|' may change"),
        ("k [1/m],s\n0.1,0.05", "may be a unit"),
        ("# k (1/m) s (1/s)\n0.1 0.05", "may be a unit"),
        ("k,s,unit\n0.1,0.05,1/ns", "the unit '1/ns'"),
        ("k,dk,s\n0.1,0.01,0.05", "inputs are exact"),
        ("k_0,s_max,error\n0.5,0.05,0.01", "several quantities"),
        ("k,s_lo\n0.1,0.05", "no other bound"),
        ("k,s,error\n0.1,0.05(1),0.01", "keep one"),
        ("k,s,error\n0.1,0.05,-0.01", "negative"),
        ("k,s,lo,hi\n0.1,0.05,0.01,0.02", "not between its bounds"),
        ("E,field,k0\n-1,-2,0.5", "mean the same"),
        ("D,k0,note\n0.1,0,48", "'0,48' is ambiguous"),
        ("D,k0,note\n0.1,0,48(1)", "ambiguous"),
        ("k0,error\n0,48", "ambiguous"),
        ("k0,D,note\n0.48,0,1", "ambiguous"),
        ("quantity,value,k\nk_0,0,48", "ambiguous"),
        ("E D k s\n-1 0.1 0.05", "write - for an empty cell"),
        ("k,s\n0.1,0.05\nE,D,rate\n-1,0.1", "line 3: no column is named like a quantity"),
    ] {
        let found = read(text);
        assert!(found.len() == 1 && found[0].contains(cause), "{text}: {found:?}");
    }
}

#[test]
fn skipped_columns_are_named() {
    let text = ",E,D,v*,author,time (s)\n0,-1,0.1,1.38,me,2.5";
    assert_eq!(
        audit_file(text, "--json").json()["skipped_columns"],
        serde_json::json!(["column 1", "author", "time (s)"])
    );
    assert!(audit_file(text, "").stdout.contains("Skipped columns: 'column 1', 'author', 'time (s)'."));
}

#[test]
fn the_programs_own_output_is_confirmed() {
    for name in ["sweep-1.csv", "sweep-1.jsonl"] {
        let claims = read(&fixture(name));
        assert!(
            claims.len() == 4 && claims[3].starts_with("s -1 1/3 townsend 0.1 [0.039695054255777, "),
            "{claims:?}"
        );
    }
    let printed = run("growth --field -1 --diffusion 0.1 -k 0,0.144").stdout;
    let json = run("growth --field -1 --diffusion 0.1 -k 0,0.144 --json").stdout;
    assert!(read(&json).len() == 2 && read(&json)[0] == read(&printed)[0]);
    let audit = check(printed.as_bytes());
    assert_eq!((verdicts(&audit), audit.remarks()), (vec![Verdict::Confirmed; 2], &[][..]));

    let folder = tempfile::tempdir().unwrap();
    let curve = run_in(folder.path(), "curve --field -1 --diffusion 0.1 --csv -").stdout;
    let some_rows = curve.lines().step_by(50).collect::<Vec<_>>().join("\n");
    assert_eq!(audit_file(&some_rows, "--field -1 --diffusion 0.1").status, 0);
    audit_file(&some_rows, "").assert_fails(2, "--field can supply it");
}

#[test]
fn stray_quotes_in_every_row_of_the_largest_file_spoil_only_those_rows() {
    let row = format!("v_star,-1,0.1,,\"1.38{}\n", " ".repeat(400));
    let audit =
        unchecked((HEADER.to_owned() + &row.repeat(Claims::MAX_ROWS - 1) + "v_star,,,,1").as_bytes(), None)
            .unwrap();
    assert_eq!((audit.bad_rows().len(), audit.findings().len()), (Claims::MAX_ROWS - 1, 1));
}
