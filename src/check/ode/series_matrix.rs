//! Sparse matrices of series, and their products with polynomials.

use crate::check::algebra::{Majorant, Segment, Series};
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};
use std::array::from_fn;

/// For each component, the Taylor coefficients of N solutions. Side by side they share loops,
/// and fill vector registers.
pub type Polynomials<S, const N: usize> = Vec<Vec<[S; N]>>;

/// Holds coefficient `n` of the derivative of one component.
#[inline(always)]
pub fn slope<S: Scalar, const N: usize>(y: &[[S; N]], n: usize) -> [S; N] {
    match y.get(n + 1) {
        Some(next) => from_fn(|lane| next[lane].scale(Scalar::constant((n + 1) as f64))),
        None => [S::zero(); N],
    }
}

/// For each row, its columns and entries.
#[derive(Clone, Debug)]
pub struct SeriesMatrix<S>(Vec<Vec<(usize, Series<S>)>>);

/// The sums Σ|yⱼ| over j ≥ n, for each component and each n.
pub(super) fn tail_norms<S: Scalar, const N: usize>(y: &Polynomials<S, N>) -> Polynomials<Mag, N> {
    let tails = |y: &Vec<[S; N]>| {
        kernel!(S, {
            let mut tails: Vec<[Mag; N]> = y.iter().map(|c| from_fn(|lane| c[lane].magnitude())).collect();
            for n in (1..tails.len()).rev() {
                tails[n - 1] = from_fn(|lane| S::Real::sum_up([tails[n - 1][lane], tails[n][lane]]));
            }
            tails
        })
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

    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    pub fn entry(&self, row: usize, column: usize) -> Option<&Series<S>> {
        self.0[row].iter().find(|(known, _)| *known == column).map(|(_, entry)| entry)
    }

    /// The system on a part of the step, rescaled to [0, 1].
    pub fn restricted(&self, segment: Segment) -> Self {
        let [_, length] = segment.start_and_length();
        let part = |(column, entry): &(usize, Series<S>)| {
            (*column, entry.restricted(segment).map(|c| c.scale(length)))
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
    pub fn excess<const N: usize>(&self, tails: &Polynomials<Mag, N>, row: usize, order: usize) -> [Mag; N] {
        kernel!(S, {
            let mut sums = [Mag::ZERO; N];
            for (column, entry) in &self.0[row] {
                for (i, a) in entry.coefficients().iter().enumerate() {
                    if let Some(tail) = tails[*column].get((order + 1).saturating_sub(i)) {
                        let size = a.magnitude();
                        for lane in 0..N {
                            sums[lane] = S::Real::mul_add_up(size, tail[lane], sums[lane]);
                        }
                    }
                }
            }
            sums
        })
    }

    /// Holds for each t in [0, 1].
    pub fn majorant(&self) -> Majorant<S::Real> {
        Majorant::new(
            self.0.len(),
            |i| self.entry(i, i).map_or(Scalar::zero(), Series::real_part_bound),
            |i, j| self.entry(i, j).map_or(Mag::ZERO, Series::norm),
        )
    }
}
