//! The closed forms of a front with diffusion.

use super::{Law, Parameters};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Error, Result, require};

/// Enclosures of the constants that the parameters determine, for D > 0.
#[derive(Clone, Debug)]
pub struct Constants {
    /// |E∞|.
    pub field: Multi,
    /// D.
    pub diffusion: Multi,
    /// f(|E∞|).
    pub rate: Multi,
    /// f′(|E∞|).
    pub rate_slope: Multi,
    /// v* = |E∞| + 2√(Df).
    pub speed: Multi,
    /// Λ* = √(f/D).
    pub decay: Multi,
    pub law: Law,
    /// The MPFR precision of the enclosures.
    pub mantissa: u32,
}

impl Constants {
    pub fn new(parameters: &Parameters, mantissa: u32) -> Result<Self> {
        if parameters.diffusion().0 == 0 {
            return Err(Error::NoSuchQuantity(
                "this needs D > 0: without diffusion σ₀ jumps, so there is no leading edge with its Evans function, and no k₀; at D = 0 ask for the front or for growth rates".into(),
            ));
        }
        let (field, diffusion) =
            (-parameters.field().enclose(mantissa), parameters.diffusion().enclose(mantissa));
        let law = parameters.ionization().clone();
        law.check_size()?;
        let rates = law.rates::<Multi>(2, mantissa).at(&[field]);
        let (rate, rate_slope) = (rates[0], rates[1]);
        let in_range = |value: Multi| value.lower() > 1e-30 && value.upper() < 1e30;
        require(
            [field, diffusion, rate].into_iter().all(in_range),
            "the front",
            "|E∞|, D and f(|E∞|) must lie between 1e-30 and 1e30; try parameters nearer to 1",
        )?;
        let decay = (rate / diffusion).sqrt();
        let speed = field + diffusion * decay * 2.0;
        Ok(Self { field, diffusion, rate, rate_slope, speed, decay, law, mantissa })
    }

    /// α(|E∞|).
    pub fn coefficient(&self) -> Multi {
        self.rate / self.field
    }

    /// c* = E∞·dv*/dE∞ = |E∞|(1 + f′/Λ*).
    pub fn slope(&self) -> Multi {
        self.field * (self.rate_slope / self.decay + 1.0)
    }

    /// c₃⸝₂ = c*^(3/2)·(f′ − 2α)/(√D·Λ(Λ + f′)) (`proofs/small-k.md`, Theorem H2).
    pub fn three_halves(&self) -> Multi {
        let excess = self.rate_slope - self.coefficient() * 2.0;
        self.slope() * (self.slope() / self.diffusion).sqrt() * excess
            / (self.decay * (self.decay + self.rate_slope))
    }

    /// λ⁻, the positive root of Dλ² + v*λ = σ⁻.
    pub fn rear_rate(&self, sigma_minus: Multi) -> Multi {
        sigma_minus * 2.0
            / (self.speed + (self.speed * self.speed + self.diffusion * sigma_minus * 4.0).sqrt())
    }
}
