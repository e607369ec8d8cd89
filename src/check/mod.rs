//! The checkers.

pub mod algebra;
pub mod arithmetic;
mod dichotomy;
pub mod dispersion;
pub mod evans;
pub mod front;
mod layer;
mod mismatch;
pub mod model;
mod no_diffusion;
pub mod ode;
pub mod precision;
pub mod roots;
mod small_k;
mod spectrum;

pub use layer::NeutralRipple;
pub use mismatch::{ProvedZero, ZeroPlan};
pub use no_diffusion::{JumpFront, Ripple};
pub use small_k::{Expansion, Remainder};
pub use spectrum::{Count, CountPlan, Stability, StabilityPlan, search_count, search_stability};
