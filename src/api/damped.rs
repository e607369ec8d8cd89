//! The zeros of the Evans function that the paper uses for −Dk² < s < 0.

use super::front::Front;
use crate::check::Proved;
use crate::check::arithmetic::{Bounds, Enclosure, Exact};
use crate::check::evans::Evans;
use crate::check::spectrum::{DampedZero, Undamped, require_about};
use crate::error::{Error, Result};
use crate::search::spectrum::{StabilityPlan, guess_last_damped, search_undamped};
use std::sync::Arc;

/// A proof that no wave number from [`none_from`](Self::none_from) on has a damped mode.
///
/// A *damped mode* is a zero of the Evans function that the paper uses for −Dk² < s < 0: a solution
/// that decays on both sides, and meets the decay condition. The [`Curve`](crate::Curve) past k₀ is
/// made of zeros of another function.
#[derive(Clone, Debug)]
pub struct DampedModes {
    pub(crate) level: Arc<Evans>,
    pub(crate) plan: StabilityPlan,
    proved: Proved<Undamped>,
    /// The k and the s of a mode, and the ratios q/k around it.
    pub(crate) last: Option<(Exact, Bounds, [Exact; 2])>,
}

impl DampedModes {
    /// The least wave number of the range without a damped mode.
    pub fn none_from(&self) -> &Exact {
        &self.proved.start
    }

    /// From here on an a-priori estimate suffices.
    pub fn threshold(&self) -> &Exact {
        &self.proved.threshold
    }

    /// The k and the s of a damped mode just below the range, if it comes from [`Front::damped_modes`].
    pub fn last(&self) -> Option<(&Exact, Bounds)> {
        self.last.as_ref().map(|(k, s, _)| (k, *s))
    }
}

impl Front {
    /// Finds where the damped modes end: it proves one, and that there is none from a k about 2 % larger on.
    pub fn damped_modes(&self) -> Result<DampedModes> {
        let level = self.shape.smooth()?.ladder.provable_level(0)?;
        let ([k, start], ratios) =
            guess_last_damped(&level, &self.options.progress.stage("seeking a damped mode", 0))?;
        let zero = DampedZero::prove(&level, &k, &ratios)?;
        Ok(DampedModes {
            last: Some((zero.k.clone(), Bounds::new(zero.s)?, ratios)),
            ..self.no_damped_mode_from(&start)?
        })
    }

    /// Proves that no k ≥ `start` has a damped mode. It gives up after 40,000 values of the function.
    /// If it finds one at `start`, the error is [`Error::NoSuchQuantity`].
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// assert_eq!(front.no_damped_mode_from(&"20".parse()?)?.none_from().to_string(), "20");
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn no_damped_mode_from(&self, start: &Exact) -> Result<DampedModes> {
        let level = self.counting_level(start)?;
        let may_have_one = start.to_f64() < level.constants().decay.estimate();
        if may_have_one
            && DampedZero::prove(&level, start, &[Exact::default(), Exact::decimal(1.into(), 0)]).is_ok()
        {
            return Err(Error::NoSuchQuantity(format!(
                "there is a damped mode at k = {start}; start at a larger k"
            )));
        }
        let (proved, plan) =
            search_undamped(&level, start, &self.options.progress.stage("excluding damped modes", 0))?;
        require_about(&proved.start, start)?;
        Ok(DampedModes { level, plan, proved, last: None })
    }
}
