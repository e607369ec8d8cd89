//! The neutral wave number over a whole box of (E∞, D), for Townsend's law (`proofs/region.md`).
//!
//! The front and the linear problem are written in variables that are regular at ε = 0. A search guesses
//! their solutions as polynomials in the depth and the parameters, and the defects bound the errors.
//!
//! A model takes 2 kB and a matrix of them up to 150 kB, so each entry point runs on a large stack of its own.

mod chart;
mod complex;
mod cover;
pub mod equations;
mod errors;
mod exclusion;
mod front;
mod graphs;
mod largest;
mod model;
mod neutral;
#[cfg(test)]
mod tests;

pub use chart::{Axis, Cell};
pub use complex::Pair;
pub use cover::{Finding, Largest, Summary};
pub use exclusion::Exclusion;
pub use front::FrontPlan;
pub use graphs::GraphPlan;
pub use largest::{Band, LargestPlan, Leg, Tile, require_one_crossing};
pub use model::{DEGREE, Polynomial, TERMS, Variable, grade, monomials};
pub use neutral::{Neutral, NeutralPlan};

const STEP: &str = "a cell of the region";
