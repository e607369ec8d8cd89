//! A front, and all that can be asked of it.

use crate::error::Answer;
use crate::proof::{Ends, Proof, ends, owning};
use crate::watch::{Call, Watch};
use pyo3::prelude::*;
use rayon::prelude::*;
use std::sync::Arc;
use streamer_evans::{
    Exact, ExactComplex, Growth, Law, Parameters, Report, Result, Samples, Statement, plot,
};

#[pyclass(frozen, module = "streamer_evans._native")]
pub struct Front {
    front: Arc<streamer_evans::Front>,
    watch: Watch,
}

impl Front {
    fn growth_proof(&self, k: Exact, growth: Growth, on_curve: bool) -> Proof {
        let front = self.front.clone();
        Proof::new(&self.watch, Report::growth(&front, &[(k.clone(), Ok(growth.clone()))], on_curve))
            .with_statements(move || [Statement::growth(&front, &k, &growth)])
    }
}

#[pymethods]
impl Front {
    #[new]
    fn new(
        py: Python<'_>,
        field: &str,
        diffusion: &str,
        ionization: &str,
        digits: Option<u32>,
        call: Call,
    ) -> Answer<Self> {
        let law: Law = ionization.parse()?;
        let parameters = Parameters::new(field.parse()?, diffusion.parse()?)?.with_ionization(law);
        let watch = Watch::default();
        let prove = || streamer_evans::Front::prove_with(&parameters, watch.options(digits)?);
        Ok(Self { front: watch.run(py, &call, prove)?.into(), watch })
    }

    fn summary(&self) -> Answer<Proof> {
        let front = &self.front;
        let mut report = Report::front(front);
        report.key("epsilon", front.epsilon()?);
        Ok(Proof::new(&self.watch, report)
            .with_statements(owning!([front] move || [Statement::front(&front)]))
            .with_figure(owning!([front] move || plot::front(&front)))
            .with_samples(owning!([front] move || Samples::profile(&front))))
    }

    fn profile(&self, py: Python<'_>, xi: &str) -> Answer<[Ends; 3]> {
        let profile = py.detach(|| self.front.profile(&xi.parse()?))?;
        Ok([profile.sigma, profile.rho, profile.field].map(ends))
    }

    /// A proof for each wave number, or the error of the first that has none.
    fn growth(&self, py: Python<'_>, ks: Vec<String>, on_curve: bool, call: Call) -> Answer<Vec<Proof>> {
        let (front, ks) = (&self.front, ks.iter().map(|k| k.parse()).collect::<Result<Vec<Exact>>>()?);
        let rates = self.watch.run(py, &call, || {
            if on_curve {
                // This proves the curve once, for all threads.
                front.growth_on_curve(&Exact::default())?;
            }
            let prove = |k| if on_curve { front.growth_on_curve(k) } else { front.growth(k) };
            ks.par_iter().map(prove).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()
        })?;
        Ok(ks.into_iter().zip(rates).map(|(k, growth)| self.growth_proof(k, growth, on_curve)).collect())
    }

    fn mode(&self, py: Python<'_>, k: &str, call: Call) -> Answer<Proof> {
        let (front, k) = (&self.front, k.parse()?);
        let (report, mode) = self.watch.run(py, &call, || {
            let mode = front.mode(&k)?;
            Ok((Report::mode(front, &mode)?, Arc::new(mode)))
        })?;
        Ok(Proof::new(&self.watch, report)
            .with_statements(
                owning!([front, mode] move || [Statement::growth(&front, mode.k(), mode.growth())]),
            )
            .with_figure(owning!([front, mode] move || plot::mode(&front, &mode)))
            .with_samples(owning!([front, mode] move || Samples::mode(&front, &mode)))
            .with_function(move |points| {
                mode.at(&points[0]).map(|at| vec![at.sigma, at.rho, at.field, at.potential])
            }))
    }

    fn rising_curve(&self, py: Python<'_>, call: Call) -> Answer<Proof> {
        let curve = self.watch.run(py, &call, || self.front.rising_curve())?;
        Ok(Proof::new(&self.watch, Report::rising_curve(&self.front, &curve))
            .with_function(move |points| Ok(vec![curve.at(&points[0])?])))
    }

