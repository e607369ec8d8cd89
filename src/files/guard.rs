//! The check, before any work, that a run can write all its files and loses none.

use super::write::{draft, is_open_as, is_standard_output, is_stream, resolve};
use crate::error::{Error, Result};
use std::path::{Path, PathBuf};

/// The files that one run reads and writes.
///
/// ```
/// use streamer_evans::files::Guard;
///
/// let guard = Guard::default().inputs(["claims.csv"]).outputs("--plot", ["./claims.csv"]);
/// assert!(guard.check().is_err());
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Guard {
    inputs: Vec<PathBuf>,
    /// Each with the name by which the user knows it.
    outputs: Vec<(String, PathBuf)>,
}

impl Guard {
    /// Adds files that are read. An `Option` of a path will do.
    pub fn inputs(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.inputs.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Adds files that are written. Messages call them `name`.
    pub fn outputs(mut self, name: &str, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.outputs.extend(paths.into_iter().map(|path| (name.to_owned(), path.as_ref().to_owned())));
        self
    }

    /// Refuses an output that cannot be written, or that is an input or another output, under any
    /// spelling and through any link. It changes no file.
    pub fn check(&self) -> Result<()> {
        let refuse = |message| Err(Error::BadInput(message));
        for (index, (name, path)) in self.outputs.iter().enumerate() {
            let is_printed = is_standard_output(path);
            if !is_printed && is_stream(path) {
                continue;
            }
            let is_read = |input: &&PathBuf| match input.to_str() {
                Some("-") => path != "-" && is_open_as(path, same_file::Handle::stdin),
                _ if path == "-" => is_standard_output(input),
                _ => is_same(input, path),
            };
            if let Some(input) = self.inputs.iter().find(is_read) {
                let input = input.display();
                return refuse(format!("{name} would replace the input '{input}'; choose another name"));
            }
            for (other_name, other) in &self.outputs[..index] {
                if is_printed && is_standard_output(other) {
                    return refuse(format!("{other_name} and {name} cannot both go to standard output"));
                }
                if path != "-" && other != "-" && is_same(other, path) {
                    return refuse(format!(
                        "{other_name} and {name} name the same file, '{}'",
                        path.display()
                    ));
                }
            }
            if !is_printed {
                draft(path)?;
            }
        }
        Ok(())
    }

    /// Whether one of the outputs is standard output.
    pub fn takes_standard_output(&self) -> bool {
        self.outputs.iter().any(|(_, path)| is_standard_output(path))
    }
}

fn is_same(first: &Path, second: &Path) -> bool {
    if first.is_file() && second.is_file() {
        return same_file::is_same_file(first, second).unwrap_or(false);
    }
    // These systems ignore case in names, unless they were set up otherwise.
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    resolve(first).is_ok_and(|first| {
        resolve(second).is_ok_and(|second| {
            first == second || ignores_case && first.as_os_str().eq_ignore_ascii_case(second)
        })
    })
}
