//! Polynomials, formulas and matrices over enclosures (`proofs/algebra.md`).

mod chebyshev;
mod expression;
mod exterior;
mod majorant;
mod matrix;
mod segment;
mod series;
mod sizes;
mod tape;
#[cfg(test)]
mod tests;

pub use chebyshev::Chebyshev;
pub use expression::Expression;
pub use exterior::{Exterior, InducedEntry, induced_entries};
pub use majorant::Majorant;
pub use matrix::{apply, solve};
pub use segment::Segment;
pub use series::{Series, add_product_term, factors, product_term};
pub use sizes::Sizes;
pub use tape::{Jet, Tape};
