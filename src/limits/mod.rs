//! The ends of the problem: small and large k, the rest of the spectrum, and vanishing diffusion.

mod dichotomy;
mod layer;
mod mismatch;
mod no_diffusion;
mod small_k;
mod spectrum;

pub use layer::NeutralRipple;
pub use mismatch::{ProvedZero, ZeroPlan};
pub use no_diffusion::{JumpFront, Ripple};
pub use small_k::{Expansion, Remainder};
pub use spectrum::{Count, CountPlan, Stability, StabilityPlan, search_count, search_stability};
