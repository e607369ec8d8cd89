//! Conservative differences along ξ, and what they imply for the front's speed and the time step.
//!
//! A stencil gives the flux through the face between rows j − 1 and j from rows j − 2 to j + 2.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::grid::MODES;
use crate::approx::medium::Medium;

/// Rows that a stencil reaches.
pub(super) const WIDTH: usize = 5;
/// The face value, to fifth order. It leans ahead, since in the moving frame all flows backwards.
pub(super) const UPWIND: [f64; WIDTH] = [-3.0 / 60.0, 27.0 / 60.0, 47.0 / 60.0, -13.0 / 60.0, 2.0 / 60.0];
/// The face gradient times the spacing, to fourth order.
pub(super) const GRADIENT: [f64; WIDTH] = [1.0 / 12.0, -15.0 / 12.0, 15.0 / 12.0, -1.0 / 12.0, 0.0];

/// The stability region of the classical Runge–Kutta method holds the left half of this disc.
const STABLE_RADIUS: f64 = 2.6;

/// The factor by which the difference of a stencil's two faces multiplies the sequence zʲ.
fn symbol(stencil: &[f64; WIDTH], z: Complex64) -> Complex64 {
    let face: Complex64 = stencil.iter().zip(-2..).map(|(c, j)| c * z.powi(j)).sum();
    face * (z - 1.0)
}

/// The speed of the pulled front of the *discrete* equations: the least speed at which a leading
/// edge exp(−λξ) is at rest. It is v* + O(h⁴), and a frame at this speed does not drift.
pub(super) fn pulled_speed(medium: &Medium, spacing: f64) -> f64 {
    let excess_speed = |decay: f64| {
        let z = Complex64::from((-decay * spacing).exp());
        let growth = medium.far_rate + medium.diffusion * symbol(&GRADIENT, z).re / spacing.powi(2);
        -growth * spacing / symbol(&UPWIND, z).re
    };
    let least = (-1000..=1000)
        .map(|i| excess_speed(medium.steepness() * (1.0 + 2e-4 * f64::from(i))))
        .fold(f64::INFINITY, f64::min);
    medium.field + least
}

/// The largest time step that is stable with frozen coefficients. The worst place is the rear,
/// where the flow has the full speed v*; screening adds a rate σ, which stays below 2f.
pub(super) fn stable_step(medium: &Medium, spacing: f64, wave_number: f64) -> f64 {
    let (h, diffusion) = (spacing, medium.diffusion);
    let damping = diffusion * ((MODES - 1) as f64 * wave_number).powi(2);
    let fastest = (0..=64)
        .map(|i| {
            let z = Complex64::cis(PI * f64::from(i) / 64.0);
            let flow = symbol(&UPWIND, z) * medium.speed() / h;
            let spread = symbol(&GRADIENT, z) * diffusion / (h * h);
            (flow + spread - damping - 2.0 * medium.far_rate).norm()
        })
        .fold(0.0, f64::max);
    STABLE_RADIUS / fastest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn discrete_pulled_speed_converges_at_fourth_order() {
        let medium = Medium::townsend(1.0, 0.1);
        let error = |spacing| pulled_speed(&medium, spacing) - medium.speed();
        let order = (error(0.02) / error(0.01)).log2();
        assert!((order - 4.0).abs() < 0.2, "order {order}");
    }
}
