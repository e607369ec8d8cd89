//! A lower bound of the Riccati solution μ (`proofs/spectrum.md`, Lemma I3).

use super::cells::Cell;
use super::relaxation::lower_bounds;
use crate::check::arithmetic::Enclosure;

/// n ≤ Re μ on each cell, from ℓ ≤ Re μ + Im μ (Lemma I3), for k ≥ `first` and |s| ≥ `radius`.
/// Where a step is undefined, 0 is a bound.
pub(in crate::check) fn least_rates<T: Enclosure>(cells: &[Cell], d: T, first: f64, radius: f64) -> Vec<f64> {
    let first = T::constant(first);
    let damping = |i: usize| d * first * first + cells[i].density[0];
    let drift = |i: usize| T::constant(cells[i].drift[1].max(0.0));
    let root = |i: usize| {
        let source = damping(i) + radius;
        (source * 2.0 / (drift(i) + (drift(i) * drift(i) + d * source * 4.0).sqrt())).lower().max(0.0)
    };
    let sums = lower_bounds(cells, root, |i, least| drift(i) / d + root(i) + least);
    let pull = |i: usize| drift(i) / d + T::constant(sums[i]) * 2.0;
    let level = |i: usize| {
        let sum = T::constant(sums[i]);
        ((damping(i) / d + sum * sum) / pull(i)).lower().max(0.0).min(sums[i])
    };
    lower_bounds(cells, level, |i, _| pull(i))
}
