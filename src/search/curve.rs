//! The whole curve, and small patches of it for more digits than the whole tube has.

use super::cover::{cover, zoom};
use super::goal::Goal;
use super::ladder::{Ladder, Subject};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::dispersion::Tube;
use crate::check::evans::Evans;
use crate::check::precision::Precision;
use crate::error::Result;
use std::sync::Arc;

/// The terms in the line of a zoom. Its errors grow with their number on the outer ellipse.
const FIRST_TERMS: usize = 9;
const SECOND_TERMS: usize = 14;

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
        // Δ loses digits near t = 0, and a peak far below the end of the curve is flat.
        let is_flat = centre.size() < 0.03 * place.whole.domain().upper();
        let (widest, share_of_room) = match place.lost_orders {
            2.. if digits <= 12 => (0.9, 0.9),
            2.. => (0.25, 0.5),
            1 if digits <= 12 && is_flat => (0.2, 0.5),
            _ => (0.04, 0.5),
        };
        let half_width = (scale * 0.1f64.powi(narrowing as i32).min(widest))
            .max(4.0 * centre.radius().get())
            .min(share_of_room * room);
        let bits = goal.bits(18 + place.lost_orders * (scale / half_width).log2().ceil() as u32);
        let mut tolerance = 0.01
            * goal.width()
            * if place.lost_orders > 0 && digits > 9 { 0.02 * half_width / scale } else { 1.0 };
        if place.lost_orders > 1 {
            tolerance *= 1e-3 * (10.0 * half_width).min(1.0);
        }
        let is_very_flat = place.lost_orders == 1 && centre.size() < 0.01 * place.whole.domain().upper();
        let skips_balls = matches!(goal, Goal::Aim(_)) && (place.lost_orders > 1 || is_very_flat);
        let bits = if skips_balls { Precision::DOUBLE.bits } else { bits };

        let stage = self.progress.stage("adding digits", 0);
        let mut latest: Option<Arc<Tube>> = None;
        self.climb(goal, bits, |level| {
            // A second try follows the first closely, and so needs few nodes across.
            let patch = match &latest {
                None => zoom(level, coarse, centre, half_width, FIRST_TERMS, tolerance, &stage)?,
                Some(tube) => zoom(level, tube, centre, 0.98 * half_width, SECOND_TERMS, tolerance, &stage)?,
            };
            tolerance *= 1e-3;
            let tube = Arc::new(place.whole.part(patch)?);
            latest = latest.take().or_else(|| (place.lost_orders > 1).then(|| tube.clone()));
            let (_, width) = (place.read)(&tube)?;
            tolerance *= (10.0 * goal.width() / width).clamp(1e-24, 1.0);
            Ok((Stretch { level: level.clone(), tube }, width))
        })
    }
}
