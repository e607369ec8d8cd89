//! The leading edge, from a cut to infinity (`proofs/front.md`, Lemmas D4 to D6).
//!
//! Here t is the distance past the cut, m = u + Λσ and n = max(|σ|, 16|m|/Λ).

use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::error::{Result, require};

const STEP: &str = "the leading edge";

/// The orbits through a box at the cut. Each has n ≤ n₀·exp(−ηt), with η = 7Λ/8.
#[derive(Clone, Debug)]
pub struct LeadingEdge<'a> {
    constants: &'a Constants,
    state: [Multi; 3],
    /// η.
    rate: Multi,
    /// n₀.
    size: Multi,
    /// Bounds of |f′| and |f″| on all fields past the cut.
    rate_bounds: [Multi; 2],
    /// 17Λ/16 + sup |f′|.
    steepness: Multi,
}

/// The front past a cut, where σ = (a·t + b)·exp(−Λt) + O(exp(−2ηt)).
#[derive(Clone, Copy, Debug)]
pub struct Asymptotics {
    pub a: Multi,
    pub b: Multi,
    /// η.
    pub rate: Multi,
    /// |σ| ≤ `size`·exp(−ηt).
    pub size: Multi,
    /// |y| ≤ `field_deficit`·exp(−ηt).
    pub field_deficit: Multi,
    /// |σ − (a·t + b)·exp(−Λt)| ≤ `sigma_error`·exp(−2ηt).
    pub sigma_error: Multi,
    /// |m − a·exp(−Λt)| ≤ `slope_error`·exp(−2ηt).
    pub slope_error: Multi,
    /// Bounds of |f′| and |f″| on all fields past the cut.
    pub rate_bounds: [Multi; 2],
}

/// m = u + Λσ.
fn slope_variable(constants: &Constants, [sigma, slope, _]: [Multi; 3]) -> Multi {
    slope + constants.decay * sigma
}

fn norm(constants: &Constants, sigma: Multi, m: Multi) -> Multi {
    Multi::constant(sigma.magnitude().max((m * 16.0 / constants.decay).magnitude()).get())
}

impl<'a> LeadingEdge<'a> {
    /// Checks that every orbit through `state` = (σ, u, y) decays (Lemma D4).
    pub fn new(constants: &'a Constants, state: [Multi; 3]) -> Result<Self> {
        let Constants { slowness, diffusion, decay, .. } = *constants;
        let rate = decay * 7.0 / 8.0;
        let size = norm(constants, state[0], slope_variable(constants, state));
        let deficit = state[2].abs_bound() + size * 3.0 / rate;
        require(
            (constants.drift(deficit) * slowness).is_below(Multi::one()),
            STEP,
            "the field at the cut is far from |E∞|",
        )?;
        let rates = constants.rates::<Multi>(3).at(&[Multi::zero().widen(deficit.magnitude())]);
        let rate_bounds = [rates[1].abs_bound(), rates[2].abs_bound()];
        let steepness = decay * 17.0 / 16.0 + rate_bounds[0];
        let coupling = (steepness * deficit + size * 4.0) / diffusion;
        require(coupling.is_below(decay * decay / 128.0), STEP, "the densities at the cut are too large")?;
        Ok(Self { constants, state, rate, size, rate_bounds, steepness })
    }

    /// |y(∞) − y(t)| ≤ 2n₀/η·exp(−ηt).
    fn field_change(&self) -> Multi {
        self.size * 2.0 / self.rate
    }

    /// Holds y(+∞) for each orbit.
    pub fn limit_deficit(&self) -> Multi {
        self.state[2].widen(self.field_change().magnitude())
    }

    /// Holds the difference quotient of y(+∞) for two orbits, from that of their states (Lemma D5).
    pub fn limit_secant(&self, secant: [Multi; 3]) -> Result<Multi> {
        let Constants { slowness, diffusion, decay, .. } = *self.constants;
        let ([sigma, _, field], m) = (secant, slope_variable(self.constants, secant));
        let free = norm(self.constants, sigma, m) * 2.0 / self.rate;
        let sensitivity = (self.steepness + self.size * slowness) / diffusion;
        let feedback = self.size / self.rate * (sensitivity * 32.0 / (decay * self.rate) + slowness);
        require(feedback.is_below(Multi::one()), STEP, "the dependence on σ⁻ is not bounded")?;
        let largest = (field.abs_bound() + free) / (-feedback + 1.0);
        Ok(field.widen((free + feedback * largest).magnitude()))
    }

    /// For the orbit with y(+∞) = 0: its asymptotics, with a > 0 and σ > 0 past the cut (Lemma D6).
    pub fn asymptotics(&self) -> Result<Asymptotics> {
        let field_deficit = self.field_change();
        let forcing =
            self.size * (self.steepness * field_deficit + self.size * 2.0) / self.constants.diffusion;
        let gap = self.rate * 2.0 - self.constants.decay;
        let (slope_error, sigma_error) = (forcing / gap, forcing / (gap * gap));
        let a = slope_variable(self.constants, self.state).widen(slope_error.magnitude());
        require(slope_error.is_below(a) && self.state[0].is_positive(), STEP, "σ₀ or a may not be positive")?;
        let b = self.state[0].widen(sigma_error.magnitude());
        let Self { rate, size, rate_bounds, .. } = *self;
        Ok(Asymptotics { a, b, rate, size, field_deficit, sigma_error, slope_error, rate_bounds })
    }
}
