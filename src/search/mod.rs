//! The searches.

pub mod approx;
