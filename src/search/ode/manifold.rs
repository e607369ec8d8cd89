//! The slow manifold of a stiff linear step, each vector in the cheapest arithmetic that serves it.

use super::taylor::{FastMode, Guess};
use crate::check::arithmetic::Scalar;
use crate::check::ode::{Accuracy, FastRow, SeriesMatrix, has_lanes, has_rough};
use nalgebra::DMatrix;
use std::array::from_fn;
use std::ops::Range;

/// A fast rate counts as constant if it changes by less than this share across a step.
const STEADY: f64 = 0.1;

/// A stiff step: the component `row` is fast, and the first `sharp` columns of `basis` are worth the full `accuracy`.
#[derive(Clone, Copy)]
pub(super) struct StiffStep<'a, S: Scalar> {
    pub system: &'a SeriesMatrix<S>,
    pub basis: &'a DMatrix<S>,
    pub row: usize,
    pub sharp: usize,
    pub accuracy: Accuracy,
}

impl<S: Scalar> StiffStep<'_, S> {
    /// The fast component on the slow manifold, for each column.
    pub fn slow_manifold(self) -> Option<FastRow<S>> {
        let (all, rough) = (self.basis.ncols(), Accuracy { bits: 24, ..self.accuracy });
        let polynomials = if const { has_lanes::<S>() } {
            Self { accuracy: if self.sharp > 0 { self.accuracy } else { rough }, ..self }.columns(0..all)?
        } else {
            let others = if const { has_rough::<S>() } {
                let (system, basis) = (self.system.map(S::to_rough), self.basis.map(S::to_rough));
                let step =
                    StiffStep { system: &system, basis: &basis, row: self.row, sharp: 0, accuracy: rough };
                let convert = |y: Vec<S::Rough>| y.into_iter().map(S::from_rough).collect();
                step.columns(self.sharp..all)?.into_iter().map(convert).collect()
            } else {
                Self { accuracy: rough, ..self }.columns(self.sharp..all)?
            };
            [self.columns(0..self.sharp)?, others].into_iter().flatten().collect()
        };
        Some(FastRow { row: self.row, polynomials })
    }

    /// The same, computed in the arithmetic `U`.
    pub fn by_way_of<U: Scalar>(
        self,
        there: impl Fn(S) -> U + Copy,
        back: impl Fn(U) -> S + Copy,
    ) -> Option<FastRow<S>> {
        let (Self { row, sharp, accuracy, .. }, system, basis) =
            (self, self.system.map(there), self.basis.map(there));
        Some(StiffStep { system: &system, basis: &basis, row, sharp, accuracy }.slow_manifold()?.map(back))
    }

    fn columns(self, columns: Range<usize>) -> Option<Vec<Vec<S>>> {
        let mut all = Vec::new();
        while all.len() < columns.len() {
            let rest = columns.start + all.len()..columns.end;
            all.extend(match rest.len() {
                _ if const { !has_lanes::<S>() } => self.settled::<1>(rest),
                4.. => self.settled::<5>(rest),
                _ => self.settled::<3>(rest),
            }?);
        }
        Some(all)
    }

    /// Up to N of the `columns`, side by side.
    fn settled<const N: usize>(mut self, columns: Range<usize>) -> Option<Vec<Vec<S>>> {
        let [rate, rise] =
            self.system.entry(self.row, self.row).map(|entry| [0, 1].map(|n| entry.coefficient(n)))?;
        let fast = FastMode {
            row: self.row,
            rate: rate.midpoint(),
            passes_down: rise.size() < STEADY * rate.size(),
        };
        let (count, column) =
            (columns.len().min(N), |lane: usize| (columns.start + lane).min(columns.end - 1));
        let start: Vec<[S; N]> = self.basis.row_iter().map(|row| from_fn(|lane| row[column(lane)])).collect();
        let mut guess = Guess::new(&start, Some(fast), self.accuracy.order);
        guess.settle(&mut self.system, if self.sharp > 0 { self.sharp } else { count }, 0.0, self.accuracy);
        Some((0..count).map(|lane| guess.y[self.row].iter().map(|c| c[lane]).collect()).collect())
    }
}
