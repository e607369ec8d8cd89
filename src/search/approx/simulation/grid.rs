//! The grid: uniform along the front's motion, and one wavelength of Fourier collocation across.

use std::array;
use std::f64::consts::{PI, TAU};

/// Points across one wavelength. They carry the harmonics 0 to 3; an odd number has no Nyquist
/// mode, whose derivative would be lost.
pub(super) const ACROSS: usize = 7;
/// Harmonics across the front, the mean included.
pub(super) const MODES: usize = ACROSS / 2 + 1;

/// Values at one ξ, across the front.
pub(super) type Row = [f64; ACROSS];

/// Rows at ξ = (j − `origin`)·`spacing`, for j in `0..rows`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub spacing: f64,
    pub rows: usize,
    pub origin: usize,
    pub wave_number: f64,
}

impl Grid {
    /// The grid with a row at ξ = 0 that covers [−`behind`, `ahead`].
    pub fn new(spacing: f64, behind: f64, ahead: f64, wave_number: f64) -> Self {
        let origin = (behind / spacing).ceil() as usize;
        Self { spacing, rows: origin + (ahead / spacing).ceil() as usize + 1, origin, wave_number }
    }

    /// ξ at a row index, which may be fractional.
    pub fn position(&self, index: f64) -> f64 {
        (index - self.origin as f64) * self.spacing
    }

    /// ξ at every row.
    pub fn positions(&self) -> impl Iterator<Item = f64> {
        (0..self.rows).map(|index| self.position(index as f64))
    }
}

/// cos(`harmonic`·kx) across the front.
pub(super) fn cosine(harmonic: usize) -> Row {
    array::from_fn(|i| (TAU * (harmonic * i) as f64 / ACROSS as f64).cos())
}

/// The mean across the front.
pub(super) fn mean(row: &Row) -> f64 {
    row.iter().sum::<f64>() / ACROSS as f64
}

/// The coefficient of a `wave` from [`cosine`], other than the constant one, in `row`.
pub(super) fn coefficient(row: &Row, wave: &Row) -> f64 {
    let level = mean(row);
    2.0 * mean(&array::from_fn(|i| (row[i] - level) * wave[i]))
}

/// The spectral derivative ∂ₓ as a matrix, which for so few points is cheaper than two FFTs.
pub(super) struct CrossDerivative {
    columns: [Row; ACROSS],
}

impl CrossDerivative {
    pub fn new(wave_number: f64) -> Self {
        let entry = |offset: i32| match offset {
            0 => 0.0,
            _ => {
                let angle = PI * f64::from(offset) / ACROSS as f64;
                0.5 * wave_number * (-1.0_f64).powi(offset) / angle.sin()
            }
        };
        Self { columns: array::from_fn(|j| array::from_fn(|i| entry(i as i32 - j as i32))) }
    }

    #[inline]
    pub fn of(&self, row: &Row) -> Row {
        let mut result = [0.0; ACROSS];
        for (column, value) in self.columns.iter().zip(row) {
            for i in 0..ACROSS {
                result[i] += column[i] * value;
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cross_derivative_is_exact_on_every_harmonic() {
        let k = 0.3;
        for harmonic in 0..MODES {
            let slope = CrossDerivative::new(k).of(&cosine(harmonic));
            for (i, found) in slope.iter().enumerate() {
                let phase = TAU * (harmonic * i) as f64 / ACROSS as f64;
                assert!((found + k * harmonic as f64 * phase.sin()).abs() < 1e-14);
            }
        }
    }
}
