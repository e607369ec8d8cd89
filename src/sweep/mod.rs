//! Sweeps over grids of parameters (`docs/sweeps.md`).
//!
//! A [`Plan`] numbers its rows, and a shard writes its share of them in that order. So a file is
//! always the start of a known sequence: resuming is counting, and merging is interleaving.
//!
//! [`Plan::run`] fills a file on this machine. Another executor can prove the rows anywhere, in
//! any order, and get the same file:
//!
//! ```no_run
//! use streamer_evans::Progress;
//! use streamer_evans::sweep::{Plan, Request};
//!
//! let plan = Plan::new(Request::new("-1:-2:5".parse()?, "0.1".parse()?))?;
//! let mut rows = Vec::new();
//! for batch in plan.batches() {
//!     rows.extend(plan.prove(batch, &Progress::default())?);
//! }
//! plan.write(rows, "sweep.csv".as_ref())?;
//! # Ok::<(), streamer_evans::Error>(())
//! ```
//!
//! With [`Plan::missing`] and [`Plan::add`] it saves them as they come, and resumes.

mod cells;
mod executor;
mod grid;
mod merge;
mod plan;
mod prove;
mod quantity;
mod reader;
mod resume;
mod rounding;
mod row;
mod run;

pub use grid::Grid;
pub use merge::merge;
pub use plan::{Plan, Request, Shard};
pub use quantity::Quantity;
pub use reader::Reader;
pub use row::{Row, Status, Tally};
