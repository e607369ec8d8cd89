//! The growth rate at one wave number.

use super::zero::must_hold;
use crate::api::{Front, Growth, GrowthWitness};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated, isolating};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::{Exact, Multi, Scalar};
use crate::check::dispersion::growth_rate;
use crate::check::roots::Bracket;
use crate::error::{Result, require};
use serde::{Deserialize, Serialize};

const STEP: &str = "the growth rate";
/// About how many values of Δ interval Newton takes.
const VALUES: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct GrowthClaim {
    pub inputs: Inputs,
    pub k: Exact,
    pub s: Stated,
    pub front: FrontWitness,
    /// There is none at k = 0.
    pub zero: Option<Zero>,
}

/// Δ(k, ·) has no other zero between `isolated_from` and `isolated_to`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct Zero {
    pub isolated_from: Exact,
    pub isolated_to: Exact,
    pub bracket: Bracket,
}

impl GrowthClaim {
    pub fn of(front: &Front, k: &Exact, growth: &Growth) -> Result<Self> {
        let mut room = Room::new(front.options.digits);
        let (inputs, k, s) = (front.parameters().into(), k.clone(), room.around(growth.s()));
        let Some(((GrowthWitness::Smooth(level), plan), isolation)) =
            growth.witness.as_ref().zip(growth.isolation())
        else {
            return Ok(Self {
                inputs,
                k,
                s,
                front: FrontWitness::of(&front.shape.smooth()?.level, room.spare),
                zero: None,
            });
        };
        let witness = FrontWitness::at(level, &k, room.spare);
        // Newton's error grows with the distance from the centre to the zero, so use the proved one.
        let constants = level.constants();
        let square = k.enclose(constants.mantissa) * k.enclose(constants.mantissa);
        let q = (square + growth.s().get().midpoint() / constants.diffusion).sqrt();
        let centre = if q.is_defined() { Exact::near(q, witness.bits + 8) } else { plan.centre.clone() };
        let Stated { lo: isolated_from, hi: isolated_to } = isolating(growth.s(), isolation)?;
        let zero = Zero { isolated_from, isolated_to, bracket: Bracket { centre, ..plan.clone() } };
        Ok(Self { inputs, k, s, front: witness, zero: Some(zero) })
    }
}

impl Claim for GrowthClaim {
    fn kind(&self) -> &'static str {
        "growth"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, k, s, .. } = self;
        match &self.zero {
            Some(Zero { isolated_from, isolated_to, .. }) => format!(
                "For {inputs}, at k = {k} the Evans function has a simple zero s ∈ {s} with s > −Dk², and \
                 no other real zero between {isolated_from} and {isolated_to}."
            ),
            None => format!("For {inputs}, at k = {k} the translation of the front is a mode with s ∈ {s}."),
        }
    }

    fn work(&self) -> Result<f64> {
        self.front.work(VALUES)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let Some(zero) = &self.zero else {
            require(self.k.0 == 0, STEP, "a translation has k = 0")?;
            self.s.must_hold("s", Multi::zero())?;
            return checker.level(&self.inputs, &self.front).map(drop);
        };
        require(self.k.0 > 0, STEP, "k is not positive")?;
        let level = checker.level(&self.inputs, &self.front)?;
        let stage = checker.progress.stage("checking a growth rate", 0);
        let proved = growth_rate(&level, &self.k, &zero.bracket, &stage)?;
        must_hold("s", &self.s, [&zero.isolated_from, &zero.isolated_to], &proved)
    }
}
