//! What the tests share.

use serde_json::Value;
use std::collections::BTreeMap;
use std::process::Command;
use std::sync::{Arc, Mutex};
use streamer_evans::{Bounds, Exact, Front, Law, Parameters};

pub fn exact(text: &str) -> Exact {
    text.parse().unwrap()
}

pub fn parameters(field: &str, diffusion: &str, law: &str) -> Parameters {
    Parameters::new(exact(field), exact(diffusion)).unwrap().with_ionization(law.parse::<Law>().unwrap())
}

/// The front for Townsend's law. All tests share it, and so its curve.
pub fn front(field: &str, diffusion: &str) -> Arc<Front> {
    static FRONTS: Mutex<BTreeMap<(Exact, Exact), Arc<Front>>> = Mutex::new(BTreeMap::new());
    let prove = || Arc::new(Front::prove(&parameters(field, diffusion, "townsend")).unwrap());
    FRONTS.lock().unwrap().entry((exact(field), exact(diffusion))).or_insert_with(prove).clone()
}

/// Whether the enclosure [`lower`, `upper`] comes within 1.5 units in the last digit of `reference`.
fn is_near(lower: &str, upper: &str, reference: &str) -> bool {
    let places = reference.split_once('.').map_or(0, |(_, digits)| digits.len());
    let tenths: i128 = (reference.replace('.', "") + "0").parse().unwrap();
    let shifted = |by: i128| exact(&format!("{}e-{}", tenths + by, places + 1));
    exact(lower) <= shifted(15) && shifted(-15) <= exact(upper)
}

/// Asserts that a decimal from a floating-point solver agrees with an enclosure.
#[track_caller]
pub fn assert_agrees(value: Bounds, reference: &str) {
    assert!(is_near(&value.lower_decimal(), &value.upper_decimal(), reference), "{value} misses {reference}");
}

/// The same for an enclosure in JSON.
#[track_caller]
pub fn assert_json_agrees(value: &Value, reference: &str) {
    assert!(
        is_near(value["lo"].as_str().unwrap(), value["hi"].as_str().unwrap(), reference),
        "{value} misses {reference}"
    );
}

/// What the program did.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    /// Asserts the exit status, and a part of the message.
    #[track_caller]
    pub fn assert_fails(&self, status: i32, cause: &str) {
        assert!(
            self.status == status && self.stderr.contains(cause),
            "wanted {status} and '{cause}': {self:?}"
        );
    }
}

/// Its threads get a quarter of the usual stack, so that a job that comes near the limit fails in every build.
pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_streamer-evans"));
    command.env("RUST_MIN_STACK", (512 << 10).to_string());
    command
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    // Whether a run lasts long enough to log its progress depends on the machine.
    let is_log = |line: &str| line.starts_with('[') && line.contains(" s] ");
    let stderr = text(output.stderr).split_inclusive('\n').filter(|line| !is_log(line)).collect();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr }
}

/// Runs the program with arguments that are separated by spaces.
pub fn run(arguments: &str) -> Run {
    finish(program().args(arguments.split_whitespace()))
}

/// The same in a folder.
pub fn run_in(folder: &std::path::Path, arguments: &str) -> Run {
    finish(program().current_dir(folder).args(arguments.split_whitespace()))
}

/// A temporary folder in which the program runs.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn run(&self, arguments: &str) -> Run {
        run_in(self.0.path(), arguments)
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    /// The objects in a file of JSON Lines.
    pub fn rows(&self, name: &str) -> Vec<Value> {
        self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// All its files, with their contents.
    pub fn files(&self) -> BTreeMap<std::path::PathBuf, Option<Vec<u8>>> {
        let paths = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), std::fs::read(path).ok())).collect()
    }
}

/// `text` as Windows saves it in UTF-16.
pub fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}
