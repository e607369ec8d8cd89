//! Claims from a user's file: its bytes become tables, each header a layout, and each row claims.

mod cell;
mod header;
mod marks;
mod own_output;
mod reader;
mod record;
mod role;
mod table;
mod text;
mod workbook;

use super::claim::{Claim, Claims, Subject, Unread};
use super::quantity::{Formula, Quantity};
use crate::check::arithmetic::Exact;
use crate::check::model::{Law, Parameters};
use crate::error::{Error, Result};
use crate::files;
use std::path::Path;

fn bad(message: impl Into<String>) -> Error {
    Error::BadInput(message.into())
}

/// What a file of claims leaves unsaid.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileOptions {
    /// E∞, for the rows that give none.
    pub field: Option<Exact>,
    /// D, for the rows that give none.
    pub diffusion: Option<Exact>,
    /// The law, for the rows that name none.
    pub ionization: Law,
    /// The sheet of a workbook. It is needed only if several hold claims.
    pub sheet: Option<String>,
}

impl Claims {
    /// The largest file, in bytes.
    pub const MAX_BYTES: usize = 8 << 20;
    /// The most rows in a file.
    pub const MAX_ROWS: usize = 10_000;

    /// [`Claims::read_with`], where `law` holds for the rows that name none.
    pub fn read(bytes: &[u8], law: &Law) -> Result<Self> {
        Self::read_with(bytes, &FileOptions { ionization: law.clone(), ..FileOptions::default() })
    }

    /// Reads a table in text, a workbook, or this program's own output, as `docs/audit.md` describes them.
    ///
    /// A row that cannot be read becomes a [`BadRow`](super::BadRow) of the audit.
    ///
    /// # Errors
    /// [`Error::BadInput`] if the file as a whole is no table of claims, or is past a limit.
    pub fn read_with(bytes: &[u8], options: &FileOptions) -> Result<Self> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(bad(format!(
                "the file is past the limit of {} MiB; split it",
                Self::MAX_BYTES >> 20
            )));
        }
        let sheet = if workbook::is_workbook(bytes) {
            workbook::read(bytes, options.sheet.as_deref())?
        } else if options.sheet.is_some() {
            return Err(bad("a sheet was named, but this is no workbook"));
        } else {
            let text = files::decode(bytes)?;
            own_output::read(&text).unwrap_or_else(|| text::read(&text))?
        };
        reader::claims(sheet, options)
    }

    /// [`Claims::read_with`] on the file at `path`, where `-` is standard input.
    pub fn open(path: &Path, options: &FileOptions) -> Result<Self> {
        Self::read_with(&files::read(path, Self::MAX_BYTES)?, options)
            .map_err(|cause| files::cannot_read(path, cause))
    }

    /// The one claim that `quantity` has the `value`, both spelt as in a file. Its [`Finding`](super::Finding)
    /// prints the claim, the enclosure and the gap.
    ///
    /// # Errors
    /// [`Error::BadInput`] if either is malformed, or if the quantity needs an argument that is absent.
    pub fn one(quantity: &str, front: Option<&Parameters>, k: Option<&Exact>, value: &str) -> Result<Self> {
        let quantity = Quantity::find(quantity)?;
        let (formula, missing) = (quantity.formula, |what| bad(format!("{} needs {what}", quantity.key)));
        let subject = Subject {
            quantity,
            parameters: formula
                .needs_front()
                .then(|| front.cloned().ok_or_else(|| missing("a front")))
                .transpose()?,
            k: formula
                .needs_wave_number()
                .then(|| k.cloned().ok_or_else(|| missing("a wave number")))
                .transpose()?,
            s: matches!(formula, Formula::Evans(_))
                .then(|| Err(missing("a table with a column s")))
                .transpose()?,
        };
        let claim = Claim::printed(subject, value.trim().to_owned(), value.parse()?);
        Ok(Self { claims: vec![claim], unread: Unread::default(), is_paper: false })
    }
}
