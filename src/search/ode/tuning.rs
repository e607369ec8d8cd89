//! The lengths of steps that suit an accuracy.

use crate::check::ode::Accuracy;

/// The largest |λh| of an explicit step at which the Taylor sum of exp(λh) keeps some digits in the rough arithmetic.
pub(super) const ROUGH_REACH: f64 = 24.0;

pub(super) trait Tuning: Copy {
    fn accuracy(self) -> Accuracy;

    /// The largest |λh| at which the Taylor polynomial of exp(λh) meets the tolerance.
    fn slow_reach(self) -> f64 {
        let order = self.accuracy().order as f64;
        let log_factorial: f64 = (1..=self.accuracy().order).map(|n| (n as f64).ln()).sum();
        ((log_factorial + self.accuracy().tolerance().get().ln()) / order).exp().min(2.0 + order / 20.0)
    }

    /// An explicit step of a flow keeps the fastest |λh| below this, to stay stable.
    fn stable_reach(self) -> f64 {
        (0.2 * self.accuracy().order as f64).min(ROUGH_REACH)
    }

    /// The order of a flow's step on the slow manifold. A higher one makes fewer pieces for the linear
    /// systems, which have order to spare up to 90 bits.
    fn stiff_order(self) -> usize {
        let Accuracy { bits, order } = self.accuracy();
        if bits <= 90 { order + order / 8 } else { order }
    }

    /// The relative width to which a flow encloses its Jacobian, which only multiplies errors.
    /// An explicit step magnifies that width by exp(|λh|), and the product must stay far below 1.
    fn jacobian_resolution(self) -> f64 {
        (1e-6 * (-self.stable_reach()).exp()).min(1e-9)
    }

    /// The number of sweeps after which a step on the slow manifold is given up.
    fn sweeps(self) -> usize {
        self.accuracy().bits as usize / 4 + 4
    }

    /// The |λh| of the fast mode from which one step on the slow manifold beats explicit steps.
    /// The rest of a step costs about as much as `overhead` sweeps.
    fn stiff_threshold(self, overhead: f64) -> f64 {
        // Each such step also loses about 1/|λh| of the width of the errors that it carries.
        (self.accuracy().order as f64
            * (f64::from(self.accuracy().bits) / (24.0 * (1.0 + overhead))).max(1.2))
        .max(28.0)
    }
}

impl Tuning for Accuracy {
    fn accuracy(self) -> Self {
        self
    }
}

/// A number just below `value` > 0 with 8 significant bits, so that sums of steps stay exact.
pub(super) fn short_dyadic(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & (u64::MAX << 45))
}

/// Repeats `sweep`, which returns its relative change, until the next change would be negligible.
pub(super) fn until_settled(accuracy: Accuracy, mut sweep: impl FnMut() -> f64) {
    let mut previous = f64::INFINITY;
    for _ in 0..=accuracy.sweeps() {
        let change = sweep() / accuracy.tolerance().get();
        let next = if previous.is_finite() { change * (change / previous).min(1.0) } else { change };
        let at_rounding_level = change > 0.5 * previous && change < 1e4;
        if change <= 1e3 && next <= 0.25 || at_rounding_level || !change.is_finite() {
            break;
        }
        previous = change;
    }
}
