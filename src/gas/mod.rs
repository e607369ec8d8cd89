//! Real gases, in SI units (`docs/gases.md`).
//!
//! A [`GasSetup`] reads what its user has, and makes a [`Scenario`]: exact dimensionless parameters,
//! with the scales of a [`Gas`]. Fits and roundings only choose that problem, and are shown with it.

mod air;
mod coefficients;
mod figure;
mod fit;
mod report;
mod scaled;
mod scenario;
mod setup;
mod table;
mod units;

pub use crate::check::model::LawFacts;
pub use fit::Fit;
pub use scaled::{Gas, PhysicalBand, PhysicalFront, Ripples};
pub use scenario::{Scenario, SiInputs};
pub use setup::GasSetup;
pub use table::TransportTable;
