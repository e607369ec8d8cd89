//! Sweeps. A row crosses as a line of JSON.

use crate::error::Answer;
use crate::proof::{Figure, Proof};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use streamer_evans::sweep::{self, Reader, Request, Row, Tally};
use streamer_evans::{Error, Progress, Report, Result, plot};

/// The options of the command `sweep`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    field: String,
    diffusion: String,
    k: Option<String>,
    quantities: Vec<String>,
    ionization: String,
    digits: Option<u32>,
    on_curve: bool,
    shard: String,
    time_limit: Option<f64>,
}

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Plan(sweep::Plan);

fn encode(row: &Row) -> String {
    serde_json::to_string(row).expect("plain data")
}

impl Plan {
    /// The thread that writes the rows proves none, so a sweep takes one thread more than a proof.
    fn complete(&self, path: &Path, progress: &Progress) -> Result<Tally> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads() + 1).build();
        let pool = pool.map_err(|cause| Error::BadInput(format!("cannot start the threads: {cause}")))?;
        pool.install(|| self.0.run(path, progress))
    }
}

#[pymethods]
impl Plan {
    #[new]
    fn new(options: Options) -> Answer<Self> {
        let mut request = Request::new(options.field.parse()?, options.diffusion.parse()?);
        request.wave_numbers = options.k.as_deref().map(str::parse).transpose()?;
        request.quantities = options.quantities.iter().map(|name| name.parse()).collect::<Result<_>>()?;
        (request.law, request.shard) = (options.ionization.parse()?, options.shard.parse()?);
        (request.digits, request.on_curve) = (options.digits, options.on_curve);
        request.time_limit =
            options.time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        Ok(Self(sweep::Plan::new(request)?))
    }

    fn rows(&self) -> u64 {
        self.0.rows()
    }

    /// For each batch that the file lacks, its first row and the one past its last.
    fn missing(&self, py: Python<'_>, path: PathBuf) -> Answer<Vec<(u64, u64)>> {
        Ok(py.detach(|| self.0.missing(&path))?.into_iter().map(|rows| (rows.start, rows.end)).collect())
    }

    /// Completes the file on this machine.
    fn run(&self, py: Python<'_>, path: PathBuf, call: Call) -> Answer<Proof> {
        let watch = Watch::default();
        let tally = watch.run(py, &call, || self.complete(&path, &watch.progress()))?;
        Ok(Proof::new(&watch, Report::sweep(&path, tally, self.0.request().on_curve)))
    }

    fn prove(&self, py: Python<'_>, start: u64, stop: u64, call: Call) -> Answer<Vec<String>> {
        let watch = Watch::default();
        Ok(watch
            .run(py, &call, || self.0.prove(start..stop, &watch.progress()))?
            .iter()
            .map(encode)
            .collect())
    }

    /// Saves `rows`. The report is that of a file which had `resumed` rows, and is now complete.
    fn add(&self, py: Python<'_>, rows: Vec<String>, resumed: u64, path: PathBuf) -> Answer<Proof> {
        let decode = |row: &String| {
            serde_json::from_str(row).map_err(|cause| Error::BadInput(format!("this is no row: {cause}")))
        };
        let mut tally =
            py.detach(|| self.0.add(rows.iter().map(decode).collect::<Result<Vec<Row>>>()?, &path))?;
        tally.resumed = resumed;
        Ok(Proof::new(&Watch::default(), Report::sweep(&path, tally, self.0.request().on_curve)))
    }
}

/// The rows of a file, as they are asked for.
#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Rows(Mutex<Reader>);

#[pymethods]
impl Rows {
    #[new]
    fn new(path: PathBuf) -> Answer<Self> {
        Ok(Self(Mutex::new(Reader::open(&path)?)))
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&self) -> Answer<Option<String>> {
        let row = self.0.lock().unwrap_or_else(PoisonError::into_inner).next().transpose()?;
        Ok(row.as_ref().map(encode))
    }
}

#[pyfunction]
pub fn merge(py: Python<'_>, shards: Vec<PathBuf>, out: PathBuf) -> Answer<Proof> {
    let tally = py.detach(|| sweep::merge(&shards, &out))?;
    Ok(Proof::new(&Watch::default(), Report::merge(&out, tally)))
}

#[pyfunction]
pub fn sweep_figure(py: Python<'_>, path: PathBuf) -> Answer<Figure> {
    Ok(Figure(py.detach(|| plot::sweep(Reader::open(&path)?))?))
}
