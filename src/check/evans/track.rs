//! All that the Evans function needs of the front, prepared once for every (k, s).

use super::system::{Medium, Profiles};
use crate::check::algebra::Series;
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::front::{Asymptotics, Connection, LeadingEdge};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Piece};
use crate::error::Result;

/// The leading edge is cut where σ₀/f is this much below the tolerance.
const CUT_MARGIN: f64 = 8.0;

/// The front, from each tail to the matching point.
#[derive(Clone, Debug)]
pub(super) struct Track<T> {
    pub accuracy: Accuracy,
    pub medium: Medium<T>,
    /// x′/x and the profiles, as series in x = e/e₁ on the rear tail.
    pub rear_speed: Series<T>,
    pub rear_profiles: Vec<Series<T>>,
    /// Forward from the rear cut.
    pub behind: Vec<Piece<T>>,
    /// Backward from the cut of the leading edge.
    pub ahead: Vec<Piece<T>>,
    pub edge: Edge<T>,
    /// ξ at the matching point.
    pub matching: T,
    /// ∫ (v − e)/D dξ from the origin to the matching point.
    pub damping: T,
}

/// The profiles at the distance t past the cut of the leading edge.
#[derive(Clone, Debug)]
pub(super) struct Edge<T> {
    /// η.
    pub rate: T,
    /// Each profile lies in its envelope times exp(−ηt).
    pub envelopes: Vec<T>,
    /// σ₀f′ − σ₀′ = (g₀ + g₁t)·exp(−Λt) ± `gain_error`·exp(−2ηt).
    pub gain: [T; 2],
    pub gain_error: T,
}

/// The profiles on each step of a front, in its own arithmetic.
pub(super) struct Survey<'a, T> {
    front: &'a Connection<T>,
    /// The steps before this one are behind the matching point.
    matching: usize,
    pieces: Vec<Piece<T>>,
    damping: Multi,
}

impl<'a, T: Backend> Survey<'a, T> {
    /// Matches at the node nearest to ξ = `matching`/Λ, and reaches far enough for the `tolerance`.
    pub fn new(front: &'a Connection<T>, matching: f64, tolerance: f64) -> Self {
        let constants = &front.constants;
        let cut = cut_where(front, tolerance / CUT_MARGIN);
        let distance = |&index: &usize| ((front.nodes[index] * constants.decay).estimate() - matching).abs();
        let matching = (0..=cut).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let rates = constants.law.rates::<T>(2, constants.mantissa);
        let piece = |index: usize| {
            let step = &front.steps[index];
            let [rate, rate_slope]: [_; 2] =
                rates.on_series(&step.tube[2..]).try_into().expect("two outputs");
            let profiles = profiles(
                front,
                [&step.tube[0], &step.tube[1], &step.tube[2], &rate, &rate_slope],
                index < matching,
            );
            if index < matching {
                Piece { length: step.length, profiles }
            } else {
                Piece {
                    length: -step.length,
                    profiles: profiles.iter().map(|profile| profile.restricted(1.0, -1.0)).collect(),
                }
            }
        };
        let damping =
            (constants.speed * front.nodes[matching] - front.potential_drop(matching)) / constants.diffusion;
        Self { front, matching, pieces: (0..cut).map(piece).collect(), damping }
    }

    /// The track for sharp values. `narrow` converts a number to a set that holds it.
    pub fn sharp<U: Backend>(&self, accuracy: Accuracy, narrow: impl Fn(T) -> U) -> Result<Track<U>> {
        let shorten = |series: &Series<T>| {
            let negligible = accuracy.tolerance() / 64.0 * series.coefficient(0).magnitude();
            series.trimmed(negligible).truncated(accuracy.order).map(&narrow)
        };
        self.track(accuracy.tolerance() / CUT_MARGIN, accuracy, &narrow, shorten)
    }

    /// The track for crude bounds: ranges in place of series, and an early cut.
    pub fn crude<U: Backend>(&self) -> Result<Track<U>> {
        let narrow = |value: T| U::between(value.lower(), value.upper());
        self.track(1e-5, Accuracy { bits: 16, order: 6 }, &narrow, |series| {
            Series::constant(narrow(series.truncated(12).range()))
        })
    }

