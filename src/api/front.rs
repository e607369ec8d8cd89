//! The certified front.

use super::options::{Options, relative_width};
use crate::check::JumpFront;
use crate::check::arithmetic::{Bounds, Exact, Multi};
use crate::check::dispersion::{Goal, Ladder, Landmarks, Level, Tube};
use crate::check::model::Parameters;
use crate::check::precision::Precision;
use crate::error::{Error, Result};
use std::sync::{Arc, OnceLock};

/// A pulled front, proved to exist on the whole line.
///
/// It is locally unique up to translation, and has σ₀ > 0 and E₀ < 0. Ahead, σ₀ ~ (aξ + b)·exp(−Λ*ξ)
/// with a > 0; the origin of ξ is where a = Λ*·f(|E∞|). All that is asked of one `Front` shares its
/// proof, and it may be used from several threads.
///
/// At D = 0 the front moves at |E∞|, and σ₀ jumps from f(|E∞|) to 0 at the origin. It has a
/// [`profile`](Self::profile) and [`growth`](Self::growth) rates; all that needs a leading edge
/// gives [`Error::NoSuchQuantity`].
///
/// ```
/// use streamer_evans::{Front, Parameters};
///
/// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
/// assert_eq!(front.sigma_minus().certain_digits(6).unwrap(), "0.144093…");
/// assert!(front.profile(&"0".parse()?)?.field.upper() < 0.0);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Debug)]
pub struct Front {
    pub(crate) ladder: Ladder,
    pub(crate) options: Options,
    /// The front itself, as narrow as the goal asks.
    pub(crate) shape: Shape,
    /// The whole curve, once it has been proved.
    pub(super) whole_curve: OnceLock<WholeCurve>,
    /// σ⁻, λ⁻, v* and c*.
    numbers: [Bounds; 4],
}

/// The front with diffusion, or without.
#[derive(Debug)]
pub(crate) enum Shape {
    Smooth(Arc<Level>),
    Jump(Box<JumpFront>),
}

impl Shape {
    /// σ⁻, λ⁻, v* and c*.
    fn numbers(&self) -> [Multi; 4] {
        match self {
            Self::Smooth(level) => {
                let constants = level.front.constants();
                [level.front.sigma_minus(), level.evans.rear_rate(), constants.speed, constants.slope()]
            }
            Self::Jump(front) => {
                [front.sigma_minus(), front.sigma_minus() / front.speed(), front.speed(), front.speed()]
            }
        }
    }
}

/// A tube over the whole curve, and the level at which it was proved.
#[derive(Clone, Debug)]
pub(crate) struct WholeCurve {
    pub level: Arc<Level>,
    pub tube: Arc<Tube>,
    pub landmarks: Landmarks,
}

/// The front at one position.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Profile {
    /// The electron density σ₀.
    pub sigma: Bounds,
    /// The ion density ρ₀.
    pub rho: Bounds,
    /// The electric field E₀.
    pub field: Bounds,
}

impl Front {
    /// Proves the front at the default accuracy.
    pub fn prove(parameters: &Parameters) -> Result<Self> {
        Self::prove_with(parameters, Options::default())
    }

    /// Proves the front. The `options` also hold for all that is later asked of it.
    pub fn prove_with(parameters: &Parameters, options: Options) -> Result<Self> {
        parameters.ionization().check_size()?;
        let ladder = Ladder::new(parameters.clone(), options.progress.clone());
        let goal = options.goal();
        let shape = if parameters.diffusion().0 == 0 {
            Shape::Jump(Box::new(jump_front(parameters, goal)?))
        } else {
            // The front is enclosed well beyond the accuracy of its level.
            Shape::Smooth(ladder.climb(goal, goal.bits(0).saturating_sub(20), |level| {
                Ok((level.clone(), relative_width(level.front.sigma_minus())))
            })?)
        };
        let [a, b, c, d] = shape.numbers().map(Bounds::new);
        Ok(Self { ladder, options, numbers: [a?, b?, c?, d?], shape, whole_curve: OnceLock::new() })
    }

    /// The level at which the front itself meets the goal. At D = 0 the error says why there is none.
    pub(crate) fn level(&self) -> Result<Arc<Level>> {
        match &self.shape {
            Shape::Smooth(level) => Ok(level.clone()),
            Shape::Jump(_) => self.ladder.level(Precision::FAST),
        }
    }

    /// The parameters of the front.
    pub fn parameters(&self) -> &Parameters {
        self.ladder.parameters()
    }

    /// σ⁻, the density behind the front.
    pub fn sigma_minus(&self) -> Bounds {
        self.numbers[0]
    }

    /// λ⁻, the rate at which the front approaches that state.
    pub fn lambda_minus(&self) -> Bounds {
        self.numbers[1]
    }

    /// v*, the speed.
    pub fn v_star(&self) -> Bounds {
        self.numbers[2]
    }

    /// c* = E∞·dv*/dE∞, from its closed form. [`Front::slope`] gets it from the Evans function.
    pub fn c_star(&self) -> Bounds {
        self.numbers[3]
    }

    /// Λ*, the decay rate of the leading edge. Without diffusion there is none.
    pub fn lambda_star(&self) -> Option<Bounds> {
        Bounds::new(self.level().ok()?.evans.constants().decay).ok()
    }

    /// The front at the position `xi`, however far out. At a jump, σ₀ is its limit from behind.
    pub fn profile(&self, xi: &Exact) -> Result<Profile> {
        if xi.to_f64().abs() > 1e100 {
            return Err(Error::BadInput(format!("the position {xi} is past the limit of ±1e100")));
        }
        let [sigma, rho, strength] = match &self.shape {
            Shape::Smooth(level) => level.front.state(xi.enclose(level.front.constants().mantissa)),
            Shape::Jump(front) => front.state(xi.enclose(front.precision().mantissa())),
        };
        Ok(Profile { sigma: Bounds::new(sigma)?, rho: Bounds::new(rho)?, field: Bounds::new(-strength)? })
    }
}

/// The front at D = 0, with σ⁻ as narrow as the `goal` asks.
fn jump_front(parameters: &Parameters, goal: Goal) -> Result<JumpFront> {
    goal.climb(goal.bits(0).saturating_sub(20), |precision| {
        let front = JumpFront::prove(parameters, precision)?;
        let width = relative_width(front.sigma_minus());
        Ok((front, width))
    })
}

/// Refuses a negative wave number.
pub(super) fn check_wave_number(k: &Exact) -> Result<()> {
    if k.0 < 0 {
        return Err(Error::BadInput(format!(
            "the wave number {k} is negative; s(−k) = s(k), so give its absolute value"
        )));
    }
    if k.0 != 0 && k.to_f64() < 1e-100 {
        return Err(Error::BadInput(format!("the wave number {k} is below the limit of 1e-100")));
    }
    Ok(())
}

impl Front {
    /// About how many bits the Evans function loses at the wave number `k` > 0.
    pub(super) fn bits_lost_at(&self, k: &Exact) -> u32 {
        19 + (self.lambda_minus().midpoint() / k.to_f64()).log2().max(0.0) as u32
    }
}
