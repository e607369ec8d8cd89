//! The Evans function of one front, with its arithmetic hidden.

use super::spectral::Spectral;
use super::track::{Survey, Track};
use crate::check::arithmetic::{Backend, Ball, Complex, DoubleBall, Enclosure, Interval, Multi, Scalar};
use crate::check::front::AnyConnection;
use crate::check::model::Constants;
use crate::check::ode::Accuracy;
use crate::check::precision::{Arithmetic, Precision};
use crate::error::Result;

/// The fast arithmetic hands over to double balls below this k/λ⁻, at this accuracy.
const SMALL_K: f64 = 1.0 / 256.0;
const SMALL_K_ACCURACY: Accuracy = Accuracy { bits: 68, order: 26 };

/// Λξ at the matching point. Further ahead, values are narrower and bounds on boxes are cruder.
const MATCHING: f64 = 2.0;

#[derive(Clone, Debug)]
enum Tracks {
    /// The double balls serve small k, where Δ loses a factor λ⁻/k to cancellation.
    Fast(Track<Ball>, Box<Track<DoubleBall>>, Track<Interval>),
    Double(Track<DoubleBall>, Track<Interval>),
    Plain(Box<Track<Multi>>, Box<Track<Multi>>),
}

/// Δ(k, s) = W⁻ ∧ W⁺/k at ξ = 0, for one front.
#[derive(Clone, Debug)]
pub struct Evans {
    tracks: Tracks,
    precision: Precision,
    constants: Constants,
    sigma_minus: Multi,
}

impl Evans {
    /// `front` should have been proved at the same `precision`.
    pub fn new(front: &AnyConnection, precision: Precision) -> Result<Self> {
        Self::matched_at(front, precision, MATCHING)
    }

    /// The same function, computed with the forms matched near ξ = `matching`/Λ.
    pub(super) fn matched_at(front: &AnyConnection, precision: Precision, matching: f64) -> Result<Self> {
        let accuracy = precision.linear();
        let tolerance = accuracy.tolerance().min(if precision == Precision::FAST {
            SMALL_K_ACCURACY.tolerance()
        } else {
            1.0
        });
        let tracks = match front {
            AnyConnection::Double(front) => {
                let survey = Survey::new(front, matching, tolerance);
                if precision.arithmetic == Arithmetic::Fast {
                    let small_k = Box::new(survey.sharp(SMALL_K_ACCURACY, |value| value)?);
                    Tracks::Fast(survey.sharp(accuracy, DoubleBall::to_rough)?, small_k, survey.crude()?)
                } else {
                    Tracks::Double(survey.sharp(accuracy, |value| value)?, survey.crude()?)
                }
            }
            AnyConnection::Plain(front) => {
                let survey = Survey::new(front, matching, tolerance);
                let narrow = |value: Multi| value.with_precision(precision.linear_mantissa());
                Tracks::Plain(Box::new(survey.sharp(accuracy, narrow)?), Box::new(survey.crude()?))
            }
        };
        Ok(Self { tracks, precision, constants: front.constants().clone(), sigma_minus: front.sigma_minus() })
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    pub fn constants(&self) -> &Constants {
        &self.constants
    }

    /// λ⁻.
    pub fn rear_rate(&self) -> Multi {
        self.constants.rear_rate(self.sigma_minus)
    }

    fn is_small(&self, k: impl Scalar) -> bool {
        k.magnitude() < SMALL_K * self.sigma_minus.estimate() / self.constants.speed.estimate()
    }

    /// The accuracy of values at the wave number `k`, in bits.
    pub fn bits_at(&self, k: f64) -> u32 {
        let hands_over = matches!(self.tracks, Tracks::Fast(..)) && self.is_small(Multi::constant(k));
        if hands_over { SMALL_K_ACCURACY.bits } else { self.precision.bits }
    }

    fn narrow<T: Backend>(&self, value: Multi) -> T {
        let is_plain = self.precision.arithmetic == Arithmetic::Plain;
        T::from_multi(if is_plain { value.with_precision(self.precision.linear_mantissa()) } else { value })
    }

    /// Holds Δ on a thin real box.
    pub fn real(&self, point: &Spectral<Multi>) -> Result<Multi> {
        fn on<T: Backend>(evans: &Evans, track: &Track<T>, point: &Spectral<Multi>) -> Result<Multi> {
            let value = track.value(&point.map(|x| evans.narrow::<T>(x)))?;
            Ok(value.to_multi().with_precision(evans.constants.mantissa))
        }
        match &self.tracks {
            Tracks::Fast(_, track, _) if self.is_small(point.k) => on(self, track, point),
            Tracks::Fast(track, ..) => on(self, track, point),
            Tracks::Double(track, _) => on(self, track, point),
            Tracks::Plain(track, _) => on(self, track, point),
        }
    }

    /// Holds Δ on a thin complex box.
    pub fn complex(&self, point: &Spectral<Complex<Multi>>) -> Result<Complex<Multi>> {
        fn on<T: Backend>(
            evans: &Evans,
            track: &Track<T>,
            point: &Spectral<Complex<Multi>>,
        ) -> Result<Complex<Multi>> {
            let value = track.value(&point.map(|z| z.map(|x| evans.narrow::<T>(x))))?;
            Ok(value.map(|x| x.to_multi().with_precision(evans.constants.mantissa)))
        }
        match &self.tracks {
            Tracks::Fast(_, track, _) if self.is_small(point.k) => on(self, track, point),
            Tracks::Fast(track, ..) => on(self, track, point),
            Tracks::Double(track, _) => on(self, track, point),
            Tracks::Plain(track, _) => on(self, track, point),
        }
    }

    /// An upper bound of |Δ| on a box of any width. Success also shows that the box lies in the
    /// domain Ω of Lemma E6, which is cut out by conditions of the form Re (analytic) > 0.
    pub fn bound(&self, point: &Spectral<Complex<Multi>>) -> Result<f64> {
        match &self.tracks {
            Tracks::Fast(.., track) | Tracks::Double(_, track) => {
                track.bound::<Ball>(&point.map(|z| z.map(Interval::from_multi)))
            }
            Tracks::Plain(_, track) => {
                track.bound::<Multi>(&point.map(|z| z.map(|x| Multi::between(x.lower(), x.upper()))))
            }
        }
    }
}
