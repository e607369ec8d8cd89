//! Moving frames, which keep errors from wrapping (`proofs/ode.md`, Lemma C2).

use crate::check::algebra::Exterior;
use crate::check::arithmetic::Scalar;
use nalgebra::DMatrix;

/// A basis of single numbers that is unit lower triangular once its rows are put in `pivots` order.
/// So it is invertible, and coordinates follow by substitution.
#[derive(Clone, Debug)]
pub(super) struct Frame<S> {
    basis: DMatrix<S>,
    pivots: Vec<usize>,
}

impl<S: Scalar> Frame<S> {
    /// The unit vectors, in the given order.
    pub fn axes(pivots: Vec<usize>) -> Self {
        let basis =
            DMatrix::from_fn(pivots.len(), pivots.len(), |i, j| S::constant(f64::from(i == pivots[j])));
        Self { basis, pivots }
    }

    /// A frame whose leading vectors nearly span the decomposable `form`.
    /// `scale` gives the natural size of each component.
    pub fn spanning(space: &Exterior, form: &[S], scale: &[f64]) -> Self {
        let size = |(place, indices): &(usize, Vec<usize>)| {
            indices.iter().fold(form[*place].midpoint().magnitude(), |size, &i| size / scale[i])
        };
        let (place, leading) =
            space.basis().enumerate().max_by(|a, b| size(a).total_cmp(&size(b))).expect("not empty");
        let others: Vec<usize> = (0..scale.len()).filter(|i| !leading.contains(i)).collect();
        let mut frame = Self::axes([leading.as_slice(), &others].concat());
        for (column, &old) in leading.iter().enumerate() {
            for &new in &others {
                let ratio =
                    space.replaced_coordinate(form, place, old, new).midpoint() / form[place].midpoint();
                frame.basis[(new, column)] = if ratio.is_defined() { ratio.midpoint() } else { S::zero() };
            }
        }
        frame
    }

    /// A frame whose first j vectors nearly span the first j columns of `image`, for each j.
    pub fn following(image: &DMatrix<S>, scale: &[f64]) -> Self {
        let dimension = scale.len();
        let mut rest = image.map(S::midpoint);
        let mut free: Vec<usize> = (0..dimension).collect();
        let mut frame =
            Self { basis: DMatrix::from_element(dimension, dimension, S::zero()), pivots: Vec::new() };
        for column in 0..dimension {
            let size = |&slot: &usize| rest[(free[slot], column)].magnitude() / scale[free[slot]];
            let slot = (0..free.len()).max_by(|a, b| size(a).total_cmp(&size(b))).expect("not empty");
            let pivot = free.swap_remove(slot);
            frame.pivots.push(pivot);
            frame.basis[(pivot, column)] = S::one();
            for &row in &free {
                let ratio = rest[(row, column)] / rest[(pivot, column)];
                let ratio = if ratio.is_defined() { ratio.midpoint() } else { S::zero() };
                frame.basis[(row, column)] = ratio;
                for later in column + 1..dimension {
                    rest[(row, later)] = (rest[(row, later)] - ratio * rest[(pivot, later)]).midpoint();
                }
            }
        }
        frame
    }

    pub fn basis(&self) -> &DMatrix<S> {
        &self.basis
    }

    /// Holds basis⁻¹·`vectors`.
    pub fn coordinates(&self, vectors: &DMatrix<S>) -> DMatrix<S> {
        let mut result = vectors.clone();
        for column in 0..vectors.ncols() {
            for (j, &pivot) in self.pivots.iter().enumerate() {
                let earlier = (0..j).map(|i| (-self.basis[(pivot, i)], result[(i, column)]));
                result[(j, column)] = S::dot(earlier.chain([(S::one(), vectors[(pivot, column)])]));
            }
        }
        result
    }

    /// Holds basis⁻¹·`vector`.
    pub fn vector_coordinates(&self, vector: Vec<S>) -> Vec<S> {
        self.coordinates(&DMatrix::from_vec(vector.len(), 1, vector)).data.into()
    }
}
