//! Reports of how far a long proof has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

type Listener = dyn Fn(&str, usize, usize) + Send + Sync;

/// Where progress goes. The default is nowhere.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Listener>>);

impl Progress {
    /// Calls `listener(stage, done, total)` from any thread. `total` is 0 while it is unknown.
    pub fn new(listener: impl Fn(&str, usize, usize) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    /// Begins a stage of `total` units of work.
    pub(crate) fn stage<'a>(&'a self, name: &'a str, total: usize) -> Stage<'a> {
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
    /// Counts one unit of work.
    pub fn tick(&self) {
        self.report(self.done.fetch_add(1, Ordering::Relaxed) + 1);
    }

    fn report(&self, done: usize) {
        if let Some(listener) = &self.progress.0 {
            listener(self.name, done, self.total);
        }
    }
}
