//! Transport tables, sampled here from known laws.

use crate::support::{exact, run_in};
use streamer_evans::{GasSetup, Scenario, TransportTable};

/// At 1 bar and 300 K.
const DENSITY: f64 = 1e5 / (1.380649e-23 * 300.0);
const IN_VOLTS: [&str; 4] = [
    "efield[V/m]_vs_alpha[1/m]",
    "efield[V/m]_vs_eta[1/m]",
    "efield[V/m]_vs_mu[m2/Vs]",
    "efield[V/m]_vs_dif[m2/s]",
];
const REDUCED: [&str; 4] = [
    "Townsend ioniz. coef. alpha/N (m2)",
    "Townsend attach. coef. eta/N (m2)",
    "Mobility *N (1/m/V/s)",
    "Diffusion coefficient *N (1/m/s)",
];

/// Rows of the field, α, η, μ and Dₑ in SI, for Townsend's law and a constant `eta`.
fn rows(eta: f64) -> Vec<[f64; 5]> {
    let fields = (0..30).map(|step| 4e5 * 1.18f64.powi(step));
    fields.map(|field| [field, 4e5 * (-2e7 / field).exp(), eta, 0.04, 0.2]).collect()
}

fn reduced(eta: f64) -> Vec<[f64; 5]> {
    let factors = [1e21 / DENSITY, 1.0 / DENSITY, 1.0 / DENSITY, DENSITY, DENSITY];
    rows(eta).iter().map(|row| std::array::from_fn(|place| row[place] * factors[place])).collect()
}

/// Two columns for each title, between a `head` and a `foot`.
fn blocks(titles: [&str; 4], rows: &[[f64; 5]], head: fn(&str) -> String, foot: &str) -> String {
    let block = |(title, place): (&str, usize)| {
        let lines: String = rows.iter().map(|row| format!("{:.5e}\t{:.4e}\n", row[0], row[place])).collect();
        head(title) + &lines + foot
    };
    titles.into_iter().zip(1..).map(block).collect()
}

fn afivo(titles: [&str; 4], rows: &[[f64; 5]]) -> String {
    blocks(titles, rows, |title| format!("{title}\nCOMMENT: sampled\n-------\n"), "-------\n\n")
}

fn scenario(text: &str, field: &str) -> streamer_evans::Result<Scenario> {
    GasSetup::table(text.parse::<TransportTable>()?).at(field)
}

#[test]
fn a_table_of_townsends_law_gives_its_results() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("gas.txt"), afivo(IN_VOLTS, &rows(0.0)).replace('\n', "\r\n")).unwrap();
    let json = run_in(folder.path(), "physical --table gas.txt --field -4e7 --json --plot fit.svg").json();
    for (key, value) in [("fastest_wavelength", 6.12485594e-5), ("growth_time", 1.83984874e-11)] {
        let proved: f64 = json[key]["lo"].as_str().unwrap().parse().unwrap();
        assert!((proved / value - 1.0).abs() < 1e-3, "{key} is {proved}");
    }
    assert!(json["fits"][0]["deviation"].as_f64().unwrap() < 1e-3);
    assert!(json["notes"].to_string().contains("The proof is for these formulas"));
    assert!(std::fs::read_to_string(folder.path().join("fit.svg")).unwrap().starts_with("<svg"));
    run_in(folder.path(), "physical --table gas.txt --field -4e7 --plot gas.txt")
        .assert_fails(2, "replace the input");
}

