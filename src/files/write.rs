//! Output that is written whole or not at all.

use crate::error::{Error, Result};
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// A longer chain of links is taken for a loop.
const MAX_LINKS: usize = 40;

pub(crate) fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("cannot write '{}': {cause}", path.display()))
}

/// The one spelling of the place that `path` leads to, whether or not a file is there yet.
pub(super) fn resolve(path: &Path) -> Result<PathBuf> {
    let failed = |cause: std::io::Error| cannot_write(path, cause.kind());
    let mut place = std::path::absolute(path).map_err(failed)?;
    for _ in 0..MAX_LINKS {
        let is_folder = place.is_dir() || place.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (place.parent(), place.file_name(), is_folder) else {
            return Err(cannot_write(path, "it is a folder"));
        };
        let folder = folder.canonicalize().map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => cannot_write(path, "its folder does not exist"),
            _ => failed(cause),
        })?;
        match place.read_link() {
            Ok(target) => place = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(cannot_write(path, "its links form a loop"))
}

/// An empty file that can take the place of `path`, and that place.
pub(super) fn draft(path: &Path) -> Result<(NamedTempFile, PathBuf)> {
    let (target, mut builder) = (resolve(path)?, tempfile::Builder::new());
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    match target.metadata().map(|found| found.permissions()) {
        Ok(permissions) if permissions.readonly() => return Err(cannot_write(path, "it is read-only")),
        Ok(permissions) => drop(builder.permissions(permissions)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => {}
        Err(cause) => return Err(cannot_write(path, cause.kind())),
    }
    let mut drafts = drafts();
    let drafts = drafts.as_mut().ok_or_else(|| cannot_write(path, "the program is stopping"))?;
    let file = builder.tempfile_in(target.parent().unwrap_or(&target));
    let file = file.map_err(|cause| cannot_write(path, cause.kind()))?;
    drafts.retain(|other| other.exists());
    drafts.push(file.path().to_owned());
    Ok((file, target))
}

/// Whether `path` is a device or a pipe, which a rename would destroy.
pub(super) fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether `path` is `-`, or the file to which standard output was redirected.
pub(super) fn is_standard_output(path: &Path) -> bool {
    path == "-" || is_open_as(path, same_file::Handle::stdout)
}

/// Whether `path` is a regular file, and the one behind `handle`.
pub(super) fn is_open_as(path: &Path, handle: fn() -> std::io::Result<same_file::Handle>) -> bool {
    path.is_file()
        && same_file::Handle::from_path(path).is_ok_and(|file| handle().is_ok_and(|open| open == file))
}

/// The temporary files that are being filled. `None` once they have been abandoned.
fn drafts() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    static DRAFTS: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files of all writes under way, and fails all later ones. It is for a
/// process that is about to exit without unwinding.
pub fn abandon_drafts() {
    for path in drafts().take().into_iter().flatten() {
        // It may have been renamed just now.
        let _ = std::fs::remove_file(path);
    }
}

/// Replaces the file atomically. A link is followed, not replaced. A reader of standard output
/// that has stopped reading is no error.
pub fn write(path: &Path, contents: &[u8]) -> Result<()> {
    if !is_standard_output(path) {
        return write_in_parts(path, |write| write(contents));
    }
    match std::io::stdout().write_all(contents).and_then(|()| std::io::stdout().flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cannot_write(path, cause)),
        _ => Ok(()),
    }
}

/// The same for contents that `produce` hands over part by part. If it fails, the file stays as it was.
/// A reader that stops reading is an error here, as the rest is then never produced.
pub(crate) fn write_in_parts(
    path: &Path,
    produce: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>,
) -> Result<()> {
    let failed = |cause| cannot_write(path, cause);
    let fill = |writer: &mut dyn Write| {
        produce(&mut |part| writer.write_all(part).map_err(failed))?;
        writer.flush().map_err(failed)
    };
    if is_standard_output(path) {
        return fill(&mut std::io::stdout());
    }
    if is_stream(path) {
        return fill(&mut File::create(path).map_err(failed)?);
    }
    let (file, target) = draft(path)?;
    fill(&mut BufWriter::new(file.as_file()))?;
    file.as_file().sync_all().map_err(failed)?;
    file.persist(&target).map(drop).map_err(|cause| failed(cause.error))
}
