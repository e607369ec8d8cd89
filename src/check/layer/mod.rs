//! The diffusion layer that is left of the front as D → 0 (`proofs/layer.md`).
//!
//! It has no parameter: Y′ = −S and S′ = Y − (2 + Y)·S, in units of 1/Λ* and f.

mod neutral;
mod orbit;
#[cfg(test)]
mod tests;

pub use neutral::NeutralRipple;
