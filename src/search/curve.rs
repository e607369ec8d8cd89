//! The whole curve, and small patches of it for more digits than the whole tube has.

use super::cover::{cover, zoom};
use super::goal::Goal;
use super::ladder::{Ladder, Subject};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::dispersion::Tube;
use crate::check::evans::Evans;
use crate::check::precision::{MAX_BITS, Precision};
use crate::error::Result;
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

/// A quantity that can be read off the curve near one t = √k.
pub struct Place<'a> {
    pub whole: &'a Tube,
    /// Holds that t.
    pub centre: Multi,
    /// Errors grow like this power of 1/width of the patch: 1 for a derivative, and 2 more at k = 0.
    pub lost_orders: u32,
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
        let (coarse, centre) = match &coarser {
            Some(zoom) => (&*zoom.tube, (place.read)(&zoom.tube)?.0),
            None => (place.whole, place.centre),
        };
        // A narrow patch needs few nodes, but loses more to each order.
        let scale = centre.size().max(-place.whole.domain().lower());
        let narrowing = if place.lost_orders == 0 {
            digits / 2
        } else {
            digits / (2 + 2 * place.lost_orders) * u32::from(digits > 12)
        };
        let room = coarse
            .domain()
            .ends()
            .map(|end| (end - centre).mignitude())
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        // The error of w that a derivative allows, per half width. The width of the quantity is
        // proportional to the error of w′, which Cauchy's estimate gets from that of w.
        let t = centre.midpoint();
        let slope_error = coarse.derivative(1, t).radius().get() * goal.width() / (place.read)(coarse)?.1;
        let allowed = CAUCHY_SHARE * slope_error / (coarse.derivative(0, t) + t).size();
        let widest = match place.lost_orders {
            0 => 0.04,
            1 => (LEAST_EASY_ERROR / (allowed * scale)).clamp(0.04, 0.2),
            _ => 1e-5,
        };
        let half_width = (scale * 0.1f64.powi(narrowing as i32).min(widest))
            .max(4.0 * centre.radius().get())
            .min(0.5 * room);

        let (mut tolerance, mut bits) = (0.01 * goal.width(), goal.bits(18));
        if place.lost_orders > 0 {
            tolerance = tolerance.min(allowed * half_width);
            // Near t = 0, Δ loses a factor λ⁻/k at the innermost node.
            let nearest = (0.25 * half_width).powi(2) / self.provable_level(0)?.rear_rate().estimate();
            let lost = if place.lost_orders > 1 { 32.0 - nearest.log2() } else { 13.5 };
            let spare = if digits > 12 { 8 } else { 0 };
            bits = bits.max(spare + (lost - tolerance.log2()).min(f64::from(MAX_BITS)) as u32);
        }
        let stage = self.progress.stage("adding digits", 0);
        self.climb(goal, bits, |level| {
            let patch = zoom(level, coarse, centre, half_width, tolerance, &stage);
            tolerance *= 1e-3;
            let tube = Arc::new(place.whole.part(patch?)?);
            let (_, width) = (place.read)(&tube)?;
            tolerance *= (10.0 * goal.width() / width).clamp(1e-24, 1.0);
            Ok((Stretch { level: level.clone(), tube }, width))
        })
    }
}
