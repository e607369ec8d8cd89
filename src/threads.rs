//! Two tasks side by side, where a lock may be held.

use std::panic::resume_unwind;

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
