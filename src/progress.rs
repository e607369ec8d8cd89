//! Reports of how far a long proof has come, and the means to stop it.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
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
    cancels: Vec<Cancel>,
    clock: Option<Arc<Clock>>,
    /// The stage that began last.
    step: Arc<Mutex<String>>,
}

/// A time limit, which all clones of a [`Progress`] share.
struct Clock {
    limit: Duration,
    origin: Instant,
    /// When it was last restarted, in microseconds from the origin.
    restart: AtomicU64,
}

impl Clock {
    fn has_run_out(&self) -> bool {
        let restart = Duration::from_micros(self.restart.load(Ordering::Relaxed));
        self.origin.elapsed().saturating_sub(restart) >= self.limit
    }
}

impl Progress {
    /// Calls `listener(stage, done, total)` from any thread. `total` is 0 while it is unknown.
    pub fn new(listener: impl Fn(&str, usize, usize) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Stops proofs once `cancel` is set, or one that was given earlier.
    #[must_use]
    pub fn with_cancel(mut self, cancel: Cancel) -> Self {
        self.cancels.push(cancel);
        self
    }

    /// Stops proofs once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        let clock = Clock { limit, origin: Instant::now(), restart: AtomicU64::new(0) };
        Self { clock: Some(Arc::new(clock)), step: Arc::default(), ..self }
    }

    /// Grants the whole time limit again, to all clones. A [`Front`](crate::Front) keeps its
    /// `Progress`, so this gives each question to it a limit of its own.
    pub fn restart_clock(&self) {
        if let Some(clock) = &self.clock {
            clock.restart.store(clock.origin.elapsed().as_micros() as u64, Ordering::Relaxed);
        }
    }

    /// Stops proofs as this does, but reports nothing.
    pub(crate) fn silent(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }

    /// Fails with [`Error::Stopped`] if proofs are to stop.
    pub fn go_on(&self) -> Result<()> {
        let timed_out = self.clock.as_ref().is_some_and(|clock| clock.has_run_out());
        if !timed_out && !self.cancels.iter().any(|cancel| cancel.0.load(Ordering::Relaxed)) {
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
        self.stage_from(name, 0, total)
    }

    /// The same, with some units `done` already.
    pub(crate) fn stage_from<'a>(&'a self, name: &'a str, done: usize, total: usize) -> Stage<'a> {
        if self.go_on().is_ok() {
            name.clone_into(&mut self.step.lock().unwrap_or_else(PoisonError::into_inner));
        }
        let stage = Stage { progress: self, name, total, done: AtomicUsize::new(done) };
        stage.report(done);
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
    /// Counts one unit of work, and fails if the proof is to stop, or if this thread rounds otherwise than the lemmas assume.
    pub fn tick(&self) -> Result<()> {
        self.report(self.done.fetch_add(1, Ordering::Relaxed) + 1);
        crate::float_model::require_defaults()?;
        self.progress.go_on()
    }

    fn report(&self, done: usize) {
        if let Some(listener) = &self.progress.listener {
            listener(self.name, done, self.total);
        }
    }
}
