//! The searches: every guess, step size, cover and choice of precision.
//!
//! They hand plans to the checkers, which trust nothing in them. So a fault here gives a wide
//! enclosure or an error, and none of this need be read to believe a result.

pub mod approx;
pub mod cover;
pub mod curve;
pub mod front;
mod goal;
pub mod growth;
mod ladder;
mod mode;
pub mod no_diffusion;
pub mod ode;
pub mod region;
pub mod rising;
#[cfg(test)]
mod sabotage;
mod secant;
pub mod spectrum;
mod zeros;

pub use goal::{Goal, relative_width};
pub use ladder::{Ladder, Subject};
