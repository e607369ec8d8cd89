//! Small patches of the curve, for more digits than the whole tube has.

use super::front::Front;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::dispersion::{Goal, Level, Tube, zoom};
use crate::error::Result;
use std::sync::Arc;

/// A small part of the curve, and the level at which it was proved.
#[derive(Clone, Debug)]
pub(crate) struct Zoom {
    pub level: Arc<Level>,
    pub tube: Tube,
}

/// A quantity that can be read off the curve near one t = √k.
pub(super) struct Place<'a> {
    pub whole: &'a Tube,
    /// Holds that t.
    pub centre: Multi,
    /// Errors grow like this power of 1/width of the patch: 1 for a derivative, and 2 more at k = 0.
    pub lost_orders: u32,
    /// Finds t on a part of the tube, and the relative width of the quantity.
    pub read: &'a (dyn Fn(&Tube) -> Result<(Multi, f64)> + Sync),
}

impl Front {
    /// A patch on which the quantity meets the goal. Each starts from one with half the digits.
    pub(super) fn zoom(&self, place: &Place, goal: Goal) -> Result<Zoom> {
        let digits = -goal.width().log10() as u32;
        let coarser = if digits > 20 { Some(self.zoom(place, Goal::Digits(digits / 2 + 2))?) } else { None };
        let (coarse, centre) = match &coarser {
            Some(zoom) => (&zoom.tube, (place.read)(&zoom.tube)?.0),
            None => (place.whole, place.centre),
        };
        // A narrow patch needs few nodes, but loses more to each order.
        let scale = centre.magnitude().max(-place.whole.domain().lower());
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
        let half_width = (scale
            * 0.1f64.powi(narrowing as i32).min(if place.lost_orders > 1 { 0.25 } else { 0.04 }))
        .max(4.0 * centre.radius())
        .min(0.5 * room);
        let bits = goal.bits(18 + place.lost_orders * (scale / half_width).log2().ceil() as u32);
        let mut tolerance = 0.01
            * goal.width()
            * if place.lost_orders > 0 && digits > 9 { 0.02 * half_width / scale } else { 1.0 };
        if place.lost_orders > 1 {
            tolerance *= 1e-3;
        }

        let stage = self.options.progress.stage("adding digits", 0);
        self.ladder.climb(goal, bits, |level| {
            let patch = zoom(&level.evans, coarse, centre, half_width, tolerance, &stage)?;
            tolerance *= 1e-3;
            let tube = place.whole.part(patch, level.evans.constants().diffusion)?;
            let (_, width) = (place.read)(&tube)?;
            Ok((Zoom { level: level.clone(), tube }, width))
        })
    }
}
