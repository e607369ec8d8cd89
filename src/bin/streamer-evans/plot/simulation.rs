//! The plots of a simulation.

use super::{Axis, Plot, Point, Series, caption, certified, short};
use crate::samples::evenly;
use streamer_evans::approx::simulation::Estimate;
use streamer_evans::{Bounds, Exact, Parameters};

/// The number of shades of the density.
const LEVELS: u32 = 10;

/// The electron density over two wavelengths, with the ripple magnified until it shows.
pub fn density(parameters: &Parameters, estimate: &Estimate) -> Plot {
    let density = &estimate.density;
    let magnification = crate::samples::decimal_near(density.visible_magnification().min(1e30)).to_f64();
    let ((rear, ahead), width) = (density.front_extent().into_inner(), 2.0 * density.wavelength());
    let along = |x| evenly(rear, ahead, 400).map(|xi| (xi, density.at(x, xi, magnification))).collect();
    let columns: Vec<(f64, Vec<Point>)> = evenly(0.0, width, 120).map(|x| (x, along(x))).collect();
    let peak = columns.iter().flat_map(|(_, column)| column).fold(0.0, |peak, point| point.1.max(peak));

    let title = format!(
        "Simulated σ at {}, k = {}; ripple × {}",
        caption(parameters),
        short(estimate.settings.wave_number),
        short(magnification)
    );
    let x = Axis::linear("position across the front, x").within(0.0..width);
    let y = Axis::linear("position along the motion, ξ").within(rear..ahead);
    let step: f64 = format!("{:.0e}", peak / f64::from(LEVELS)).parse().unwrap_or(peak);
    let levels = (1..2 * LEVELS).map(|index| f64::from(index) * step).filter(|&level| level < peak);
    Plot::new(title, x, y).with(levels.flat_map(|level| {
        let areas =
            above(&columns, level).into_iter().map(move |corners| Series::area(corners).shade(level / peak));
        areas.enumerate().map(
            move |(index, area)| if index == 0 { area.label(format!("σ > {}", short(level))) } else { area },
        )
    }))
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
pub fn amplitude(parameters: &Parameters, estimates: &[&Estimate]) -> Plot {
    let title = format!("Simulated ripples at {}, with fits (dashed)", caption(parameters));
    let series = estimates.iter().enumerate().flat_map(|(colour, estimate)| {
        let (history, fit) = (estimate.history.iter(), estimate.fit);
        let label = format!("k = {}: s ≈ {}", short(estimate.settings.wave_number), short(fit.slope));
        [
            Series::line(history.map(|sample| (sample.time, sample.amplitude.abs().ln())))
                .colour(colour)
                .label(label),
            Series::dashes([0.0, fit.end].map(|time| (time, fit.intercept + fit.slope * time))),
        ]
    });
    Plot::new(title, Axis::linear("time t"), Axis::linear("amplitude, ln |A|")).with(series)
}

/// The simulated rates, with their estimated errors, over the certified curve.
pub fn rates(parameters: &Parameters, estimates: &[&Estimate], curve: &[(Exact, Bounds)]) -> Plot {
    let point = |estimate: &Estimate, errors: f64| {
        (estimate.settings.wave_number, estimate.growth_rate + errors * estimate.error.total())
    };
    certified::branch(parameters, curve)
        .with(
            estimates
                .iter()
                .map(|estimate| Series::line([point(estimate, -1.0), point(estimate, 1.0)]).colour(1)),
        )
        .with([Series::dots(estimates.iter().map(|estimate| point(estimate, 0.0)))
            .colour(1)
            .label("simulated estimates")])
}
