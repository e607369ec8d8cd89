//! The Evans function Δ(k, s) (`proofs/evans.md`).
//!
//! It is known in two ways: sharply at points, and crudely on complex boxes, where it is also
//! proved to be analytic. Every statement over a range is built from these two.

mod bound;
mod function;
mod spectral;
mod system;
mod tails;
#[cfg(test)]
mod tests;
mod track;
mod value;

pub use function::Evans;
pub use spectral::Spectral;
