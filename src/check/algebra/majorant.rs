//! Comparison matrices for linear systems (`proofs/algebra.md`, Lemmas B2 and B3).

use super::matrix::{eliminate, shifted};
use super::sizes::Sizes;
use crate::check::arithmetic::{Enclosure, Mag, Scalar};
use nalgebra::DMatrix;

/// Past this many squarings, roundings of a diagonal entry near 1 would add up.
const PLAIN_SQUARINGS: i32 = 24;

/// A matrix M with Mᵢᵢ ≥ Re Aᵢᵢ and Mᵢⱼ ≥ |Aᵢⱼ|. Solutions of y′ = Ay + r obey |y|′ ≤ M|y| + |r|.
/// Its bounds are computed in the arithmetic `T`.
#[derive(Clone, Debug)]
pub struct Majorant<T> {
    /// Single numbers.
    diagonal: Vec<T>,
    /// The other entries, around a diagonal of zeros.
    coupling: Sizes<T>,
}

/// An upper bound of exp(M/2ʲ), where j is `halvings`.
struct Exponential<T> {
    halvings: i32,
    bound: Sizes<T>,
    /// Upper bounds of its diagonal entries less 1, which keep the slow rates beside a stiff one.
    excess: Option<Vec<T>>,
}

impl<T: Enclosure> Exponential<T> {
    fn square(&mut self) {
        let mut squared = self.bound.squared();
        for (i, excess) in self.excess.iter_mut().flatten().enumerate() {
            let others = (0..squared.dimension()).filter(|&k| k != i);
            let loops =
                others.fold(Mag::ZERO, |sum, k| T::mul_add_up(self.bound[(i, k)], self.bound[(k, i)], sum));
            *excess = (*excess * (*excess + 2.0) + loops.get()).ceiling();
            squared[(i, i)] = squared[(i, i)].min((*excess + 1.0).magnitude());
        }
        (self.bound, self.halvings) = (squared, self.halvings - 1);
    }
}

impl<T: Enclosure> Majorant<T> {
    /// Mᵢᵢ is the upper end of `diagonal(i)`, and Mᵢⱼ is `coupling(i, j)`.
    pub fn new(
        dimension: usize,
        diagonal: impl Fn(usize) -> T,
        coupling: impl Fn(usize, usize) -> Mag,
    ) -> Self {
        Self {
            diagonal: (0..dimension).map(|i| diagonal(i).ceiling()).collect(),
            coupling: Sizes::from_fn(dimension, |i, j| if i == j { Mag::ZERO } else { coupling(i, j) }),
        }
    }

    /// The majorant of every matrix in `matrix`.
    pub fn of<S: Scalar>(matrix: &DMatrix<S>) -> Self {
        let size = |i, j| if matrix[(i, j)] == S::zero() { Mag::ZERO } else { matrix[(i, j)].magnitude() };
        Self::new(matrix.nrows(), |i| T::constant(matrix[(i, i)].re().upper()), size)
    }

    /// M, as single numbers.
    pub fn matrix(&self) -> DMatrix<T> {
        let entry = |i, j| if i == j { self.diagonal[i] } else { T::constant(self.coupling[(i, j)].get()) };
        DMatrix::from_fn(self.diagonal.len(), self.diagonal.len(), entry)
    }

    /// An upper bound of (`rate` − M)⁻¹·|`forcing`|, if `rate` exceeds the growth rate of M.
    pub fn steady_bound(&self, rate: T, forcing: &[T]) -> Option<Vec<Mag>> {
        let forcing = DMatrix::from_iterator(forcing.len(), 1, forcing.iter().map(|r| r.abs_bound()));
        let bound = eliminate(shifted(rate, &self.matrix()), forcing, T::is_positive)?;
        bound.iter().map(|w| w.is_defined().then(|| w.magnitude())).collect()
    }

