//! The interval Newton method (`proofs/roots.md`, Lemmas F2 and F3).

use super::approximant::Approximant;
use super::interpolant::{Analytic, Axis, Bounded};
use crate::check::Proved;
use crate::check::Sealed;
use crate::check::arithmetic::{BATCH, Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::error::{Error, Result, require};
use rayon::prelude::*;

const STEP: &str = "a simple zero";

/// The one zero in `domain` of a function with `value` at a point of `centre` ⊂ `domain`, and with
/// all its difference quotients on `domain` in `slope`. `None` if that does not prove one.
pub fn newton_step(domain: Multi, centre: Multi, value: Multi, slope: Multi) -> Option<Multi> {
    let image = centre - value / slope;
    (domain.contains(centre) && domain.contains(image)).then_some(image)
}

/// A function of one unknown that is real on the real axis.
pub trait Mismatch: Sealed + Sync {
    /// The precision of the unknown.
    fn mantissa(&self) -> u32;
    /// The function can be bounded on an ellipse about this much larger than a good bracket.
    fn reach(&self) -> f64;
    /// Holds the function on a thin interval.
    fn value(&self, at: Multi) -> Result<Multi>;
    /// Whether [`BATCH`] rough values cost little more than one.
    fn has_batches(&self) -> bool {
        false
    }
    /// Holds the function at each of some points, to as few as 10 digits if that is cheaper.
    fn rough_values(&self, at: &[Multi]) -> Result<Vec<Multi>> {
        at.iter().map(|&at| self.value(at)).collect()
    }
    /// An upper bound of its size on a box. If it succeeds, the function is analytic around the box.
    fn bound(&self, at: Complex<Multi>) -> Result<Mag>;
}

/// An interval, centred on an approximate zero.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bracket {
    pub centre: Exact,
    pub radius: Exact,
}

/// A simple zero lies in `at`, and there is no other real one in `isolation`.
#[derive(Clone, Copy, Debug)]
pub struct Zero {
    pub at: Multi,
    pub isolation: Multi,
}

/// x ↦ the mismatch at centre + radius·x.
struct Rescaled<'a> {
    mismatch: &'a dyn Mismatch,
    centre: Multi,
    radius: Multi,
    is_rough: bool,
}

impl Sealed for Rescaled<'_> {}

impl Analytic for Rescaled<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, _: Multi) -> Result<Multi> {
        self.mismatch.value(self.centre + self.radius * x)
    }

    fn values(&self, points: &[(Multi, Multi)]) -> Result<Vec<Multi>> {
        let at: Vec<_> = points.iter().map(|&(x, _)| self.centre + self.radius * x).collect();
        if self.is_rough {
            self.mismatch.rough_values(&at)
        } else {
            at.into_par_iter().map(|at| self.mismatch.value(at)).collect()
        }
    }

    fn bound(&self, x: Complex<Multi>, _: Complex<Multi>) -> Result<Mag> {
        self.mismatch.bound(Complex::from_real(self.centre) + x.scale(self.radius))
    }
}

impl Rescaled<'_> {
    /// Holds the derivative on [−1, 1].
    fn slope(&self) -> Result<Multi> {
        const INNER: f64 = 2.0;
        let (outer, mantissa) = (self.mismatch.reach(), self.mismatch.mantissa());
        let bounded = Bounded::on_box(self, outer)?;
        let with = |axis| {
            let model = bounded.interpolate(axis, None, mantissa)?;
            Ok(Approximant::new(model.rows[0].clone(), model.error, INNER))
        };
        let first = with(Axis {
            nodes: if self.mismatch.has_batches() && self.is_rough { BATCH } else { 2 },
            inner: INNER,
            outer,
        })?;
        let share =
            first.polynomial().coefficients()[1].midpoint().abs_bound() * 0.02 / bounded.bound().get();
        let axis = Axis::reaching(share.lower(), INNER, outer);
        let model = if axis.nodes <= first.polynomial().coefficients().len() { first } else { with(axis)? };
        Ok(model.derivative(1, Multi::between(-1.0, 1.0)))
    }
}

impl Zero {
    /// Proves that the `bracket` holds exactly one zero. The enclosure is sharp if that is near its centre.
    pub fn prove(mismatch: &dyn Mismatch, bracket: &Bracket) -> Result<Proved<Self>> {
        let mantissa = mismatch.mantissa();
        let (centre, radius) = (bracket.centre.enclose(mantissa), bracket.radius.enclose(mantissa));
        require(radius.is_positive(), STEP, "the bracket is empty")?;
        let function = |is_rough| Rescaled { mismatch, centre, radius, is_rough };
        let (origin, domain) = (Multi::zero().with_precision(mantissa), Multi::between(-1.0, 1.0));
        // The slope needs two digits, which the rough values nearly always have.
        let slope = || match function(true).slope() {
            only if !mismatch.has_batches() => only,
            Ok(slope) if slope.radius() * 8 < slope.mignitude() => Ok(slope),
            Ok(_) | Err(Error::Unproved { .. }) => function(false).slope(),
            stopped => stopped,
        };
        let (slope, value) = rayon::join(slope, || mismatch.value(centre));
        let (slope, value) = (slope?, value?);
        let offset = newton_step(domain, origin, value, slope)
            .ok_or_else(|| Error::unproved(STEP, "interval Newton does not contract"))?;
        let ([_, from], [to, _]) = ((centre - radius).ends(), (centre + radius).ends());
        require(from.is_below(to), STEP, "the bracket is too thin")?;
        Ok(Proved(Self { at: centre + radius * offset, isolation: from.hull(to) }))
    }
}
