//! Linear algebra of small `nalgebra` matrices of enclosures.

use crate::check::arithmetic::{Scalar, kernel};
use nalgebra::DMatrix;

/// Holds `matrix`·`vector`.
pub fn apply<S: Scalar>(matrix: &DMatrix<S>, vector: &[S]) -> Vec<S> {
    (0..matrix.nrows())
        .map(|i| S::dot(vector.iter().enumerate().map(|(j, &x)| (matrix[(i, j)], x))))
        .collect()
}

/// Holds `matrix`⁻¹·`right`, by elimination without pivoting, if `accept` passes each pivot.
/// A pivot that may vanish makes the result undefined.
pub(super) fn eliminate<S: Scalar>(
    mut matrix: DMatrix<S>,
    mut right: DMatrix<S>,
    accept: impl Fn(S) -> bool,
) -> Option<DMatrix<S>> {
    kernel!(S, {
        let dimension = matrix.nrows();
        for pivot in 0..dimension {
            if !accept(matrix[(pivot, pivot)]) {
                return None;
            }
            // Skipping exact zeros keeps a matrix that is triangular in some order as it is.
            for row in pivot + 1..dimension {
                if matrix[(row, pivot)] == S::zero() {
                    continue;
                }
                let factor = matrix[(row, pivot)] / matrix[(pivot, pivot)];
                for column in pivot + 1..dimension {
                    if matrix[(pivot, column)] != S::zero() {
                        matrix[(row, column)] = matrix[(row, column)] - factor * matrix[(pivot, column)];
                    }
                }
                for column in 0..right.ncols() {
                    right[(row, column)] = right[(row, column)] - factor * right[(pivot, column)];
                }
            }
        }
        for column in 0..right.ncols() {
            for row in (0..dimension).rev() {
                let known = S::dot((row + 1..dimension).map(|j| (matrix[(row, j)], right[(j, column)])));
                right[(row, column)] = (right[(row, column)] - known) / matrix[(row, row)];
            }
        }
        Some(right)
    })
}

/// Holds the solution x of (`shift` − `matrix`)·x = `right`, if no pivot may vanish.
pub fn solve<S: Scalar>(shift: S, matrix: &DMatrix<S>, right: Vec<S>) -> Option<Vec<S>> {
    let right = DMatrix::from_vec(right.len(), 1, right);
    eliminate(shifted(shift, matrix), right, |pivot| pivot.mignitude() > 0.0).map(|x| x.data.into())
}

/// `shift` − `matrix`.
pub(super) fn shifted<S: Scalar>(shift: S, matrix: &DMatrix<S>) -> DMatrix<S> {
    matrix.map_with_location(|i, j, entry| if i == j { shift - entry } else { -entry })
}
