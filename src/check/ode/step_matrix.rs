//! One step of a linear system y′ = A(t)y on [0, 1] (`proofs/ode.md`, Lemma C1).

use super::guide::{FastRow, Image};
use super::series_matrix::{Polynomials, SeriesMatrix, slope};
use crate::check::algebra::{Majorant, Sizes};
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};
use nalgebra::DMatrix;
use std::ops::Range;

/// Whether the rough arithmetic of `S` is cheaper than `S`.
pub const fn has_rough<S: Scalar>() -> bool {
    size_of::<S::Rough>() < size_of::<S>()
}

/// Whether vectors of `S` gain from being carried side by side.
pub const fn has_lanes<S: Scalar>() -> bool {
    S::HAS_VECTORS && size_of::<S>() <= 128 && !has_rough::<S>()
}

/// Bounds of how errors grow across a step, computed in the arithmetic `T`.
pub(super) struct Growth<T> {
    majorant: Majorant<T>,
    /// At least exp(M).
    at_end: Sizes<T>,
    /// At least ∫₀¹ exp(Mt) dt.
    mean: Sizes<T>,
}

impl<T: Enclosure> Growth<T> {
    /// Bounds |y(1)| where |y(0)| ≤ `start` and |y′ − Ay| ≤ `defect`.
    pub fn end_bound(&self, start: &[Mag], defect: &[Mag]) -> Vec<Mag> {
        self.mean.apply_plus(defect, self.at_end.apply(start))
    }

    /// Bounds sup |y| in the same case, by exp(Mt) ≤ 1 + (∫₀¹ exp(Mt) dt)·M⁺.
    pub fn sup_bound(&self, start: &[Mag], defect: &[Mag]) -> Vec<Mag> {
        let forcing = self.majorant.positive_part().apply_plus(start, defect.to_vec());
        self.mean.apply_plus(&forcing, start.to_vec())
    }
}

/// A system on one step, with the growth of its errors.
pub(super) struct StepMatrix<'a, S: Scalar> {
    system: &'a SeriesMatrix<S>,
    pub growth: Growth<<S::Real as Scalar>::Rough>,
}

impl<'a, S: Scalar> StepMatrix<'a, S> {
    /// `None` if the system is undefined or absurdly large.
    pub fn new(system: &'a SeriesMatrix<S>) -> Option<Self> {
        let majorant = system.majorant();
        let (at_end, mean) = majorant.growth()?;
        Some(Self { system, growth: Growth { majorant, at_end, mean } })
    }

    /// Holds y(1) for each column y(0) of `basis`, and each system in the enclosure.
    /// Only the first `sharp` columns are worth all digits, and a sharp bound of their defect.
    pub fn image(
        &self,
        basis: &DMatrix<S>,
        sharp: usize,
        fast: Option<&FastRow<S>>,
        order: usize,
    ) -> Image<S> {
        let mut image = Image { vectors: basis.clone(), residues: basis.map(|_| [Mag::ZERO; 3]) };
        let (all, step) = (basis.ncols(), Carrier::new(self.system, &self.growth, fast, sharp));
        if const { !has_rough::<S>() } {
            step.carry_columns(&mut image, 0..all, order.max(1));
            return image;
        }
        step.carry_columns(&mut image, 0..sharp, order.max(1));
        let (system, fast) = (self.system.map(S::to_rough), fast.map(|fast| fast.map(S::to_rough)));
        let mut rough = Image { vectors: basis.map(S::to_rough), residues: image.residues };
        let step = Carrier::new(&system, &self.growth, fast.as_ref(), sharp);
        step.carry_columns(&mut rough, sharp..all, order.max(1));
        let columns = image.vectors.iter_mut().zip(&rough.vectors).skip(sharp * basis.nrows());
        columns.for_each(|(entry, &rough)| *entry = S::from_rough(rough));
        Image { residues: rough.residues, ..image }
    }
}

