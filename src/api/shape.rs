//! The two kinds of front, with diffusion and without, behind one interface.

use super::growth::{Growth, GrowthWitness};
use crate::check::Proved;
use crate::check::arithmetic::{Bounds, Exact, Multi};
use crate::check::dispersion::Landmarks;
use crate::check::evans::Evans;
use crate::check::model::{Constants, Parameters};
use crate::check::no_diffusion::JumpFront;
use crate::check::precision::Precision;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::search::curve::Stretch;
use crate::search::{Goal, Ladder, Subject, no_diffusion, relative_width};
use std::sync::{Arc, OnceLock};

/// What every front can do.
pub(crate) trait Shape: std::fmt::Debug + Send + Sync {
    /// σ⁻, λ⁻, v* and c*.
    fn numbers(&self) -> [Multi; 4];
    /// Holds (σ₀, ρ₀, −E₀).
    fn state(&self, xi: &Exact) -> [Multi; 3];
    /// A growth rate at `k` > 0.
    fn growth(&self, k: &Exact, goal: Goal) -> Result<Growth>;
    /// The precision at which the front itself meets its goal.
    fn precision(&self) -> Precision;
    /// All that needs a leading edge. Without diffusion the error says why there is none.
    fn smooth(&self) -> Result<&Smooth>;
}

/// Proves the front, with σ⁻ as narrow as the `goal` asks.
pub(super) fn prove(parameters: &Parameters, goal: Goal, progress: &Progress) -> Result<Box<dyn Shape>> {
    // A front is enclosed well beyond the accuracy of its level.
    let bits = goal.bits(0).saturating_sub(20);
    if parameters.diffusion().0 == 0 {
        return goal.climb(bits, |precision| {
            let front = no_diffusion::prove_front(parameters, precision, progress)?;
            let (width, parameters, progress) =
                (relative_width(front.sigma_minus()), parameters.clone(), progress.clone());
            Ok((Box::new(Jump { front, precision, parameters, progress }) as Box<dyn Shape>, width))
        });
    }
    let ladder = Ladder::new(Subject::Gas(parameters.clone()), progress.clone());
    // Double balls leave σ⁻ a few bits short of their accuracy.
    let is_long = goal.bits(2) > Precision::DOUBLE.front().bits;
    let bits = if is_long { bits.max(Precision::DOUBLE.bits + 1) } else { bits };
    let level =
        ladder.climb(goal, bits, |level| Ok((level.clone(), relative_width(level.front().sigma_minus()))))?;
    Ok(Box::new(Smooth { ladder, level, whole: OnceLock::new() }))
}

/// A tube over the whole curve, and its landmarks.
pub(crate) type WholeCurve = (Stretch, Proved<Landmarks>);

/// A front with diffusion.
#[derive(Debug)]
pub(crate) struct Smooth {
    pub ladder: Ladder,
    /// The level at which the front itself meets the goal.
    pub level: Arc<Evans>,
    whole: OnceLock<WholeCurve>,
}

/// The value in `cell`, which `prove` gives on first use.
pub(super) fn proved_once<T>(cell: &OnceLock<T>, prove: impl FnOnce() -> Result<T>) -> Result<&T> {
    // `get_or_init` could deadlock: a rayon task that it waits for might ask for the value too.
    cell.get().map_or_else(|| prove().map(|value| cell.get_or_init(|| value)), Ok)
}

/// The error for a growth rate that was not found: past the `end` of the curve there is none.
pub(super) fn explain(failure: Error, k: &Exact, end: impl FnOnce() -> Result<Multi>) -> Error {
    if !matches!(failure, Error::Unproved { .. }) {
        return failure;
    }
    match end().and_then(Bounds::new) {
        Ok(end) if end.get().endpoints().is_some_and(|(_, end)| end < k.0) => Error::NoSuchQuantity(format!(
            "k = {k} is out of reach: the curve ends on the continuous spectrum s = −Dk² at k_end ∈ {end}; try a smaller k"
        )),
        Err(stopped @ Error::Stopped { .. }) => stopped,
        _ => failure,
    }
}

impl Smooth {
    pub fn whole_curve(&self) -> Result<&WholeCurve> {
        proved_once(&self.whole, || {
            self.ladder.whole(|tube| Landmarks::prove(tube).map(|marks| (marks.clone(), marks.s_max)))
        })
    }
}

impl Shape for Smooth {
    fn numbers(&self) -> [Multi; 4] {
        let constants = self.level.constants();
        [self.level.front().sigma_minus(), self.level.rear_rate(), constants.speed, constants.slope()]
    }

    fn state(&self, xi: &Exact) -> [Multi; 3] {
        self.level.front().state(xi.enclose(self.level.constants().mantissa))
    }

    fn growth(&self, k: &Exact, goal: Goal) -> Result<Growth> {
        let found = self
            .ladder
            .growth(k, goal)
            .map_err(|failure| explain(failure, k, || Ok(self.whole_curve()?.1.k_end)))?;
        Growth::new(found, GrowthWitness::Smooth)
    }

    fn precision(&self) -> Precision {
        self.level.precision()
    }

    fn smooth(&self) -> Result<&Smooth> {
        Ok(self)
    }
}

/// A front without diffusion.
#[derive(Debug)]
struct Jump {
    front: JumpFront,
    precision: Precision,
    parameters: Parameters,
    progress: Progress,
}

impl Shape for Jump {
    fn numbers(&self) -> [Multi; 4] {
        let (sigma_minus, speed) = (self.front.sigma_minus(), self.front.speed());
        [sigma_minus, sigma_minus / speed, speed, speed]
    }

    fn state(&self, xi: &Exact) -> [Multi; 3] {
        self.front.state(xi.enclose(self.front.mantissa()))
    }

    fn growth(&self, k: &Exact, goal: Goal) -> Result<Growth> {
        Growth::new(no_diffusion::growth(&self.parameters, k, goal, &self.progress)?, GrowthWitness::Jump)
    }

    fn precision(&self) -> Precision {
        self.precision
    }

    fn smooth(&self) -> Result<&Smooth> {
        Err(Constants::need_diffusion())
    }
}
