//! Enclosures of real and complex numbers (`proofs/arithmetic.md`).
//!
//! | Type | Representation | Used for |
//! |---|---|---|
//! | [`Ball`] | `f64` midpoint and radius | Convolutions at 53 bits, and the errors of double balls |
//! | [`DoubleBall`] | Two-`f64` midpoint and a radius | The front, and up to about 20 digits |
//! | [`Interval`] | `inari` endpoints | Wide boxes, and the elementary functions of [`Ball`] |
//! | [`Multi`] | MPFR endpoints | Any number of digits, final decisions, certificates |
//! | [`Mag`] | An `f64` that is rounded upward | Every proved upper bound |

mod backend;
mod ball;
mod bounds;
mod complex;
mod double_ball;
mod endpoint;
mod exact;
mod interval;
mod mag;
mod multi;
mod scalar;
#[cfg(test)]
mod tests;

pub use backend::Backend;
pub use ball::Ball;
pub use bounds::Bounds;
pub use complex::Complex;
pub use double_ball::DoubleBall;
pub use exact::{Exact, ExactComplex};
pub use interval::Interval;
pub use mag::Mag;
pub use multi::Multi;
pub use scalar::{Enclosure, Scalar};
