//! The Evans function of one front, with its arithmetic hidden.

use super::spectral::Spectral;
use super::survey::{Span, Survey};
use super::system::{Medium, Rest};
use super::track::Track;
use super::value::Start;
use crate::check::Proved;
use crate::check::arithmetic::{Backend, Ball, Complex, DoubleBall, Enclosure, Interval, Mag, Multi, Scalar};
use crate::check::front::{AnyConnection, Connection, FrontPlan};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Cone, Guide, Pilot};
use crate::check::precision::{Arithmetic, Precision};
use crate::error::Result;
use crate::progress::Progress;
use std::sync::Arc;

/// The fast arithmetic hands over to double balls below this k/λ⁻, at this accuracy.
const SMALL_K: f64 = 1.0 / 256.0;
const SMALL_K_ACCURACY: Accuracy = Accuracy { bits: 68, order: 26 };

/// Λξ at the matching point. Further ahead, values are narrower and bounds on boxes are cruder.
const MATCHING: f64 = 2.0;

/// An anchor lies at least this many lengths 1/k behind the matching point.
const ANCHOR_DEPTH: f64 = 10.0;
/// It pays only if the rear cut lies this many lengths 1/k behind.
const LEAST_DEPTH: f64 = 24.0;

#[derive(Clone, Debug)]
pub(super) enum Tracks {
    /// The double balls serve small k, where Δ loses a factor λ⁻/k to cancellation.
    Fast(Box<Track<Ball>>, Box<Track<DoubleBall>>, Box<Track<Interval>>),
    Double(Box<Track<DoubleBall>>, Box<Track<Interval>>),
    Plain(Box<Track<Multi>>, Box<Track<Multi>>),
}

/// A proved front at one precision, and its Evans function Δ(k, s) = W⁻ ∧ W⁺/k at ξ = 0.
#[derive(Clone, Debug)]
pub struct Evans {
    front: AnyConnection,
    precision: Precision,
    pub(super) guide: Arc<dyn Guide>,
    pub(super) tracks: Tracks,
    spans: Vec<Span>,
    /// The node of the matching point.
    matching: usize,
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
        fn layout<T>(survey: Survey<T>) -> (Vec<Span>, usize) {
            (survey.cells.into_iter().map(|(span, _)| span).collect(), survey.matching)
        }
        let accuracy = precision.linear();
        let tolerance = if precision == Precision::FAST { SMALL_K_ACCURACY } else { accuracy }.tolerance();
        let (tracks, (spans, matching)) = match &front {
            AnyConnection::Double(front) => {
                let survey = Survey::new(front, matching, tolerance);
                let (crude, double) = (Box::new(survey.crude()?), |accuracy| {
                    survey.sharp(accuracy, |value| value).map(Box::new)
                });
                let tracks = if precision.arithmetic == Arithmetic::Fast {
                    Tracks::Fast(
                        Box::new(survey.sharp(accuracy, DoubleBall::to_rough)?),
                        double(SMALL_K_ACCURACY)?,
                        crude,
                    )
                } else {
                    Tracks::Double(double(accuracy)?, crude)
                };
                (tracks, layout(survey))
            }
            AnyConnection::Plain(front) => {
                let survey = Survey::new(front, matching, tolerance);
                let narrow = |value: Multi| value.with_precision(precision.linear_mantissa());
                (
                    Tracks::Plain(Box::new(survey.sharp(accuracy, narrow)?), Box::new(survey.crude()?)),
                    layout(survey),
                )
            }
        };
        Ok(Self { front, precision, guide, tracks, spans, matching })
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

    fn is_small(&self, k: f64) -> bool {
        k < (self.front.sigma_minus() * self.constants().slowness * SMALL_K).estimate()
    }

    /// The accuracy of values at the wave number `k`.
    pub fn accuracy_at(&self, k: f64) -> Accuracy {
        if matches!(self.tracks, Tracks::Fast(..)) && self.is_small(k) {
            SMALL_K_ACCURACY
        } else {
            self.precision.linear()
        }
    }

    /// The last cell that starts at least that far behind the matching point.
    fn cell_behind(&self, distance: Multi) -> Option<usize> {
        self.spans.iter().rposition(|span| distance.is_below(span.distance))
    }

    /// A reduced function that suits wave numbers from about `least` on. Any choice is valid.
    pub fn reduced(&self, least: f64) -> Reduced<'_> {
        let depth = |lengths: f64| self.cell_behind(Multi::constant(lengths) / least).filter(|_| least > 0.0);
        Reduced { evans: self, anchor: depth(LEAST_DEPTH).and(depth(ANCHOR_DEPTH)) }
    }

    /// Holds Δ over the reduced function without an anchor (Lemma E5).
    pub fn factor<S: Scalar<Real = Multi>>(&self, point: &Spectral<S>) -> S {
        fn place<T: Backend>(front: &Connection<T>, node: usize) -> (Multi, Multi) {
            (front.nodes[node], front.deficit_integral(node))
        }
        let constants = self.constants();
        let (matching, deficit) = match &self.front {
            AnyConnection::Double(front) => place(front, self.matching),
            AnyConnection::Plain(front) => place(front, self.matching),
        };
        let medium = Medium::of(constants, |value| value);
        let limit = medium.slow_root(point, &Rest::behind(constants, self.front.sigma_minus()));
        let charts = S::sum(
            self.spans.iter().map(|span| (medium.slow_root(point, &span.rest) - limit).scale(span.length)),
        );
        let damping = constants.decay * matching + deficit / constants.diffusion;
        (charts + (limit - point.q).scale(matching) + S::from_real(damping)).exp()
    }

    fn narrow<T: Backend>(&self, value: Multi) -> T {
        let is_plain = self.precision.arithmetic == Arithmetic::Plain;
        T::from_multi(if is_plain { value.with_precision(self.precision.linear_mantissa()) } else { value })
    }

    fn cone(&self, point: &Spectral<Complex<Multi>>, cell: usize) -> Result<Cone> {
        match &self.tracks {
            Tracks::Fast(.., track) | Tracks::Double(_, track) => track.cone::<Ball>(&crude(point), cell),
            Tracks::Plain(_, track) => track.cone::<Multi>(&crude(point), cell),
        }
    }
}

