//! The progress bar. It goes to standard error, and shows on a terminal only.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::LazyLock;
use streamer_evans::Progress;

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::no_length);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("a valid template")
}

/// Shows that `done` of `total` units of a stage are done; `total` is 0 if it is unknown.
pub fn show(stage: &str, done: usize, total: usize) {
    if BAR.is_hidden() {
        return;
    }
    if BAR.message() != stage || BAR.length() != Some(total as u64) {
        BAR.set_style(style(if total == 0 {
            "{spinner} {msg}: {pos} [{elapsed}]"
        } else {
            "{msg} {bar:30} {pos}/{len} [{elapsed}]"
        }));
        BAR.set_length(total as u64);
        BAR.set_message(stage.to_owned());
    }
    BAR.set_position(done as u64);
}

/// A listener for the library that draws the bar.
pub fn listener() -> Progress {
    Progress::new(show)
}

/// Removes the bar, before anything else is printed.
pub fn clear() {
    BAR.finish_and_clear();
}
