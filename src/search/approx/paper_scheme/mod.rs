//! The Evans function scheme of section 3 of Derks, Ebert and Meulenbroek (arXiv:0706.2088).
//!
//! A 3-form is carried from ξ = −L and a weighted 2-form from ξ = L, by the implicit midpoint
//! rule. Each starts as an eigenvector of its limit matrix, and s(k) is where their wedge product
//! at ξ = 0 vanishes. The scheme has two errors, from the step and from the cut L, and
//! [`Estimate`] tells them apart. The paper states neither L nor the point ξ = 0, and the step
//! error depends strongly on that point, so [`Scheme`] has both as parameters.

mod forms;
mod system;
#[cfg(test)]
mod tests;

use super::error::{Error, at_most, positive, within_size};
use super::medium::Medium;
use super::profile::Profile;
use super::root::first_root_below;
use forms::{MidpointRule, pair};
use system::System;

/// The limit on cut/step.
const MAX_STEPS: f64 = 2e5;

/// The numerical choices of the scheme, in the model's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scheme {
    /// The step, at most 1/Λ*. The default is the paper's, 0.01.
    pub step: f64,
    /// The cut L, which is rounded to a whole number of steps. The default is 100.
    pub cut: f64,
    /// How far ξ = 0 lies ahead of the point where σ₀ has fallen to half of its maximum. There the
    /// weight starts and the forms meet. The default is 0.
    pub offset: f64,
}

impl Default for Scheme {
    fn default() -> Self {
        Self { step: 0.01, cut: 100.0, offset: 0.0 }
    }
}

impl Scheme {
    /// The number of steps on each side, if the choices are valid.
    fn checked_steps(&self, medium: &Medium) -> Result<usize, Error> {
        at_most("the step", self.step, "the cut", positive("the cut", self.cut)?)?;
        at_most("the step", self.step, "1/Λ*", 1.0 / medium.steepness())?;
        if !(-self.cut..=self.cut).contains(&self.offset) {
            return Err(Error::InvalidInput {
                name: "the offset",
                value: self.offset,
                requirement: "no farther from 0 than the cut".to_owned(),
            });
        }
        let steps = (self.cut / self.step).round();
        within_size("steps on each side", steps, MAX_STEPS)?;
        Ok(steps as usize)
    }
}

/// The zero of the paper's Evans function. It is an estimate, and so are its errors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate of s(k), with the step and the cut asked for.
    pub growth_rate: f64,
    /// The signed part of its error that is due to the step, extrapolated from half the step.
    pub step_error: f64,
}

impl Estimate {
    /// The signed part of the error that is due to the cut, given the true s(k).
    #[must_use]
    pub fn cut_error(&self, true_rate: f64) -> f64 {
        self.growth_rate - self.step_error - true_rate
    }
}

/// Estimates s(k) by the paper's scheme.
///
/// For s < 0 the same function is continued, as far as s = −Dk².
///
/// ```
/// use streamer_evans::approx::{Medium, paper_scheme};
///
/// let townsend = |e: f64| (-1.0 / e).exp();
/// let medium = Medium::new(1.0, 0.1, &townsend)?;
/// let estimate = paper_scheme::growth_rate(&medium, 0.25, &Default::default())?;
/// assert!((estimate.growth_rate - 0.0433).abs() < 1e-4);
/// # Ok::<(), streamer_evans::approx::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidInput`], [`Error::TooLarge`] (past 200,000 steps a side), [`Error::NoFront`] and
/// [`Error::NoZero`].
pub fn growth_rate(medium: &Medium, wave_number: f64, scheme: &Scheme) -> Result<Estimate, Error> {
    positive("the wave number", wave_number)?;
    let steps = scheme.checked_steps(medium)?;
    let profile = Profile::new(medium)?;
    let system = |steep_excess| System {
        medium,
        profile: &profile,
        origin: profile.flank() + scheme.offset,
        wave_number,
        steep_excess,
    };
    // The search in q starts from s = f, twice the most that a front without diffusion reaches.
    let top = wave_number.hypot(medium.steepness());
    let zero = |step, steps| {
        let evans = |q| evans(&system(q), step, steps).unwrap_or(f64::NAN);
        let root = first_root_below(top, 0.5, evans).ok_or(Error::NoZero { wave_number })?;
        Ok::<_, Error>(system(root).rate())
    };
    let growth_rate = zero(scheme.step, steps)?;
    let refined = zero(scheme.step / 2.0, 2 * steps)?;
    Ok(Estimate { growth_rate, step_error: (growth_rate - refined) * 4.0 / 3.0 })
}

/// Δ = W⁻(0) ∧ W⁺(0).
fn evans(system: &System, step: f64, steps: usize) -> Option<f64> {
    let (shift, form) = system.rear_form();
    let rear = MidpointRule::new(3).carry(form, |x| system.plain_matrix(x), shift, step, steps)?;
    let (shift, form) = system.leading_form();
    let leading = MidpointRule::new(2).carry(form, |x| system.weighted_matrix(x), shift, -step, steps)?;
    Some(pair(&rear, &leading))
}
