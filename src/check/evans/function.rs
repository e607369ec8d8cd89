//! The Evans function of one front, with its arithmetic hidden.

use super::spectral::Spectral;
use super::survey::{Span, Survey};
use super::system::{Medium, Rest};
use super::track::Track;
use crate::check::Proved;
use crate::check::arithmetic::{
    Backend, Ball, DoubleBall, Enclosure, Interval, LongBall, Multi, Scalar, WordInterval,
};
use crate::check::front::{AnyConnection, FrontPlan, inside};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Guide};
use crate::check::precision::{Arithmetic, Precision};
use crate::error::Result;
use crate::progress::Progress;
use std::sync::Arc;

/// The fast arithmetic hands over to double balls below this k/λ⁻, at this accuracy.
const SMALL_K: f64 = 1.0 / 1024.0;
/// It does so sooner in a thin layer, where ε is below `THIN`.
const SMALL_K_IF_THIN: f64 = 1.0 / 256.0;
const THIN: f64 = 0.05;
const SMALL_K_ACCURACY: Accuracy = Accuracy { bits: 68, order: 26 };

/// Λξ at the matching point. Further ahead, values are narrower and bounds on boxes are cruder.
const MATCHING: f64 = 2.0;

fn is_thin(constants: &Constants) -> bool {
    constants.epsilon().estimate() < THIN
}

/// The tracks of one front. They all give the same function, to more or fewer digits.
#[derive(Clone, Debug)]
pub(super) enum Tracks {
    Balls { single: Box<Track<Ball>>, finer: Finer, crude: Box<Track<Interval>> },
    Plain { sharp: Sharp, crude: Box<Track<WordInterval>> },
}

/// The track for sharp values in plain intervals.
#[derive(Clone, Debug)]
pub(super) enum Sharp {
    Word(Box<Track<WordInterval>>),
    Multi(Box<Track<Multi>>),
}

/// The track with more digits than single balls. In the fast arithmetic it serves small k, where Δ
/// loses a factor λ⁻/k to cancellation.
#[derive(Clone, Debug)]
pub(super) enum Finer {
    Double(Box<Track<DoubleBall>>),
    Long(Box<Track<LongBall>>),
}

/// A proved front at one precision, and its Evans function Δ(k, s) = W⁻ ∧ W⁺/k at ξ = 0.
#[derive(Clone, Debug)]
pub struct Evans {
    front: AnyConnection,
    precision: Precision,
    pub(super) guide: Arc<dyn Guide>,
    pub(super) tracks: Tracks,
    pub(super) spans: Vec<Span>,
    /// The node of the matching point.
    matching: usize,
    /// Below it, the fast arithmetic hands over to double balls.
    small_k: f64,
}

impl Evans {
    /// Proves the front from a plan, and prepares its Evans function.
    pub fn prove(
        constants: &Proved<Constants>,
        plan: &FrontPlan,
        precision: Precision,
        guide: Arc<dyn Guide>,
        progress: &Progress,
    ) -> Result<Self> {
        Self::matched_at(
            AnyConnection::prove(constants, plan, precision, &*guide, progress)?,
            precision,
            guide,
            MATCHING,
        )
    }

    /// The Evans function of a `front` that was proved at this `precision`, matched near ξ = `matching`/Λ.
    pub fn matched_at(
        front: AnyConnection,
        precision: Precision,
        guide: Arc<dyn Guide>,
        matching: f64,
    ) -> Result<Self> {
        fn in_balls<T: Backend<RoughReal = Ball>>(
            survey: &Survey<T>,
            single: Accuracy,
            finer: Finer,
        ) -> Result<Tracks> {
            Ok(Tracks::Balls {
                single: Box::new(survey.sharp(single, T::to_rough)?),
                finer,
                crude: Box::new(survey.crude()?),
            })
        }
        let (single, finer) = match precision.arithmetic {
            Arithmetic::Fast => (precision.linear(), SMALL_K_ACCURACY),
            _ => (Precision::FAST.linear(), precision.linear()),
        };
        let tolerance = if precision == Precision::FAST { finer } else { precision.linear() }.tolerance();
        let (tracks, (spans, matching)) = match &front {
            AnyConnection::Double(front) => {
                let survey = Survey::new(front, matching, tolerance)?;
                let finer = Finer::Double(Box::new(survey.sharp(finer, |value| value)?));
                (in_balls(&survey, single, finer)?, survey.into_layout())
            }
            AnyConnection::Long(front) => {
                let survey = Survey::new(front, matching, tolerance)?;
                let finer = Finer::Long(Box::new(survey.sharp(finer, |value| value)?));
                (in_balls(&survey, single, finer)?, survey.into_layout())
            }
            AnyConnection::Plain(front) => {
                let survey = Survey::new(front, matching, tolerance)?;
                let sharp = match precision.linear_mantissa() {
                    None => Sharp::Word(Box::new(survey.sharp(finer, Multi::to_rough)?)),
                    Some(bits) => {
                        Sharp::Multi(Box::new(survey.sharp(finer, |value| value.with_precision(bits))?))
                    }
                };
                (Tracks::Plain { sharp, crude: Box::new(survey.crude()?) }, survey.into_layout())
            }
        };
        let share = if is_thin(front.constants()) { SMALL_K_IF_THIN } else { SMALL_K };
        let small_k = (front.sigma_minus() * front.constants().slowness * share).estimate();
        Ok(Self { front, precision, guide, tracks, spans, matching, small_k })
    }

    pub fn front(&self) -> &AnyConnection {
        &self.front
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    pub fn constants(&self) -> &Proved<Constants> {
        self.front.constants()
    }

    /// λ⁻.
    pub fn rear_rate(&self) -> Multi {
        self.constants().rear_rate(self.front.sigma_minus())
    }

    /// The distance from the rear cut to the matching point.
    pub fn length(&self) -> Multi {
        self.spans.first().map_or(Multi::zero(), |span| span.distance)
    }

    /// Whether the diffusion layer is so thin that Δ has fewer digits at small k.
    pub fn is_thin(&self) -> bool {
        is_thin(self.constants())
    }

    pub(super) fn is_small(&self, k: f64) -> bool {
        k < self.small_k
    }

    /// The accuracy of values at the wave number `k`.
    pub fn accuracy_at(&self, k: f64) -> Accuracy {
        if self.precision.arithmetic == Arithmetic::Fast && self.is_small(k) {
            SMALL_K_ACCURACY
        } else {
            self.precision.linear()
        }
    }

    /// The last cell that starts at least that far behind the matching point.
    pub(super) fn cell_behind(&self, distance: Multi) -> Option<usize> {
        self.spans.iter().rposition(|span| distance.is_below(span.distance))
    }

    /// Holds Δ over the reduced function without an anchor (Lemma E5).
    pub fn factor<S: Scalar<Real = Multi>>(&self, point: &Spectral<S>) -> S {
        let (constants, node) = (self.constants(), self.matching);
        let (matching, deficit) =
            inside!(&self.front, |front| (front.nodes[node], front.deficit_integral(node)));
        let medium = Medium::of(constants, |value| value);
        let limit = medium.slow_root(point, &Rest::behind(constants, self.front.sigma_minus()));
        let charts = S::sum(
            self.spans.iter().map(|span| (medium.slow_root(point, &span.rest) - limit).scale(span.length)),
        );
        let damping = constants.decay * matching + deficit / constants.diffusion;
        (charts + (limit - point.q).scale(matching) + S::from_real(damping)).exp()
    }
}
