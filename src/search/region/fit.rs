//! Polynomials in the time and the parameters, by least squares on Chebyshev nodes.

use super::collocation::{LAST, Values, node, weight};
use crate::check::region::{Axis, DEGREE, Polynomial, TERMS, grade, monomials};
use nalgebra::DMatrix;
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// An axis of a parameter that does not vary.
pub const FIXED: Axis = Axis { centre: 0.0, radius: 0.0 };

fn chebyshev(degree: usize, x: f64) -> f64 {
    (degree as f64 * x.acos()).cos()
}

/// For each Chebyshev monomial, its coefficients in powers.
static POWERS: LazyLock<Vec<Vec<(usize, f64)>>> = LazyLock::new(|| {
    let mut single = [[0.0; DEGREE + 1]; DEGREE + 1];
    (single[0][0], single[1][1]) = (1.0, 1.0);
    for n in 2..=DEGREE {
        single[n] = from_fn(|j| j.checked_sub(1).map_or(0.0, |j| 2.0 * single[n - 1][j]) - single[n - 2][j]);
    }
    let row = |from: &[usize; 5]| {
        let terms = monomials().iter().map(|to| (0..5).map(|i| single[from[i]][to[i]]).product::<f64>());
        terms.enumerate().filter(|(_, term)| *term != 0.0).collect()
    };
    monomials().iter().map(row).collect()
});

/// Points in the four parameters, from whose values polynomials of one degree follow.
pub struct Fit {
    /// The last parameter changes most slowly from one to the next, and then the second.
    pub points: Vec<[f64; 4]>,
    /// The place of each monomial, its power of the time, and the weights of the points in its coefficient.
    terms: Vec<(usize, usize, Vec<f64>)>,
}

impl Fit {
    pub fn new(axes: [Axis; 4], degree: usize) -> Self {
        let count = degree / 2 + 1;
        let counts = axes.map(|axis| if axis.radius < 1e-10 { 1 } else { count });
        let index = |n: usize| [n / count % count, n / count.pow(2) % count, n % count, n / count.pow(3)];
        // With four axes, a Latin cube has enough points.
        let is_taken = |at: &[usize; 4]| {
            (0..4).all(|i| at[i] < counts[i])
                && (counts.contains(&1) || at.iter().sum::<usize>() % count == 0)
        };
        let place =
            |at: [usize; 4]| from_fn::<_, 4, _>(|i| (PI * (at[i] as f64 + 0.5) / counts[i] as f64).cos());
        let nodes = Vec::from_iter((0..count.pow(4)).map(index).filter(is_taken).map(place));

        let is_kept =
            |powers: &[usize; 5]| grade(*powers) <= degree && (0..4).all(|i| powers[i + 1] < counts[i]);
        let basis = Vec::from_iter(monomials().iter().filter(|powers| powers[0] == 0 && is_kept(powers)));
        let values = DMatrix::<f64>::from_fn(basis.len(), nodes.len(), |term, at| {
            (0..4).map(|i| chebyshev(basis[term][i + 1], nodes[at][i])).product()
        });
        let weights = (&values * values.transpose()).lu().solve(&values).expect("the nodes fix a polynomial");
        let term = |(place, powers): (usize, &[usize; 5])| {
            let row = is_kept(powers).then(|| basis.iter().position(|other| other[1..] == powers[1..]))??;
            Some((place, powers[0], weights.row(row).iter().copied().collect()))
        };
        Self {
            points: nodes.iter().map(|x| from_fn(|i| axes[i].centre + axes[i].radius * x[i])).collect(),
            terms: monomials().iter().enumerate().filter_map(term).collect(),
        }
    }

    /// The polynomials of `N` functions on one step, from their `values` at each point.
    pub fn polynomials<'a, const N: usize>(
        &self,
        values: impl Iterator<Item = &'a Values<N>>,
    ) -> [Polynomial; N] {
        static IN_TIME: LazyLock<[[f64; LAST + 1]; DEGREE + 1]> = LazyLock::new(|| {
            let share = |n: usize| if n == 0 { 1.0 } else { 2.0 } / LAST as f64;
            from_fn(|n| from_fn(|i| share(n) * weight(i) * chebyshev(n, node(i))))
        });
        let series = |values: &Values<N>| {
            IN_TIME.map(|row| from_fn::<_, N, _>(|j| (0..=LAST).map(|i| row[i] * values[i][j]).sum::<f64>()))
        };
        let (series, mut result) = (Vec::from_iter(values.map(series)), [[0.0; TERMS]; N]);
        for (place, power, weights) in &self.terms {
            for (j, polynomial) in result.iter_mut().enumerate() {
                let term: f64 = weights.iter().zip(&series).map(|(weight, at)| weight * at[*power][j]).sum();
                POWERS[*place].iter().for_each(|(to, factor)| polynomial[*to] += factor * term);
            }
        }
        result
    }
}
