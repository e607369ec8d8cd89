//! s(k) without diffusion (`proofs/no-diffusion.md`, Lemmas J2 and J3, Theorem J4).

use super::quadrature::{DENSITY, Descent, Gas, OVER_DEFICIT, SURPLUS, SURPLUS_OVER_DEFICIT, UNIT};
use crate::check::algebra::{Exterior, Series};
use crate::check::arithmetic::{Backend, Ball, DoubleBall, Enclosure, Exact, Multi, Scalar};
use crate::check::dichotomy::small_solutions;
use crate::check::mismatch::{Mismatch, ProvedZero, ZeroPlan, Zeros};
use crate::check::model::Parameters;
use crate::check::ode::{Accuracy, LinearSystem, Piece, Transport, regular_linear_solution};
use crate::check::precision::{Arithmetic, Precision};
use crate::error::{Error, Result, require};
use nalgebra::DMatrix;

/// The components of the adjoint solution, which pair with those of (kφ, J, G, E).
const P: usize = 0;
const Q: usize = 1;
const R: usize = 2;
const X: usize = 3;
/// The largest k/α(|E∞|). The ripple then lives where the field is within 1e-12 of |E∞|.
const MAX_WAVE_NUMBER: f64 = 1e12;

/// The eigenvalue problem at one wave number and one precision.
pub struct Ripple {
    zeros: Box<dyn Zeros>,
    /// vk/(1 + 2k/α), which has both limits of s(k).
    rough: Exact,
}

impl Ripple {
    /// Encloses as much of the front as the wave number `k` > 0 feels.
    pub fn new(parameters: &Parameters, k: &Exact, precision: Precision) -> Result<Self> {
        let gas = Gas::new(parameters, precision.mantissa())?;
        let (wave_number, alpha) = (k.enclose(precision.mantissa()), gas.rate / gas.speed);
        require(wave_number.is_positive(), "the growth rate", "k is not positive")?;
        if (wave_number / alpha).lower() > MAX_WAVE_NUMBER {
            return Err(Error::BadInput(format!(
                "the wave number {k} is past the limit of {MAX_WAVE_NUMBER:e}·α(|E∞|) without diffusion"
            )));
        }
        let zeros: Box<dyn Zeros> = match precision.arithmetic {
            Arithmetic::Fast => Box::new(Matching::<Ball>::new(&gas, wave_number, precision)?),
            Arithmetic::Double => Box::new(Matching::<DoubleBall>::new(&gas, wave_number, precision)?),
            Arithmetic::Plain => Box::new(Matching::<Multi>::new(&gas, wave_number, precision)?),
        };
        Ok(Self {
            zeros,
            rough: Exact::near(gas.speed * wave_number / (wave_number * 2.0 / alpha + 1.0), 16),
        })
    }

    /// Searches for s(k), from the plan of a lower precision if there is one. It proves nothing.
    pub fn plan(&self, known: Option<&ZeroPlan>) -> Result<ZeroPlan> {
        let (start, error) = known.map_or((&self.rough, -0.05), |plan| (&plan.centre, 1e-12));
        self.zeros.plan(start, error, 1.0 / 16384.0)
    }

    /// Proves a simple eigenvalue s > 0 in the bracket of the `plan`, and that it holds no other.
    pub fn prove(&self, plan: &ZeroPlan) -> Result<ProvedZero> {
        self.zeros.prove(plan)
    }
}

/// s ↦ Δ/P, with P taken where the series at the jump ends.
struct Matching<T> {
    k: T,
    speed: T,
    rate: T,
    front: Descent<T>,
    precision: Precision,
}

impl<T: Backend> Matching<T> {
    /// The series at the jump reaches to −kξ ≈ 1. Errors of the adjoint solution die like exp(−kξ),
    /// so at large k a crude start at a finite depth is sharp at the jump.
    fn new(gas: &Gas, k: Multi, precision: Precision) -> Result<Self> {
        let (wave_number, rate, accuracy) = (k.estimate(), gas.rate.estimate(), precision.linear());
        let is_enough = |depth: f64, deficit: f64| {
            wave_number * depth > -accuracy.tolerance().ln() && wave_number * deficit > 64.0 * rate
        };
        let front = Descent::new(gas, accuracy, rate / wave_number, is_enough)?;
        let [k, speed, rate] = [k, gas.speed, gas.rate].map(T::from_multi);
        Ok(Self { k, speed, rate, front, precision })
    }

