//! The whole dispersion curve.

use super::front::{Front, WholeCurve, check_wave_number};
use super::options::relative_width;
use crate::arithmetic::{Bounds, Enclosure, Exact, Multi, Scalar};
use crate::dispersion::{Goal, Landmark, Landmarks, Level, Tube, cover, zoom};
use crate::error::{Error, Result};
use crate::precision::{Precision, bits_in};
use std::sync::Arc;

/// One continuous branch s(k), from k = 0 to k_end, with no gap.
///
/// It is proved that s rises to its only maximum at k_max, falls through a simple zero at k₀, and
/// stays above −Dk² until it meets that at k_end.
///
/// ```no_run
/// use streamer_evans::{Front, Parameters};
///
/// let curve = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?.curve()?;
/// assert_eq!(curve.k_0().certain_digits(6).unwrap(), "0.482969…");
/// assert!(curve.over(&"0.1".parse()?, &"0.4".parse()?)?.lower() > 0.0);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) whole: WholeCurve,
    /// Sharper patches, where more digits were asked for than the whole tube has.
    pub(crate) zooms: Vec<(Landmark, Zoom)>,
    /// k_max, s_max, k₀, k_end and the height of the tube.
    numbers: [Bounds; 5],
}

/// A small part of the curve, proved at a higher precision.
#[derive(Clone, Debug)]
pub(crate) struct Zoom {
    pub level: Arc<Level>,
    pub tube: Tube,
}

impl Curve {
    /// The wave number that grows fastest.
    pub fn k_max(&self) -> Bounds {
        self.numbers[0]
    }

    /// Its growth rate.
    pub fn s_max(&self) -> Bounds {
        self.numbers[1]
    }

    /// The end of the unstable band 0 < k < k₀.
    pub fn k_0(&self) -> Bounds {
        self.numbers[2]
    }

    /// Where the curve meets the continuous spectrum s = −Dk².
    pub fn k_end(&self) -> Bounds {
        self.numbers[3]
    }

    /// An upper bound of the height of the tube around the curve, at any k.
    pub fn tube_height(&self) -> f64 {
        self.numbers[4].upper()
    }

    /// s(k), for 0 ≤ `k` < k_end.
    pub fn at(&self, k: &Exact) -> Result<Bounds> {
        check_wave_number(k)?;
        let k_value = k.enclose(self.whole.level.evans.constants().mantissa);
        if !k_value.is_below(self.k_end().get()) {
            return Err(Error::NoSuchQuantity(format!(
                "k = {k} is not below the end of the curve, k_end ∈ {}",
                self.k_end()
            )));
        }
        Bounds::new(k_value * self.whole.tube.ratio(0, k_value.sqrt()))
    }

    /// All values of s(k) for k between `from` and `to`.
    pub fn over(&self, from: &Exact, to: &Exact) -> Result<Bounds> {
        let ends = self.at(from)?.get().hull(self.at(to)?.get());
        let holds_peak = from.enclose(127).hull(to.enclose(127)).intersection(self.k_max().get()).is_some();
        Bounds::new(if holds_peak { ends.hull(self.s_max().get()) } else { ends })
    }
}

/// The relative width of the numbers that belong to a landmark.
fn width(landmarks: &Landmarks, landmark: Landmark) -> f64 {
    match landmark {
        Landmark::Peak => relative_width(landmarks.k_max).max(relative_width(landmarks.s_max)),
        Landmark::Neutral => relative_width(landmarks.k_0),
        Landmark::End => relative_width(landmarks.k_end),
    }
}

