//! The slow manifold of a real linear system in plain floats, which is far cheaper than in balls.

use super::tuning::until_settled;
use crate::check::arithmetic::{Enclosure, Scalar, kernel};
use crate::check::ode::{Accuracy, SeriesMatrix};
use nalgebra::DMatrix;
use std::array::from_fn;

/// One number for each column of a frame, padded to fill vector registers.
type Lanes = [f64; 8];

/// Coefficient `n` of Σ entry·y over the entries of one row.
#[inline(always)]
fn rate(entries: &[(usize, Vec<f64>)], y: &[Vec<Lanes>], n: usize) -> Lanes {
    let mut sum = [0.0; 8];
    for (column, entry) in entries {
        for (a, y) in entry.iter().zip(y[*column][..=n].iter().rev()) {
            sum = from_fn(|lane| sum[lane] + a * y[lane]);
        }
    }
    sum
}

/// The component `fast` on the slow manifold, for each column of `basis`. The first `sharp` ones settle.
pub(super) fn slow_manifold_in_floats<S: Scalar>(
    system: &SeriesMatrix<S>,
    basis: &DMatrix<S>,
    fast: usize,
    sharp: usize,
    accuracy: Accuracy,
) -> Vec<Vec<S>> {
    let (rows, order, float) = (0..basis.nrows(), accuracy.order, |value: &S| value.re().estimate());
    let entry =
        |row, column| Some((column, system.entry(row, column)?.coefficients().iter().map(float).collect()));
    let entries: Vec<Vec<_>> =
        rows.clone().map(|row| rows.clone().filter_map(|column| entry(row, column)).collect()).collect();
    let inverse = 1.0 / entry(fast, fast).map_or(f64::NAN, |(_, entry): (_, Vec<f64>)| entry[0]);
    let mut y = vec![vec![[0.0; 8]; order + 2]; rows.len()];
    rows.clone().for_each(|row| y[row][0] = from_fn(|lane| basis.get((row, lane)).map_or(0.0, float)));

    until_settled(accuracy, || {
        kernel!(S, {
            let (mut moves, mut sizes) = ([0.0; 8], [1e-250; 8]);
            for n in 0..=order {
                let (next, own) = ((n + 1) as f64, rate(&entries[fast], &y, n));
                let correction: Lanes = from_fn(|lane| (next * y[fast][n + 1][lane] - own[lane]) * inverse);
                y[fast][n] = from_fn(|lane| y[fast][n][lane] + correction[lane]);
                if n < 3 {
                    moves = from_fn(|lane| moves[lane] + correction[lane].abs());
                    sizes = from_fn(|lane| sizes[lane] + y[fast][n][lane].abs());
                }
                for row in rows.clone().filter(|&row| row != fast && n < order) {
                    y[row][n + 1] = rate(&entries[row], &y, n).map(|rate| rate / next);
                }
            }
            (0..sharp).map(|lane| moves[lane] / sizes[lane]).sum()
        })
    });
    (0..basis.ncols()).map(|lane| y[fast][..=order].iter().map(|c| S::constant(c[lane])).collect()).collect()
}
