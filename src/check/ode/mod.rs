//! Validated solutions of ordinary differential equations (`proofs/ode.md`).
//!
//! Each step guesses a polynomial, bounds its defect, and carries the error in a moving frame.
//! Nothing here knows about streamers.

mod accuracy;
mod field;
mod flow;
mod frame;
mod linear;
mod series_matrix;
mod singular;
mod step_matrix;
mod stepper;
mod taylor;
#[cfg(test)]
mod tests;
mod transport;

pub use accuracy::Accuracy;
pub use field::Field;
pub use flow::{Flow, Step};
pub use linear::{LinearSystem, Piece};
pub use singular::{regular_linear_solution, regular_solution};
pub use stepper::Stepper;
pub use transport::Transport;
