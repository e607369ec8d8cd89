//! Bounds of an error e with e′ = Je + d, and of its slope (`proofs/region.md`, Lemma R5).

use super::STEP;
use super::model::{Held, Size};
use crate::check::algebra::Majorant;
use crate::check::arithmetic::{Enclosure, Mag};
use crate::error::{Error, Result};
use std::array::from_fn;

/// How often a tube is enlarged before its check fails.
const ATTEMPTS: usize = 40;

fn unbounded() -> Error {
    Error::unproved(STEP, "the error of an approximate solution has no bound")
}

/// Bounds of a matrix J.
pub(super) struct Comparison<T, const N: usize> {
    majorant: Majorant<T>,
    sizes: [[Size; N]; N],
}

impl<T: Enclosure, const N: usize> Comparison<T, N> {
    pub fn of<V: Held<T>>(jacobian: &[[V; N]; N]) -> Self {
        Self::capped(jacobian, |_| f64::INFINITY)
    }

    /// The same, with a second upper bound of the real part of each diagonal entry. Where positive factors vary
    /// widely, the product of their ranges is sharper than the range of their model.
    pub fn capped<V: Held<T>>(jacobian: &[[V; N]; N], cap: impl Fn(usize) -> f64) -> Self {
        let sizes = jacobian.each_ref().map(|row| row.each_ref().map(V::size));
        let diagonal = |i: usize| T::constant(jacobian[i][i].range().upper().min(cap(i)));
        Self { majorant: Majorant::new(N, diagonal, |i, j| sizes[i][j].value), sizes }
    }

    /// The size of Je + d, for an e with at most these `values` and no slope.
    fn image(&self, values: &[Mag], defect: &[Size; N]) -> [Size; N] {
        let error = |j: usize| Size { value: values[j], slope: Mag::ZERO };
        from_fn(|i| (0..N).fold(defect[i], |sum, j| sum + self.sizes[i][j] * error(j)))
    }

    /// Bounds of e on a step of length 1, and at its end.
    pub fn step(&self, start: &[Size; N], defect: &[Size; N]) -> Result<[[Size; N]; 2]> {
        let ((growth, mean), positive) =
            (self.majorant.growth().ok_or_else(unbounded)?, self.majorant.positive_part());
        let sum = |a: &[Mag], b: &[Mag]| from_fn::<_, N, _>(|i| a[i] + b[i]);
        let bounds = |start: [Mag; N], forcing: [Mag; N]| {
            let rise = mean.apply(&sum(&positive.apply(&start), &forcing));
            [sum(&start, &rise), sum(&growth.apply(&start), &mean.apply(&forcing))]
        };
        let values = bounds(start.map(|size| size.value), defect.map(|size| size.value));
        let slopes =
            bounds(start.map(|size| size.slope), self.image(&values[0], defect).map(|size| size.slope));
        Ok(from_fn(|place| from_fn(|i| Size { value: values[place][i], slope: slopes[place][i] })))
    }

    /// Bounds of e on a tail, if it starts from 0. The weight of slopes falls at the rate `fall` or less, and
    /// the logarithm of the clock of each row has at most the slope `skew`.
    pub fn tail(&self, defect: &[Size; N], fall: Mag, skew: Mag) -> Result<[Size; N]> {
        let steady = |rate: T, forcing: [Mag; N]| {
            self.majorant.steady_bound(rate, &forcing.map(|d| T::constant(d.get()))).ok_or_else(unbounded)
        };
        let values = steady(T::zero(), defect.map(|size| size.value))?;
        let forcing = self.image(&values, defect).map(|size| size.slope + skew * size.value);
        let slopes = steady(-T::constant(fall.get()), forcing)?;
        Ok(from_fn(|i| Size { value: values[i], slope: slopes[i] }))
    }
}

/// Finds a tube of `count` radii for which `bound` gives errors that are strictly smaller, in value and in
/// slope. It returns what came with those.
pub(super) fn self_consistent<R>(
    count: usize,
    bound: impl Fn(&[Size]) -> Result<(Vec<Size>, R)>,
) -> Result<R> {
    let mut tube = vec![Size::ZERO; count];
    for _ in 0..ATTEMPTS {
        let (errors, result) = bound(&tube)?;
        assert_eq!(errors.len(), count);
        if errors
            .iter()
            .zip(&tube)
            .all(|(error, radius)| error.value < radius.value && error.slope < radius.slope)
        {
            return Ok(result);
        }
        let larger = |error: Mag| error + error * Mag::power_of_two(-3) + Mag::power_of_two(-60);
        tube = errors
            .iter()
            .map(|error| Size { value: larger(error.value), slope: larger(error.slope) })
            .collect();
    }
    Err(unbounded())
}
