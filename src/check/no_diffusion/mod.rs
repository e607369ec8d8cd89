//! The front and its growth rate at D = 0 (`proofs/no-diffusion.md`).
//!
//! The front moves at v = |E∞|, and σ₀ jumps from f(v) to 0 at ξ = 0. Behind the jump the variable
//! is the field strength e, and w = v − e is its deficit.

mod bound;
mod crossover;
mod growth;
mod large_k;
mod profile;
mod quadrature;
mod rising;
#[cfg(test)]
mod tests;

pub use growth::Ripple;
pub use large_k::LargeK;
pub use profile::JumpFront;
pub use quadrature::{Descent, Gas, Stretch};
pub use rising::{Cell, Chart, Charted, Rising};