    fn evans(&self, py: Python<'_>, k: &str, s: &str, call: Call) -> Answer<Proof> {
        let (front, k, s): (_, Exact, ExactComplex) = (self.front.clone(), k.parse()?, s.parse()?);
        let value = self.watch.run(py, &call, || front.evans(&k, &s))?;
        Ok(Proof::new(&self.watch, Report::evans(&front, &k, &s, &value))
            .with_statements(move || [Statement::evans(&front, &k, &s, &value)]))
    }

    fn curve(&self, py: Python<'_>, call: Call) -> Answer<Proof> {
        let front = &self.front;
        let curve = Arc::new(self.watch.run(py, &call, || front.curve())?);
        Ok(Proof::new(&self.watch, Report::curve(front, &curve))
            .with_statements(
                owning!([front, curve] move || [Statement::front(&front), Statement::curve(&front, &curve)]),
            )
            .with_figure(owning!([front, curve] move || plot::curve(front.parameters(), &curve)))
            .with_samples(owning!([curve] move || Samples::curve(&curve)))
            .with_function(move |points| match points {
                [from, to] => Ok(vec![curve.over(from, to)?]),
                _ => Ok(vec![curve.at(&points[0])?]),
            }))
    }

    fn separate_rates(&self, py: Python<'_>, call: Call) -> Answer<Proof> {
        let front = &self.front;
        if front.lambda_star().is_some() {
            let message = "separate rates stand in for the curve at D = 0; ask this front for its curve";
            return Err(streamer_evans::Error::BadInput(message.into()).into());
        }
        let (samples, rates) = self.watch.run(py, &call, || Samples::separate_rates(front))?;
        Ok(Proof::new(&self.watch, Report::separate_rates(front, &samples))
            .with_statements(owning!([front, samples] move || {
                let rates = samples.points().iter().zip(&rates);
                rates.map(|(k, growth)| Statement::growth(&front, k, growth)).collect::<Vec<_>>()
            }))
            .with_figure(owning!([front, samples] move || plot::separate_rates(&front, &samples)))
            .with_samples(move || Ok(samples.clone())))
    }

    fn slope(&self, py: Python<'_>, call: Call) -> Answer<Proof> {
        let front = self.front.clone();
        let slope = self.watch.run(py, &call, || front.slope())?;
        Ok(Proof::new(&self.watch, Report::slope(&front, &slope))
            .with_statements(move || [Statement::slope(&front, &slope)]))
    }

    fn spectrum(&self, py: Python<'_>, k: &str, call: Call) -> Answer<Proof> {
        let (front, k) = (self.front.clone(), k.parse()?);
        let spectrum = self.watch.run(py, &call, || front.spectrum(&k))?;
        Ok(Proof::new(&self.watch, Report::spectrum(&front, &spectrum))
            .with_statements(owning!([front, spectrum] move || [Statement::spectrum(&front, &spectrum)]))
            .with_figure(move || Ok(plot::contour(front.parameters(), &spectrum))))
    }

    /// The stable range from `start` on, or else from past k₀, or else from wherever that is easy.
    fn stable_range(&self, py: Python<'_>, start: Option<&str>, past_k_0: bool, call: Call) -> Answer<Proof> {
        let (front, start) = (self.front.clone(), start.map(str::parse).transpose()?);
        let range = self.watch.run(py, &call, || match &start {
            Some(start) => front.stable_from(start),
            None if past_k_0 => front.stable_past_k_0(),
            None => front.stable_at_large_k(),
        })?;
        Ok(Proof::new(&self.watch, Report::stable_range(&front, &range))
            .with_statements(move || [Statement::stability(&front, &range)]))
    }

    fn band(&self, py: Python<'_>, start: Option<&str>, call: Call) -> Answer<Proof> {
        let (front, start) = (self.front.clone(), start.map(str::parse).transpose()?);
        let band = self
            .watch
            .run(py, &call, || start.as_ref().map_or_else(|| front.band(), |k| front.band_from(k)))?;
        Ok(Proof::new(&self.watch, Report::band(&front, &band))
            .with_statements(move || [Statement::band(&front, &band)]))
    }

    fn damped(&self, py: Python<'_>, start: Option<&str>, call: Call) -> Answer<Proof> {
        let (front, start) = (self.front.clone(), start.map(str::parse).transpose()?);
        let prove = || start.as_ref().map_or_else(|| front.damped_modes(), |k| front.no_damped_mode_from(k));
        let modes = self.watch.run(py, &call, prove)?;
        Ok(Proof::new(&self.watch, Report::damped(&front, &modes))
            .with_statements(move || [Statement::damped(&front, &modes)]))
    }
}
