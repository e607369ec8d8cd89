//! The orbit that leaves the ionized state, with the field as the variable
//! (`proofs/front.md`, Lemmas D2 and D3).

use crate::check::Proved;
use crate::check::algebra::{Expression, Series};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Field, regular_solution};
use crate::error::{Error, Result, require};

const STEP: &str = "the rear tail";

/// The rear of an orbit, for e = e₁·x with x in (0, 1]. Each series holds the Taylor
/// coefficients below its order, and the remainder.
#[derive(Clone, Debug)]
pub struct RearTail<T> {
    pub sigma: Series<T>,
    /// w = u/e.
    pub bend: Series<T>,
    pub field: Series<T>,
    /// λ = e′/e.
    pub speed: Series<T>,
    /// f(e).
    pub rate: Series<T>,
    /// f′(e).
    pub rate_slope: Series<T>,
    /// (σ, u, y) at the cut.
    pub end: [T; 3],
}

/// The equations for (σ, w) in x, up to the cut e₁.
pub struct Rear<'a, T: Enclosure> {
    constants: &'a Constants,
    equations: Field<T>,
    /// e and α.
    given: [Series<T>; 2],
    rate_slope: Series<T>,
}

impl<'a, T: Backend> Rear<'a, T> {
    /// Checks that series of that `order` hold the law up to the field `cut` > 0.
    pub fn new(constants: &'a Proved<Constants>, cut: f64, order: usize) -> Result<Self> {
        let law = constants.law.as_ref().filter(|_| cut > 0.0 && cut.is_finite() && order > 0);
        let law = law.ok_or_else(|| Error::unproved(STEP, "its cut is malformed"))?;
        let [sigma, w, e, alpha] = [0, 1, 2, 3].map(Expression::input);
        let [v, d] = [constants.speed, constants.diffusion].map(Expression::enclosed);
        let lambda = (sigma.clone() - d.clone() * w.clone()) / v.clone();
        let pull = (sigma.clone() * alpha + (v - e.clone()) * w.clone()) / lambda.clone();
        let components = [e * (w.clone() / lambda), (sigma - pull) / d - w];
        let [alpha, rate_slope] = law.near_zero::<T>(cut, order, constants.mantissa)?;
        let e = Series::monomial(
            T::from_multi(Multi::constant(cut).with_precision(constants.mantissa)),
            1,
            order,
        );
        Ok(Self {
            constants,
            equations: Field::new(&components, constants.mantissa),
            given: [e, alpha],
            rate_slope,
        })
    }

    /// Holds the tail of each orbit with its σ⁻ in `sigma_minus`.
    pub fn tail(&self, sigma_minus: Multi) -> Result<Proved<RearTail<T>>> {
        let (constants, lambda) = (self.constants, self.constants.rear_rate(sigma_minus));
        let start = [sigma_minus, lambda * lambda].map(T::from_multi);
        let [sigma, bend]: [_; 2] =
            regular_solution(&self.equations, &start, &self.given)?.try_into().expect("two components");
        let [field, diffusion, slowness] =
            [constants.field, constants.diffusion, constants.slowness].map(T::from_multi);
        let speed = &(&sigma - &(&bend * diffusion)) * slowness;
        require(speed.range().is_positive() && sigma.range().is_positive(), STEP, "σ or e′ may vanish")?;
        let [e, alpha] = self.given.clone();
        let end = [sigma.end(), bend.end() * e.end(), field - e.end()];
        Ok(Proved(RearTail {
            sigma,
            bend,
            rate: &e * &alpha,
            field: e,
            speed,
            rate_slope: self.rate_slope.clone(),
            end,
        }))
    }

    /// Holds the difference of the states of two orbits in `tail` at the cut, over that of their σ⁻.
    pub(super) fn secant(&self, tail: &RearTail<T>) -> Result<[T; 3]> {
        // The first row is linear in e = x·e₁, and the range of e holds e₁: so this bounds that row over x.
        let ranges = [&tail.sigma, &tail.bend, &self.given[0], &self.given[1]].map(Series::range);
        let jacobian = self.equations.jacobian_at(&ranges);
        let follows = -jacobian[(1, 0)] / jacobian[(1, 1)];
        let drift = jacobian[(0, 0)].abs_bound() + jacobian[(0, 1)].abs_bound() * follows.abs_bound();
        let is_bounded = jacobian[(1, 1)].is_negative() && drift.is_below(T::one());
        require(is_bounded, STEP, "its dependence on σ⁻ is not bounded")?;
        let sigma = T::one().widen((drift / (-drift + 1.0)).magnitude());
        Ok([sigma, sigma * follows * tail.field.end(), T::zero()])
    }
}
