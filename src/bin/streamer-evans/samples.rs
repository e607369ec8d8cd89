//! Enclosures of a front or a curve at enough exact points to draw it, and their CSV.

use crate::failure::Outcome;
use rayon::prelude::*;
use streamer_evans::{Bounds, Curve, Exact, Front, Options, Parameters, Profile};

/// The points of a curve, and of each of the two parts of a front.
const COUNT: u32 = 200;

/// Proves a front with no more digits than a picture needs, which spares its curve the sharper patches.
pub fn front_to_draw(parameters: &Parameters) -> Outcome<Front> {
    Ok(Front::prove_with(parameters, Options::default().with_digits(4)?)?)
}

/// A decimal of four digits near a finite `value`.
pub fn decimal_near(value: f64) -> Exact {
    format!("{value:.3e}").parse().expect("a finite number")
}

/// `count` + 1 numbers at equal distances, from `start` to `end`.
pub fn evenly(start: f64, end: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count)
        .map(move |index| f64::from(index) / f64::from(count))
        .map(move |t| (1.0 - t) * start + t * end)
}

/// `evaluate` at decimals near the rising `positions`.
pub fn at<T: Send>(
    positions: impl Iterator<Item = f64>,
    evaluate: impl Fn(&Exact) -> streamer_evans::Result<T> + Sync,
) -> Outcome<Vec<(Exact, T)>> {
    let mut points: Vec<_> = positions.map(decimal_near).collect();
    points.dedup();
    points.into_par_iter().map(|point| Ok((point.clone(), evaluate(&point)?))).collect()
}

/// The front within 10/Λ* of the origin, and more coarsely over 5/λ⁻ behind that.
pub fn profile(front: &Front) -> Outcome<Vec<(Exact, Profile)>> {
    let rear = 5.0 / front.lambda_minus().midpoint();
    let edge = front.lambda_star().map_or(rear / 10.0, |decay| 10.0 / decay.midpoint());
    at(evenly(-edge - rear, -edge, COUNT).chain(evenly(-edge, edge, COUNT)), |xi| front.profile(xi))
}

/// s(k) from 0 to just below k_end, evenly in √k.
pub fn curve(curve: &Curve) -> Outcome<Vec<(Exact, Bounds)>> {
    at(evenly(0.0, (0.999 * curve.k_end().lower()).sqrt(), COUNT).map(|root| root * root), |k| curve.at(k))
}

/// A table with the column `variable`, and the columns NAME_lo and NAME_hi for each of the `names`.
pub fn csv<'a, const N: usize>(
    variable: &str,
    names: [&str; N],
    rows: impl Iterator<Item = (&'a Exact, [Bounds; N])>,
) -> String {
    let header = format!("{variable},{}\n", names.map(|name| format!("{name}_lo,{name}_hi")).join(","));
    let ends = |value: Bounds| format!("{},{}", value.lower_decimal(), value.upper_decimal());
    rows.fold(header, |text, (point, values)| text + &format!("{point},{}\n", values.map(ends).join(",")))
}
