//! The growth rate at one wave number.

use crate::check::arithmetic::{Bounds, Multi, Scalar};
use crate::check::evans::Evans;
use crate::check::precision::Precision;
use crate::check::roots::Bracket;
use crate::error::Result;
use crate::search::growth::Found;
use std::sync::Arc;

/// A proved growth rate.
#[derive(Clone, Debug)]
pub struct Growth {
    s: Bounds,
    isolation: Option<Bounds>,
    /// What the proof started from. There is nothing to prove at k = 0.
    pub(crate) witness: Option<(GrowthWitness, Bracket)>,
}

/// The front on which a growth rate was proved.
#[derive(Clone, Debug)]
pub(crate) enum GrowthWitness {
    Smooth(Arc<Evans>),
    Jump(Precision),
}

impl Growth {
    pub(super) fn new<W>(
        Found { zero, bracket, witness }: Found<W>,
        kind: fn(W) -> GrowthWitness,
    ) -> Result<Self> {
        let (s, isolation) = (Bounds::new(zero.at)?, Some(Bounds::isolating(zero.isolation, zero.at)?));
        Ok(Self { s, isolation, witness: Some((kind(witness), bracket)) })
    }

    /// At k = 0 the translation of the front is a mode with s = 0.
    pub(super) fn translation() -> Result<Self> {
        Ok(Self { s: Bounds::new(Multi::zero())?, isolation: None, witness: None })
    }

    /// s(k): a simple real zero of the Evans function, above −Dk².
    pub fn s(&self) -> Bounds {
        self.s
    }

    /// An interval of s in which the Evans function has no other real zero. There is none at k = 0.
    pub fn isolation(&self) -> Option<Bounds> {
        self.isolation
    }
}