/// The sums Σ|yⱼ| over j ≥ n, for each component and each n.
#[inline(always)]
fn tail_norms<S: Scalar, const N: usize>(y: &Polynomials<S, N>) -> Polynomials<Mag, N> {
    let mut all = vec![vec![[Mag::ZERO; N]; y[0].len()]; y.len()];
    for (tails, y) in all.iter_mut().zip(y) {
        let mut sums = [Mag::ZERO; N];
        for (tail, c) in tails.iter_mut().zip(y).rev() {
            for lane in 0..N {
                sums[lane] = S::Real::mul_add_up(c[lane].magnitude(), Mag::ONE, sums[lane]);
            }
            *tail = sums;
        }
    }
    all
}

/// Bounds for one entry of a system.
struct EntrySizes {
    column: usize,
    /// Of each coefficient.
    sizes: Vec<Mag>,
    /// See [`SeriesMatrix::slack`].
    slack: Mag,
}

/// A system whose errors obey `growth`, and the guesses for one step of it.
struct Carrier<'a, S: Scalar, T> {
    system: &'a SeriesMatrix<S>,
    rows: Vec<Vec<EntrySizes>>,
    growth: &'a Growth<T>,
    fast: Option<&'a FastRow<S>>,
    sharp: usize,
}

impl<'a, S: Scalar, T: Enclosure> Carrier<'a, S, T> {
    fn new(
        system: &'a SeriesMatrix<S>,
        growth: &'a Growth<T>,
        fast: Option<&'a FastRow<S>>,
        sharp: usize,
    ) -> Self {
        let entry = |row: usize, index: usize| {
            let (column, entry) = &system.row(row)[index];
            let mut sizes = vec![Mag::ZERO; entry.order() + 1];
            let slack = kernel!(S, {
                for (size, a) in sizes.iter_mut().zip(entry.coefficients()) {
                    *size = a.magnitude();
                }
                system.slack(row, index, &sizes)
            });
            EntrySizes { column: *column, sizes, slack }
        };
        let row = |row: usize| (0..system.row(row).len()).map(|index| entry(row, index)).collect();
        Self { system, rows: (0..system.dimension()).map(row).collect(), growth, fast, sharp }
    }

    /// Replaces the `columns` of `image` by their images.
    fn carry_columns(&self, image: &mut Image<S>, mut columns: Range<usize>, order: usize) {
        while !columns.is_empty() {
            columns.start += match columns.len() {
                _ if const { !has_lanes::<S>() } => kernel!(S, self.carry::<1>(image, &columns, order)),
                4.. => kernel!(S, self.carry::<5>(image, &columns, order)),
                _ => kernel!(S, self.carry::<3>(image, &columns, order)),
            };
        }
    }

