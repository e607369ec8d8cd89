//! The parameters of the model in floating point, and the scales that follow from them.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, positive};
use crate::check::model::Parameters;

/// The far field, the diffusion constant and the ionization law, in floating point.
///
/// ```
/// use streamer_evans::approx::Medium;
///
/// let townsend = |e: f64| (-1.0 / e).exp();
/// assert!(Medium::new(1.0, 0.1, &townsend).is_ok());
/// assert!(Medium::new(1.0, 0.0, &townsend).is_err());
/// ```
#[derive(Clone)]
pub struct Medium<'a> {
    /// |E∞|.
    pub(super) field: f64,
    /// D.
    pub(super) diffusion: f64,
    /// f = |E∞|·α(|E∞|), the inverse time scale of the front.
    pub(super) far_rate: f64,
    alpha: Alpha<'a>,
}

type Alpha<'a> = Arc<dyn Fn(f64) -> f64 + Send + Sync + 'a>;

impl<'a> Medium<'a> {
    /// A medium with far field strength |E∞| = `field` and ionization coefficient `alpha`.
    ///
    /// `alpha` is called with e ≥ 0 only, and must increase from α(0) = 0.
    ///
    /// # Errors
    /// [`Error::InvalidInput`] unless |E∞|, D and f = |E∞|·α(|E∞|) are positive and finite.
    pub fn new(field: f64, diffusion: f64, alpha: &'a (dyn Fn(f64) -> f64 + Sync)) -> Result<Self, Error> {
        Self::checked(field, diffusion, Arc::new(alpha))
    }

    /// The medium of a proof, rounded to floating point.
    ///
    /// ```
    /// use streamer_evans::{Parameters, approx::Medium};
    ///
    /// let parameters = Parameters::new("-1".parse()?, "0.1".parse()?)?;
    /// assert!(Medium::from_parameters(&parameters).is_ok());
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Medium::new`]; so D = 0 is refused.
    pub fn from_parameters(parameters: &Parameters) -> Result<Self, Error> {
        let alpha = parameters.ionization().estimate();
        Self::checked(-parameters.field().to_f64(), parameters.diffusion().to_f64(), Arc::from(alpha))
    }

    fn checked(field: f64, diffusion: f64, alpha: Alpha<'a>) -> Result<Self, Error> {
        let medium = Self {
            field: positive("the field strength", field)?,
            diffusion: positive("the diffusion constant", diffusion)?,
            far_rate: positive("the ionization rate ahead", field * alpha(field))?,
            alpha,
        };
        positive("the steepness Λ*", medium.steepness())?;
        Ok(medium)
    }

    /// f(e) = e·α(e).
    #[inline]
    pub(super) fn rate(&self, e: f64) -> f64 {
        e * (self.alpha)(e)
    }

    /// f′(e) by a central difference, good to about ten digits.
    pub(super) fn rate_slope(&self, e: f64) -> f64 {
        let step = (1e-5 * e).max(f64::MIN_POSITIVE);
        (self.rate(e + step) - self.rate((e - step).abs())) / (2.0 * step)
    }

    /// Λ* = √(f/D), the inverse length scale of the leading edge.
    #[must_use]
    pub fn steepness(&self) -> f64 {
        (self.far_rate / self.diffusion).sqrt()
    }

    /// v* = |E∞| + 2√(Df).
    pub(super) fn speed(&self) -> f64 {
        self.field + 2.0 * self.diffusion * self.steepness()
    }

    /// An upper estimate of σ⁻: the lesser of ∫α from 0 to |E∞|, which is sharp for small D, and
    /// v*·|E∞|/D, which is sharp for large D.
    pub(super) fn density_bound(&self) -> f64 {
        const PANELS: u32 = 1000;
        let width = self.field / f64::from(PANELS);
        let integral: f64 =
            (0..PANELS).map(|panel| width * (self.alpha)((f64::from(panel) + 0.5) * width)).sum();
        integral.min(self.speed() * self.field / self.diffusion)
    }

    /// The positive root of Dλ² + v*λ = `source`. For `source` = σ⁻ it is the rear decay rate λ⁻.
    pub(super) fn rear_rate(&self, source: f64) -> f64 {
        let v = self.speed();
        2.0 * source / (v + (v * v + 4.0 * self.diffusion * source).sqrt())
    }
}

impl fmt::Debug for Medium<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Medium")
            .field("field", &self.field)
            .field("diffusion", &self.diffusion)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
impl Medium<'static> {
    pub(super) fn townsend(field: f64, diffusion: f64) -> Self {
        Self::new(field, diffusion, &|e| (-1.0 / e).exp()).unwrap()
    }

    pub(super) fn quadratic(field: f64, diffusion: f64) -> Self {
        Self::new(field, diffusion, &|e| e * e).unwrap()
    }
}
