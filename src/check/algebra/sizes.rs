//! Square matrices of upper bounds (`proofs/algebra.md`, Lemma B3).

use crate::check::arithmetic::{Enclosure, Mag, kernel};
use nalgebra::DMatrix;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A matrix ≥ 0. Each operation rounds up in the arithmetic `T`, so its result is an upper bound.
#[derive(Clone, Debug)]
pub struct Sizes<T>(DMatrix<Mag>, PhantomData<T>);

/// Adds the product of the n × n matrix `a` and the columns `b` to `sum`.
#[inline(always)]
fn add_product<T: Enclosure>(n: usize, a: &[Mag], b: &[Mag], sum: &mut [Mag]) {
    let a = &a[..n * n];
    for (sum, b) in sum.chunks_exact_mut(n).zip(b.chunks_exact(n)) {
        for k in 0..n {
            for i in 0..n {
                sum[i] = T::mul_add_up(a[k * n + i], b[k], sum[i]);
            }
        }
    }
}

impl<T: Enclosure> Sizes<T> {
    pub(super) fn from_fn(dimension: usize, mut entry: impl FnMut(usize, usize) -> Mag) -> Self {
        let mut matrix = DMatrix::from_element(dimension, dimension, Mag::ZERO);
        kernel!(T, {
            for j in 0..dimension {
                for i in 0..dimension {
                    matrix[(i, j)] = entry(i, j);
                }
            }
        });
        Self(matrix, PhantomData)
    }

    /// `value` times the identity.
    pub(super) fn diagonal(dimension: usize, value: Mag) -> Self {
        let mut matrix = DMatrix::from_element(dimension, dimension, Mag::ZERO);
        matrix.fill_diagonal(value);
        Self(matrix, PhantomData)
    }

    /// `factor`·`self` + `diagonal`.
    pub(super) fn affine(mut self, factor: Mag, diagonal: Mag) -> Self {
        kernel!(T, {
            self.0
                .as_mut_slice()
                .iter_mut()
                .for_each(|entry| *entry = T::mul_add_up(*entry, factor, Mag::ZERO));
            (0..self.0.nrows()).for_each(|i| self.0[(i, i)] = T::sum_up([self.0[(i, i)], diagonal]));
            self
        })
    }

    /// The common sizes get loops of a fixed length, which fill vector registers.
    fn add_product(&self, columns: &[Mag], sum: &mut [Mag]) {
        kernel!(T, {
            match (self.0.nrows(), self.0.as_slice()) {
                (5, a) => add_product::<T>(5, a, columns, sum),
                (10, a) => add_product::<T>(10, a, columns, sum),
                (n, a) => add_product::<T>(n, a, columns, sum),
            }
        })
    }

    /// `self`·`other` + `sum`.
    pub(super) fn times_plus(&self, other: &Self, mut sum: Self) -> Self {
        self.add_product(other.0.as_slice(), sum.0.as_mut_slice());
        sum
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.times_plus(other, Self::diagonal(self.dimension(), Mag::ZERO))
    }

    pub(super) fn squared(&self) -> Self {
        self.times(self)
    }

    pub(super) fn dimension(&self) -> usize {
        self.0.nrows()
    }

    /// `self`·`vector` + `sum`.
    pub fn apply_plus(&self, vector: &[Mag], mut sum: Vec<Mag>) -> Vec<Mag> {
        self.add_product(vector, &mut sum);
        sum
    }

    /// `self`·`vector`.
    pub fn apply(&self, vector: &[Mag]) -> Vec<Mag> {
        self.apply_plus(vector, vec![Mag::ZERO; vector.len()])
    }

    /// The sum of all powers from the zeroth on, by admitting one inner index of the paths after
    /// another. `None` if the loops at some index weigh more than 1/2.
    pub(super) fn geometric_series(mut self) -> Option<Self> {
        kernel!(T, {
            let n = self.0.nrows();
            let mut arrivals = vec![Mag::ZERO; n];
            for k in 0..n {
                // 1/(1 − q) ≤ 1 + 2q for q ≤ 1/2.
                let loops = T::mul_add_up(
                    Some(self.0[(k, k)]).filter(|&q| q <= 0.5)?,
                    Mag::power_of_two(1),
                    Mag::ONE,
                );
                (0..n).for_each(|i| arrivals[i] = T::mul_add_up(self.0[(i, k)], loops, Mag::ZERO));
                for column in self.0.as_mut_slice().chunks_exact_mut(n) {
                    let onward = column[k];
                    column
                        .iter_mut()
                        .zip(&arrivals)
                        .for_each(|(sum, &a)| *sum = T::mul_add_up(a, onward, *sum));
                }
            }
            Some(self.affine(Mag::ONE, Mag::ONE))
        })
    }
}

impl<T> Index<(usize, usize)> for Sizes<T> {
    type Output = Mag;
    fn index(&self, place: (usize, usize)) -> &Mag {
        &self.0[place]
    }
}

impl<T> IndexMut<(usize, usize)> for Sizes<T> {
    fn index_mut(&mut self, place: (usize, usize)) -> &mut Mag {
        &mut self.0[place]
    }
}
