//! Formulas for α and η in SI units, and the dimensionless law that they make.

use super::units::{exactly, rounded, short};
use crate::check::arithmetic::Exact;
use crate::check::model::{Formula, Law};
use crate::error::{Error, Result};

/// A function of the field in floating point.
pub(super) type Estimate = Box<dyn Fn(f64) -> f64 + Send + Sync>;

/// The ionization and attachment coefficients in 1/m, for `E` in V/m.
#[derive(Clone, Debug)]
pub(super) struct Coefficients {
    pub alpha: Formula,
    pub eta: Option<Formula>,
}

/// Reads the formula of the quantity with that `name`.
pub(super) fn formula(name: &str, text: &str) -> Result<Formula> {
    Formula::parse(text)
        .map_err(|cause| Error::BadInput(format!("cannot read the formula of {name}: {cause}")))
}

/// The `text` of a formula with another text in the place of its variable.
pub(super) fn substituted(text: &str, variable: &str) -> String {
    let is_joined = |symbol: char| symbol.is_ascii_alphanumeric() || symbol == '.';
    let replace = |(at, symbol): (usize, char)| match symbol {
        'E' if !text[..at].ends_with(is_joined) && !text[at + 1..].starts_with(is_joined) => {
            variable.to_owned()
        }
        _ => symbol.into(),
    };
    text.char_indices().map(replace).collect()
}

/// The u of a switch exp(−u), which is flat at 0, is 0.37 at the `field`, and 0.99 at 3.2 times that.
pub(super) fn switch_term(field: f64) -> String {
    format!("({}/E)^4", short(field, 1))
}

/// ∫ from 0 to `field`, by the midpoint rule.
pub(super) fn integral(function: impl Fn(f64) -> f64, field: f64) -> f64 {
    (0..400).map(|cell| function(field * (f64::from(cell) + 0.5) / 400.0)).sum::<f64>() * field / 400.0
}

/// The sign change of `function` from negative to positive that is met first from `field`, within a factor of 1000.
pub(super) fn threshold(function: impl Fn(f64) -> f64, field: f64) -> Option<f64> {
    let is_above = function(field) > 0.0;
    let ratio: f64 = if is_above { 0.95 } else { 1.05 };
    let is_across = |field: f64| if is_above { function(field) < 0.0 } else { function(field) > 0.0 };
    let far = (1..140).map(|step| field * ratio.powi(step)).find(|&field| is_across(field))?;
    let bisect = |(near, far): (f64, f64), _| {
        let middle = near.midpoint(far);
        if is_across(middle) { (near, middle) } else { (middle, far) }
    };
    Some((0..20).fold((far / ratio, far), bisect).1)
}

impl Coefficients {
    /// The text of α − η.
    pub fn net_text(&self) -> String {
        let alpha = self.alpha.text();
        self.eta.as_ref().map_or_else(|| alpha.to_owned(), |eta| format!("{alpha} - ({})", eta.text()))
    }

    /// α − η.
    pub fn net(&self) -> Estimate {
        let eta = self.eta.as_ref().map_or(0.into(), |eta| eta.expression().clone());
        (self.alpha.expression().clone() - eta).to_float_function()
    }

    /// Switches η off below a fifth of the breakdown field, unless it is proved to vanish at 0.
    /// It returns where that is.
    pub fn switch_off_attachment(&mut self, field: f64) -> Result<Option<f64>> {
        let Some(eta) = self.eta.as_ref().filter(|eta| eta.text().parse::<Law>().is_err()) else {
            return Ok(None);
        };
        let breakdown = threshold(self.net(), field).map_or(field, |breakdown| breakdown.min(field));
        let switch = rounded(breakdown / 5.0, 1)?.to_f64();
        let factor = if eta.expression().as_exact().is_some() && !eta.text().contains(['+', '-']) {
            eta.text().to_owned()
        } else {
            format!("({})", eta.text())
        };
        self.eta = Some(formula("η", &format!("{factor}*exp(-{})", switch_term(switch)))?);
        Ok(Some(switch))
    }

    /// α₀ and E₀ of about the Townsend law that touches α at the `field`. Any scales give the same results.
    pub fn scales(&self, field: f64) -> Result<[Exact; 2]> {
        // A decimal over one of these is a decimal.
        const MANTISSAS: [f64; 11] = [1.0, 1.25, 1.6, 2.0, 2.5, 3.2, 4.0, 5.0, 6.4, 8.0, 10.0];
        let alpha = self.alpha.expression().to_float_function();
        let steepness = (alpha(1.001 * field) / alpha(field)).ln() / 1.001f64.ln();
        let ideal = field * if steepness > 0.05 { steepness.min(40.0) } else { 1.0 };
        let decade = 10f64.powf(ideal.log10().floor());
        let distance = |scale: &f64| (scale / ideal).ln().abs();
        let scale = MANTISSAS
            .map(|mantissa| mantissa * decade)
            .into_iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let scale = scale.unwrap_or(field);
        let size = Some(alpha(field).abs() * (scale / field).exp()).filter(|size| size.is_normal());
        Ok([rounded(size.unwrap_or(1.0), 4)?, rounded(scale, 3)?])
    }

    /// (α − η)/α₀, as a function of the field over E₀.
    pub fn law(&self, [alpha_0, field_0]: &[Exact; 2]) -> Result<Law> {
        let net = substituted(&self.net_text(), &format!("({}*E)", literal(field_0)));
        format!("({net})/{}", literal(alpha_0)).parse()
    }
}

/// A positive number as an operand in a formula.
pub(super) fn literal(value: &Exact) -> String {
    let text = exactly(value);
    if text.contains('/') { format!("({text})") } else { text }
}
