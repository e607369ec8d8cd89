//! Values and bounds of a reduced Evans function, each in the arithmetic that suits it.

use super::function::{Evans, Finer, Sharp, Tracks};
use super::spectral::Spectral;
use super::track::Track;
use super::value::Start;
use crate::check::arithmetic::{
    BATCH, Backend, Ball, Batch, Complex, Enclosure, Lane, Mag, Multi, Scalar, WordInterval,
};
use crate::check::ode::{Accuracy, Cone, Convoy, Pilot};
use crate::check::precision::{Arithmetic, Precision};
use crate::error::{Error, Result};
use std::array::from_fn;

/// An anchor lies at least this many lengths 1/k behind the matching point.
const ANCHOR_DEPTH: f64 = 10.0;
/// It pays only if the rear cut lies this many lengths 1/k behind.
const LEAST_DEPTH: f64 = 24.0;

/// Δ times a factor that is analytic and not zero wherever [`Reduced::bound`] succeeds, and real for
/// real arguments (Lemmas E5 and E9).
#[derive(Clone, Copy, Debug)]
pub struct Reduced<'a> {
    evans: &'a Evans,
    anchor: Option<usize>,
    /// Whether values may have the few digits of single balls at any precision.
    is_rough: bool,
}

impl Evans {
    /// A reduced function that suits wave numbers from about `least` on. Any choice is valid.
    pub fn reduced(&self, least: f64) -> Reduced<'_> {
        let depth = |lengths: f64| self.cell_behind(Multi::constant(lengths) / least).filter(|_| least > 0.0);
        Reduced { evans: self, anchor: depth(LEAST_DEPTH).and(depth(ANCHOR_DEPTH)), is_rough: false }
    }
}

fn crude<T: Enclosure>(point: &Spectral<Complex<Multi>>) -> Spectral<Complex<T>> {
    point.map(|z| z.map(|x| T::between(x.lower(), x.upper())))
}

/// Applies one generic expression to the track that serves wave numbers from `k` on.
macro_rules! on_track {
    ($function:expr, $k:expr, |$track:ident| $body:expr) => {
        match &$function.evans.tracks {
            Tracks::Balls { single: $track, .. } if $function.takes_single_balls($k) => $body,
            Tracks::Balls { finer: Finer::Double($track), .. } => $body,
            Tracks::Balls { finer: Finer::Long($track), .. } => $body,
            Tracks::Plain { sharp: Sharp::Word($track), .. } => $body,
            Tracks::Plain { sharp: Sharp::Multi($track), .. } => $body,
        }
    };
}

