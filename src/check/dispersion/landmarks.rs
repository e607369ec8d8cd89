//! The maximum, the zero and the end of the curve (`proofs/dispersion.md`, Theorem G4).

use super::tube::Tube;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::roots::sole_zero;
use crate::error::{Result, require};

/// A place on the curve where a function falls through zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Landmark {
    /// ds/dk = 0.
    Peak,
    /// s = 0, where w = t.
    Neutral,
    /// s = −Dk², where w = 0.
    End,
}

impl Landmark {
    /// Proves that the function falls through zero just once on the part t ≥ 0 of the tube,
    /// and encloses that t.
    pub fn locate(self, tube: &Tube) -> Result<Multi> {
        let jet = |t: Multi| match self {
            Self::Peak => tube.slope_jet(t),
            Self::Neutral => [tube.derivative(0, t) - t, tube.derivative(1, t) - 1.0],
            Self::End => [tube.derivative(0, t), tube.derivative(1, t)],
        };
        let domain =
            tube.domain().intersection(Multi::between(0.0, f64::MAX)).unwrap_or(Multi::constant(f64::NAN));
        let crossing = sole_zero(jet, domain)?;
        require(crossing.falls, "the shape of the curve", "a sign changes the wrong way")?;
        Ok(crossing.at)
    }
}

/// s rises from 0 to `s_max` at `k_max`, falls through 0 at `k_0`, and meets −Dk² at `k_end`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Landmarks {
    pub k_max: Multi,
    pub s_max: Multi,
    pub k_0: Multi,
    pub k_end: Multi,
}

impl Landmarks {
    /// Proves the shape of a tube that reaches from t = 0 to past the end of the curve.
    pub fn prove(tube: &Tube) -> Result<Self> {
        require(
            tube.domain().contains(Multi::zero()),
            "the shape of the curve",
            "the tube does not hold k = 0",
        )?;
        let ((peak, neutral), end) = rayon::join(
            || (Landmark::Peak.locate(tube), Landmark::Neutral.locate(tube)),
            || Landmark::End.locate(tube),
        );
        let (peak, neutral, end) = (peak?, neutral?, end?);
        let is_ordered = peak.is_positive() && peak.is_below(neutral) && neutral.is_below(end);
        require(is_ordered, "the shape of the curve", "k_max, k₀ and k_end may be out of order")?;
        Ok(Self { k_max: peak * peak, s_max: tube.growth(peak), k_0: neutral * neutral, k_end: end * end })
    }

    /// Holds the t of a landmark.
    pub fn position(&self, landmark: Landmark) -> Multi {
        match landmark {
            Landmark::Peak => self.k_max.sqrt(),
            Landmark::Neutral => self.k_0.sqrt(),
            Landmark::End => self.k_end.sqrt(),
        }
    }

    /// Takes one landmark from a [`Tube::part`] of the tube. It is the same one, being unique.
    pub fn sharpened(self, landmark: Landmark, part: &Tube) -> Result<Self> {
        let t = landmark.locate(part)?;
        Ok(match landmark {
            Landmark::Peak => Self { k_max: t * t, s_max: part.growth(t), ..self },
            Landmark::Neutral => Self { k_0: t * t, ..self },
            Landmark::End => Self { k_end: t * t, ..self },
        })
    }
}
