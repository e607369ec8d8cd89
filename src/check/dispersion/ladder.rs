//! One front at rising precisions, each proved at most once.

use crate::check::arithmetic::Exact;
use crate::check::evans::Evans;
use crate::check::front::{AnyConnection, guess_sigma_minus, require_same_front};
use crate::check::model::{Constants, Parameters};
use crate::check::precision::{MAX_BITS, Precision, bits_in};
use crate::error::{Error, Result};
use crate::progress::Progress;
use std::sync::{Arc, Mutex, PoisonError};

/// The front and its Evans function at one precision.
#[derive(Debug)]
#[non_exhaustive]
pub struct Level {
    pub front: AnyConnection,
    pub evans: Evans,
}

impl Level {
    /// Proves the front from an approximate σ⁻, with no search.
    pub fn prove(
        parameters: &Parameters,
        witness: &Exact,
        precision: Precision,
        progress: &Progress,
    ) -> Result<Self> {
        let constants = Constants::new(parameters, precision.mantissa())?;
        let front = AnyConnection::prove(constants, witness, precision, progress)?;
        let evans = Evans::new(&front, precision)?;
        Ok(Self { front, evans })
    }
}

/// How narrow a result should be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// A relative width to aim at. A wider result is still returned.
    Aim(f64),
    /// A relative width of 10⁻ᴺ, or else an error.
    Digits(u32),
}

impl Goal {
    /// Half of what is asked, which leaves room for printing outward.
    pub fn width(self) -> f64 {
        match self {
            Self::Aim(width) => width,
            Self::Digits(digits) => 0.5 * 0.1f64.powi(digits as i32),
        }
    }

    /// The accuracy to try first, where about `lost` bits go to rounding and cancellation.
    pub fn bits(self, lost: u32) -> u32 {
        lost + match self {
            Self::Aim(width) => -width.log2() as u32,
            Self::Digits(digits) => bits_in(digits),
        }
    }
}

/// The levels of one front.
#[derive(Debug)]
pub struct Ladder {
    parameters: Parameters,
    progress: Progress,
    levels: Mutex<Vec<Arc<Level>>>,
}

impl Ladder {
    pub fn new(parameters: Parameters, progress: Progress) -> Self {
        Self { parameters, progress, levels: Mutex::default() }
    }

    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub fn level(&self, precision: Precision) -> Result<Arc<Level>> {
        // Nothing under this lock may use rayon, which could run a task that waits for it.
        let mut levels = self.levels.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(level) = levels.iter().find(|level| level.evans.precision() == precision) {
            return Ok(level.clone());
        }
        let constants = Constants::new(&self.parameters, precision.mantissa())?;
        let witness = guess_sigma_minus(&constants, precision, &self.progress)?;
        let level = Arc::new(Level::prove(&self.parameters, &witness, precision, &self.progress)?);
        if let Some(first) = levels.first() {
            require_same_front(level.front.sigma_minus(), first.front.sigma_minus())?;
        }
        levels.push(level.clone());
        Ok(level)
    }

    /// The fastest level with at least `bits` at which the front can be proved.
    pub fn provable_level(&self, bits: u32) -> Result<Arc<Level>> {
        self.climb(Goal::Aim(1.0), bits, |level| Ok((level.clone(), 0.0)))
    }

    /// [`Goal::climb`], with the level at each precision.
    pub fn climb<R>(
        &self,
        goal: Goal,
        bits: u32,
        mut attempt: impl FnMut(&Arc<Level>) -> Result<(R, f64)>,
    ) -> Result<R> {
        goal.climb(bits, |precision| attempt(&self.level(precision)?))
    }
}

impl Goal {
    /// Runs `attempt`, which also returns its relative width, at rising precisions from `bits`.
    pub fn climb<R>(self, bits: u32, mut attempt: impl FnMut(Precision) -> Result<(R, f64)>) -> Result<R> {
        let rounds = if matches!(self, Self::Aim(_)) { 2 } else { 4 };
        let mut precision = Precision::at_least(bits);
        let (mut best, mut failure) = (None, None);
        for _ in 0..rounds {
            let missing = match attempt(precision) {
                Ok((result, width)) if width <= self.width() => return Ok(result),
                Ok((result, width)) => {
                    best = Some((result, width));
                    (width / self.width()).log2().min(f64::from(precision.bits)) as u32 + 6
                }
                Err(error @ Error::Unproved { .. }) => {
                    // More digits cure few failures, so only the fastest arithmetic gets a second try.
                    failure.get_or_insert(error);
                    if precision != Precision::FAST {
                        break;
                    }
                    1
                }
                Err(error) => return Err(error),
            };
            if precision.bits >= MAX_BITS {
                break;
            }
            precision = Precision::at_least(precision.bits + missing);
        }
        match (self, best) {
            (Self::Aim(_), Some((result, _))) => Ok(result),
            (Self::Digits(digits), Some((_, width))) => Err(Error::unproved(
                "that many digits",
                format!("the relative width stays at {width:.1e}, above 1e-{digits}; ask for fewer"),
            )),
            (_, None) => Err(failure.expect("an attempt gives a result or a failure")),
        }
    }
}
