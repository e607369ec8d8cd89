//! One step of a linear system y′ = A(t)y on [0, 1] (`proofs/ode.md`, Lemma C1).

use super::guide::{FastRow, Image};
use super::series_matrix::{Polynomials, SeriesMatrix, slope, tail_norms};
use crate::check::algebra::{Majorant, Sizes};
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};
use nalgebra::DMatrix;
use std::array::from_fn;

/// Balls carry this many vectors side by side: a whole frame of the Evans function.
pub const LANES: usize = 5;

/// A system on one step, with bounds of how errors grow across it.
pub(super) struct StepMatrix<'a, S: Scalar> {
    system: &'a SeriesMatrix<S>,
    majorant: Majorant<S::Real>,
    /// At least exp(M).
    growth: Sizes<S::Real>,
    /// At least ∫₀¹ exp(Mt) dt.
    mean_growth: Sizes<S::Real>,
}

impl<'a, S: Scalar> StepMatrix<'a, S> {
    /// `None` if the system is undefined or absurdly large.
    pub fn new(system: &'a SeriesMatrix<S>) -> Option<Self> {
        let majorant = system.majorant();
        let (growth, mean_growth) = majorant.growth()?;
        Some(Self { system, majorant, growth, mean_growth })
    }

    /// Bounds |y(1)| where |y(0)| ≤ `start` and |y′ − Ay| ≤ `defect`.
    pub fn end_bound(&self, start: &[Mag], defect: &[Mag]) -> Vec<Mag> {
        self.mean_growth.apply_plus(defect, self.growth.apply(start))
    }

    /// Bounds sup |y| in the same case, by exp(Mt) ≤ 1 + (∫₀¹ exp(Mt) dt)·M⁺.
    pub fn sup_bound(&self, start: &[Mag], defect: &[Mag]) -> Vec<Mag> {
        let forcing = self.majorant.positive_part().apply_plus(start, defect.to_vec());
        self.mean_growth.apply_plus(&forcing, start.to_vec())
    }

    /// Holds y(1) for each column y(0) of `basis`, and each system in the enclosure.
    /// Only the first `sharp` columns are worth a sharp bound of their defect.
    pub fn image(
        &self,
        basis: &DMatrix<S>,
        sharp: usize,
        fast: Option<&FastRow<S>>,
        order: usize,
    ) -> Image<S> {
        let mut image = Image { vectors: basis.clone(), residues: basis.map(|_| [Mag::ZERO; 3]) };
        if const { size_of::<S>() <= 32 } && basis.ncols() == LANES {
            kernel!(S, self.carry::<LANES>(&mut image, 0, sharp, fast, order.max(1)));
        } else {
            (0..basis.ncols())
                .for_each(|column| kernel!(S, self.carry::<1>(&mut image, column, 1, fast, order.max(1))));
        }
        image
    }

    /// Replaces N columns of `image`, from `first` on, by their images.
    #[inline(always)]
    fn carry<const N: usize>(
        &self,
        image: &mut Image<S>,
        first: usize,
        sharp: usize,
        fast: Option<&FastRow<S>>,
        order: usize,
    ) {
        let rows = 0..image.vectors.nrows();
        let given = |row: usize| fast.filter(|fast| fast.row == row);
        let begin = |row: usize| {
            let mut y = vec![[S::zero(); N]; order + 1];
            for (lane, column) in (first..first + N).enumerate() {
                let known = match given(row) {
                    Some(fast) => fast.polynomials.get(column).map_or(&[][..], Vec::as_slice),
                    None => std::slice::from_ref(&image.vectors[(row, column)]),
                };
                y.iter_mut().zip(known).for_each(|(y, c)| y[lane] = c.midpoint());
            }
            y
        };
        let mut y: Polynomials<S, N> = rows.clone().map(begin).collect();

        // Order n of A·y needs y up to order n only. So each enclosure of it also gives the next
        // coefficient, which may be any number: what it misses is counted in the defect.
        let mut defects = vec![[Mag::ZERO; N]; y.len()];
        for n in 0..=order {
            for row in rows.clone() {
                let rate = self.system.product_term(&y, row, n);
                if n < order && given(row).is_none() {
                    y[row][n + 1] = from_fn(|lane| rate[lane].guess_quotient((n + 1) as f64));
                }
                defects[row] = Self::count(defects[row], rate, slope(&y[row], n));
            }
        }
        let tails = tail_norms(&y);
        rows.clone().for_each(|row| defects[row] = self.with_excess(defects[row], &y, &tails, row, sharp));

        for (lane, column) in (first..first + N).enumerate() {
            let jump: Vec<_> = rows
                .clone()
                .map(|row| (image.vectors[(row, column)] - y[row][0][lane]).magnitude())
                .collect();
            let defect: Vec<_> = defects.iter().map(|defect| defect[lane]).collect();
            for (row, error) in self.end_bound(&jump, &defect).into_iter().enumerate() {
                image.vectors[(row, column)] = S::sum(y[row].iter().rev().map(|c| c[lane])).widen(error);
                image.residues[(row, column)] =
                    [tails[row][order][lane], tails[row][order - 1][lane], jump[row]];
            }
        }
    }

    /// Adds the size of one coefficient of A·y − y′.
    #[inline(always)]
    fn count<const N: usize>(sums: [Mag; N], rate: [S; N], slope: [S; N]) -> [Mag; N] {
        from_fn(|lane| S::Real::sum_up([sums[lane], (rate[lane] - slope[lane]).magnitude()]))
    }

    /// Adds to `counted` a bound of the terms of component `row` of A·y above the order of y.
    #[inline(always)]
    fn with_excess<const N: usize>(
        &self,
        mut counted: [Mag; N],
        y: &Polynomials<S, N>,
        tails: &Polynomials<Mag, N>,
        row: usize,
        sharp: usize,
    ) -> [Mag; N] {
        let (length, mut order) = (y[row].len(), y[row].len() - 1);
        loop {
            // These terms may cancel, so those that matter are computed.
            let excess = self.system.excess(tails, row, order);
            if order >= 2 * length || (0..sharp.min(N)).all(|lane| excess[lane] * 4 <= counted[lane]) {
                return from_fn(|lane| S::Real::sum_up([counted[lane], excess[lane]]));
            }
            for _ in 0..2 + length / 32 {
                order += 1;
                counted = Self::count(counted, self.system.product_term(y, row, order), [S::zero(); N]);
            }
        }
    }
}
