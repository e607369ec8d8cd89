//! The diffusion layer.

use crate::error::Answer;
use crate::proof::{Proof, owning};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use std::sync::Arc;
use streamer_evans::{Exact, Report, Samples, Statement, plot};

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Layer {
    layer: Arc<streamer_evans::Layer>,
    watch: Watch,
}

#[pymethods]
impl Layer {
    #[new]
    fn new(py: Python<'_>, digits: Option<u32>, call: Call) -> Answer<Self> {
        let watch = Watch::default();
        let layer = watch.run(py, &call, || streamer_evans::Layer::prove_with(&watch.options(digits)?))?;
        Ok(Self { layer: layer.into(), watch })
    }

    fn summary(&self) -> Proof {
        let (layer, mut report) = (self.layer.clone(), Report::new("layer"));
        report.enclosure("k_0_limit", "K₀", layer.k_0_limit()).key("isolation", layer.isolation());
        report
            .proved(&format!("the layer has a neutral mode at K₀, and none else in {}.", layer.isolation()));
        report.not_proved("that the full problem tends to the layer as ε → 0. `region` proves it of k₀ for Townsend's law; the rest is formal.");
        Proof::new(&self.watch, report).with_statements(move || [Statement::layer(&layer)])
    }

    fn growth(&self, py: Python<'_>, k: &str, call: Call) -> Answer<Proof> {
        let (layer, k): (_, Exact) = (self.layer.clone(), k.parse()?);
        let growth = self.watch.run(py, &call, || layer.growth(&k))?;
        Ok(Proof::new(&self.watch, Report::layer_growth(&k, &growth))
            .with_statements(move || [Statement::layer_growth(&layer, &k, &growth)]))
    }

    fn curve(&self, py: Python<'_>, call: Call) -> Answer<Proof> {
        let layer = self.layer.clone();
        let curve = Arc::new(self.watch.run(py, &call, || layer.curve())?);
        let mut report = Report::layer(&layer, &curve);
        report.key("k_0", curve.k_0());
        Ok(Proof::new(&self.watch, report)
            .with_statements(
                owning!([curve] move || [Statement::layer(&layer), Statement::layer_curve(&layer, &curve)]),
            )
            .with_figure(owning!([curve] move || plot::layer(&curve)))
            .with_samples(owning!([curve] move || Samples::layer(&curve)))
            .with_function(move |points| Ok(vec![curve.at(&points[0])?])))
    }
}
