//! Enclosures of a function at enough exact points to draw it, and their CSV.

use crate::error::Result;
use crate::{Bounds, Curve, Exact, Front, Growth, LayerCurve, Mode};
use rayon::prelude::*;

/// The points of a curve, and of each of the two parts of a front.
const COUNT: u32 = 200;

/// A table of enclosures: one row for each exact point, and one column for each name.
#[derive(Clone, Debug)]
pub struct Samples {
    variable: &'static str,
    points: Vec<Exact>,
    columns: Vec<(&'static str, Vec<Bounds>)>,
}

impl Samples {
    /// The table with these `rows`.
    pub fn new<const N: usize>(
        variable: &'static str,
        names: [&'static str; N],
        rows: impl IntoIterator<Item = (Exact, [Bounds; N])>,
    ) -> Self {
        let (points, rows): (_, Vec<_>) = rows.into_iter().unzip();
        let column = |(index, name)| (name, rows.iter().map(|row| row[index]).collect());
        Self { variable, points, columns: names.into_iter().enumerate().map(column).collect() }
    }

    /// `sigma`, `rho` and `field` against `xi`: within 10/Λ* of the origin, and more coarsely over
    /// 5/λ⁻ behind that.
    pub fn profile(front: &Front) -> Result<Self> {
        Self::profile_at(front, across(front))
    }

    /// `sigma`, `rho`, `field` and `potential` of a `mode` of that front, at the positions of
    /// [`profile`](Self::profile) that lie in its range.
    pub fn mode(front: &Front, mode: &Mode) -> Result<Self> {
        // A position moves by up to a thousandth when it is rounded.
        let positions = across(front).filter(|xi| mode.range().contains(&(1.001 * xi)));
        let rows = at(positions, |xi| mode.at(xi).map(|at| [at.sigma, at.rho, at.field, at.potential]))?;
        Ok(Self::new("xi", ["sigma", "rho", "field", "potential"], rows))
    }

    pub(crate) fn profile_at(front: &Front, positions: impl Iterator<Item = f64>) -> Result<Self> {
        let rows = at(positions, |xi| front.profile(xi).map(|at| [at.sigma, at.rho, at.field]))?;
        Ok(Self::new("xi", ["sigma", "rho", "field"], rows))
    }

    /// `s` against `k`, from 0 to just below k_end, evenly in √k. Where s has risen far by the first
    /// of those steps, as at small ε, points in geometric progression come before it.
    pub fn curve(curve: &Curve) -> Result<Self> {
        let grid: Vec<_> = even_in_roots(0.0, curve.k_end()).collect();
        let is_high = |k: &f64| {
            let rate = format!("{k:.3e}").parse().and_then(|k| curve.at(&k));
            rate.is_ok_and(|rate| rate.lower() > 0.02 * curve.s_max().upper())
        };
        let mut rise: Vec<_> = (1..400).map(|step| grid[1] * 0.8f64.powi(step)).take_while(is_high).collect();
        rise.push(0.0);
        Self::rates_at(rise.into_iter().rev().chain(grid[1..].iter().copied()), |k| curve.at(k))
    }

    /// `s` against `k` on the curve of the layer, evenly in √k.
    pub fn layer(curve: &LayerCurve) -> Result<Self> {
        Self::rates_at(even_in_roots(curve.k_from().to_f64(), curve.k_end()), |k| curve.at(k))
    }

    pub(crate) fn rates_at(
        wave_numbers: impl Iterator<Item = f64>,
        rate: impl Fn(&Exact) -> Result<Bounds> + Sync,
    ) -> Result<Self> {
        Ok(Self::new("k", ["s"], at(wave_numbers, |k| Ok([rate(k)?]))?))
    }

    /// `s` against `k` at 51 wave numbers from 0.001 to 100, and the proof of each. It stands in for
    /// the curve at D = 0. Nothing is proved between the points.
    pub fn separate_rates(front: &Front) -> Result<(Self, Vec<Growth>)> {
        let proved = at(evenly(-3.0, 2.0, 50).map(|power| 10f64.powf(power)), |k| front.growth(k))?;
        let samples = Self::new("k", ["s"], proved.iter().map(|(k, growth)| (k.clone(), [growth.s()])));
        Ok((samples, proved.into_iter().map(|(_, growth)| growth).collect()))
    }

    /// The name of the first column.
    pub fn variable(&self) -> &'static str {
        self.variable
    }

    /// The first column.
    pub fn points(&self) -> &[Exact] {
        &self.points
    }

    /// The other columns, with their names.
    pub fn columns(&self) -> impl Iterator<Item = (&'static str, &[Bounds])> {
        self.columns.iter().map(|(name, column)| (*name, column.as_slice()))
    }

    /// The column of this `name`. It is empty if there is none.
    pub fn column(&self, name: &str) -> &[Bounds] {
        self.columns().find(|column| column.0 == name).map_or(&[], |column| column.1)
    }

    /// The centres of that column against the points, for a plot.
    pub fn centres(&self, name: &str) -> Vec<(f64, f64)> {
        self.points.iter().zip(self.column(name)).map(|(at, value)| (at.to_f64(), value.midpoint())).collect()
    }

    /// The points, and the columns NAME_lo and NAME_hi for each name, rounded outward.
    pub fn csv(&self) -> String {
        let names: String = self.columns().map(|(name, _)| format!(",{name}_lo,{name}_hi")).collect();
        let ends = |value: Bounds| format!(",{},{}", value.lower_decimal(), value.upper_decimal());
        let row = |(index, point): (usize, &Exact)| {
            format!("{point}{}\n", self.columns().map(|(_, column)| ends(column[index])).collect::<String>())
        };
        format!("{}{names}\n{}", self.variable, self.points.iter().enumerate().map(row).collect::<String>())
    }
}

/// `count` + 1 numbers at equal distances, from `start` to `end`.
pub(crate) fn evenly(start: f64, end: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count)
        .map(move |index| f64::from(index) / f64::from(count))
        .map(move |t| (1.0 - t) * start + t * end)
}

/// Positions within 10/Λ* of the origin, and more coarsely over 5/λ⁻ behind that.
fn across(front: &Front) -> impl Iterator<Item = f64> {
    let rear = 5.0 / front.lambda_minus().midpoint();
    let edge = front.lambda_star().map_or(rear / 10.0, |decay| 10.0 / decay.midpoint());
    evenly(-edge - rear, -edge, COUNT).chain(evenly(-edge, edge, COUNT))
}

/// Wave numbers from `start` to just below `end`.
fn even_in_roots(start: f64, end: Bounds) -> impl Iterator<Item = f64> {
    evenly(start.sqrt(), (0.999 * end.lower()).sqrt(), COUNT).map(|root| root * root)
}

/// `evaluate` at decimals of four digits near the rising `positions`.
pub(crate) fn at<T: Send>(
    positions: impl Iterator<Item = f64>,
    evaluate: impl Fn(&Exact) -> Result<T> + Sync,
) -> Result<Vec<(Exact, T)>> {
    let mut points = positions.map(|value| format!("{value:.3e}").parse()).collect::<Result<Vec<Exact>>>()?;
    points.dedup();
    points.into_par_iter().map(|point| Ok((point.clone(), evaluate(&point)?))).collect()
}
