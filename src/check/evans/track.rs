//! All that the Evans function needs of the front, prepared once for every (k, s).

use super::spectral::{Spectral, in_right_half_plane};
use super::system::{Medium, Rest};
use crate::check::algebra::Series;
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{LinearSystem, Piece};
use crate::error::Result;

/// The front, from each tail to the matching point.
#[derive(Clone, Debug)]
pub(super) struct Track<T> {
    /// The order of the polynomials in a step.
    pub order: usize,
    pub medium: Medium<T>,
    pub rear: RearTail<T>,
    /// Forward from the rear cut.
    pub cells: Vec<Cell<T>>,
    /// Backward from the cut of the leading edge.
    pub ahead: Vec<Piece<T>>,
    pub edge: Edge<T>,
}

/// The front behind the rear cut. Its profiles are relative to `rest`.
#[derive(Clone, Debug)]
pub(super) struct RearTail<T> {
    pub rest: Rest<T>,
    /// Holds each profile. In the layer, that of the deficit stands for any value ≥ 0.
    pub ranges: Vec<T>,
    /// x′/x and the profiles, as series in x = e/e₁. The layer has none.
    pub series: Option<(Series<T>, Vec<Series<T>>)>,
}

/// Steps behind the matching point that share a chart. Their profiles are relative to `rest`.
#[derive(Clone, Debug)]
pub(super) struct Cell<T> {
    pub rest: Rest<T>,
    pub pieces: Vec<Piece<T>>,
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
    /// The same for σ₀.
    pub density: [T; 2],
    pub density_error: T,
}

impl<T: Enclosure> Track<T> {
    /// The system on the rear tail: the chart with γ = μ₊, or with γ = 0 in the layer.
    pub fn rear_chart<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<LinearSystem<S>> {
        let rest = &self.rear.rest;
        if self.rear.series.is_none() {
            return Ok(self.medium.flux_chart(point, rest));
        }
        in_right_half_plane(self.medium.discriminant(point, rest), "s is too negative behind the front")?;
        Ok(self.medium.slow_chart(point, rest))
    }
}
