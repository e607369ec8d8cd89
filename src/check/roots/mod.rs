//! Zeros of analytic functions (`proofs/roots.md`). Nothing here knows about streamers.

mod branch;
mod guess;
mod interpolant;
mod isolate;
mod newton;
#[cfg(test)]
mod tests;
mod winding;

pub use branch::Branch;
pub use guess::{Search, ZeroGuess};
pub use interpolant::{Analytic, Axis, Interpolant, bound_on_ellipses, box_around_ellipse};
pub use isolate::sole_zero;
pub use newton::{newton_step, simple_zero};
pub use winding::{Passage, exclude_zeros, half_turns};
