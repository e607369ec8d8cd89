//! The paper's linear system for w = (τ, σ, ρ, E, φ), and its limits at both ends.

use nalgebra::{Matrix5, Vector5};

use super::forms::{Form, wedge};
use crate::approx::medium::Medium;
use crate::approx::profile::Profile;

/// The system at one k and s.
pub(super) struct System<'a> {
    pub medium: &'a Medium<'a>,
    pub profile: &'a Profile<'a>,
    /// The point of the profile that is ξ = 0 here.
    pub origin: f64,
    /// k.
    pub wave_number: f64,
    /// q = √(k² + s/D), which stands for s.
    pub steep_excess: f64,
}

impl System<'_> {
    /// s.
    pub fn rate(&self) -> f64 {
        let (k, q) = (self.wave_number, self.steep_excess);
        self.medium.diffusion * (q - k) * (q + k)
    }

    /// The paper's β = min(Λ*, k)/2.
    fn beta(&self) -> f64 {
        0.5 * self.medium.steepness().min(self.wave_number)
    }

    /// M(ξ), for use behind the front.
    pub fn plain_matrix(&self, xi: f64) -> Matrix5<f64> {
        self.matrix(xi, 0.0)
    }

    /// M̃(ξ), for use ahead: τ and σ carry the weight exp((Λ* − β)ξ).
    pub fn weighted_matrix(&self, xi: f64) -> Matrix5<f64> {
        self.matrix(xi, self.medium.steepness() - self.beta())
    }

    fn matrix(&self, xi: f64, weight: f64) -> Matrix5<f64> {
        let (d, v) = (self.medium.diffusion, self.medium.speed());
        let (k, s) = (self.wave_number, self.rate());
        let weighted = self.profile.scaled_at(self.origin + xi, weight * xi);
        let unweight = (-weight * xi).exp();
        let (sigma, rho) = (weighted.electrons * unweight, weighted.ions * unweight);
        let e = weighted.field;
        let (f, f_slope) = (self.medium.rate(e), self.medium.rate_slope(e));
        Matrix5::from([
            [
                (e - v) / d + weight,
                (2.0 * sigma - rho - f + s + d * k * k) / d,
                -weighted.electrons / d,
                (weighted.electrons * f_slope - weighted.electron_slope) / d,
                0.0,
            ],
            [1.0, weight, 0.0, 0.0, 0.0],
            [0.0, -f * unweight / v, s / v, sigma * f_slope / v, 0.0],
            [0.0, -unweight, 1.0, 0.0, -k * k],
            [0.0, 0.0, 0.0, -1.0, 0.0],
        ])
        .transpose()
    }

    /// The eigenvalue ν₋ = k + s/v + μ₊ of M⁽³⁾ at −∞, and its eigenvector.
    ///
    /// The three eigenvectors of M become dependent where their eigenvalues meet, which would add
    /// zeros to the Evans function. The same space is spanned here as the common kernel of the left
    /// eigenvectors for −k and μ₋, with σ, ρ and φ as coordinates.
    pub fn rear_form(&self) -> (f64, Form) {
        let (d, v) = (self.medium.diffusion, self.medium.speed());
        let (k, s, density) = (self.wave_number, self.rate(), self.profile.rear_density);
        let mu = self.medium.rear_rate(density + s + d * k * k);
        let lift = |sigma: f64, rho: f64, phi: f64| {
            let tau = mu * sigma - density * rho / (d * (s / v + mu) + v);
            let charge = (d * tau + (v - d * k) * sigma - v * rho) / (density + s + k * v);
            Vector5::new(tau, sigma, rho, -charge - k * phi, phi)
        };
        let span = [lift(1.0, 0.0, 0.0), lift(0.0, 1.0, 0.0), lift(0.0, 0.0, 1.0)];
        (k + s / v + mu, wedge(&span))
    }

    /// The eigenvalue ν₊ = −(q + k + β) of M̃⁽²⁾ at +∞, and its eigenvector: the wedge of the steep
    /// electron mode and the Laplace mode. (The paper misprints the sign of β.)
    pub fn leading_form(&self) -> (f64, Form) {
        let (k, q) = (self.wave_number, self.steep_excess);
        let steep = Vector5::new(-(self.medium.steepness() + q), 1.0, 0.0, 0.0, 0.0);
        let laplace = Vector5::new(0.0, 0.0, 0.0, k, 1.0);
        (-(q + k + self.beta()), wedge(&[steep, laplace]))
    }
}

#[cfg(test)]
mod tests {
    use super::super::forms::MidpointRule;
    use super::*;

    #[test]
    fn end_forms_are_eigenvectors_of_the_limit_matrices() {
        let medium = Medium::townsend(1.0, 0.1);
        let system = System {
            medium: &medium,
            profile: &Profile::new(&medium).unwrap(),
            origin: 2.0,
            wave_number: 0.3,
            steep_excess: 0.8,
        };
        for (degree, (shift, form), matrix, step) in [
            (3, system.rear_form(), system.plain_matrix(-1e3), 0.1),
            (2, system.leading_form(), system.weighted_matrix(1e3), -0.1),
        ] {
            let moved = MidpointRule::new(degree).carry(form, |_| matrix, shift, step, 10);
            assert!((moved.unwrap() - form).norm() < 1e-12 * form.norm());
        }
    }
}