fn crude<T: Enclosure>(point: &Spectral<Complex<Multi>>) -> Spectral<Complex<T>> {
    point.map(|z| z.map(|x| T::between(x.lower(), x.upper())))
}

/// Δ times a factor that is analytic and not zero wherever [`Reduced::bound`] succeeds, and real for
/// real arguments (Lemmas E5 and E9).
#[derive(Clone, Copy, Debug)]
pub struct Reduced<'a> {
    evans: &'a Evans,
    anchor: Option<usize>,
}

/// Applies one generic function to the track that serves the wave number `k`.
macro_rules! on_track {
    ($evans:expr, $k:expr, |$track:ident| $body:expr) => {
        match &$evans.tracks {
            Tracks::Fast(_, $track, _) if $evans.is_small($k.size()) => $body,
            Tracks::Fast($track, ..) => $body,
            Tracks::Double($track, _) => $body,
            Tracks::Plain($track, _) => $body,
        }
    };
}

impl Reduced<'_> {
    pub fn evans(&self) -> &Evans {
        self.evans
    }

    /// Whether [`Evans::factor`] turns it into Δ.
    pub fn has_known_factor(&self) -> bool {
        self.anchor.is_none()
    }

    /// Errors of a start in a cone die like exp(−k·distance). Those left at the anchor only scale the value.
    fn start(&self, point: &Spectral<Complex<Multi>>) -> Result<Start> {
        let Self { evans, anchor } = *self;
        let reach = |share: f64| Multi::constant(share) * f64::from(evans.precision.bits) / point.k.re;
        let cell = anchor.and_then(|anchor| {
            let cell = evans
                .cell_behind(reach(0.6))
                .min(evans.cell_behind(evans.spans[anchor].distance + reach(0.22)));
            cell.or(evans.constants().law.is_none().then_some(0)).map(|cell| cell.min(anchor))
        });
        let cone = cell.map(|cell| evans.cone(point, cell).map(|cone| (cell, cone))).transpose()?;
        Ok(Start { anchor, cone })
    }

    /// Holds the function on a thin real box.
    pub fn real(&self, point: &Spectral<Multi>) -> Result<Multi> {
        fn on<T: Backend>(
            evans: &Evans,
            track: &Track<T>,
            pilot: &dyn Pilot<T>,
            point: &Spectral<Multi>,
            start: &Start,
        ) -> Result<Multi> {
            let mut steering = pilot.real(evans.accuracy_at(point.k.size()));
            let value = track.value(&point.map(|x| evans.narrow::<T>(x)), start, &mut *steering)?;
            Ok(value.to_multi().with_precision(evans.constants().mantissa))
        }
        let (evans, start) = (self.evans, self.start(&point.map(Complex::from_real))?);
        on_track!(evans, point.k, |track| on(evans, track, &*evans.guide, point, &start))
    }

    /// Holds the function on a thin complex box.
    pub fn complex(&self, point: &Spectral<Complex<Multi>>) -> Result<Complex<Multi>> {
        fn on<T: Backend>(
            evans: &Evans,
            track: &Track<T>,
            pilot: &dyn Pilot<T>,
            point: &Spectral<Complex<Multi>>,
            start: &Start,
        ) -> Result<Complex<Multi>> {
            let mut steering = pilot.complex(evans.accuracy_at(point.k.size()));
            let value =
                track.value(&point.map(|z| z.map(|x| evans.narrow::<T>(x))), start, &mut *steering)?;
            Ok(value.map(|x| x.to_multi().with_precision(evans.constants().mantissa)))
        }
        let (evans, start) = (self.evans, self.start(point)?);
        on_track!(evans, point.k, |track| on(evans, track, &*evans.guide, point, &start))
    }

    /// An upper bound of its size on a box of any width. Success on a closed curve also shows that
    /// it is analytic inside (Lemmas E6 and E9).
    pub fn bound(&self, point: &Spectral<Complex<Multi>>) -> Result<Mag> {
        match &self.evans.tracks {
            Tracks::Fast(.., track) | Tracks::Double(_, track) => {
                track.bound::<Ball>(&crude(point), self.anchor)
            }
            Tracks::Plain(_, track) => track.bound::<Multi>(&crude(point), self.anchor),
        }
    }
}
