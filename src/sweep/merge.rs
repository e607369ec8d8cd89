//! Joins the shards of a sweep into the file that one run would have written.

use super::plan::MAX_SHARDS;
use super::reader::Reader;
use super::resume::{lock, write};
use super::row::{Row, Status, Tally};
use crate::LawFacts;
use crate::error::{Error, Result};
use crate::files::{Guard, cannot_write};
use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};

/// Writes `out` only if `paths` are all the shards of one sweep, each complete. It replaces no file
/// but an earlier one of the whole sweep that has no more proved.
pub fn merge(paths: &[PathBuf], out: &Path) -> Result<Tally> {
    Guard::default().inputs(paths).outputs("--out", [out]).check()?;
    let rows = check(paths)?;
    // Each reader is filed under the number of its next row.
    let mut heads = BTreeMap::new();
    let advance = |heads: &mut BTreeMap<u64, (Row, Reader)>, mut reader: Reader| -> Result<()> {
        if let Some(row) = reader.next().transpose()? {
            if heads.contains_key(&row.row) {
                return Err(reader.refuse(&format!("row {} is in two shards", row.row)));
            }
            heads.insert(row.row, (row, reader));
        }
        Ok(())
    };
    paths.iter().try_for_each(|path| advance(&mut heads, Reader::open(path)?))?;
    let merged = (0..).map_while(|due| {
        let (number, (row, reader)) = heads.pop_first()?;
        Some(if number == due {
            advance(&mut heads, reader).map(|()| Row { shard: 1, shards: 1, rows, ..row })
        } else {
            Err(reader.refuse(&format!("it is row {number}, where row {due} is due")))
        })
    });
    let (mut law, mut strongest) = (String::new(), None);
    let note = |row: &Result<Row>| {
        if let Ok(row) = row {
            law.clone_from(&row.ionization);
            strongest = strongest.take().into_iter().chain(row.exact_field()).min();
        }
    };
    let tally = write_over(merged.inspect(note), out)?;
    // Of a law from another crate the file has only the name, so nothing can be checked.
    let facts = |field| law.parse().map_or(LawFacts::PROMISED, |law| LawFacts::up_to(&law, &field));
    Ok(Tally { law: strongest.map(facts), ..tally })
}

/// Writes a whole file, unless that would lose anything that `path` holds now.
pub(super) fn write_over(rows: impl Iterator<Item = Result<Row>>, path: &Path) -> Result<Tally> {
    if path == "-" || !path.is_file() {
        return write(rows, path);
    }
    let refuse =
        |what: &str| cannot_write(path, format!("it holds {what}; remove it, or choose another --out"));
    let _lock = lock(File::open(path).map_err(|cause| cannot_write(path, cause))?, path)?;
    let mut old = Reader::open(path)?;
    let checked = rows.map(|new| {
        let new = new?;
        match old.next() {
            Some(Ok(_)) | None if old.has_additions => {
                Err(refuse("titles, comments or columns that would be lost"))
            }
            None if old.rest().is_empty() || new.row > 0 => Ok(new),
            None | Some(Err(_)) => Err(refuse("something else than this sweep")),
            Some(Ok(row)) if row.sweep != new.sweep => Err(refuse("another sweep")),
            Some(Ok(row)) if row.clone().blank() != new.clone().blank() => {
                Err(refuse("another part of this sweep"))
            }
            Some(Ok(row)) if row.status == Status::Proved && new.status != Status::Proved => {
                Err(refuse(&format!("a proof of row {}, which would be lost", row.row)))
            }
            Some(Ok(_)) => Ok(new),
        }
    });
    write(checked, path)
}

/// The first row of a file, if it has any, and the number of its rows.
fn survey(path: &Path) -> Result<Option<(Row, u64)>> {
    let mut reader = Reader::open(path)?;
    let Some(first) = reader.next().transpose()? else { return Ok(None) };
    let identity = |row: &Row| (row.sweep.clone(), row.shard, row.shards, row.rows);
    let mut count = 1;
    while let Some(row) = reader.next().transpose()? {
        count += 1;
        if identity(&row) != identity(&first) {
            return Err(reader.refuse("it is from another sweep or shard than the first row"));
        }
        if count > first.rows {
            return Err(
                reader.refuse(&format!("this shard has only {} rows, so one is repeated", first.rows))
            );
        }
    }
    Ok(Some((first, count)))
}

/// Names every shard that is missing or unfinished, or else returns the rows of the whole sweep.
fn check(paths: &[PathBuf]) -> Result<u64> {
    let refuse = |message: String| Err(Error::BadInput(message));
    let mut shards: BTreeMap<u64, (&Path, Row, u64)> = BTreeMap::new();
    for path in paths {
        let Some((row, count)) = survey(path)? else { continue };
        let both = |other: &Path| format!("'{}' and '{}'", other.display(), path.display());
        match shards.values().next() {
            _ if row.shards > MAX_SHARDS => {
                return refuse(format!("{} shards are past the limit of {MAX_SHARDS}", row.shards));
            }
            Some((other, first, _)) if first.sweep != row.sweep => {
                return refuse(format!("{} are from different sweeps", both(other)));
            }
            Some((other, first, _)) if first.shards != row.shards => {
                return refuse(format!(
                    "{} divide the sweep into {} and {} shards",
                    both(other),
                    first.shards,
                    row.shards
                ));
            }
            _ => {}
        }
        if let Some((other, row, _)) = shards.insert(row.shard, (path, row, count)) {
            return refuse(format!("{} are both shard {}/{}", both(other), row.shard, row.shards));
        }
    }
    let Some(count) = shards.values().next().map(|(_, row, _)| row.shards) else {
        return refuse("all shards are missing: none of the files has a row".into());
    };
    let missing: Vec<_> =
        (1..=count).filter(|index| !shards.contains_key(index)).map(|index| index.to_string()).collect();
    let mut faults = Vec::from_iter(
        (!missing.is_empty()).then(|| format!("missing shards of {count}: {}", missing.join(","))),
    );
    for (path, row, done) in shards.values().filter(|(_, row, done)| *done != row.rows) {
        faults.push(format!(
            "shard {} is unfinished: '{}' has {done} of {} rows",
            row.shard,
            path.display(),
            row.rows
        ));
    }
    if !faults.is_empty() {
        return refuse(format!("{}; run them again, and they resume", faults.join("; ")));
    }
    Ok(shards.values().map(|(_, _, done)| done).sum())
}
