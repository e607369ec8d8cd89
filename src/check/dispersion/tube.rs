//! Patches that join into one branch (`proofs/dispersion.md`, Lemma G3).

use super::patch::Patch;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Result, require};

/// One analytic branch w(t) of simple zeros of Δ over an interval of t = √k, with no gap.
#[derive(Clone, Debug)]
pub struct Tube {
    patches: Vec<Patch>,
    diffusion: Multi,
}

impl Tube {
    /// Checks that each patch starts where the last one ends, on the same branch.
    pub fn join(patches: Vec<Patch>, diffusion: Multi) -> Result<Self> {
        let joins = |pair: &[Patch]| {
            pair[0].plan().end == pair[1].plan().start && pair[0].agrees_with(&pair[1], &pair[1].plan().start)
        };
        require(
            !patches.is_empty() && patches.windows(2).all(joins),
            "the curve",
            "two patches may not join",
        )?;
        Ok(Self { patches, diffusion })
    }

    /// A sharper `patch` as a tube of its own, after checking that it is a part of this branch.
    pub fn part(&self, patch: Patch, diffusion: Multi) -> Result<Self> {
        let agrees = self.patches.iter().any(|own| own.agrees_with(&patch, &patch.plan().start));
        let part = Self::join(vec![patch], diffusion)?;
        let is_inside = self.domain().contains(part.domain());
        require(is_inside && agrees, "the curve", "a sharper patch may lie on another branch")?;
        Ok(part)
    }

    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    pub fn diffusion(&self) -> Multi {
        self.diffusion
    }

    /// An interval of t that the tube covers.
    pub fn domain(&self) -> Multi {
        let (start, end) = (self.patches[0].ends()[0], self.patches[self.patches.len() - 1].ends()[1]);
        start.ends()[1].hull(end.ends()[0])
    }

    /// Holds a derivative of w, of `order` ≤ 2, on `t`. It is undefined outside the domain.
    pub fn derivative(&self, order: usize, t: Multi) -> Multi {
        let parts = self.patches.iter().filter_map(|patch| patch.derivative(order, t));
        parts.reduce(Multi::hull).filter(|_| self.domain().contains(t)).unwrap_or(Multi::constant(f64::NAN))
    }

    /// Holds a derivative of s/k = D(w² − t²) by t, of `order` ≤ 2.
    pub fn ratio(&self, order: usize, t: Multi) -> Multi {
        let w = |order| self.derivative(order, t);
        self.diffusion
            * match order {
                0 => (w(0) - t) * (w(0) + t),
                1 => (w(0) * w(1) - t) * 2.0,
                _ => (w(1) * w(1) + w(0) * w(2) - 1.0) * 2.0,
            }
    }

    /// Holds ds/dk = s/k + (t/2)·d(s/k)/dt and its derivative by t.
    pub fn slope_jet(&self, t: Multi) -> [Multi; 2] {
        let first = self.ratio(1, t);
        [self.ratio(0, t) + t * first * 0.5, (first * 3.0 + t * self.ratio(2, t)) * 0.5]
    }

    /// Holds s on `t`, in mean value form.
    pub fn growth(&self, t: Multi) -> Multi {
        let centre = t.midpoint();
        centre * centre * self.ratio(0, centre) + (t - centre) * t * self.slope_jet(t)[0] * 2.0
    }

    /// A bound of the distance between the upper and the lower edge of the tube in s, for t ≥ 0.
    pub fn height(&self) -> Multi {
        let height = |patch: &Patch| {
            let [start, end] = patch.ends();
            let part =
                |index: i32| start + (end - start) * Multi::between(index.into(), (index + 1).into()) / 16.0;
            let q = |t: Multi| patch.derivative(0, t).map_or(0.0, |w| (t * t * w).magnitude());
            (self.diffusion * patch.radius() * 4.0 * (0..16).map(|index| q(part(index))).fold(0.0, f64::max))
                .magnitude()
        };
        Multi::constant(self.patches.iter().map(height).fold(0.0, f64::max))
    }
}
