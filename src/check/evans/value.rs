//! The reduced Evans function at a point (`proofs/evans.md`, Lemmas E5 and E9).

use super::spectral::Spectral;
use super::system::{DIMENSION, EDGE_MODES, PROFILE, REAR_MODES, SIGMA, X, lead};
use super::track::Track;
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{Cone, LinearSystem, Piece, Steering, Transport};
use crate::error::{Result, require};
use crate::float_model::require_defaults;

/// Which multiple of W⁻ is carried, and from where.
#[derive(Clone, Debug)]
pub(super) struct Start {
    /// The cell at whose start the form has the leading coordinate 1. Without one it is normalised at −∞.
    pub anchor: Option<usize>,
    /// A cell no later than the anchor, and a cone that holds the form at its start.
    /// Without one the form starts from its series at the rear cut.
    pub cone: Option<(usize, Cone)>,
}

/// The system for vectors whose wedge grows by the rates `modes` less than in `chart`.
pub(super) fn normalised<S: Scalar>(chart: &LinearSystem<S>, modes: &[usize]) -> LinearSystem<S> {
    chart.shifted(S::sum(modes.iter().map(|&mode| chart.rates()[mode])) / modes.len() as f64)
}

impl<T: Enclosure> Track<T> {
    /// Holds the reduced function on a thin box with k ≠ 0.
    pub fn value<'a, S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        start: &Start,
        steering: &(dyn Fn() -> Box<dyn Steering<S> + 'a> + Sync),
    ) -> Result<S> {
        let (behind, ahead) = rayon::join(
            || self.carry_behind(point, start, &mut *steering()),
            || self.carry_ahead(point, &mut *steering()),
        );
        let ((gamma, size, behind), (gamma_ahead, ahead)) = (behind?, ahead?);
        let value = size * Self::wedge(&behind, &ahead, gamma - gamma_ahead) / point.k;
        require(value.is_defined(), "the Evans function", "its value overflows; try smaller k or |s|")?;
        Ok(value)
    }

    /// The γ of the chart ahead, and the 2-form at the matching point.
    fn carry_ahead<S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        steering: &mut dyn Steering<S>,
    ) -> Result<(S, Vec<S>)> {
        require_defaults()?;
        let (chart, form) = self.edge_form(point)?;
        let scale = |piece: &Piece<T>| self.scale(point, self.medium.ahead.drift, piece);
        let ahead = match self.ahead.first() {
            None => form,
            Some(first) => {
                let (space, system) = (Exterior::new(DIMENSION, 2), normalised(&chart, &EDGE_MODES));
                let mut transport = Transport::new(space, &form, &scale(first), self.order, steering)?;
                self.ahead.iter().try_for_each(|piece| transport.advance(&system, piece, &scale(piece)))?;
                transport.form()
            }
        };
        Ok((chart.rates()[X], ahead))
    }

    /// The γ of the last chart behind, and the 3-form at the matching point as a number times a form.
    fn carry_behind<S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        start: &Start,
        steering: &mut dyn Steering<S>,
    ) -> Result<(S, S, Vec<S>)> {
        require_defaults()?;
        let (first, form, mut gamma) = match &start.cone {
            Some((cell, cone)) => (*cell, cone.section(), None),
            None => {
                let chart = self.rear_chart(point)?;
                (0, self.rear_form(point, &chart)?, Some(chart.rates()[X]))
            }
        };
        let Some(cell) = self.cells.get(first) else {
            return Ok((gamma.expect("a cone has a cell"), S::one(), form));
        };
        let scale = self.scale(point, cell.rest.drift, &cell.pieces[0]);
        let mut transport = Transport::new(Exterior::new(DIMENSION, 3), &form, &scale, self.order, steering)?;
        let mut size = S::one();
        for (index, cell) in self.cells.iter().enumerate().skip(first) {
            let chart = self.medium.slow_chart(point, &cell.rest);
            if let Some(before) = gamma.replace(chart.rates()[X]) {
                transport.shear(X, SIGMA, chart.rates()[X] - before);
            }
            if start.anchor == Some(index) {
                size = S::one() / transport.form()[lead()];
            }
            let system = normalised(&chart, &REAR_MODES);
            for piece in &cell.pieces {
                transport.advance(&system, piece, &self.scale(point, cell.rest.drift, piece))?;
                if start.cone.is_some() {
                    size = size * transport.rescale();
                }
            }
        }
        Ok((gamma.expect("there was a cell"), size, transport.form()))
    }

    /// A hint of the natural sizes of the components, on a piece whose rest state has that `drift`.
    /// Ahead, all but the potential fall with σ₀. These sizes make the frame pivot on σ, φ and X there,
    /// so that no error leaks into the slow electron mode, which grows towards the front.
    /// Behind, they favour X, ρ and F, in which the cones are graphs.
    pub fn scale<S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        drift: T,
        piece: &Piece<T>,
    ) -> [T; DIMENSION] {
        let [deficit, density] =
            [PROFILE.deficit, PROFILE.density].map(|p| piece.profiles[p].coefficient(0).midpoint());
        let (rate, drift) = (self.medium.ahead.rate, drift + deficit);
        let flux = drift / self.medium.diffusion;
        if piece.length.is_negative() {
            let (size, length) =
                (density / rate, T::constant(4.0) / (point.k.abs_bound() + rate * self.medium.slowness));
            return [size * flux, size, size, size * length, size.sqrt() * length * length];
        }
        let length = T::one() / (point.k.abs_bound() + rate / drift);
        [flux * 0.25, T::one(), T::constant(0.25), length * 0.5, length * length * 2.0]
    }
}
