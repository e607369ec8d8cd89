//! The logarithm of a series (`proofs/laws.md`, Lemma L1).

use crate::check::algebra::Series;
use crate::check::arithmetic::Enclosure;

impl<T: Enclosure> Series<T> {
    /// ln g = ln g(0) + ∫g′/g, for the polynomial of each t. It is undefined unless g > 0.
    pub fn ln(&self) -> Self {
        let rise = (&self.derivative() * &self.recip()).integral();
        rise.truncated(self.order()).shifted(self.coefficient(0).ln())
    }
}
