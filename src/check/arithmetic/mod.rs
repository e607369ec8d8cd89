//! Enclosures of real and complex numbers (`proofs/arithmetic.md`).
//!
//! | Type | Representation | Used for |
//! |---|---|---|
//! | [`Ball`] | `f64` midpoint and radius | Convolutions at 53 bits, and the errors of double balls |
//! | [`DoubleBall`] | Two-`f64` midpoint and a radius | The front, and up to about 20 digits |
//! | [`LongBall`] | Integer digits and an `f64` radius | More digits |
//! | [`Batch`] | Eight balls, field by field | The nodes of a polynomial model |
//! | [`Interval`] | `f64` endpoints: by `inari` where that compiles, and else portable | Wide boxes, and the elementary functions of [`Ball`] |
//! | [`Multi`] | MPFR endpoints | Inputs, final decisions, certificates |
//! | [`WordInterval`] | Integer endpoints of 63 bits | Certificates, where those suffice |
//! | [`Mag`] | An `f64` that is rounded upward | Every proved upper bound |

mod backend;
mod ball;
mod batch;
mod bounds;
mod complex;
mod double_ball;
mod endpoint;
mod exact;
mod exponential;
#[cfg_attr(all(target_arch = "x86_64", not(target_feature = "fma")), path = "portable_interval.rs")]
mod interval;
mod kernel;
mod long_ball;
mod mag;
mod multi;
mod scalar;
#[cfg(test)]
mod tests;
mod word_interval;

pub use backend::Backend;
pub use ball::Ball;
pub use batch::{BATCH, Batch, Lane};
pub use bounds::Bounds;
pub use complex::Complex;
pub use double_ball::DoubleBall;
pub use exact::{Exact, ExactComplex};
pub use interval::Interval;
pub(crate) use kernel::kernel;
pub use long_ball::{DIGIT_BITS, LongBall};
pub use mag::Mag;
pub use multi::Multi;
pub use scalar::{Enclosure, Scalar};
pub use word_interval::WordInterval;
