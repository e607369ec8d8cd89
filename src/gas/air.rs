//! Dry air, by the fit of Bagheri et al. for 1 bar and 300 K, and the similarity laws.

use super::coefficients::{Coefficients, formula};
use super::units::{Conditions, short};
use crate::error::Result;

pub(super) const NOTES: [&str; 2] = [
    "The coefficients of air are those of Bagheri et al., Plasma Sources Sci. Technol. 27 (2018) 095002.",
    "The model leaves out photoionization, which matters in air.",
];

fn relative_density(conditions: &Conditions) -> f64 {
    conditions.density() / Conditions::default().density()
}

pub(super) fn coefficients(conditions: &Conditions) -> Result<Coefficients> {
    let density = relative_density(conditions);
    let scaled = |value: f64, power| short(value * density.powi(power), 8);
    let alpha =
        format!("({} + {}/E^3)*exp(-{}/E)", scaled(1.1944e6, 1), scaled(4.3666e26, 4), scaled(2.73e7, 1));
    Ok(Coefficients { alpha: formula("α", &alpha)?, eta: Some(formula("η", &scaled(340.75, 1))?) })
}

/// μ and Dₑ at a `field`.
pub(super) fn transport(conditions: &Conditions, field: f64) -> [f64; 2] {
    let density = relative_density(conditions);
    [(2.3987, -0.26), (4.3628e-3, 0.22)]
        .map(|(factor, power)| factor * (field / density).powf(power) / density)
}
