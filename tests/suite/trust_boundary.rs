//! The checkers import nothing that is not trusted.

use std::path::{Path, PathBuf};

/// All that a checker may name at the root of the crate. `testing` exists in unit tests only.
const TRUSTED: [&str; 6] = ["check", "error", "float_model", "progress", "testing", "threads"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The paths from the root of the crate that lead out of the trusted base, in a file `depth` modules deep.
fn leaks(source: &str, depth: usize) -> Vec<&str> {
    let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let leaks = |line: &&str| {
        let is_trusted =
            |path: &str| path.split([':', ')']).next().is_some_and(|module| TRUSTED.contains(&module));
        line.contains(&"super::".repeat(depth)) || !line.split("crate::").skip(1).all(is_trusted)
    };
    product.lines().filter(|line| !line.trim_start().starts_with("//")).filter(leaks).collect()
}

#[test]
fn no_checker_imports_a_search() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = sources(&root.join("check"));
    assert!(files.len() > 50);
    for path in files.iter().filter(|path| !path.ends_with("tests.rs")) {
        let depth = path.strip_prefix(&root).unwrap().iter().count() - usize::from(path.ends_with("mod.rs"));
        assert_eq!(leaks(&std::fs::read_to_string(path).unwrap(), depth), [""; 0], "{}", path.display());
    }
}

#[test]
fn a_leak_is_seen() {
    for line in
        ["use crate::search::Goal;", "use crate::{check::Proved, search};", "super::super::search::guess()"]
    {
        assert_eq!(leaks(line, 2), [line]);
    }
}
