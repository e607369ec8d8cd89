//! Polynomial guesses for one step of y′ = G(t, y) on [0, 1], for N solutions side by side.

use super::tuning::until_settled;
use crate::check::arithmetic::{Scalar, kernel};
use crate::check::ode::{Accuracy, Polynomials, SeriesMatrix, slope};

/// The Taylor coefficients of G(t, y(t)), asked for in increasing order.
pub(super) trait Recurrence<S, const N: usize> {
    /// Prepares order `n`; called again whenever a coefficient of that order changes.
    fn prepare(&mut self, y: &Polynomials<S, N>, n: usize);
    /// Coefficient `n` of component `row`. It depends on the orders up to `n` only.
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N];
    /// Whether the orders above the prepared one are negligible.
    fn is_complete(&self) -> bool {
        false
    }
    /// Whether a step is refused if the last term of its fast component has this share of its size.
    fn refuses(&self, _share: f64) -> bool {
        false
    }
}

impl<S: Scalar, const N: usize> Recurrence<S, N> for &SeriesMatrix<S> {
    fn prepare(&mut self, _: &Polynomials<S, N>, _: usize) {}

    #[inline(always)]
    fn rate(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        self.near_product(y, row, n)
    }
}

/// A component that relaxes much faster than the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct FastMode<S> {
    pub row: usize,
    /// About ∂G_row/∂y_row.
    pub rate: S,
    /// Whether each sweep first passes the last corrections down the orders. That saves sweeps where
    /// the rate is nearly constant, and leaves a somewhat larger defect.
    pub passes_down: bool,
}

/// Polynomials y with single numbers as coefficients.
pub(super) struct Guess<S, const N: usize> {
    pub y: Polynomials<S, N>,
    fast: Option<FastMode<S>>,
    /// How the last sweep moved each coefficient of the fast component.
    corrections: Vec<[S; N]>,
}

impl<S: Scalar, const N: usize> Guess<S, N> {
    /// Constants, for sweeps to turn into the Taylor polynomials from `start`. With a `fast` mode they
    /// go to the slow manifold: that component ignores its start, and its equation is solved for it.
    pub fn new(start: &[[S; N]], fast: Option<FastMode<S>>, order: usize) -> Self {
        let mut y = vec![vec![[S::zero(); N]; order + 1]; start.len()];
        y.iter_mut().zip(start).for_each(|(y, start)| y[0] = start.map(S::midpoint));
        Self { y, fast, corrections: Vec::new() }
    }

    /// Sweeps until the first `needed` solutions have settled, relative to a size of at least `least`.
    pub fn settle(
        &mut self,
        recurrence: &mut impl Recurrence<S, N>,
        needed: usize,
        least: f64,
        accuracy: Accuracy,
    ) {
        let Some(FastMode { row, passes_down, .. }) = self.fast else {
            self.sweep(recurrence, &[]);
            return;
        };
        let (needed, mut negligible) = (needed.min(N), vec![0.0; needed.min(N)]);
        // What is passed down is not among the moves, so those must be smaller.
        let margin = if passes_down { 4096.0 } else { 256.0 };
        until_settled(accuracy, || {
            let moves = self.sweep(recurrence, &negligible);
            let size = |lane: usize| {
                self.y[row].iter().take(3).map(|c| c[lane].size()).sum::<f64>() + least + 1e-250
            };
            if self.y[row].last().is_some_and(|last| recurrence.refuses(last[0].size() / size(0))) {
                return f64::INFINITY;
            }
            (0..needed).for_each(|lane| negligible[lane] = size(lane) * accuracy.tolerance().get() / margin);
            (0..needed).map(|lane| moves[lane] / size(lane)).sum()
        });
    }

    /// Recomputes each order in turn; without a fast mode, once is enough. It returns how much the
    /// fast component moved. High orders settle first, so it stops where those moves are `negligible`.
    fn sweep(&mut self, recurrence: &mut impl Recurrence<S, N>, negligible: &[f64]) -> [f64; N] {
        kernel!(S, {
            let order = self.y[0].len() - 1;
            let inverse = self.fast.map(|fast| (fast.row, (S::one() / fast.rate).midpoint()));
            let passes_down = self.fast.is_some_and(|fast| fast.passes_down);
            let (mut moves, mut quiet_orders) = ([0.0; N], 0);
            if let Some((row, inverse)) = inverse.filter(|_| passes_down) {
                // Each correction of the last sweep changed the slope in the equation below it.
                let mut above = [S::zero(); N];
                for n in (1..self.corrections.len()).rev() {
                    let gain = (inverse * n as f64).midpoint();
                    for lane in 0..N {
                        above[lane] = ((above[lane] + self.corrections[n][lane]) * gain).midpoint();
                        self.y[row][n - 1][lane] = (self.y[row][n - 1][lane] + above[lane]).midpoint();
                    }
                }
            }
            self.corrections.clear();
            for n in 0..=order {
                recurrence.prepare(&self.y, n);
                if inverse.is_none() && recurrence.is_complete() {
                    self.y.iter_mut().for_each(|y| y.truncate(n + 1));
                    break;
                }
                if let Some((row, inverse)) = inverse {
                    let (slope, rate) = (slope(&self.y[row], n), recurrence.rate(&self.y, row, n));
                    quiet_orders += 1;
                    self.corrections.push([S::zero(); N]);
                    for lane in 0..N {
                        let correction = ((slope[lane] - rate[lane]) * inverse).midpoint();
                        if let Some(&negligible) = negligible.get(lane) {
                            let size = correction.size();
                            moves[lane] += if n < 3 || passes_down { size } else { 0.0 };
                            quiet_orders = if size < negligible { quiet_orders } else { 0 };
                        }
                        self.y[row][n][lane] = (self.y[row][n][lane] + correction).midpoint();
                        self.corrections[n][lane] = correction;
                    }
                    if quiet_orders >= 3 && n > 3 {
                        break;
                    }
                    recurrence.prepare(&self.y, n);
                }
                for row in
                    (0..self.y.len()).filter(|&row| n < order && inverse.is_none_or(|(fast, _)| fast != row))
                {
                    let rate = recurrence.rate(&self.y, row, n);
                    for (next, rate) in self.y[row][n + 1].iter_mut().zip(&rate) {
                        *next = rate.guess_quotient((n + 1) as f64);
                    }
                }
            }
            moves
        })
    }
}
