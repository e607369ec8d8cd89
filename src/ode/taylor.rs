//! Polynomial guesses for one step of y′ = G(t, y) on [0, 1].

use super::accuracy::Accuracy;
use crate::arithmetic::Scalar;

/// The Taylor coefficients of G(t, y(t)), asked for in increasing order.
pub(super) trait Recurrence<S> {
    /// Prepares order `n`; called again whenever a coefficient of that order changes.
    fn prepare(&mut self, y: &[Vec<S>], n: usize);
    /// Holds coefficient `n` of component `row`. It depends on the orders up to `n` only.
    fn rate(&self, y: &[Vec<S>], row: usize, n: usize) -> S;
}

/// A component that relaxes much faster than the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct FastMode<S> {
    pub row: usize,
    /// About ∂G_row/∂y_row.
    pub rate: S,
}

/// A polynomial y with single numbers as coefficients, and enclosures of those of G(t, y(t)).
pub(super) struct Guess<S> {
    pub y: Vec<Vec<S>>,
    pub rates: Vec<Vec<S>>,
}

impl<S: Scalar> Guess<S> {
    /// The Taylor polynomial from `start`. With a `fast` mode, it is the one on the slow manifold:
    /// that component ignores its start, and its equation is solved for it instead of integrated.
    pub fn new(
        recurrence: &mut impl Recurrence<S>,
        start: &[S],
        fast: Option<FastMode<S>>,
        accuracy: Accuracy,
    ) -> Self {
        let empty = vec![vec![S::zero(); accuracy.order + 1]; start.len()];
        let mut guess = Self { y: empty.clone(), rates: empty };
        guess.y.iter_mut().zip(start).for_each(|(y, start)| y[0] = start.midpoint());
        let mut previous = f64::INFINITY;
        for _ in 0..accuracy.sweeps() {
            let change = guess.sweep(recurrence, fast);
            let size = fast.map_or(0.0, |fast| guess.y[fast.row].iter().take(3).map(|c| c.magnitude()).sum());
            let at_rounding_level = change > 0.5 * previous && change < 1e3 * accuracy.tolerance() * size;
            if change <= accuracy.tolerance() * size || at_rounding_level || !change.is_finite() {
                break;
            }
            previous = change;
        }
        guess
    }

    /// Recomputes each order in turn, and returns how much the fast component moved.
    fn sweep(&mut self, recurrence: &mut impl Recurrence<S>, fast: Option<FastMode<S>>) -> f64 {
        let (y, order) = (&mut self.y, self.rates[0].len() - 1);
        let mut change = 0.0;
        for n in 0..=order {
            recurrence.prepare(y, n);
            if let Some(FastMode { row, rate }) = fast {
                let slope = y[row].get(n + 1).map_or(S::zero(), |&next| next * (n + 1) as f64);
                let correction = ((slope - recurrence.rate(y, row, n)) / rate).midpoint();
                change += correction.magnitude();
                y[row][n] = (y[row][n] + correction).midpoint();
                recurrence.prepare(y, n);
            }
            for row in 0..y.len() {
                self.rates[row][n] = recurrence.rate(y, row, n);
                if n < order && fast.is_none_or(|fast| fast.row != row) {
                    y[row][n + 1] = (self.rates[row][n] / (n + 1) as f64).midpoint();
                }
            }
        }
        change
    }

    /// Bounds the terms of G_row − y′_row up to the order of y, on [0, 1].
    pub fn low_order_defect(&self, row: usize) -> S::Real {
        let slope = |n: usize| self.y[row].get(n + 1).map_or(S::zero(), |&next| next * (n + 1) as f64);
        Scalar::sum(self.rates[row].iter().enumerate().map(|(n, &rate)| (rate - slope(n)).abs_bound()))
    }

    /// The size of the last coefficients in a component: a guess of its truncation error.
    pub fn truncation(&self, row: usize) -> f64 {
        let last = self.y[row].iter().rev();
        last.zip([1.0, 0.1]).map(|(c, weight)| weight * c.magnitude()).sum()
    }
}
