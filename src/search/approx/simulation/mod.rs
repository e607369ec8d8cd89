//! The nonlinear initial value problem for σ, ρ and φ in two dimensions.
//!
//! [`growth_rate`] ripples the planar front and watches the ripple grow; [`planar_relaxation`]
//! watches a steep front settle. Neither uses the linearised equations, so agreement with a
//! certified s(k) checks the linearisation as well. The scheme is of fourth order in ξ and t, and
//! spectral across the front. `docs/simulation.md` describes it.

mod density;
mod fit;
mod grid;
mod growth;
mod measure;
mod plan;
mod poisson;
mod relaxation;
mod run;
mod solver;
mod start;
mod stencil;
#[cfg(test)]
mod tests;

pub use density::Density;
pub use fit::{Fit, Sample};
pub use growth::{ErrorEstimate, Estimate, growth_rate, growth_rates, growth_rates_from};
pub use plan::Options;
pub use relaxation::{SpeedSample, planar_relaxation};
pub use run::Settings;
pub use start::Ripple;
