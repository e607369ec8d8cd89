//! The solutions of a linear system that stay small on a half-line (`proofs/ode.md`, Lemma C6).

use crate::check::algebra::Majorant;
use crate::check::arithmetic::{Mag, Scalar};
use crate::error::{Error, Result, require};
use nalgebra::DMatrix;

const STEP: &str = "an infinite tail";

/// Holds Z(0), where the solutions of y′ = A(t)·y that are O(exp(`rate`·|t|)) as t → −∞ are exactly
/// those on the graph y = (x, Z(t)·x). `matrix` holds A(t) for all t ≤ 0, and `guess` is near Z.
///
/// Where a row of `guess` is zero, the diagonal entry of A in that row may be any more negative.
pub fn small_solutions<S: Scalar>(
    matrix: &DMatrix<S>,
    guess: &DMatrix<S>,
    rate: S::Real,
) -> Result<DMatrix<S>> {
    let (guess, (rest, kept)) = (guess.map(S::midpoint), guess.shape());
    // A₁₁ + A₁₂Z acts on x, and A₂₂ − ZA₁₂ on the distance from the graph.
    let along = |z: &DMatrix<S>| {
        DMatrix::from_fn(kept, kept, |i, j| {
            matrix[(i, j)] + S::dot((0..rest).map(|n| (matrix[(i, kept + n)], z[(n, j)])))
        })
    };
    let across = |z: &DMatrix<S>| {
        DMatrix::from_fn(rest, rest, |i, j| {
            matrix[(kept + i, kept + j)] - S::dot((0..kept).map(|n| (z[(i, n)], matrix[(n, kept + j)])))
        })
    };
    let (on_guess, place) = (along(&guess), |index: usize| (index % rest, index / rest));
    let residual = |(i, j): (usize, usize)| {
        matrix[(kept + i, j)] + S::dot((0..rest).map(|n| (matrix[(kept + i, kept + n)], guess[(n, j)])))
            - S::dot((0..kept).map(|n| (guess[(i, n)], on_guess[(n, j)])))
    };
    let residual: Vec<_> = (0..guess.len()).map(|index| residual(place(index)).abs_bound()).collect();
    let widened = |radii: &[Mag]| guess.map_with_location(|i, j, entry| entry.widen(radii[i + rest * j]));
    let grows_below = |matrix: &DMatrix<S>, rate: S::Real| {
        Majorant::of(matrix).steady_bound(rate, &vec![Scalar::zero(); matrix.nrows()]).is_some()
    };

    let mut trial = vec![Mag::ZERO; guess.len()];
    for _ in 0..8 {
        let graph = widened(&trial);
        let off_graph = across(&graph);
        // δ = Z − guess obeys δ′ = residual + off_graph·δ − δ·on_guess.
        let linear = DMatrix::from_fn(guess.len(), guess.len(), |row, column| {
            let ((i, j), (m, n)) = (place(row), place(column));
            let part = |present: bool, entry: S| if present { entry } else { S::zero() };
            part(j == n, off_graph[(i, m)]) - part(i == m, on_guess[(n, j)])
        });
        let Some(radii) = Majorant::of(&linear).steady_bound(Scalar::zero(), &residual) else { break };
        if radii.iter().zip(&trial).all(|(radius, trial)| radius < trial) {
            let is_split =
                grows_below(&along(&graph).map(|entry| -entry), rate) && grows_below(&off_graph, -rate);
            require(is_split, STEP, "the small solutions are not separated from the others")?;
            return Ok(widened(&radii));
        }
        trial = radii.iter().map(|&radius| radius + radius * Mag::power_of_two(-2) + Mag::TINY).collect();
    }
    Err(Error::unproved(STEP, "no box around the small solutions is invariant"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::arithmetic::{Enclosure, Multi};

    /// x′ = z and z′ = c·x, whose solution exp(√c·t) has z = √c·x.
    fn slope(stiffness: Multi, guess: f64, rate: f64) -> Result<Multi> {
        let matrix = DMatrix::from_row_slice(2, 2, &[Multi::zero(), Multi::one(), stiffness, Multi::zero()]);
        let guess = DMatrix::from_element(1, 1, Multi::constant(guess));
        small_solutions(&matrix, &guess, Multi::constant(rate)).map(|graph| graph[(0, 0)])
    }

    #[test]
    fn the_graph_holds_every_constant_system_and_is_sharp() {
        let graph = slope(Multi::between(3.61, 4.41), 2.0, 0.0).unwrap();
        assert!(graph.contains(Multi::between(1.9, 2.1)) && graph.radius() < 0.11, "{graph:?}");
    }

    #[test]
    fn a_wrong_graph_or_rate_is_refused() {
        for (stiffness, guess, rate) in
            [(4.0, -2.0, 0.0), (4.0, 2.0, 3.0), (4.0, 2.0, -3.0), (-4.0, 2.0, 0.0)]
        {
            assert!(slope(Multi::constant(stiffness), guess, rate).is_err(), "{stiffness} {guess} {rate}");
        }
    }
}
