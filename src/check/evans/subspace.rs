//! Vectors in the space of a decomposable form (`proofs/mode.md`, Lemmas V1 and V2).

use super::system::DIMENSION;
use crate::check::algebra::Exterior;
use crate::check::arithmetic::Enclosure;

/// The space of a decomposable form, as a graph over the components `pivots`.
pub(super) struct Graph<T> {
    pivots: Vec<usize>,
    /// Each vector is 1 at its own pivot, and 0 at the others.
    pub basis: Vec<Vec<T>>,
}

impl<T: Enclosure> Graph<T> {
    /// It is undefined if the coordinate along the pivots may vanish. `scale` only chooses them.
    pub fn of(space: &Exterior, form: &[T], scale: &[T]) -> Self {
        let size = |(place, set): &(usize, Vec<usize>)| {
            set.iter().fold(form[*place].midpoint(), |size, &i| size / scale[i]).mignitude()
        };
        let sets = space.basis().enumerate();
        let (place, pivots) = sets.max_by(|a, b| size(a).total_cmp(&size(b))).expect("not empty");
        let entry = |old: usize, new: usize| match pivots.contains(&new) {
            true => T::constant(f64::from(old == new)),
            false => space.replaced_coordinate(form, place, old, new) / form[place],
        };
        let basis = pivots.iter().map(|&old| (0..DIMENSION).map(|new| entry(old, new)).collect()).collect();
        Self { pivots, basis }
    }

    /// The coordinates of a `vector` of this space.
    pub fn coordinates(&self, vector: &[T]) -> Vec<T> {
        self.pivots.iter().map(|&pivot| vector[pivot]).collect()
    }

    pub fn vector(&self, coordinates: &[T]) -> Vec<T> {
        let terms = |i: usize| self.basis.iter().zip(coordinates).map(move |(vector, &c)| (vector[i], c));
        (0..DIMENSION).map(|i| T::dot(terms(i))).collect()
    }
}

/// Holds the c with Σ cᵢ·`columns`ᵢ = `target`, by Cramer's rule for each unit vector.
pub(super) fn solve<T: Enclosure>(columns: &[Vec<T>], target: &[T]) -> Vec<T> {
    let (size, columns) = (columns.len(), Vec::from_iter(columns.iter().map(Vec::as_slice)));
    let volumes = Exterior::new(size, size);
    let cofactor = |column: usize, row: usize| {
        let (unit, mut columns) = (unit_vector(size, row), columns.clone());
        columns[column] = &unit;
        volumes.wedge(&columns)[0]
    };
    let determinant = volumes.wedge(&columns)[0];
    (0..size).map(|i| T::dot((0..size).map(|row| (cofactor(i, row), target[row]))) / determinant).collect()
}

fn unit_vector<T: Enclosure>(size: usize, index: usize) -> Vec<T> {
    (0..size).map(|i| T::constant(f64::from(i == index))).collect()
}

/// Holds a vector other than 0 in both spaces, given that they meet.
/// `None` if they may meet in more than a line.
pub(super) fn common_vector<T: Enclosure>(behind: &[T], ahead: &Graph<T>) -> Option<Vec<T>> {
    let planes = Exterior::new(DIMENSION, 2);
    let coordinates = |index: usize| {
        let unit = unit_vector(DIMENSION, index);
        let [first, second] = [0, 1].map(|i| planes.pair(behind, &planes.wedge(&[&ahead.basis[i], &unit])));
        [second, -first]
    };
    let spread = |pair: &[T; 2]| {
        let size = T::constant(pair[0].mignitude().max(pair[1].mignitude()));
        (T::constant((pair[0].radius() + pair[1].radius()).get()) / size).magnitude()
    };
    let best = (0..DIMENSION).map(coordinates).min_by(|a, b| spread(a).get().total_cmp(&spread(b).get()));
    let best = best.filter(|pair| pair.iter().any(|c| c.mignitude() > 0.0));
    best.map(|pair| ahead.vector(&pair))
}
