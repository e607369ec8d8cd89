//! The linearised equations, in charts that are triangular at a rest state
//! (`proofs/evans.md`, Lemma E1).
//!
//! The variables are X = τ + (b/D + γ)σ, σ, ρ, F = E − kφ and φ, where b = v − e.

use super::spectral::Spectral;
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::LinearSystem;

pub(super) const DIMENSION: usize = 5;
pub(super) const X: usize = 0;
pub(super) const SIGMA: usize = 1;
pub(super) const RHO: usize = 2;
pub(super) const F: usize = 3;
pub(super) const PHI: usize = 4;

/// The modes that the eigenfunction may hold behind the front, and ahead of it.
pub(super) const REAR_MODES: [usize; 3] = [X, RHO, F];
pub(super) const EDGE_MODES: [usize; 2] = [SIGMA, PHI];

/// The place of the coordinate X∧ρ∧F, which leads in W⁻ far behind.
pub(super) fn lead() -> usize {
    Exterior::new(DIMENSION, 3).place(&REAR_MODES)
}

/// The functions of the front in the matrix, relative to a [`Rest`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Profiles<P> {
    /// y, less its resting value.
    pub deficit: P,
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
        vec![self.deficit, self.density, self.rate, self.ionization_gain, self.electron_gain]
    }
}

pub(super) const PROFILE: Profiles<usize> =
    Profiles { deficit: 0, density: 1, rate: 2, ionization_gain: 3, electron_gain: 4 };

/// Values of y, σ₀ and f(e) at which a chart is triangular. Any will do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rest<T> {
    pub deficit: T,
    /// b = 2DΛ + y.
    pub drift: T,
    pub density: T,
    pub rate: T,
}

impl Rest<Multi> {
    pub fn new(constants: &Constants, deficit: Multi, density: Multi, rate: Multi) -> Self {
        Self { deficit, drift: constants.drift(deficit), density, rate }
    }

    pub fn ahead(constants: &Constants) -> Self {
        Self::new(constants, Multi::zero(), Multi::zero(), constants.rate)
    }

    pub fn behind(constants: &Constants, sigma_minus: Multi) -> Self {
        Self::new(constants, constants.field, sigma_minus, Multi::zero())
    }

    /// Converts each part to a set that holds it.
    pub fn map<T>(&self, convert: impl Fn(Multi) -> T) -> Rest<T> {
        let [deficit, drift, density, rate] =
            [self.deficit, self.drift, self.density, self.rate].map(convert);
        Rest { deficit, drift, density, rate }
    }
}

/// The constants of the front in the matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Medium<T> {
    pub diffusion: T,
    /// 1/v.
    pub slowness: T,
    pub decay: T,
    pub ahead: Rest<T>,
}

impl<T: Enclosure> Medium<T> {
    pub fn of(constants: &Constants, convert: impl Fn(Multi) -> T) -> Self {
        let [diffusion, slowness, decay] =
            [constants.diffusion, constants.slowness, constants.decay].map(&convert);
        Self { diffusion, slowness, decay, ahead: Rest::ahead(constants).map(convert) }
    }

    /// Dq² + σ − f at rest.
    fn source<S: Scalar<Real = T>>(&self, point: &Spectral<S>, rest: &Rest<T>) -> S {
        S::from_real(rest.density - rest.rate) + (point.q * point.q).scale(self.diffusion)
    }

    /// The discriminant of Dγ² + bγ = Dq² + σ − f.
    pub fn discriminant<S: Scalar<Real = T>>(&self, point: &Spectral<S>, rest: &Rest<T>) -> S {
        S::from_real(rest.drift * rest.drift) + self.source(point, rest).scale(self.diffusion * 4.0)
    }

    /// The root of that equation which belongs to the principal square root.
    pub fn slow_root<S: Scalar<Real = T>>(&self, point: &Spectral<S>, rest: &Rest<T>) -> S {
        self.source(point, rest) * 2.0 / (S::from_real(rest.drift) + self.discriminant(point, rest).sqrt())
    }

    /// The chart with that root as γ.
    pub fn slow_chart<S: Scalar<Real = T>>(&self, point: &Spectral<S>, rest: &Rest<T>) -> LinearSystem<S> {
        self.chart(point, rest, self.slow_root(point, rest))
    }

    /// The chart ahead, with γ = q − Λ.
    pub fn edge_chart<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> LinearSystem<S> {
        self.chart(point, &self.ahead, point.q - S::from_real(self.decay))
    }

    /// The chart with γ = 0, in which the deficit only damps σ.
    pub fn flux_chart<S: Scalar<Real = T>>(&self, point: &Spectral<S>, rest: &Rest<T>) -> LinearSystem<S> {
        self.chart(point, rest, S::zero())
            .with_constant((X, SIGMA), self.source(point, rest) / S::from_real(self.diffusion))
    }

    /// For a root γ. The rates are γ, −b/D − γ, s/v, k and −k.
    fn chart<S: Scalar<Real = T>>(
        &self,
        &Spectral { k, s, .. }: &Spectral<S>,
        rest: &Rest<T>,
        gamma: S,
    ) -> LinearSystem<S> {
        let [per_d, per_v] = [T::one() / self.diffusion, self.slowness].map(S::from_real);
        let ion_gain = k * per_v;
        #[cfg(test)]
        let ion_gain = ion_gain * crate::testing::MATRIX_FAULT.get();
        let resting = |value: T, factor: S| if value == T::zero() { S::zero() } else { -factor.scale(value) };
        LinearSystem::new(vec![gamma, -per_d.scale(rest.drift) - gamma, s * per_v, k, -k])
            .with_profile((X, SIGMA), per_d, PROFILE.density)
            .with_profile((X, SIGMA), -per_d, PROFILE.rate)
            .with_profile((X, SIGMA), -gamma * per_d, PROFILE.deficit)
            .with_constant((X, RHO), resting(rest.density, per_d))
            .with_profile((X, RHO), -per_d, PROFILE.density)
            .with_profile((X, F), per_d, PROFILE.electron_gain)
            .with_profile((X, PHI), k * per_d, PROFILE.electron_gain)
            .with_constant((SIGMA, X), S::one())
            .with_profile((SIGMA, SIGMA), -per_d, PROFILE.deficit)
            .with_constant((RHO, SIGMA), resting(rest.rate, per_v))
            .with_profile((RHO, SIGMA), -per_v, PROFILE.rate)
            .with_profile((RHO, F), per_v, PROFILE.ionization_gain)
            .with_profile((RHO, PHI), ion_gain, PROFILE.ionization_gain)
            .with_constant((F, SIGMA), -S::one())
            .with_constant((F, RHO), S::one())
            .with_constant((PHI, F), -S::one())
    }
}
