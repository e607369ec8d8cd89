//! The pulled front on the whole line (`proofs/front.md`).
//!
//! The state is (σ, u, y), with the slope u = σ′ and the deficit y = |E∞| − e of the field e = −E₀.
//! The origin is where σ₀ ~ (aξ + b)·exp(−Λξ) has a = Λf.

mod connection;
mod edge;
mod layer;
mod profile;
mod rear;
mod shooting;
#[cfg(test)]
mod tests;

pub(super) use connection::inside;
pub use connection::{AnyConnection, FrontPlan, Identity};
pub(super) use connection::{Connection, Tail};
pub(super) use edge::{Asymptotics, LeadingEdge};
pub(super) use profile::field_share_behind;
pub use rear::Rear;
pub use shooting::{floors, front_field, has_arrived};
