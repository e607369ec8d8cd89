//! s(k) without diffusion (`proofs/no-diffusion.md`, Lemmas J2 and J3, Theorem J4).

use super::quadrature::{DENSITY, Descent, OVER_DEFICIT, SURPLUS, SURPLUS_OVER_DEFICIT, Stretch, UNIT};
use crate::check::Sealed;
use crate::check::algebra::{Exterior, Series};
use crate::check::arithmetic::{Backend, Complex, Exact, Mag, Multi, Scalar};
use crate::check::ode::{
    Accuracy, LinearSystem, Piece, Pilot, Steering, Transport, regular_linear_solution, small_solutions,
};
use crate::check::precision::Precision;
use crate::check::roots::Mismatch;
use crate::error::{Result, require};
use nalgebra::DMatrix;

const STEP: &str = "the growth rate";

/// The components of the adjoint solution, which pair with those of (kφ, J, G, E).
const P: usize = 0;
const Q: usize = 1;
const R: usize = 2;
const X: usize = 3;

/// The two solutions whose product is Δ, for any point [k, s]. They meet where the series at the jump ends.
pub(super) struct Problem<T> {
    speed: T,
    rate: T,
    front: Descent<T>,
    /// Without it the adjoint solution starts crudely, at the end of the descent.
    rear: Option<Stretch<T>>,
}

impl<T: Backend> Problem<T> {
    /// Checks that the descent has left the jump.
    pub fn new(front: Descent<T>, reaches_rear: bool) -> Result<Self> {
        require(!front.stretches.is_empty(), STEP, "the front is missing")?;
        require(reaches_rear || front.gas.increasing, STEP, "the crude start needs an increasing α")?;
        let [speed, rate] = [front.gas.speed, front.gas.rate].map(T::from_multi);
        Ok(Self { speed, rate, rear: reaches_rear.then(|| front.rear()).transpose()?, front })
    }

    /// w at the lower end of the descent.
    fn deficit(&self) -> T {
        T::from_multi(self.front.gas.speed - self.front.field())
    }

    /// The entries of N, as (row, column, weight, profile).
    fn entries<S: Scalar<Real = T>>(&self, [k, s]: [S; 2]) -> [(usize, usize, S, usize); 13] {
        let (one, slowness) = (S::one(), S::from_real(T::one() / self.speed));
        [
            (P, Q, k, DENSITY),
            (P, Q, k * s, UNIT),
            (P, R, k, SURPLUS),
            (P, R, k * s, UNIT),
            (P, X, k, UNIT),
            (Q, R, slowness, SURPLUS),
            (Q, R, slowness * s, UNIT),
            (R, R, -slowness, DENSITY),
            (R, R, -slowness * s, UNIT),
            (R, X, one, OVER_DEFICIT),
            (X, P, k, UNIT),
            (X, X, -one, SURPLUS_OVER_DEFICIT),
            (X, X, -s, OVER_DEFICIT),
        ]
    }

    /// The mode that is regular at the jump, where its series ends. Towards the rear it obeys Nᵀ.
    pub fn mode<S: Scalar<Real = T>>(&self, [k, s]: [S; 2]) -> Result<Vec<S>> {
        crate::float_model::require_defaults()?;
        let add =
            |system: LinearSystem<S>, (i, j, weight, profile)| system.with_profile((j, i), weight, profile);
        let system = self.entries([k, s]).into_iter().fold(LinearSystem::new(vec![S::zero(); 4]), add);
        let (field, jump) = (S::from_real(self.rate) - s, &self.front.stretches[0]);
        let series =
            regular_linear_solution(&system, &jump.pace, &jump.profiles, &[-s, -s * s, s * field, field])?;
        Ok(series.iter().map(Series::end).collect())
    }

    /// A multiple of the adjoint solution at the lower end of the descent. `system` is N − k.
    fn rear_adjoint<S: Scalar<Real = T>>(&self, system: &LinearSystem<S>, [k, s]: [S; 2]) -> Result<Vec<S>> {
        if let Some(rear) = &self.rear {
            let relaxation = (S::from_real(rear.state[1].coefficient(0)) + s).scale(T::one() / self.speed);
            let total = relaxation + k;
            let size = (total * total).scale(self.speed);
            let start = [S::one(), relaxation / size, k / size, k / total];
            let series = regular_linear_solution(system, &rear.pace, &rear.profiles, &start)?;
            return Ok(series.iter().map(Series::end).collect());
        }
        // Further behind, 0 ≤ σ₀ − f ≤ σ₀ ≤ f(v), and w only grows.
        let (density, over_deficit) = (self.rate, T::one() / self.deficit());
        let [density, over_deficit, product] =
            [density, over_deficit, density * over_deficit].map(|most| T::between(0.0, most.upper()));
        let matrix = system.matrix(&[T::one(), density, density, over_deficit, product]);
        let guess = DMatrix::from_column_slice(3, 1, &[S::zero(), S::zero(), S::one()]);
        let graph = small_solutions(&matrix, &guess, k.re() * 0.5)?;
        Ok(std::iter::once(S::one()).chain(graph.iter().copied()).collect())
    }

