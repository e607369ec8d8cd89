//! Verdicts on claimed values: those of the paper, or those in a file (`docs/audit.md`).
//!
//! A claim says that a quantity lies in a set with exact ends. It is confirmed if a proved
//! enclosure lies inside that set, and refuted if the two are disjoint.
//!
//! ```
//! use streamer_evans::audit::{Claims, Verdict};
//!
//! let file = "quantity,field,diffusion,k,value\nsigma_minus,-1,0.1,,0.144\nv_star,-1,0.1,,1.39";
//! let audit = Claims::read(file.as_bytes(), &Default::default())?.check(&Default::default());
//! let verdicts: Vec<_> = audit.findings().iter().map(|finding| finding.verdict()).collect();
//! assert_eq!(verdicts, [Verdict::Confirmed, Verdict::Refuted]);
//! # Ok::<(), streamer_evans::Error>(())
//! ```

mod assertion;
mod check;
mod claim;
mod estimates;
mod file;
mod finding;
mod markdown;
mod paper;
mod quantity;
mod report;
mod sheet;
#[cfg(test)]
mod tests;

pub use assertion::{Tolerance, Verdict};
pub use claim::{BadRow, Claims};
pub use estimates::compare_estimates;
pub use finding::{Audit, Finding};
