//! Tasks that need a thread outside the pool.

use crate::error::{Error, Result};
use crate::float_model::require_defaults;
use std::panic::resume_unwind;

/// About eight times what a cell of a region takes. Pages that are not reached cost no memory.
const LARGE_STACK: usize = 16 << 20;

/// Runs a `task` whose frames could overflow the stack of its caller, which may be the 2 MiB of a Rust
/// thread, or less. It may not use rayon, as all threads of the pool may be waiting here.
pub(crate) fn on_large_stack<R: Send>(task: impl FnOnce() -> Result<R> + Send) -> Result<R> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(LARGE_STACK)
            .spawn_scoped(scope, || require_defaults().and_then(|()| task()));
        let thread = thread.map_err(|error| Error::BadInput(format!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// Runs both. Unlike `rayon::join` it takes up no other task of the pool, which could wait for that lock.
/// Neither may use rayon, as all threads of the pool may be waiting here.
pub(crate) fn side_by_side<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if rayon::current_num_threads() == 1 {
        return (first(), second());
    }
    std::thread::scope(|scope| {
        let beside = scope.spawn(second);
        (first(), beside.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
