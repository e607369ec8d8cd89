//! The ends of the problem: small and large k, the rest of the spectrum, and vanishing diffusion.

mod small_k;

pub use small_k::{Expansion, Remainder};
