//! The end of a run: by itself, at Ctrl-C, or at its time limit.
//!
//! Proofs stop at their next step. Whatever is slow to notice is cut off shortly afterwards.

use crate::failure::Failure;
use crate::{output, progress};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};
use std::time::Duration;
use streamer_evans::{Cancel, Error, Progress, files};

/// The time that a run has to stop by itself.
const GRACE: Duration = Duration::from_millis(700);

static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::default);
static INTERRUPTION: OnceLock<Error> = OnceLock::new();

pub fn catch_ctrl_c() {
    // Without a handler, Ctrl-C still ends the program.
    let _ = ctrlc::set_handler(|| {
        let stop = INTERRUPTION.get_or_init(|| Error::Stopped { step: progress::stage(), timed_out: false });
        CANCEL.cancel();
        std::thread::sleep(GRACE);
        files::abandon_drafts();
        // Printing may block, and Ctrl-C must not.
        std::thread::spawn(|| cut_off(stop.clone()));
        std::thread::sleep(GRACE / 4);
        std::process::exit(Failure::from(stop.clone()).status().into());
    });
}

/// Shows the progress of a proof, and stops it at Ctrl-C, or once the run has taken `limit`.
pub fn watch(limit: Option<Duration>) -> Progress {
    let listener = Progress::new(progress::show).with_cancel(CANCEL.clone());
    let Some(left) = limit.map(|limit| limit.saturating_sub(progress::elapsed())) else { return listener };
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(left.saturating_add(GRACE));
        cut_off(Error::Stopped { step: progress::stage(), timed_out: true });
    });
    listener.with_time_limit(left)
}

fn cut_off(stop: Error) {
    end_once(|| {
        files::abandon_drafts();
        std::process::exit(announce(Some(stop.into())).into())
    });
}

/// Reports how the run ended, and returns the exit status.
pub fn conclude(failure: Option<Failure>) -> u8 {
    end_once(|| announce(INTERRUPTION.get().cloned().map(Failure::from).or(failure))).unwrap_or(1)
}

/// Only the first thread to get here says how the run ended.
fn end_once(end: impl FnOnce() -> u8) -> Option<u8> {
    static HAS_ENDED: Mutex<bool> = Mutex::new(false);
    let mut has_ended = HAS_ENDED.lock().unwrap_or_else(PoisonError::into_inner);
    (!std::mem::replace(&mut *has_ended, true)).then(end)
}

fn announce(failure: Option<Failure>) -> u8 {
    progress::clear();
    let unprinted = output::finish(failure.as_ref()).err();
    failure.or(unprinted).map_or(0, |failure| {
        output::remark(&format!("error: {}\n", failure.message()));
        failure.status()
    })
}
