//! The eigenfunction at one wave number.

use super::front::{Front, check_wave_number};
use super::growth::{Growth, GrowthWitness};
use super::shape::explain;
use crate::check::arithmetic::{Bounds, Enclosure, Exact};
use crate::check::evans::{Eigenfunction, Evans};
use crate::error::{Error, Result};
use crate::search::approx::simulation::Ripple;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A growth rate s with its eigenfunction w: U₀(ξ) + δ·w(ξ)·exp(st)·cos kx solves the model to first order in δ.
///
/// It is normalised by ρ(0) = ρ₀′(0), so at ξ = 0 it displaces the ions as U₀′ does.
#[derive(Debug)]
pub struct Mode {
    k: Exact,
    growth: Growth,
    function: Eigenfunction,
    level: Arc<Evans>,
}

/// An eigenfunction at one position.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Perturbation {
    /// Of the electron density σ.
    pub sigma: Bounds,
    /// Of the ion density ρ.
    pub rho: Bounds,
    /// Of the field along the motion, E = −φ′.
    pub field: Bounds,
    /// Of the potential φ.
    pub potential: Bounds,
}

impl Front {
    /// Proves the zero of [`growth`](Self::growth) at `k` > 0, and encloses its eigenfunction. It needs D > 0.
    ///
    /// Digits of the eigenfunction are counted against the largest value of each component. The default aims at six.
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let mode = front.mode(&"0.144".parse()?)?;
    /// assert!(mode.at(&"2".parse()?)?.potential.lower() > 0.0);
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn mode(&self, k: &Exact) -> Result<Mode> {
        check_wave_number(k)?;
        if k.0 == 0 {
            return Err(Error::BadInput(
                "a mode needs a wave number k > 0; at k = 0 it is the derivative of the front".into(),
            ));
        }
        let smooth = self.shape.smooth()?;
        let (found, function) =
            smooth.ladder.mode(k, self.options.goal()).map_err(|failure| match failure {
                Error::Unproved { step: "the eigenfunction", .. } => failure,
                _ => explain(failure, k, || Ok(smooth.whole_curve()?.1.k_end)),
            })?;
        let level = found.witness.clone();
        Ok(Mode { k: k.clone(), growth: Growth::new(found, GrowthWitness::Smooth)?, function, level })
    }
}

impl Mode {
    /// The wave number.
    pub fn k(&self) -> &Exact {
        &self.k
    }

    /// The growth rate.
    pub fn growth(&self) -> &Growth {
        &self.growth
    }

    /// The positions at which it is enclosed: from where |E₀| is below |E∞|/4096 to where σ₀ is negligible.
    pub fn range(&self) -> RangeInclusive<f64> {
        let [behind, ahead] = self.function.range();
        behind..=ahead
    }

    /// The eigenfunction at a position `xi` in that [range](Self::range).
    pub fn at(&self, xi: &Exact) -> Result<Perturbation> {
        let (position, range) = (xi.enclose(self.level.constants().mantissa), self.range());
        if !(range.contains(&position.lower()) && range.contains(&position.upper())) {
            return Err(Error::BadInput(format!(
                "the position {xi} is outside the range of this mode, about {:.3e} to {:.3e}",
                range.start(),
                range.end()
            )));
        }
        let [sigma, rho, field, potential] = self.function.at(position)?.map(Bounds::new);
        Ok(Perturbation { sigma: sigma?, rho: rho?, field: field?, potential: potential? })
    }
}

impl Ripple for Mode {
    fn wave_number(&self) -> f64 {
        self.k.to_f64()
    }

    fn front_strength(&self, xi: f64) -> f64 {
        let xi = Exact::from_f64(xi).unwrap_or_default();
        self.level.front().state(xi.enclose(64))[2].estimate()
    }

    /// Outside its range the ripple is taken to be 0.
    fn densities(&self, xi: f64) -> [f64; 2] {
        let value = Exact::from_f64(xi).and_then(|xi| self.at(&xi).ok());
        value.map_or([0.0; 2], |value| [value.sigma.midpoint(), value.rho.midpoint()])
    }
}
