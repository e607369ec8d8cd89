//! Comparison matrices for linear systems (`proofs/algebra.md`, Lemmas B2 and B3).

use super::matrix::{eliminate, identity, product, shifted};
use crate::arithmetic::{Enclosure, Scalar};
use nalgebra::DMatrix;

/// A matrix M with Mᵢᵢ ≥ Re Aᵢᵢ and Mᵢⱼ ≥ |Aᵢⱼ|. Solutions of y′ = Ay + r obey |y|′ ≤ M|y| + |r|.
#[derive(Clone, Debug)]
pub struct Majorant<T>(DMatrix<T>);

impl<T: Enclosure> Majorant<T> {
    /// `bound(i, j)` is Mᵢⱼ.
    pub fn from_bounds(dimension: usize, bound: impl Fn(usize, usize) -> f64) -> Self {
        Self(DMatrix::from_fn(dimension, dimension, |i, j| T::constant(bound(i, j))))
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
        let bound = eliminate(shifted(rate, &self.0), forcing, T::is_positive)?;
        bound.iter().map(|w| w.is_defined().then(|| w.magnitude())).collect()
    }

    /// The positive part of M.
    pub fn positive_part(&self) -> DMatrix<T> {
        self.0.map(|entry| if entry.is_negative() { T::zero() } else { entry })
    }

    /// Encloses matrices that are at least exp(M) and ∫₀¹ exp(Mt) dt in each entry.
    pub fn growth(&self) -> Option<(DMatrix<T>, DMatrix<T>)> {
        // The bound of the mean is too large by about half the size of P, so P is made smaller.
        let (mut growth, halvings, step) = self.short_growth(1)?;
        let unit = identity::<T>(self.0.nrows());
        let mut mean = step.zip_map(&unit, |a, b| (a + b) * 0.5f64.powi(halvings + 1));
        for _ in 0..halvings {
            mean = product(&mean, &growth).zip_map(&mean, |late, early| late + early);
            growth = product(&growth, &growth);
        }
        Some((growth, mean))
    }

    /// Encloses a vector that is at least exp(M)·`start`, for `start` ≥ 0.
    pub fn carry(&self, start: &[T]) -> Option<Vec<T>> {
        // The last three squarings cost more than eight products with the vector.
        let (mut growth, halvings, _) = self.short_growth(0)?;
        let repeats = halvings.min(3);
        (repeats..halvings).for_each(|_| growth = product(&growth, &growth));
        Some((0..1 << repeats).fold(start.to_vec(), |bound, _| super::apply(&growth, &bound)))
    }

    /// For X = M/2ʲ, with c such that P = X + c ≥ 0: bounds of exp(X) and exp(P), and j.
    ///
    /// exp(P) ≤ 1 + P + P²/2 + P³/6 + (P⁴/24)·(1 − P/5)⁻¹ in each entry.
    fn short_growth(&self, extra_halvings: i32) -> Option<(DMatrix<T>, i32, DMatrix<T>)> {
        let dimension = self.0.nrows();
        let row_norm = |i| self.0.row(i).iter().map(|entry| entry.magnitude()).sum::<f64>();
        let size = (0..dimension).map(row_norm).fold(0.25, f64::max);
        if size > 1e40 {
            return None;
        }
        let halvings = size.log2().ceil() as i32 + 2 + extra_halvings;
        let short = self.0.map(|entry| entry * 0.5f64.powi(halvings));
        let offset = (0..dimension).map(|i| -short[(i, i)].lower()).fold(0.0, f64::max);
        let positive = short.map_with_location(|i, j, entry| if i == j { entry + offset } else { entry });
        let unit = identity::<T>(dimension);
        let fifth = positive.map(|entry| entry / 5.0);
        let mut sum = eliminate(shifted(T::one(), &fifth), unit.clone(), T::is_positive)?;
        for n in [4.0, 3.0, 2.0, 1.0] {
            let inverse = T::one() / n;
            sum = product(&positive, &sum).zip_map(&unit, |term, unit| term * inverse + unit);
        }
        // exp(−c) ≤ 1/(1 + c + … + c⁷/7!).
        let decay = T::one() / (1..8).rev().fold(T::one(), |sum, n| sum * offset / f64::from(n) + 1.0);
        Some((sum.map(|entry| entry * decay), halvings, sum))
    }
}
