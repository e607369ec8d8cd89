//! The public face of the library: it checks inputs, runs the searches and raises the precision.

mod curve;
mod evans;
mod front;
mod growth;
mod layer;
mod no_diffusion;
mod options;
mod slope;
mod spectrum;
mod zoom;

pub use curve::Curve;
pub use evans::EvansValue;
pub(crate) use evans::evans_at;
pub(crate) use front::Shape;
pub use front::{Front, Profile};
pub use growth::Growth;
pub use layer::Layer;
pub use options::Options;
pub use slope::Slope;
pub use spectrum::{ContourPoint, Spectrum, StableRange};
