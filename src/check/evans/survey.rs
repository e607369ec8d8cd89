//! The profiles of a front, cut into the cells and tails of a [`Track`] (`proofs/evans.md`, Lemma E3).
//!
//! Where it cuts, and which rest state a cell gets, affect widths only.

use super::system::{Medium, Profiles, Rest};
use super::track::{Cell, Edge, RearTail, Track};
use crate::check::algebra::{Segment, Series};
use crate::check::arithmetic::{Backend, Enclosure, Mag, Multi, Scalar};
use crate::check::front::{Asymptotics, Connection, LeadingEdge, Tail};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Piece};
use crate::error::Result;
use crate::float_model::require_defaults;
use crate::threads::side_by_side;
use std::ops::Range;

/// The leading edge is cut where σ₀/f is this share of the tolerance.
const CUT_MARGIN: Mag = Mag::power_of_two(-3);

/// A cell, apart from its profiles.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub rest: Rest<Multi>,
    pub length: Multi,
    /// From its start to the matching point.
    pub distance: Multi,
}

/// The profiles on each step of a front, in its own arithmetic.
pub(super) struct Survey<'a, T> {
    front: &'a Connection<T>,
    /// The steps before this one are behind the matching point.
    pub matching: usize,
    pub cells: Vec<(Span, Vec<Piece<T>>)>,
    /// From the matching point on, each reversed.
    ahead: Vec<Piece<T>>,
}

impl<'a, T: Backend> Survey<'a, T> {
    /// Matches at the node nearest to ξ = `matching`/Λ, and reaches far enough for the `tolerance`.
    pub fn new(front: &'a Connection<T>, matching: f64, tolerance: Mag) -> Result<Self> {
        let (constants, nodes) = (&front.constants, &front.nodes);
        let cut = cut_where(front, tolerance * CUT_MARGIN);
        let distance = |&index: &usize| (nodes[index] * constants.decay - matching).size();
        let matching = (0..=cut).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let rates = constants.rates::<T>(2);
        let piece = |index: usize, rest: &Rest<Multi>| {
            let (step, [deficit, density, rate]) =
                (&front.steps[index], [rest.deficit, rest.density, rest.rate].map(T::from_multi));
            let ([sigma, slope, y], rates) =
                ([0, 1, 2].map(|i| &step.tube()[i]), rates.on_series(&step.tube()[2..]));
            let profiles = profiles(
                [y.clone().shifted(-deficit), rates[0].clone().shifted(-rate)],
                sigma,
                density,
                slope,
                &rates[1],
            );
            Piece { length: T::constant(step.length()), profiles }
        };
        let cell = |steps: Range<usize>| {
            let (rest, length) = (rest_within(front, &steps), |steps: Range<usize>| {
                front.steps[steps].iter().fold(constants.decay * 0.0, |sum, step| sum + step.length())
            });
            let span =
                Span { rest, length: length(steps.clone()), distance: nodes[matching] - nodes[steps.start] };
            (span, steps.map(|index| piece(index, &rest)).collect())
        };
        let reversed = |index: usize| {
            let Piece { length, profiles } = piece(index, &Rest::ahead(constants));
            Piece {
                length: -length,
                profiles: profiles.iter().map(|p| p.restricted(Segment::REVERSED)).collect(),
            }
        };
        let (cells, ahead) = side_by_side(
            || groups(front, matching).into_iter().map(cell).collect(),
            || require_defaults().map(|()| (matching..cut).map(reversed).collect()),
        );
        Ok(Self { front, matching, cells, ahead: ahead? })
    }

    /// The cells without their profiles, and the node of the matching point.
    pub fn into_layout(self) -> (Vec<Span>, usize) {
        (self.cells.into_iter().map(|(span, _)| span).collect(), self.matching)
    }

