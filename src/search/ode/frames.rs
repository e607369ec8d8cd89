//! Frames that follow a form or an image. `scale` gives the natural size of each component.

use crate::check::algebra::Exterior;
use crate::check::arithmetic::Scalar;
use crate::check::ode::FramePlan;
use nalgebra::DMatrix;

/// A frame whose leading vectors nearly span the decomposable `form`.
pub(super) fn spanning<S: Scalar>(space: &Exterior, form: &[S], scale: &[f64]) -> FramePlan<S> {
    let size = |(place, indices): &(usize, Vec<usize>)| {
        indices.iter().fold(form[*place].midpoint().mignitude(), |size, &i| size / scale[i])
    };
    let (place, leading) =
        space.basis().enumerate().max_by(|a, b| size(a).total_cmp(&size(b))).expect("not empty");
    let others: Vec<usize> = (0..scale.len()).filter(|i| !leading.contains(i)).collect();
    let mut basis = DMatrix::from_element(scale.len(), scale.len(), S::zero());
    for (column, &old) in leading.iter().enumerate() {
        for &new in &others {
            let ratio = space.replaced_coordinate(form, place, old, new).midpoint() / form[place].midpoint();
            basis[(new, column)] = if ratio.is_defined() { ratio } else { S::zero() };
        }
    }
    FramePlan { basis, pivots: [leading, others].concat() }
}

/// A frame whose first j vectors nearly span the first j columns of `image`, for each j.
pub(super) fn following<S: Scalar>(image: &DMatrix<S>, scale: &[f64]) -> FramePlan<S> {
    let dimension = scale.len();
    let (mut basis, mut pivots) = (image.map(S::midpoint), Vec::with_capacity(dimension));
    let mut free: Vec<usize> = (0..dimension).collect();
    for column in 0..dimension {
        let size = |&slot: &usize| basis[(free[slot], column)].mignitude() / scale[free[slot]];
        let sizes = (0..free.len()).map(|slot| (slot, size(&slot)));
        let (slot, _) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).expect("not empty");
        let pivot = free.swap_remove(slot);
        pivots.push(pivot);
        for &row in &free {
            let ratio = basis[(row, column)] / basis[(pivot, column)];
            let ratio = if ratio.is_defined() { ratio.midpoint() } else { S::zero() };
            basis[(row, column)] = ratio;
            for later in column + 1..dimension {
                basis[(row, later)] = (basis[(row, later)] - ratio * basis[(pivot, later)]).midpoint();
            }
        }
    }
    FramePlan { basis, pivots }
}
