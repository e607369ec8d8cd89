//! The maximum, the zero and the end of the curve (`proofs/dispersion.md`, Theorem G4).

use super::tube::Tube;
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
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

    /// Holds the t of the zero and of the end, on a tube of the layer that starts by the wave number `from`.
    pub fn on_layer(tube: &Tube, from: &Exact) -> Result<[Multi; 2]> {
        let (start, neutral, end) =
            (from.enclose(127).sqrt(), Self::Neutral.locate(tube)?, Self::End.locate(tube)?);
        let is_ordered = start.is_positive()
            && tube.domain().contains(start)
            && start.is_below(neutral)
            && neutral.is_below(end);
        require(is_ordered, "the shape of the curve", "its start, its zero and its end may be out of order")?;
        Ok([neutral, end])
    }
}

/// s rises from 0 to `s_max` at `k_max`, falls through 0 at `k_0`, and meets −Dk² at `k_end`.
#[derive(Clone, Debug)]
pub struct Landmarks {
    pub k_max: Multi,
    pub s_max: Multi,
    pub k_0: Multi,
    pub k_end: Multi,
    whole: Tube,
}

impl Landmarks {
    /// Proves the shape of a tube that reaches from t = 0 to past the end of the curve.
    pub fn prove(tube: &Tube) -> Result<Proved<Self>> {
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
        Ok(Proved(Self {
            k_max: peak * peak,
            s_max: tube.growth(peak),
            k_0: neutral * neutral,
            k_end: end * end,
            whole: tube.clone(),
        }))
    }

    /// Holds the t of a landmark.
    pub fn position(&self, landmark: Landmark) -> Multi {
        match landmark {
            Landmark::Peak => self.k_max.sqrt(),
            Landmark::Neutral => self.k_0.sqrt(),
            Landmark::End => self.k_end.sqrt(),
        }
    }
}

impl Proved<Landmarks> {
    /// Takes one landmark from a sharper part of the tube. It is the same one, being unique.
    pub fn sharpened(&self, landmark: Landmark, part: &Tube) -> Result<Self> {
        self.whole.require_part(part)?;
        let (t, before) = (landmark.locate(part)?, self.0.clone());
        Ok(Proved(match landmark {
            Landmark::Peak => Landmarks { k_max: t * t, s_max: part.growth(t), ..before },
            Landmark::Neutral => Landmarks { k_0: t * t, ..before },
            Landmark::End => Landmarks { k_end: t * t, ..before },
        }))
    }
}
