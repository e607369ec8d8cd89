//! One statement of a certificate, in words and in numbers.

use super::claims::{
    AnyClaim, BandClaim, CurveClaim, DampedClaim, EvansClaim, FrontClaim, GrowthClaim, JumpFrontClaim,
    JumpGrowthClaim, LayerClaim, LayerCurveClaim, LayerGrowthClaim, RegionClaim, SlopeClaim, SpectrumClaim,
    StabilityClaim,
};
use crate::api::{
    Curve, DampedModes, EvansValue, Front, Growth, GrowthWitness, Layer, LayerCurve, Region, Slope, Spectrum,
    StableRange, UnstableBand,
};
use crate::check::arithmetic::{Exact, ExactComplex};
use crate::error::Result;
use serde::{Deserialize, Serialize};

/// A statement with the witnesses for its proof. It is not trusted until a
/// [`Verifier`](super::Verifier) has checked it.
///
/// Each constructor takes a result and the arguments that gave it. The stated enclosures hold those
/// of the result with some room: up to the digits that were asked for, or else about 3 times as wide.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    words: String,
    pub(super) claim: AnyClaim,
}

impl Statement {
    pub(super) fn new(claim: AnyClaim) -> Self {
        Self { words: claim.get().words(), claim }
    }

    /// The front exists, and has these constants.
    pub fn front(front: &Front) -> Result<Self> {
        Ok(Self::new(match front.shape.smooth() {
            Ok(_) => AnyClaim::Front(FrontClaim::of(front)?),
            Err(_) => AnyClaim::FrontWithoutDiffusion(JumpFrontClaim::of(front, front.shape.precision())),
        }))
    }

    /// The result of [`Front::growth`].
    pub fn growth(front: &Front, k: &Exact, growth: &Growth) -> Result<Self> {
        Ok(Self::new(match growth.witness.as_ref().zip(growth.isolation()) {
            Some(((GrowthWitness::Jump(precision), bracket), isolation)) => AnyClaim::GrowthWithoutDiffusion(
                JumpGrowthClaim::of(front, k, [growth.s(), isolation], (*precision, bracket))?,
            ),
            // The statement of the front names its translation, the mode at k = 0.
            None if front.shape.smooth().is_err() => return Self::front(front),
            _ => AnyClaim::Growth(GrowthClaim::of(front, k, growth)?),
        }))
    }

    /// The result of [`Front::evans`].
    pub fn evans(front: &Front, k: &Exact, s: &ExactComplex, value: &EvansValue) -> Result<Self> {
        Ok(Self::new(AnyClaim::Evans(EvansClaim::of(front, k, s, value))))
    }

    /// The shape and the four numbers of [`Front::curve`].
    pub fn curve(front: &Front, curve: &Curve) -> Result<Self> {
        Ok(Self::new(AnyClaim::Curve(CurveClaim::of(front, curve))))
    }

    /// The result of [`Front::slope`].
    pub fn slope(front: &Front, slope: &Slope) -> Result<Self> {
        Ok(Self::new(AnyClaim::Slope(SlopeClaim::of(front, slope))))
    }

    /// The neutral wave number of a [`Layer`].
    pub fn layer(layer: &Layer) -> Result<Self> {
        Ok(Self::new(AnyClaim::Layer(LayerClaim::of(layer)?)))
    }

    /// The result of [`Layer::growth`].
    pub fn layer_growth(layer: &Layer, k: &Exact, growth: &Growth) -> Result<Self> {
        Ok(Self::new(AnyClaim::LayerGrowth(LayerGrowthClaim::of(layer, k, growth)?)))
    }

    /// The result of [`Layer::curve`].
    pub fn layer_curve(layer: &Layer, curve: &LayerCurve) -> Result<Self> {
        Ok(Self::new(AnyClaim::LayerCurve(LayerCurveClaim::of(layer, curve))))
    }

    /// The theorem of a [`Region`], and for a box from D = 0 that of its [`Layer`].
    pub fn region(region: &Region) -> Result<Vec<Self>> {
        let own = Self::new(AnyClaim::Region(RegionClaim::of(region)));
        [Ok(own)].into_iter().chain(region.layer.as_ref().map(Self::layer)).collect()
    }

    /// The result of [`Front::spectrum`].
    pub fn spectrum(front: &Front, spectrum: &Spectrum) -> Result<Self> {
        Ok(Self::new(AnyClaim::Spectrum(SpectrumClaim::of(front, spectrum))))
    }

    /// The result of [`Front::stable_at_large_k`], [`Front::stable_from`] or [`Front::stable_past_k_0`].
    pub fn stability(front: &Front, range: &StableRange) -> Result<Self> {
        Ok(Self::new(AnyClaim::Stability(StabilityClaim::of(front, range))))
    }

    /// The result of [`Front::band`] or [`Front::band_from`].
    pub fn band(front: &Front, band: &UnstableBand) -> Result<Self> {
        Ok(Self::new(AnyClaim::Band(BandClaim::of(front, band))))
    }

    /// The result of [`Front::damped_modes`] or [`Front::no_damped_mode_from`].
    pub fn damped(front: &Front, modes: &DampedModes) -> Result<Self> {
        Ok(Self::new(AnyClaim::Damped(DampedClaim::of(front, modes))))
    }

    /// The statement in words, with its inputs and its enclosures.
    pub fn words(&self) -> &str {
        &self.words
    }

    /// The kind of statement, named like the command that proves it.
    pub fn kind(&self) -> &'static str {
        self.claim.get().kind()
    }
}
