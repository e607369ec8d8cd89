//! The growth rate at one wave number.

use super::front::{Front, check_wave_number};
use crate::check::arithmetic::{Bounds, Enclosure, Exact, Multi, Scalar};
use crate::check::evans::Evans;
use crate::check::precision::Precision;
use crate::check::roots::Bracket;
use crate::error::{Result, require};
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
        let (s, isolation) = (Bounds::new(zero.at)?, Some(Bounds::new(zero.isolation)?));
        Ok(Self { s, isolation, witness: Some((kind(witness), bracket)) })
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

impl Front {
    /// Proves a growth rate s(k) of a ripple of wave number `k` ≥ 0. The statement is local:
    /// [`Front::curve`] proves the branch from k = 0, and [`Front::spectrum`] counts the unstable modes.
    ///
    /// Past the end of the curve, the error is [`Error::NoSuchQuantity`](crate::Error::NoSuchQuantity). At D = 0 the curve has no
    /// end, and k may be up to 10¹²·α(|E∞|).
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let s = front.growth(&"0.144".parse()?)?.s();
    /// assert_eq!(s.certain_digits(9).unwrap(), "0.0518992245…");
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn growth(&self, k: &Exact) -> Result<Growth> {
        check_wave_number(k)?;
        if k.0 == 0 {
            // The translation of the front is a mode with s = 0.
            return Ok(Growth { s: Bounds::new(Multi::zero())?, isolation: None, witness: None });
        }
        self.shape.growth(k, self.options.goal())
    }

    /// The same, and proves that this zero is s(k): that it lies on the branch from k = 0 of
    /// [`Front::curve`]. The first call costs a whole curve. It needs D > 0.
    pub fn growth_on_curve(&self, k: &Exact) -> Result<Growth> {
        let ((whole, _), growth) = (self.shape.smooth()?.whole_curve()?, self.growth(k)?);
        let (k, tube) = (k.enclose(whole.level.constants().mantissa), &whole.tube);
        let (on_curve, decays) = (tube.at(k), tube.derivative(0, k.sqrt()).lower() > 0.0);
        let is_same = growth.isolation.is_none_or(|isolation| decays && isolation.get().contains(on_curve));
        require(is_same, "the growth rate", "the zero that was found may lie off the curve")?;
        Ok(growth)
    }
}
