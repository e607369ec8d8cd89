//! The checkers: all that must be read to believe an enclosure.
//!
//! Each takes a plan that it does not trust, and returns a proved type or an error. Nothing here
//! imports a search, and only `arithmetic` may compute with floats: elsewhere an `f64` is an exact
//! operand or is compared, and each upper bound is a [`arithmetic::Mag`].
#![cfg_attr(not(test), deny(clippy::float_arithmetic))]

pub mod algebra;
#[allow(clippy::float_arithmetic)]
pub mod arithmetic;
pub mod dispersion;
pub mod evans;
pub mod front;
pub mod model;
pub mod no_diffusion;
pub mod ode;
pub mod precision;
mod proved;
pub mod region;
pub mod roots;
pub mod small_k;
pub mod spectrum;

pub use proved::Proved;
use proved::Sealed;
