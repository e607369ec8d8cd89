//! The pulled planar front in floating point, by shooting from the rear.

use nalgebra::Vector3;

use super::error::{Error, within_size};
use super::medium::Medium;
use super::root::first_root_below;

/// A shot starts where e = |E| is this fraction of |E∞|.
const START_FIELD: f64 = 1e-8;
/// A shot ends where σ is this fraction of σ⁻.
const END_DENSITY: f64 = 1e-17;
/// The limit on the steps that the rear of the front is expected to take.
const MAX_REAR_STEPS: f64 = 2e6;
/// A shot that falls short decays slowly, and is stopped after this many steps.
const MAX_STEPS: usize = 4_000_000;

/// (σ, ρ, e), with e = −E.
type State = Vector3<f64>;

/// The front at one point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    /// σ₀.
    pub electrons: f64,
    /// σ₀′.
    pub electron_slope: f64,
    /// ρ₀.
    pub ions: f64,
    /// ρ₀′.
    pub ion_slope: f64,
    /// |E₀|.
    pub field: f64,
}

/// The front that moves at v*, on the whole line, with the maximum of σ₀ at ξ = 0.
pub(super) struct Profile<'a> {
    medium: Medium<'a>,
    /// σ⁻.
    pub rear_density: f64,
    step: f64,
    nodes: Vec<State>,
    /// The index of the node at ξ = 0.
    origin: usize,
}

impl<'a> Profile<'a> {
    /// Solves e(+∞) = |E∞| for σ⁻.
    pub fn new(medium: &Medium<'a>) -> Result<Self, Error> {
        // The second bound keeps the stiff rate v/D inside the stability region.
        let step = (0.01 / medium.steepness()).min(medium.diffusion / medium.speed());
        let upper_bound = 1.01 * medium.density_bound();
        if !upper_bound.is_normal() {
            return Err(Error::NoFront);
        }
        let rear_steps = -START_FIELD.ln() / (medium.rear_rate(upper_bound) * step);
        within_size("steps for the planar front", rear_steps, MAX_REAR_STEPS)?;

        let overshoot =
            |density| shoot(medium, density, step).last().map_or(f64::NAN, |end| end.z - medium.field);
        let rear_density = first_root_below(upper_bound, 0.85, overshoot).ok_or(Error::NoFront)?;
        let nodes: Vec<State> = shoot(medium, rear_density, step).collect();
        let arrived = |end: &State| (end.z / medium.field - 1.0).abs() < 1e-9;
        if nodes.len() == MAX_STEPS || !nodes.last().is_some_and(arrived) {
            return Err(Error::NoFront);
        }
        let origin =
            (0..nodes.len()).max_by(|&a, &b| nodes[a].x.total_cmp(&nodes[b].x)).ok_or(Error::NoFront)?;
        Ok(Self { medium: medium.clone(), rear_density, step, nodes, origin })
    }

    /// The ξ > 0 at which σ₀ has fallen to half of its maximum.
    pub fn flank(&self) -> f64 {
        let ahead = &self.nodes[self.origin..];
        self.step * ahead.partition_point(|node| node.x > 0.5 * ahead[0].x) as f64
    }

    /// The front at ξ. The densities keep their relative accuracy in the leading edge.
    pub fn at(&self, xi: f64) -> Point {
        self.scaled_at(xi, 0.0)
    }

    /// The front at ξ, with the densities and their slopes multiplied by exp(`log_scale`).
    /// Far ahead, this product is found even where its factors would overflow and underflow.
    pub fn scaled_at(&self, xi: f64, log_scale: f64) -> Point {
        let medium = &self.medium;
        let index = xi / self.step + self.origin as f64;
        let last = self.nodes.len() - 1;
        let (state, exponent) = if index < 0.0 {
            let decay = (medium.rear_rate(self.rear_density) * index * self.step).exp();
            (rear(medium, self.rear_density, self.nodes[0].z * decay), 0.0)
        } else if index < last as f64 {
            (self.interpolate(index), 0.0)
        } else {
            // Both densities are (aξ + b)·exp(−Λξ).
            let (end, steepness) = (self.nodes[last], medium.steepness());
            let distance = (index - last as f64) * self.step;
            let mut state = end + (derivative(medium, &end) + end * steepness) * distance;
            state.z = medium.field;
            (state, -steepness * distance)
        };
        // At a given field, σ′ and ρ′ are linear in the densities.
        let slope = derivative(medium, &state);
        let scale = (exponent + log_scale).exp();
        Point {
            electrons: scale * state.x,
            electron_slope: scale * slope.x,
            ions: scale * state.y,
            ion_slope: scale * slope.y,
            field: state.z,
        }
    }

