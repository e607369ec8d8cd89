//! The whole curve, and small patches of it for more digits than the whole tube has.

use super::cover::{cover, zoom};
use super::goal::Goal;
use super::ladder::{Ladder, Subject};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::dispersion::Tube;
use crate::check::evans::Evans;
use crate::check::precision::{MAX_BITS, Precision};
use crate::error::{Error, Result};
use std::sync::Arc;

/// The distance from the middle of a zoom to its inner ellipse, in half widths, with some room.
const CAUCHY_SHARE: f64 = 0.015;
/// Below this relative error of w, a wider patch around a peak costs less than more digits.
const LEAST_EASY_ERROR: f64 = 4e-14;

/// A tube, and the level at which it was proved.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub level: Arc<Evans>,
    pub tube: Arc<Tube>,
}

/// What a quantity needs of w(t).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Value,
    /// Its error grows like 1/width of the patch.
    Derivative,
    /// The same at t = 0, where the error of Δ also grows like 1/k.
    DerivativeAtZero,
}

/// A quantity that can be read off the curve near one t = √k.
pub struct Place<'a> {
    pub whole: &'a Tube,
    pub kind: Reading,
    /// Finds t on a part of the tube, and the relative width of the quantity.
    pub read: &'a (dyn Fn(&Tube) -> Result<(Multi, f64)> + Sync),
}

impl Ladder {
    /// A tube over the whole curve, and what `read` proves of it. `read` also gives the size of s,
    /// of which the height of the tube aims at a share of 1e-7. Only above 1e-6 is a higher precision worth its cost.
    pub fn whole<R>(&self, read: impl Fn(&Tube) -> Result<(R, Multi)>) -> Result<(Stretch, R)> {
        let from = if let Subject::Layer { least } = self.subject { Some(least) } else { None };
        self.climb(Goal::Aim(1e-6), Precision::FAST.bits, |level| {
            let tolerance = if level.precision() == Precision::FAST { 2e-9 } else { 1e-10 };
            let tube = cover(level, from, tolerance, &self.progress)?;
            let (result, size) = read(&tube)?;
            let height = tube.height().get() / size.mignitude();
            Ok(((Stretch { level: level.clone(), tube: Arc::new(tube) }, result), height))
        })
    }

    /// A patch on which the quantity meets the goal. Each starts from one with half the digits.
    pub fn zoom(&self, place: &Place, goal: Goal) -> Result<Stretch> {
        let digits = -goal.width().log10() as u32;
        let coarser = if digits > 20 { Some(self.zoom(place, Goal::Digits(digits / 2 + 2))?) } else { None };
        let coarse = coarser.as_ref().map_or(place.whole, |zoom| &zoom.tube);
        let (centre, coarse_width) = (place.read)(coarse)?;
        let (t, scale) = (centre.midpoint(), centre.size().max(-place.whole.domain().lower()));
        let [behind, ahead] = coarse.domain().ends().map(|end| (end - centre).mignitude());
        // The error of w that a derivative allows, per half width. The width of the quantity is
        // proportional to the error of w′, which Cauchy's estimate gets from that of w.
        let slope_error = coarse.derivative(1, t).radius().get() * goal.width() / coarse_width;
        let allowed = CAUCHY_SHARE * slope_error / (coarse.derivative(0, t) + t).size();
        let tolerance_at = |half_width: f64| match place.kind {
            Reading::Value => 0.01 * goal.width(),
            _ => (0.01 * goal.width()).min(allowed * half_width),
        };
        let stage = self.progress.stage("adding digits", 0);
        let attempt = |level: &Arc<Evans>, half_width: f64, tolerance: f64| {
            let tube = Arc::new(place.whole.part(zoom(level, coarse, t, half_width, tolerance, &stage)?)?);
            let (_, width) = (place.read)(&tube)?;
            Ok((Stretch { level: level.clone(), tube }, width))
        };

        // Around t = 0, double balls usually serve a wide patch in a thick layer.
        let first = self.provable_level(0)?;
        if place.kind == Reading::DerivativeAtZero && digits <= 9 && !first.is_thin() {
            let half_width = 0.9 * behind;
            match self
                .level(Precision::DOUBLE)
                .and_then(|at| attempt(&at, half_width, tolerance_at(half_width)))
            {
                Ok((stretch, width)) if width <= goal.width() => return Ok(stretch),
                Err(stopped @ Error::Stopped { .. }) => return Err(stopped),
                _ => {}
            }
        }

        // A narrow patch needs few nodes, but a derivative loses more on it.
        let (narrowing, widest) = match place.kind {
            Reading::Value => (digits / 2, 0.04),
            Reading::Derivative => {
                (digits / 4 * u32::from(digits > 12), (LEAST_EASY_ERROR / (allowed * scale)).clamp(0.04, 0.2))
            }
            Reading::DerivativeAtZero => (digits / 8, 1e-5),
        };
        let half_width = (scale * 0.1f64.powi(narrowing as i32).min(widest))
            .max(4.0 * centre.radius().get())
            .min(0.5 * behind.min(ahead));
        let mut tolerance = tolerance_at(half_width);
        let lost = match place.kind {
            Reading::Value => 0.0,
            Reading::Derivative if digits <= 12 => 13.5,
            Reading::Derivative => 21.5,
            // Δ loses a factor λ⁻/k at the innermost node.
            Reading::DerivativeAtZero => {
                32.0 + (first.rear_rate().estimate() / (0.25 * half_width).powi(2)).log2()
            }
        };
        let bits = goal.bits(18).max((lost - tolerance.log2()).min(MAX_BITS.into()) as u32);
        self.climb(goal, bits, |level| {
            let outcome = attempt(level, half_width, tolerance);
            let shortfall = outcome.as_ref().map_or(1.0, |(_, width)| 10.0 * goal.width() / width);
            tolerance *= 1e-3 * shortfall.clamp(1e-24, 1.0);
            outcome
        })
    }
}
