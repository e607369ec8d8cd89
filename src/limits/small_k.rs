//! s(k) = c*·k + c₃⸝₂·k^(3/2) + O(k²), from the Evans function (`proofs/small-k.md`, Theorem H1).

use crate::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::dispersion::Tube;
use crate::error::{Result, require};

const STEP: &str = "the small-k expansion";

/// The first two Taylor coefficients of s/k in t = √k.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Expansion {
    pub slope: Multi,
    pub three_halves: Multi,
}

impl Expansion {
    /// Reads them off a tube that holds t = 0.
    pub fn of(tube: &Tube) -> Result<Self> {
        let [slope, three_halves] = [0, 1].map(|order| tube.ratio(order, Multi::zero()));
        require(slope.is_defined() && three_halves.is_defined(), STEP, "the tube does not hold k = 0")?;
        Ok(Self { slope, three_halves })
    }
}

/// |s − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remainder {
    pub k_1: Exact,
    /// Holds the least such C; so its upper end is one.
    pub constant: Multi,
}

impl Remainder {
    /// Bounds r(t)/t², where r = s/k − c* − c₃⸝₂·t, on parts that cover [0, √k₁].
    pub fn prove(tube: &Tube, k_1: Exact) -> Result<Self> {
        const PARTS: u32 = 64;
        require(k_1.0 > 0, STEP, "k₁ is not positive")?;
        let Expansion { slope, three_halves } = Expansion::of(tube)?;
        let reach = k_1.enclose(slope.precision()).sqrt();
        let rest = |t: Multi| tube.ratio(0, t) - slope - three_halves * t;
        let (mut bends, mut least, mut most) = (tube.ratio(2, Multi::zero()), 0.0f64, 0.0f64);
        for index in 0..PARTS {
            let part = reach * Multi::between(index.into(), (index + 1).into()) / f64::from(PARTS);
            let centre = part.midpoint();
            // Taylor's formula serves near 0, and the mean value form further out.
            bends = bends.hull(tube.ratio(2, part));
            let direct =
                (rest(centre) + (tube.ratio(1, part) - three_halves) * (part - centre)) / (part * part);
            most = most.max(direct.magnitude().min((bends * 0.5).magnitude()));
            least = least.max((rest(centre) / (centre * centre)).mignitude());
        }
        require(most.is_finite(), STEP, "the tube does not reach k₁")?;
        Ok(Self { k_1, constant: Multi::between(least, most) })
    }
}
