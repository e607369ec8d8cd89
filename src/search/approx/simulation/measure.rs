//! What is read off the electron density: the front's position and the size of its ripple.

use super::grid::{Grid, Row, coefficient, cosine, mean};
use crate::approx::error::Error;

/// The front has left the domain once it is this many rows from an end.
const MARGIN: f64 = 8.0;
/// A density below −this × the peak is a numerical instability.
const UNDERSHOOT: f64 = 0.01;

/// The position ξ of the front: the centroid of the squared slope of its leading flank, which
/// moves smoothly from row to row.
///
/// Fails if the densities have blown up, or the front is at an end of the grid.
pub(super) fn front_position(grid: &Grid, electrons: &[Row], time: f64) -> Result<f64, Error> {
    let values = electrons.as_flattened();
    let peak = values.iter().copied().fold(0.0, f64::max);
    if !values.iter().all(|x| x.is_finite() && *x >= -UNDERSHOOT * peak) {
        return Err(Error::BlowUp { time });
    }
    let (mut moment, mut total) = (0.0, 0.0);
    for (j, drop) in drops(electrons).enumerate() {
        let weight = (drop.max(0.0) / peak).powi(2);
        moment += weight * (j as f64 + 0.5);
        total += weight;
    }
    let index = moment / total;
    if (MARGIN..grid.rows as f64 - 1.0 - MARGIN).contains(&index) {
        Ok(grid.position(index))
    } else {
        Err(Error::FrontLeftDomain { time })
    }
}

/// How far the mean density falls from each row to the next.
fn drops(electrons: &[Row]) -> impl Iterator<Item = f64> {
    electrons.windows(2).map(|pair| mean(&pair[0]) - mean(&pair[1]))
}

/// How far the ripple displaces the front where it is steepest.
pub(super) fn displacement(grid: &Grid, electrons: &[Row]) -> f64 {
    let steepest = drops(electrons).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    steepest.map_or(0.0, |(j, drop)| {
        let ripple = |row| coefficient(row, &cosine(1));
        0.5 * (ripple(&electrons[j]) + ripple(&electrons[j + 1])).abs() * grid.spacing / drop
    })
}

/// σ_max(x), the maximum along ξ of a quartic through five rows. All columns use the same five,
/// so that a small ripple gives a smooth result. `None` if the maximum is at an end of the grid.
pub(super) fn crest(electrons: &[Row]) -> Option<Row> {
    let height = |j: &usize| mean(&electrons[*j]);
    let top = (0..electrons.len()).max_by(|a, b| height(a).total_cmp(&height(b)))?;
    let rows: &[Row; 5] = electrons.get(top.checked_sub(2)?..)?.first_chunk()?;
    Some(std::array::from_fn(|i| quartic_peak(rows.map(|row| row[i]))))
}

/// The maximum near 0 of the quartic with the values `y` at −2, …, 2, by Newton's method.
fn quartic_peak(y: [f64; 5]) -> f64 {
    let (odd, far_odd) = (y[3] - y[1], y[4] - y[0]);
    let (even, far_even) = (y[3] + y[1] - 2.0 * y[2], y[4] + y[0] - 2.0 * y[2]);
    let c1 = (8.0 * odd - far_odd) / 12.0;
    let c2 = (16.0 * even - far_even) / 24.0;
    let c3 = (far_odd - 2.0 * odd) / 12.0;
    let c4 = (far_even - 4.0 * even) / 24.0;
    let mut t = 0.0_f64;
    for _ in 0..6 {
        let slope = c1 + t * (2.0 * c2 + t * (3.0 * c3 + t * 4.0 * c4));
        let bend = 2.0 * c2 + t * (6.0 * c3 + t * 12.0 * c4);
        t = (t - slope / bend).clamp(-2.0, 2.0);
    }
    y[2] + t * (c1 + t * (c2 + t * (c3 + t * c4)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn peak_between_rows_is_exact_for_a_quartic() {
        let quartic = |t: f64| 3.0 - (t - 0.3).powi(2) * (1.0 + 0.1 * t + 0.05 * t * t);
        assert!((quartic_peak([-2.0, -1.0, 0.0, 1.0, 2.0].map(quartic)) - 3.0).abs() < 1e-14);
    }

    #[test]
    fn shifted_step_is_measured_and_a_blow_up_is_named() {
        let grid = Grid::new(0.1, 10.0, 10.0, 1.0);
        let step = |xi: f64| cosine(1).map(|c| 1.0 - (xi - 1.23 + 1e-3 * c).tanh());
        let mut electrons: Vec<Row> = grid.positions().map(step).collect();
        assert!((front_position(&grid, &electrons, 0.0).unwrap() - 1.23).abs() < 1e-6);
        assert!((displacement(&grid, &electrons) / 1e-3 - 1.0).abs() < 0.01);
        for bad in [f64::NAN, -1.0] {
            electrons[5][0] = bad;
            let outcome = front_position(&grid, &electrons, 2.0);
            assert_eq!(outcome, Err(Error::BlowUp { time: 2.0 }));
        }
    }
}
