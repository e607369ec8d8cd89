//! k₀/Λ* over the grid of a sweep.

use super::{Axis, Plot, Point, Series, short};
use crate::failure::{Failure, Outcome};
use crate::sweep::{Quantity, Reader, Row};
use std::path::Path;
use streamer_evans::Parameters;
use streamer_evans::approx::Medium;

/// The most fronts in a plot, which holds them all in memory.
const MAX_FRONTS: u64 = 10_000;
/// The most lines that get a colour of their own, and an entry in the legend.
const COLOURS: usize = 7;

pub fn check_size(fronts: u64) -> Outcome {
    if fronts > MAX_FRONTS {
        return Err(Failure::BadInput(format!("--plot draws at most {MAX_FRONTS} fronts")));
    }
    Ok(())
}

/// [|E∞|, D, k₀/Λ*] from a row that proves k₀.
fn ratio(row: &Row) -> Option<[f64; 3]> {
    let parameters = Parameters::new(row.field.parse().ok()?, row.diffusion.parse().ok()?).ok()?;
    let parameters = parameters.with_ionization(row.ionization.parse::<streamer_evans::Law>().ok()?);
    let k_0: f64 = row.lo.as_ref()?.parse().ok()?;
    let decay = Medium::from_parameters(&parameters).ok()?.steepness();
    Some([-parameters.field().to_f64(), parameters.diffusion().to_f64(), k_0 / decay])
}

/// The ratio against whichever of |E∞| and D takes more values, with a line for each value of the other.
pub fn neutral_ratio(file: &Path) -> Outcome<Plot> {
    let (mut reader, mut ratios, mut law) = (Reader::open(file)?, Vec::new(), String::new());
    while let Some(row) = reader.next_row()? {
        if row.quantity == Quantity::K0.name() {
            ratios.extend(ratio(&row));
            check_size(ratios.len() as u64)?;
            law = row.ionization;
        }
    }
    if ratios.is_empty() {
        return Err(Failure::Unproved(format!(
            "there is nothing to plot: '{}' has no proved k_0",
            file.display()
        )));
    }
    let mut lines_by = |fixed: usize| -> Vec<(f64, Vec<Point>)> {
        ratios.sort_by(|a, b| a[fixed].total_cmp(&b[fixed]).then(a[1 - fixed].total_cmp(&b[1 - fixed])));
        let line = |run: &[[f64; 3]]| (run[0][fixed], run.iter().map(|at| (at[1 - fixed], at[2])).collect());
        ratios.chunk_by(|a, b| a[fixed] == b[fixed]).map(line).collect()
    };
    let (by_field, by_diffusion) = (lines_by(0), lines_by(1));
    let (lines, name, x) = if by_field.len() <= by_diffusion.len() {
        (by_field, "|E∞|", "diffusion coefficient D")
    } else {
        (by_diffusion, "D", "field strength |E∞|")
    };

    let across = || lines.iter().flat_map(|(_, points)| points).map(|point| point.0);
    let ends = [across().fold(f64::INFINITY, f64::min), across().fold(0.0, f64::max)];
    let series = lines.iter().enumerate().flat_map(|(index, (value, points))| {
        let paint = |series: Series| match lines.len() {
            ..=COLOURS => series.colour(index),
            count => series.shade(0.25 + 0.75 * index as f64 / count as f64),
        };
        let mut dots = paint(Series::dots(points.clone()));
        if index % lines.len().div_ceil(COLOURS) == 0 {
            dots = dots.label(format!("{name} = {}", short(*value)));
        }
        [paint(Series::line(points.clone())), dots]
    });
    let title = format!("The end of the unstable band, ionization {law}");
    Ok(Plot::new(title, Axis::logarithmic(x), Axis::linear("k₀/Λ*"))
        .with(series)
        .with([Series::dashes(ends.map(|x| (x, 0.25))).label("1/4")]))
}
