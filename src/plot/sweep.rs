//! k₀/Λ* over the grid of a sweep.

use super::{Axis, Figure, Plot, Point, Series, law_suffix, short};
use crate::approx::Medium;
use crate::error::{Error, Result};
use crate::sweep::{Quantity, Row};
use crate::{Law, Parameters};

/// The most fronts in the plot of a [`sweep`], which holds them all in memory.
pub const MAX_SWEEP_POINTS: u64 = 10_000;

/// [|E∞|, D, k₀/Λ*] from a row that proves k₀.
fn ratio(row: &Row) -> Option<[f64; 3]> {
    let parameters = Parameters::new(row.field.parse().ok()?, row.diffusion.parse().ok()?).ok()?;
    let parameters = parameters.with_ionization(row.ionization.parse::<Law>().ok()?);
    let k_0: f64 = row.lo.as_ref()?.parse().ok()?;
    let decay = Medium::from_parameters(&parameters).ok()?.steepness();
    Some([-parameters.field().to_f64(), parameters.diffusion().to_f64(), k_0 / decay])
}

/// k₀/Λ* from the `rows` of a sweep, against whichever of |E∞| and D takes more values, with a line
/// for each value of the other.
pub fn sweep(rows: impl IntoIterator<Item = Result<Row>>) -> Result<Figure> {
    let (mut ratios, mut law) = (Vec::new(), String::new());
    for row in rows {
        let row = row?;
        if row.quantity == Quantity::K0.name() {
            ratios.extend(ratio(&row));
            law = row.ionization;
        }
        if ratios.len() as u64 > MAX_SWEEP_POINTS {
            return Err(Error::BadInput(format!("a plot has at most {MAX_SWEEP_POINTS} fronts")));
        }
    }
    if ratios.is_empty() {
        return Err(Error::NoSuchQuantity("there is nothing to plot: the sweep has no proved k_0".into()));
    }
    let mut lines_by = |fixed: usize| -> Vec<(f64, Vec<Point>)> {
        ratios.sort_by(|a, b| a[fixed].total_cmp(&b[fixed]).then(a[1 - fixed].total_cmp(&b[1 - fixed])));
        let line = |run: &[[f64; 3]]| (run[0][fixed], run.iter().map(|at| (at[1 - fixed], at[2])).collect());
        ratios.chunk_by(|a, b| a[fixed] == b[fixed]).map(line).collect()
    };
    let (by_field, by_diffusion) = (lines_by(0), lines_by(1));
    let (lines, name, x) = if by_field.len() <= by_diffusion.len() {
        (by_field, "$|E_{∞}|$", "diffusion coefficient $D$")
    } else {
        (by_diffusion, "$D$", "field strength $|E_{∞}|$")
    };

    let across = || lines.iter().flat_map(|(_, points)| points).map(|point| point.0);
    let ends = [across().fold(f64::INFINITY, f64::min), across().fold(0.0, f64::max)];
    let series = lines.iter().enumerate().map(|(index, (value, points))| {
        let dots = Series::joined_dots(points.clone());
        let dots = match lines.len() {
            ..=Series::COLOURS => dots.colour(index),
            count => dots.shade(0.25 + 0.75 * index as f64 / count as f64),
        };
        let is_named = index % lines.len().div_ceil(Series::COLOURS) == 0;
        if is_named { dots.label(format!("{name} = {}", short(*value))) } else { dots }
    });
    let title = format!("The zero of $s(k)$, proved at the markers{}", law_suffix(&law));
    let plot = Plot::new(title, Axis::logarithmic(x), Axis::linear("$k_{0}/Λ*$"));
    Ok(plot.with(series).with([Series::dashes(ends.map(|x| (x, 0.25))).label("1/4")]).into())
}
