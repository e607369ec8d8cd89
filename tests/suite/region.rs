//! `region`: boxes against point proofs, which share neither its variables nor its integrator.

use crate::support::{Folder, exact, parameters, program, run};
use quickcheck::{Arbitrary, Gen};
use serde_json::Value;
use std::process::Stdio;
use std::time::Duration;
use streamer_evans::{Exact, Front, Layer};

const THIN: &str = "region --field -1 --diffusion 0:1e-4";
/// It has several cells, at the largest ε of the paper's range.
const CORNER: &str = "region --field -1:-1.1 --diffusion 0.095:0.1";

/// The two ends of a pair, as a report or a certificate writes them.
fn ends(pair: &Value) -> [f64; 2] {
    let end = |key: &str, index: usize| pair.get(key).or(pair.get(index)).unwrap().as_str().unwrap();
    [end("lo", 0), end("hi", 1)].map(|text| exact(text).to_f64())
}

/// ε and k₀/Λ* of one front. Both are far sharper than any bound of a cell.
fn point(field: f64, diffusion: f64) -> [f64; 2] {
    let front = Front::prove(&parameters(&field.to_string(), &diffusion.to_string(), "townsend")).unwrap();
    [front.epsilon().unwrap().midpoint(), front.k_0_over_lambda_star().unwrap().midpoint()]
}

/// The field and D of a seeded point of a `cell`.
fn inside(cell: &Value, random: &mut Gen) -> [f64; 2] {
    let mut share = || f64::from(u16::arbitrary(random)) / 65536.0;
    let ([strong, weak], [low, high]) = (ends(&cell["field"]), ends(&cell["diffusion"]));
    [strong + (weak - strong) * share(), low + (high - low) * (0.1 + 0.9 * share())]
}

/// Asserts that the growth rate changes its sign within the `bounds`, at a seeded point of a `cell`.
fn assert_brackets(cell: &Value, bounds: &Value, random: &mut Gen) {
    let [field, diffusion] = inside(cell, random).map(|number| number.to_string());
    let front = Front::prove(&parameters(&field, &diffusion, "townsend")).unwrap();
    let k = ends(bounds).map(|ratio| exact(&(ratio * front.lambda_star().unwrap().midpoint()).to_string()));
    let [below, above] = k.map(|k| front.growth(&k).unwrap().s());
    assert!(below.lower() > 0.0 && above.upper() < 0.0, "{below} and {above}, on {cell}");
}

/// Asserts that the bounds and the slope of a `cell` hold, at a seeded point and at the least D of its field.
fn assert_holds(cell: &Value, [bounds, slope]: [&Value; 2], random: &mut Gen) {
    let ([field, diffusion], [low, _]) = (inside(cell, random), ends(&cell["diffusion"]));
    let inner = point(field, diffusion);
    let edge =
        if low > 0.0 { point(field, low) } else { [0.0, Layer::prove().unwrap().k_0_limit().midpoint()] };
    let quotient = (inner[1] - edge[1]) / (inner[0] - edge[0]);
    for (pair, value) in [(bounds, inner[1]), (bounds, edge[1]), (slope, quotient)] {
        assert!(ends(pair)[0] < value && value < ends(pair)[1], "{value} is not in {pair}, on {cell}");
    }
    assert!(ends(bounds)[1] - ends(bounds)[0] <= 1e-3);
}

#[test]
fn a_box_from_the_edge_holds_point_proofs() {
    let report = run(&format!("{THIN} --json")).json();
    let cell = &report["cells"][0];
    assert_brackets(cell, &report["k_0_scaled"], &mut Gen::from_size_and_seed(32, 2007));
    assert_eq!(ends(&report["diffusion"]), [0.0, 1e-4]);
    let constant = exact(report["epsilon_constant"].as_str().unwrap()).to_f64();
    assert!(ends(&report["slope"]).iter().all(|end| end.abs() <= constant) && constant < 0.03);
    assert!(report["not_proved"].as_str().unwrap().contains("largest"));
}

