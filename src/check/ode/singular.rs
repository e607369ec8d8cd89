//! Solutions that are regular at a singular point x = 0, on all of (0, 1]
//! (`proofs/ode.md`, Lemmas C4 and C5).

use super::field::Field;
use super::linear::LinearSystem;
use crate::check::algebra::{Majorant, Series, add_product_term, apply, product_term, solve};
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};
use crate::error::{Error, Result, require};

const STEP: &str = "the series at a rest state";

fn resonance() -> Error {
    Error::unproved(STEP, "an exponent may be resonant")
}

fn too_fast() -> Error {
    Error::unproved(STEP, "another solution may grow faster than the remainder")
}

fn require_rest<S: Scalar>(rates: &[S]) -> Result<()> {
    require(rates.iter().all(|rate| rate.mignitude() == 0.0), STEP, "the start is no rest state")
}

/// Each polynomial, with a last term ±`bound`·x^N.
fn with_remainders<S: Scalar>(polynomials: Vec<Vec<S>>, bounds: &[Mag]) -> Vec<Series<S>> {
    let close = |(mut y, &bound): (Vec<S>, &Mag)| {
        y.push(S::zero().widen(bound));
        Series::new(y)
    };
    polynomials.into_iter().zip(bounds).map(close).collect()
}

/// Encloses the solution of x·y′ = F(y, g(x)) that has the formal series with y(0) = `start`.
///
/// F(y(0), g(0)) = 0 is an identity of the caller's lemma, which intervals can only refute. Each of `given` has the same
/// order N, and holds the Taylor coefficients of g below N and its remainder over x^N.
/// So does the result for y.
pub fn regular_solution<T: Enclosure>(
    field: &Field<T>,
    start: &[T],
    given: &[Series<T>],
) -> Result<Vec<Series<T>>> {
    let (dimension, order) = (start.len(), given[0].order());
    require(given.iter().all(|g| g.order() == order), STEP, "the series differ in order")?;
    let mut y: Vec<Vec<T>> = start.iter().map(|&y| vec![y]).collect();
    let input = |y: &[Vec<T>], index: usize, n: usize| match y.get(index) {
        Some(y) => y.get(n).copied().unwrap_or_else(T::zero),
        None => given[index - dimension].coefficient(n),
    };
    let at_zero: Vec<T> = (0..dimension + given.len()).map(|index| input(&y, index, 0)).collect();
    require_rest(&field.value().at(&at_zero))?;
    let limit = field.jacobian_at(&at_zero);
    let mut jet = field.value().jet();
    for n in 1..order {
        jet.advance(n - 1, |index| input(&y, index, n - 1));
        jet.advance(n, |index| input(&y, index, n));
        let forcing = (0..dimension).map(|row| jet.output(row)).collect();
        let term = solve(T::constant(n as f64), &limit, forcing).ok_or_else(resonance)?;
        y.iter_mut().zip(term).for_each(|(y, term)| y.push(term));
    }

    let inputs = |bounds: &[Mag]| [with_remainders(y.clone(), bounds).as_slice(), given].concat();
    let mut trial = vec![Mag::ZERO; dimension];
    let defect: Vec<T> =
        field.value().on_series(&inputs(&trial)).iter().map(|rate| rate.coefficient(order)).collect();
    for _ in 0..4 {
        let ranges: Vec<T> = inputs(&trial).iter().map(Series::range).collect();
        let majorant = Majorant::of(&field.jacobian_at(&ranges));
        let bounds = majorant.steady_bound(T::constant(order as f64), &defect).ok_or_else(too_fast)?;
        if bounds.iter().zip(&trial).all(|(bound, trial)| bound < trial) {
            return Ok(with_remainders(y, &bounds));
        }
        trial = bounds.iter().map(|&bound| bound * 2 + Mag::TINY).collect();
    }
    Err(Error::unproved(STEP, "the remainder does not close"))
}

/// Encloses the solution of ℓ(x)·x·y′ = A(x)·y with y = `start` + O(x), for ℓ = `speed` > 0.
///
/// A(0)·`start` = 0 is an identity of the caller's lemma, which intervals can only refute. `speed` and the `profiles` are
/// series of the same order, as for [`regular_solution`].
pub fn regular_linear_solution<S: Scalar>(
    system: &LinearSystem<S>,
    speed: &Series<S::Real>,
    profiles: &[Series<S::Real>],
    start: &[S],
) -> Result<Vec<Series<S>>> {
    let order = speed.order();
    require(profiles.iter().all(|profile| profile.order() == order), STEP, "the series differ in order")?;
    let least_speed = S::Real::constant(speed.range().lower());
    require(least_speed.is_positive(), STEP, "the speed may vanish")?;
    let limit = system.matrix(&profiles.iter().map(|profile| profile.coefficient(0)).collect::<Vec<_>>());
    require_rest(&apply(&limit, start))?;
    let first_exponent = speed.coefficient(0);
    Majorant::of(&limit)
        .steady_bound(first_exponent, &vec![Scalar::zero(); start.len()])
        .ok_or_else(resonance)?;

    let (matrix, speed) = (system.along(profiles, Scalar::one()), speed.map(S::from_real));
    let mut y: Vec<Vec<S>> = start.iter().map(|&y| vec![y]).collect();
    let mut slopes: Vec<Vec<S>> = vec![vec![S::zero()]; start.len()];
    // Coefficient n of A·y − ℓ·x·y′.
    let residual = |y: &[Vec<S>], slopes: &[Vec<S>], n: usize| -> Vec<S> {
        let term = |row: usize| {
            kernel!(S, {
                let mut sum = S::empty_sum();
                for (column, entry) in matrix.row(row) {
                    add_product_term(&mut sum, entry.coefficients(), &y[*column], n);
                }
                S::total(sum)
            }) - product_term(speed.coefficients(), &slopes[row], n)
        };
        (0..y.len()).map(term).collect()
    };
    for n in 1..order {
        let shift = S::from_real(first_exponent * n as f64);
        let terms = solve(shift, &limit, residual(&y, &slopes, n)).ok_or_else(resonance)?;
        for ((y, slope), term) in y.iter_mut().zip(&mut slopes).zip(terms) {
            y.push(term);
            slope.push(term * n as f64);
        }
    }

    let excess = |row: usize| {
        let entries = matrix.row(row).iter().map(|(column, entry)| entry.excess(&y[*column], order));
        entries.fold(speed.excess(&slopes[row], order), |sum, excess| sum + excess)
    };
    let defect: Vec<_> = residual(&y, &slopes, order)
        .iter()
        .enumerate()
        .map(|(row, last)| last.abs_bound() + excess(row).get())
        .collect();
    let bounds = matrix
        .majorant::<S::Real>()
        .steady_bound(least_speed * order as f64, &defect)
        .ok_or_else(too_fast)?;
    Ok(with_remainders(y, &bounds))
}
