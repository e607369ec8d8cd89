//! Step size control for a nonlinear flow. It only guesses.

use super::accuracy::{Accuracy, short_dyadic};
use super::field::Field;
use super::taylor::{FastMode, Guess, Polynomials, Recurrence};
use crate::check::algebra::{Jet, Series};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::error::{Error, Result};

/// The most steps that a flow may take.
pub(super) const MAX_STEPS: usize = 20_000;

struct ScaledField<'a, T> {
    jet: Jet<'a, T>,
    length: f64,
}

impl<T: Enclosure> Recurrence<T, 1> for ScaledField<'_, T> {
    fn prepare(&mut self, y: &Polynomials<T, 1>, n: usize) {
        self.jet.advance(n, |index| y[index][n][0]);
    }

    fn rate(&self, _: &Polynomials<T, 1>, row: usize, _: usize) -> [T; 1] {
        [self.jet.output(row) * self.length]
    }
}

/// One step of an approximate solution, as a polynomial in t ∈ [0, 1].
pub(super) struct Arc<T> {
    pub length: f64,
    pub y: Vec<Series<T>>,
    /// The size of each component.
    pub scale: Vec<f64>,
    /// The fast row, if the step is on the slow manifold.
    pub fast_row: Option<usize>,
}

/// An approximate solution of y′ = F(y), one polynomial step at a time.
pub struct Stepper<'a, T: Enclosure> {
    field: &'a Field<T>,
    accuracy: Accuracy,
    state: Vec<T>,
    elapsed: f64,
    next_length: f64,
    steps: usize,
    /// No step on the slow manifold is tried before this many steps.
    explicit_until: usize,
}

impl<'a, T: Enclosure> Stepper<'a, T> {
    pub fn new(field: &'a Field<T>, start: &[T], accuracy: Accuracy) -> Self {
        let state = start.iter().map(|y| y.midpoint()).collect();
        Self { field, accuracy, state, elapsed: 0.0, next_length: 1.0, steps: 0, explicit_until: 0 }
    }

    /// The approximate state, as single numbers.
    pub fn state(&self) -> &[T] {
        &self.state
    }

    /// Takes one step, unproved.
    pub fn advance(&mut self) -> Result<()> {
        let arc = self.propose(f64::INFINITY)?;
        self.accept(&arc);
        Ok(())
    }

    pub(super) fn failure(&self, cause: &str) -> Error {
        Error::unproved("the flow", format!("{cause} at time {:.6e} after its start", self.elapsed))
    }

    /// The row with the most negative diagonal entry of the Jacobian, and that entry.
    pub(super) fn fastest(&self) -> FastMode<T::Rough> {
        let jacobian = self.field.rough_jacobian_at(&self.state);
        let modes = (0..self.state.len()).map(|row| FastMode { row, rate: jacobian[(row, row)].midpoint() });
        modes.min_by(|a, b| a.rate.estimate().total_cmp(&b.rate.estimate())).expect("not empty")
    }

    /// A step no longer than `limit` whose last coefficients meet the tolerance.
    pub(super) fn propose(&mut self, limit: f64) -> Result<Arc<T>> {
        if self.steps >= MAX_STEPS {
            return Err(self.failure(&format!("the budget of {MAX_STEPS} steps ran out")));
        }
        let (fastest, order) = (self.fastest(), self.accuracy.order as f64);
        let stiffness = (-fastest.rate.estimate()).max(0.0);
        let stiff_length = self.accuracy.stiff_threshold(2.0) / stiffness;
        let mut length = self.next_length.min(limit);
        if self.steps >= self.explicit_until && length < stiff_length && 1.1 * stiff_length < limit {
            // Explicit steps hide how long a step could be, so try the slow manifold now and then.
            length = if length * stiffness > 0.9 * self.accuracy.stable_reach() || self.steps == 0 {
                1.1 * stiff_length
            } else {
                length
            };
        }
        for _ in 0..60 {
            let stiff = length >= stiff_length && self.steps >= self.explicit_until;
            if !stiff {
                length = length.min(self.accuracy.stable_reach() / stiffness);
            }
            length = if length < limit { short_dyadic(length) } else { limit };
            let fast = stiff.then(|| FastMode { row: fastest.row, rate: T::constant(-stiffness * length) });
            let (arc, excess) = self.attempt(length, fast);
            let factor = 0.9 * excess.powf(-1.0 / order);
            if excess <= 1.0 {
                self.next_length = length * factor.min(3.0);
                return Ok(arc);
            }
            length *= if factor >= 0.1 { factor } else { 0.1 };
            if stiff && length < stiff_length {
                self.explicit_until = self.steps + self.accuracy.sweeps();
            }
            if length < 1e-13 * self.elapsed {
                break;
            }
        }
        Err(self.failure("the solution blows up or leaves the domain of the field"))
    }

    /// The polynomial, and its guessed error over the tolerance.
    fn attempt(&self, length: f64, fast: Option<FastMode<T>>) -> (Arc<T>, f64) {
        let mut recurrence = ScaledField { jet: self.field.value.jet(), length };
        let mut guess =
            Guess::new(&self.state.iter().map(|&y| [y]).collect::<Vec<_>>(), fast, self.accuracy.order);
        guess.relax(&mut recurrence, 1, self.accuracy);
        guess.sweep(&mut recurrence, |_, _, _| ());
        let size = |y: &Vec<[T; 1]>| y.iter().take(3).map(|[c]| c.magnitude()).sum::<f64>() + 1e-250;
        let scale: Vec<f64> = guess.y.iter().map(size).collect();
        let error = |row: usize| {
            let jump = (guess.y[row][0][0] - self.state[row]).midpoint().magnitude();
            (guess.truncation(row, 0) + jump / 1024.0) / scale[row]
        };
        let excess = (0..scale.len()).map(error).sum::<f64>() / self.accuracy.tolerance();
        let y = guess.y.into_iter().map(|y| Series::new(y.into_flattened())).collect();
        (Arc { length, y, scale, fast_row: fast.map(|fast| fast.row) }, excess)
    }

    pub(super) fn accept(&mut self, arc: &Arc<T>) {
        self.state = arc.y.iter().map(|y| y.end().midpoint()).collect();
        self.elapsed += arc.length;
        self.steps += 1;
    }
}
