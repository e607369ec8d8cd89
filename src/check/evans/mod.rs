//! The Evans function Δ(k, s) (`proofs/evans.md`).
//!
//! Its zeros are found through the reduced function, which differs from it by a factor that is not 0,
//! and whose size and cost stay moderate as ε → 0. That is known in two ways: sharply at points, and
//! crudely on complex boxes, where it is also proved to be analytic. Every statement over a range
//! is built from these two.

mod bound;
mod damped;
mod eigenfunction;
mod function;
mod point;
mod reduced;
mod spectral;
mod subspace;
mod survey;
mod system;
mod tails;
#[cfg(test)]
mod tests;
mod track;
mod value;

pub use eigenfunction::Eigenfunction;
pub use function::Evans;
pub use reduced::Reduced;
pub use spectral::Spectral;
