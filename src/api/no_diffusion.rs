//! Fronts and growth rates at D = 0.

use super::front::Front;
use super::options::relative_width;
use crate::arithmetic::Exact;
use crate::dispersion::Goal;
use crate::error::Result;
use crate::limits::{JumpFront, ProvedZero, Ripple, ZeroPlan};
use crate::model::Parameters;
use crate::precision::Precision;

/// The front, with σ⁻ as narrow as the `goal` asks.
pub(super) fn jump_front(parameters: &Parameters, goal: Goal) -> Result<JumpFront> {
    goal.climb(goal.bits(0).saturating_sub(20), |precision| {
        let front = JumpFront::prove(parameters, precision)?;
        let width = relative_width(front.sigma_minus());
        Ok((front, width))
    })
}

impl Front {
    /// s(k) for `k` > 0, and what its proof started from.
    pub(super) fn growth_at_jump(&self, k: &Exact) -> Result<(ProvedZero, (Precision, ZeroPlan))> {
        let (goal, stage) = (self.options.goal(), self.options.progress.stage("proving the growth rate", 0));
        let fast = Ripple::new(self.parameters(), k, Precision::FAST)?;
        let mut plan = fast.plan(None)?;
        goal.climb(goal.bits(12), |precision| {
            stage.tick();
            let zero = if precision == Precision::FAST {
                fast.prove(&plan)?
            } else {
                let ripple = Ripple::new(self.parameters(), k, precision)?;
                plan = ripple.plan(Some(&plan))?;
                ripple.prove(&plan)?
            };
            Ok(((zero, (precision, plan.clone())), relative_width(zero.at)))
        })
    }
}
