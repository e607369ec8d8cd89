//! The certified front.

use super::growth::Growth;
use super::options::Options;
use super::shape::{self, Shape};
use crate::check::arithmetic::{Bounds, Enclosure, Exact, Scalar};
use crate::check::model::Parameters;
use crate::error::{Error, Result, require};

/// The front with the speed v*, proved to exist on the whole line. [`Parameters::check_law`] says
/// whether it is known to be a pulled one.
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
    parameters: Parameters,
    pub(crate) options: Options,
    pub(crate) shape: Box<dyn Shape>,
    /// σ⁻, λ⁻, v* and c*.
    numbers: [Bounds; 4],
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
        parameters.check_law()?;
        let shape = shape::prove(parameters, options.goal(), &options.progress)?;
        let [a, b, c, d] = shape.numbers().map(Bounds::new);
        Ok(Self { parameters: parameters.clone(), options, numbers: [a?, b?, c?, d?], shape })
    }

    /// The parameters of the front.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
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
        Bounds::new(self.shape.smooth().ok()?.level.constants().decay).ok()
    }

    /// The front at the position `xi`, however far out. At a jump, σ₀ is its limit from behind.
    pub fn profile(&self, xi: &Exact) -> Result<Profile> {
        if xi.to_f64().abs() > 1e100 {
            return Err(Error::BadInput(format!("the position {xi} is past the limit of ±1e100")));
        }
        let [sigma, rho, strength] = self.shape.state(xi);
        Ok(Profile { sigma: Bounds::new(sigma)?, rho: Bounds::new(rho)?, field: Bounds::new(-strength)? })
    }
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
    /// Proves a growth rate s(k) of a ripple of wave number `k` ≥ 0. The statement is local:
    /// [`Front::curve`] proves the branch from k = 0, and [`Front::spectrum`] counts the unstable modes.
    ///
    /// Past the end of the curve, the error is [`Error::NoSuchQuantity`]. At D = 0 the curve has no
    /// end, and k may be up to 10¹²·α(|E∞|).
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let s = front.growth(&"0.144".parse()?)?.s();
    /// assert_eq!(s.certain_digits(9).unwrap(), "0.0518992245…");
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn growth(&self, k: &Exact) -> Result<Growth> {
        check_wave_number(k)?;
        if k.0 == 0 {
            return Growth::translation();
        }
        self.shape.growth(k, self.options.goal())
    }

    /// The same, and proves that this zero is s(k): that it lies on the branch from k = 0 of
    /// [`Front::curve`]. The first call costs a whole curve. It needs D > 0.
    pub fn growth_on_curve(&self, k: &Exact) -> Result<Growth> {
        let ((whole, _), growth) = (self.shape.smooth()?.whole_curve()?, self.growth(k)?);
        let (k, tube) = (k.enclose(whole.level.constants().mantissa), &whole.tube);
        let (on_curve, decays) = (tube.at(k), tube.derivative(0, k.sqrt()).lower() > 0.0);
        let is_same = growth.isolation().is_none_or(|isolation| decays && isolation.get().contains(on_curve));
        require(is_same, "the growth rate", "the zero that was found may lie off the curve")?;
        Ok(growth)
    }
}