    /// The track for sharp values. `narrow` converts a number to a set that holds it.
    pub fn sharp<U: Backend>(&self, accuracy: Accuracy, narrow: impl Fn(T) -> U) -> Result<Track<U>> {
        let shorten = |series: &Series<T>| {
            let negligible = accuracy.tolerance() * Mag::power_of_two(-6) * series.norm();
            series.trimmed(negligible).truncated(accuracy.order).map(&narrow)
        };
        let pieces = |pieces: &[Piece<T>]| {
            let piece = |piece: &Piece<T>| Piece {
                length: narrow(piece.length),
                profiles: piece.profiles.iter().map(shorten).collect(),
            };
            pieces.iter().map(piece).collect()
        };
        self.track(accuracy.tolerance() * CUT_MARGIN, accuracy.order, &narrow, pieces)
    }

    /// The track for crude bounds: each cell is one piece with ranges in place of series, and the cut is early.
    pub fn crude<U: Backend>(&self) -> Result<Track<U>> {
        let narrow = |value: T| U::between(value.lower(), value.upper());
        let merged = |pieces: &[Piece<T>]| {
            let range = |index: usize| {
                let ranges = pieces.iter().map(|piece| narrow(piece.profiles[index].truncated(12).range()));
                Series::constant(ranges.reduce(U::rough_hull).expect("a cell has steps"))
            };
            let length = U::sum(pieces.iter().map(|piece| narrow(piece.length)));
            vec![Piece { length, profiles: (0..pieces[0].profiles.len()).map(range).collect() }]
        };
        self.track(Mag::power_of_two(-17), 6, &narrow, merged)
    }

    fn track<U: Backend>(
        &self,
        cut_density: Mag,
        order: usize,
        narrow: &impl Fn(T) -> U,
        pieces: impl Fn(&[Piece<T>]) -> Vec<Piece<U>>,
    ) -> Result<Track<U>> {
        let (constants, convert) = (&self.front.constants, |value| narrow(T::from_multi(value)));
        let cut = cut_where(self.front, cut_density).clamp(self.matching, self.matching + self.ahead.len());
        let asymptotics = match self.front.steps.get(cut) {
            Some(step) => {
                LeadingEdge::new(constants, [0, 1, 2].map(|i| step.tube()[i].coefficient(0).to_multi()))?
                    .asymptotics()?
            }
            None => self.front.edge,
        };
        let cell =
            |(span, own): &(Span, Vec<Piece<T>>)| Cell { rest: span.rest.map(convert), pieces: pieces(own) };
        Ok(Track {
            order,
            medium: Medium::of(constants, convert),
            rear: self.rear(order, narrow),
            cells: self.cells.iter().map(cell).collect(),
            ahead: self.ahead[..cut - self.matching].chunks(1).rev().flat_map(&pieces).collect(),
            edge: edge(constants, &asymptotics, convert),
        })
    }

    fn rear<U: Backend>(&self, order: usize, narrow: &impl Fn(T) -> U) -> RearTail<U> {
        let (front, convert) = (self.front, |value| narrow(T::from_multi(value)));
        match &front.tail {
            Tail::Ionized(rear) => {
                let (variable, slope) =
                    ([rear.field.map(|e| -e), rear.rate.clone()], &rear.bend * &rear.field);
                let all = profiles(
                    variable,
                    &rear.sigma,
                    T::from_multi(front.sigma_minus),
                    &slope,
                    &rear.rate_slope,
                );
                let shorten = |series: &Series<T>| series.truncated(order).map(narrow);
                RearTail {
                    rest: Rest::behind(&front.constants, front.sigma_minus).map(convert),
                    ranges: all.iter().map(|series| narrow(series.range())).collect(),
                    series: Some((shorten(&rear.speed), all.iter().map(shorten).collect())),
                }
            }
            // Lemma K1: −2/b ≤ σ₀ − 1 ≤ 0, and 0 ≤ −σ₀′ ≤ 2/b².
            Tail::Layer(depth) => {
                let one = front.constants.rate;
                let rest = Rest::new(&front.constants, one * *depth, one, one);
                let (zero, share) = (Multi::zero(), Multi::between(0.0, 2.0) / rest.drift);
                let ranges = Profiles {
                    deficit: zero,
                    density: -share,
                    rate: zero,
                    ionization_gain: zero,
                    electron_gain: share / rest.drift,
                };
                RearTail {
                    rest: rest.map(convert),
                    ranges: ranges.into_list().into_iter().map(convert).collect(),
                    series: None,
                }
            }
        }
    }
}

