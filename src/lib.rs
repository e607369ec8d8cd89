//! Verified numerics for the Laplacian instability of negative streamer fronts.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod api;
pub mod approx;
mod arithmetic;
pub mod audit;
mod certificate;
mod dispersion;
mod error;
mod evans;
mod front;
mod limits;
mod model;
mod ode;
mod precision;
mod progress;
mod roots;
#[cfg(test)]
mod testing;

pub use algebra::Expression;
pub use api::{ContourPoint, Spectrum, StableRange};
pub use api::{Curve, EvansValue, Front, Growth, Layer, Options, Profile, Slope};
pub use api::{Gas, PhysicalFront, Ripples};
pub use arithmetic::{Bounds, Exact, ExactComplex};
pub use certificate::{Certificate, Statement, Verifier};
pub use error::{Error, Result};
pub use model::{Ionization, Law, Parameters, PowerLaw, Townsend};
pub use progress::Progress;
