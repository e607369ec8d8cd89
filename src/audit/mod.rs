//! Verdicts on claimed values: those of the paper, or those in a file (`docs/audit.md`).
//!
//! A claim says that a quantity lies in a set with exact ends. It is confirmed if a proved
//! enclosure lies inside that set, and refuted if the two are disjoint. [`Claims`] proves what a list of
//! claims needs; [`ClaimedValue`] checks one value against an enclosure that is at hand.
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

mod check;
mod claim;
mod estimates;
mod figure;
mod file;
mod finding;
mod listing;
mod markdown;
mod name;
mod outcome;
mod paper;
mod proofs;
mod quantity;
mod report;
#[cfg(test)]
mod tests;
mod value;

pub use claim::{BadRow, Basis, Claims};
pub use estimates::compare_estimates;
pub use file::FileOptions;
pub use finding::Finding;
pub use outcome::{Audit, Objection};
pub use value::{ClaimedValue, Tolerance, Verdict};
