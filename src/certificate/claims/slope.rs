//! The expansion of the curve at small k.

use crate::api::{Front, Slope};
use crate::certificate::checker::{Checker, Subject};
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated, exact_ends, moved};
use crate::certificate::tube::TubeWitness;
use crate::certificate::witness::Inputs;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::small_k::{Expansion, Remainder};
use crate::error::{Result, require};
use serde::{Deserialize, Serialize};

const STEP: &str = "the small-k expansion";
/// The parts of [0, √k₁] on which the decay condition is checked.
const PARTS: u32 = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct SlopeClaim {
    pub inputs: Inputs,
    pub c_star: Stated,
    pub c_three_halves: Stated,
    pub k_1: Exact,
    pub remainder_constant: Exact,
    /// From before t = 0 to √k₁.
    pub tube: TubeWitness,
    /// A sharper part of it, around t = 0.
    pub zoom: Option<TubeWitness>,
}

impl SlopeClaim {
    pub fn of(front: &Front, slope: &Slope) -> Self {
        let mut room = Room::new(front.options.digits);
        let (first, second) = (slope.c_star().get().mignitude(), slope.c_three_halves().get().mignitude());
        let c_star = room.around(slope.c_star());
        let c_three_halves = room
            .around_relative_to(slope.c_three_halves(), if second > 1e-3 * first { second } else { first });
        let origin = (Multi::zero(), room.spare);
        let zoom = slope.zoom.as_ref().map(|zoom| TubeWitness::of(&zoom.level, &zoom.tube, 0.0, &[origin]));
        let (constant, reach) = (slope.remainder_constant(), 1.001 * slope.k_1().to_f64().sqrt());
        let margin = constant.width().max(constant.upper() / 32.0);
        let mut uses = vec![(Multi::between(0.0, reach), (margin / constant.width()).log2())];
        uses.extend(zoom.is_none().then_some(origin));
        Self {
            inputs: front.parameters().into(),
            c_star,
            c_three_halves,
            k_1: slope.k_1().clone(),
            remainder_constant: moved(exact_ends(constant).1, margin),
            tube: TubeWitness::of(&slope.whole.level, &slope.whole.tube, reach, &uses),
            zoom,
        }
    }
}

impl Claim for SlopeClaim {
    fn kind(&self) -> &'static str {
        "slope"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, c_star, c_three_halves, k_1, remainder_constant, .. } = self;
        format!(
            "For {inputs}, one branch s(k) > −Dk² of simple zeros of the Evans function has \
             |s(k) − c*·k − c₃⸝₂·k^(3/2)| ≤ {remainder_constant}·k² for all k in (0, {k_1}], with \
             c* ∈ {c_star} and c₃⸝₂ ∈ {c_three_halves}."
        )
    }

    fn work(&self) -> Result<f64> {
        self.zoom.iter().chain([&self.tube]).map(TubeWitness::work).sum()
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let tube = self.tube.prove(Subject::Gas(&self.inputs), checker)?;
        let Expansion { slope, three_halves } = *match &self.zoom {
            Some(zoom) => Expansion::of(&zoom.prove_part(&tube, Subject::Gas(&self.inputs), checker)?)?,
            None => Expansion::of(&tube)?,
        };
        self.c_star.must_hold("c*", slope)?;
        self.c_three_halves.must_hold("c₃⸝₂", three_halves)?;
        let constant = Remainder::prove(&tube, self.k_1.clone())?.constant;
        Stated { lo: Exact::default(), hi: self.remainder_constant.clone() }
            .must_hold("the least C", constant)?;
        // The tube need not reach the end of the curve, so q = t·w > 0 is checked here.
        let reach = self.k_1.enclose(slope.precision()).sqrt();
        let part = |index: u32| reach * Multi::between(index.into(), (index + 1).into()) / f64::from(PARTS);
        let decays = (0..PARTS).all(|index| tube.derivative(0, part(index)).is_positive());
        require(decays, STEP, "the branch may break the decay condition q > 0")
    }
}
