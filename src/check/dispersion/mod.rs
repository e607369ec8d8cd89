//! The growth rate s(k), at a point and along the whole curve (`proofs/dispersion.md`).

mod growth;
mod landmarks;
mod patch;
#[cfg(test)]
mod tests;
mod tube;

pub use growth::{Line, growth_rate};
pub use landmarks::{Landmark, Landmarks};
pub use patch::{BoundedStrip, Patch, PatchPlan, Strip};
pub use tube::Tube;
