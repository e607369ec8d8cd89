//! The electric field of a charge distribution: FFT across, Numerov's tridiagonal scheme along.
//!
//! The potential is constant far behind and the field is E∞ far ahead. Outside the grid there is
//! no charge, so each harmonic decays there by a known factor per row. That imposes both
//! conditions at infinity, where they do not reflect the ripple's field.

use std::array;
use std::sync::Arc;

use num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::grid::{ACROSS, Grid, MODES, Row};

/// Charge-free rows at each end, which the difference quotient for the field reaches.
const PAD: usize = 2;

type Spectrum = [Complex64; MODES];
const NO_CHARGE: Spectrum = [Complex64::ZERO; MODES];

/// The electric field on the grid.
pub(super) struct Field {
    /// The component along ξ.
    pub along: Vec<Row>,
    /// The component along x.
    pub across: Vec<Row>,
}

/// A factorised Poisson solver with its work space.
pub(super) struct Poisson {
    grid: Grid,
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    scratch: Vec<Complex64>,
    /// Each harmonic obeys −a·φ₋ + b·φ − a·φ₊ = h²(q₋ + 10q + q₊)/12. This is a.
    coupling: [f64; MODES],
    inverse_pivots: Vec<[f64; MODES]>,
    /// Has one more empty row at each end than `potential`.
    charge: Vec<Spectrum>,
    /// φ + E∞·ξ.
    potential: Vec<Spectrum>,
    far_field: f64,
    field: Field,
}

impl Poisson {
    /// A solver for the signed field `far_field` ahead.
    pub fn new(grid: Grid, far_field: f64) -> Self {
        let rows = grid.rows + 2 * PAD;
        let mut coupling = [0.0; MODES];
        let mut inverse_pivots = vec![[0.0; MODES]; rows];
        for mode in 0..MODES {
            let stiffness = (mode as f64 * grid.wave_number * grid.spacing).powi(2);
            let (a, b) = (1.0 - stiffness / 12.0, 2.0 + stiffness * 10.0 / 12.0);
            // The root of a·r² − b·r + a in the unit disc. For the mean it is 1: no slope ahead.
            let decay = 2.0 * a / (b + (stiffness * (b + 2.0 * a)).sqrt());
            let mut behind = if mode == 0 { 0.0 } else { decay };
            for (j, pivots) in inverse_pivots.iter_mut().enumerate() {
                let ahead = if j + 1 == rows { decay } else { 0.0 };
                pivots[mode] = 1.0 / (b - a * (behind + ahead));
                behind = a * pivots[mode];
            }
            coupling[mode] = a;
        }
        let mut planner = RealFftPlanner::new();
        let forward = planner.plan_fft_forward(ACROSS);
        let inverse = planner.plan_fft_inverse(ACROSS);
        let scratch_length = forward.get_scratch_len().max(inverse.get_scratch_len());
        Self {
            grid,
            forward,
            inverse,
            scratch: vec![Complex64::ZERO; scratch_length],
            coupling,
            inverse_pivots,
            charge: vec![NO_CHARGE; rows + 2],
            potential: vec![NO_CHARGE; rows],
            far_field,
            field: Field { along: vec![[0.0; ACROSS]; grid.rows], across: vec![[0.0; ACROSS]; grid.rows] },
        }
    }

    /// Solves ∇·E = ρ − σ with E = −∇φ. Densities that are not finite give a field that is not.
    pub fn solve(&mut self, electrons: &[Row], ions: &[Row]) -> &Field {
        let spectra = &mut self.charge[PAD + 1..];
        for ((spectrum, sigma), rho) in spectra.iter_mut().zip(electrons).zip(ions) {
            let mut charge: Row = array::from_fn(|i| rho[i] - sigma[i]);
            self.forward
                .process_with_scratch(&mut charge, spectrum, &mut self.scratch)
                .expect("the lengths are those of the plan");
        }
        self.eliminate();
        self.differentiate();
        &self.field
    }

