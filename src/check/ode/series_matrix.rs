//! Sparse matrices of series, and their products with polynomials.

use super::taylor::{Polynomials, Recurrence};
use crate::check::algebra::{Majorant, Series};
use crate::check::arithmetic::{Enclosure, Scalar};
use std::array::from_fn;

/// For each row, its columns and entries.
#[derive(Clone, Debug)]
pub(super) struct SeriesMatrix<S>(Vec<Vec<(usize, Series<S>)>>);

/// The sums Σ|yⱼ| over j ≥ n, for each component and each n.
pub(super) fn tail_norms<S: Scalar, const N: usize>(y: &Polynomials<S, N>) -> Polynomials<f64, N> {
    let tails = |y: &Vec<[S; N]>| {
        let mut tails: Vec<[f64; N]> = y.iter().map(|c| from_fn(|lane| c[lane].magnitude())).collect();
        for n in (1..tails.len()).rev() {
            tails[n - 1] = from_fn(|lane| S::Real::sum_up([tails[n - 1][lane], tails[n][lane]]));
        }
        tails
    };
    y.iter().map(tails).collect()
}

impl<S: Scalar> SeriesMatrix<S> {
    /// Entries in the same place add up.
    pub fn new(dimension: usize, entries: impl Iterator<Item = ((usize, usize), Series<S>)>) -> Self {
        let mut rows: Vec<Vec<(usize, Series<S>)>> = vec![Vec::new(); dimension];
        for ((row, column), entry) in entries {
            match rows[row].iter_mut().find(|(known, _)| *known == column) {
                Some((_, sum)) => *sum += &entry,
                None => rows[row].push((column, entry)),
            }
        }
        Self(rows)
    }

    pub fn entry(&self, row: usize, column: usize) -> Option<&Series<S>> {
        self.0[row].iter().find(|(known, _)| *known == column).map(|(_, entry)| entry)
    }

    /// The system on a part of the step, rescaled to [0, 1].
    pub fn restricted(&self, start: f64, length: f64) -> Self {
        let part = |(column, entry): &(usize, Series<S>)| {
            (*column, entry.restricted(start, length).map(|c| c.scale(Scalar::constant(length))))
        };
        Self(self.0.iter().map(|row| row.iter().map(part).collect()).collect())
    }

    /// Holds coefficient `n` of component `row` of A·y.
    #[inline(always)]
    pub fn product_term<const N: usize>(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        let mut sums = [S::empty_sum(); N];
        for (column, entry) in &self.0[row] {
            let (a, y) = (entry.coefficients(), &y[*column]);
            let (first, end) = ((n + 1).saturating_sub(y.len()), a.len().min(n + 1));
            if first < end {
                for (a, y) in a[first..end].iter().rev().zip(&y[n + 1 - end..]) {
                    for lane in 0..N {
                        S::accumulate(&mut sums[lane], a, &y[lane]);
                    }
                }
            }
        }
        from_fn(|lane| S::total(sums[lane]))
    }

    /// Bounds the terms above `order` of component `row` of A·y, from the [`tail_norms`] of y.
    pub fn excess<const N: usize>(&self, tails: &Polynomials<f64, N>, row: usize, order: usize) -> [f64; N] {
        let mut sums = [0.0; N];
        for (column, entry) in &self.0[row] {
            for (i, a) in entry.coefficients().iter().enumerate() {
                if let Some(tail) = tails[*column].get((order + 1).saturating_sub(i)) {
                    let size = a.magnitude();
                    sums = from_fn(|lane| S::Real::mul_add_up(size, tail[lane], sums[lane]));
                }
            }
        }
        sums
    }

    /// Holds for each t in [0, 1].
    pub fn majorant(&self) -> Majorant<S::Real> {
        Majorant::from_bounds(self.0.len(), |i, j| match self.entry(i, j) {
            None => 0.0,
            Some(entry) if i == j => entry.real_part_bound(),
            Some(entry) => entry.norm().magnitude(),
        })
    }
}

impl<S: Scalar, const N: usize> Recurrence<S, N> for &SeriesMatrix<S> {
    fn prepare(&mut self, _: &Polynomials<S, N>, _: usize) {}

    #[inline(always)]
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        self.product_term(y, row, n)
    }
}
