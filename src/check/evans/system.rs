//! The linearised equations, in charts that are triangular at either end
//! (`proofs/evans.md`, Lemma E1).
//!
//! The variables are X = τ + ((v − e)/D + γ)σ, σ, ρ, F = E − kφ and φ.

use super::spectral::{Spectral, in_right_half_plane};
use crate::check::arithmetic::Scalar;
use crate::check::ode::LinearSystem;
use crate::error::Result;

pub(super) const DIMENSION: usize = 5;
pub(super) const X: usize = 0;
pub(super) const SIGMA: usize = 1;
pub(super) const RHO: usize = 2;
pub(super) const F: usize = 3;
pub(super) const PHI: usize = 4;

/// The modes that the eigenfunction may hold behind the front, and ahead of it.
pub(super) const REAR_MODES: [usize; 3] = [X, RHO, F];
pub(super) const EDGE_MODES: [usize; 2] = [SIGMA, PHI];

/// The functions of the front in the matrix. Each vanishes at the rest state of its side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profiles<P> {
    /// The resting value of e, less e.
    pub field_deficit: P,
    /// σ₀, less its resting value.
    pub density: P,
    /// f(e), less its resting value.
    pub rate: P,
    /// σ₀f′(e).
    pub ionization_gain: P,
    /// σ₀f′(e) − σ₀′.
    pub electron_gain: P,
}

impl<P> Profiles<P> {
    /// In the order in which a [`LinearSystem`] indexes them.
    pub fn into_list(self) -> Vec<P> {
        vec![self.field_deficit, self.density, self.rate, self.ionization_gain, self.electron_gain]
    }
}

pub(super) const PROFILE: Profiles<usize> =
    Profiles { field_deficit: 0, density: 1, rate: 2, ionization_gain: 3, electron_gain: 4 };

/// The constants of the front in the matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Medium<T> {
    pub diffusion: T,
    pub speed: T,
    pub decay: T,
    pub rate: T,
    pub sigma_minus: T,
}

impl<T: Scalar<Real = T>> Medium<T> {
    /// The chart with γ = μ₊, whose rates are μ₊, μ₋, s/v, k and −k.
    pub fn behind<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<LinearSystem<S>> {
        let [d, v, sigma_minus] = [self.diffusion, self.speed, self.sigma_minus].map(S::from_real);
        let source = sigma_minus + d * point.q * point.q;
        let discriminant =
            in_right_half_plane(v * v + d * source * 4.0, "s is too negative behind the front")?;
        let slow = source * 2.0 / (v + discriminant.sqrt());
        Ok(self.chart(point, slow, -v / d - slow).with_constant((X, RHO), -sigma_minus / d))
    }

    /// The chart with γ = q − Λ, whose rates are q − Λ, −q − Λ, s/v, k and −k.
    pub fn ahead<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> LinearSystem<S> {
        let decay = S::from_real(self.decay);
        self.chart(point, point.q - decay, -point.q - decay)
            .with_constant((RHO, SIGMA), S::from_real(-self.rate / self.speed))
    }

    fn chart<S: Scalar<Real = T>>(
        &self,
        &Spectral { k, s, .. }: &Spectral<S>,
        gamma: S,
        other_root: S,
    ) -> LinearSystem<S> {
        let [per_d, per_v] = [self.diffusion, self.speed].map(|value| S::from_real(T::one() / value));
        let ion_charge = S::one();
        #[cfg(test)]
        let ion_charge = ion_charge * crate::testing::MATRIX_FAULT.get();
        LinearSystem::new(vec![gamma, other_root, s * per_v, k, -k])
            .with_profile((X, SIGMA), per_d, PROFILE.density)
            .with_profile((X, SIGMA), -per_d, PROFILE.rate)
            .with_profile((X, SIGMA), -gamma * per_d, PROFILE.field_deficit)
            .with_profile((X, RHO), -per_d, PROFILE.density)
            .with_profile((X, F), per_d, PROFILE.electron_gain)
            .with_profile((X, PHI), k * per_d, PROFILE.electron_gain)
            .with_constant((SIGMA, X), S::one())
            .with_profile((SIGMA, SIGMA), -per_d, PROFILE.field_deficit)
            .with_profile((RHO, SIGMA), -per_v, PROFILE.rate)
            .with_profile((RHO, F), per_v, PROFILE.ionization_gain)
            .with_profile((RHO, PHI), k * per_v, PROFILE.ionization_gain)
            .with_constant((F, SIGMA), -S::one())
            .with_constant((F, RHO), ion_charge)
            .with_constant((PHI, F), -S::one())
    }
}
