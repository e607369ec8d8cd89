//! The wave number and the growth rate, in the variables in which Δ is analytic.

use crate::check::arithmetic::{Enclosure, Scalar};
use crate::error::{Result, require};

/// Checks Re `value` > 0. Such a condition on the boundary of a region holds inside it too.
pub(super) fn in_right_half_plane<S: Scalar>(value: S, reason: &str) -> Result<S> {
    require(value.re().is_positive(), "the Evans function", reason)?;
    Ok(value)
}

/// A box of (k, s), with q² = k² + s/D and p = q + k. Each value and each bound of Δ starts from one, so its
/// constructors check the floating-point model of their thread.
#[derive(Clone, Copy, Debug)]
pub struct Spectral<S> {
    pub(in crate::check) k: S,
    pub(in crate::check) s: S,
    pub(in crate::check) q: S,
    pub(in crate::check) p: S,
    /// κ = k/p².
    pub(in crate::check) kappa: S,
}

impl<S: Scalar> Spectral<S> {
    /// From k and q, where Re k > 0 and Re p > 0.
    pub fn from_steepness(k: S, q: S, diffusion: S::Real) -> Result<Self> {
        Self::from_rate(k, ((q - k) * (q + k)).scale(diffusion), q)
    }

    /// From k and s, and a root q of k² + s/D, where Re k > 0 and Re p > 0.
    pub(in crate::check) fn from_rate(k: S, s: S, q: S) -> Result<Self> {
        crate::float_model::require_defaults()?;
        let k = in_right_half_plane(k, "k may not be positive")?;
        let p = in_right_half_plane(q + k, "q + k may not be positive")?;
        Ok(Self { k, s, q, p, kappa: k / p / p })
    }

    /// From t = √k and w = q/t, where Re (w + t) > 0. Δ is analytic in these through t = 0.
    pub fn from_scaled(t: S, w: S, diffusion: S::Real) -> Result<Self> {
        crate::float_model::require_defaults()?;
        let sum = in_right_half_plane(w + t, "q + k may not be positive")?;
        let k = t * t;
        Ok(Self {
            k,
            s: (k * (w - t) * sum).scale(diffusion),
            q: t * w,
            p: t * sum,
            kappa: S::one() / sum / sum,
        })
    }

    /// Combines the same part of all `points`.
    pub(super) fn gathered<U>(points: &[Self], combine: impl Fn(&dyn Fn(usize) -> S) -> U) -> Spectral<U> {
        let parts: [fn(&Self) -> S; 5] = [|z| z.k, |z| z.s, |z| z.q, |z| z.p, |z| z.kappa];
        let [k, s, q, p, kappa] =
            parts.map(|part| combine(&|index| part(&points[index.min(points.len() - 1)])));
        Spectral { k, s, q, p, kappa }
    }

    /// Converts each part to a set that holds it.
    pub(super) fn map<U>(&self, convert: impl Fn(S) -> U) -> Spectral<U> {
        let [k, s, q, p, kappa] = [self.k, self.s, self.q, self.p, self.kappa].map(convert);
        Spectral { k, s, q, p, kappa }
    }
}
