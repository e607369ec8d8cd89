//! Implicit steps in floats, on the extrema of a Chebyshev polynomial.

use crate::check::region::DEGREE;
use nalgebra::{DMatrix, DVector, Dyn, LU};
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The last node.
pub const LAST: usize = DEGREE + 1;
/// A Jacobian is kept for this many iterations.
const PATIENCE: usize = 12;

/// The values of `N` functions at the nodes.
pub type Values<const N: usize> = [[f64; N]; LAST + 1];

/// The nodes, from −1 to 1.
pub fn node(index: usize) -> f64 {
    -(PI * index as f64 / LAST as f64).cos()
}

/// 1/2 at the ends, and else 1.
pub fn weight(index: usize) -> f64 {
    if index.is_multiple_of(LAST) { 0.5 } else { 1.0 }
}

static DERIVATIVE: LazyLock<Values<{ LAST + 1 }>> = LazyLock::new(|| {
    let entry =
        |i: usize, j: usize| weight(j) / weight(i) * (-1f64).powi((i + j) as i32) / (node(i) - node(j));
    let diagonal = |i: usize| -(0..=LAST).filter(|&j| j != i).map(|j| entry(i, j)).sum::<f64>();
    from_fn(|i| from_fn(|j| if i == j { diagonal(i) } else { entry(i, j) }))
});

/// One step. It keeps its solution and its Jacobian as the start for a similar problem.
#[derive(Clone, Default)]
pub struct Collocation<const N: usize>(Option<(Values<N>, LU<f64, Dyn, Dyn>)>);

impl<const N: usize> Collocation<N> {
    /// Solves z′ = `rate`(node, z) with z = `start` at the first node, or else at the last.
    pub fn solve(
        &mut self,
        is_forward: bool,
        start: [f64; N],
        rate: impl Fn(usize, &[f64; N]) -> [f64; N],
    ) -> Option<Values<N>> {
        let (derivative, first) = (&*DERIVATIVE, usize::from(is_forward));
        let factors = |values: &Values<N>| {
            let mut matrix = DMatrix::from_fn(N * LAST, N * LAST, |row, column| {
                if row % N == column % N { derivative[first + row / N][first + column / N] } else { 0.0 }
            });
            for column in 0..N * LAST {
                let (at, mut moved) = (first + column / N, values[first + column / N]);
                moved[column % N] += 1e-7;
                let (here, there) = (rate(at, &values[at]), rate(at, &moved));
                (0..N).for_each(|i| matrix[(column / N * N + i, column)] -= (there[i] - here[i]) / 1e-7);
            }
            matrix.lu()
        };
        let (mut values, mut lu) =
            self.0.take().unwrap_or_else(|| ([start; LAST + 1], factors(&[start; LAST + 1])));
        values[if is_forward { 0 } else { LAST }] = start;
        let mut last_change = f64::INFINITY;
        for iteration in 1..6 * PATIENCE {
            let defect = |at: usize| {
                let rate = rate(at, &values[at]);
                from_fn::<_, N, _>(|i| {
                    (0..=LAST).map(|j| derivative[at][j] * values[j][i]).sum::<f64>() - rate[i]
                })
            };
            let mut change = DVector::from_iterator(N * LAST, (first..first + LAST).flat_map(defect));
            lu.solve_mut(&mut change).then_some(())?;
            change.iter().enumerate().for_each(|(at, change)| values[first + at / N][at % N] -= change);
            let size = change.norm();
            // Complex graphs need only show a sign.
            if size < if N > 6 { 1e-4 } else { 1e-10 } {
                self.0 = Some((values, lu));
                return Some(values);
            }
            if iteration % PATIENCE == 0 || size > 0.5 * last_change {
                lu = factors(&values);
            }
            last_change = Some(size).filter(|size| size.is_finite())?;
        }
        None
    }
}
