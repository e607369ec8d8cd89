//! Vector fields given by formulas.

use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure};
use nalgebra::DMatrix;

/// A map F(y, g), and its Jacobian by y. The inputs of the formulas are y and then any given g.
#[derive(Clone, Debug)]
pub struct Field<T: Enclosure> {
    value: Tape<T>,
    jacobian: Tape<T>,
    rough_jacobian: Tape<T::Rough>,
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
        let (value, jacobian) = (Tape::new(components, precision), Tape::<T>::new(&entries, precision));
        Self { value, rough_jacobian: jacobian.to_rough(), jacobian, places, dimension }
    }
}

impl<T: Enclosure> Field<T> {
    fn arranged<U: Enclosure>(&self, entries: Vec<U>) -> DMatrix<U> {
        let mut matrix = DMatrix::from_element(self.dimension, self.dimension, U::zero());
        self.places.iter().zip(entries).for_each(|(&place, entry)| matrix[place] = entry);
        matrix
    }

    pub fn value(&self) -> &Tape<T> {
        &self.value
    }

    /// Holds the Jacobian on a box.
    pub fn jacobian_at(&self, inputs: &[T]) -> DMatrix<T> {
        self.arranged(self.jacobian.at(inputs))
    }

    /// A function that guesses the Jacobian at a point.
    pub fn jacobian_guesser(&self) -> impl FnMut(&[T]) -> DMatrix<f64> {
        let mut jet = self.rough_jacobian.jet();
        move |inputs| {
            jet.guess(0, |index| inputs[index].to_rough(), false);
            self.arranged((0..self.places.len()).map(|index| jet.output(index)).collect())
                .map(Enclosure::estimate)
        }
    }

    /// Holds the entries of the Jacobian along a tube.
    pub(super) fn jacobian_along(
        &self,
        tube: &[Series<T::Rough>],
    ) -> impl Iterator<Item = ((usize, usize), Series<T::Rough>)> {
        self.places.iter().copied().zip(self.rough_jacobian.on_series(tube))
    }
}
