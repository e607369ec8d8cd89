//! Sweeps over grids of parameters (`docs/sweeps.md`).
//!
//! A [`Plan`] numbers its rows, and a shard writes its share of them in that order. So a file is
//! always the start of a known sequence: resuming is counting, and merging is interleaving.

mod grid;
mod merge;
mod plan;
mod quantity;
mod reader;
mod row;
mod run;

pub use grid::Grid;
pub use merge::merge;
pub use plan::{Plan, Request, Shard};
pub use quantity::Quantity;
pub use reader::Reader;
pub use row::{Row, Tally};
pub use run::run;
