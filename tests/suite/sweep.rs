//! The commands `sweep` and `merge`.

use crate::support::{Folder, assert_json_agrees, exact, finish, program};
use std::path::Path;

/// Four fronts, of which two cannot be proved. `tests/fixtures/sweep-1.*` hold its first four rows.
const SWEEP: &str = "sweep --field -1,-1e-3 --diffusion 0.1,1/3 -k 0.1 --quantities s,sigma_minus";
/// Twelve batches that cost nothing, as no front can be proved.
pub const HOPELESS: &str = "sweep --field -1e-3:-2e-3:4 --diffusion 0.1 -k 0:1:40";

#[test]
fn each_row_has_an_enclosure_or_a_reason() {
    let folder = Folder::new();
    let output = folder.run(&format!("{SWEEP} --out a.jsonl --json"));
    output.assert_fails(1, "4 of 8 rows have no enclosure");
    assert_eq!((&output.json()["rows"], &output.json()["proved_rows"]), (&8.into(), &4.into()));
    let rows = folder.rows("a.jsonl");
    assert!(rows[0]["quantity"] == "sigma_minus" && rows[0]["k"].is_null() && rows[1]["k"] == "0.1");
    assert_json_agrees(&rows[0], "0.14409306113686513917993435");
    assert_json_agrees(&rows[1], "0.049451525589819539414447159");
    assert!(rows[2]["diffusion"] == "0.3333333333333333" && rows[2]["fractions"] == "diffusion=1/3");
    assert!(rows[7]["status"] == "unproved" && rows[7]["lo"].is_null());
    assert!(rows[7]["reason"].as_str().unwrap().contains("could not prove the front"));
}