    /// The entries of N, as (row, column, weight, profile).
    fn entries<S: Scalar<Real = T>>(&self, s: S) -> [(usize, usize, S, usize); 13] {
        let (k, one, slowness) = (S::from_real(self.k), S::one(), S::from_real(T::one() / self.speed));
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
    fn mode<S: Scalar<Real = T>>(&self, s: S) -> Result<Vec<S>> {
        let add =
            |system: LinearSystem<S>, (i, j, weight, profile)| system.with_profile((j, i), weight, profile);
        let system = self.entries(s).into_iter().fold(LinearSystem::new(vec![S::zero(); 4]), add);
        let (field, jump) = (S::from_real(self.rate) - s, &self.front.jump);
        let series =
            regular_linear_solution(&system, &jump.pace, &jump.profiles, &[-s, -s * s, s * field, field])?;
        Ok(series.iter().map(Series::end).collect())
    }

    /// A multiple of the adjoint solution at the lower end of the descent. `system` is N − k.
    fn rear_adjoint<S: Scalar<Real = T>>(&self, system: &LinearSystem<S>, s: S) -> Result<Vec<S>> {
        if let Some(rear) = &self.front.rear {
            let relaxation = (S::from_real(rear.state[1].coefficient(0)) + s).scale(T::one() / self.speed);
            let (k, total) = (S::from_real(self.k), relaxation + S::from_real(self.k));
            let size = (total * total).scale(self.speed);
            let start = [S::one(), relaxation / size, k / size, k / total];
            let series = regular_linear_solution(system, &rear.pace, &rear.profiles, &start)?;
            return Ok(series.iter().map(Series::end).collect());
        }
        // Further behind, 0 ≤ σ₀ − f ≤ σ₀ ≤ f(v), and w only grows.
        let (density, over_deficit) = (self.rate, T::one() / self.front.deficit);
        let [density, over_deficit, product] =
            [density, over_deficit, density * over_deficit].map(|most| T::between(0.0, most.upper()));
        let matrix = system.matrix(&[T::one(), density, density, over_deficit, product]);
        let guess = DMatrix::from_column_slice(3, 1, &[S::zero(), S::zero(), S::one()]);
        let graph = small_solutions(&matrix, &guess, self.k * 0.5)?;
        Ok(std::iter::once(S::one()).chain(graph.iter().copied()).collect())
    }
}

impl<T: Backend> Mismatch for Matching<T> {
    type Real = T;

    fn precision(&self) -> Precision {
        self.precision
    }

    fn value<S: Scalar<Real = T>>(&self, s: S, accuracy: Accuracy) -> Result<S> {
        let shift = [P, Q, R, X].map(|i| (i, i, -S::from_real(self.k), UNIT));
        let add =
            |system: LinearSystem<S>, (i, j, weight, profile)| system.with_profile((i, j), weight, profile);
        let system =
            self.entries(s).into_iter().chain(shift).fold(LinearSystem::new(vec![S::zero(); 4]), add);
        let start = self.rear_adjoint(&system, s)?;

        // The sizes of the components where the coefficients are frozen at the deficit w.
        let (k, speed, rate) = (self.k.estimate(), self.speed.estimate(), self.rate.estimate());
        let scale = |deficit: f64| {
            let screened = 1.0 / (k * deficit + rate);
            let ions = k * deficit * screened / ((k + rate / speed) * deficit);
            [1.0, screened, ions, k * deficit * screened]
        };
        let mut transport =
            Transport::new(Exterior::new(4, 1), &start, &scale(self.front.deficit.estimate()), accuracy);
        for stretch in self.front.between.iter().rev() {
            let piece = Piece { length: 1.0, profiles: stretch.profiles.clone() };
            transport.advance(&system, &piece, &scale((self.speed - stretch.state[2].end()).estimate()))?;
            transport.rescale();
        }
        let adjoint = transport.form();
        let value = S::dot(adjoint.iter().copied().zip(self.mode(s)?)) / adjoint[P];
        require(
            value.is_defined(),
            "the growth rate",
            "the adjoint solution may vanish at the matching point",
        )?;
        Ok(value)
    }
}
