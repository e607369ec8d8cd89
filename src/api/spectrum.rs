//! The eigenvalues in the half-plane Re s ≥ 0.

use super::front::{Front, check_wave_number};
use crate::check::Proved;
use crate::check::arithmetic::{Bounds, Complex, Enclosure, Exact, Multi};
use crate::check::evans::Evans;
use crate::check::spectrum::{Instability, Stability, require_about};
use crate::error::{Error, Result};
use crate::search::growth::{Found, bits_lost};
use crate::search::spectrum::{
    CountPlan, StabilityPlan, default_start, search_count, search_instability, search_stability,
};
use std::sync::Arc;

/// A proved count of the eigenvalues with Re s ≥ 0 at one wave number.
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub(crate) level: Arc<Evans>,
    pub(crate) plan: CountPlan,
    k: Exact,
    radius: Exact,
    unstable_count: usize,
    contour: Vec<ContourPoint>,
    is_reduced: bool,
}

/// A point s of the contour, and the Evans function there.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct ContourPoint {
    /// Re s.
    pub s_re: Bounds,
    /// Im s.
    pub s_im: Bounds,
    /// Re Δ.
    pub delta_re: Bounds,
    /// Im Δ.
    pub delta_im: Bounds,
}

impl ContourPoint {
    fn new([s, delta]: [Complex<Multi>; 2]) -> Result<Self> {
        let [a, b, c, d] = [s.re, s.im, delta.re, delta.im].map(Bounds::new);
        Ok(Self { s_re: a?, s_im: b?, delta_re: c?, delta_im: d? })
    }
}

impl Spectrum {
    /// The wave number.
    pub fn k(&self) -> &Exact {
        &self.k
    }

    /// The number of zeros of the Evans function with Re s ≥ 0, by multiplicity. None has Re s = 0.
    pub fn unstable_count(&self) -> usize {
        self.unstable_count
    }

    /// The a-priori bound R: no eigenvalue has Re s ≥ 0 and |s| ≥ R. It is 0 at large k.
    pub fn radius(&self) -> &Exact {
        &self.radius
    }

    /// Points along the upper half of the contour, from R through R + iR and iR to 0. The lower
    /// half is its mirror image. There are none where R = 0.
    pub fn contour(&self) -> &[ContourPoint] {
        &self.contour
    }

    /// Whether the contour holds the reduced Evans function in place of Δ. That has the same zeros and
    /// the same winding number. It is used where the front is more than 300/k long.
    pub fn is_reduced(&self) -> bool {
        self.is_reduced
    }
}

/// A proof that no wave number from [`start`](Self::start) on has an eigenvalue with Re s ≥ 0.
#[derive(Clone, Debug)]
pub struct StableRange {
    pub(crate) level: Arc<Evans>,
    pub(crate) plan: StabilityPlan,
    proved: Proved<Stability>,
}

impl StableRange {
    /// The least wave number of the range.
    pub fn start(&self) -> &Exact {
        &self.proved.start
    }

    /// K: from here on the a-priori estimate suffices. Below it the Evans function closes the gap.
    pub fn threshold(&self) -> &Exact {
        &self.proved.threshold
    }
}

/// A proof of the unstable band: the number of eigenvalues with Re s ≥ 0 at every k from [`k_from`](Self::k_from) on.
///
/// Below k₀ there is exactly one, which is real, simple and positive. At k₀ there is just s = 0. Above k₀ there is none.
#[derive(Clone, Debug)]
pub struct UnstableBand {
    pub(crate) level: Arc<Evans>,
    pub(crate) plan: StabilityPlan,
    pub(crate) neutral: Found<Arc<Evans>>,
    proved: Proved<Instability>,
    k_0: Bounds,
}

impl UnstableBand {
    /// The least wave number that the proof covers.
    pub fn k_from(&self) -> &Exact {
        &self.proved.start
    }

    /// k₀: the upper end of the wave numbers at which any mode grows.
    pub fn k_0(&self) -> Bounds {
        self.k_0
    }

    /// K: from here on the a-priori estimate suffices.
    pub fn threshold(&self) -> &Exact {
        &self.proved.threshold
    }
}

impl Front {
    /// Counts the eigenvalues with Re s ≥ 0 at a wave number `k` ≥ 1e-12.
    ///
    /// It gives up after 20,000 values of the Evans function, or if `k` cannot be told from k₀.
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// assert_eq!(front.spectrum(&"0.4".parse()?)?.unstable_count(), 1);
    /// assert_eq!(front.spectrum(&"2".parse()?)?.unstable_count(), 0);
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn spectrum(&self, k: &Exact) -> Result<Spectrum> {
        let level = self.counting_level(k)?;
        let stage = self.options.progress.stage("counting the eigenvalues", 0);
        let (count, plan) = search_count(&level, k, &stage)?;
        require_about(&count.k, k)?;
        let contour = count.image.iter().copied().map(ContourPoint::new).collect::<Result<_>>()?;
        Ok(Spectrum {
            level,
            plan,
            k: count.k.clone(),
            radius: count.radius.clone(),
            unstable_count: count.unstable,
            contour,
            is_reduced: count.is_reduced,
        })
    }

