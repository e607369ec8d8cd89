//! The eigenvalues with Re s ≥ 0 (`proofs/spectrum.md`).
//!
//! A comparison argument confines them to a half-disc, which is empty at large k. A winding number
//! counts them there.

mod cells;
mod count;
mod exclusion;
mod path;
mod relaxation;
mod stability;
#[cfg(test)]
mod tests;

pub use cells::Cells;
pub use count::{Count, Leg};
pub use exclusion::{Comparison, Envelope, Region};
pub use path::{Arc, CORNER, Cleared, END, Path, STEP};
pub use stability::{Band, Stability, clear};