impl Front {
    /// Proves the whole dispersion curve, on all cores. The result does not depend on their number.
    pub fn curve(&self) -> Result<Curve> {
        let whole = self.whole_curve()?.clone();
        let (mut landmarks, mut zooms) = (whole.landmarks, Vec::new());
        for landmark in [Landmark::Peak, Landmark::Neutral, Landmark::End] {
            let Some(digits) =
                self.options.digits.filter(|_| width(&landmarks, landmark) > self.options.goal().width())
            else {
                continue;
            };
            let place = Place { whole: &whole.tube, lost_orders: u32::from(landmark == Landmark::Peak) };
            let zoom = self.zoom(&place, digits, &|tube| {
                let sharper = if std::ptr::eq(tube, &*whole.tube) {
                    landmarks
                } else {
                    landmarks.sharpened(landmark, tube)?
                };
                Ok((sharper.position(landmark), width(&sharper, landmark)))
            })?;
            landmarks = landmarks.sharpened(landmark, &zoom.tube)?;
            zooms.push((landmark, zoom));
        }
        let Landmarks { k_max, s_max, k_0, k_end } = landmarks;
        let [a, b, c, d, e] = [k_max, s_max, k_0, k_end, whole.tube.height()].map(Bounds::new);
        Ok(Curve { whole, zooms, numbers: [a?, b?, c?, d?, e?] })
    }

    /// The tube over the whole curve, proved on first use.
    pub(crate) fn whole_curve(&self) -> Result<&WholeCurve> {
        // `get_or_init` could deadlock: a rayon task that it waits for might ask for the curve too.
        if let Some(curve) = self.whole_curve.get() {
            return Ok(curve);
        }
        let curve = self.ladder.climb(Goal::Aim(1e-9), Precision::FAST.bits, |level| {
            let tolerance = if level.evans.precision() == Precision::FAST { 1e-11 } else { 1e-13 };
            let tube = cover(&level.evans, tolerance, &self.options.progress)?;
            let landmarks = Landmarks::prove(&tube)?;
            let widths = [landmarks.s_max, landmarks.k_0, landmarks.k_end].map(relative_width);
            let coarse = relative_width(landmarks.k_max).max((tube.height() / landmarks.s_max).magnitude());
            let width = widths.into_iter().fold(coarse / 100.0, f64::max);
            Ok((WholeCurve { level: level.clone(), tube: Arc::new(tube), landmarks }, width))
        })?;
        Ok(self.whole_curve.get_or_init(|| curve))
    }

    /// A patch from which a quantity has `digits` digits. `read` finds the quantity's t on a tube,
    /// and its relative width. Each patch starts from one with half the digits.
    pub(super) fn zoom(
        &self,
        place: &Place,
        digits: u32,
        read: &dyn Fn(&Tube) -> Result<(Multi, f64)>,
    ) -> Result<Zoom> {
        let coarser = if digits > 20 { Some(self.zoom(place, digits / 2 + 2, read)?) } else { None };
        let coarse = coarser.as_ref().map_or(place.whole, |zoom| &zoom.tube);
        let (centre, _) = read(coarse)?;
        let scale = centre.magnitude().max(-place.whole.domain().lower());
        // Narrow patches need few nodes, but each order of the patch's width is lost again.
        let narrowing = (digits / (2 + 2 * place.lost_orders)).max(2);
        let room = (coarse.domain().ends().map(|end| (end - centre).mignitude()))
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        let half_width = (scale * 0.1f64.powi(narrowing as i32)).max(4.0 * centre.radius()).min(0.5 * room);
        let lost = place.lost_orders * (scale / half_width).log2().ceil() as u32;
        let stage = self.options.progress.stage("adding digits", 0);
        self.ladder.climb(Goal::Digits(digits), bits_in(digits) + lost + 28, |level| {
            let (evans, spare) =
                (&level.evans, level.evans.precision().bits.saturating_sub(bits_in(digits) + lost + 28));
            let tolerance = 1e-3
                * 0.1f64.powi(digits as i32)
                * (half_width / scale).powi(place.lost_orders.min(1) as i32)
                * 0.5f64.powi(spare as i32 / 2);
            let patch = zoom(evans, coarse, centre, half_width, tolerance, &stage)?;
            let tube = place.whole.part(patch, evans.constants().diffusion)?;
            let (_, width) = read(&tube)?;
            Ok((Zoom { level: level.clone(), tube }, width))
        })
    }
}

/// Where a patch with more digits is wanted.
pub(super) struct Place<'a> {
    pub whole: &'a Tube,
    /// Errors grow like this power of 1/width of the patch: by 1 for a derivative, and by 2 more at k = 0.
    pub lost_orders: u32,
}
