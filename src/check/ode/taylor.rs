//! Polynomial guesses for one step of y′ = G(t, y) on [0, 1], for N solutions side by side.

use super::accuracy::Accuracy;
use crate::check::arithmetic::Scalar;
use std::array::from_fn;

/// For each component, the Taylor coefficients of N solutions. Side by side they share loops,
/// and fill vector registers.
pub(super) type Polynomials<S, const N: usize> = Vec<Vec<[S; N]>>;

/// The Taylor coefficients of G(t, y(t)), asked for in increasing order.
pub(super) trait Recurrence<S, const N: usize> {
    /// Prepares order `n`; called again whenever a coefficient of that order changes.
    fn prepare(&mut self, y: &Polynomials<S, N>, n: usize);
    /// Holds coefficient `n` of component `row`. It depends on the orders up to `n` only.
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N];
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

    /// With a fast mode, sweeps until one more would settle the first `needed` solutions.
    pub fn relax(&mut self, recurrence: &mut impl Recurrence<S, N>, needed: usize, accuracy: Accuracy) {
        let Some(FastMode { row, .. }) = self.fast else { return };
        let mut previous = f64::INFINITY;
        for _ in 0..accuracy.sweeps() {
            let moves = self.sweep(recurrence, |_, _, _| ());
            let size =
                |lane: usize| self.y[row].iter().take(3).map(|c| c[lane].magnitude()).sum::<f64>() + 1e-250;
            let change =
                (0..needed.min(N)).map(|lane| moves[lane] / size(lane)).sum::<f64>() / accuracy.tolerance();
            let at_rounding_level = change > 0.5 * previous && change < 1e4;
            if change <= 8.0 || at_rounding_level || !change.is_finite() {
                break;
            }
            previous = change;
        }
    }

    /// Recomputes each order in turn; without a fast mode, once is enough. It returns how much the
    /// fast component moved. `record(row, n, rate)` gets an enclosure of each coefficient of
    /// G(t, y(t)) up to the order of y, for y as it is after the sweep.
    #[inline]
    pub fn sweep(
        &mut self,
        recurrence: &mut impl Recurrence<S, N>,
        mut record: impl FnMut(usize, usize, [S; N]),
    ) -> [f64; N] {
        let order = self.y[0].len() - 1;
        let inverse = self.fast.map(|fast| (fast.row, (S::one() / fast.rate).midpoint()));
        let mut moves = [0.0; N];
        for n in 0..=order {
            recurrence.prepare(&self.y, n);
            if let Some((row, inverse)) = inverse {
                let (slope, rate) = (self.slope(row, n), recurrence.rate(&self.y, row, n));
                let correction: [S; N] = from_fn(|lane| ((slope[lane] - rate[lane]) * inverse).midpoint());
                if n < 3 {
                    moves = from_fn(|lane| moves[lane] + correction[lane].magnitude());
                }
                self.y[row][n] = from_fn(|lane| (self.y[row][n][lane] + correction[lane]).midpoint());
                recurrence.prepare(&self.y, n);
            }
            for row in 0..self.y.len() {
                let rate = recurrence.rate(&self.y, row, n);
                record(row, n, rate);
                if n < order && inverse.is_none_or(|(fast_row, _)| fast_row != row) {
                    self.y[row][n + 1] = from_fn(|lane| rate[lane].guess_quotient((n + 1) as f64));
                }
            }
        }
        moves
    }

    /// Holds coefficient `n` of y′_row.
    #[inline]
    pub fn slope(&self, row: usize, n: usize) -> [S; N] {
        match self.y[row].get(n + 1) {
            Some(next) => from_fn(|lane| next[lane].scale(Scalar::constant((n + 1) as f64))),
            None => [S::zero(); N],
        }
    }

    /// The size of the last coefficients in a component: a guess of its truncation error.
    pub fn truncation(&self, row: usize, lane: usize) -> f64 {
        let last = self.y[row].iter().rev();
        last.zip([1.0, 0.1]).map(|(c, weight)| weight * c[lane].magnitude()).sum()
    }
}
