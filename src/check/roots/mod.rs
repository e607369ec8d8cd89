//! Zeros of analytic functions (`proofs/roots.md`). Nothing here knows about streamers.

mod approximant;
mod branch;
mod interpolant;
mod isolate;
mod newton;
mod rim;
mod surface;
#[cfg(test)]
mod tests;
mod winding;

pub use approximant::Approximant;
pub use branch::{Branch, Fit};
pub use interpolant::{Analytic, Axis, Bounded, Interpolant};
pub use isolate::sole_zero;
pub use newton::{Bracket, Mismatch, Zero, newton_step};
pub use rim::{Around, Rim};
pub use surface::Surface;
pub use winding::{Passage, exclude_zeros, exclude_zeros_before_end, half_turns};
