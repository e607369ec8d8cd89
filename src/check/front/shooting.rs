//! The orbits from a set of ionized states, each enclosed on the whole line.

use super::edge::LeadingEdge;
use super::rear::{Rear, RearTail};
use crate::check::Proved;
use crate::check::algebra::Expression;
use crate::check::arithmetic::{Backend, Enclosure, Mag, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Field, Flow, Pilot, Step};
use crate::error::{Result, require};
use crate::progress::Stage;

/// The front equations for (σ, u, y), at the speed v*.
pub fn front_field<T: Backend>(constants: &Constants) -> Field<T> {
    let [sigma, u, y] = [0, 1, 2].map(Expression::input);
    let [slowness, d, least_drift] =
        [constants.slowness, constants.diffusion, constants.drift(Multi::zero())].map(Expression::enclosed);
    let drift = least_drift + y.clone();
    let charge = slowness * (d.clone() * u.clone() + drift.clone() * sigma.clone()) - sigma.clone();
    let bend = -(drift * u.clone() + sigma * (charge.clone() + constants.rate_at(y))) / d;
    Field::new(&[u, bend, charge], constants.mantissa)
}

/// A hint for a [`Pilot`]: errors in y count against DΛ, since shooting leaves y(∞) only near 0.
pub fn floors<T: Backend>(constants: &Constants) -> [T; 3] {
    [T::zero(), T::zero(), T::from_multi(constants.diffusion * constants.decay)]
}

/// Whether the densities in `state` are negligible, so that the leading edge can take over.
pub fn has_arrived<T: Backend>(constants: &Constants, state: &[T], accuracy: Accuracy) -> bool {
    let [rate, decay] = [constants.rate, constants.decay].map(T::from_multi);
    [state[0], state[1] / decay]
        .into_iter()
        .all(|size| (size.midpoint() * 2.0 / rate).magnitude() < accuracy.tolerance())
}

/// The front equations at one accuracy.
pub(super) struct Shooting<'a, T: Enclosure> {
    constants: &'a Constants,
    accuracy: Accuracy,
    field: Field<T>,
    pilot: &'a dyn Pilot<T>,
    stage: &'a Stage<'a>,
}

/// Holds a set of orbits, from a cut on.
pub(super) struct Flight<'a, T> {
    pub steps: Vec<Step<T>>,
    pub edge: LeadingEdge<'a>,
    /// The state at the last cut, and its difference quotients.
    end: [[Multi; 3]; 2],
}

/// Holds the orbit of each σ⁻ in a set.
pub(super) struct Shot<'a, T> {
    pub rear: Proved<RearTail<T>>,
    pub flight: Flight<'a, T>,
    /// Holds the difference quotients of y(+∞) by σ⁻.
    pub secant: Multi,
    sigma_minus: Multi,
    /// The difference quotients at the rear cut hold on this set of σ⁻.
    neighbourhood: Multi,
}

impl<T> Shot<'_, T> {
    /// A set of σ⁻ with room for a Newton step of that `size`. In the neighbourhood the secant hardly widens.
    pub fn candidates(&self, size: Mag) -> Multi {
        let [tight, ample] =
            [9, 16].map(|eighths| self.sigma_minus.widen(size * eighths * Mag::power_of_two(-3)));
        if self.neighbourhood.contains(ample) { tight } else { ample }
    }
}

/// A shot also follows the difference quotients for σ⁻ within this relative distance.
const NEIGHBOURHOOD: Mag = Mag::power_of_two(-40);

impl<'a, T: Backend> Shooting<'a, T> {
    pub fn new(
        constants: &'a Constants,
        accuracy: Accuracy,
        pilot: &'a dyn Pilot<T>,
        stage: &'a Stage<'a>,
    ) -> Self {
        Self { constants, accuracy, field: front_field(constants), pilot, stage }
    }

    fn require_positive(&self, step: &Step<T>) -> Result<()> {
        let field = step.tube()[2].map(|y| -y).shifted(T::from_multi(self.constants.field));
        let is_positive =
            step.tube()[0].is_positive() && (self.constants.law.is_none() || field.is_positive());
        require(is_positive, "the front", "σ₀ or −E₀ may not be positive; try more digits")
    }

    /// Follows the orbits from `start`, and their difference quotients from `secant`, into the leading edge.
    pub fn fly(&self, start: &[T], secant: &[T]) -> Result<Flight<'a, T>> {
        let course = self.pilot.course(&self.field, &floors(self.constants), self.accuracy);
        let (mut flow, mut steps) = (Flow::new(&self.field, start, secant, course)?, Vec::new());
        while !has_arrived(self.constants, &flow.state(), self.accuracy) {
            let step = flow.advance(f64::INFINITY)?;
            self.require_positive(&step)?;
            steps.push(step);
            self.stage.tick()?;
        }
        let end = [flow.state(), flow.secant()].map(|values| [0, 1, 2].map(|index| values[index].to_multi()));
        Ok(Flight { steps, edge: LeadingEdge::new(self.constants, end[0])?, end })
    }

    pub fn shoot(&self, rear: &Rear<T>, sigma_minus: Multi) -> Result<Shot<'a, T>> {
        let neighbourhood = sigma_minus.widen(NEIGHBOURHOOD * sigma_minus.magnitude());
        let (tail, secant) = (rear.tail(sigma_minus)?, rear.secant(&*rear.tail(neighbourhood)?)?);
        let flight = self.fly(&tail.end, &secant)?;
        Ok(Shot {
            rear: tail,
            secant: flight.edge.limit_secant(flight.end[1])?,
            flight,
            sigma_minus,
            neighbourhood,
        })
    }

    /// The shot for a `wider` set of σ⁻. Where that is small, it follows from `shot` with no new steps.
    pub fn widen(&self, rear: &Rear<T>, shot: Shot<'a, T>, wider: Multi) -> Result<Shot<'a, T>> {
        let Shot { flight: Flight { steps, end: [state, secant], .. }, sigma_minus, neighbourhood, .. } =
            shot;
        let reach = (wider - sigma_minus).magnitude();
        let steps: Option<Vec<_>> = steps.into_iter().map(|step| step.with_neighbours(reach)).collect();
        let Some(steps) = steps.filter(|_| neighbourhood.contains(wider)) else {
            return self.shoot(rear, wider);
        };
        steps.iter().try_for_each(|step| self.require_positive(step))?;
        let end = [[0, 1, 2].map(|i| state[i] + secant[i] * Multi::zero().widen(reach)), secant];
        let flight = Flight { steps, edge: LeadingEdge::new(self.constants, end[0])?, end };
        let secant = flight.edge.limit_secant(secant)?;
        Ok(Shot { rear: rear.tail(wider)?, flight, secant, sigma_minus: wider, neighbourhood })
    }
}
