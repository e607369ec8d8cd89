//! The statements of the diffusion layer.

use super::curve::Zoom;
use super::zero::StatedZero;
use crate::api::{Growth, GrowthWitness, Layer, LayerCurve};
use crate::certificate::checker::{Checker, Subject};
use crate::certificate::claim::Claim;
use crate::certificate::stated::{Room, Stated};
use crate::certificate::tube::TubeWitness;
use crate::certificate::witness::{Inputs, within, work};
use crate::check::arithmetic::{Exact, Scalar};
use crate::check::dispersion::{Landmark, Line, growth_rate};
use crate::check::roots::Zero;
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};

/// The layer is enclosed up to a depth like 1/K.
fn limit(k: &Exact) -> Result<()> {
    within("a wave number of the layer", k.to_f64(), 0.99e-9..=1e3)
}

/// A neutral wave number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct LayerClaim {
    pub k_0_limit: StatedZero,
}

impl LayerClaim {
    pub fn of(layer: &Layer) -> Result<Self> {
        let (found, at) = (&layer.neutral, layer.k_0_limit());
        let witness = (found.witness.precision(), &found.bracket);
        Ok(Self {
            k_0_limit: StatedZero::of([at, layer.isolation()], at.get(), witness, layer.options.digits)?,
        })
    }
}

impl Claim for LayerClaim {
    fn kind(&self) -> &'static str {
        "layer"
    }

    fn inputs(&self) -> Option<&Inputs> {
        None
    }

    fn words(&self) -> String {
        let StatedZero { at, isolation, .. } = &self.k_0_limit;
        format!(
            "The diffusion layer has a neutral mode at a wave number K₀ ∈ {at}, and at no other in {isolation}."
        )
    }

    fn work(&self) -> Result<f64> {
        work(self.k_0_limit.bits, 16)
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let StatedZero { bracket, bits, .. } = &self.k_0_limit;
        let (layer, stage) =
            (checker.layer(&bracket.centre, *bits)?, checker.progress.stage("checking the layer", 0));
        let line = Line::through_origin(&layer, 1.0, bracket.centre.to_f64(), &stage);
        self.k_0_limit.must_hold("K₀", &*Zero::prove(&line, bracket)?)
    }
}

/// The growth rate at one wave number. Its bracket is of q = √(K² + s).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct LayerGrowthClaim {
    pub k: Exact,
    pub s: StatedZero,
}

impl LayerGrowthClaim {
    pub fn of(layer: &Layer, k: &Exact, growth: &Growth) -> Result<Self> {
        let Some(((GrowthWitness::Smooth(level), bracket), isolation)) =
            growth.witness.as_ref().zip(growth.isolation())
        else {
            return Err(Error::BadInput("this is no growth rate of the layer".into()));
        };
        let wave_number = k.enclose(level.constants().mantissa);
        let q = (wave_number * wave_number + growth.s().get().midpoint()).sqrt();
        let s =
            StatedZero::of([growth.s(), isolation], q, (level.precision(), bracket), layer.options.digits)?;
        Ok(Self { k: k.clone(), s })
    }
}

impl Claim for LayerGrowthClaim {
    fn kind(&self) -> &'static str {
        "layer"
    }

    fn inputs(&self) -> Option<&Inputs> {
        None
    }

    fn words(&self) -> String {
        let Self { k, s: StatedZero { at, isolation, .. } } = self;
        format!(
            "At K = {k} the diffusion layer has a simple mode with s ∈ {at} and s > −K², and no other with a real s in {isolation}."
        )
    }

    fn work(&self) -> Result<f64> {
        limit(&self.k).and(work(self.s.bits, 16))
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let (layer, stage) =
            (checker.layer(&self.k, self.s.bits)?, checker.progress.stage("checking the layer", 0));
        self.s.must_hold("s", &*growth_rate(&layer, &self.k, &self.s.bracket, &stage)?)
    }
}

/// The curve, from a small wave number to its end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::certificate) struct LayerCurveClaim {
    pub k_from: Exact,
    pub k_0: Stated,
    pub k_end: Stated,
    pub tube: TubeWitness,
    pub zooms: Vec<Zoom>,
}

impl LayerCurveClaim {
    pub fn of(layer: &Layer, curve: &LayerCurve) -> Self {
        let (mut uses, mut zooms) = (Vec::new(), Vec::new());
        let [k_0, k_end] =
            [(Landmark::Neutral, curve.k_0()), (Landmark::End, curve.k_end())].map(|(landmark, k)| {
                let mut room = Room::new(layer.options.digits);
                let stated = room.around(k);
                Zoom::note(landmark, (k.get().sqrt(), room.spare), &curve.zooms, &mut zooms, &mut uses);
                stated
            });
        let tube = TubeWitness::of(&curve.whole.level, &curve.whole.tube, f64::INFINITY, &uses);
        Self { k_from: curve.k_from().clone(), k_0, k_end, tube, zooms }
    }
}

impl Claim for LayerCurveClaim {
    fn kind(&self) -> &'static str {
        "layer"
    }

    fn inputs(&self) -> Option<&Inputs> {
        None
    }

    fn words(&self) -> String {
        let Self { k_from, k_0, k_end, .. } = self;
        format!(
            "From K = {k_from} on, the diffusion layer has one branch s(K) of simple modes that is positive up to \
             K₀ ∈ {k_0}, negative after it, and above −K² until it meets that at K ∈ {k_end}."
        )
    }

    fn work(&self) -> Result<f64> {
        limit(&self.k_from).and(Zoom::work(&self.zooms, &self.tube))
    }

    fn check(&self, checker: &mut Checker) -> Result<()> {
        let subject = Subject::Layer(&self.k_from);
        let whole = self.tube.prove(subject, checker)?;
        let places = Landmark::on_layer(&whole, &self.k_from)?;
        let stated = [(Landmark::Neutral, "K₀", &self.k_0), (Landmark::End, "the end", &self.k_end)];
        for ((landmark, name, stated), mut t) in stated.into_iter().zip(places) {
            for zoom in self.zooms.iter().filter(|zoom| zoom.landmark == landmark) {
                t = landmark.locate(&zoom.tube.prove_part(&whole, subject, checker)?)?;
            }
            stated.must_hold(name, t * t)?;
        }
        Ok(())
    }
}
