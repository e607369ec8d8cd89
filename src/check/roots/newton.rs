//! The interval Newton method (`proofs/roots.md`, Lemmas F2 and F3).

use super::interpolant::{Analytic, Axis, Interpolant, box_around_ellipse, semi_axes};
use crate::check::arithmetic::{Complex, Enclosure, Multi, Scalar};
use crate::error::{Error, Result};

/// The one zero in `domain` of a function with `value` at a point of `centre` ⊂ `domain`, and with
/// all its difference quotients on `domain` in `slope`. `None` if that does not prove one.
pub fn newton_step(domain: Multi, centre: Multi, value: Multi, slope: Multi) -> Option<Multi> {
    let image = centre - value / slope;
    (domain.contains(centre) && domain.contains(image)).then_some(image)
}

/// Proves that g(·, 0) has exactly one zero in [−1, 1], a simple one, and encloses it.
/// The enclosure is sharp if the zero is near 0. g must be analytic on E(`outer`).
pub fn simple_zero(function: &impl Analytic<Value = Multi>, outer: f64, precision: u32) -> Result<Multi> {
    const INNER: f64 = 2.0;
    let (origin, domain) = (Multi::zero().with_precision(precision), Multi::between(-1.0, 1.0));
    let bound = || function.bound(box_around_ellipse(outer), Complex::zero());
    let values = || rayon::join(|| function.value(origin, origin), || function.value(origin + 1.0, origin));
    let (bound, (value, beside)) = rayon::join(bound, values);
    let (bound, value, beside) = (bound?, value?, beside?);
    let axis = Axis::reaching(0.02 * (beside - value).estimate().abs() / bound, INNER, outer);
    let model = Interpolant::new(function, axis, None, bound, precision)?;
    // Cauchy's estimate, on the discs that fit between [−1, 1] and the inner ellipse.
    let error = Multi::constant(model.error) / (semi_axes(INNER).0 - 1.0);
    let slope = model.rows[0].derivative().range(domain).widen(error.magnitude());
    newton_step(domain, origin, value, slope)
        .ok_or_else(|| Error::unproved("a simple zero", "interval Newton does not contract"))
}
