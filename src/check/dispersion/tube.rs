//! Patches that join into one branch (`proofs/dispersion.md`, Lemma G3).

use super::patch::Patch;
use crate::check::arithmetic::{Mag, Multi, Scalar};
use crate::error::{Result, require};
use std::sync::Arc;

/// One analytic branch w(t) of simple zeros of Δ over an interval of t = √k, with no gap.
#[derive(Clone, Debug)]
pub struct Tube {
    patches: Arc<[Patch]>,
}

impl Tube {
    /// Checks that each patch starts where the last one ends, on the same branch.
    pub fn join(patches: Vec<Patch>) -> Result<Self> {
        let joins = |pair: &[Patch]| {
            pair[0].plan().end == pair[1].plan().start && pair[0].agrees_with(&pair[1], &pair[1].plan().start)
        };
        require(
            !patches.is_empty() && patches.windows(2).all(joins),
            "the curve",
            "two patches may not join",
        )?;
        Ok(Self { patches: patches.into() })
    }

    /// Checks that a sharper tube is a part of this branch.
    pub fn require_part(&self, part: &Self) -> Result<()> {
        let first = &part.patches[0];
        let agrees = self.patches.iter().any(|own| own.agrees_with(first, &first.plan().start));
        require(
            self.domain().contains(part.domain()) && agrees,
            "the curve",
            "a sharper patch may lie on another branch",
        )
    }

    /// A sharper `patch` as a tube of its own, which is a part of this branch.
    pub fn part(&self, patch: Patch) -> Result<Self> {
        let part = Self::join(vec![patch])?;
        self.require_part(&part).map(|()| part)
    }

    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    /// An interval of t that the tube covers.
    pub fn domain(&self) -> Multi {
        let (start, end) = (self.patches[0].ends()[0], self.patches[self.patches.len() - 1].ends()[1]);
        start.ends()[1].hull(end.ends()[0])
    }

    /// The hull of what each patch gives for its part of `t`. It is undefined outside the domain.
    fn over<const N: usize>(&self, t: Multi, read: impl Fn(&Patch, Multi) -> [Multi; N]) -> [Multi; N] {
        let parts = self.patches.iter().filter_map(|patch| Some(read(patch, patch.local(t)?)));
        let hull = parts.reduce(|a, b| std::array::from_fn(|i| a[i].hull(b[i])));
        hull.filter(|_| self.domain().contains(t)).unwrap_or([Multi::constant(f64::NAN); N])
    }

    /// Holds a derivative of w by t, of `order` ≤ 2, on `t`.
    pub fn derivative(&self, order: usize, t: Multi) -> Multi {
        self.over(t, |patch, x| [patch.derivative(order, x)])[0]
    }

    /// Holds a derivative of s/k by t, of `order` ≤ 2.
    pub fn ratio(&self, order: usize, t: Multi) -> Multi {
        self.over(t, |patch, x| [patch.ratio(order, x)])[0]
    }

    /// Holds ds/dk and its derivative by t.
    pub fn slope_jet(&self, t: Multi) -> [Multi; 2] {
        self.over(t, Patch::slope_jet)
    }

    /// Holds s on `t`.
    pub fn growth(&self, t: Multi) -> Multi {
        self.over(t, |patch, x| [patch.growth(x)])[0]
    }

    /// Holds s at each wave number in `k`, and keeps its relative width as k → 0.
    pub fn at(&self, k: Multi) -> Multi {
        k * self.ratio(0, k.sqrt())
    }

    /// A bound of the distance between the upper and the lower edge of the tube in s.
    pub fn height(&self) -> Mag {
        self.patches.iter().map(Patch::height).fold(Mag::ZERO, Mag::max)
    }
}
