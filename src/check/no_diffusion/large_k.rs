//! One rising eigenvalue at all large k (`proofs/rising.md`, Lemma J10).

use super::quadrature::Gas;
use crate::check::algebra::Tape;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Result, require};

const STEP: &str = "the curve at large k";
/// f′ is enclosed on this many equal parts of a range of fields.
const PARTS: u32 = 256;

/// Holds f′ on the `fields`.
fn slopes(rates: &Tape<Multi>, [from, to]: [Multi; 2]) -> Multi {
    let part =
        |index: u32| from + (to - from) * Multi::between(index.into(), (index + 1).into()) / f64::from(PARTS);
    (0..PARTS).map(|index| rates.at(&[part(index)])[1]).reduce(Multi::hull).expect("there are parts")
}

/// The hypotheses of Lemma J10 for one gas.
pub struct LargeK<'a> {
    gas: &'a Gas,
    rates: Tape<Multi>,
    /// G ≥ f′(e)/α for all e ≤ v.
    steepness: Multi,
}

impl<'a> LargeK<'a> {
    /// The series of the law must hold up to the field `cut`.
    pub fn new(gas: &'a Gas, cut: f64) -> Result<Self> {
        require(gas.increasing, STEP, "α is not proved to be positive and increasing")?;
        let (rates, [_, near_zero]) = (gas.law.rates(2, 64), gas.law.near_zero::<Multi>(cut, 2, 64)?);
        let all = near_zero.range().hull(slopes(&rates, [Multi::constant(cut), gas.speed]));
        Ok(Self { gas, rates, steepness: (all * gas.speed / gas.rate).abs_bound() })
    }

    /// Checks that each k ≥ `threshold` has just one positive eigenvalue, and that it rises strictly with k.
    pub fn require_from(&self, threshold: f64) -> Result<()> {
        let Self { gas, steepness: g, .. } = *self;
        let epsilon = gas.rate / gas.speed / threshold;
        let h = g * (epsilon * 4.0 + 1.0);
        let theta = (h * 16.0 / 15.0 + 4.0) * epsilon;
        let (kept, share) = (-theta + 1.0, -epsilon * 8.0 + 1.0);
        // N, s₀ and P.
        let charge = (h * 0.5 + 1.0) / kept;
        let least = -epsilon * charge * 2.0 / 3.0 + 0.5;
        let ions = epsilon * 4.0 * (charge + g * 0.5 + g * epsilon * charge * 16.0 / 15.0) + 1.0;

        let by_s = epsilon * 2.0 * ((ions + charge) / least + epsilon * ions * 4.0);
        let gain = (-epsilon * 3.0 + 1.0) * least / (least + 1.0);
        let drift = h * (theta / 5.0 + epsilon * charge * 5.0 / 3.0) / kept;
        let loss = theta * charge * 16.0 / 9.0 + drift + g * epsilon * 14.0 / 9.0 + g / 1e6;
        let is_small = [epsilon, kept, share, least].into_iter().all(Multi::is_positive);
        require(is_small && by_s.is_below(kept * 3.0) && loss.is_below(gain), STEP, "k is too small")?;

        let [lowest, highest] = slopes(&self.rates, [gas.speed * share, gas.speed]).ends();
        require((highest * 0.5).is_below(lowest * share), STEP, "f′ varies too fast near |E∞|")
    }
}
