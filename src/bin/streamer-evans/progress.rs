//! Progress on standard error: a bar on a terminal, and otherwise a line now and then.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The pause before a line of the log is the time so far, within these bounds.
const SHORTEST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::no_length);
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Starts the clock and the log.
pub fn start() {
    LazyLock::force(&START);
    if !std::io::stderr().is_terminal() {
        let _ = std::thread::Builder::new().spawn(log);
    }
}

/// The time since the run began.
pub fn elapsed() -> Duration {
    START.elapsed()
}

/// What the run is doing.
pub fn stage() -> String {
    Some(BAR.message()).filter(|stage| !stage.is_empty()).unwrap_or("starting".into())
}

fn log() {
    loop {
        std::thread::sleep(elapsed().clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        let count = match (BAR.position(), BAR.length().unwrap_or(0)) {
            (0, 0) => String::new(),
            (done, 0) => format!(": {done} done"),
            (done, total) => format!(": {done} of {total}"),
        };
        // One write keeps the line whole. A closed log is no reason to stop.
        let line = format!("[{} s] {}{count}\n", elapsed().as_secs(), stage());
        let _ = std::io::stderr().write_all(line.as_bytes());
    }
}

/// Shows that `done` of `total` units of a stage are done; `total` is 0 if it is unknown.
pub fn show(stage: &str, done: usize, total: usize) {
    if BAR.message() != stage || BAR.length() != Some(total as u64) {
        let template = if total == 0 {
            "{spinner} {msg}: {pos} [{elapsed}]"
        } else {
            "{msg} {bar:30} {pos}/{len} [{elapsed}]"
        };
        BAR.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        BAR.set_length(total as u64);
        BAR.set_message(stage.to_owned());
    }
    BAR.set_position(done as u64);
}

/// Keeps the bar out of a file that is printed on the same terminal.
pub fn hide_bar() {
    if std::io::stdout().is_terminal() {
        BAR.set_draw_target(ProgressDrawTarget::hidden());
    }
}

/// Removes the bar, before anything else is printed.
pub fn clear() {
    BAR.finish_and_clear();
}
