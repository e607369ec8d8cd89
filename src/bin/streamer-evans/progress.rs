//! Progress on standard error: a bar on a terminal, and otherwise a line now and then. Also Ctrl-C.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use streamer_evans::{Cancel, Progress, files};

/// A log gets its first line after this long. The pauses then double, up to the longest.
const FIRST_PAUSE: Duration = Duration::from_secs(10);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);
/// The time that a run has after Ctrl-C to stop by itself.
const GRACE: Duration = Duration::from_secs(1);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::no_length);
static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::default);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Starts the clock and the log, and catches Ctrl-C.
pub fn start() {
    LazyLock::force(&START);
    // Without a handler, Ctrl-C still ends the program.
    let _ = ctrlc::set_handler(|| {
        IS_INTERRUPTED.store(true, Ordering::Relaxed);
        CANCEL.cancel();
        std::thread::sleep(GRACE);
        files::abandon_drafts();
        std::process::exit(130);
    });
    if !std::io::stderr().is_terminal() {
        let _ = std::thread::Builder::new().spawn(log);
    }
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// The time since the run began.
pub fn elapsed() -> Duration {
    START.elapsed()
}

fn log() {
    for pause in std::iter::successors(Some(FIRST_PAUSE), |pause| Some(LONGEST_PAUSE.min(2 * *pause))) {
        std::thread::sleep(if pause == FIRST_PAUSE { pause } else { pause / 2 });
        let stage = Some(BAR.message()).filter(|stage| !stage.is_empty()).unwrap_or("starting".into());
        let count = match (BAR.position(), BAR.length().unwrap_or(0)) {
            (0, 0) => String::new(),
            (done, 0) => format!(": {done} done"),
            (done, total) => format!(": {done} of {total}"),
        };
        crate::output::remark(&format!("[{} s] {stage}{count}\n", elapsed().as_secs()));
    }
}

/// Shows that `done` of `total` units of a stage are done; `total` is 0 if it is unknown.
fn show(stage: &str, done: usize, total: usize) {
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

/// Shows the progress of a proof, and stops it at Ctrl-C. It knows no time limit.
pub fn listener() -> Progress {
    Progress::new(show).with_cancel(CANCEL.clone())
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
