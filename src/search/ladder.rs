//! One front at rising precisions, each proved at most once.

use super::front::{guess_sigma_minus, prove_layer, prove_near, sharpen_sigma_minus};
use super::goal::Goal;
use crate::check::arithmetic::{Enclosure, Multi};
use crate::check::evans::Evans;
use crate::check::model::{Constants, Parameters};
use crate::check::precision::Precision;
use crate::error::{Error, Result};
use crate::progress::Progress;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Which front is meant.
#[derive(Clone, Debug)]
pub enum Subject {
    Gas(Parameters),
    /// The diffusion layer, for wave numbers from `least` on.
    Layer {
        least: f64,
    },
}

/// The levels of one front.
#[derive(Debug)]
pub struct Ladder {
    pub(super) subject: Subject,
    pub(super) progress: Progress,
    levels: Mutex<Vec<Arc<Evans>>>,
    /// Each level starts from this σ⁻, and not from another level, since their order depends on the threads.
    fast_guess: OnceLock<Multi>,
}

impl Ladder {
    pub fn new(subject: Subject, progress: Progress) -> Self {
        Self { subject, progress, levels: Mutex::default(), fast_guess: OnceLock::new() }
    }

    fn fast_guess(&self, parameters: &Parameters) -> Result<Multi> {
        if let Some(&guess) = self.fast_guess.get() {
            return Ok(guess);
        }
        let constants = Constants::new(parameters, Precision::FAST.mantissa())?;
        let guess = guess_sigma_minus(&constants, &self.progress)?;
        Ok(*self.fast_guess.get_or_init(|| guess))
    }

    pub fn level(&self, precision: Precision) -> Result<Arc<Evans>> {
        // Nothing under this lock may use rayon, which could run a task that waits for it.
        let mut levels = self.levels.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(level) = levels.iter().find(|level| level.precision() == precision) {
            return Ok(level.clone());
        }
        let level = Arc::new(match &self.subject {
            Subject::Gas(parameters) => {
                let constants = Constants::new(parameters, precision.mantissa())?;
                let fast = self.fast_guess(parameters)?;
                let guess = sharpen_sigma_minus(&constants, fast, precision, &self.progress)?;
                prove_near(&constants, &guess, precision, &self.progress)?
            }
            Subject::Layer { least } => prove_layer(*least, precision, &self.progress)?,
        });
        if let Some(first) = levels.first() {
            level.front().identity().require_same(&first.front().identity())?;
        }
        levels.push(level.clone());
        Ok(level)
    }

    /// The fastest level with at least `bits` at which the front can be proved.
    pub fn provable_level(&self, bits: u32) -> Result<Arc<Evans>> {
        self.climb(Goal::Aim(1.0), bits, |level| Ok((level.clone(), 0.0)))
    }

    /// [`Goal::climb`], with the level at each precision.
    pub fn climb<R>(
        &self,
        goal: Goal,
        bits: u32,
        mut attempt: impl FnMut(&Arc<Evans>) -> Result<(R, f64)>,
    ) -> Result<R> {
        goal.climb(bits, |precision| attempt(&self.level(precision)?))
            .map_err(|error| self.with_epsilon(error))
    }

    /// Names ε in a failure, since that decides how hard a front is.
    pub fn with_epsilon(&self, error: Error) -> Error {
        let (Subject::Gas(parameters), Error::Unproved { step, reason }) = (&self.subject, &error) else {
            return error;
        };
        match Constants::new(parameters, 64) {
            Ok(constants) if !reason.contains("ε = ") => {
                let (cause, advice) = reason.split_at(reason.find("; ").unwrap_or(reason.len()));
                Error::unproved(
                    step,
                    format!("{cause} (at ε = DΛ*/|E∞| ≈ {:.1e}){advice}", constants.epsilon().estimate()),
                )
            }
            _ => error,
        }
    }
}