    /// exp(−kξ)·ψ at the matching point, as a number times a vector. After a crude start it is some multiple of that.
    pub fn adjoint<S: Scalar<Real = T>>(
        &self,
        [k, s]: [S; 2],
        order: usize,
        steering: &mut dyn Steering<S>,
    ) -> Result<(S, Vec<S>)> {
        let shift = [P, Q, R, X].map(|i| (i, i, -k, UNIT));
        let add =
            |system: LinearSystem<S>, (i, j, weight, profile)| system.with_profile((i, j), weight, profile);
        let system =
            self.entries([k, s]).into_iter().chain(shift).fold(LinearSystem::new(vec![S::zero(); 4]), add);
        let start = self.rear_adjoint(&system, [k, s])?;

        // The sizes of the components where the coefficients are frozen at the deficit w.
        let (speed, rate, k, mut size) = (self.speed, self.rate, k.re(), S::one());
        let scale = |deficit: T| {
            let screened = T::one() / (k * deficit + rate);
            [T::one(), screened, k * screened / (k + rate / speed), k * deficit * screened]
        };
        let mut transport =
            Transport::new(Exterior::new(4, 1), &start, &scale(self.deficit()), order, steering)?;
        for stretch in self.front.stretches[1..].iter().rev() {
            let piece = Piece { length: T::one(), profiles: stretch.profiles.clone() };
            transport.advance(&system, &piece, &scale(speed - stretch.state[2].end()))?;
            size = size * transport.rescale();
        }
        Ok((size, transport.form()))
    }
}

/// The eigenvalue problem at one wave number: s ↦ Δ/P, with P taken where the series at the jump ends.
pub struct Ripple<'a, T> {
    k: T,
    problem: Problem<T>,
    accuracy: Accuracy,
    pilot: &'a (dyn Pilot<T> + Sync),
}

impl<'a, T: Backend> Ripple<'a, T> {
    /// Checks that `k` > 0, and that the descent has left the jump.
    pub fn new(
        front: Descent<T>,
        reaches_rear: bool,
        k: &Exact,
        accuracy: Accuracy,
        pilot: &'a (dyn Pilot<T> + Sync),
    ) -> Result<Self> {
        require(k.0 > 0, STEP, "k is not positive")?;
        let k = T::from_multi(k.enclose(front.gas.mantissa));
        Ok(Self { k, problem: Problem::new(front, reaches_rear)?, accuracy, pilot })
    }

    fn mismatch<S: Scalar<Real = T>>(&self, s: S, order: usize, steering: &mut dyn Steering<S>) -> Result<S> {
        require(s.re().is_positive(), STEP, "the bracket reaches too near to 0")?;
        let point = [S::from_real(self.k), s];
        let (mode, (_, adjoint)) = (self.problem.mode(point)?, self.problem.adjoint(point, order, steering)?);
        let value = S::dot(adjoint.iter().copied().zip(mode)) / adjoint[P];
        require(value.is_defined(), STEP, "the adjoint solution may vanish at the matching point")?;
        Ok(value)
    }
}

impl<T> Sealed for Ripple<'_, T> {}

impl<T: Backend> Mismatch for Ripple<'_, T> {
    fn mantissa(&self) -> u32 {
        self.problem.front.gas.mantissa
    }

    fn reach(&self) -> f64 {
        64.0
    }

    fn value(&self, s: Multi) -> Result<Multi> {
        let value =
            self.mismatch(T::from_multi(s), self.accuracy.order, &mut *self.pilot.real(self.accuracy))?;
        Ok(value.to_multi().with_precision(self.mantissa()))
    }

    /// A bound needs few digits, but longer steps would lose the vectors that decay.
    fn bound(&self, s: Complex<Multi>) -> Result<Mag> {
        let accuracy = Precision::FAST.linear();
        Ok(self
            .mismatch(s.map(T::from_multi), accuracy.order, &mut *self.pilot.complex(accuracy))?
            .magnitude())
    }
}
