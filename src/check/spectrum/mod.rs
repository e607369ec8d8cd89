//! The eigenvalues with Re s ≥ 0 (`proofs/spectrum.md`), and the paper's with s < 0 (`proofs/damped.md`).
//!
//! A comparison argument confines them to a half-disc, which is empty at large k. A winding number
//! counts them there, and models over ranges of k show where their number changes.

mod arc;
mod band;
mod cells;
mod count;
mod damped;
mod damping;
mod exclusion;
mod path;
mod rates;
mod relaxation;
mod stability;
#[cfg(test)]
mod tests;

pub use arc::{Arc, Axes, CORNER, Cleared, END, STEP, Sheet, clear};
pub use band::{Band, Origin, Zeros};
pub use cells::Cells;
pub use count::{Count, Leg, require_about};
pub use damped::{DampedZero, Undamped, Wedge, damped_at};
pub use exclusion::Region;
pub use path::Path;
pub use relaxation::Envelope;
pub use stability::{Instability, Stability};
pub(super) use {cells::Cell, rates::least_rates};
