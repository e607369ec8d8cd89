//! The eigenvalues with Re s ≥ 0 (`proofs/spectrum.md`).
//!
//! A comparison argument confines them to a half-disc, which is empty at large k. A winding number
//! counts them there. The checkers prove from plans, and trust nothing that `search` found.

mod cells;
mod count;
mod exclusion;
mod path;
mod relaxation;
mod search;
mod stability;
#[cfg(test)]
mod tests;

pub use count::{Count, CountPlan};
pub use search::{search_count, search_stability};
pub use stability::{Stability, StabilityPlan};
