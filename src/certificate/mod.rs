//! Certificates: statements with their witnesses, and their re-check (`docs/certificates.md`).
//!
//! Writing one is a guess like any other, and needs no trust. Each file in `claims` holds one kind
//! of statement: its fields, which are the format; `of`, which fills them from a result; and its
//! [`claim::Claim`], which says it in words and proves it again.

mod checker;
mod claim;
mod claims;
mod document;
mod replan;
mod stated;
mod statement;
#[cfg(test)]
mod tests;
mod tube;
mod verifier;
mod witness;

pub use document::Certificate;
pub use statement::Statement;
pub use verifier::Verifier;
