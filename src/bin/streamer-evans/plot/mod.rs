//! Pictures as SVG. They show the centres of enclosures, and are no part of a proof.
//!
//! A [`Plot`] is two [`Axis`] and some [`Series`]; [`svg`] lays plots out on a page. The other
//! modules build the plots of one kind of result.

mod axis;
pub mod certified;
mod draw;
pub mod paper;
mod series;
pub mod simulation;
pub mod spectrum;
pub mod sweep;
#[cfg(test)]
mod tests;

pub use axis::Axis;
pub use draw::svg;
pub use series::{Point, Series};

use crate::failure::Outcome;
use crate::files;
use std::path::Path;
use streamer_evans::Parameters;

/// One panel.
pub struct Plot {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Plot {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// Adds series, which are drawn over the earlier ones.
    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Writes a page with this panel alone.
    pub fn write(self, path: &Path) -> Outcome {
        files::write(path, svg(&[self], 1).as_bytes())
    }
}

/// `value` to four significant digits, for a label.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs());
    if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }.replace('-', "−")
}

/// Names a front in a title or a legend.
pub fn caption(parameters: &Parameters) -> String {
    let [field, diffusion] = [parameters.field(), parameters.diffusion()].map(|value| short(value.to_f64()));
    match parameters.ionization().to_string().as_str() {
        "townsend" => format!("E∞ = {field}, D = {diffusion}"),
        law => format!("E∞ = {field}, D = {diffusion}, {law}"),
    }
}
