//! `--time-limit` and Ctrl-C.

use crate::support::{Folder, program};

const NITROGEN: &str = "--field -1 --diffusion 0.1";

#[test]
fn each_command_stops_at_its_limit_with_its_step_and_writes_nothing() {
    let folder = Folder::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/certificate-format-1.json");
    std::fs::copy(fixture, folder.path("c.json")).unwrap();
    for command in [
        format!("growth {NITROGEN} -k 0.1 --digits 100 --certificate g.json"),
        format!("curve {NITROGEN} --csv c.csv"),
        format!("slope {NITROGEN}"),
        format!("spectrum {NITROGEN} --gap"),
        format!("simulate {NITROGEN} -k 0.1 --plot r.svg"),
        "verify c.json".into(),
    ] {
        let output = folder.run(&format!("{command} --time-limit 1e-6 --json"));
        output.assert_fails(1, "the time limit ran out while ");
        assert_eq!((&output.json()["status"], folder.files().len()), (&1.into(), 1));
    }
    for limit in ["0", "-1", "soon", "inf"] {
        folder.run(&format!("front {NITROGEN} --time-limit {limit}")).assert_fails(2, "number of seconds");
    }
    assert_eq!(folder.run(&format!("front {NITROGEN} --time-limit 1e300")).status, 0);
}

#[test]
fn a_sweep_tries_again_what_ran_out_of_a_shorter_time() {
    let folder = Folder::new();
    let sweep = |more: &str| {
        folder.run(&format!("sweep --field -1,-2 --diffusion 0.1 -k 0.1,0.2 --json --out {more}")).json()
    };
    sweep("whole.csv");
    assert_eq!(sweep("a.csv --time-limit 1e-9")["timed_out_rows"], 4);
    let (late, whole) = (folder.read("a.csv"), folder.read("whole.csv"));
    assert!(late.contains("unproved,the time limit of 0.000000001 s ran out while "), "{late}");
    assert_eq!(sweep("a.csv --time-limit 1e-9")["resumed"], 4);

    // One row is proved, two ran out of time, and one is missing.
    let [late, proved] = [&late, &whole].map(|file| file.split_inclusive('\n').collect::<Vec<_>>());
    folder.write("a.csv", [late[0], late[1], proved[2], late[3]].concat());
    assert_eq!(sweep("a.csv --time-limit 3600")["resumed"], 1);
    assert_eq!(folder.read("a.csv"), whole);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_whole_rows_and_no_other_file() {
    let folder = Folder::new();
    let arguments = "sweep --field -1:-2:100000 --diffusion 0.3 --quantities v_star --out a.jsonl";
    let mut command = program();
    command.current_dir(folder.path(".")).args(arguments.split(' ')).stderr(std::process::Stdio::null());
    let mut child = command.spawn().unwrap();
    while !folder.path("a.jsonl").metadata().is_ok_and(|file| file.len() > 0) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(folder.rows("a.jsonl").iter().all(|row| row["status"] == "proved") && folder.files().len() == 1);
}