    /// Finds an explicit K such that no k ≥ K has an eigenvalue with Re s ≥ 0.
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// assert!(front.stable_at_large_k()?.start().to_f64() < 2.0);
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn stable_at_large_k(&self) -> Result<StableRange> {
        self.stable_range(self.shape.smooth()?.ladder.provable_level(0)?, None)
    }

    /// Proves that no k ≥ `start` has an eigenvalue with Re s ≥ 0.
    ///
    /// It gives up after 40,000 values of the Evans function. If s(`start`) > 0, the error is
    /// [`Error::NoSuchQuantity`].
    pub fn stable_from(&self, start: &Exact) -> Result<StableRange> {
        let level = self.counting_level(start)?;
        let may_grow = start.to_f64() < level.constants().decay.estimate();
        if let Some(Ok(growth)) = may_grow.then(|| self.growth(start))
            && growth.s().lower() > 0.0
        {
            return Err(Error::NoSuchQuantity(format!(
                "the front is unstable at k = {start}, where s ∈ {}; start above k₀",
                growth.s()
            )));
        }
        self.stable_range(level, Some(start))
    }

    /// Proves that no k ≥ 1.01·k₀ has an eigenvalue with Re s ≥ 0. The range starts a little lower,
    /// at a short decimal.
    pub fn stable_past_k_0(&self) -> Result<StableRange> {
        // Rounding to five digits moves it by less than 0.00005 of itself.
        let start = Exact::near(self.shape.smooth()?.whole_curve()?.1.k_0.ends()[0] * 1.0099, 10);
        self.stable_range(self.counting_level(&start)?, Some(&start))
    }

    /// Proves the unstable band, from a short decimal of at most k₀/100 on.
    ///
    /// ```no_run
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let band = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?.band()?;
    /// assert_eq!(band.k_from().to_string(), "0.004");
    /// assert_eq!(band.k_0().certain_digits(6).unwrap(), "0.482969…");
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn band(&self) -> Result<UnstableBand> {
        self.unstable_band(None)
    }

    /// Proves the unstable band from `k_from` on, which must lie between k₀/10,000 and k₀.
    ///
    /// It gives up after 40,000 values of the Evans function. Each decade of k costs more than the one above it.
    pub fn band_from(&self, k_from: &Exact) -> Result<UnstableBand> {
        self.unstable_band(Some(k_from))
    }

    fn unstable_band(&self, start: Option<&Exact>) -> Result<UnstableBand> {
        let neutral = self.shape.smooth()?.ladder.neutral(self.options.goal())?;
        let start = start.cloned().unwrap_or_else(|| default_start(neutral.zero.at.estimate()));
        let (k_0, least) = (neutral.zero.at, start.enclose(64));
        if !least.is_below(k_0) || (least * 1e4).is_below(k_0) {
            return Err(Error::BadInput(format!(
                "the band must start between k₀/10,000 and k₀ ∈ {}, not at {start}",
                Bounds::new(k_0)?
            )));
        }
        let level = self.counting_level(&start)?;
        let stage = self.options.progress.stage("counting the eigenvalues at each k", 0);
        let (proved, plan) =
            search_instability(&level, &start, (&neutral.witness, &neutral.bracket), &stage)?;
        require_about(&proved.start, &start)?;
        Ok(UnstableBand { level, plan, neutral, k_0: Bounds::new(proved.k_0)?, proved })
    }

    fn stable_range(&self, level: Arc<Evans>, start: Option<&Exact>) -> Result<StableRange> {
        let stage = self.options.progress.stage("excluding unstable modes", 0);
        let (proved, plan) = search_stability(&level, start, &stage)?;
        start.map_or(Ok(()), |start| require_about(&proved.start, start))?;
        Ok(StableRange { level, plan, proved })
    }

    /// A level that has a few digits of the Evans function at `k`.
    pub(super) fn counting_level(&self, k: &Exact) -> Result<Arc<Evans>> {
        check_wave_number(k)?;
        if *k < Exact::decimal(1.into(), -12) {
            return Err(Error::BadInput(format!("the spectrum needs a wave number k ≥ 1e-12, not {k}")));
        }
        let smooth = self.shape.smooth()?;
        smooth.ladder.provable_level(bits_lost(&smooth.level, k) + 16)
    }
}
