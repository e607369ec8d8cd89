//! Simple zeros of a matching condition in one unknown (`proofs/roots.md`, Lemma F3).

use crate::check::arithmetic::{Backend, Complex, Enclosure, Exact, Multi, Scalar};
use crate::check::ode::Accuracy;
use crate::check::precision::Precision;
use crate::check::roots::{Analytic, Search, simple_zero};
use crate::error::{Result, require};

/// The mismatch is bounded on an ellipse this much larger than the bracket.
const OUTER: f64 = 64.0;

/// A function that is real on the real axis, and analytic around each box on which it is enclosed.
pub(super) trait Mismatch: Sync {
    type Real: Backend;

    fn precision(&self) -> Precision;

    /// Holds the function on a small box.
    fn value<S: Scalar<Real = Self::Real>>(&self, at: S, accuracy: Accuracy) -> Result<S>;
}

/// A bracket, centred on an approximate zero.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct ZeroPlan {
    pub centre: Exact,
    pub radius: Exact,
}

/// A simple positive zero lies in `at`, and there is no other in `isolation`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ProvedZero {
    pub at: Multi,
    pub isolation: Multi,
}

/// The search and the checker for a [`Mismatch`], with its arithmetic hidden.
pub trait Zeros {
    /// Searches from `start`, whose relative error is about `error`. The bracket has the relative
    /// radius `share`. It proves nothing.
    fn plan(&self, start: &Exact, error: f64, share: f64) -> Result<ZeroPlan>;

    /// Proves the zero by interval Newton, and trusts nothing in the `plan`.
    fn prove(&self, plan: &ZeroPlan) -> Result<ProvedZero>;
}

fn real_value<M: Mismatch>(mismatch: &M, at: Multi) -> Result<Multi> {
    let precision = mismatch.precision();
    let value = mismatch.value(M::Real::from_multi(at), precision.linear())?;
    Ok(value.to_multi().with_precision(precision.mantissa()))
}

/// x ↦ the mismatch at centre + radius·x.
struct Rescaled<'a, M> {
    mismatch: &'a M,
    centre: Multi,
    radius: Multi,
}

impl<M: Mismatch> Analytic for Rescaled<'_, M> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, _: Multi) -> Result<Multi> {
        real_value(self.mismatch, self.centre + self.radius * x)
    }

    fn bound(&self, x: Complex<Multi>, _: Complex<Multi>) -> Result<f64> {
        let at = Complex::from_real(self.centre) + x.scale(self.radius);
        require(at.re.is_positive(), "a simple zero", "the bracket reaches too near to 0")?;
        // A bound needs few digits, but longer steps would lose the vectors that decay.
        let bound = self.mismatch.value(at.map(M::Real::from_multi), Precision::FAST.linear())?.magnitude();
        require(bound.is_finite(), "a simple zero", "the bracket is too wide")?;
        Ok(bound)
    }
}

impl<M: Mismatch> Zeros for M {
    fn plan(&self, start: &Exact, error: f64, share: f64) -> Result<ZeroPlan> {
        let precision = self.precision();
        let search =
            Search { scale: start.to_f64(), error, tolerance: precision.linear().tolerance(), floor: 0.0 };
        let zero = search.run(|at| real_value(self, at), start.enclose(precision.mantissa()))?.at;
        Ok(ZeroPlan { centre: Exact::near(zero, precision.bits + 8), radius: Exact::near(zero * share, 0) })
    }

    fn prove(&self, plan: &ZeroPlan) -> Result<ProvedZero> {
        let mantissa = self.precision().mantissa();
        let (centre, radius) = (plan.centre.enclose(mantissa), plan.radius.enclose(mantissa));
        require(radius.is_positive(), "a simple zero", "the bracket is empty")?;
        let offset = simple_zero(&Rescaled { mismatch: self, centre, radius }, OUTER, mantissa)?;
        let isolation = (centre - radius).ends()[1].hull((centre + radius).ends()[0]);
        Ok(ProvedZero { at: centre + radius * offset, isolation })
    }
}
