//! Joins the shards of a sweep into the file that one run would have written.

use super::plan::MAX_SHARDS;
use super::reader::Reader;
use super::row::{Format, Row, Tally};
use crate::failure::{Failure, Outcome};
use crate::files;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Writes `out` only if `paths` are all the shards of one sweep, each complete.
pub fn merge(paths: &[PathBuf], out: &Path) -> Outcome<Tally> {
    let rows = check(paths)?;
    // Each reader is filed under the number of its next row.
    let mut heads = BTreeMap::new();
    let advance = |heads: &mut BTreeMap<u64, (Row, Reader)>, mut reader: Reader| -> Outcome {
        if let Some(row) = reader.next_row()? {
            if heads.contains_key(&row.row) {
                return Err(reader.refuse(&format!("row {} is in two shards", row.row)));
            }
            heads.insert(row.row, (row, reader));
        }
        Ok(())
    };
    paths.iter().try_for_each(|path| advance(&mut heads, Reader::open(path)?))?;

    let (format, mut tally) = (Format::of(out), Tally::default());
    files::write_in_parts(out, |write| {
        write(format.header().as_bytes())?;
        while let Some((number, (row, reader))) = heads.pop_first() {
            if number != tally.total() {
                return Err(reader.refuse(&format!("it is row {number}, where row {} is due", tally.total())));
            }
            tally.count(&row);
            write(&format.encode(&Row { shard: 1, shards: 1, rows, ..row }))?;
            advance(&mut heads, reader)?;
        }
        Ok(())
    })?;
    Ok(tally)
}

/// The first row of a file, if it has any, and the number of its rows.
fn survey(path: &Path) -> Outcome<Option<(Row, u64)>> {
    let mut reader = Reader::open(path)?;
    let Some(first) = reader.next_row()? else { return Ok(None) };
    let identity = |row: &Row| (row.sweep.clone(), row.shard, row.shards, row.rows);
    let mut count = 1;
    while let Some(row) = reader.next_row()? {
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
fn check(paths: &[PathBuf]) -> Outcome<u64> {
    let refuse = |message: String| Err(Failure::BadInput(message));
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
