//! Vector fields given by formulas.

use crate::algebra::{Expression, Series, Tape};
use crate::arithmetic::{Backend, Enclosure};
use nalgebra::DMatrix;

/// A map F(y, g), and its Jacobian by y. The inputs of the formulas are y and then any given g.
#[derive(Clone, Debug)]
pub struct Field<T> {
    pub(super) value: Tape<T>,
    jacobian: Tape<T>,
    /// The row and the column of each output of `jacobian`; the other entries vanish.
    places: Vec<(usize, usize)>,
    dimension: usize,
}

impl<T: Backend> Field<T> {
    /// Encloses each constant to `precision` bits.
    pub fn new(components: &[Expression], precision: u32) -> Self {
        let dimension = components.len();
        let all =
            (0..dimension).flat_map(|i| (0..dimension).map(move |j| ((i, j), components[i].derivative(j))));
        let (places, entries): (Vec<_>, Vec<_>) = all.filter(|(_, entry)| !entry.is_zero()).unzip();
        let tape = |formulas| Tape::new(formulas, precision);
        Self { value: tape(components), jacobian: tape(&entries), places, dimension }
    }
}

impl<T: Enclosure> Field<T> {
    /// Holds the Jacobian on a box.
    pub fn jacobian_at(&self, inputs: &[T]) -> DMatrix<T> {
        let mut matrix = DMatrix::from_element(self.dimension, self.dimension, T::zero());
        self.places.iter().zip(self.jacobian.at(inputs)).for_each(|(&place, entry)| matrix[place] = entry);
        matrix
    }

    /// Holds the entries of the Jacobian along a tube.
    pub(super) fn jacobian_along(
        &self,
        tube: &[Series<T>],
    ) -> impl Iterator<Item = ((usize, usize), Series<T>)> {
        self.places.iter().copied().zip(self.jacobian.on_series(tube))
    }
}
