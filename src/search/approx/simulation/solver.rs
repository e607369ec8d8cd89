//! The nonlinear model in the moving frame, by the method of lines:
//!
//! ```text
//! ∂ₜσ = ∂_ξ(D·∂_ξσ + (v + E_ξ)σ) + ∂ₓ(D·∂ₓσ + Eₓσ) + σ·f(|E|)
//! ∂ₜρ = ∂_ξ(vρ) + σ·f(|E|)
//! ```
//!
//! The densities have no slope at the rear end and vanish beyond the end ahead. (No slope ahead
//! would let the moving frame sweep in electrons, which multiply like exp(ft).) Every term is
//! proportional to the densities nearby, so rounding errors in the leading edge are relative.

use std::array;

use super::grid::{ACROSS, CrossDerivative, Grid, Row, mean};
use super::poisson::Poisson;
use super::stencil::{GRADIENT, UPWIND, WIDTH, pulled_speed};
use crate::approx::medium::Medium;

/// Ghost rows behind the grid. There are `WIDTH - GHOSTS` ahead.
const GHOSTS: usize = 2;

/// The unknowns, or their time derivatives.
#[derive(Clone)]
pub(super) struct State {
    /// σ.
    pub electrons: Vec<Row>,
    /// ρ.
    pub ions: Vec<Row>,
    /// The charge per unit width that has come in through the two ends.
    pub charge_received: f64,
}

impl State {
    /// The state with the electron and ion rows that `densities` gives at each ξ.
    pub fn from_fn(grid: &Grid, densities: impl Fn(f64) -> (Row, Row)) -> Self {
        let (electrons, ions) = grid.positions().map(densities).unzip();
        Self { electrons, ions, charge_received: 0.0 }
    }

    /// The charge per unit width, ∫(ρ − σ) dξ.
    pub fn charge(&self, grid: &Grid) -> f64 {
        let rows = self.ions.iter().zip(&self.electrons);
        grid.spacing * rows.map(|(rho, sigma)| mean(rho) - mean(sigma)).sum::<f64>()
    }

    fn copy_from(&mut self, other: &Self) {
        self.electrons.copy_from_slice(&other.electrons);
        self.ions.copy_from_slice(&other.ions);
        self.charge_received = other.charge_received;
    }

    fn add_scaled(&mut self, factor: f64, other: &Self) {
        for (rows, others) in [(&mut self.electrons, &other.electrons), (&mut self.ions, &other.ions)] {
            let values = rows.as_flattened_mut().iter_mut();
            for (value, addend) in values.zip(others.as_flattened()) {
                *value += factor * addend;
            }
        }
        self.charge_received += factor * other.charge_received;
    }
}

/// The right-hand side, with its work space.
struct Equations<'a> {
    medium: Medium<'a>,
    spacing: f64,
    frame_speed: f64,
    poisson: Poisson,
    cross_derivative: CrossDerivative,
    /// σ, (v + E_ξ)σ and vρ, with ghost rows.
    padded: [Vec<Row>; 3],
}

impl Equations<'_> {
    fn evaluate(&mut self, state: &State, rates: &mut State) {
        let (v, diffusion) = (self.frame_speed, self.medium.diffusion);
        let field = self.poisson.solve(&state.electrons, &state.ions);
        let [density, electron_flow, ion_flow] = &mut self.padded;
        for (j, (sigma, rho)) in state.electrons.iter().zip(&state.ions).enumerate() {
            let (along, across) = (&field.along[j], &field.across[j]);
            let mut source = [0.0; ACROSS];
            let mut cross_flow = self.cross_derivative.of(sigma);
            for i in 0..ACROSS {
                source[i] = (along[i] * along[i] + across[i] * across[i]).sqrt();
                cross_flow[i] = diffusion * cross_flow[i] + across[i] * sigma[i];
            }
            for (strength, sigma) in source.iter_mut().zip(sigma) {
                *strength = sigma * self.medium.rate(*strength);
            }
            let spreading = self.cross_derivative.of(&cross_flow);
            rates.electrons[j] = array::from_fn(|i| source[i] + spreading[i]);
            rates.ions[j] = source;
            density[GHOSTS + j] = *sigma;
            electron_flow[GHOSTS + j] = array::from_fn(|i| (v + along[i]) * sigma[i]);
            ion_flow[GHOSTS + j] = array::from_fn(|i| v * rho[i]);
        }
        for rows in [&mut *density, &mut *electron_flow, &mut *ion_flow] {
            (rows[0], rows[1]) = (rows[3], rows[2]);
        }

        let h = self.spacing;
        let (upwind, gradient) = (UPWIND.map(|c| c / h), GRADIENT.map(|c| c * diffusion / h / h));
        let electrons_received = add_divergence(&mut rates.electrons, &upwind, electron_flow)
            + add_divergence(&mut rates.electrons, &gradient, density);
        let ions_received = add_divergence(&mut rates.ions, &upwind, ion_flow);
        rates.charge_received = h * (ions_received - electrons_received);
    }
}