    fn track<U: Backend>(
        &self,
        cut_density: f64,
        accuracy: Accuracy,
        narrow: &impl Fn(T) -> U,
        shorten: impl Fn(&Series<T>) -> Series<U>,
    ) -> Result<Track<U>> {
        let (Connection { constants, rear, .. }, convert) =
            (self.front, |value| narrow(T::from_multi(value)));
        let cut = cut_where(self.front, cut_density).clamp(self.matching, self.pieces.len());
        let piece = |piece: &Piece<T>| Piece {
            length: piece.length,
            profiles: piece.profiles.iter().map(&shorten).collect(),
        };
        let rear_series = |series: &Series<T>| series.truncated(accuracy.order).map(narrow);
        let rear_profiles =
            profiles(self.front, [&rear.sigma, &rear.rho, &rear.field, &rear.rate, &rear.rate_slope], true);
        let asymptotics = match self.front.steps.get(cut) {
            Some(step) => {
                LeadingEdge::new(constants, [0, 1, 2].map(|i| step.tube[i].coefficient(0).to_multi()))?
                    .asymptotics()?
            }
            None => self.front.edge,
        };
        let [diffusion, speed, decay, rate, sigma_minus] =
            [constants.diffusion, constants.speed, constants.decay, constants.rate, self.front.sigma_minus]
                .map(convert);
        Ok(Track {
            accuracy,
            medium: Medium { diffusion, speed, decay, rate, sigma_minus },
            rear_speed: rear_series(&rear.speed),
            rear_profiles: rear_profiles.iter().map(rear_series).collect(),
            behind: self.pieces[..self.matching].iter().map(piece).collect(),
            ahead: self.pieces[self.matching..cut].iter().rev().map(piece).collect(),
            edge: edge(constants, &asymptotics, convert),
            matching: convert(self.front.nodes[self.matching]),
            damping: convert(self.damping),
        })
    }
}

/// The first node ahead of the origin where σ₀ < `tolerance`·f, or else the last node.
fn cut_where<T: Backend>(front: &Connection<T>, tolerance: f64) -> usize {
    let is_small = |index: &usize| {
        let density = front.steps[*index].tube[0].coefficient(0).estimate();
        front.nodes[*index].is_positive() && density < tolerance * front.constants.rate.estimate()
    };
    (0..front.steps.len()).find(is_small).unwrap_or(front.steps.len())
}

/// The profiles for the rest state on one side, from σ₀, ρ₀, e, f(e) and f′(e).
fn profiles<T: Backend>(
    front: &Connection<T>,
    [sigma, rho, field, rate, rate_slope]: [&Series<T>; 5],
    behind: bool,
) -> Vec<Series<T>> {
    let constants = &front.constants;
    let rest = if behind {
        [Multi::zero(), front.sigma_minus, Multi::zero()]
    } else {
        [constants.field, Multi::zero(), constants.rate]
    };
    let [rest_field, rest_density, rest_rate] = rest.map(T::from_multi);
    let flux = &(field * sigma) + &(&(rho - sigma) * T::from_multi(constants.speed));
    let ionization_gain = sigma * rate_slope;
    let profiles = Profiles {
        field_deficit: field.map(|c| -c).shifted(rest_field),
        density: sigma.clone().shifted(-rest_density),
        rate: rate.clone().shifted(-rest_rate),
        electron_gain: &ionization_gain - &(&flux * T::from_multi(Multi::one() / constants.diffusion)),
        ionization_gain,
    };
    profiles.into_list()
}

/// The bounds of `proofs/evans.md`, Lemma E3.
pub(super) fn edge<U>(constants: &Constants, front: &Asymptotics, convert: impl Fn(Multi) -> U) -> Edge<U> {
    let [slope_bound, bend_bound] = front.rate_bounds;
    let envelopes = Profiles {
        field_deficit: front.field_deficit,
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
    }
}