/// The first node ahead of the origin where σ₀ < `tolerance`·f, or else the last node.
fn cut_where<T: Backend>(front: &Connection<T>, tolerance: Mag) -> usize {
    let least = front.constants.rate * tolerance.get();
    let is_small = |index: &usize| {
        front.nodes[*index].is_positive()
            && front.steps[*index].tube()[0].coefficient(0).estimate() < least.estimate()
    };
    (0..front.steps.len()).find(is_small).unwrap_or(front.steps.len())
}

/// The steps behind `matching`, in groups across which the distance from it falls by at most a
/// quarter, and the field grows by at most a half.
fn groups<T: Backend>(front: &Connection<T>, matching: usize) -> Vec<Range<usize>> {
    let distance = |node: usize| front.nodes[matching] - front.nodes[node];
    let field = |step: usize, t: f64| {
        front.constants.field - front.steps[step].tube()[2].at(T::constant(t)).to_multi()
    };
    let mut groups: Vec<Range<usize>> = Vec::new();
    for step in 0..matching {
        match groups.last_mut() {
            Some(group)
                if (distance(group.start) * 0.75).is_below(distance(step + 1))
                    && !(field(group.start, 0.0) * 1.5).is_below(field(step, 1.0)) =>
            {
                group.end += 1;
            }
            _ => groups.push(step..step + 1),
        }
    }
    groups
}

/// A rest state near the middle of the `steps`. It has σ − f ≥ −b²/8D, which keeps its roots apart.
fn rest_within<T: Backend>(front: &Connection<T>, steps: &Range<usize>) -> Rest<Multi> {
    let (constants, [first, last]) =
        (&front.constants, [steps.start, steps.end - 1].map(|step| front.steps[step].tube()));
    let single = |value: Multi| Multi::constant(value.estimate()).with_precision(constants.mantissa);
    let [density, deficit] =
        [0, 2].map(|i| single(((first[i].coefficient(0) + last[i].end()) * 0.5).to_multi()));
    let (rate, drift) = (constants.rates::<Multi>(1).at(&[deficit])[0], constants.drift(deficit));
    let most = density + drift * drift / (constants.diffusion * 8.0);
    Rest::new(constants, deficit, density, single(if rate.is_below(most) { rate } else { most }))
}

/// The profiles, from y and f(e) less their resting values, σ₀ and its resting value, σ₀′ and f′(e).
fn profiles<T: Backend>(
    [deficit, rate]: [Series<T>; 2],
    sigma: &Series<T>,
    resting: T,
    slope: &Series<T>,
    rate_slope: &Series<T>,
) -> Vec<Series<T>> {
    let (density, ionization_gain) = (sigma.clone().shifted(-resting), sigma * rate_slope);
    Profiles { deficit, density, rate, electron_gain: &ionization_gain - slope, ionization_gain }.into_list()
}

/// The bounds of `proofs/evans.md`, Lemma E3.
pub(super) fn edge<U>(constants: &Constants, front: &Asymptotics, convert: impl Fn(Multi) -> U) -> Edge<U> {
    let [slope_bound, bend_bound] = front.rate_bounds;
    let envelopes = Profiles {
        deficit: front.field_deficit,
        density: front.size,
        rate: slope_bound * front.field_deficit,
        ionization_gain: slope_bound * front.size,
        electron_gain: (slope_bound + constants.decay * 17.0 / 16.0) * front.size,
    };
    let steepness = constants.rate_slope + constants.decay;
    let gain_error = bend_bound * front.field_deficit * front.size
        + (slope_bound + constants.decay) * front.sigma_error
        + front.slope_error;
    Edge {
        rate: convert(front.rate),
        envelopes: envelopes
            .into_list()
            .into_iter()
            .map(|bound| convert(Multi::zero().widen(bound.magnitude())))
            .collect(),
        gain: [front.b * steepness - front.a, front.a * steepness].map(&convert),
        gain_error: convert(gain_error),
        density: [front.b, front.a].map(&convert),
        density_error: convert(front.sigma_error),
    }
}
