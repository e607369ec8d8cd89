//! The orbit that leaves the ionized state, with the field as the variable
//! (`proofs/front.md`, Lemmas D2 and D3).

use crate::check::algebra::{Expression, Series};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Field, regular_solution};
use crate::error::{Error, Result, require};

/// The rear of an orbit, for e = e₁·x with x in (0, 1]. Each series holds the Taylor
/// coefficients below its order, and the remainder.
#[derive(Clone, Debug)]
pub struct RearTail<T> {
    pub sigma: Series<T>,
    pub rho: Series<T>,
    pub field: Series<T>,
    /// λ = e′/e = (σ − ρ)/e.
    pub speed: Series<T>,
    /// f(e).
    pub rate: Series<T>,
    /// f′(e).
    pub rate_slope: Series<T>,
}

/// The equations for (ρ, λ) in x, up to the cut e₁.
pub(super) struct Rear<T: Enclosure> {
    equations: Field<T>,
    /// e, α and f.
    given: [Series<T>; 3],
    rate_slope: Series<T>,
}

impl<T: Backend> Rear<T> {
    /// Chooses a cut at which the tail from `sigma_minus` is about as accurate as asked.
    pub fn new(constants: &Constants, sigma_minus: Multi, accuracy: Accuracy) -> Result<Self> {
        let mut cut = first_cut(constants, sigma_minus.estimate(), accuracy);
        for _ in 0..6 {
            let rear = Self::with_cut(constants, cut, accuracy.order)?;
            let is_sharp = |y: &Series<T>| {
                y.coefficient(y.order()).magnitude() < 100.0 * accuracy.tolerance() * y.norm().magnitude()
            };
            if rear
                .tail(constants, sigma_minus)
                .is_ok_and(|tail| is_sharp(&tail.rho) && is_sharp(&tail.speed))
            {
                return Ok(rear);
            }
            cut *= 0.5;
        }
        Self::with_cut(constants, cut, accuracy.order)
    }

    pub fn with_cut(constants: &Constants, cut: f64, order: usize) -> Result<Self> {
        let [rho, lambda, e, alpha, f] = [0, 1, 2, 3, 4].map(Expression::input);
        let [v, d] = [constants.speed, constants.diffusion].map(Expression::enclosed);
        let ratio = rho / lambda.clone() + e;
        let components =
            [-ratio.clone() * f / v.clone(), (ratio.clone() - v.clone()) / d + ratio * alpha / v - lambda];
        let [alpha, rate_slope] = constants.law.near_zero::<T>(cut, order, constants.mantissa)?;
        let e = Series::monomial(
            T::from_multi(Multi::constant(cut).with_precision(constants.mantissa)),
            1,
            order,
        );
        let f = &e * &alpha;
        Ok(Self { equations: Field::new(&components, constants.mantissa), given: [e, alpha, f], rate_slope })
    }

    /// Holds the tail of each orbit with its σ⁻ in `sigma_minus`.
    pub fn tail(&self, constants: &Constants, sigma_minus: Multi) -> Result<RearTail<T>> {
        let start = [sigma_minus, constants.rear_rate(sigma_minus)].map(T::from_multi);
        let [rho, speed]: [_; 2] =
            regular_solution(&self.equations, &start, &self.given)?.try_into().expect("two components");
        require(
            speed.range().is_positive() && rho.range().is_positive(),
            "the rear tail",
            "ρ or e′ may vanish",
        )?;
        let [field, _, rate] = self.given.clone();
        let sigma = &rho + &(&speed * &field);
        Ok(RearTail { sigma, rho, field, speed, rate, rate_slope: self.rate_slope.clone() })
    }

    /// Holds the difference of the states of two orbits in `tail` at the cut, over that of their σ⁻.
    pub fn secant(&self, tail: &RearTail<T>) -> Result<Vec<T>> {
        let (cut, alpha) = (tail.field.end(), self.given[1].range());
        // The first row is linear in f, and |f| ≤ x·e₁·|α|: so this bounds that row over x.
        let jacobian = self.equations.jacobian_at(&[
            tail.rho.range(),
            tail.speed.range(),
            tail.field.range(),
            alpha,
            cut * alpha,
        ]);
        let follows = -jacobian[(1, 0)] / jacobian[(1, 1)];
        let drift = jacobian[(0, 0)].abs_bound() + jacobian[(0, 1)].abs_bound() * follows.abs_bound();
        if !(jacobian[(1, 1)].is_negative() && drift.is_below(T::one())) {
            return Err(Error::unproved("the rear tail", "its dependence on σ⁻ is not bounded"));
        }
        let rho = T::one().widen((drift / (-drift + 1.0)).magnitude());
        Ok(vec![rho * (cut * follows + 1.0), rho, T::zero()])
    }
}

/// The series has a radius of about |E∞|. A flat law must also be negligible below the cut.
fn first_cut(constants: &Constants, sigma_minus: f64, accuracy: Accuracy) -> f64 {
    let field = constants.field.estimate();
    let mut cut = 0.5 * field * accuracy.tolerance().powf(1.0 / accuracy.order as f64);
    if let Some(limit) = constants.law.flat_below(accuracy.order) {
        let slope = constants.law.rate(Expression::input(0)).derivative(0).to_float_function();
        cut = cut.min(0.99 * limit.to_f64());
        for _ in 0..500 {
            if slope(cut) <= 10.0 * accuracy.tolerance() * sigma_minus / field {
                break;
            }
            cut *= 0.97;
        }
    }
    cut
}

impl<T: Enclosure> RearTail<T> {
    /// (σ, ρ, e) at `x` ⊂ [0, 1].
    pub fn state(&self, x: T) -> [T; 3] {
        [&self.sigma, &self.rho, &self.field].map(|series| series.at(x))
    }
}
