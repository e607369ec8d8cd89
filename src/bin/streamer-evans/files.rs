//! Output that is written whole or not at all.

use crate::failure::{Failure, Outcome};
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::BadInput(format!("cannot write '{}': {cause}", path.display()))
}

fn temporary_beside(path: &Path) -> Outcome<tempfile::NamedTempFile> {
    if path.is_dir() {
        return Err(cannot_write(path, "it is a folder"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder).map_err(|cause| cannot_write(path, cause.kind()))
}

/// Whether `path` is a device or a pipe, which a rename would destroy.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Refuses a path that cannot be written, before a long proof starts.
pub fn check_writable<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Outcome {
    paths.into_iter().filter(|path| !is_stream(path)).try_for_each(|path| temporary_beside(path).map(drop))
}

/// Replaces the file atomically. A link is followed, not replaced.
pub fn write(path: &Path, contents: &[u8]) -> Outcome {
    write_in_parts(path, |write| write(contents))
}

/// The same for contents that `produce` hands over part by part. If it fails, the file stays as it was.
pub fn write_in_parts(
    path: &Path,
    produce: impl FnOnce(&mut dyn FnMut(&[u8]) -> Outcome) -> Outcome,
) -> Outcome {
    let failed = |cause| cannot_write(path, cause);
    let fill = |file: &File| {
        let mut writer = BufWriter::new(file);
        produce(&mut |part| writer.write_all(part).map_err(failed))?;
        writer.flush().map_err(failed)
    };
    if is_stream(path) {
        return fill(&File::create(path).map_err(failed)?);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let file = temporary_beside(&target)?;
    fill(file.as_file())?;
    file.as_file().sync_all().map_err(failed)?;
    file.persist(&target).map(drop).map_err(|cause| failed(cause.error))
}

/// Writes to standard output. A reader that has stopped reading is no error.
pub fn print(text: &str) -> Outcome {
    crate::progress::clear();
    match std::io::stdout().write_all(text.as_bytes()).and_then(|()| std::io::stdout().flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(cannot_write(Path::new("standard output"), cause))
        }
        _ => Ok(()),
    }
}
