//! s(k) at one wave number (`proofs/dispersion.md`, Theorem G1).

use crate::check::arithmetic::{Complex, Enclosure, Exact, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::roots::{Analytic, simple_zero};
use crate::error::{Result, require};
use crate::progress::Stage;

/// Δ is bounded on an ellipse this much larger than the bracket.
const OUTER: f64 = 256.0;

/// A bracket for q = √(k² + s/D), centred on an approximate zero.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct GrowthPlan {
    pub centre: Exact,
    pub radius: Exact,
}

impl GrowthPlan {
    /// A bracket of 1/4096 of p = q + k on either side of `q`.
    pub fn around(q: Multi, k: Multi, bits: u32) -> Self {
        Self { centre: Exact::near(q, bits + 8), radius: Exact::near((q + k) / 4096.0, 0) }
    }
}

/// Δ(k, ·) has a simple real zero in `s`, with q > 0, and no other real zero in `isolation`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ProvedGrowth {
    pub s: Multi,

    /// Lies within the bracket.
    pub isolation: Multi,
}

/// x ↦ Δ at q = centre + radius·x.
struct Bracket<'a> {
    evans: &'a Evans,
    k: Multi,
    centre: Multi,
    radius: Multi,
    stage: &'a Stage<'a>,
}

impl Bracket<'_> {
    fn point<S: Scalar<Real = Multi>>(&self, x: S) -> Result<Spectral<S>> {
        let q = S::from_real(self.centre) + x.scale(self.radius);
        Spectral::from_steepness(S::from_real(self.k), q, self.evans.constants().diffusion)
    }
}

impl Analytic for Bracket<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, _: Multi) -> Result<Multi> {
        self.stage.tick()?;
        self.evans.real(&self.point(x)?)
    }

    fn bound(&self, x: Complex<Multi>, _: Complex<Multi>) -> Result<f64> {
        self.evans.bound(&self.point(x)?)
    }
}

impl ProvedGrowth {
    /// Proves the zero at the wave number `k` > 0 by interval Newton.
    pub fn prove(evans: &Evans, k: &Exact, plan: &GrowthPlan, stage: &Stage) -> Result<Self> {
        let (mantissa, diffusion) = (evans.constants().mantissa, evans.constants().diffusion);
        let [k, centre, radius] = [k, &plan.centre, &plan.radius].map(|value| value.enclose(mantissa));
        require(radius.is_positive(), "the growth rate", "the bracket is empty")?;
        let q = centre + radius * simple_zero(&Bracket { evans, k, centre, radius, stage }, OUTER, mantissa)?;
        require(q.is_positive(), "the growth rate", "the zero may break the decay condition q > 0")?;

        let rate = |q: Multi| (q - k) * (q + k) * diffusion;
        let least = if radius.is_below(centre) { centre - radius } else { Multi::zero() };
        let isolation = rate(least).ends()[1].hull(rate(centre + radius).ends()[0]);
        Ok(Self { s: rate(q), isolation })
    }
}
