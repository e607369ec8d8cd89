//! Files that are read whatever saved them, and written whole or not at all.
//!
//! The path `-` is standard input or standard output. Each failure is [`Error::BadInput`], and
//! names the file.

mod guard;
mod text;
mod write;

pub use guard::Guard;
pub use text::decode;
pub use write::{abandon_drafts, write};
pub(crate) use write::{cannot_write, write_in_parts};

use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;

pub(crate) fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("cannot read '{}': {cause}", path.display()))
}

/// The bytes of a file. One of more than `limit` bytes is refused without reading the rest.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let failed = |cause| cannot_read(path, cause);
    let source: Box<dyn Read> = if path == "-" {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(failed)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() > limit {
        let size = if limit.is_multiple_of(1 << 20) {
            format!("{} MiB", limit >> 20)
        } else {
            format!("{limit} bytes")
        };
        return Err(cannot_read(path, format!("the file is past the limit of {size}")));
    }
    Ok(bytes)
}

/// The text of a file of at most `limit` bytes, as [`decode`] gives it.
pub fn read_text(path: &Path, limit: usize) -> Result<String> {
    decode(&read(path, limit)?).map_err(|cause| cannot_read(path, cause))
}
