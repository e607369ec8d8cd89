//! The precision for an eigenfunction, and a front that reaches far enough back for it.

use super::front::cut_near;
use super::goal::{Goal, relative_width};
use super::growth::{Found, bits_lost};
use super::ladder::Ladder;
use super::ode::Navigator;
use crate::check::arithmetic::{Enclosure, Exact, Scalar};
use crate::check::evans::{Eigenfunction, Evans};
use crate::check::front::{AnyConnection, FrontPlan};
use crate::error::Result;
use std::sync::Arc;

/// The rear cut is at most at this share of |E∞|, which is some 7 lengths 1/λ⁻ behind the front.
const REAR_SHARE: f64 = 1.0 / 4096.0;

/// The largest width in any component, over the largest size of that component.
fn width(function: &Eigenfunction) -> f64 {
    let nodes: Vec<_> = function.nodes().collect();
    let share = |index: usize| {
        let column = || nodes.iter().map(|values| values[index]);
        2.0 * column().map(|value| value.radius().get()).fold(0.0, f64::max)
            / column().map(|value| value.mignitude()).fold(0.0, f64::max)
    };
    (0..4).map(share).fold(0.0, f64::max)
}

impl Ladder {
    /// The growth rate at `k` > 0, and its eigenfunction. Unless digits are demanded, that aims at three fewer.
    pub fn mode(&self, k: &Exact, goal: Goal) -> Result<(Found<Arc<Evans>>, Eigenfunction)> {
        let lost = bits_lost(&*self.provable_level(0)?, k);
        self.climb(goal, goal.bits(lost), |level| {
            let (constants, precision) = (level.constants(), level.precision());
            let found =
                self.growth(k, Goal::Aim(0.5f64.powi(precision.bits.saturating_sub(lost + 6) as i32)))?;
            self.progress.stage("enclosing the eigenfunction", 0);
            let sigma_minus = Exact::near(level.front().sigma_minus(), precision.front().bits + 8);
            let cut = (cut_near(constants, &sigma_minus, precision) / 16.0)
                .min(REAR_SHARE * constants.field.estimate());
            let plan = FrontPlan::Ionized { sigma_minus, cut };
            let guide = Arc::new(Navigator(self.progress.clone()));
            let front = AnyConnection::prove(constants, &plan, precision, &*guide, &self.progress)?;
            let function = Eigenfunction::prove(level, &front, (k, &found.zero), guide)?;
            // Between the nodes it is a little wider.
            let weight = if matches!(goal, Goal::Aim(_)) { 0.001 } else { 4.0 };
            let width = relative_width(found.zero.at).max(weight * width(&function));
            Ok(((found, function), width))
        })
    }
}
