//! Verified numerics for the Laplacian instability of negative streamer fronts.
//!
//! Ripples of wave number k on a planar ionization front grow at a rate s(k). This crate encloses
//! the front, its Evans function and s(k) in interval arithmetic. Each [`Bounds`] holds the true
//! value of the problem on the whole line, for the [`Exact`] numbers given. What cannot be proved
//! is an [`Error`] that says why.
//!
//! ```
//! use streamer_evans::{Front, Parameters};
//!
//! let parameters = Parameters::new("-1".parse()?, "0.1".parse()?)?;
//! let front = Front::prove(&parameters)?;
//! let s = front.growth(&"0.144".parse()?)?.s();
//! assert!(s.contains(&"0.0518992245761079".parse()?) && s.relative_width() < 1e-9);
//! # Ok::<(), streamer_evans::Error>(())
//! ```
//!
//! From a [`Front`] follow the whole [`Curve`], its [`Slope`] at small k, and the [`Spectrum`].
//! [`Options`] asks for more digits, [`Ionization`] for another gas, and a [`Certificate`] lets
//! others check a result again. The module [`approx`] holds estimates that prove nothing.
//!
//! All that the command line does is here too: a [`sweep`] over a grid, a [`plot`], tables of
//! [`Samples`], and a [`Report`] in words or JSON. The default feature `cli` adds only the program.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod api;
pub mod audit;
mod certificate;
mod check;
mod error;
pub mod files;
mod float_model;
mod gas;
#[doc(hidden)]
pub mod peer_problems;
pub mod plot;
mod progress;
mod report;
mod samples;
mod search;
pub mod sweep;
#[cfg(test)]
mod testing;
mod threads;

pub use api::*;
pub use certificate::{Certificate, Statement, Verifier};
pub use check::algebra::Expression;
pub use check::arithmetic::{Bounds, Exact, ExactComplex};
pub use check::model::{Ionization, Law, Parameters, PowerLaw, Townsend};
pub use error::{Error, Result};
pub use gas::*;
pub use progress::{Cancel, Progress};
pub use report::Report;
pub use samples::Samples;
pub use search::approx;
