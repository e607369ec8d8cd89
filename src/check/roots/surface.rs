//! A real function of two variables, with its first derivatives (`proofs/roots.md`, Lemmas F1 and F3).

use super::interpolant::{Interpolant, semi_axes};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Backend, Ball, Enclosure, Mag, Multi, Scalar};

/// Σ rowⱼ(x)·Tⱼ(y).
#[derive(Clone, Debug)]
struct Polynomial(Vec<Chebyshev<Ball>>);

impl Polynomial {
    fn transposed(&self) -> Self {
        let column = |i: usize| Chebyshev::new(self.0.iter().map(|row| row.coefficients()[i]).collect());
        Self((0..self.0[0].coefficients().len()).map(column).collect())
    }

    /// By x and by y.
    fn derivatives(&self) -> [Self; 2] {
        let by_x = |polynomial: &Self| Self(polynomial.0.iter().map(Chebyshev::derivative).collect());
        [by_x(self), by_x(&self.transposed()).transposed()]
    }

    /// A bound of its values on [−1, 1]².
    fn norm(&self) -> Mag {
        Ball::sum(self.0.iter().map(|row| row.norm(1.0))).magnitude()
    }
}

/// A function that is within `error` of a polynomial on [−1, 1]².
#[derive(Clone, Debug)]
pub struct Surface {
    polynomial: Polynomial,
    /// Bounds of the two derivatives of the polynomial.
    steepness: [Mag; 2],
    error: Mag,
}

/// The centre and the radius of an interval. The centre is undefined unless the interval lies in [−1, 1].
fn centred(x: Multi) -> (Ball, Mag) {
    let is_inside = Multi::between(-1.0, 1.0).contains(x);
    let centre = Multi::constant(if is_inside { x.estimate() } else { f64::NAN });
    (Ball::from_multi(centre), (x - centre).magnitude())
}

/// The polynomial with the centres of `coefficients`, and a bound of what their radii add on [−1, 1].
/// Clenshaw's rule would magnify the n-th radius by up to 2.4ⁿ.
fn centres(coefficients: &[Ball]) -> (Chebyshev<Ball>, Mag) {
    let spread = Ball::sum_up(coefficients.iter().map(|c| c.radius()));
    (Chebyshev::new(coefficients.iter().map(|c| c.midpoint()).collect()), spread)
}

impl Surface {
    fn new(polynomial: Polynomial, error: Mag) -> Self {
        let (rows, spreads): (_, Vec<_>) = polynomial.0.iter().map(|row| centres(row.coefficients())).unzip();
        let (polynomial, error) = (Polynomial(rows), error + Ball::sum_up(spreads));
        Self { steepness: polynomial.derivatives().map(|slope| slope.norm()), polynomial, error }
    }

    /// The function of a `model`, and its derivatives by x and by y. Their errors follow by Cauchy's estimate.
    pub fn with_derivatives(model: &Interpolant<Multi>) -> [Self; 3] {
        let polynomial = Polynomial(model.rows.iter().map(|row| row.map(Ball::from_multi)).collect());
        let error = |axis: usize| {
            (Multi::constant(model.error.get()) / (semi_axes(model.inner[axis]).0 - 1.0)).magnitude()
        };
        let [by_x, by_y] = polynomial.derivatives();
        [Self::new(polynomial, model.error), Self::new(by_x, error(0)), Self::new(by_y, error(1))]
    }

    /// Gives for each y an enclosure of the values on `x` × y, by the mean value theorem.
    pub fn over(&self, x: Multi) -> impl Fn(Multi) -> Ball {
        let (x, reach) = centred(x);
        let (section, spread) = centres(&Vec::from_iter(self.polynomial.0.iter().map(|row| row.at(x))));
        let (error, steepness) = (self.error + spread + self.steepness[0] * reach, self.steepness[1]);
        move |y| {
            let (y, reach) = centred(y);
            section.at(y).widen(error + steepness * reach)
        }
    }
}
