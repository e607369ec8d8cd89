//! No command replaces a file that the user did not mean to lose.

use crate::support::{Folder, finish, program};
use crate::sweep::HOPELESS;

const NITROGEN: &str = "--field -1 --diffusion 0.1";
const CLAIMS: &str = "quantity,field,diffusion,value\nv_star,-1,0.1,1.38\n";

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, cause: &str) {
    let before = folder.files();
    folder.run(arguments).assert_fails(2, cause);
    assert!(folder.files() == before, "{arguments} changed a file");
}

#[cfg(unix)]
#[test]
fn an_output_is_no_input_and_no_other_output_under_any_name() {
    let folder = Folder::new();
    folder.write("claims.csv", CLAIMS);
    std::fs::create_dir(folder.path("sub")).unwrap();
    std::fs::hard_link(folder.path("claims.csv"), folder.path("hard")).unwrap();
    for (target, link) in [("claims.csv", "soft"), ("new", "dangling"), (".", "here"), ("loop", "loop")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    for name in ["claims.csv", "sub/../claims.csv", "soft", "hard", "here/claims.csv"] {
        assert_refused(&folder, &format!("audit claims.csv --certificate {name}"), "would replace the input");
    }
    for arguments in [
        format!("front {NITROGEN} --csv new --plot dangling"),
        format!("front {NITROGEN} --csv hard --certificate claims.csv"),
        format!("curve {NITROGEN} --plot here/new --certificate new"),
        format!("spectrum {NITROGEN} -k 0.1 --plot new --certificate ./new"),
        format!("simulate {NITROGEN} -k 0.1 --plot-density new --plot-amplitude sub/../new"),
        format!("sweep {NITROGEN} --out new --plot dangling"),
        "audit --report new --certificate new".into(),
    ] {
        assert_refused(&folder, &arguments, "name the same file");
    }
    for (outputs, cause) in [
        ("--csv - --plot -", "both go to standard output"),
        ("--csv - --json", "both go to standard output"),
        ("--csv loop", "a loop"),
        ("--csv sub", "it is a folder"),
    ] {
        assert_refused(&folder, &format!("front {NITROGEN} {outputs}"), cause);
    }

    let mut piped = program();
    piped.current_dir(folder.path(".")).args(["audit", "-", "--certificate", "claims.csv"]);
    finish(piped.stdin(std::fs::File::open(folder.path("claims.csv")).unwrap())).assert_fails(2, "the input");
    assert_eq!(folder.read("claims.csv"), CLAIMS);
}

#[test]
fn a_merge_replaces_only_an_earlier_file_of_the_same_sweep() {
    let folder = Folder::new();
    for more in ["a.csv", "other.csv --digits 5", "shard.csv --shard 1/2"] {
        folder.run(&format!("{HOPELESS} --out {more}"));
    }
    let whole = folder.read("a.csv");
    let (header, first) = (whole.lines().next().unwrap(), whole.lines().nth(1).unwrap());
    let proved = |ends: &str| {
        whole.replace(first, &format!("{},{ends},proved,", first.split(",,,unproved").next().unwrap()))
    };
    folder.write("better.csv", proved("0,0"));
    folder.write("swapped.csv", proved("0.10000000000000000000002,0.10000000000000000000001"));
    folder.write("noted.csv", format!("# my notes\n{whole}"));
    folder.write("claims.csv", CLAIMS);
    folder.write("notes", "no line end");
    for (arguments, cause) in [
        ("a.csv --out other.csv", "it holds another sweep"),
        ("a.csv --out shard.csv", "another part of this sweep"),
        ("a.csv --out better.csv", "a proof of row 0"),
        ("a.csv --out noted.csv", "comments"),
        ("a.csv --out claims.csv", "something else"),
        ("a.csv --out notes", "something else"),
        ("a.csv --out ./a.csv", "would replace the input"),
        ("a.csv --out b.csv --plot a.csv", "would replace the input"),
        ("swapped.csv --out b.csv", "line 2: its lo, 0.10000000000000000000002, is above its hi"),
    ] {
        assert_refused(&folder, &format!("merge {arguments}"), cause);
    }
    for earlier in ["", &format!("{header}\n{first}\n"), &whole] {
        folder.write("b.csv", earlier);
        folder.run("merge better.csv --out b.csv").assert_fails(1, "159 of 160");
        assert_eq!(folder.read("b.csv"), folder.read("better.csv"));
    }
}