    /// Replaces up to N of the `columns` of `image` by their images, and returns N.
    #[inline(always)]
    fn carry<const N: usize>(&self, image: &mut Image<S>, columns: &Range<usize>, order: usize) -> usize {
        let (rows, first) = (0..image.vectors.nrows(), columns.start);
        let given = |row: usize| self.fast.filter(|fast| fast.row == row);
        let begin = |row: usize| {
            let mut y = vec![[S::zero(); N]; order + 1];
            for (lane, column) in columns.clone().take(N).enumerate() {
                let known = match given(row) {
                    Some(fast) => fast.polynomials.get(column).map_or(&[][..], Vec::as_slice),
                    None => std::slice::from_ref(&image.vectors[(row, column)]),
                };
                y.iter_mut().zip(known).for_each(|(y, c)| y[lane] = c.midpoint());
            }
            y
        };
        let mut y: Polynomials<S, N> = rows.clone().map(begin).collect();

        // Order n of A·y needs y up to order n only. So it also gives the next coefficient, which
        // is a single number: what it misses is counted in the defect.
        let mut defects = vec![[Mag::ZERO; N]; y.len()];
        for n in 0..=order {
            for row in rows.clone() {
                let rate = self.system.near_product(&y, row, n);
                if n < order && given(row).is_none() {
                    for (next, rate) in y[row][n + 1].iter_mut().zip(&rate) {
                        *next = rate.guess_quotient((n + 1) as f64);
                    }
                    if S::centre_error(1).is_some() {
                        continue;
                    }
                }
                let (slope, sums) = (slope(&y[row], n), &mut defects[row]);
                for lane in 0..N {
                    sums[lane] =
                        S::Real::mul_add_up((rate[lane] - slope[lane]).magnitude(), Mag::ONE, sums[lane]);
                }
            }
        }
        let (tails, sharp) = (tail_norms(&y), self.sharp.saturating_sub(first).min(N));
        for row in rows.clone() {
            let (counted, mut last) = (&mut defects[row], order);
            for entry in &self.rows[row] {
                Self::add_multiples(counted, entry.slack, &tails[entry.column][0]);
            }
            if let Some(error) = S::centre_error(1).filter(|_| given(row).is_none()) {
                // The quotients miss by at most this share of Σ n·|yₙ|, which is the sum of the tails.
                let mut slopes = [Mag::ZERO; N];
                for tail in &tails[row][1..] {
                    Self::add_multiples(&mut slopes, Mag::ONE, tail);
                }
                Self::add_multiples(counted, error, &slopes);
            }
            // The terms above the order of y may cancel, so those that matter are computed.
            let excess = loop {
                let excess = self.excess(&tails, row, last);
                if last > 2 * order + 1 || (0..sharp).all(|lane| excess[lane] * 4 <= counted[lane]) {
                    break excess;
                }
                for _ in 0..2 + order / 32 {
                    last += 1;
                    let rate = self.system.near_product(&y, row, last);
                    for lane in 0..N {
                        counted[lane] = S::Real::mul_add_up(rate[lane].magnitude(), Mag::ONE, counted[lane]);
                    }
                }
            };
            Self::add_multiples(counted, Mag::ONE, &excess);
        }

        for (lane, column) in columns.clone().take(N).enumerate() {
            let mut jump = Vec::with_capacity(y.len());
            for row in rows.clone() {
                jump.push((image.vectors[(row, column)] - y[row][0][lane]).magnitude());
            }
            let defect: Vec<_> = defects.iter().map(|defect| defect[lane]).collect();
            for (row, error) in self.growth.end_bound(&jump, &defect).into_iter().enumerate() {
                let mut end = S::empty_sum();
                for c in y[row].iter().rev() {
                    S::accumulate(&mut end, &S::one(), &c[lane]);
                }
                image.vectors[(row, column)] = S::total(end).widen(error);
                image.residues[(row, column)] =
                    [tails[row][order][lane], tails[row][order - 1][lane], jump[row]];
            }
        }
        N
    }

    /// Bounds the terms above `order` of component `row` of A·y, from the [`tail_norms`] of y.
    #[inline(always)]
    fn excess<const N: usize>(&self, tails: &Polynomials<Mag, N>, row: usize, order: usize) -> [Mag; N] {
        let mut sums = [Mag::ZERO; N];
        for entry in &self.rows[row] {
            let mut own = [Mag::ZERO; N];
            for (i, &size) in entry.sizes.iter().enumerate() {
                if let Some(tail) = tails[entry.column].get((order + 1).saturating_sub(i)) {
                    Self::add_multiples(&mut own, size, tail);
                }
            }
            Self::add_multiples(&mut sums, Mag::ONE, &own);
        }
        sums
    }

    #[inline(always)]
    fn add_multiples<const N: usize>(sums: &mut [Mag; N], factor: Mag, terms: &[Mag; N]) {
        for lane in 0..N {
            sums[lane] = S::Real::mul_add_up(factor, terms[lane], sums[lane]);
        }
    }
}
