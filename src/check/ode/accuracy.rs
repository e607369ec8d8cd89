//! How hard a solver tries. These choices affect widths and speed, never validity.

use crate::check::arithmetic::Mag;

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

    pub fn tolerance(self) -> Mag {
        Mag::power_of_two(-(self.bits as i32))
    }
}
