//! The two forms at their cuts, and their wedge (`proofs/evans.md`, Lemmas E2, E4 and E5).

use super::spectral::{Spectral, in_right_half_plane};
use super::system::{DIMENSION, EDGE_MODES, F, PHI, PROFILE, REAR_MODES, RHO, SIGMA, X};
use super::track::Track;
use crate::check::algebra::{Exterior, Majorant, apply};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{LinearSystem, regular_linear_solution};
use crate::error::{Error, Result};
use nalgebra::DMatrix;

/// One side of the front at one (k, s).
pub(super) struct Side<S> {
    /// The system for vectors.
    pub system: LinearSystem<S>,
    /// The system for exp(−νξ)·W.
    pub forms: LinearSystem<S>,
    /// Holds exp(−νξ)·W at the cut.
    pub start: Vec<S>,
}

impl<T: Enclosure> Track<T> {
    /// The 3-form W⁻ at the rear cut.
    pub fn rear_side<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<Side<S>> {
        let system = self.medium.behind(point)?;
        let [d, v, sigma_minus] =
            [self.medium.diffusion, self.medium.speed, self.medium.sigma_minus].map(S::from_real);
        let (slow, fast, ions) = (system.rates()[X], system.rates()[SIGMA], system.rates()[RHO]);
        let reason = "s is too negative behind the front";
        let screening = in_right_half_plane(sigma_minus + point.s + v * point.k, reason)?;
        let (ion_gap, gap) = (in_right_half_plane(ions - fast, reason)?, slow - fast);
        // The left eigenvectors of the two excluded modes, μ₋ and −k.
        let electrons = [-S::one() / gap, S::one(), -sigma_minus / (d * ion_gap * gap), S::zero(), S::zero()];
        let field =
            [d / screening, -d * (slow + point.k) / screening, -v / screening, S::one(), point.k * 2.0];
        let planes = Exterior::new(DIMENSION, 2);
        let limit = planes.dual(&planes.wedge(&[&electrons, &field]));

        let forms = system.on_forms(&REAR_MODES);
        let series = regular_linear_solution(&forms, &self.rear_speed, &self.rear_profiles, &limit)?;
        Ok(Side { system, forms, start: series.iter().map(|series| series.end()).collect() })
    }

    /// The 2-form W⁺ at the cut of the leading edge.
    pub fn edge_side<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<Side<S>> {
        let (medium, edge) = (&self.medium, &self.edge);
        let [v, decay, rate] = [medium.speed, medium.decay, medium.rate].map(S::from_real);
        let reason = "s is too negative ahead of the front";
        let ions = rate / in_right_half_plane(point.s + v * (decay + point.q), reason)?;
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

        let system = medium.ahead(point);
        let forms = system.on_forms(&EDGE_MODES);
        let backward = forms.matrix(&edge.envelopes).map(|entry| -entry);
        let coupling = forms.variable_part(&edge.envelopes).map(S::abs_bound);
        let free = apply(&coupling, &limit.iter().map(|entry| entry.abs_bound()).collect::<Vec<_>>());
        let mut defect: Vec<T> =
            (0..10).map(|row| free[row] + backward[(row, slow)].abs_bound() * drive_bound).collect();
        let deficit = edge.envelopes[PROFILE.field_deficit].abs_bound();
        defect[slow] = (deficit * drive_bound + point.k.abs_bound() * edge.gain_error) / medium.diffusion;
        // The error in W_Xσ is weighted by a second factor exp(ηt).
        let mut weighted = backward;
        weighted[(slow, slow)] = weighted[(slow, slow)] - S::from_real(edge.rate);
        let errors = Majorant::of(&weighted)
            .steady_bound(edge.rate, &defect)
            .ok_or_else(|| Error::unproved("the Evans function", reason))?;
        limit[slow] = drive;
        Ok(Side {
            system,
            forms,
            start: limit.into_iter().zip(errors).map(|(entry, error)| entry.widen(error)).collect(),
        })
    }

    /// Holds k·Δ, from the two normalised forms at the matching point.
    pub fn wedge<S: Scalar<Real = T>>(&self, rear: (&Side<S>, &[S]), edge: (&Side<S>, &[S])) -> S {
        let (behind, ahead) = (rear.0.system.rates(), edge.0.system.rates());
        let mut change = DMatrix::from_fn(DIMENSION, DIMENSION, |i, j| S::constant(f64::from(i == j)));
        change[(X, SIGMA)] = behind[X] - ahead[X];
        let planes = Exterior::new(DIMENSION, 2);
        // Abel's formula moves the wedge to the origin.
        let exponent = (behind[X] + ahead[SIGMA]).scale(self.matching) + S::from_real(self.damping);
        planes.pair(rear.1, &planes.map(&change, edge.1)) * exponent.exp()
    }
}
