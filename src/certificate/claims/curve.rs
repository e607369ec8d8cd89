//! The shape of the whole curve, its maximum, its zero and its end.

use crate::api::{Curve, Front};
use crate::certificate::checker::{Checker, Subject};
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::tube::TubeWitness;
use crate::certificate::witness::{Inputs, within};
use crate::check::arithmetic::{Bounds, Multi};
use crate::check::dispersion::{Landmark, Landmarks};
use crate::error::Result;
use crate::search::curve::Stretch;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct CurveClaim {
    pub inputs: Inputs,
    pub k_max: Stated,
    pub s_max: Stated,
    pub k_0: Stated,
    pub k_end: Stated,
    pub tube: TubeWitness,
    pub zooms: Vec<Zoom>,
}

/// A sharper part of the tube, around one landmark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct Zoom {
    pub landmark: Landmark,
    pub tube: TubeWitness,
}

impl Zoom {
    /// Notes where a landmark is `used`: in `zooms` if one of the `sharper` tubes gave it, and otherwise in the `uses` of the whole tube.
    pub fn note(
        landmark: Landmark,
        used: (Multi, f64),
        sharper: &[(Landmark, Stretch)],
        zooms: &mut Vec<Self>,
        uses: &mut Vec<(Multi, f64)>,
    ) {
        match sharper.iter().find(|(zoomed, _)| *zoomed == landmark) {
            Some((_, zoom)) => zooms.push(Self {
                landmark,
                tube: TubeWitness::of(&zoom.level, &zoom.tube, f64::INFINITY, &[used]),
            }),
            None => uses.push(used),
        }
    }

    /// The work of a `whole` tube with its `zooms`.
    pub fn work(zooms: &[Self], whole: &TubeWitness) -> Result<f64> {
        within("the number of zooms", zooms.len(), 0..=3)?;
        zooms.iter().map(|zoom| &zoom.tube).chain([whole]).map(TubeWitness::work).sum()
    }
}

impl CurveClaim {
    pub fn of(front: &Front, curve: &Curve) -> Self {
        let (whole, mut uses, mut zooms) = (&curve.whole, Vec::new(), Vec::new());
        let mut state = |landmark: Landmark, values: &[Bounds]| {
            let mut room = Room::new(front.options.digits);
            let stated: Vec<_> = values.iter().map(|&value| room.around(value)).collect();
            let used = (curve.landmarks.position(landmark), room.spare);
            Zoom::note(landmark, used, &curve.zooms, &mut zooms, &mut uses);
            stated
        };
        let mut peak = state(Landmark::Peak, &[curve.k_max(), curve.s_max()]);
        let k_0 = state(Landmark::Neutral, &[curve.k_0()]).remove(0);
        let k_end = state(Landmark::End, &[curve.k_end()]).remove(0);
        let tube = TubeWitness::of(&whole.level, &whole.tube, f64::INFINITY, &uses);
        let (k_max, s_max) = (peak.remove(0), peak.remove(0));
        Self { inputs: front.parameters().into(), k_max, s_max, k_0, k_end, tube, zooms }
    }
}

impl Claim for CurveClaim {
    fn kind(&self) -> &'static str {
        "curve"
    }

    fn inputs(&self) -> Option<&Inputs> {
        Some(&self.inputs)
    }

    fn words(&self) -> String {
        let Self { inputs, k_max, s_max, k_0, k_end, .. } = self;
        format!(
            "For {inputs}, one branch s(k) of simple zeros of the Evans function rises from s(0) = 0 to its \
             only maximum s_max ∈ {s_max} at k_max ∈ {k_max}, falls through 0 at k₀ ∈ {k_0}, and stays above \
             −Dk² until it meets that at k_end ∈ {k_end}."
        )
    }

    fn work(&self) -> Result<f64> {
        Zoom::work(&self.zooms, &self.tube)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let whole = self.tube.prove(Subject::Gas(&self.inputs), checker)?;
        let mut landmarks = Landmarks::prove(&whole)?;
        for Zoom { landmark, tube } in &self.zooms {
            landmarks = landmarks
                .sharpened(*landmark, &tube.prove_part(&whole, Subject::Gas(&self.inputs), checker)?)?;
        }
        self.k_max.must_hold("k_max", landmarks.k_max)?;
        self.s_max.must_hold("s_max", landmarks.s_max)?;
        self.k_0.must_hold("k₀", landmarks.k_0)?;
        self.k_end.must_hold("k_end", landmarks.k_end)
    }
}
