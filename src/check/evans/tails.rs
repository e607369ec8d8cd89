//! The two forms at their cuts, and their wedge (`proofs/evans.md`, Lemmas E2, E4 and E5).

use super::spectral::{Spectral, in_right_half_plane};
use super::system::{DIMENSION, EDGE_MODES, F, PHI, PROFILE, REAR_MODES, RHO, SIGMA, X, lead};
use super::track::Track;
use crate::check::algebra::{Exterior, Majorant, apply};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{LinearSystem, regular_linear_solution};
use crate::error::{Error, Result};
use nalgebra::DMatrix;

impl<T: Enclosure> Track<T> {
    /// The limit U of the normalised 3-form behind, in its `chart`. In the layer it is X∧ρ∧F, the
    /// start of the forms whose limit W⁻ is.
    pub fn rear_limit<S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        chart: &LinearSystem<S>,
    ) -> Result<Vec<S>> {
        if self.rear.series.is_none() {
            return Ok((0..10).map(|place| S::constant(f64::from(place == lead()))).collect());
        }
        let [d, v, sigma_minus] =
            [self.medium.diffusion, self.rear.rest.drift, self.rear.rest.density].map(S::from_real);
        let (slow, fast, ions) = (chart.rates()[X], chart.rates()[SIGMA], chart.rates()[RHO]);
        let reason = "s is too negative behind the front";
        let screening = in_right_half_plane(sigma_minus + point.s + v * point.k, reason)?;
        let (ion_gap, gap) = (in_right_half_plane(ions - fast, reason)?, slow - fast);
        // The left eigenvectors of the two excluded modes, μ₋ and −k.
        let electrons = [-S::one() / gap, S::one(), -sigma_minus / (d * ion_gap * gap), S::zero(), S::zero()];
        let field =
            [d / screening, -d * (slow + point.k) / screening, -v / screening, S::one(), point.k * 2.0];
        let planes = Exterior::new(DIMENSION, 2);
        Ok(planes.dual(&planes.wedge(&[&electrons, &field])))
    }

    /// Holds exp(−ν₋ξ)·W⁻ at the rear cut, in the `chart` of the tail.
    pub fn rear_form<S: Scalar<Real = T>>(
        &self,
        point: &Spectral<S>,
        chart: &LinearSystem<S>,
    ) -> Result<Vec<S>> {
        let (speed, profiles) = self.rear.series.as_ref().ok_or_else(|| {
            Error::unproved("the Evans function", "the layer was not enclosed far enough for this k")
        })?;
        let series = regular_linear_solution(
            &chart.on_forms(&REAR_MODES),
            speed,
            profiles,
            &self.rear_limit(point, chart)?,
        )?;
        Ok(series.iter().map(|series| series.end()).collect())
    }

    /// The chart ahead, and exp(−ν₊ξ)·W⁺ at the cut of the leading edge.
    pub fn edge_form<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<(LinearSystem<S>, Vec<S>)> {
        let (medium, edge) = (&self.medium, &self.edge);
        let [slowness, decay, rate] = [medium.slowness, medium.decay, medium.ahead.rate].map(S::from_real);
        let reason = "s is too negative ahead of the front";
        let ions = rate * slowness / in_right_half_plane(point.s * slowness + decay + point.q, reason)?;
        let field = (-ions + 1.0) / in_right_half_plane(decay + point.p, reason)?;
        let planes = Exterior::new(DIMENSION, 2);
        let mut limit = vec![S::zero(); 10];
        // A bare constant has 53 bits in MPFR, and widening it would round to those.
        let one = decay * 0.0 + 1.0;
        for (index, value) in [(SIGMA, one), (RHO, ions), (F, field)] {
            limit[planes.place(&[index, PHI])] = value;
        }
        // The Laplace mode drives the slow electron mode: W_Xσ ≈ (ω₀ + ω₁t)·exp(−Λt).
        let slow = planes.place(&[X, SIGMA]);
        let [gain, gain_slope] = edge.gain.map(|gain| point.kappa.scale(gain / medium.diffusion));
        let (drive, drive_slope) = (gain * point.p + gain_slope, gain_slope * point.p);
        let drive_bound = drive.abs_bound() + drive_slope.abs_bound() * 3.0 / medium.decay;

        let system = medium.edge_chart(point);
        let forms = system.on_forms(&EDGE_MODES);
        let backward = forms.matrix(&edge.envelopes).map(|entry| -entry);
        let coupling = forms.variable_part(&edge.envelopes).map(S::abs_bound);
        let free = apply(&coupling, &limit.iter().map(|entry| entry.abs_bound()).collect::<Vec<_>>());
        let mut defect: Vec<T> =
            (0..10).map(|row| free[row] + backward[(row, slow)].abs_bound() * drive_bound).collect();
        let deficit = edge.envelopes[PROFILE.deficit].abs_bound();
        defect[slow] = (deficit * drive_bound + point.k.abs_bound() * edge.gain_error) / medium.diffusion;
        // The error in W_Xσ is weighted by a second factor exp(ηt).
        let mut weighted = backward;
        weighted[(slow, slow)] = weighted[(slow, slow)] - S::from_real(edge.rate);
        let errors = Majorant::of(&weighted)
            .steady_bound(edge.rate, &defect)
            .ok_or_else(|| Error::unproved("the Evans function", reason))?;
        limit[slow] = drive;
        Ok((system, limit.into_iter().zip(errors).map(|(entry, error)| entry.widen(error)).collect()))
    }

    /// Holds the wedge of the two forms, where the γ of the chart behind exceeds that ahead by `change`.
    pub fn wedge<S: Scalar>(behind: &[S], ahead: &[S], change: S) -> S {
        let mut shear = DMatrix::from_fn(DIMENSION, DIMENSION, |i, j| S::constant(f64::from(i == j)));
        shear[(X, SIGMA)] = change;
        let planes = Exterior::new(DIMENSION, 2);
        planes.pair(behind, &planes.map(&shear, ahead))
    }
}
