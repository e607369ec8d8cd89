//! The electron density at the end of a run, for plotting.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::grid::{Grid, MODES, Row, coefficient, cosine, mean};
use super::measure::displacement;

/// The electron density σ(x, ξ) at the end of a run. The planar front has its peak at ξ = 0.
///
/// A ripple in the linear regime is too small to see, so a plot should magnify it and say so.
#[derive(Clone, Debug)]
pub struct Density {
    grid: Grid,
    /// The coefficients of cos(mkx) in each row.
    harmonics: Vec<[f64; MODES]>,
    displacement: f64,
    steepness: f64,
    flank: f64,
}

impl Density {
    pub(super) fn new(grid: Grid, electrons: &[Row], steepness: f64, flank: f64) -> Self {
        let harmonics = |row| {
            std::array::from_fn(|m| match m {
                0 => mean(row),
                _ => coefficient(row, &cosine(m)),
            })
        };
        Self {
            grid,
            harmonics: electrons.iter().map(harmonics).collect(),
            displacement: displacement(&grid, electrons),
            steepness,
            flank,
        }
    }

    /// The period 2π/k in x.
    #[must_use]
    pub fn wavelength(&self) -> f64 {
        TAU / self.grid.wave_number
    }

    /// The range of ξ that was simulated.
    #[must_use]
    pub fn extent(&self) -> RangeInclusive<f64> {
        self.grid.position(0.0)..=self.grid.position((self.grid.rows - 1) as f64)
    }

    /// The part of [`extent`](Self::extent) that shows the front: from 12/Λ* behind its peak to
    /// 10/Λ* ahead of its flank.
    #[must_use]
    pub fn front_extent(&self) -> RangeInclusive<f64> {
        let (start, end) = self.extent().into_inner();
        start.max(-12.0 / self.steepness)..=end.min(self.flank + 10.0 / self.steepness)
    }

    /// The magnification at which the ripple displaces the front by its thickness 1/Λ*.
    #[must_use]
    pub fn visible_magnification(&self) -> f64 {
        1.0 / (self.steepness * self.displacement)
    }

    /// σ(x, ξ), with its deviation from the mean across multiplied by `magnification`.
    /// It is interpolated linearly in ξ, and constant beyond the [`extent`](Self::extent).
    #[must_use]
    pub fn at(&self, x: f64, xi: f64, magnification: f64) -> f64 {
        let last = self.grid.rows - 1;
        let index = (xi / self.grid.spacing + self.grid.origin as f64).clamp(0.0, last as f64);
        let in_row = |j: usize| {
            let row = &self.harmonics[j.min(last)];
            let wave = |m: usize| row[m] * (m as f64 * self.grid.wave_number * x).cos();
            row[0] + magnification * (1..MODES).map(wave).sum::<f64>()
        };
        let (j, t) = (index as usize, index.fract());
        (1.0 - t) * in_row(j) + t * in_row(j + 1)
    }
}
