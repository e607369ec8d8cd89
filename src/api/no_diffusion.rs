//! Growth rates at D = 0.

use super::front::Front;
use super::options::relative_width;
use crate::check::arithmetic::Exact;
use crate::check::precision::Precision;
use crate::check::{ProvedZero, Ripple, ZeroPlan};
use crate::error::Result;

impl Front {
    /// s(k) for `k` > 0, and what its proof started from.
    pub(super) fn growth_at_jump(&self, k: &Exact) -> Result<(ProvedZero, (Precision, ZeroPlan))> {
        let (goal, stage) = (self.options.goal(), self.options.progress.stage("proving the growth rate", 0));
        let fast = Ripple::new(self.parameters(), k, Precision::FAST)?;
        let mut plan = fast.plan(None)?;
        goal.climb(goal.bits(12), |precision| {
            stage.tick()?;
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