/// Adds to each row of `rates` the difference between `stencil` on its two faces. Returns the
/// mean difference between the two end faces.
fn add_divergence(rates: &mut [Row], stencil: &[f64; WIDTH], padded: &[Row]) -> f64 {
    let mut faces = padded.windows(WIDTH).map(|rows| {
        let mut face = [0.0; ACROSS];
        for (weight, row) in stencil.iter().zip(rows) {
            for i in 0..ACROSS {
                face[i] += weight * row[i];
            }
        }
        face
    });
    let first = faces.next().unwrap_or_default();
    let mut behind = first;
    for (rate, ahead) in rates.iter_mut().zip(faces) {
        for i in 0..ACROSS {
            rate[i] += ahead[i] - behind[i];
        }
        behind = ahead;
    }
    mean(&behind) - mean(&first)
}

/// A state and the classical Runge–Kutta method that advances it.
pub(super) struct Solver<'a> {
    pub state: State,
    equations: Equations<'a>,
    start: State,
    stage: State,
    rates: State,
}

impl<'a> Solver<'a> {
    /// A solver in the frame of the grid's own pulled front.
    pub fn new(medium: &Medium<'a>, grid: Grid, state: State) -> Self {
        Self {
            equations: Equations {
                medium: medium.clone(),
                spacing: grid.spacing,
                frame_speed: pulled_speed(medium, grid.spacing),
                poisson: Poisson::new(grid, -medium.field),
                cross_derivative: CrossDerivative::new(grid.wave_number),
                padded: array::from_fn(|_| vec![[0.0; ACROSS]; grid.rows + WIDTH]),
            },
            start: state.clone(),
            stage: state.clone(),
            rates: state.clone(),
            state,
        }
    }

    /// Advances by `duration`, in equal steps of at most `max_step`.
    pub fn advance(&mut self, duration: f64, max_step: f64) {
        let steps = (duration / max_step).ceil();
        for _ in 0..steps as usize {
            self.step(duration / steps);
        }
    }

    fn step(&mut self, dt: f64) {
        self.start.copy_from(&self.state);
        self.equations.evaluate(&self.start, &mut self.rates);
        self.state.add_scaled(dt / 6.0, &self.rates);
        for (advance, weight) in [(0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)] {
            self.stage.copy_from(&self.start);
            self.stage.add_scaled(advance * dt, &self.rates);
            self.equations.evaluate(&self.stage, &mut self.rates);
            self.state.add_scaled(weight * dt, &self.rates);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::cosine;
    use super::*;

    /// A neutral, strongly rippled seed after two time units, far outside the linear regime.
    fn evolved_seed(spacing: f64, step: f64) -> (Grid, State) {
        let grid = Grid::new(spacing, 12.0, 8.0, 0.5);
        let seed = State::from_fn(&grid, |xi| {
            let row = cosine(1).map(|c| 0.3 * (1.0 + 0.5 * c) * (-xi * xi).exp());
            (row, row)
        });
        let mut solver = Solver::new(&Medium::townsend(1.0, 0.1), grid, seed);
        solver.advance(2.0, step);
        (grid, solver.state)
    }

    /// log₂ of the ratio of successive differences, on the rows that three runs share.
    fn observed_order(runs: [(Grid, State); 3]) -> f64 {
        let difference = |(coarse, a): &(Grid, State), (fine, b): &(Grid, State)| {
            let stride = (coarse.spacing / fine.spacing).round() as usize;
            let shared = b.electrons.iter().step_by(stride).flatten();
            let pairs = a.electrons.iter().flatten().zip(shared);
            pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        (difference(&runs[0], &runs[1]) / difference(&runs[1], &runs[2])).log2()
    }

    #[test]
    fn fourth_order_in_space() {
        let order = observed_order([0.125, 0.0625, 0.03125].map(|h| evolved_seed(h, 0.003)));
        assert!((3.8..5.2).contains(&order), "order {order}");
    }

    #[test]
    fn fourth_order_in_time() {
        let order = observed_order([0.04, 0.02, 0.01].map(|dt| evolved_seed(0.25, dt)));
        assert!((order - 4.0).abs() < 0.2, "order {order}");
    }

    #[test]
    fn charge_changes_only_by_what_crosses_the_ends() {
        let medium = Medium::townsend(1.0, 0.1);
        let grid = Grid::new(0.25, 60.0, 20.0, 0.3);
        let plasma = State::from_fn(&grid, |xi| {
            let row = cosine(1).map(|c| 0.2 / (1.0 + (3.0 * xi + c).exp()));
            (row, row)
        });
        let mut solver = Solver::new(&medium, grid, plasma);
        solver.advance(60.0, 0.1);
        let charge = solver.state.charge(&grid);
        assert!((charge - solver.state.charge_received).abs() < 1e-12);
        // The neutral plasma has drawn the charge that screens it: Gauss's law gives E∞.
        assert!((charge + medium.field).abs() < 0.01, "charge {charge}");
    }
}
