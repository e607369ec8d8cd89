//! The Evans function at a point (`proofs/evans.md`, Lemma E5).

use super::spectral::Spectral;
use super::system::{DIMENSION, EDGE_MODES, PROFILE, REAR_MODES, SIGMA, X};
use super::tails::Side;
use super::track::Track;
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{Piece, Transport};
use crate::error::{Result, require};

impl<T: Enclosure> Track<T> {
    /// Holds Δ on a thin box with k ≠ 0.
    pub fn value<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<S> {
        let (rear, edge) = (self.rear_side(point)?, self.edge_side(point)?);
        let length = 1.0 / (point.k.magnitude() + (self.medium.rate / self.medium.speed).estimate());
        let behind = self.carry(&rear, &REAR_MODES, &self.behind, length)?;
        let ahead = self.carry(&edge, &EDGE_MODES, &self.ahead, length)?;
        let value = self.wedge((&rear, &behind), (&edge, &ahead)) / point.k;
        require(value.is_defined(), "the Evans function", "its value overflows; try smaller k or |s|")?;
        Ok(value)
    }

    /// The normalised form at the matching point. Fields vary over distances like `length`.
    fn carry<S: Scalar<Real = T>>(
        &self,
        side: &Side<S>,
        modes: &[usize],
        pieces: &[Piece<T>],
        length: f64,
    ) -> Result<Vec<S>> {
        let Some(first) = pieces.first() else { return Ok(side.start.clone()) };
        let rates = side.system.rates();
        let system = side.system.shifted(S::sum(modes.iter().map(|&mode| rates[mode])) / modes.len() as f64);
        // Ahead, all but the potential fall with σ₀. These sizes make the frame pivot on σ and φ there,
        // so that the Laplace mode and the steep mode stay apart.
        let scale = |piece: &Piece<T>| {
            let [deficit, density] =
                [PROFILE.field_deficit, PROFILE.density].map(|p| piece.profiles[p].coefficient(0));
            let size = if piece.length < 0.0 { (density / self.medium.rate).estimate() } else { 1.0 };
            let flux = (deficit / self.medium.diffusion - (rates[X] + rates[SIGMA]).re()).estimate();
            [size * flux, size, size, size * length, size.sqrt() * length * length]
        };
        let mut transport =
            Transport::new(Exterior::new(DIMENSION, modes.len()), &side.start, &scale(first), self.accuracy);
        pieces.iter().try_for_each(|piece| transport.advance(&system, piece, &scale(piece)))?;
        Ok(transport.form())
    }
}
