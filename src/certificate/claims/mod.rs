//! The kinds of statement. Their fields and their words are format 1, and must not change.

mod curve;
mod evans;
mod front;
mod growth;
mod limits;
mod slope;
mod spectrum;
mod stability;

pub(super) use curve::CurveClaim;
pub(super) use evans::EvansClaim;
pub(super) use front::FrontClaim;
pub(super) use growth::GrowthClaim;
pub(super) use limits::{JumpFrontClaim, JumpGrowthClaim, LayerClaim};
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
    Spectrum(SpectrumClaim),
    Stability(StabilityClaim),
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
            Self::Spectrum(claim) => claim,
            Self::Stability(claim) => claim,
        }
    }
}
