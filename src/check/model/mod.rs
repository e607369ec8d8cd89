//! The streamer model: its parameters, its ionization law, and what has a closed form.

mod constants;
mod ionization;
mod parameters;

pub use constants::Constants;
pub use ionization::{Ionization, Law, PowerLaw, Townsend};
pub use parameters::Parameters;