fn stored() -> Value {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs/certificates/region/paper-range.json");
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn stored_cells_bracket_the_zero_of_the_growth_rate() {
    let (file, mut random) = (stored(), Gen::from_size_and_seed(32, 2007));
    let cells = file["statements"][0]["claim"]["cells"].as_array().unwrap();
    for _ in 0..6 {
        let finding = random.choose(cells).unwrap();
        assert_brackets(&finding["cell"], &finding["ratio"], &mut random);
    }
}

#[test]
#[ignore = "long"]
fn stored_slopes_hold_point_proofs() {
    let (file, mut random) = (stored(), Gen::from_size_and_seed(32, 2007));
    let cells = file["statements"][0]["claim"]["cells"].as_array().unwrap();
    // The first cell reaches D = 0.
    for finding in [&cells[0], random.choose(cells).unwrap(), random.choose(cells).unwrap()] {
        assert_holds(&finding["cell"], [&finding["ratio"], &finding["slope"]], &mut random);
    }
}

#[test]
fn a_run_resumes_from_a_table_that_was_cut_short() {
    let folder = Folder::new();
    let first = folder.run(&format!("{CORNER} --csv cells.csv --plot cells.svg --json")).json();
    let (table, count) = (folder.read("cells.csv"), first["cells"].as_array().unwrap().len());
    assert!(count > 1 && table.lines().count() == count + 1 && folder.read("cells.svg").contains("<svg"));
    folder.write("cells.csv", &table[..table.len() - 2]);
    let second = folder.run(&format!("{CORNER} --csv cells.csv --json")).json();
    assert_eq!((&first["resumed"], &second["resumed"]), (&0.into(), &(count - 1).into()));
    assert_eq!((&first["cells"], table), (&second["cells"], folder.read("cells.csv")));
}

#[test]
fn a_rounded_row_is_proved_again_and_another_file_is_refused() {
    let (folder, command) = (Folder::new(), format!("{THIN} --csv cells.csv --json"));
    let slope = folder.run(&command).json()["slope"].clone();
    let table = folder.read("cells.csv");
    let rounded = table.replace(slope["lo"].as_str().unwrap(), "-0.022");
    let quoted = table.lines().map(|line| format!("\"{}\"\r\n", line.replace(',', "\",\""))).collect();
    for (text, resumed) in [(rounded, 0), (quoted, 1)] {
        folder.write("cells.csv", text);
        let report = folder.run(&command).json();
        assert_eq!((&report["resumed"], &report["slope"]), (&resumed.into(), &slope));
        assert_eq!(folder.read("cells.csv"), table);
    }
    for (text, cause) in [
        ("k,s\n0.1,0.05\n".into(), "header"),
        (format!("{table}my note\n"), "line 3 is no row"),
        (table.replace("\n-1,-1,", "\n-2,-2,"), "another box"),
    ] {
        folder.write("cells.csv", &text);
        folder.run(&command).assert_fails(2, cause);
        assert_eq!(folder.read("cells.csv"), text);
    }
}

#[test]
fn the_cells_of_largest_resume_too() {
    let (folder, command) = (Folder::new(), "region --field -1:-4 --diffusion 0.001 --csv cells.csv --json");
    let count = folder.run(command).json()["cells"].as_array().unwrap().len();
    let table = folder.read("cells.csv");

    let path = folder.path("cells.csv");
    let mut killed = program();
    killed
        .current_dir(folder.0.path())
        .args(command.split(' '))
        .arg("--largest")
        .env("RAYON_NUM_THREADS", "1");
    let mut killed = killed.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !std::fs::read_to_string(&path).unwrap().contains(",inf,") {
        assert_eq!(killed.try_wait().unwrap(), None, "it ended with no cell in the table");
        std::thread::sleep(Duration::from_millis(20));
    }
    killed.kill().and_then(|()| killed.wait()).unwrap();
    let stopped = folder.read("cells.csv");
    let cleared = stopped.strip_prefix(&table).unwrap().lines().count();

    // A run without the flag keeps those rows, and claims nothing from them.
    assert!(folder.run(command).json()["unstable_from"].is_null());
    assert_eq!(folder.read("cells.csv"), stopped);
    let report = folder.run(&format!("{command} --largest")).json();
    assert_eq!((&report["resumed"], folder.read("cells.csv")), (&(count + cleared).into(), table));
    assert!(report["unstable_from"].is_string());
}

#[test]
fn a_box_that_its_cells_do_not_fill_is_rejected() {
    let folder = Folder::new();
    // A copy of another cell keeps the words true to the numbers.
    for [from, to] in [["/cells/0/cell", "/cells/300/cell"], ["/largest/cells/0", "/largest/cells/40"]] {
        let mut file = stored();
        let claim = &mut file["statements"][0]["claim"];
        *claim.pointer_mut(to).unwrap() = claim.pointer(from).unwrap().clone();
        folder.write("box.json", file.to_string());
        folder.run("verify box.json").assert_fails(3, "do not fill the box");
    }
}

#[test]
#[ignore = "long"]
fn a_certificate_verifies_unless_a_bound_is_false() {
    let folder = Folder::new();
    let report = folder.run(&format!("{THIN} --certificate box.json --json")).json();
    assert_eq!(folder.run("verify box.json").stdout.matches("Verified: ").count(), 2);
    let text = folder.read("box.json");
    for (key, false_bound) in [("k_0_scaled", "0.2612"), ("slope", "-0.022")] {
        folder.write("false.json", text.replace(report[key]["lo"].as_str().unwrap(), false_bound));
        folder.run("verify false.json").assert_fails(3, "does not follow");
    }
}

#[test]
#[ignore = "long"]
fn the_largest_unstable_wave_number_agrees_with_counts_at_a_point() {
    let report = run("region --field -3:-3.2 --diffusion 0.02:0.022 --largest --json").json();
    assert!(
        report["proved"].as_str().unwrap().contains("largest unstable") && report["not_proved"].is_null()
    );
    let front = Front::prove(&parameters("-3.1", "0.021", "townsend")).unwrap();
    let k = |ratio: f64| exact(&format!("{:.4}", ratio * front.lambda_star().unwrap().midpoint()));
    let from = exact(report["unstable_from"].as_str().unwrap()).to_f64();
    assert_eq!(front.spectrum(&k(from)).unwrap().unstable_count(), 1);
    front.stable_from(&k(ends(&report["k_0_scaled"])[1] * 1.02)).unwrap();
}

#[test]
fn bad_boxes_are_refused() {
    for (arguments, cause) in [
        ("--field -1 --diffusion 0", "no neutral wave number"),
        ("--field -1:1 --diffusion 0.1", "negative"),
        ("--field -1:-2:3 --diffusion 0.1", "no count"),
        ("--field -1:-100 --diffusion 0.1", "past the limits"),
        ("--field -1 --diffusion 0:1", "past the limit of 1/3"),
        ("--field -1 --diffusion 0.1 --ionization power:1", "Townsend"),
    ] {
        run(&format!("region {arguments}")).assert_fails(2, cause);
    }
    let reversed = streamer_evans::Region::prove([1, -1].map(Exact::from), [0, 0].map(Exact::from));
    assert!(matches!(reversed, Err(streamer_evans::Error::BadInput(_))));
}
