//! The Evans function at one point.

use crate::api::{EvansValue, Front};
use crate::certificate::checker::Checker;
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::{Complex, Exact, ExactComplex, Scalar};
use crate::error::Result;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct EvansClaim {
    pub inputs: Inputs,
    pub k: Exact,
    #[serde(with = "Parts")]
    pub s: ExactComplex,
    pub delta_re: Stated,
    pub delta_im: Stated,
    pub front: FrontWitness,
}

/// Reads a complex number with no other keys.
#[derive(Serialize, Deserialize)]
#[serde(remote = "ExactComplex", deny_unknown_fields)]
struct Parts {
    re: Exact,
    im: Exact,
}

impl EvansClaim {
    pub fn of(front: &Front, k: &Exact, s: &ExactComplex, value: &EvansValue) -> Self {
        let mut room = Room::new(front.options.digits);
        let size = Complex::new(value.re().get(), value.im().get()).mignitude();
        Self {
            inputs: front.parameters().into(),
            k: k.clone(),
            s: s.clone(),
            delta_re: room.around_relative_to(value.re(), size),
            delta_im: room.around_relative_to(value.im(), size),
            front: FrontWitness::at(&value.level, k, room.spare),
        }
    }
}

impl Claim for EvansClaim {
    fn kind(&self) -> &'static str {
        "evans"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, k, s, delta_re, delta_im, .. } = self;
        format!(
            "For {inputs}, at k = {k} and s = {s} the Evans function has Re Δ ∈ {delta_re} and \
             Im Δ ∈ {delta_im}."
        )
    }

    /// A complex value costs four real ones.
    fn work(&self) -> Result<f64> {
        self.front.work(4)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let level = checker.level(&self.inputs, &self.front)?;
        let value = level.at(&self.k, &self.s)?;
        self.delta_re.must_hold("Re Δ", value.re)?;
        self.delta_im.must_hold("Im Δ", value.im)
    }
}
