//! The wave number at which the layer is neutral (`proofs/layer.md`, Lemmas K2 and K4, Theorem K5).
//!
//! The state is (h, φ, h′, φ′), where h = S₁/Y.

use super::orbit::{DAMPING, DEFICIT, DENSITY, GAIN, Orbit, UNIT};
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Backend, Ball, DoubleBall, Exact, Multi, Scalar};
use crate::check::dichotomy::small_solutions;
use crate::check::mismatch::{Mismatch, ProvedZero, ZeroPlan, Zeros};
use crate::check::ode::{Accuracy, LinearSystem, Piece, Transport};
use crate::check::precision::{Arithmetic, Precision};
use crate::error::{Result, require};
use nalgebra::DMatrix;

/// The conjecture of the paper, from which the search starts and the cuts are placed.
const CONJECTURE: f64 = 0.25;

/// The eigenvalue problem of the layer at s = 0 and one precision.
pub struct NeutralRipple(Box<dyn Zeros>);

impl NeutralRipple {
    /// Encloses the profile of the layer.
    pub fn new(precision: Precision) -> Result<Self> {
        Ok(Self(match precision.arithmetic {
            Arithmetic::Fast => Box::new(Planes::<Ball>::new::<DoubleBall>(precision)?),
            Arithmetic::Double => Box::new(Planes::<DoubleBall>::new::<DoubleBall>(precision)?),
            Arithmetic::Plain => Box::new(Planes::<Multi>::new::<Multi>(precision)?),
        }))
    }

    /// Searches for K₀, from the plan of a lower precision if there is one. It proves nothing.
    pub fn plan(&self, known: Option<&ZeroPlan>) -> Result<ZeroPlan> {
        let conjecture = Exact::from_f64(CONJECTURE).expect("finite");
        let (start, error) = known.map_or((&conjecture, 0.02), |plan| (&plan.centre, 1e-10));
        self.0.plan(start, error, 1.0 / 65536.0)
    }

    /// Proves a neutral wave number in the bracket of the `plan`, and that it holds no other.
    pub fn prove(&self, plan: &ZeroPlan) -> Result<ProvedZero> {
        self.0.prove(plan)
    }
}

/// K ↦ the wedge of the two admissible planes, each with its (h, φ) coordinate set to 1.
struct Planes<T> {
    orbit: Orbit<T>,
    precision: Precision,
}

impl<T: Backend> Planes<T> {
    /// Errors at the cuts die like exp(−KY) behind, and like Y^(2K) ahead.
    fn new<F: Backend>(precision: Precision) -> Result<Self> {
        let depth = (f64::from(precision.bits.saturating_sub(12)) * 2f64.ln() / CONJECTURE).ceil().max(80.0);
        let accuracy = Accuracy::new(precision.bits + 10);
        let accuracy = Accuracy { order: accuracy.order.max(precision.linear().order), ..accuracy };
        Ok(Self {
            orbit: Orbit::new::<F>(depth, (-0.5 * depth).exp(), accuracy, precision.mantissa())?,
            precision,
        })
    }

    /// The graph (h′, φ′) = Z·(h, φ) of the admissible plane at the rear cut.
    fn behind<S: Scalar<Real = T>>(&self, k: S) -> Result<DMatrix<S>> {
        let cut = T::constant(self.orbit.rear_cut);
        let up_to = |most: T| S::from_real(T::between(0.0, most.upper()));
        let (u, density) = (up_to(T::one() / cut), up_to(T::one()));
        let slope = up_to(T::constant(2.0) / ((cut + 2.0) * (cut + 2.0)));
        // The system for (Yh, φ, Yh′, φ′). The true damping 2 + Y − u is larger than the cut.
        let (zero, one, damping) = (S::zero(), S::one(), S::from_real(cut));
        let rows = [
            [-u, zero, one, zero],
            [zero, zero, zero, one],
            [k * k + density * 2.0, zero, -damping, -slope],
            [one, k * k, zero, zero],
        ];
        let guess = DMatrix::from_row_slice(2, 2, &[zero, zero, one / k, k]);
        let mut graph =
            small_solutions(&DMatrix::from_row_slice(4, 4, rows.as_flattened()), &guess, k.re() * 0.5)?;
        graph[(0, 1)] = graph[(0, 1)] / damping;
        graph[(1, 0)] = graph[(1, 0)] * damping;
        Ok(graph)
    }

    /// The same at the cut ahead, from the `system` with x reversed.
    fn ahead<S: Scalar<Real = T>>(&self, system: &LinearSystem<S>, k: S) -> Result<DMatrix<S>> {
        let [y, u] = self.orbit.edge;
        let matrix = system.matrix(&[T::one(), y + 2.0 - u * 2.0, y * u, y, (y + 2.0) * u - 1.0]);
        let guess = DMatrix::from_row_slice(2, 2, &[-k, S::constant(-0.5), S::zero(), -k]);
        small_solutions(&matrix.map(|entry| -entry), &guess, T::zero())
    }
}

/// Carries the plane of `graph` along pieces, each with the size of φ against that of h.
fn carry<'a, S: Scalar>(
    system: &LinearSystem<S>,
    graph: &DMatrix<S>,
    pieces: impl Iterator<Item = (&'a Piece<S::Real>, f64)>,
    accuracy: Accuracy,
) -> Result<Vec<S>> {
    let (space, mut pieces) = (Exterior::new(4, 2), pieces.peekable());
    let first = [S::one(), S::zero(), graph[(0, 0)], graph[(1, 0)]];
    let form = space.wedge(&[&first, &[S::zero(), S::one(), graph[(0, 1)], graph[(1, 1)]]]);
    let scale = |size: f64| [1.0, 8.0 * size, 1.0, 8.0 * size];
    let mut transport =
        Transport::new(space, &form, &scale(pieces.peek().map_or(1.0, |piece| piece.1)), accuracy);
    for (piece, size) in pieces {
        transport.advance(system, piece, &scale(size))?;
        transport.rescale();
    }
    let form = transport.form();
    Ok(form.iter().map(|&coordinate| coordinate / form[0]).collect())
}

impl<T: Backend> Mismatch for Planes<T> {
    type Real = T;

    fn precision(&self) -> Precision {
        self.precision
    }

    fn value<S: Scalar<Real = T>>(&self, k: S, accuracy: Accuracy) -> Result<S> {
        let one = S::one();
        let system = LinearSystem::new(vec![S::zero(); 4])
            .with_profile((0, 2), one, UNIT)
            .with_profile((1, 3), one, UNIT)
            .with_profile((2, 0), k * k, UNIT)
            .with_profile((2, 0), one * 2.0, DENSITY)
            .with_profile((2, 2), -one, DAMPING)
            .with_profile((2, 3), -one, GAIN)
            .with_profile((3, 0), one, DEFICIT)
            .with_profile((3, 1), k * k, UNIT);
        let pieces = self.orbit.behind.iter().map(|(piece, deficit)| (piece, *deficit));
        let behind = carry(&system, &self.behind(k)?, pieces, accuracy)?;
        let pieces = self.orbit.ahead.iter().map(|piece| (piece, 0.125));
        let ahead = carry(&system, &self.ahead(&system, k)?, pieces, accuracy)?;
        let value = Exterior::new(4, 2).pair(&behind, &ahead);
        require(value.is_defined(), "the layer", "a plane may be no graph at the matching point")?;
        Ok(value)
    }
}
