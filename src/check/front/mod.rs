//! The pulled front on the whole line (`proofs/front.md`).
//!
//! The state is (σ, ρ, e) with e = −E₀. The origin is where σ₀ ~ (aξ + b)·exp(−Λξ) has a = Λf.

mod connection;
mod edge;
mod guess;
mod profile;
mod rear;
mod shooting;
#[cfg(test)]
mod tests;

pub use connection::{AnyConnection, Connection, require_same_front};
pub use edge::{Asymptotics, LeadingEdge};
pub use guess::guess_sigma_minus;
pub use profile::field_share_behind;

pub use shooting::front_field;
