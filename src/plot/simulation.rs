//! The plots of a simulation.

use super::{Axis, Figure, Plot, Point, Series, caption, certified, short};
use crate::approx::simulation::Estimate;
use crate::error::Result;
use crate::samples::evenly;
use crate::{Curve, Parameters};

/// The number of shades of the density.
const LEVELS: u32 = 10;

/// The electron density over two wavelengths, with the ripple magnified until it shows.
pub fn simulated_density(parameters: &Parameters, estimate: &Estimate) -> Figure {
    let density = &estimate.density;
    let magnification = format!("{:.1e}", density.visible_magnification().min(1e30)).parse().unwrap_or(1.0);
    let ((rear, ahead), width) = (density.front_extent().into_inner(), 2.0 * density.wavelength());
    let along = |x| evenly(rear, ahead, 400).map(|xi| (xi, density.at(x, xi, magnification))).collect();
    let columns: Vec<(f64, Vec<Point>)> = evenly(0.0, width, 120).map(|x| (x, along(x))).collect();
    let peak = columns.iter().flat_map(|(_, column)| column).fold(0.0, |peak, point| point.1.max(peak));

    let title = format!(
        "Simulated density at {}, $k$\u{a0}=\u{a0}{}, ripple\u{a0}magnified {} times",
        caption(parameters),
        short(estimate.settings.wave_number),
        short(magnification)
    );
    let x = Axis::linear("position across the front, $x$").within(0.0..width);
    let y = Axis::linear("position along the motion, $ξ$").within(rear..ahead);
    let step: f64 = format!("{:.0e}", peak / f64::from(LEVELS)).parse().unwrap_or(peak);
    let levels = (1..2 * LEVELS).map(|index| f64::from(index) * step).filter(|&level| level < peak);
    Plot::new(title, x, y)
        .with(levels.flat_map(|level| {
            let areas = above(&columns, level)
                .into_iter()
                .map(move |corners| Series::area(corners).shade(level / peak));
            areas.enumerate().map(move |(index, area)| {
                if index == 0 { area.label(format!("$σ$ > {}", short(level))) } else { area }
            })
        }))
        .into()
}

/// The outlines of the set where the columns exceed `level`. Each column has a single crest.
fn above(columns: &[(f64, Vec<Point>)], level: f64) -> Vec<Vec<Point>> {
    let span = |(x, column): &(f64, Vec<Point>)| {
        let crossing = |inside: usize, outside: Option<&Point>| {
            let (xi, value) = column[inside];
            (*x, outside.map_or(xi, |next| xi + (next.0 - xi) * (value - level) / (value - next.1)))
        };
        let first = column.iter().position(|point| point.1 > level)?;
        let last = column.iter().rposition(|point| point.1 > level)?;
        Some([crossing(first, column[..first].last()), crossing(last, column.get(last + 1))])
    };
    let spans: Vec<_> = columns.iter().map(span).collect();
    let outline = |run: &[Option<[Point; 2]>]| {
        let ends = run.iter().flatten();
        ends.clone().map(|ends| ends[0]).chain(ends.rev().map(|ends| ends[1])).collect()
    };
    spans.split(Option::is_none).filter(|run| !run.is_empty()).map(outline).collect()
}

/// ln |A| against t for each run, with the fitted lines.
pub fn simulated_amplitudes(parameters: &Parameters, estimates: &[&Estimate]) -> Figure {
    let title = format!("Simulated ripples and their fits (dotted) at {}", caption(parameters));
    let series = estimates.iter().enumerate().flat_map(|(colour, estimate)| {
        let (history, fit) = (estimate.history.iter(), estimate.fit);
        let label = format!("$k$ = {}", short(estimate.settings.wave_number));
        [
            Series::line(history.map(|sample| (sample.time, sample.amplitude.abs().ln())))
                .colour(colour)
                .label(label),
            Series::dashes([0.0, fit.end].map(|time| (time, fit.intercept + fit.slope * time))),
        ]
    });
    Plot::new(title, Axis::linear("time $t$"), Axis::linear("amplitude, ln |$A$|")).with(series).into()
}

/// The simulated rates, with their estimated errors, over the proved curve.
pub fn simulated_rates(parameters: &Parameters, estimates: &[&Estimate], curve: &Curve) -> Result<Figure> {
    let points = estimates.iter().map(|estimate| {
        let (s, error) = (estimate.growth_rate, estimate.error.total());
        (estimate.settings.wave_number, s, s - error..=s + error)
    });
    let simulated = Series::error_bars(points).colour(1).label("simulated estimates");
    Ok(certified::branch(parameters, curve)?.with([simulated]).into())
}
