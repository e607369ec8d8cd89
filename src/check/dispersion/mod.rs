//! The growth rate s(k), at a point and along the whole curve (`proofs/dispersion.md`).
//!
//! Each proof has two halves. A search makes a *plan* from guesses; a checker proves the statement
//! from the plan, and trusts nothing in it.

mod cover;
mod growth;
mod ladder;
mod landmarks;
mod patch;
mod search;
#[cfg(test)]
mod tests;
mod tube;

pub use cover::{cover, zoom};
pub use growth::{GrowthPlan, ProvedGrowth};
pub use ladder::{Goal, Ladder, Level};
pub use landmarks::{Landmark, Landmarks};
pub use patch::{Patch, PatchPlan};
pub use search::guess_steepness;
pub use tube::Tube;
