//! A result of any kind: its report, and what else can be made of it.

use crate::error::Answer;
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::path::PathBuf;
use streamer_evans::{Bounds, Certificate, Error, Exact, Report, Result, Samples, Statement, plot};

type Maker<T> = Option<Box<dyn Fn() -> Result<T> + Send + Sync>>;
type Function = Option<Box<dyn Fn(&[Exact]) -> Result<Vec<Bounds>> + Send + Sync>>;

/// The ends of an enclosure, as decimals that are rounded outward.
pub type Ends = (String, String);

pub fn ends(value: Bounds) -> Ends {
    (value.lower_decimal(), value.upper_decimal())
}

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Proof {
    watch: Watch,
    report: Report,
    statements: Maker<Vec<Statement>>,
    figure: Maker<plot::Figure>,
    samples: Maker<Samples>,
    function: Function,
}

fn absent(what: &str) -> Error {
    Error::NoSuchQuantity(format!("this result has no {what}"))
}

impl Proof {
    pub fn new(watch: &Watch, report: Report) -> Self {
        Self { watch: watch.clone(), report, statements: None, figure: None, samples: None, function: None }
    }

    pub fn with_statements<I: IntoIterator<Item = Result<Statement>>>(
        self,
        make: impl Fn() -> I + Send + Sync + 'static,
    ) -> Self {
        Self { statements: Some(Box::new(move || make().into_iter().collect())), ..self }
    }

    pub fn with_figure(self, make: impl Fn() -> Result<plot::Figure> + Send + Sync + 'static) -> Self {
        Self { figure: Some(Box::new(make)), ..self }
    }

    pub fn with_samples(self, make: impl Fn() -> Result<Samples> + Send + Sync + 'static) -> Self {
        Self { samples: Some(Box::new(make)), ..self }
    }

    pub fn with_function(
        self,
        enclose: impl Fn(&[Exact]) -> Result<Vec<Bounds>> + Send + Sync + 'static,
    ) -> Self {
        Self { function: Some(Box::new(enclose)), ..self }
    }

    fn make<T: Send>(&self, py: Python<'_>, call: &Call, maker: &Maker<T>, what: &str) -> Answer<T> {
        self.watch.run(py, call, maker.as_ref().ok_or_else(|| absent(what))?)
    }
}

#[pymethods]
impl Proof {
    fn text(&self) -> String {
        self.report.text()
    }

    fn json(&self) -> String {
        self.report.json()
    }

    fn certificate(&self, py: Python<'_>, call: Call) -> Answer<String> {
        Ok(Certificate::new(self.make(py, &call, &self.statements, "certificate")?)?.to_json())
    }

    fn figure(&self, py: Python<'_>, call: Call) -> Answer<Figure> {
        self.make(py, &call, &self.figure, "plot").map(Figure)
    }

    fn csv(&self, py: Python<'_>, call: Call) -> Answer<String> {
        Ok(self.make(py, &call, &self.samples, "samples")?.csv())
    }

    /// The components of the proved function at one point, or over the range between two.
    fn enclose(&self, points: Vec<String>) -> Answer<Vec<Ends>> {
        let points = points.iter().map(|point| point.parse()).collect::<Result<Vec<_>>>()?;
        let function = self.function.as_ref().filter(|_| !points.is_empty());
        Ok(function.ok_or_else(|| absent("such value"))?(&points)?.into_iter().map(ends).collect())
    }
}

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Figure(pub plot::Figure);

#[pymethods]
impl Figure {
    fn svg(&self) -> String {
        self.0.svg()
    }

    fn png(&self, py: Python<'_>) -> Answer<Vec<u8>> {
        Ok(py.detach(|| self.0.png())?)
    }

    fn pdf(&self, py: Python<'_>) -> Answer<Vec<u8>> {
        Ok(py.detach(|| self.0.pdf())?)
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> Answer<()> {
        Ok(py.detach(|| self.0.write(&path))?)
    }
}

/// A closure that owns a clone of each of the named values.
macro_rules! owning {
    ([$($name:ident),*] $closure:expr) => {{
        $(let $name = $name.clone();)*
        $closure
    }};
}
pub(crate) use owning;