#[test]
fn all_layouts_give_the_same_gas() {
    let table = reduced(500.0);
    let labels: String =
        REDUCED.iter().zip(1..).map(|(title, label)| format!("A{label}   {title}  \n")).collect();
    let numbered =
        |(row, index): (&[f64; 5], usize)| format!("{index} {}\n", row.map(|x| format!("{x:.5E}")).join(" "));
    let combined: String = table.iter().zip(1..).map(numbered).collect();
    let run = |row: &[f64; 5]| {
        let titles = ["Electric field / N (Td)"].into_iter().chain(REDUCED);
        titles.zip(row).map(|(title, value)| format!("{title}    {value:.5E}\n")).collect::<String>()
    };
    let halved: Vec<_> =
        rows(500.0).iter().map(|&[e, a, n, m, d]| [e / 2.0, a / 2.0, n / 2.0, m * 2.0, d * 2.0]).collect();
    let effective: Vec<_> = rows(500.0).iter().map(|&[e, a, n, m, d]| [e, a - n, 0.0, m, d]).collect();
    for text in [
        afivo(IN_VOLTS, &rows(500.0)),
        afivo(IN_VOLTS, &rows(250.0)).replace("eta[1/m]\n", "eta[1/m]\nFACTOR: 2\n"),
        afivo(IN_VOLTS, &effective),
        format!("#Gas pressure 5.0e-01 bar\n#Gas temperature 300 Kelvin\n{}", afivo(IN_VOLTS, &halved)),
        afivo(REDUCED, &table),
        blocks(REDUCED, &table, |title| format!("E/N (Td)\t{title}\n"), " \n"),
        format!("{labels}  R#  E/N (Td)  A1  A2  A3  A4\n{combined}"),
        table.iter().map(run).collect(),
    ] {
        let setup = GasSetup::table(text.parse().unwrap()).with_pressure("1bar").unwrap();
        let scenario = setup.at("-1e7").unwrap();
        let eta = scenario.inputs().attachment.as_ref().unwrap();
        assert!(scenario.fits().iter().all(|fit| fit.deviation < 0.02), "{scenario}");
        assert!(scenario.notes().iter().any(|note| note.contains("switched off")), "{eta}");
        // v = μ|E| + 2√(Dₑ·μ|E|·(α − η)).
        let speed = 4e5 + 2.0 * (0.2 * 4e5 * (4e5 * (-2f64).exp() - 500.0)).sqrt();
        assert!((scenario.prove(Default::default()).unwrap().speed().midpoint() / speed - 1.0).abs() < 1e-4);
    }
}

#[test]
fn only_an_attachment_of_zero_reaches_past_its_rows() {
    let short = |eta: f64| {
        let others = afivo([IN_VOLTS[0], "unused", IN_VOLTS[2], IN_VOLTS[3]], &rows(0.0));
        format!("{others}{}\n-----\n0 {eta}\n3e6 {eta}\n-----\n", IN_VOLTS[1])
    };
    let inputs = scenario(&short(0.0), "-1e7").unwrap().inputs().clone();
    assert_eq!((inputs.attachment, inputs.mobility), (None, exact("0.04")));
    for (text, field) in [(short(1.0), "-1e7"), (short(0.0), "-1e8"), (short(0.0), "-80")] {
        assert!(scenario(&text, field).unwrap_err().to_string().contains("beyond the table"));
    }
}

/// A constant fits the rows of η that do not vanish, but it would be wrong by 2e4 /m at the field ahead.
#[test]
fn an_attachment_that_ends_is_not_extended_to_the_field_ahead() {
    let eta = |field: f64| if field < 1e6 { 2e4 } else { 0.0 };
    let fields = (0..26).map(|step| 1e5 * 1.25f64.powi(step));
    let rows: Vec<_> =
        fields.map(|field| [field, 4.3e5 * (-2e7 / field).exp(), eta(field), 0.04, 0.2]).collect();
    let text = afivo(IN_VOLTS, &rows);
    for field in ["-8e6", "-1.2e7"] {
        let error = scenario(&text, field).unwrap_err().to_string();
        assert!(error.contains("no formula fits the table's attachment"), "{error}");
        assert!(GasSetup::table(text.parse().unwrap()).with_attachment("0").unwrap().at(field).is_ok());
    }
}

#[test]
fn a_damaged_table_is_refused_with_its_line() {
    let good = afivo(IN_VOLTS, &rows(500.0));
    for (text, cause) in [
        (good.replacen("4.00000e5", "4.0x", 1), "line 4: '4.0x' is not a number"),
        (good.replacen("4.00000e5", "nan", 1), "line 4: 'nan' is not a number"),
        (good.replacen("4.00000e5", "1 4e5", 1), "line 4: expected 2 numbers"),
        (good.replacen("5.0000e2", "-5e2", 1), "negative"),
        (good[..good.len() - 30].to_owned(), "between two lines of dashes"),
        (good.clone() + &afivo(IN_VOLTS, &rows(1.0)), "a second time"),
        (good.clone() + &afivo(REDUCED, &reduced(1.0)), "either V/m or Td"),
        (format!("# pressure: 0.5\n{good}"), "needs a unit"),
        (good.replace("_mu", "_nu"), "the mobility of the electrons is missing"),
        ("1 2\n3 4\n".into(), "it has neither"),
    ] {
        let error = scenario(&text, "-1e7").unwrap_err().to_string();
        assert!(error.contains(cause), "wanted '{cause}': {error}");
    }
    assert!(scenario(&good, "-1e6").unwrap_err().to_string().contains("breakdown"));
}
