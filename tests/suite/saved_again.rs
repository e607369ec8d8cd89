//! Sweep files and certificates that went through Windows, an editor, a spreadsheet or pandas.

use crate::support::{Folder, utf_16};

const SWEEP: &str = "sweep --field -1 --diffusion 0.1,1/3 -k 0,0.1 --quantities s,v_star";

/// The table with `change(line, column, cell)` for each cell. No cell holds a comma.
fn each_cell(table: &str, separator: &str, change: impl Fn(usize, usize, &str) -> String) -> String {
    let line = |(line, text): (usize, &str)| {
        let cells: Vec<_> =
            text.split(',').enumerate().map(|(column, cell)| change(line, column, cell)).collect();
        cells.join(separator) + "\n"
    };
    table.lines().enumerate().map(line).collect()
}

/// The ways in which a text can be saved.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    let windows = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
    let marked = utf_16(text);
    [windows.into(), marked[2..].into(), marked, text.trim_end().into(), text.replace('\n', "\r").into()]
}

#[test]
fn a_sweep_file_merges_and_resumes_as_before() {
    let folder = Folder::new();
    folder.run(&format!("{SWEEP} --out clean.csv"));
    folder.run("merge clean.csv --out clean.jsonl");
    let (table, objects) = (folder.read("clean.csv"), folder.read("clean.jsonl"));
    let forms = |table: &str| {
        let quoted = each_cell(table, ",", |_, _, cell| format!("\"{cell}\""));
        let european = each_cell(table, ";", |_, _, cell| cell.replace('.', ","));
        let pandas = each_cell(table, ",", |line, column, cell| match (line, column, cell) {
            (0, 0, _) => format!(",{cell}"),
            (_, 0, _) => format!("{line},{cell}"),
            (_, 7 | 9, "-1" | "0") => format!("{cell}.0"),
            _ => cell.into(),
        });
        encodings(table).into_iter().chain([quoted, european, pandas].map(String::into_bytes))
    };
    let files =
        forms(&table).map(|form| ("a.csv", form)).chain(encodings(&objects).map(|form| ("a.jsonl", form)));
    for (name, contents) in files {
        folder.write(name, &contents);
        assert_eq!(folder.run(&format!("merge {name} --out -")).stdout, table, "{contents:?}");
        assert_eq!(folder.run(&format!("{SWEEP} --out {name} --json")).json()["resumed"], 6);
    }
    for unfinished in forms(&table.split_inclusive('\n').take(6).collect::<String>()) {
        folder.write("a.csv", unfinished);
        assert_eq!(folder.run(&format!("{SWEEP} --out a.csv --json")).json()["resumed"], 5);
        assert_eq!(folder.read("a.csv"), table);
    }

    for digits in [6, 12, 15, 17] {
        let rounded = each_cell(&table, ",", |_, column, cell| match (column, cell.parse::<f64>()) {
            (12 | 13, Ok(end)) => format!("{end:.*E}", digits - 1),
            _ => cell.into(),
        });
        folder.write("a.csv", &rounded);
        for arguments in ["merge a.csv --out -", &format!("{SWEEP} --out a.csv")] {
            folder.run(arguments).assert_fails(2, "has rounded the digits");
        }
        assert_eq!(folder.read("a.csv"), rounded);
    }
    let noted = format!("# my notes\n{}", table.split_inclusive('\n').take(3).collect::<String>());
    for (contents, cause) in [
        (noted, "resuming would drop"),
        (table.replace(",hi,", ",high,"), "lacks the columns hi"),
        (format!("[{}]", objects.trim_end().replace('\n', ",")), "a JSON array"),
    ] {
        folder.write("a.csv", &contents);
        folder.run(&format!("{SWEEP} --out a.csv")).assert_fails(2, cause);
        assert_eq!(folder.read("a.csv"), contents);
    }
}

#[test]
fn a_certificate_verifies_as_before() {
    let folder = Folder::new();
    let certificate = folder.run("front --field -1 --diffusion 0.3 --digits 4 --certificate -").stdout;
    for contents in encodings(&certificate) {
        folder.write("c.json", contents);
        let output = folder.run("verify c.json");
        assert!(output.status == 0 && output.stdout.starts_with("Verified: For E∞ = -1"), "{output:?}");
    }
}
