//! The scales that turn a dimensionless front into SI units (`docs/gases.md` derives them).

use crate::api::{Front, Options, UnstableBand};
use crate::check::arithmetic::{Bounds, Enclosure, Exact, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::error::{Error, Result, require};
use rug::Rational;

/// A gas whose electrons ionize α₀·α(|E|/E₀) molecules per metre of drift.
///
/// Lengths are then measured in 1/α₀, fields in E₀, speeds in μE₀ and times in 1/(α₀μE₀).
///
/// ```
/// use streamer_evans::{Gas, Options};
///
/// let nitrogen = Gas::new("4.332e5".parse()?, "2e7".parse()?, "0.038".parse()?, "0.18".parse()?)?;
/// let front = nitrogen.prove(&"-2e7".parse()?, Options::default())?;
/// assert_eq!(front.dimensionless().parameters().diffusion().to_string(), "0.1026");
/// assert_eq!(front.speed().certain_digits(8).unwrap(), "1055304.4…");
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gas {
    /// α₀.
    coefficient: Rational,
    /// E₀.
    field: Rational,
    /// μE₀.
    speed: Rational,
    diffusion: Rational,
    law: Law,
}

impl Gas {
    /// Townsend's law α₀·exp(−E₀/|E|), with `alpha_0` in 1/m and `field_0` in V/m. The electrons
    /// have the `mobility` μ in m²/(V·s) and the `diffusion` coefficient in m²/s.
    pub fn new(alpha_0: Exact, field_0: Exact, mobility: Exact, diffusion: Exact) -> Result<Self> {
        for (name, value) in
            [("coefficient α₀", &alpha_0), ("field scale E₀", &field_0), ("mobility", &mobility)]
        {
            if value.0 <= 0 {
                return Err(Error::BadInput(format!("the {name} must be positive, not {value}")));
            }
        }
        let speed = mobility.0 * &field_0.0;
        Parameters::new((-1).into(), diffusion.clone())?;
        Ok(Self {
            coefficient: alpha_0.0,
            field: field_0.0,
            speed,
            diffusion: diffusion.0,
            law: Law::default(),
        })
    }

    /// The same scales, with another dimensionless law α.
    #[must_use]
    pub fn with_ionization(self, law: impl Into<Law>) -> Self {
        Self { law: law.into(), ..self }
    }

    /// The exact dimensionless parameters, for the `field` < 0 ahead of the front in V/m.
    pub fn parameters(&self, field: &Exact) -> Result<Parameters> {
        // Checked before scaling, so that a message shows the number that was given.
        Parameters::new(field.clone(), Exact::default())?;
        let diffusion = self.diffusion.clone() * &self.coefficient / &self.speed;
        Ok(Parameters::new(Exact(field.0.clone() / &self.field), Exact(diffusion))?
            .with_ionization(self.law.clone()))
    }

    /// Proves the front that runs into the `field` < 0, in V/m.
    pub fn prove(&self, field: &Exact, options: Options) -> Result<PhysicalFront> {
        self.prove_at(&self.parameters(field)?, options)
    }

    /// The same, for [`parameters`](Self::parameters) of this gas.
    pub(super) fn prove_at(&self, parameters: &Parameters, options: Options) -> Result<PhysicalFront> {
        let front = Front::prove_with(parameters, options)?;
        let speed = Bounds::new(scaled(front.v_star(), &self.speed))?;
        Ok(PhysicalFront { gas: self.clone(), front, speed })
    }
}

/// Holds `value`·`unit`.
fn scaled(value: Bounds, unit: &Rational) -> Multi {
    value.get() * Multi::from_rational(unit, value.get().precision().max(127))
}

/// A proved front in a [`Gas`].
#[derive(Debug)]
pub struct PhysicalFront {
    gas: Gas,
    front: Front,
    speed: Bounds,
}

/// The scales of a front's instability, on the branch s(k) from k = 0. Other modes are not excluded;
/// [`PhysicalFront::band`] does that.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Ripples {
    /// The wavelength that grows fastest, in metres.
    pub fastest_wavelength: Bounds,
    /// The time in which it grows by the factor e, in seconds.
    pub growth_time: Bounds,
    /// The wavelength at the end of that branch's unstable band, in metres. All longer ripples grow.
    pub shortest_wavelength: Bounds,
}

/// A proof that the branch of the [`Ripples`] is the only unstable mode, at all wavelengths up to a long one.
/// So their `shortest_wavelength` is the shortest unstable one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhysicalBand {
    /// The longest wavelength that the proof covers, in metres.
    pub longest_wavelength: Bounds,
    /// The same proof, in the units of the paper.
    pub dimensionless: UnstableBand,
}

impl PhysicalFront {
    /// The same front, in the units of the paper.
    pub fn dimensionless(&self) -> &Front {
        &self.front
    }

    /// The speed, in metres per second.
    pub fn speed(&self) -> Bounds {
        self.speed
    }

    fn wavelength(&self, k: Bounds) -> Result<Bounds> {
        let per_metre = scaled(k, &self.gas.coefficient);
        Bounds::new(Multi::pi(per_metre.precision()) * 2.0 / per_metre)
    }

    /// Proves that no other mode grows, up to a long wavelength. It takes far longer than the [`ripples`](Self::ripples).
    pub fn band(&self) -> Result<PhysicalBand> {
        let (curve, band) = (self.front.curve()?, self.front.band()?);
        // The band has one neutral wave number, which is therefore that of the curve.
        let k_from = band.k_from().enclose(127);
        require(k_from.is_below(curve.k_0().get()), "the unstable band", "the curve ends below it")?;
        Ok(PhysicalBand { longest_wavelength: self.wavelength(Bounds::new(k_from)?)?, dimensionless: band })
    }

    /// Proves the dispersion curve, and converts its maximum and its zero.
    pub fn ripples(&self) -> Result<Ripples> {
        let (curve, Gas { coefficient, speed, .. }) = (self.front.curve()?, &self.gas);
        let per_second = scaled(curve.s_max(), &(coefficient.clone() * speed));
        Ok(Ripples {
            fastest_wavelength: self.wavelength(curve.k_max())?,
            growth_time: Bounds::new(Multi::one() / per_second)?,
            shortest_wavelength: self.wavelength(curve.k_0())?,
        })
    }
}
