//! s(k) = c*·k + c₃⸝₂·k^(3/2) + O(k²), from the Evans function (`proofs/small-k.md`, Theorem H1).

use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::dispersion::Tube;
use crate::error::{Result, require};

const STEP: &str = "the small-k expansion";

/// The first two Taylor coefficients of s/k in t = √k.
#[derive(Clone, Copy, Debug)]
pub struct Expansion {
    pub slope: Multi,
    pub three_halves: Multi,
}

impl Expansion {
    /// Reads them off a tube that holds t = 0.
    pub fn of(tube: &Tube) -> Result<Proved<Self>> {
        let [slope, three_halves] = [0, 1].map(|order| tube.ratio(order, Multi::zero()));
        require(slope.is_defined() && three_halves.is_defined(), STEP, "the tube does not hold k = 0")?;
        Ok(Proved(Self { slope, three_halves }))
    }
}

/// |s − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁].
#[derive(Clone, Debug)]
pub struct Remainder {
    pub k_1: Exact,
    /// Holds the least such C; so its upper end is one.
    pub constant: Multi,
}

impl Remainder {
    pub fn prove(tube: &Tube, k_1: Exact) -> Result<Proved<Self>> {
        require(k_1.0 > 0, STEP, "k₁ is not positive")?;
        let reach = k_1.enclose(Expansion::of(tube)?.slope.precision()).sqrt();
        let constant = least_constant(|order, t| tube.ratio(order, t), reach);
        require(constant.is_defined(), STEP, "the tube does not reach k₁")?;
        Ok(Proved(Self { k_1, constant }))
    }
}

/// Holds sup |r(t)|/t² over (0, `reach`], where r is a function less its tangent at 0.
/// `jet(order, t)` holds the derivatives of that function up to order 2.
fn least_constant(jet: impl Fn(usize, Multi) -> Multi, reach: Multi) -> Multi {
    const PARTS: u32 = 64;
    let [value, slope, mut bends] = [0, 1, 2].map(|order| jet(order, Multi::zero()));
    let rest = |t: Multi| jet(0, t) - value - slope * t;
    let (mut least, mut most) = (0.0f64, Mag::ZERO);
    for index in 0..PARTS {
        let part = reach * Multi::between(index.into(), (index + 1).into()) / f64::from(PARTS);
        let centre = part.midpoint();
        // Taylor's formula serves near 0, and the mean value form further out.
        bends = bends.hull(jet(2, part));
        let direct = (rest(centre) + (jet(1, part) - slope) * (part - centre)) / (part * part);
        most = most.max(direct.magnitude().min((bends * 0.5).magnitude()));
        least = least.max((rest(centre) / (centre * centre)).mignitude());
    }
    Multi::between(least, most.get())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_constant_of_a_steep_function_is_enclosed() {
        let power = |t: Multi, n: usize| (0..n).fold(Multi::one(), |product, _| product * t);
        let jet = |order: usize, t: Multi| {
            power(t, 8 - order) * [1.0, 8.0, 56.0][order]
                + [t * 2.0 + 3.0, Multi::constant(2.0), Multi::zero()][order]
        };
        let constant = least_constant(jet, Multi::one());
        assert!(constant.contains(Multi::one()) && constant.radius() < 0.1, "{constant:?}");
    }
}
