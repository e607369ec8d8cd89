//! The whole dispersion curve.

use super::front::{Front, check_wave_number};
use crate::check::Proved;
use crate::check::arithmetic::{Bounds, Enclosure, Exact, Multi, Scalar};
use crate::check::dispersion::{Landmark, Landmarks, Tube};
use crate::error::{Error, Result};
use crate::search::curve::{Place, Reading, Stretch};
use crate::search::{Goal, relative_width};
use rayon::prelude::*;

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
    pub(crate) whole: Stretch,
    /// As the whole tube gives them.
    pub(crate) landmarks: Proved<Landmarks>,
    /// Sharper patches, where more digits were asked for than the whole tube has.
    pub(crate) zooms: Vec<(Landmark, Stretch)>,
    /// k_max, s_max, k₀, k_end and the height of the tube.
    numbers: [Bounds; 5],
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
        below_the_end(&self.whole, k, self.k_end())
    }

    /// All values of s(k) for k between `from` and `to`.
    pub fn over(&self, from: &Exact, to: &Exact) -> Result<Bounds> {
        let ends = self.at(from)?.get().hull(self.at(to)?.get());
        let holds_peak = from.enclose(127).hull(to.enclose(127)).intersection(self.k_max().get()).is_some();
        Bounds::new(if holds_peak { ends.hull(self.s_max().get()) } else { ends })
    }
}

/// s(k) on a tube whose curve has that `end`.
pub(super) fn below_the_end(whole: &Stretch, k: &Exact, end: Bounds) -> Result<Bounds> {
    let value = k.enclose(whole.level.constants().mantissa);
    if !value.is_below(end.get()) {
        return Err(Error::NoSuchQuantity(format!(
            "k = {k} is not proved to be below the end of the curve, k_end ∈ {end}"
        )));
    }
    Bounds::new(whole.tube.at(value))
}

/// The relative width of the numbers that belong to a landmark. Unless digits are demanded,
/// k_max may be 100 times wider than the others, since the peak is flat.
fn width(landmarks: &Landmarks, landmark: Landmark, goal: Goal) -> f64 {
    let slack = if matches!(goal, Goal::Aim(_)) { 100.0 } else { 1.0 };
    match landmark {
        Landmark::Peak => (relative_width(landmarks.k_max) / slack).max(relative_width(landmarks.s_max)),
        Landmark::Neutral => relative_width(landmarks.k_0),
        Landmark::End => relative_width(landmarks.k_end),
    }
}

impl Front {
    /// Proves the whole dispersion curve, on all cores. The result does not depend on their number.
    pub fn curve(&self) -> Result<Curve> {
        let (smooth, goal) = (self.shape.smooth()?, self.options.goal());
        let (whole, landmarks) = smooth.whole_curve()?.clone();
        let sharpen = |landmark: Landmark| {
            let read = |tube: &Tube| {
                let sharper = landmarks.sharpened(landmark, tube)?;
                Ok((sharper.position(landmark), width(&sharper, landmark, goal)))
            };
            let kind = if landmark == Landmark::Peak { Reading::Derivative } else { Reading::Value };
            Ok((landmark, smooth.ladder.zoom(&Place { whole: &whole.tube, kind, read: &read }, goal)?))
        };
        let all = [Landmark::Peak, Landmark::Neutral, Landmark::End];
        let wide: Vec<_> =
            all.into_iter().filter(|&one| width(&landmarks, one, goal) > goal.width()).collect();
        let zooms: Vec<Result<(Landmark, Stretch)>> = wide.into_par_iter().map(sharpen).collect();
        let zooms = zooms.into_iter().collect::<Result<Vec<_>>>()?;
        let Landmarks { k_max, s_max, k_0, k_end, .. } =
            *zooms.iter().try_fold(landmarks.clone(), |landmarks, (landmark, zoom)| {
                landmarks.sharpened(*landmark, &zoom.tube)
            })?;
        let [a, b, c, d, e] =
            [k_max, s_max, k_0, k_end, Multi::constant(whole.tube.height().get())].map(Bounds::new);
        Ok(Curve { whole, landmarks, zooms, numbers: [a?, b?, c?, d?, e?] })
    }
}
