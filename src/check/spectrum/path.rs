//! The reduced Evans function along the upper half of the contour, at one k or over a range (`proofs/spectrum.md`, Lemma I7).
//!
//! As u runs from 0 to 3, s runs from R through R + iR and iR to 0. On the last side
//! q = k(cosh t + i·sinh t) and s = iDk²·sinh 2t, which removes the branch point s = −Dk².

use super::arc::{Cleared, END, STEP, Sheet, WaveNumbers, lead_to_end};
use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use crate::check::Sealed;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::{Reduced, Spectral};
use crate::error::{Result, require};
use crate::progress::Stage;

/// The path for one radius R, at each k of a range.
pub struct Path<'a> {
    pub(super) function: Reduced<'a>,
    pub(super) cells: &'a Cells,
    pub(super) stage: &'a Stage<'a>,
    /// All of the half-plane that the path does not surround.
    outside: Region,
    wave_numbers: WaveNumbers,
    pub(super) radius: Exact,
    /// t at s = iR, at both ends of the range. It is convex in ln k, so its chord reaches past iR.
    reach: [Multi; 2],
    /// The c of the weight (p/(p + c√k))², which levels the function over a range of k.
    level: Option<Multi>,
}

impl<'a> Path<'a> {
    pub fn new(
        function: Reduced<'a>,
        cells: &'a Cells,
        range: [&Exact; 2],
        radius: &Exact,
        stage: &'a Stage<'a>,
    ) -> Result<Self> {
        require(radius.0 > 0, STEP, "the contour is empty")?;
        function.evans().front().identity().require_same(&cells.front)?;
        let (constants, outside) = (function.evans().constants(), Region::outside(radius, range));
        let wave_numbers = WaveNumbers::new(range, constants.mantissa)?;
        let reach = range.map(|k| {
            let k = k.enclose(constants.mantissa);
            let sinh = radius.enclose(constants.mantissa) / (constants.diffusion * k * k);
            (sinh + (sinh * sinh + 1.0).sqrt()).ln() * 0.5
        });
        let level = wave_numbers.is_range().then(|| (constants.speed / constants.diffusion).sqrt());
        Ok(Self { function, cells, stage, outside, wave_numbers, radius: radius.clone(), reach, level })
    }

    /// Checks that `arcs` lead along this path from u = `start` to its end, and that no eigenvalue lies outside it.
    pub(super) fn close<P>(
        &self,
        start: f64,
        arcs: Vec<Cleared<P>>,
        envelopes: &Envelopes,
    ) -> Result<Vec<P>> {
        let proofs = lead_to_end(self, start, arcs)?;
        self.outside.exclude(self.cells, envelopes).map(|()| proofs)
    }

    /// About the greatest length of the last side in t.
    pub fn reach(&self) -> f64 {
        self.reach[0].estimate()
    }

    pub(super) fn point(
        &self,
        side: u32,
        u: Complex<Multi>,
        y: Complex<Multi>,
    ) -> Result<Spectral<Complex<Multi>>> {
        let (i, k) = (Complex::new(Multi::zero(), Multi::one()), self.wave_numbers.at(y));
        let diffusion = self.function.evans().constants().diffusion;
        if side < 2 {
            let s = if side == 0 { i * u + 1.0 } else { i - u + 2.0 }
                .scale(self.radius.enclose(diffusion.precision()));
            return Spectral::from_rate(k, s, (k * k + s.scale(Multi::one() / diffusion)).sqrt());
        }
        // ln k ± t, with y once in each, since k·exp t hardly moves with it at the far end.
        let ([first, last], [near, far]) = (self.wave_numbers.logarithms, self.reach);
        let [rising, falling] = [-u + END, u - END].map(|share| {
            let slope = share.scale(far - near) + Complex::from_real(last - first);
            (Complex::from_real(first + last) + share.scale(near + far) + slope * y) * 0.5
        });
        let s = (i * ((rising * 2.0).exp() - (falling * 2.0).exp())).scale(diffusion * 0.5);
        let eighth = i.scale(Multi::pi(diffusion.precision()) * 0.25);
        let q = ((rising + eighth).exp() + (falling - eighth).exp()).scale((diffusion * 0.0 + 0.5).sqrt());
        Spectral::from_rate(k, s, q)
    }

    /// The numerator and the denominator of the root of the weight. Neither is 0 where Re k > 0 and Re p > 0.
    fn weight_root(&self, point: &Spectral<Complex<Multi>>) -> [Complex<Multi>; 2] {
        self.level.map_or([Complex::one(); 2], |level| [point.p, point.p + point.k.sqrt().scale(level)])
    }
}

impl Sealed for Path<'_> {}

impl Sheet for Path<'_> {
    fn wave_numbers(&self) -> &WaveNumbers {
        &self.wave_numbers
    }

    fn values(&self, side: u32, places: &[(Multi, Multi)]) -> Result<Vec<Complex<Multi>>> {
        let point = |&(u, y): &(Multi, Multi)| {
            self.stage.tick()?;
            self.point(side, Complex::from_real(u), Complex::from_real(y))
        };
        let points = places.iter().map(point).collect::<Result<Vec<_>>>()?;
        let values = self.function.complexes(&points)?;
        let weighted = |(point, value)| {
            let [above, below] = self.weight_root(point);
            (above / below) * (above / below) * value
        };
        Ok(points.iter().zip(values).map(weighted).collect())
    }

    fn bound(&self, side: u32, u: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        self.stage.tick()?;
        let point = self.point(side, u, y)?;
        let [above, below] = self.weight_root(&point);
        let root = (above.abs_bound() / below.mignitude()).magnitude();
        Ok(self.function.bound(&point)? * root * root)
    }
}