impl<'a> Reduced<'a> {
    pub fn evans(&self) -> &'a Evans {
        self.evans
    }

    /// Whether [`Evans::factor`] turns it into Δ.
    pub fn has_known_factor(&self) -> bool {
        self.anchor.is_none()
    }

    /// The same function, with cheaper and wider values.
    pub fn rough(self) -> Self {
        Self { is_rough: matches!(self.evans.tracks, Tracks::Balls { .. }), ..self }
    }

    fn takes_single_balls(&self, k: f64) -> bool {
        self.is_rough || self.evans.precision().arithmetic == Arithmetic::Fast && !self.evans.is_small(k)
    }

    fn accuracy(&self, k: f64) -> Accuracy {
        if self.is_rough { Precision::FAST.linear() } else { self.evans.accuracy_at(k) }
    }

    fn narrow<T: Backend>(&self, value: Multi) -> T {
        T::from_multi(
            self.evans.precision().linear_mantissa().map_or(value, |bits| value.with_precision(bits)),
        )
    }

    fn precise(&self, value: impl Backend) -> Multi {
        value.to_multi().with_precision(self.evans.constants().mantissa)
    }

    fn cone(&self, point: &Spectral<Complex<Multi>>, cell: usize) -> Result<Cone> {
        match &self.evans.tracks {
            Tracks::Balls { crude: track, .. } => track.cone::<Ball>(&crude(point), cell),
            Tracks::Plain { crude: track, .. } => track.cone::<WordInterval>(&crude(point), cell),
        }
    }

    /// A start for each point in a box. Errors of a start in a cone die like exp(−k·distance). Those left
    /// at the anchor only scale the value.
    fn start(&self, point: &Spectral<Complex<Multi>>) -> Result<Start> {
        let Self { evans, anchor, is_rough } = *self;
        let bits = if is_rough { Precision::FAST } else { evans.precision() }.bits;
        let reach = |share: f64| Multi::constant(share) * f64::from(bits) / point.k.re.lower();
        let lead = reach(if bits > 64 { 0.3 } else { 0.22 });
        let cell = anchor.and_then(|anchor| {
            let cell =
                evans.cell_behind(reach(0.6)).min(evans.cell_behind(evans.spans[anchor].distance + lead));
            cell.or(evans.constants().law.is_none().then_some(0)).map(|cell| cell.min(anchor))
        });
        let cone = cell.map(|cell| self.cone(point, cell).map(|cone| (cell, cone))).transpose()?;
        Ok(Start { anchor, cone })
    }

    /// Holds the function on a thin real box.
    pub fn real(&self, point: &Spectral<Multi>) -> Result<Multi> {
        fn on<T: Backend>(
            function: &Reduced,
            track: &Track<T>,
            pilot: &dyn Pilot<T>,
            point: &Spectral<Multi>,
        ) -> Result<Multi> {
            let (start, accuracy) =
                (function.start(&point.map(Complex::from_real))?, function.accuracy(point.k.size()));
            Ok(function.precise(
                track.value(&point.map(|x| function.narrow::<T>(x)), &start, &|| pilot.real(accuracy))?,
            ))
        }
        on_track!(self, point.k.size(), |track| on(self, track, &*self.evans.guide, point))
    }

    /// Holds the function on a thin complex box.
    pub fn complex(&self, point: &Spectral<Complex<Multi>>) -> Result<Complex<Multi>> {
        fn on<T: Backend>(
            function: &Reduced,
            track: &Track<T>,
            pilot: &dyn Pilot<T>,
            point: &Spectral<Complex<Multi>>,
        ) -> Result<Complex<Multi>> {
            let (start, accuracy) = (function.start(point)?, function.accuracy(point.k.size()));
            let value = track.value(&point.map(|z| z.map(|x| function.narrow::<T>(x))), &start, &|| {
                pilot.complex(accuracy)
            })?;
            Ok(value.map(|x| function.precise(x)))
        }
        on_track!(self, point.k.size(), |track| on(self, track, &*self.evans.guide, point))
    }

    /// Holds the function on each of some real boxes. Neighbours in the list should lie close together.
    pub fn reals(&self, points: &[Spectral<Multi>]) -> Result<Vec<Multi>> {
        fn on<T: Backend + Lane>(
            function: &Reduced,
            track: &Track<T>,
            convoy: &dyn Convoy<T>,
            points: &[Spectral<Multi>],
        ) -> Result<Vec<Multi>> {
            let values = function.batch(track, convoy, points, Complex::from_real, T::from_multi)?;
            Ok(values.into_iter().map(|value| function.precise(value)).collect())
        }
        let guide = &*self.evans.guide;
        let together = |points: &[Spectral<Multi>]| match &self.evans.tracks {
            Tracks::Balls { single, .. } if self.takes_single_balls(least(points)) => {
                Some(on(self, single, guide, points))
            }
            Tracks::Balls { finer: Finer::Double(track), .. } => Some(on(self, track, guide, points)),
            _ => None,
        };
        // Batches of the few points that need more digits stay apart.
        let needs_more = |point: &Spectral<Multi>| !self.takes_single_balls(point.k.size());
        let (dear, cheap): (Vec<_>, Vec<_>) = points.iter().copied().partition(needs_more);
        let [dear, cheap] = [dear, cheap].map(|part| in_batches(&part, together, |point| self.real(point)));
        let (mut dear, mut cheap) = (dear?.into_iter(), cheap?.into_iter());
        Ok(points
            .iter()
            .filter_map(|point| if needs_more(point) { dear.next() } else { cheap.next() })
            .collect())
    }

    /// The same for complex boxes.
    pub fn complexes(&self, points: &[Spectral<Complex<Multi>>]) -> Result<Vec<Complex<Multi>>> {
        let together = |points: &[Spectral<Complex<Multi>>]| match &self.evans.tracks {
            Tracks::Balls { single, .. } if self.takes_single_balls(least(points)) => {
                let values = self.batch::<_, Complex<Ball>>(
                    single,
                    &*self.evans.guide,
                    points,
                    |z| z,
                    |z| z.map(Ball::from_multi),
                );
                Some(values.map(|values| values.into_iter().map(|z| z.map(|x| self.precise(x))).collect()))
            }
            _ => None,
        };
        in_batches(points, together, |point| self.complex(point))
    }

    /// Holds the function at each of up to [`BATCH`] points, from one transport.
    fn batch<P: Scalar, S: Lane>(
        &self,
        track: &Track<S::Real>,
        convoy: &dyn Convoy<S>,
        points: &[Spectral<P>],
        as_complex: fn(P) -> Complex<Multi>,
        narrow: fn(P) -> S,
    ) -> Result<Vec<S>> {
        let hull = |a: Complex<Multi>, b: Complex<Multi>| Complex::new(a.re.hull(b.re), a.im.hull(b.im));
        let around = Spectral::gathered(points, |part| {
            (1..BATCH).map(part).map(as_complex).fold(as_complex(part(0)), hull)
        });
        let batch = Spectral::gathered(points, |part| Batch::new(from_fn(|lane| narrow(part(lane)))));
        let accuracy = self.accuracy(least(points));
        let values = track.value(&batch, &self.start(&around)?, &|| convoy.batch(accuracy))?;
        Ok((0..points.len()).map(|lane| values.lane(lane)).collect())
    }

    /// An upper bound of its size on a box of any width. Success on a closed curve also shows that
    /// it is analytic inside (Lemmas E6 and E9).
    pub fn bound(&self, point: &Spectral<Complex<Multi>>) -> Result<Mag> {
        match &self.evans.tracks {
            Tracks::Balls { crude: track, .. } => track.bound::<Ball>(&crude(point), self.anchor),
            Tracks::Plain { crude: track, .. } => track.bound::<WordInterval>(&crude(point), self.anchor),
        }
    }
}

/// About the least |k|.
fn least<S: Scalar>(points: &[Spectral<S>]) -> f64 {
    points.iter().map(|point| point.k.size()).fold(f64::INFINITY, f64::min)
}

/// The values at `points`: `together` where that has a track and succeeds, and else `alone`.
fn in_batches<S: Scalar>(
    points: &[Spectral<S>],
    together: impl Fn(&[Spectral<S>]) -> Option<Result<Vec<S>>>,
    alone: impl Fn(&Spectral<S>) -> Result<S>,
) -> Result<Vec<S>> {
    let batch = |points: &[Spectral<S>]| match (points.len() > 1).then(|| together(points)).flatten() {
        None | Some(Err(Error::Unproved { .. })) => points.iter().map(&alone).collect(),
        Some(values) => values,
    };
    Ok(points.chunks(BATCH).map(batch).collect::<Result<Vec<_>>>()?.concat())
}
