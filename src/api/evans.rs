//! The Evans function at one point.

use super::front::{Front, check_wave_number};
use crate::check::arithmetic::{Bounds, Exact, ExactComplex, Scalar};
use crate::check::evans::Evans;
use crate::error::{Error, Result};
use crate::search::growth::bits_lost;
use std::sync::Arc;

/// An enclosure of Δ(k, s), normalised as `docs/evans-function.md` says.
#[derive(Clone, Debug)]
pub struct EvansValue {
    re: Bounds,
    im: Bounds,
    pub(crate) level: Arc<Evans>,
}

impl EvansValue {
    /// The real part.
    pub fn re(&self) -> Bounds {
        self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> Bounds {
        self.im
    }
}

impl Front {
    /// Encloses the Evans function at `k` > 0 and a real or complex `s` off the cut s < −Dk².
    /// Digits are counted relative to |Δ|.
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let k = "0.144".parse()?;
    /// assert!(front.evans(&k, &"0.05".parse()?)?.re().upper() < 0.0);
    /// assert!(front.evans(&k, &"0.06".parse()?)?.re().lower() > 0.0);
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn evans(&self, k: &Exact, s: &ExactComplex) -> Result<EvansValue> {
        check_wave_number(k)?;
        if k.0 == 0 {
            return Err(Error::BadInput("the Evans function needs a wave number k > 0, not 0".into()));
        }
        let (goal, smooth) = (self.options.goal(), self.shape.smooth()?);
        self.options.progress.stage("enclosing the Evans function", 0);
        smooth.ladder.climb(goal, goal.bits(bits_lost(&smooth.level, k)), |level| {
            let value = level.at(k, s)?;
            let (re, im) = (Bounds::new(value.re)?, Bounds::new(value.im)?);
            Ok((EvansValue { re, im, level: level.clone() }, re.width().max(im.width()) / value.mignitude()))
        })
    }
}