#[test]
fn files_of_format_1_are_still_resumed_and_merged() {
    let folder = Folder::new();
    for name in ["sweep-1.csv", "sweep-1.jsonl"] {
        let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
        let fixture = std::fs::read_to_string(fixture).unwrap();
        folder.write(name, &fixture);
        assert_eq!(folder.run(&format!("{SWEEP} --out {name} --json")).json()["resumed"], 4);
        assert!(folder.read(name).starts_with(&fixture));
    }
    folder.run("merge sweep-1.csv --out converted.jsonl");
    assert_eq!(folder.read("converted.jsonl"), folder.read("sweep-1.jsonl"));

    folder.write("later.jsonl", folder.read("sweep-1.jsonl").replace("\"format\":1", "\"format\":2"));
    folder.run("merge later.jsonl --out x.csv").assert_fails(2, "it has format 2");
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_bytes() {
    let folder = Folder::new();
    for name in ["a.csv", "a.jsonl"] {
        folder.run(&format!("{HOPELESS} --out {name}"));
        let whole = folder.read(name).into_bytes();
        let line_ends = whole.iter().enumerate().filter(|(_, byte)| **byte == b'\n').map(|(at, _)| at);
        let cuts =
            line_ends.step_by(40).flat_map(|at| [at, at + 1]).chain([0, 5, whole.len() / 2, whole.len()]);
        for (cut, zeros) in cuts.zip([0, 0, 3].into_iter().cycle()) {
            folder.write(name, [&whole[..cut], &vec![0; zeros]].concat());
            folder.run(&format!("{HOPELESS} --out {name}")).assert_fails(1, "160 of 160 rows");
            assert!(folder.read(name).as_bytes() == whole, "{name} cut at {cut}");
        }
    }
}

#[test]
fn a_killed_sweep_resumes_with_no_lost_or_repeated_row() {
    let folder = Folder::new();
    let arguments = "sweep --field -1:-2:6 --diffusion 0.3 --quantities v_star,sigma_minus --out a.jsonl";
    let mut command = program();
    command.current_dir(folder.0.path()).env("RAYON_NUM_THREADS", "1").args(arguments.split(' '));
    let mut child = command.spawn().unwrap();
    let has_rows = || folder.0.path().join("a.jsonl").metadata().is_ok_and(|file| file.len() > 0);
    while !has_rows() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let before = folder.read("a.jsonl");

    assert_eq!(folder.run(arguments).status, 0);
    assert!(!before.is_empty() && folder.read("a.jsonl").starts_with(&before));
    let rows = folder.rows("a.jsonl");
    assert!(rows.iter().map(|row| row["row"].as_u64().unwrap()).eq(0..12));
    let fields = ["-1", "-1.2", "-1.4", "-1.6", "-1.8", "-2"];
    assert!(rows.iter().step_by(2).map(|row| exact(row["field"].as_str().unwrap())).eq(fields.map(exact)));
}

#[test]
fn another_file_is_refused_and_left_as_it_is() {
    let folder = Folder::new();
    folder.run(&format!("{HOPELESS} --out a.csv"));
    let whole = folder.read("a.csv");
    let lines: Vec<_> = whole.split_inclusive('\n').collect();
    for (name, contents, more, cause) in [
        ("a.csv", whole.as_str(), "--digits 12", "other grids, quantities, law or digits"),
        ("a.csv", &whole, "--ionization power:2", "other grids, quantities, law or digits"),
        ("a.csv", &whole, "--shard 1/2", "from shard 1/1"),
        (
            "a.csv",
            &[lines[0], lines[1], lines[1]].concat(),
            "",
            "line 3: it is not the row that belongs here",
        ),
        ("a.csv", &[lines[0], lines[2]].concat(), "", "line 2: it is not the row that belongs here"),
        ("a.csv", "my,own\n1,2\n", "", "not the header"),
        ("a.csv", "my notes", "", "not a part of this sweep"),
        ("a.jsonl", "{\"mine\": 1}", "", "not a part of this sweep"),
        ("a.jsonl", "{\"mine\": 1}\n", "", "not a row of a sweep"),
    ] {
        folder.write(name, contents);
        folder.run(&format!("{HOPELESS} --out {name} {more}")).assert_fails(2, cause);
        assert_eq!(folder.read(name), contents);
    }
    let held = std::fs::File::create(folder.0.path().join("held.csv")).unwrap();
    held.lock().unwrap();
    folder.run(&format!("{HOPELESS} --out held.csv")).assert_fails(2, "another sweep is writing it");
}

#[test]
fn merged_shards_are_the_whole_sweep_and_missing_ones_are_named() {
    let folder = Folder::new();
    folder.run(&format!("{HOPELESS} --out whole.csv"));
    (1..=4).for_each(|shard| drop(folder.run(&format!("{HOPELESS} --shard {shard}/4 --out {shard}.csv"))));
    folder.run(&format!("{HOPELESS} --digits 5 --shard 2/4 --out other.csv"));
    folder.write("part.csv", &folder.read("3.csv")[..1000]);
    for (shards, cause) in [
        ("1.csv 3.csv", "missing shards of 4: 2,4"),
        ("1.csv 2.csv part.csv", "missing shards of 4: 4; shard 3 is unfinished"),
        ("1.csv 2.csv 2.csv", "both shard 2/4"),
        ("1.csv other.csv", "from different sweeps"),
        ("1.csv whole.csv", "into 4 and 1 shards"),
        ("1.csv 9.csv", "cannot read '9.csv'"),
    ] {
        folder.run(&format!("merge {shards} --out all.csv")).assert_fails(2, cause);
        assert!(!folder.0.path().join("all.csv").exists());
    }
    folder.run("merge 4.csv 2.csv 1.csv 3.csv --out all.csv");
    assert_eq!(folder.read("all.csv"), folder.read("whole.csv"));
}

#[cfg(unix)]
#[test]
fn the_job_script_runs_its_shard_and_fails_only_on_real_failures() {
    let folder = Folder::new();
    let job_of = |task: &str, program: &std::ffi::OsStr| {
        let mut command = std::process::Command::new("bash");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sweep.slurm")).args(["2", "shards"]);
        command.env("SLURM_ARRAY_TASK_ID", task).env("STREAMER_EVANS", program);
        finish(command.args(HOPELESS.split(' ').skip(1)).current_dir(folder.0.path())).status
    };
    assert_eq!(["1", "2", "3"].map(|task| job_of(task, program().get_program())), [0, 0, 2]);
    // Neither status shows by itself that a shard is complete.
    assert_eq!(["false", "true"].map(|other| job_of("1", other.as_ref())), [1, 1]);
    assert_eq!(folder.run("merge shards/1.csv shards/2.csv --out all.csv --json").json()["rows"], 160);
}

#[test]
fn an_outside_executor_gets_the_file_of_the_command() {
    use streamer_evans::sweep::{Plan, Request, Row};
    let folder = Folder::new();
    folder.run(&format!("{SWEEP} --out command.csv"));
    let mut request = Request::new("-1,-1e-3".parse().unwrap(), "0.1,1/3".parse().unwrap());
    request.wave_numbers = "0.1".parse().ok();
    request.quantities = ["s", "sigma_minus"].map(|name| name.parse().unwrap()).into();
    let plan = Plan::new(request).unwrap();
    let ship = |row: Row| serde_json::from_str::<Row>(&serde_json::to_string(&row).unwrap()).unwrap();
    let prove = |numbers| plan.prove(numbers, &Default::default()).unwrap();
    let rows: Vec<_> = [7..8, 1..7, 0..1].into_iter().flat_map(prove).map(ship).collect();
    assert!(plan.write(rows[1..].to_vec(), &folder.path("own.csv")).is_err());
    assert!(plan.write([&rows[1..], &rows[1..2]].concat(), &folder.path("own.csv")).is_err());
    assert!(plan.prove(0..9, &Default::default()).is_err());

    let saved = folder.path("saved.csv");
    let add = |numbers: std::ops::Range<u64>| {
        plan.add(rows.iter().filter(|row| numbers.contains(&row.row)).cloned(), &saved)
            .map(|tally| tally.total())
    };
    assert_eq!(plan.missing(&saved).unwrap(), [0..2, 2..4, 4..6, 6..8]);
    assert_eq!((add(0..3), add(4..8).is_err()), (Ok(3), true));
    assert_eq!(plan.missing(&saved).unwrap(), [3..4, 4..6, 6..8]);
    assert_eq!(add(1..8), Ok(8));
    assert_eq!(folder.read("saved.csv"), folder.read("command.csv"));

    assert_eq!(plan.write(rows, &folder.path("own.csv")).unwrap().proved, 4);
    assert_eq!(folder.read("own.csv"), folder.read("command.csv"));
    assert_eq!(folder.run(&format!("{SWEEP} --out -")).stdout, folder.read("command.csv"));
}

#[test]
fn a_sweep_whose_reader_has_left_claims_no_complete_file() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = finish(program().args(HOPELESS.split(' ')).args(["--out", "-"]).stdout(writer));
    output.assert_fails(2, "cannot write '-'");
    assert!(!output.stderr.contains("has all"), "{output:?}");
}