    /// The positive part of M.
    pub fn positive_part(&self) -> Sizes<T> {
        let mut part = self.coupling.clone();
        self.diagonal.iter().enumerate().for_each(|(i, entry)| part[(i, i)] = entry.positive_part());
        part
    }

    /// Upper bounds of exp(M) and of ∫₀¹ exp(Mt) dt.
    pub fn growth(&self) -> Option<(Sizes<T>, Sizes<T>)> {
        let (mut exponential, positive) = self.short_step()?;
        let weight = Mag::power_of_two(-exponential.halvings - 1);
        let mut mean = positive.affine(weight, weight);
        while exponential.halvings > 0 {
            mean = mean.times_plus(&exponential.bound, mean.clone());
            exponential.square();
        }
        Some((exponential.bound, mean))
    }

    /// An upper bound of exp(M)·`start`.
    pub fn carry(&self, start: Vec<Mag>) -> Option<Vec<Mag>> {
        // The last three squarings cost more than eight products with the vector.
        let (mut exponential, _) = self.short_step()?;
        while exponential.halvings > 3 {
            exponential.square();
        }
        Some((0..1 << exponential.halvings).fold(start, |bound, _| exponential.bound.apply(&bound)))
    }

    /// Bounds of exp X and of exp X⁺, for an X = M/2ʲ whose diagonal and loops are small.
    /// The size of the other entries does not matter, so neither do the units of the components.
    fn short_step(&self) -> Option<(Exponential<T>, Sizes<T>)> {
        let dimension = self.diagonal.len();
        // The spread of the diagonal and 0 bounds each entry, and sets the error of the trapezoid rule.
        let side = |sign: f64| {
            self.diagonal.iter().fold(Mag::ZERO, |most, &entry| most.max((entry * sign).positive_part()))
        };
        let largest = (side(1.0) + side(-1.0)).max(Mag::ONE);
        let third = (T::one() / 3.0).magnitude();
        let (halvings, paths, coupling) = (largest.exponent() + 2..200).step_by(2).find_map(|halvings| {
            let coupling = self.coupling.clone().affine(Mag::power_of_two(-halvings), Mag::ZERO);
            let paths = coupling.clone().affine(third, Mag::ZERO).geometric_series()?;
            (0..dimension).all(|i| paths[(i, i)] < 1.004).then_some((halvings, paths, coupling))
        })?;
        // For |x| ≤ 1/4, exp x − 1 ≤ x + x²/2 + x³/6 + x⁴/22.
        let rise = |x: T| (x * (x * (x * (x / 22.0 + T::one() / 6.0) + 0.5) + 1.0)).ceiling();
        let share = Mag::power_of_two(-halvings).get();
        let rises: Vec<T> = self.diagonal.iter().map(|&entry| rise(entry * share)).collect();
        let ends: Vec<Mag> = rises.iter().map(|&rise| (rise + 1.0).magnitude()).collect();
        let (most, half) = (ends.iter().copied().fold(Mag::ONE, Mag::max), Mag::power_of_two(-1));
        let longer = coupling.squared().times(&paths).affine(most * half, Mag::ZERO);
        let bound = Sizes::from_fn(dimension, |i, j| match i == j {
            true => T::sum_up([ends[i], longer[(i, i)]]),
            false => T::mul_add_up(
                coupling[(i, j)],
                T::mul_add_up(ends[i], half, T::mul_add_up(ends[j], half, Mag::ZERO)),
                longer[(i, j)],
            ),
        });
        let excess = (halvings > PLAIN_SQUARINGS)
            .then(|| (0..dimension).map(|i| (rises[i] + longer[(i, i)].get()).ceiling()).collect());
        let positive = Sizes::from_fn(dimension, |i, j| {
            T::mul_add_up(if i == j { Mag::ONE } else { coupling[(i, j)] }, most, longer[(i, j)])
        });
        Some((Exponential { halvings, bound, excess }, positive))
    }
}
