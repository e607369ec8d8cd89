//! 2-forms and 3-forms on ℝ⁵, in the lexicographic basis. Both spaces have dimension 10.

use nalgebra::{Matrix5, SMatrix, SVector, Vector5};

use crate::check::algebra::{Exterior, InducedEntry, induced_entries};

const DIMENSION: usize = 5;
const COMPONENTS: usize = 10;

/// A 2-form or a 3-form.
pub(super) type Form = SVector<f64, COMPONENTS>;
type Operator = SMatrix<f64, COMPONENTS, COMPONENTS>;

/// The wedge product of two or three vectors.
pub(super) fn wedge(vectors: &[Vector5<f64>]) -> Form {
    let degree = vectors.len();
    let minor =
        |set: Vec<usize>| nalgebra::DMatrix::from_fn(degree, degree, |i, j| vectors[j][set[i]]).determinant();
    Form::from_iterator(Exterior::new(DIMENSION, degree).basis().map(minor))
}

/// The wedge product of a 3-form and a 2-form, as a multiple of the volume form.
pub(super) fn pair(three: &Form, two: &Form) -> f64 {
    // Taking complements reverses the lexicographic order.
    let space = Exterior::new(DIMENSION, 3);
    let terms = space.basis().zip(three).zip(two.iter().rev());
    terms
        .map(|((set, a), b)| match set.iter().sum::<usize>() % 2 {
            1 => a * b,
            _ => -a * b,
        })
        .sum()
}

/// Solves W′ = (M⁽ˡ⁾(ξ) − ν)·W by the implicit midpoint rule.
pub(super) struct MidpointRule {
    entries: Vec<InducedEntry>,
}

impl MidpointRule {
    /// The rule for forms of `degree` l.
    pub fn new(degree: usize) -> Self {
        Self { entries: induced_entries(DIMENSION, degree).to_vec() }
    }

    /// Takes `steps` steps of the signed length `step`, which end at ξ = 0. `shift` is ν.
    /// `None` if a step is singular.
    pub fn carry(
        &self,
        mut form: Form,
        matrix: impl Fn(f64) -> Matrix5<f64>,
        shift: f64,
        step: f64,
        steps: usize,
    ) -> Option<Form> {
        for remaining in (0..steps).rev() {
            let half_step = matrix(-(remaining as f64 + 0.5) * step) * (step / 2.0);
            let mut implicit = Operator::identity() * (1.0 + shift * step / 2.0);
            for entry in &self.entries {
                let value = half_step[entry.source];
                implicit[(entry.row, entry.column)] -= if entry.negative { -value } else { value };
            }
            let midpoint = implicit.lu().solve(&form)?;
            form = midpoint * 2.0 - form;
        }
        Some(form)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn generic_matrix() -> Matrix5<f64> {
        Matrix5::from_fn(|i, j| ((1 + i * i + 3 * j + i * j * j) as f64).sin())
    }

    fn columns(matrix: &Matrix5<f64>) -> Vec<Vector5<f64>> {
        matrix.column_iter().map(Into::into).collect()
    }

    #[test]
    fn pairing_is_the_determinant() {
        let vectors = columns(&generic_matrix());
        let found = pair(&wedge(&vectors[..3]), &wedge(&vectors[3..]));
        assert!((found / generic_matrix().determinant() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn forms_move_with_their_vectors() {
        let before = columns(&Matrix5::identity());
        let after = columns(&generic_matrix().exp());
        for degree in [2, 3] {
            let start = wedge(&before[..degree]);
            let moved = MidpointRule::new(degree).carry(start, |_| generic_matrix(), 0.5, 1e-3, 1000);
            let expected = wedge(&after[..degree]) * (-0.5_f64).exp();
            assert!((moved.unwrap() - expected).norm() < 1e-5 * expected.norm());
        }
    }
}
