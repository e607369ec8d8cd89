//! Validated solutions of ordinary differential equations (`proofs/ode.md`).
//!
//! Each step takes a polynomial from a [`Guide`], bounds its defect, and carries the error in a
//! moving frame. Nothing here knows about streamers.

mod accuracy;
mod cone;
mod dichotomy;
mod field;
mod flow;
mod frame;
mod guide;
mod linear;
mod series_matrix;
mod singular;
mod step_matrix;
#[cfg(test)]
mod tests;
mod transport;

pub use accuracy::Accuracy;
pub use cone::Cone;
pub use dichotomy::small_solutions;
pub use field::Field;
pub use flow::{Flow, MAX_STEPS, Step};
pub use guide::{Arc, Convoy, Course, FastRow, FramePlan, Guide, Image, Pilot, Steering};
pub use linear::{LinearSystem, Piece};
pub use series_matrix::{Polynomials, SeriesMatrix, slope};
pub use singular::{regular_linear_solution, regular_solution};
pub use step_matrix::{has_lanes, has_rough};
pub use transport::Transport;
