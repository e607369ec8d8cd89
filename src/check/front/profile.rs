//! The front at any position (`proofs/front.md`, Lemma D8).

use super::connection::{AnyConnection, Connection, Tail, inside};
use crate::check::algebra::Series;
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::Step;

impl AnyConnection {
    /// Holds (σ₀, ρ₀, −E₀) at each position in `xi`.
    pub fn state(&self, xi: Multi) -> [Multi; 3] {
        inside!(self, |connection| connection.state(xi))
    }
}

impl<T: Backend> Connection<T> {
    /// Holds (σ₀, ρ₀, −E₀) at each position in `xi`.
    pub fn state(&self, xi: Multi) -> [Multi; 3] {
        let ahead = Multi::between(0.0, f64::MAX);
        let behind = (self.nodes[0] - xi).intersection(ahead).map(|distance| self.behind(distance));
        let past =
            (xi - self.nodes[self.steps.len()]).intersection(ahead).map(|distance| self.past_cut(distance));
        let within = self.steps.iter().zip(&self.nodes).filter_map(|(step, &node)| {
            let t = ((xi - node) / step.length()).intersection(Multi::between(0.0, 1.0))?;
            Some(self.physical([0, 1, 2].map(|index| step.tube()[index].map(T::to_multi).at(t))))
        });
        let hull = |a: [Multi; 3], b: [Multi; 3]| [0, 1, 2].map(|index| a[index].hull(b[index]));
        within.chain(behind).chain(past).reduce(hull).unwrap_or([Multi::constant(f64::NAN); 3])
    }

    /// Holds ∫ y dξ from the origin to the node `index`. The origin must lie between the cuts.
    pub fn deficit_integral(&self, index: usize) -> Multi {
        let drop = |step: &Step<T>, t| step.tube()[2].map(T::to_multi).integral().at(t) * step.length();
        let to_origin =
            self.steps.iter().zip(&self.nodes).enumerate().filter_map(|(place, (step, &node))| {
                let t = (-node / step.length()).intersection(Multi::between(0.0, 1.0))?;
                let whole = |steps: &[Step<T>]| Multi::sum(steps.iter().map(|step| drop(step, Multi::one())));
                let between = if place <= index {
                    whole(&self.steps[place..index])
                } else {
                    -whole(&self.steps[index..place])
                };
                Some(between - drop(step, t))
            });
        let is_inside = self.nodes[0].is_negative() && self.nodes[self.steps.len()].is_positive();
        to_origin.reduce(Multi::hull).filter(|_| is_inside).unwrap_or(Multi::constant(f64::NAN))
    }

    /// (σ, ρ, e) from (σ, u, y), by vρ = Du + bσ.
    fn physical(&self, [sigma, slope, deficit]: [Multi; 3]) -> [Multi; 3] {
        let constants = &self.constants;
        [
            sigma,
            (constants.diffusion * slope + constants.drift(deficit) * sigma) * constants.slowness,
            constants.field - deficit,
        ]
    }

    fn behind(&self, distance: Multi) -> [Multi; 3] {
        let Tail::Ionized(rear) = &self.tail else { return [Multi::constant(f64::NAN); 3] };
        let x = field_share_behind(&rear.speed.map(T::to_multi), distance);
        let [sigma, speed, field] =
            [&rear.sigma, &rear.speed, &rear.field].map(|series| series.map(T::to_multi).at(x));
        [sigma, sigma - speed * field, field]
    }

    fn past_cut(&self, t: Multi) -> [Multi; 3] {
        let (Constants { field, diffusion, speed, decay, .. }, edge) = (&*self.constants, &self.edge);
        let (steep, envelope) = ((-*decay * t).exp(), (-edge.rate * t).exp());
        // Scaling a symmetric interval keeps bounds that are below the range of f64.
        let within = |bound: Multi| Multi::between(-1.0, 1.0) * bound;
        let sigma = (edge.a * t + edge.b) * steep + within(edge.sigma_error * envelope * envelope);
        let m = edge.a * steep + within(edge.slope_error * envelope * envelope);
        let deficit = within(edge.field_deficit * envelope);
        [sigma, (*diffusion * m + (*diffusion * *decay + deficit) * sigma) / *speed, *field - deficit]
    }
}

/// Holds x = e/e₁ at `distance` behind the rear cut, where x′ = λ(x)·x and λ is the series `speed`.
///
/// x solves ln x = λ⁻·(Q(1) − Q(x) − distance), where Q(x) = ∫₀ˣ (1/λ − 1/λ⁻) dx/x.
pub fn field_share_behind(speed: &Series<Multi>, distance: Multi) -> Multi {
    let lag = Series::new(speed.recip().coefficients()[1..].to_vec()).integral();
    let improve = |x: Multi| {
        let image = (speed.coefficient(0) * (lag.end() - lag.at(x) - distance)).exp();
        image.intersection(x).unwrap_or(x)
    };
    (0..3 * speed.order()).fold(Multi::between(0.0, 1.0), |x, _| improve(x))
}
