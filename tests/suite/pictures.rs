//! `--csv` and `--plot`.

use crate::support::{exact, front, run_in};
use std::fs::read_to_string;

const NITROGEN: &str = "--field -1 --diffusion 0.1";

#[test]
fn the_csv_of_a_front_holds_its_enclosures() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), &format!("front {NITROGEN} --csv f.csv --plot f.svg")).status, 0);
    let table = read_to_string(folder.path().join("f.csv")).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    assert_eq!(header, "xi,sigma_lo,sigma_hi,rho_lo,rho_hi,field_lo,field_hi");
    let rows: Vec<Vec<_>> = rows.lines().map(|row| row.split(',').map(exact).collect()).collect();
    assert!(rows.len() > 300 && rows.is_sorted_by(|a, b| a[0] < b[0]));
    let proved = front("-1", "0.1");
    for row in rows.iter().step_by(20) {
        let at = proved.profile(&row[0]).unwrap();
        for (ends, value) in row[1..].chunks(2).zip([at.sigma, at.rho, at.field]) {
            assert_eq!(ends, [exact(&value.lower_decimal()), exact(&value.upper_decimal())]);
        }
    }
    // The table reaches from the neutral plasma to the far field.
    let (behind, ahead) = (&rows[0], &rows[rows.len() - 1]);
    assert!((behind[1].to_f64() - 0.1441).abs() < 1e-3 && (ahead[5].to_f64() + 1.0).abs() < 1e-2);
    let picture = read_to_string(folder.path().join("f.svg")).unwrap();
    assert!(["electrons σ0", "field E0", "position ξ", "</svg>"].iter().all(|part| picture.contains(part)));
}

#[test]
fn the_csv_of_a_curve_changes_sign_at_k_0_and_reaches_its_end() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        run_in(folder.path(), &format!("curve {NITROGEN} --digits 5 --csv c.csv --plot c.svg")).status,
        0
    );
    let table = read_to_string(folder.path().join("c.csv")).unwrap();
    let rows = table.strip_prefix("k,s_lo,s_hi\n0,0,0\n").unwrap().lines();
    let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(|x| x.parse().unwrap()).collect()).collect();
    assert!(
        rows.iter().all(|row| row[1] < row[2] && if row[0] < 0.48297 { row[1] > 0.0 } else { row[2] < 0.0 })
    );
    assert!(rows.len() == 200 && rows[199][0] > 0.855);
    assert!(read_to_string(folder.path().join("c.svg")).unwrap().contains("k0 ≈ 0.483"));
}

#[test]
fn the_extension_chooses_the_format_and_a_dash_is_standard_output() {
    let folder = crate::support::Folder::new();
    for (name, start) in [("f.PNG", &b"\x89PNG"[..]), ("f.pdf", b"%PDF"), ("f.figure", b"<svg")] {
        let output = folder.run(&format!("front {NITROGEN} --plot {name} --csv -"));
        assert!(std::fs::read(folder.path(name)).unwrap().starts_with(start), "{name}");
        assert!(
            output.stdout.lines().all(|line| line.split(',').count() == 7)
                && output.stdout.starts_with("xi,")
        );
        assert!(output.stderr.contains("Proved:") && !folder.path("-").exists());
    }
}

#[test]
fn a_path_that_cannot_be_written_is_refused_and_nothing_is_left() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("curve {NITROGEN} --csv c.csv --plot no/c.svg"))
        .assert_fails(2, "no/c.svg");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
#[ignore = "long"]
fn figures_draws_six_figures_with_their_curves() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), "figures --out new/figures").status, 0);
    for (name, label) in [
        ("profiles", "E∞ = −1, D = 0\""),
        ("dispersion", "E∞ = −1, D = 0\""),
        ("log-log", "s = c*k"),
        ("rescaled", "κ = Dk/c*"),
        ("collapse", "k/k0"),
        ("fits", "a = 3c*/f"),
    ] {
        assert!(
            read_to_string(folder.path().join(format!("new/figures/{name}.svg"))).unwrap().contains(label),
            "{name}"
        );
    }
}
