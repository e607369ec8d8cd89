//! From plots to SVG, by `plotters`.

use super::Plot;
use super::series::{Point, Series, Shape};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// `plotters` rounds to whole units, so a pixel has several of them, for smooth curves.
const PIXEL: i32 = 5;
const WIDTH: i32 = 620 * PIXEL;
/// The height of a panel without its legend.
const HEIGHT: i32 = 420 * PIXEL;
const LEGEND_ROW: i32 = 22 * PIXEL;
const LEGEND_MARGIN: i32 = 40 * PIXEL;
/// The length of a sample of a series in the legend.
const SAMPLE: i32 = 24 * PIXEL;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A page of panels, `columns` to a row.
pub fn svg(plots: &[Plot], columns: usize) -> String {
    let rows = plots.len().div_ceil(columns);
    let legend_rows = plots.iter().flat_map(legend).map(|(_, (_, row))| row + 1).max().unwrap_or(0);
    let (width, height) =
        (WIDTH * columns as i32, (HEIGHT + LEGEND_ROW * legend_rows + 6 * PIXEL) * rows as i32);
    let mut text = String::new();
    let page = SVGBackend::with_string(&mut text, (width as u32, height as u32)).into_drawing_area();
    page.fill(&WHITE)
        .and_then(|()| {
            page.split_evenly((rows, columns))
                .iter()
                .zip(plots)
                .try_for_each(|(area, plot)| panel(area, plot))
        })
        .and_then(|()| page.present())
        .expect("writing to a string cannot fail");
    drop(page);
    let size = |unit| format!("width=\"{}\" height=\"{}\"", width / unit, height / unit);
    text.replacen(&size(1), &size(PIXEL), 1).replace(" opacity=\"1\"", "")
}

fn font(pixels: i32) -> TextStyle<'static> {
    ("sans-serif", pixels * PIXEL).into_font().color(&BLACK)
}

fn stroke(series: &Series) -> ShapeStyle {
    series.colour.stroke_width(if series.shape == Shape::Dashes { 7 } else { 9 })
}

fn panel(area: &Area, plot: &Plot) -> Drawn {
    let points = || plot.series.iter().flat_map(|series| &series.points);
    let (x, y) = (plot.x.scale(points().map(|point| point.0)), plot.y.scale(points().map(|point| point.1)));
    let (upper, lower) = area.split_vertically(HEIGHT);
    let centred = font(18).pos(Pos::new(HPos::Center, VPos::Center));
    upper.draw_text(&plot.title, &centred, (WIDTH / 2, 20 * PIXEL))?;
    let mut chart = ChartBuilder::on(&upper)
        .margin_top(40 * PIXEL)
        .margin_right(24 * PIXEL)
        .margin_left(8 * PIXEL)
        .margin_bottom(6 * PIXEL)
        .x_label_area_size(44 * PIXEL)
        .y_label_area_size(76 * PIXEL)
        .build_cartesian_2d(x, y)?;
    chart
        .configure_mesh()
        .x_labels(10)
        .y_labels(10)
        .max_light_lines(0)
        .bold_line_style(RGBColor(228, 228, 228).stroke_width(4))
        .axis_style(BLACK.stroke_width(5))
        .set_all_tick_mark_size(4 * PIXEL)
        .label_style(font(15))
        .axis_desc_style(font(17))
        .x_label_formatter(&|value| x.label(*value))
        .y_label_formatter(&|value| y.label(*value))
        .x_desc(&plot.x.label)
        .y_desc(&plot.y.label)
        .draw()?;
    let (left, top) = area.get_base_pixel();
    let place = |point: &Point| {
        let (across, down) = chart.backend_coord(point);
        (across - left, down - top)
    };
    for series in &plot.series {
        let is_hidden =
            |point: &Point| series.shape != Shape::Area && !(x.shows(point.0) && y.shows(point.1));
        for run in series.points.split(is_hidden) {
            shape(area, series, run.iter().map(place).collect())?;
        }
    }
    legend(plot).into_iter().try_for_each(|(series, (left, row))| {
        entry(&lower, series, (left, row * LEGEND_ROW + LEGEND_ROW / 2))
    })
}

/// Draws a series through these places.
fn shape(area: &Area, series: &Series, mut places: Vec<(i32, i32)>) -> Drawn {
    places.dedup();
    match series.shape {
        Shape::Dots => places
            .into_iter()
            .try_for_each(|at| area.draw(&Circle::new(at, 7 * PIXEL / 2, series.colour.filled()))),
        _ if places.len() < 2 => Ok(()),
        Shape::Line => area.draw(&PathElement::new(places, stroke(series))),
        Shape::Dashes => area.draw(&plotters::element::DashedPathElement::new(
            places,
            9 * PIXEL,
            6 * PIXEL,
            stroke(series),
        )),
        Shape::Area => area.draw(&Polygon::new(places, series.colour.filled())),
    }
}

/// The labelled series, each with its left end and its row. The legend flows below the axes, where
/// it hides nothing.
fn legend(plot: &Plot) -> Vec<(&Series, (i32, i32))> {
    let (mut left, mut row) = (LEGEND_MARGIN, 0);
    let entries = plot.series.iter().filter_map(|series| {
        let width = SAMPLE + (20 + 7 * series.label.as_ref()?.chars().count() as i32) * PIXEL;
        if left > LEGEND_MARGIN && left + width > WIDTH {
            (left, row) = (LEGEND_MARGIN, row + 1);
        }
        left += width;
        Some((series, (left - width, row)))
    });
    entries.collect()
}

fn entry(area: &Area, series: &Series, (left, middle): (i32, i32)) -> Drawn {
    let (right, top, bottom) = (left + SAMPLE, middle - 6 * PIXEL, middle + 6 * PIXEL);
    let sample = match series.shape {
        Shape::Line | Shape::Dashes => vec![(left, middle), (right, middle)],
        Shape::Dots => vec![(left + SAMPLE / 2, middle)],
        Shape::Area => vec![(left, top), (right, top), (right, bottom), (left, bottom)],
    };
    shape(area, series, sample)?;
    let style = font(15).pos(Pos::new(HPos::Left, VPos::Center));
    area.draw_text(series.label.as_deref().unwrap_or_default(), &style, (right + 5 * PIXEL, middle))
}
