//! The orbits from a set of ionized states, each enclosed on the whole line.

use super::edge::LeadingEdge;
use super::rear::{Rear, RearTail};
use crate::check::algebra::Expression;
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Field, Flow, Step};
use crate::error::{Result, require};
use crate::progress::Stage;

/// The front equations for (σ, ρ, e), at the speed v*.
pub fn front_field<T: Backend>(constants: &Constants) -> Field<T> {
    let [sigma, rho, e] = [0, 1, 2].map(Expression::input);
    let [v, d] = [constants.speed, constants.diffusion].map(Expression::enclosed);
    let charge = sigma.clone() - rho;
    let components = [
        (e.clone() * sigma.clone() - v.clone() * charge.clone()) / d,
        -(sigma * constants.law.rate(e)) / v,
        charge,
    ];
    Field::new(&components, constants.mantissa)
}

/// Whether the densities in `state` are negligible, so that the leading edge can take over.
pub(super) fn has_arrived<T: Enclosure>(constants: &Constants, state: &[T], accuracy: Accuracy) -> bool {
    state[0].estimate().abs() + state[1].estimate().abs() < accuracy.tolerance() * constants.rate.estimate()
}

/// The shooting problem at one accuracy.
pub(super) struct Shooting<'a, T: Enclosure> {
    pub constants: &'a Constants,
    pub accuracy: Accuracy,
    pub rear: Rear<T>,
    pub field: Field<T>,
}

/// Holds the orbit of each σ⁻ in a set.
pub(super) struct Shot<'a, T> {
    pub rear: RearTail<T>,
    pub steps: Vec<Step<T>>,
    pub edge: LeadingEdge<'a>,
    /// Holds the difference quotients of e(+∞) by σ⁻.
    pub secant: Multi,
    sigma_minus: Multi,
    /// The difference quotients at the rear cut hold on this set of σ⁻.
    neighbourhood: Multi,
    /// The state at the last cut, and its difference quotients.
    end: [[Multi; 3]; 2],
}

/// A shot also follows the difference quotients for σ⁻ within this relative distance.
const NEIGHBOURHOOD: f64 = 1e-12;

fn require_positive<T: Enclosure>(step: &Step<T>) -> Result<()> {
    let is_positive = step.tube[0].range().is_positive() && step.tube[2].range().is_positive();
    require(is_positive, "the front", "σ₀ or −E₀ may not be positive; try more digits")
}

impl<'a, T: Backend> Shooting<'a, T> {
    /// `sigma_minus` is a guess, which only places the rear cut.
    pub fn new(constants: &'a Constants, sigma_minus: Multi, accuracy: Accuracy) -> Result<Self> {
        let rear = Rear::new(constants, sigma_minus, accuracy)?;
        Ok(Self { constants, accuracy, rear, field: front_field(constants) })
    }

    pub fn shoot(&self, sigma_minus: Multi, stage: &Stage) -> Result<Shot<'a, T>> {
        let rear = self.rear.tail(self.constants, sigma_minus)?;
        let neighbourhood = sigma_minus.widen(NEIGHBOURHOOD * sigma_minus.magnitude());
        let secant = self.rear.secant(&self.rear.tail(self.constants, neighbourhood)?)?;
        let mut flow = Flow::new(&self.field, &rear.state(T::one()), self.accuracy).with_secant(secant);
        let mut steps = Vec::new();
        while !has_arrived(self.constants, &flow.state(), self.accuracy) {
            let step = flow.advance(f64::INFINITY)?;
            require_positive(&step)?;
            steps.push(step);
            stage.tick()?;
        }
        let end = [flow.state(), flow.secant()].map(|values| [0, 1, 2].map(|index| values[index].to_multi()));
        let edge = LeadingEdge::new(self.constants, end[0])?;
        Ok(Shot { rear, steps, secant: edge.limit_secant(end[1])?, edge, sigma_minus, neighbourhood, end })
    }

    /// The shot for a `wider` set of σ⁻. Where that is small, it follows from `shot` with no new steps.
    pub fn widen(&self, shot: Shot<'a, T>, wider: Multi, stage: &Stage) -> Result<Shot<'a, T>> {
        let Shot { steps, sigma_minus, neighbourhood, end: [state, secant], .. } = shot;
        let reach = (wider - sigma_minus).magnitude();
        let steps: Option<Vec<_>> = steps.into_iter().map(|step| step.with_neighbours(reach)).collect();
        let Some(steps) = steps.filter(|_| neighbourhood.contains(wider)) else {
            return self.shoot(wider, stage);
        };
        steps.iter().try_for_each(require_positive)?;
        let end = [[0, 1, 2].map(|i| state[i] + secant[i] * Multi::between(-reach, reach)), secant];
        let (rear, edge) =
            (self.rear.tail(self.constants, wider)?, LeadingEdge::new(self.constants, end[0])?);
        Ok(Shot {
            rear,
            steps,
            secant: edge.limit_secant(secant)?,
            edge,
            sigma_minus: wider,
            neighbourhood,
            end,
        })
    }
}
