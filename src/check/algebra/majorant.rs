//! Comparison matrices for linear systems (`proofs/algebra.md`, Lemmas B2 and B3).

use super::matrix::{eliminate, shifted};
use super::sizes::Sizes;
use crate::check::arithmetic::{Enclosure, Scalar};
use nalgebra::DMatrix;
use std::marker::PhantomData;

/// A matrix M with Mᵢᵢ ≥ Re Aᵢᵢ and Mᵢⱼ ≥ |Aᵢⱼ|. Solutions of y′ = Ay + r obey |y|′ ≤ M|y| + |r|.
/// Its bounds are computed in the arithmetic `T`.
#[derive(Clone, Debug)]
pub struct Majorant<T>(DMatrix<f64>, PhantomData<T>);

/// Upper bounds for X = M/2ʲ, where j is `halvings`.
struct ShortStep<T> {
    halvings: i32,
    /// exp(X).
    end: Sizes<T>,
    /// exp(P), for a P ≥ 0 with P ≥ X.
    positive: Sizes<T>,
}

impl<T: Enclosure> Majorant<T> {
    /// `bound(i, j)` is Mᵢⱼ, or +∞ if there is none. Off the diagonal it must be ≥ 0.
    pub fn from_bounds(dimension: usize, bound: impl Fn(usize, usize) -> f64) -> Self {
        Self(DMatrix::from_fn(dimension, dimension, bound), PhantomData)
    }

    /// The majorant of every matrix in `matrix`.
    pub fn of<S: Scalar>(matrix: &DMatrix<S>) -> Self {
        Self::from_bounds(matrix.nrows(), |i, j| {
            if i == j { matrix[(i, j)].re().upper() } else { matrix[(i, j)].magnitude() }
        })
    }

    /// An upper bound of (`rate` − M)⁻¹·`forcing`, if `rate` exceeds the growth rate of M.
    pub fn steady_bound(&self, rate: T, forcing: &[T]) -> Option<Vec<f64>> {
        let forcing = DMatrix::from_iterator(forcing.len(), 1, forcing.iter().map(|r| r.abs_bound()));
        let bound = eliminate(shifted(rate, &self.0.map(T::constant)), forcing, T::is_positive)?;
        bound.iter().map(|w| w.is_defined().then(|| w.magnitude())).collect()
    }

    /// The positive part of M.
    pub fn positive_part(&self) -> Sizes<T> {
        Sizes::from_fn(self.0.nrows(), |i, j| self.0[(i, j)].max(0.0))
    }

    /// Upper bounds of exp(M) and of ∫₀¹ exp(Mt) dt.
    pub fn growth(&self) -> Option<(Sizes<T>, Sizes<T>)> {
        // The bound of the mean is too large by about half the size of P, so P is made smaller.
        let ShortStep { halvings, end: mut growth, positive } = self.short_step(1)?;
        let weight = 0.5f64.powi(halvings + 1);
        let mut mean = positive.affine(weight, weight);
        for _ in 0..halvings {
            mean = mean.times_plus(&growth, mean.clone());
            growth = growth.squared();
        }
        Some((growth, mean))
    }

    /// An upper bound of exp(M)·`start`, for `start` ≥ 0.
    pub fn carry(&self, start: Vec<f64>) -> Option<Vec<f64>> {
        // The last three squarings cost more than eight products with the vector.
        let ShortStep { halvings, end, .. } = self.short_step(0)?;
        let repeats = halvings.min(3);
        let growth = (repeats..halvings).fold(end, |growth, _| growth.squared());
        Some((0..1 << repeats).fold(start, |bound, _| growth.apply(&bound)))
    }

    /// With P ≥ X + c and P ≥ 0, exp(X) ≤ exp(−c)·exp(P), and
    /// exp(P) ≤ 1 + P + P²/2 + P³/6 + (P⁴/24)·Σ(P/5)ⁿ in each entry.
    fn short_step(&self, extra_halvings: i32) -> Option<ShortStep<T>> {
        let dimension = self.0.nrows();
        let row_norm = |i| self.0.row(i).iter().map(|entry| entry.abs()).sum::<f64>();
        let size = (0..dimension)
            .map(row_norm)
            .try_fold(0.25, |most, norm| (norm <= 1e40).then(|| norm.max(most)))?;
        let halvings = size.log2().ceil() as i32 + 2 + extra_halvings;
        let share = 0.5f64.powi(halvings);
        let offset = share * (0..dimension).map(|i| -self.0[(i, i)]).fold(0.0, f64::max);
        let positive = Sizes::<T>::from_fn(dimension, |i, j| match self.0[(i, j)] {
            entry if i == j => (T::constant(entry) * share + offset).upper().max(0.0),
            entry => T::mul_add_up(entry, share, 0.0),
        });
        let inverse = |n: f64| (T::one() / n).upper();
        let mut sum = positive.clone().affine(inverse(5.0), 0.0).geometric_series()?;
        for n in [4.0, 3.0, 2.0, 1.0] {
            sum = positive.times_plus(&sum.affine(inverse(n), 0.0), Sizes::diagonal(dimension, 1.0));
        }
        // exp(−c) ≤ 1/(1 + c + … + c⁷/7!).
        let series = (1..8).rev().fold(T::one(), |sum, n| sum * offset / f64::from(n) + 1.0);
        Some(ShortStep { halvings, end: sum.clone().affine((T::one() / series).upper(), 0.0), positive: sum })
    }
}
