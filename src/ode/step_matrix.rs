//! One step of a linear system y′ = A(t)y on [0, 1] (`proofs/ode.md`, Lemma C1).

use super::accuracy::Accuracy;
use super::taylor::{FastMode, Guess, Recurrence};
use crate::algebra::{Majorant, Series, apply, tail_norms};
use crate::arithmetic::Scalar;
use nalgebra::DMatrix;

/// A sparse matrix of series: for each row, its columns and entries.
#[derive(Clone, Debug)]
pub(super) struct SeriesMatrix<S>(Vec<Vec<(usize, Series<S>)>>);

impl<S: Scalar> SeriesMatrix<S> {
    /// Entries in the same place add up.
    pub fn new(dimension: usize, entries: impl Iterator<Item = ((usize, usize), Series<S>)>) -> Self {
        let mut rows: Vec<Vec<(usize, Series<S>)>> = vec![Vec::new(); dimension];
        for ((row, column), entry) in entries {
            match rows[row].iter_mut().find(|(known, _)| *known == column) {
                Some((_, sum)) => *sum = &*sum + &entry,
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
            (*column, entry.restricted(start, length).map(|c| c * length))
        };
        Self(self.0.iter().map(|row| row.iter().map(part).collect()).collect())
    }

    /// Coefficient `n` of component `row` of A·y.
    #[inline]
    pub fn product_term(&self, y: &[Vec<S>], row: usize, n: usize) -> S {
        let mut sum = S::empty_sum();
        self.0[row].iter().for_each(|(column, entry)| entry.accumulate_product(&y[*column], n, &mut sum));
        S::total(sum)
    }

    /// Bounds the terms above `order` of component `row` of A·y, from the [`tail_norms`] of y.
    pub fn excess(&self, tails: &[Vec<S::Real>], row: usize, order: usize) -> S::Real {
        Scalar::sum(self.0[row].iter().map(|(column, entry)| entry.excess(&tails[*column], order)))
    }

    /// Bounds component `row` of y′ − A·y on [0, 1].
    fn defect(&self, guess: &Guess<S>, tails: &[Vec<S::Real>], row: usize) -> S::Real {
        let (mut defect, mut order) = (guess.low_order_defect(row), guess.y[row].len() - 1);
        loop {
            // The terms above the order may cancel, so those that matter are computed.
            let excess = self.excess(tails, row, order);
            if excess.magnitude() <= 0.25 * defect.magnitude() || order >= 2 * guess.y[row].len() {
                return defect + excess;
            }
            defect = defect
                + self.product_term(&guess.y, row, order + 1).abs_bound()
                + self.product_term(&guess.y, row, order + 2).abs_bound();
            order += 2;
        }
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

impl<S: Scalar> Recurrence<S> for &SeriesMatrix<S> {
    fn prepare(&mut self, _: &[Vec<S>], _: usize) {}

    #[inline]
    fn rate(&self, y: &[Vec<S>], row: usize, n: usize) -> S {
        self.product_term(y, row, n)
    }
}

/// A system on one step, with bounds of how errors grow across it.
pub(super) struct StepMatrix<'a, S: Scalar> {
    system: &'a SeriesMatrix<S>,
    majorant: Majorant<S::Real>,
    /// At least exp(M).
    growth: DMatrix<S::Real>,
    /// At least ∫₀¹ exp(Mt) dt.
    mean_growth: DMatrix<S::Real>,
}

/// The images of the vectors of a basis after a step.
pub(super) struct Image<S> {
    pub vectors: DMatrix<S>,
    /// For each component of each vector, a guess of the error that a shorter step would remove.
    pub avoidable_errors: DMatrix<f64>,
}

impl<'a, S: Scalar> StepMatrix<'a, S> {
    /// `None` if the system is undefined or absurdly large.
    pub fn new(system: &'a SeriesMatrix<S>) -> Option<Self> {
        let majorant = system.majorant();
        let (growth, mean_growth) = majorant.growth()?;
        Some(Self { system, majorant, growth, mean_growth })
    }

    /// Bounds |y(1)| where |y(0)| ≤ `start` and |y′ − Ay| ≤ `defect`.
    pub fn end_bound(&self, start: &[S::Real], defect: &[S::Real]) -> Vec<f64> {
        let (free, forced) = (apply(&self.growth, start), apply(&self.mean_growth, defect));
        free.into_iter().zip(forced).map(|(free, forced)| (free + forced).magnitude()).collect()
    }

    /// Bounds sup |y| in the same case, by exp(Mt) ≤ 1 + (∫₀¹ exp(Mt) dt)·M⁺.
    pub fn sup_bound(&self, start: &[S::Real], defect: &[S::Real]) -> Vec<f64> {
        let push = apply(&self.majorant.positive_part(), start);
        let forcing: Vec<_> = push.into_iter().zip(defect).map(|(push, &defect)| push + defect).collect();
        apply(&self.mean_growth, &forcing)
            .into_iter()
            .zip(start)
            .map(|(rise, &start)| (rise + start).magnitude())
            .collect()
    }

    /// Holds y(1) for each column y(0) of `basis`, and each system in the enclosure.
    pub fn image(&self, basis: &DMatrix<S>, fast_row: Option<usize>, accuracy: Accuracy) -> Image<S> {
        let dimension = basis.nrows();
        let diagonal =
            |row| Some(FastMode { row, rate: self.system.entry(row, row)?.coefficient(0).midpoint() });
        let mut image = Image { vectors: basis.clone(), avoidable_errors: basis.map(|_| 0.0) };
        for (column, start) in basis.as_slice().chunks_exact(dimension).enumerate() {
            let guess = Guess::new(&mut { self.system }, start, fast_row.and_then(diagonal), accuracy);
            let jump: Vec<_> =
                start.iter().zip(&guess.y).map(|(&start, y)| (start - y[0]).abs_bound()).collect();
            let tails: Vec<_> = guess.y.iter().map(|y| tail_norms(y)).collect();
            let defect: Vec<_> = (0..dimension).map(|row| self.system.defect(&guess, &tails, row)).collect();
            for (row, jump) in jump.iter().enumerate() {
                image.avoidable_errors[(row, column)] = guess.truncation(row) + jump.magnitude() / 1024.0;
            }
            for (row, error) in self.end_bound(&jump, &defect).into_iter().enumerate() {
                image.vectors[(row, column)] = S::sum(guess.y[row].iter().rev().copied()).widen(error);
            }
        }
        image
    }
}