#[test]
fn the_plot_shows_k_0_over_lambda_star() {
    let folder = Folder::new();
    let output = folder
        .run("sweep --field -1 --diffusion 0,0.1 --quantities k_0 --digits 6 --out a.jsonl --plot a.svg");
    output.assert_fails(1, "1 of 2 rows");
    let rows = folder.rows("a.jsonl");
    assert_json_agrees(&rows[1], "0.48296991563230971995832760");
    // The ratio is 0.2518, so the ticks lie between that and 1/4.
    assert!(["k0/Λ*", "0.2515"].iter().all(|text| folder.read("a.svg").contains(text)));
}

#[test]
fn a_bad_sweep_is_refused_before_a_file_is_made() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("--field -1:1:3 --diffusion 0.1", "only negative fronts"),
        ("--field -1 --diffusion 0.1,-1", "-1 is negative"),
        ("--field -1 --diffusion 0.1 -k 1:-1:3", "-1 is negative"),
        ("--field -1:-2 --diffusion 0.1", "START:STOP:COUNT"),
        ("--field -1:-2:0.1 --diffusion 0.1", "COUNT is a whole number"),
        ("--field -1:-1.00000000001:5 --diffusion 0.1", "must differ"),
        ("--field -1:-1e400:5 --diffusion 0.1", "between 1e-100 and 1e100"),
        ("--field -1 --diffusion 0:1:3:log", "same sign"),
        ("--field -1:-2:1000000 --diffusion 0.1:1:1000000", "past the limit"),
        ("--field -1 --diffusion 0.1 --quantities s", "needs a grid of wave numbers"),
        ("--field -1 --diffusion 0.1 --quantities k_0 -k 1", "only the quantity s"),
        ("--field -1 --diffusion 0.1 --quantities speed", "possible values"),
        ("--field -1 --diffusion 0.1 -k 1 --plot a.svg", "needs k_0"),
        ("--field -1 --diffusion 0.1 --plot a.csv", "the same file"),
        ("--field -1 --diffusion 0.1 --shard 0/2", "1 ≤ I ≤ N"),
        ("--field -1 --diffusion 0.1 --shard 1/2", "take at most 1"),
    ] {
        folder.run(&format!("sweep {arguments} --out a.csv")).assert_fails(2, cause);
    }
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 0);
}
