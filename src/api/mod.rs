//! The public face of the proofs: it checks inputs, asks the searches for proved values, and names them.

mod curve;
mod damped;
mod evans;
mod front;
mod growth;
mod layer;
mod mode;
mod options;
mod region;
mod rising;
mod shape;
mod slope;
mod spectrum;

pub use curve::Curve;
pub use damped::DampedModes;
pub use evans::EvansValue;
pub use front::{Front, Profile};
pub use growth::Growth;
pub(crate) use growth::GrowthWitness;
pub use layer::{Layer, LayerCurve};
pub use mode::{Mode, Perturbation};
pub use options::Options;
pub use region::{Region, RegionCell};
pub use rising::RisingCurve;
pub use slope::Slope;
pub use spectrum::{ContourPoint, Spectrum, StableRange, UnstableBand};
