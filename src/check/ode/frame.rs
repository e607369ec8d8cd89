//! Moving frames, which keep errors from wrapping (`proofs/ode.md`, Lemma C2).

use super::guide::FramePlan;
use crate::check::arithmetic::{Scalar, kernel};
use crate::error::{Result, require};
use nalgebra::DMatrix;

/// A basis of single numbers that is unit lower triangular once its rows are put in `pivots` order.
/// So it is invertible, and coordinates follow by substitution.
#[derive(Clone, Debug)]
pub(super) struct Frame<S> {
    basis: DMatrix<S>,
    pivots: Vec<usize>,
}

impl<S: Scalar> Frame<S> {
    /// Takes from the plan only its order of rows, and the centres of its entries below the diagonal.
    pub fn new(FramePlan { mut basis, pivots }: FramePlan<S>, dimension: usize) -> Result<Self> {
        let is_order = pivots.len() == dimension && (0..dimension).all(|row| pivots.contains(&row));
        require(is_order && basis.shape() == (dimension, dimension), "a step", "its frame is malformed")?;
        for (rank, &row) in pivots.iter().enumerate() {
            for column in 0..dimension {
                let entry = &mut basis[(row, column)];
                *entry =
                    if column < rank { entry.midpoint() } else { S::constant(f64::from(column == rank)) };
            }
        }
        Ok(Self { basis, pivots })
    }

    pub fn into_basis(self) -> DMatrix<S> {
        self.basis
    }

    /// Holds basis⁻¹·`vectors`.
    pub fn coordinates(&self, vectors: &DMatrix<S>) -> DMatrix<S> {
        kernel!(S, {
            let mut result = vectors.clone();
            for column in 0..vectors.ncols() {
                for (j, &pivot) in self.pivots.iter().enumerate() {
                    let mut sum = S::empty_sum();
                    for i in 0..j {
                        S::accumulate(&mut sum, &-self.basis[(pivot, i)], &result[(i, column)]);
                    }
                    S::accumulate(&mut sum, &S::one(), &vectors[(pivot, column)]);
                    result[(j, column)] = S::total(sum);
                }
            }
            result
        })
    }

    /// Holds basis⁻¹·`vector`.
    pub fn vector_coordinates(&self, vector: Vec<S>) -> Vec<S> {
        self.coordinates(&DMatrix::from_vec(vector.len(), 1, vector)).data.into()
    }
}
