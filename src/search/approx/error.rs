//! Why a floating-point method gives no number.

/// Why a floating-point method gives no number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is outside its range.
    #[error("{name} is {value:?}, but must be {requirement}")]
    InvalidInput {
        /// The input.
        name: &'static str,
        /// Its value.
        value: f64,
        /// Its range, in words.
        requirement: String,
    },
    /// The computation is past a size limit.
    #[error("the computation needs {needed:.1e} {what}, and the limit is {limit:.1e}")]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// How many are needed.
        needed: f64,
        /// How many are allowed.
        limit: f64,
    },
    /// Shooting found no planar front.
    #[error("shooting found no planar front; the ionization law must increase from α(0) = 0")]
    NoFront,
    /// The paper's Evans function does not change sign.
    #[error(
        "the Evans function has no zero with s > −Dk² at k = {wave_number:?}: \
         the dispersion curve ends before this k, or the cut is too short"
    )]
    NoZero {
        /// The wave number k.
        wave_number: f64,
    },
    /// The time step is past the stability limit of the grid.
    #[error("the time step {step:?} is unstable on this grid; take at most {limit:.3e}")]
    UnstableStep {
        /// The step asked for.
        step: f64,
        /// The stability limit.
        limit: f64,
    },
    /// The densities blew up.
    #[error("the simulation became unstable at t = {time:.3e}; take a smaller step or spacing")]
    BlowUp {
        /// When it was noticed.
        time: f64,
    },
    /// The front reached an end of the domain.
    #[error(
        "the front left the domain at t = {time:.3e}; lengthen the domain, ahead above all: \
         a pulled front falls behind when its leading edge is cut short"
    )]
    FrontLeftDomain {
        /// When it was noticed.
        time: f64,
    },
    /// The ripple is, or became, too large for a linear growth rate.
    #[error(
        "δ = {delta:.3e} is outside the linear regime: at t = {time:.3e} the ripple displaces \
         the front by more than {limit:.3e}; take a smaller δ or a shorter run"
    )]
    NonlinearRipple {
        /// The initial displacement δ.
        delta: f64,
        /// When the limit was passed.
        time: f64,
        /// The largest displacement that counts as linear.
        limit: f64,
    },
    /// The ripple is, or became, too small to measure.
    #[error("the ripple is lost in rounding errors; take a larger δ or a shorter run")]
    RippleLost,
    /// The ripple did not settle into one exponential.
    #[error(
        "the ripple had not settled into one exponential by t = {time:.3e}: the run is too \
         short, or k is near or past the end of the dispersion curve"
    )]
    NotSettled {
        /// The end of the run.
        time: f64,
    },
    /// A time limit or a [`Cancel`](crate::Cancel) stopped it.
    #[error(transparent)]
    Stopped(crate::error::Error),
}

impl Error {
    /// Whether the input was refused, as opposed to a computation that failed.
    #[must_use]
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::InvalidInput { .. } | Self::TooLarge { .. } | Self::UnstableStep { .. } => true,
            Self::NonlinearRipple { time, .. } => *time == 0.0,
            _ => false,
        }
    }
}

/// Passes a positive, finite `value` through.
pub(super) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_normal() {
        return Ok(value);
    }
    Err(Error::InvalidInput {
        name,
        value,
        requirement: "positive and within the range of a double".to_owned(),
    })
}

/// Passes a positive `value` of at most `limit` through. `formula` says what the limit is.
pub(super) fn at_most(name: &'static str, value: f64, formula: &str, limit: f64) -> Result<f64, Error> {
    if positive(name, value)? <= limit {
        return Ok(value);
    }
    Err(Error::InvalidInput { name, value, requirement: format!("at most {formula} = {limit:.3e}") })
}

/// Refuses a size past its limit, or one that is not a number.
pub(super) fn within_size(what: &'static str, needed: f64, limit: f64) -> Result<(), Error> {
    if needed <= limit {
        return Ok(());
    }
    Err(Error::TooLarge { what, needed, limit })
}
