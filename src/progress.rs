//! Reports of how far a long proof has come, and the means to stop it.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

type Listener = dyn Fn(&str, usize, usize) + Send + Sync;

/// Stops the proofs whose [`Progress`] holds it or a clone of it, with [`Error::Stopped`].
///
/// ```
/// use streamer_evans::{Cancel, Error, Front, Options, Parameters, Progress};
///
/// let cancel = Cancel::default();
/// let options = Options::default().with_progress(Progress::default().with_cancel(cancel.clone()));
/// let front = Front::prove_with(&Parameters::new("-1".parse()?, "0.1".parse()?)?, options)?;
/// cancel.cancel();
/// assert!(matches!(front.curve(), Err(Error::Stopped { .. })));
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Stops each proof at its next step. It may be called from any thread.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets later proofs run again. A stopped proof leaves its [`Front`](crate::Front) fit for use.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

/// Where progress goes, and what stops a proof. The default is nowhere and nothing.
#[derive(Clone, Default)]
pub struct Progress {
    listener: Option<Arc<Listener>>,
    cancel: Cancel,
    deadline: Option<Instant>,
    /// The stage that began last.
    step: Arc<Mutex<String>>,
}

impl Progress {
    /// Calls `listener(stage, done, total)` from any thread. `total` is 0 while it is unknown.
    pub fn new(listener: impl Fn(&str, usize, usize) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Stops proofs once `cancel` is set.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Stops proofs once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), step: Arc::default(), ..self }
    }

    /// Fails if the proof is to stop.
    pub(crate) fn go_on(&self) -> Result<()> {
        let timed_out = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if !timed_out && !self.cancel.0.load(Ordering::Relaxed) {
            return Ok(());
        }
        let step = self.step.lock().unwrap_or_else(PoisonError::into_inner);
        Err(Error::Stopped {
            step: if step.is_empty() { "starting".into() } else { step.clone() },
            timed_out,
        })
    }

    /// Begins a stage of `total` units of work.
    pub(crate) fn stage<'a>(&'a self, name: &'a str, total: usize) -> Stage<'a> {
        if self.go_on().is_ok() {
            name.clone_into(&mut self.step.lock().unwrap_or_else(PoisonError::into_inner));
        }
        let stage = Stage { progress: self, name, total, done: AtomicUsize::new(0) };
        stage.report(0);
        stage
    }
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Progress").finish_non_exhaustive()
    }
}

/// One stage of a proof, shared by its threads.
pub(crate) struct Stage<'a> {
    progress: &'a Progress,
    name: &'a str,
    total: usize,
    done: AtomicUsize,
}

impl Stage<'_> {
    /// Counts one unit of work, and fails if the proof is to stop.
    pub fn tick(&self) -> Result<()> {
        self.report(self.done.fetch_add(1, Ordering::Relaxed) + 1);
        self.progress.go_on()
    }

    fn report(&self, done: usize) {
        if let Some(listener) = &self.progress.listener {
            listener(self.name, done, self.total);
        }
    }
}
