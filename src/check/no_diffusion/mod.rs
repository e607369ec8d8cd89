//! The front and its growth rate at D = 0 (`proofs/no-diffusion.md`).
//!
//! The front moves at v = |E∞|, and σ₀ jumps from f(v) to 0 at ξ = 0. Behind the jump the variable
//! is the field strength e, and w = v − e is its deficit.

mod growth;
mod profile;
mod quadrature;
#[cfg(test)]
mod tests;

pub use growth::Ripple;
pub use profile::JumpFront;
pub use quadrature::{Descent, Gas, Stretch};
