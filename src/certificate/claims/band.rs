//! The number of eigenvalues with Re s ≥ 0 at every wave number from some value on.

use crate::api::{Front, UnstableBand};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Exact;
use crate::check::roots::Bracket;
use crate::check::spectrum::require_about;
use crate::error::Result;
use crate::search::spectrum::StabilityPlan;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct BandClaim {
    pub inputs: Inputs,
    pub k_0: Stated,
    pub range: StabilityPlan,
    pub front: FrontWitness,
    /// The witnesses of the enclosure of k₀.
    pub bracket: Bracket,
    pub sharp_front: FrontWitness,
}

impl BandClaim {
    pub fn of(front: &Front, band: &UnstableBand) -> Self {
        let mut room = Room::new(front.options.digits);
        let (k_0, sharp_front) =
            (room.around(band.k_0()), FrontWitness::of(&band.neutral.witness, room.spare));
        let centre = Exact::near(band.k_0().get(), sharp_front.bits + 8);
        Self {
            inputs: front.parameters().into(),
            k_0,
            range: band.plan.clone(),
            front: FrontWitness::of(&band.level, 0.0),
            bracket: Bracket { centre, ..band.neutral.bracket.clone() },
            sharp_front,
        }
    }
}

impl Claim for BandClaim {
    fn kind(&self) -> &'static str {
        "band"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        format!(
            "For {}, there is a k₀ ∈ {} such that each k with {} ≤ k ≤ k₀ has exactly one eigenvalue with \
             Re s ≥ 0, and no k > k₀ has one. It is real and simple, positive below k₀, and 0 at k₀.",
            self.inputs, self.k_0, self.range.start
        )
    }

    /// A complex value costs four real ones.
    fn work(&self) -> Result<f64> {
        Ok(self.front.work(4 * self.range.cost()?)? + self.sharp_front.work(16)?)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let (level, sharp) =
            (checker.level(&self.inputs, &self.front)?, checker.level(&self.inputs, &self.sharp_front)?);
        let stage = checker.progress.stage("checking the unstable band", 0);
        let proved = self.range.replay_instability(&level, (&sharp, &self.bracket), &stage)?;
        require_about(&proved.start, &self.range.start)?;
        self.k_0.must_hold("k₀", proved.k_0)
    }
}
