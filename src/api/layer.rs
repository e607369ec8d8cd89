//! The diffusion layer that is left of the front as D → 0.

use super::front::Front;
use super::options::{Options, relative_width};
use crate::check::arithmetic::Bounds;
use crate::check::precision::Precision;
use crate::check::{NeutralRipple, ZeroPlan};
use crate::error::{Error, Result};

/// The neutral wave number of the diffusion layer, in units of Λ*.
///
/// The layer has no parameter, and the enclosure is proved for it on the whole line. That k₀/Λ* of
/// the full problem tends to this number as D → 0 is a formal argument, not a theorem.
///
/// ```
/// let layer = streamer_evans::Layer::prove()?;
/// assert_eq!(layer.k_0_limit().certain_digits(6).unwrap(), "0.261340…");
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layer {
    k_0_limit: Bounds,
    isolation: Bounds,
    /// What the proof started from.
    pub(crate) witness: (Precision, ZeroPlan),
    /// The digits that were asked for.
    pub(crate) digits: Option<u32>,
}

impl Layer {
    /// The most digits that can be asked for. Both cuts move out in proportion to the digits.
    pub const MAX_DIGITS: u32 = 30;

    /// Proves the neutral wave number at the default accuracy.
    pub fn prove() -> Result<Self> {
        Self::prove_with(&Options::default())
    }

    /// Proves the neutral wave number.
    pub fn prove_with(options: &Options) -> Result<Self> {
        if let Some(digits) = options.digits.filter(|&digits| digits > Self::MAX_DIGITS) {
            let limit = Self::MAX_DIGITS;
            return Err(Error::BadInput(format!(
                "{digits} digits is past the limit of {limit} for the layer"
            )));
        }
        let (goal, stage) = (options.goal(), options.progress.stage("proving the layer", 0));
        let mut plan = NeutralRipple::new(Precision::FAST)?.plan(None)?;
        goal.climb(goal.bits(16), |precision| {
            stage.tick()?;
            let ripple = NeutralRipple::new(precision)?;
            if precision != Precision::FAST {
                plan = ripple.plan(Some(&plan))?;
            }
            let zero = ripple.prove(&plan)?;
            let (k_0_limit, isolation) = (Bounds::new(zero.at)?, Bounds::new(zero.isolation)?);
            Ok((
                Self { k_0_limit, isolation, witness: (precision, plan.clone()), digits: options.digits },
                relative_width(zero.at),
            ))
        })
    }

    /// K₀: the layer has a mode with s = 0 at the wave number K₀·Λ*.
    pub fn k_0_limit(&self) -> Bounds {
        self.k_0_limit
    }

    /// An interval that holds no other neutral wave number.
    pub fn isolation(&self) -> Bounds {
        self.isolation
    }
}

impl Front {
    /// k₀/Λ*, from [`Front::curve`], to compare with [`Layer::k_0_limit`].
    pub fn k_0_over_lambda_star(&self) -> Result<Bounds> {
        Bounds::new(self.curve()?.k_0().get() / self.level()?.evans.constants().decay)
    }
}
