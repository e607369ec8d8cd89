//! Figures for a journal's column, as SVG, PNG or PDF. They show the centres of enclosures, and are
//! no part of a proof.
//!
//! The functions here draw the results of the library. For another picture, a [`Plot`] is two
//! [`Axis`] and some [`Series`], and a [`Figure`] stacks plots.
//!
//! ```
//! use streamer_evans::plot::{Axis, Figure, Plot, Series};
//!
//! let plot = Plot::new("A test", Axis::linear("wave number $k$"), Axis::linear("$s/s_{max}$")).with([
//!     Series::line([(0.0, 0.0), (1.0, 1.0)]).colour(0).label("theory"),
//!     Series::error_bars([(0.5, 0.45, 0.4..=0.5)]).colour(1).label("measured"),
//! ]);
//! assert!(Figure::from(plot).svg().starts_with("<svg"));
//! ```
//!
//! In each title and label, letters between two `$` are italic, `_{…}` is a subscript, and `^{…}`
//! a superscript. Pass text that is not your own through [`literal`].

mod axis;
mod canvas;
mod certified;
mod draw;
mod figure;
mod paper;
mod region;
mod series;
mod simulation;
mod spectrum;
mod sweep;
#[cfg(test)]
mod tests;
mod text;

pub use axis::Axis;
pub use certified::{branch, curve, front, layer, mode, separate_rates};
pub use figure::Figure;
pub use paper::{PAPER_FIGURES, paper_figures};
pub use region::region;
pub use series::{Point, Series};
pub use simulation::{simulated_amplitudes, simulated_density, simulated_rates};
pub use spectrum::contour;
pub use sweep::{MAX_SWEEP_POINTS, sweep};
pub use text::{literal, short};

use crate::Parameters;

/// One panel of a [`Figure`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Plot {
    /// Empty axes under a `title`, which may be empty.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// Adds series, which are drawn over the earlier ones.
    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }
}

/// Names a front in a title or a legend.
pub fn caption(parameters: &Parameters) -> String {
    let [field, diffusion] = [parameters.field(), parameters.diffusion()].map(|value| short(value.to_f64()));
    let front = format!("$E_{{∞}}$\u{a0}=\u{a0}{field},\u{a0}$D$\u{a0}=\u{a0}{diffusion}");
    front + &law_suffix(&parameters.ionization().to_string())
}

/// Names any law but the default, after a comma.
fn law_suffix(law: &str) -> String {
    if law == "townsend" { String::new() } else { format!(", {}", literal(law)) }
}
