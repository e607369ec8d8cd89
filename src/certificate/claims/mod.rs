//! The kinds of statement. Their fields and their words are stored by users, and must not change.

mod band;
mod curve;
mod damped;
mod evans;
mod front;
mod growth;
mod layer;
mod no_diffusion;
mod region;
mod slope;
mod spectrum;
mod stability;
mod zero;

pub(super) use band::BandClaim;
pub(super) use curve::CurveClaim;
pub(super) use damped::DampedClaim;
pub(super) use evans::EvansClaim;
pub(super) use front::FrontClaim;
pub(super) use growth::GrowthClaim;
pub(super) use layer::{LayerClaim, LayerCurveClaim, LayerGrowthClaim};
pub(super) use no_diffusion::{JumpFrontClaim, JumpGrowthClaim};
pub(super) use region::RegionClaim;
pub(super) use slope::SlopeClaim;
pub(super) use spectrum::SpectrumClaim;
pub(super) use stability::StabilityClaim;

use super::claim::Claim;
use serde::{Deserialize, Serialize};

/// A claim of any kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum AnyClaim {
    Front(FrontClaim),
    Growth(GrowthClaim),
    Evans(EvansClaim),
    Curve(CurveClaim),
    Slope(SlopeClaim),
    FrontWithoutDiffusion(JumpFrontClaim),
    GrowthWithoutDiffusion(JumpGrowthClaim),
    Layer(LayerClaim),
    LayerGrowth(LayerGrowthClaim),
    LayerCurve(LayerCurveClaim),
    Region(RegionClaim),
    Spectrum(SpectrumClaim),
    Stability(StabilityClaim),
    Band(BandClaim),
    Damped(DampedClaim),
}

impl AnyClaim {
    pub fn get(&self) -> &dyn Claim {
        match self {
            Self::Front(claim) => claim,
            Self::Growth(claim) => claim,
            Self::Evans(claim) => claim,
            Self::Curve(claim) => claim,
            Self::Slope(claim) => claim,
            Self::FrontWithoutDiffusion(claim) => claim,
            Self::GrowthWithoutDiffusion(claim) => claim,
            Self::Layer(claim) => claim,
            Self::LayerGrowth(claim) => claim,
            Self::LayerCurve(claim) => claim,
            Self::Region(claim) => claim,
            Self::Spectrum(claim) => claim,
            Self::Stability(claim) => claim,
            Self::Band(claim) => claim,
            Self::Damped(claim) => claim,
        }
    }
}