    /// Cubic Hermite interpolation at a fractional node index.
    fn interpolate(&self, index: f64) -> State {
        let (left, right) = (self.nodes[index as usize], self.nodes[index as usize + 1]);
        let t = index.fract();
        let chord = right - left;
        let bend = |node| derivative(&self.medium, node) * self.step - chord;
        left + chord * t + (bend(&left) * (1.0 - t) - bend(&right) * t) * (t * (1.0 - t))
    }
}

/// The front equations.
fn derivative(medium: &Medium, state: &State) -> State {
    let (sigma, rho, e) = (state.x, state.y, state.z);
    let v = medium.speed();
    State::new(
        (v * (rho - sigma) + e * sigma) / medium.diffusion,
        -sigma * medium.rate(e.abs()) / v,
        sigma - rho,
    )
}

/// The point with field strength `e` on the unstable eigenvector of the rear state.
fn rear(medium: &Medium, density: f64, e: f64) -> State {
    State::new(density + medium.rear_rate(density) * e, density, e)
}

/// Classical Runge–Kutta steps from the rear, until the electrons are gone or outrun the frame.
fn shoot(medium: &Medium, density: f64, step: f64) -> impl Iterator<Item = State> {
    let start = rear(medium, density, START_FIELD * medium.field);
    std::iter::successors(Some(start), move |state| {
        (state.x > END_DENSITY * density && state.z < medium.speed()).then(|| {
            let k1 = derivative(medium, state);
            let k2 = derivative(medium, &(state + k1 * (step / 2.0)));
            let k3 = derivative(medium, &(state + k2 * (step / 2.0)));
            let k4 = derivative(medium, &(state + k3 * step));
            state + (k1 + (k2 + k3) * 2.0 + k4) * (step / 6.0)
        })
    })
    .take(MAX_STEPS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rear_density_matches_an_independent_solver() {
        for (medium, expected) in [
            (Medium::townsend(1.0, 0.1), 0.144_093_061_136_865),
            (Medium::townsend(10.0, 0.1), 7.168_565_424_834_63),
            (Medium::townsend(1.0, 0.01), 0.147_800_120_928_331),
            (Medium::quadratic(1.0, 0.1), 0.314_963_232_138_5),
        ] {
            let found = Profile::new(&medium).unwrap().rear_density;
            assert!((found / expected - 1.0).abs() < 1e-9, "{medium:?}: {found}");
        }
    }

    #[test]
    fn leading_edge_is_linear_times_exponential_beyond_the_last_node() {
        let medium = Medium::townsend(1.0, 0.1);
        let profile = Profile::new(&medium).unwrap();
        let edge = |xi| profile.scaled_at(xi, medium.steepness() * xi).electrons;
        let (near, far) = (edge(21.0) - edge(20.0), edge(1001.0) - edge(1000.0));
        assert!(near > 0.0 && (far / near - 1.0).abs() < 1e-6, "{near} {far}");
    }

    #[test]
    fn hopeless_media_are_refused() {
        let stiff = Profile::new(&Medium::townsend(1.0, 1e-9));
        assert!(matches!(stiff, Err(Error::TooLarge { .. })));
        let broken = |e: f64| if e < 0.5 { f64::NAN } else { e };
        let medium = Medium::new(1.0, 0.1, &broken).unwrap();
        assert!(matches!(Profile::new(&medium), Err(Error::NoFront)));
    }
}
