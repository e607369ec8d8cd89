//! The streamer model: its parameters, its ionization law, and what has a closed form.

mod admission;
mod attachment;
mod constants;
mod formula;
mod ionization;
mod law;
mod near_zero;
mod parameters;
#[cfg(test)]
mod tests;

pub use admission::LawFacts;
pub use constants::Constants;
pub use formula::Formula;
pub use ionization::{Ionization, PowerLaw, Townsend};
pub use law::Law;
pub use parameters::Parameters;
