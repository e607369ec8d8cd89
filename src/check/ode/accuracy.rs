//! How hard a solver tries. These choices affect widths and speed, never validity.

/// A local error of about 2^−`bits`, from polynomials of degree `order`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accuracy {
    pub bits: u32,
    pub order: usize,
}

impl Accuracy {
    /// The order that makes the work per unit length least for a nonlinear flow.
    pub fn new(bits: u32) -> Self {
        Self { bits, order: (bits as usize * 9 / 25).max(8) }
    }

    pub fn tolerance(self) -> f64 {
        0.5f64.powi(self.bits as i32)
    }

    /// The largest |λh| at which the Taylor polynomial of exp(λh) meets the tolerance.
    pub(super) fn slow_reach(self) -> f64 {
        let order = self.order as f64;
        let log_factorial: f64 = (1..=self.order).map(|n| (n as f64).ln()).sum();
        ((log_factorial + self.tolerance().ln()) / order).exp().min(2.0 + order / 20.0)
    }

    /// An explicit step of a flow keeps the fastest |λh| below this, to stay stable.
    pub(super) fn stable_reach(self) -> f64 {
        0.2 * self.order as f64
    }

    /// The relative width to which a flow encloses its Jacobian, which only multiplies errors.
    /// An explicit step magnifies that width by exp(|λh|), and the product must stay far below 1.
    pub(super) fn jacobian_resolution(self) -> f64 {
        (1e-6 * (-self.stable_reach()).exp()).min(1e-9)
    }

    /// The number of sweeps after which a step on the slow manifold is given up.
    pub(super) fn sweeps(self) -> usize {
        self.bits as usize / 4 + 4
    }

    /// The |λh| of the fast mode from which one step on the slow manifold beats explicit steps.
    /// The rest of a step costs about as much as `overhead` sweeps.
    pub(super) fn stiff_threshold(self, overhead: f64) -> f64 {
        // Each such step also loses about 1/|λh| of the width of the errors that it carries.
        (self.order as f64 * (f64::from(self.bits) / (24.0 * (1.0 + overhead))).max(1.2)).max(28.0)
    }
}

/// A number just below `value` > 0 with 8 significant bits, so that sums of steps stay exact.
pub(super) fn short_dyadic(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & (u64::MAX << 45))
}
