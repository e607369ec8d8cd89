//! Polynomial guesses for one step of y′ = G(t, y) on [0, 1], for N solutions side by side.

use super::floats::slow_manifold_in_floats;
use super::tuning::until_settled;
use crate::check::arithmetic::{Ball, Scalar, kernel};
use crate::check::ode::{Accuracy, FastRow, LANES, Polynomials, SeriesMatrix, slope};
use nalgebra::DMatrix;
use std::array::from_fn;

/// The Taylor coefficients of G(t, y(t)), asked for in increasing order.
pub(super) trait Recurrence<S, const N: usize> {
    /// Prepares order `n`; called again whenever a coefficient of that order changes.
    fn prepare(&mut self, y: &Polynomials<S, N>, n: usize);
    /// Coefficient `n` of component `row`. It depends on the orders up to `n` only.
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N];
}

impl<S: Scalar, const N: usize> Recurrence<S, N> for &SeriesMatrix<S> {
    fn prepare(&mut self, _: &Polynomials<S, N>, _: usize) {}

    #[inline(always)]
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        self.product_term(y, row, n)
    }
}

/// A component that relaxes much faster than the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct FastMode<S> {
    pub row: usize,
    /// About ∂G_row/∂y_row.
    pub rate: S,
}

/// Polynomials y with single numbers as coefficients.
pub(super) struct Guess<S, const N: usize> {
    pub y: Polynomials<S, N>,
    fast: Option<FastMode<S>>,
}

impl<S: Scalar, const N: usize> Guess<S, N> {
    /// Constants, for sweeps to turn into the Taylor polynomials from `start`. With a `fast` mode they
    /// go to the slow manifold: that component ignores its start, and its equation is solved for it.
    pub fn new(start: &[[S; N]], fast: Option<FastMode<S>>, order: usize) -> Self {
        let mut y = vec![vec![[S::zero(); N]; order + 1]; start.len()];
        y.iter_mut().zip(start).for_each(|(y, start)| y[0] = start.map(S::midpoint));
        Self { y, fast }
    }

    /// Sweeps until the first `needed` solutions have settled, relative to a size of at least `least`.
    pub fn settle(
        &mut self,
        recurrence: &mut impl Recurrence<S, N>,
        needed: usize,
        least: f64,
        accuracy: Accuracy,
    ) {
        let Some(FastMode { row, .. }) = self.fast else {
            self.sweep(recurrence);
            return;
        };
        until_settled(accuracy, || {
            let moves = self.sweep(recurrence);
            let size = |lane: usize| {
                self.y[row].iter().take(3).map(|c| c[lane].size()).sum::<f64>() + least + 1e-250
            };
            (0..needed.min(N)).map(|lane| moves[lane] / size(lane)).sum()
        });
    }

    /// Recomputes each order in turn; without a fast mode, once is enough. It returns how much the
    /// fast component moved.
    #[inline]
    fn sweep(&mut self, recurrence: &mut impl Recurrence<S, N>) -> [f64; N] {
        kernel!(S, {
            let order = self.y[0].len() - 1;
            let inverse = self.fast.map(|fast| (fast.row, (S::one() / fast.rate).midpoint()));
            let mut moves = [0.0; N];
            for n in 0..=order {
                recurrence.prepare(&self.y, n);
                if let Some((row, inverse)) = inverse {
                    let (slope, rate) = (slope(&self.y[row], n), recurrence.rate(&self.y, row, n));
                    let correction: [S; N] =
                        from_fn(|lane| ((slope[lane] - rate[lane]) * inverse).midpoint());
                    if n < 3 {
                        moves = from_fn(|lane| moves[lane] + correction[lane].size());
                    }
                    self.y[row][n] = from_fn(|lane| (self.y[row][n][lane] + correction[lane]).midpoint());
                    recurrence.prepare(&self.y, n);
                }
                for row in
                    (0..self.y.len()).filter(|&row| n < order && inverse.is_none_or(|(fast, _)| fast != row))
                {
                    let rate = recurrence.rate(&self.y, row, n);
                    self.y[row][n + 1] = from_fn(|lane| rate[lane].guess_quotient((n + 1) as f64));
                }
            }
            moves
        })
    }
}

/// The component `row` on the slow manifold, for each column of `basis`. Only the first `sharp`
/// columns are worth the full `accuracy`.
pub(super) fn slow_manifold<S: Scalar>(
    system: &SeriesMatrix<S>,
    basis: &DMatrix<S>,
    row: usize,
    sharp: usize,
    accuracy: Accuracy,
) -> Option<FastRow<S>> {
    fn settled<S: Scalar, const N: usize>(
        mut system: &SeriesMatrix<S>,
        start: &[[S; N]],
        fast: FastMode<S>,
        sharp: usize,
        accuracy: Accuracy,
    ) -> [Vec<S>; N] {
        let mut guess = Guess::new(start, Some(fast), accuracy.order);
        guess.settle(&mut system, sharp, 0.0, accuracy);
        from_fn(|lane| guess.y[fast.row].iter().map(|c| c[lane]).collect())
    }

    let fast = FastMode { row, rate: system.entry(row, row)?.coefficient(0).midpoint() };
    let rough = Accuracy { bits: 24, ..accuracy };
    let polynomials = if const { size_of::<S>() == size_of::<Ball>() } && basis.ncols() <= LANES {
        let (needed, accuracy) = if sharp > 0 { (sharp, accuracy) } else { (basis.ncols(), rough) };
        slow_manifold_in_floats(system, basis, row, needed, accuracy)
    } else if const { size_of::<S>() <= 32 } && basis.ncols() == LANES {
        let start: Vec<[S; LANES]> = basis.row_iter().map(|row| from_fn(|lane| row[lane])).collect();
        settled(system, &start, fast, sharp, accuracy).into()
    } else {
        let column = |column: usize| {
            let accuracy = if column < sharp { accuracy } else { rough };
            settled(system, &basis.column(column).iter().map(|&y| [y]).collect::<Vec<_>>(), fast, 1, accuracy)
        };
        (0..basis.ncols()).flat_map(column).collect()
    };
    Some(FastRow { row, polynomials })
}
