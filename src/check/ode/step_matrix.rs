//! One step of a linear system y′ = A(t)y on [0, 1] (`proofs/ode.md`, Lemma C1).

use super::accuracy::Accuracy;
use super::series_matrix::{SeriesMatrix, tail_norms};
use super::taylor::{FastMode, Guess, Polynomials};
use crate::check::algebra::{Majorant, Sizes};
use crate::check::arithmetic::{Enclosure, Scalar};
use nalgebra::DMatrix;
use std::array::from_fn;

/// Balls carry this many vectors side by side: a whole frame of the Evans function.
const LANES: usize = 5;

/// A system on one step, with bounds of how errors grow across it.
pub(super) struct StepMatrix<'a, S: Scalar> {
    system: &'a SeriesMatrix<S>,
    majorant: Majorant<S::Real>,
    /// At least exp(M).
    growth: Sizes<S::Real>,
    /// At least ∫₀¹ exp(Mt) dt.
    mean_growth: Sizes<S::Real>,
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
    pub fn end_bound(&self, start: &[f64], defect: &[f64]) -> Vec<f64> {
        self.mean_growth.apply_plus(defect, self.growth.apply(start))
    }

    /// Bounds sup |y| in the same case, by exp(Mt) ≤ 1 + (∫₀¹ exp(Mt) dt)·M⁺.
    pub fn sup_bound(&self, start: &[f64], defect: &[f64]) -> Vec<f64> {
        let forcing = self.majorant.positive_part().apply_plus(start, defect.to_vec());
        self.mean_growth.apply_plus(&forcing, start.to_vec())
    }

    /// Holds y(1) for each column y(0) of `basis`, and each system in the enclosure.
    /// Only the first `sharp` columns are worth the full `accuracy`.
    pub fn image(
        &self,
        basis: &DMatrix<S>,
        sharp: usize,
        fast_row: Option<usize>,
        accuracy: Accuracy,
    ) -> Image<S> {
        let diagonal =
            |row| Some(FastMode { row, rate: self.system.entry(row, row)?.coefficient(0).midpoint() });
        let fast = fast_row.and_then(diagonal);
        let mut image = Image { vectors: basis.clone(), avoidable_errors: basis.map(|_| 0.0) };
        if const { size_of::<S>() <= 32 } && basis.ncols() == LANES {
            self.carry::<LANES>(&mut image, 0, sharp, fast, accuracy);
        } else {
            for column in 0..basis.ncols() {
                let accuracy = if column < sharp { accuracy } else { Accuracy { bits: 24, ..accuracy } };
                self.carry::<1>(&mut image, column, 1, fast, accuracy);
            }
        }
        image
    }

    /// Replaces N columns of `image`, from `first` on, by their images.
    fn carry<const N: usize>(
        &self,
        image: &mut Image<S>,
        first: usize,
        sharp: usize,
        fast: Option<FastMode<S>>,
        accuracy: Accuracy,
    ) {
        let rows = 0..image.vectors.nrows();
        let start: Vec<[S; N]> =
            rows.clone().map(|row| from_fn(|lane| image.vectors[(row, first + lane)])).collect();
        let (mut guess, mut system) = (Guess::new(&start, fast, accuracy.order), self.system);
        guess.relax(&mut system, sharp, accuracy);
        let mut rates = guess.y.clone();
        guess.sweep(&mut system, |row, n, rate| rates[row][n] = rate);

        let tails = tail_norms(&guess.y);
        let defects: Vec<_> =
            rows.clone().map(|row| self.defect(&guess, &rates[row], &tails, row, sharp)).collect();
        for lane in 0..N {
            let jump: Vec<_> =
                rows.clone().map(|row| (start[row][lane] - guess.y[row][0][lane]).magnitude()).collect();
            let defect: Vec<_> = defects.iter().map(|defect| defect[lane]).collect();
            for (row, error) in self.end_bound(&jump, &defect).into_iter().enumerate() {
                image.vectors[(row, first + lane)] =
                    S::sum(guess.y[row].iter().rev().map(|c| c[lane])).widen(error);
                image.avoidable_errors[(row, first + lane)] =
                    guess.truncation(row, lane) + jump[row] / 1024.0;
            }
        }
    }

    /// Bounds component `row` of y′ − A·y on [0, 1]. `rates` holds the first coefficients of A·y.
    fn defect<const N: usize>(
        &self,
        guess: &Guess<S, N>,
        rates: &[[S; N]],
        tails: &Polynomials<f64, N>,
        row: usize,
        sharp: usize,
    ) -> [f64; N] {
        let add =
            |sums: [f64; N], terms: [f64; N]| from_fn(|lane| S::Real::sum_up([sums[lane], terms[lane]]));
        let count = |sums: [f64; N], (n, rate): (usize, [S; N])| {
            let slope = guess.slope(row, n);
            add(sums, from_fn(|lane| (rate[lane] - slope[lane]).magnitude()))
        };
        let mut counted = rates.iter().copied().enumerate().fold([0.0; N], count);
        let mut order = rates.len() - 1;
        loop {
            // The terms above the order may cancel, so those that matter are computed.
            let excess = self.system.excess(tails, row, order);
            let is_minor = (0..sharp.min(N)).all(|lane| excess[lane] <= 0.25 * counted[lane]);
            if is_minor || order >= 2 * rates.len() {
                return add(counted, excess);
            }
            for _ in 0..2 + rates.len() / 32 {
                order += 1;
                counted = count(counted, (order, self.system.product_term(&guess.y, row, order)));
            }
        }
    }
}
