//! The mark of a value that has passed its checks.

/// A `T` that a checker has made. Code outside the checkers can read it, but not make or change it.
#[derive(Clone, Copy, Debug)]
pub struct Proved<T>(pub(super) T);

impl<T> std::ops::Deref for Proved<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Only the checkers can name this trait. So a search cannot bring an arithmetic or a function of its own.
pub trait Sealed {}
