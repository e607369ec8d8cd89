//! Floating-point estimates. Nothing here is proved, and no proof relies on it.
//!
//! An interval proof cannot notice that it solved the wrong equations, so two other methods
//! estimate the growth rate s(k): [`simulation`] solves the nonlinear initial value problem, and
//! [`paper_scheme`] repeats the Evans function computation of Derks, Ebert and Meulenbroek
//! (arXiv:0706.2088). Both take a [`Medium`].

mod error;
mod medium;
pub mod paper_scheme;
mod profile;
mod root;
pub mod simulation;

pub use error::Error;
pub use medium::Medium;
