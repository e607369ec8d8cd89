//! Scalar differential inequalities on cells (`proofs/spectrum.md`, Lemma I2).

use super::cells::Cell;
use crate::check::arithmetic::{Enclosure, Mag};

/// Numbers to compare |E|, |kφ| and |ρ| with, on one cell.
pub type Envelope = [f64; 3];

/// How a source behaves on the two tails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Bounded,
    /// The caller vouches that on each tail the source is at most its bound times the integrable
    /// factor of that tail.
    Integrable,
}

/// y′ ≤ −r·y + g in the direction of a sweep: across a cell, y becomes at most carry·y + gain·g.
pub(super) struct Relaxation<T>(Vec<(T, T)>);

impl<T: Enclosure> Relaxation<T> {
    /// `rate(i)` is a lower bound of r on the cell i.
    pub fn new(cells: &[Cell], source: Source, rate: impl Fn(usize) -> f64) -> Self {
        let crossing = |(index, cell): (usize, &Cell)| {
            let (least, undefined) = (rate(index), T::constant(f64::NAN));
            let (rate, length) = (T::constant(least), T::constant(cell.length));
            match (cell.is_tail, source) {
                (true, Source::Bounded) => (T::zero(), if least > 0.0 { T::one() / rate } else { undefined }),
                (true, Source::Integrable) => (T::one(), if least >= 0.0 { length } else { undefined }),
                (false, _) => {
                    let carry = (-rate * length).exp();
                    let gain = (-carry + 1.0) / rate;
                    (carry, if least >= 0.0 { smaller(gain, length) } else { gain })
                }
            }
        };
        Self(cells.iter().enumerate().map(crossing).collect())
    }

    /// Bounds of y on each cell, where the sweep comes from −∞.
    pub fn forward(&self, source: impl Fn(usize) -> T) -> Vec<T> {
        self.sweep(0..self.0.len(), source)
    }

    /// Bounds of y on each cell, where the sweep comes from +∞.
    pub fn backward(&self, source: impl Fn(usize) -> T) -> Vec<T> {
        self.sweep((0..self.0.len()).rev(), source)
    }

    /// Both, in that order.
    pub fn both_ways(&self, source: impl Fn(usize) -> T) -> Vec<[T; 2]> {
        self.forward(&source).into_iter().zip(self.backward(&source)).map(Into::into).collect()
    }

    fn sweep(&self, order: impl Iterator<Item = usize>, source: impl Fn(usize) -> T) -> Vec<T> {
        let (mut bounds, mut entering) = (vec![T::zero(); self.0.len()], Mag::ZERO);
        for index in order {
            let (carry, gain) = self.0[index];
            let leaving = (carry * entering.get() + gain * source(index)).magnitude();
            bounds[index] = T::constant(leaving.max(entering).get());
            entering = leaving;
        }
        bounds
    }
}

/// The better of two upper bounds. An undefined one says nothing.
pub(super) fn smaller<T: Enclosure>(a: T, b: T) -> T {
    T::constant(a.magnitude().min(b.magnitude()).get())
}

/// Lower bounds on each cell of a y that comes from −∞ at or above its first level, and has
/// y′ ≥ r·(level − y) where least ≤ y ≤ level. `level(i)` ≥ 0 is a number, and `rate(i, least)` is r.
pub(super) fn lower_bounds<T: Enclosure>(
    cells: &[Cell],
    level: impl Fn(usize) -> f64,
    rate: impl Fn(usize, f64) -> T,
) -> Vec<f64> {
    let mut entering = f64::INFINITY;
    let cross = |(index, cell): (usize, &Cell)| {
        let level = level(index);
        let least = level.min(entering);
        let deficit = (T::constant(level) - least) * (-rate(index, least) * cell.length).exp();
        entering = if cell.is_tail { least } else { (-deficit + level).lower().max(least) };
        least
    };
    cells.iter().enumerate().map(cross).collect()
}