    /// The Thomas algorithm, on all harmonics at once.
    fn eliminate(&mut self) {
        let a = self.coupling;
        let scale = self.grid.spacing.powi(2) / (12.0 * ACROSS as f64);
        let mut carried = NO_CHARGE;
        let rows = self.potential.iter_mut().zip(&self.inverse_pivots);
        for ((phi, pivot), q) in rows.zip(self.charge.windows(3)) {
            for m in 0..MODES {
                let source = (q[0][m] + q[1][m] * 10.0 + q[2][m]) * scale;
                carried[m] = (source + carried[m] * a[m]) * pivot[m];
            }
            *phi = carried;
        }
        carried = NO_CHARGE;
        for (phi, pivot) in self.potential.iter_mut().zip(&self.inverse_pivots).rev() {
            for m in 0..MODES {
                carried[m] = phi[m] + carried[m] * (a[m] * pivot[m]);
            }
            *phi = carried;
        }
    }

    /// Takes the gradient before transforming back, so that the rounding error of the large mean
    /// potential stays out of the ripple.
    fn differentiate(&mut self) {
        let scale = 1.0 / (12.0 * self.grid.spacing);
        let rows = self.field.along.iter_mut().zip(&mut self.field.across);
        for ((along, across), phi) in rows.zip(self.potential.windows(2 * PAD + 1)) {
            let (mut axial, mut lateral) = (NO_CHARGE, NO_CHARGE);
            for m in 0..MODES {
                axial[m] = ((phi[4][m] - phi[0][m]) - (phi[3][m] - phi[1][m]) * 8.0) * scale;
                let wave_number = m as f64 * self.grid.wave_number;
                lateral[m] = Complex64::new(phi[2][m].im, -phi[2][m].re) * wave_number;
            }
            axial[0] = Complex64::from(axial[0].re + self.far_field);
            lateral[0] = Complex64::ZERO;
            for (spectrum, row) in [(&mut axial, along), (&mut lateral, across)] {
                self.inverse
                    .process_with_scratch(spectrum, row, &mut self.scratch)
                    .expect("the lengths are those of the plan, and the mean is real");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::cosine;
    use super::*;

    /// The largest error in the field of φ = ξ + exp(−ξ²)·(1 + cos kx).
    fn field_error(spacing: f64) -> f64 {
        let (k, wave) = (0.7, cosine(1));
        let grid = Grid::new(spacing, 7.0, 7.0, k);
        let charge = |xi: f64| {
            let bend = 2.0 - 4.0 * xi * xi;
            wave.map(|c| (bend * (1.0 + c) + k * k * c) * (-xi * xi).exp())
        };
        let ions: Vec<Row> = grid.positions().map(charge).collect();
        let mut poisson = Poisson::new(grid, -1.0);
        let field = poisson.solve(&vec![[0.0; ACROSS]; grid.rows], &ions);
        let mut error = 0.0_f64;
        for (j, xi) in grid.positions().enumerate() {
            for (i, c) in wave.iter().enumerate() {
                let bump = (-xi * xi).exp();
                let sine = (std::f64::consts::TAU * i as f64 / ACROSS as f64).sin();
                error = error
                    .max((field.along[j][i] + 1.0 - 2.0 * xi * bump * (1.0 + c)).abs())
                    .max((field.across[j][i] - k * bump * sine).abs());
            }
        }
        error
    }

    #[test]
    fn field_converges_at_fourth_order() {
        let order = (field_error(0.1) / field_error(0.05)).log2();
        assert!((order - 4.0).abs() < 0.1, "order {order}");
    }

    #[test]
    fn ends_do_not_reflect_a_long_wave() {
        let (k, grid) = (0.01, Grid::new(0.1, 2.0, 2.0, 0.01));
        let empty = vec![[0.0; ACROSS]; grid.rows];
        let mut sheet = empty.clone();
        sheet[grid.origin] = cosine(1).map(|c| c / grid.spacing);
        let mut poisson = Poisson::new(grid, 0.0);
        let field = poisson.solve(&empty, &sheet);
        for j in [0, grid.rows - 1] {
            let xi = grid.position(j as f64);
            let exact = 0.5 * xi.signum() * (-k * xi.abs()).exp();
            assert!((field.along[j][0] - exact).abs() < 1e-9);
        }
    }
}
