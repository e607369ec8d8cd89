//! Runs proofs without the GIL, while the calling thread shows progress and waits for Ctrl-C.

use crate::error::Answer;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use streamer_evans::{Cancel, Error, Options, Progress, Result};

/// How often the calling thread wakes.
const PAUSE: Duration = Duration::from_millis(50);
/// As much stack as the main thread of the command line has.
const STACK: usize = 8 << 20;

/// The terms of one call.
#[derive(FromPyObject)]
pub struct Call {
    /// Is called with the stage, the units done, and their total or 0.
    listener: Option<Py<PyAny>>,
    /// In seconds.
    time_limit: Option<f64>,
}

/// Why a job is to stop.
enum Stop {
    TimeLimit,
    Exception(PyErr),
}

/// The progress of all that is asked of one front, and the means to stop it.
#[derive(Clone, Default)]
pub struct Watch {
    cancel: Cancel,
    latest: Arc<Mutex<(String, usize, usize)>>,
    /// How often a job was stopped. It is locked for as long as `cancel` is set.
    stops: Arc<Mutex<u64>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    pub fn progress(&self) -> Progress {
        let latest = self.latest.clone();
        Progress::new(move |stage, done, total| *lock(&latest) = (stage.to_owned(), done, total))
            .with_cancel(self.cancel.clone())
    }

    pub fn options(&self, digits: Option<u32>) -> Result<Options> {
        let options = Options::default().with_progress(self.progress());
        digits.into_iter().try_fold(options, Options::with_digits)
    }

    /// Runs `job`, which must take its [`Progress`] from this watch.
    ///
    /// Stopping a job also stops those of other threads on the same front. They start again.
    pub fn run<T: Send>(&self, py: Python<'_>, call: &Call, job: impl Fn() -> Result<T> + Sync) -> Answer<T> {
        let start = Instant::now();
        *lock(&self.latest) = ("starting".into(), 0, 0);
        // Threads of its own: a global pool would have none in the child of a `fork`.
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK).build();
        let pool = pool.map_err(|cause| PyOSError::new_err(cause.to_string()))?;
        py.detach(|| {
            loop {
                let (stops, job, (sender, receiver)) = (*lock(&self.stops), &job, mpsc::channel());
                let result = pool.in_place_scope(|scope| {
                    scope.spawn(move |_| drop(sender.send(job())));
                    self.wait(&receiver, call, start)
                })?;
                if let Some(result) = result.filter(|_| *lock(&self.stops) == stops) {
                    return Ok(result?);
                }
            }
        })
    }

    /// The result of the job. There is none if it panicked, which its scope then passes on.
    fn wait<T>(&self, job: &Receiver<T>, call: &Call, start: Instant) -> Answer<Option<T>> {
        let stop = loop {
            let left = call.time_limit.map_or(f64::INFINITY, |limit| limit - start.elapsed().as_secs_f64());
            match job.recv_timeout(Duration::from_secs_f64(left.clamp(0.0, PAUSE.as_secs_f64()))) {
                Err(RecvTimeoutError::Timeout) if left <= 0.0 => break Stop::TimeLimit,
                Err(RecvTimeoutError::Timeout) => {}
                result => return Ok(result.ok()),
            }
            if let Some(Err(exception)) = Python::try_attach(|py| self.report(py, call)) {
                break Stop::Exception(exception);
            }
        };
        let (mut stops, step) = (lock(&self.stops), lock(&self.latest).0.clone());
        *stops += 1;
        self.cancel.cancel();
        let _ = job.recv();
        self.cancel.reset();
        Err(match stop {
            Stop::TimeLimit => Error::Stopped { step, timed_out: true }.into(),
            Stop::Exception(exception) => exception.into(),
        })
    }

    fn report(&self, py: Python<'_>, call: &Call) -> PyResult<()> {
        py.check_signals()?;
        let latest = lock(&self.latest).clone();
        call.listener.as_ref().map_or(Ok(()), |listener| listener.call1(py, latest).map(drop))
    }
}
