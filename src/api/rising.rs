//! The whole curve without diffusion.

use super::front::{Front, check_wave_number};
use crate::check::arithmetic::{Bounds, Enclosure, Exact};
use crate::check::no_diffusion::Rising;
use crate::error::{Error, Result};
use crate::search::rising;

/// A proof that at D = 0 each k > 0 has exactly one positive eigenvalue s(k), which rises strictly from 0 to f(|E∞|)/2.
#[derive(Clone, Debug)]
pub struct RisingCurve {
    curve: Rising,
    power: f64,
    error: Bounds,
}

impl Front {
    /// Proves the whole curve of a front with D = 0 and an increasing α. It takes seconds, and ignores the digits
    /// of the options. Complex eigenvalues are not examined.
    pub fn rising_curve(&self) -> Result<RisingCurve> {
        if self.parameters().diffusion().0 != 0 {
            return Err(Error::BadInput("the curve rises at all k only for D = 0".into()));
        }
        let (sigma_minus, progress) = (self.sigma_minus().midpoint(), &self.options.progress);
        let curve =
            rising::prove(self.parameters(), sigma_minus, progress).map_err(|failure| match failure {
                Error::Unproved { step, reason } if !reason.contains("; ") => {
                    Error::unproved(step, reason + "; try `growth` at single wave numbers")
                }
                other => other,
            })?;
        let power = rising::best_power(&curve, sigma_minus);
        progress.go_on()?;
        Ok(RisingCurve { error: Bounds::new(curve.least_crossover_error(power))?, curve, power })
    }
}

impl RisingCurve {
    /// s(k), to about 1e-6·f(|E∞|), and crudely past the [`threshold`](Self::threshold). [`Front::growth`] is sharper.
    pub fn at(&self, k: &Exact) -> Result<Bounds> {
        check_wave_number(k)?;
        Bounds::new(self.curve.at(k.enclose(64)))
    }

    /// About the k from which on an a-priori estimate suffices.
    pub fn threshold(&self) -> f64 {
        self.curve.end()[0].lower()
    }

    /// The infimum over all p > 0 of the largest relative error over all k > 0 of the paper's form (6.4),
    /// s ≈ |E∞|k/(1 + (2k/α)ᵖ)^(1/p).
    pub fn crossover_error(&self) -> Bounds {
        self.error
    }

    /// A power p whose error lies in that enclosure.
    pub fn crossover_power(&self) -> f64 {
        self.power
    }
}
