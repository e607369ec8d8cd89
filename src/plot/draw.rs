//! The layout of a page. Lengths are in points, at the size at which a journal prints it.

use super::Plot;
use super::axis::Scale;
use super::canvas::Canvas;
use super::series::{Pen, Point, Series, Shape};
use super::text::Text;
use std::f64::consts::TAU;

/// A column of 86 mm.
const WIDTH: f64 = 244.0;
const MARGIN: f64 = 4.0;
/// The right side of each frame. It leaves room for half of a tick's label.
const RIGHT: f64 = WIDTH - 10.0;
const FONT: f64 = 8.0;
/// From one baseline to the next.
const LINE: f64 = 11.0;
const TICK: f64 = 3.0;
/// The length of a sample of a series in the legend.
const SAMPLE: f64 = 19.0;

/// Draws the plots one above the other, with their frames aligned. Returns the size of the page.
pub(super) fn page(canvas: &mut Canvas, plots: &[Plot]) -> Point {
    let height = match plots.len() {
        1 => 140.0,
        2 => 115.0,
        _ => 85.0,
    };
    let mut panels: Vec<_> = plots.iter().map(|plot| Panel::new(plot, height)).collect();
    let left = panels.iter().map(|panel| panel.left).fold(0.0, f64::max);
    let mut bottom = 0.0;
    for panel in &mut panels {
        panel.left = left;
        bottom = panel.draw(canvas, bottom) + 2.0 * MARGIN;
    }
    (WIDTH, (bottom - MARGIN / 2.0).max(1.0).ceil())
}

/// A plot, with its scales and the place of its frame.
struct Panel<'a> {
    plot: &'a Plot,
    x: Scale,
    y: Scale,
    y_ticks: Vec<(f64, Text)>,
    y_label: Vec<Text>,
    left: f64,
    top: f64,
    height: f64,
}

impl<'a> Panel<'a> {
    fn new(plot: &'a Plot, height: f64) -> Self {
        let points =
            || plot.series.iter().flat_map(|series| series.points.iter().chain(series.bars.as_flattened()));
        let (x, y) =
            (plot.x.scale(points().map(|point| point.0)), plot.y.scale(points().map(|point| point.1)));
        let y_ticks = y.ticks(if height > 100.0 { 7 } else { 6 });
        let y_label = Text::new(&plot.y.label).wrap((height + 2.0 * LINE) / FONT);
        let left = MARGIN + LINE * y_label.len() as f64 + widest(&y_ticks) + 2.0 * TICK;
        Self { plot, x, y, y_ticks, y_label, left, top: 0.0, height }
    }

    /// Draws all of it below `top`, and returns its last baseline.
    fn draw(&mut self, canvas: &mut Canvas, top: f64) -> f64 {
        self.top = self.paragraph(canvas, &self.plot.title, top) + 6.0;
        let (left, top, bottom) = (self.left, self.top, self.top + self.height);
        let frame = [(left, top), (RIGHT, top), (RIGHT, bottom), (left, bottom), (left, top), (RIGHT, top)];
        canvas.clip(&frame[..4], |canvas| {
            if self.y.shows(0.0) {
                let level = self.place((0.0, 0.0)).1;
                canvas.stroke(&[(left, level), (RIGHT, level)], "#CCCCCC", 0.5, "");
            }
            self.plot.series.iter().for_each(|series| self.series(canvas, series));
        });
        canvas.stroke(&frame, "black", 0.6, "");
        self.ticks(canvas);
        for (index, line) in self.y_label.iter().enumerate() {
            canvas.text(line, FONT, (LINE * (index + 1) as f64, top + self.height / 2.0), 0.5, true);
        }
        let baseline = self.paragraph(canvas, &self.plot.x.label, bottom + LINE + 1.0);
        self.legend(canvas, baseline + 2.0)
    }

    /// Centres lines on the frame, as far as they fit on the page. Returns the last baseline.
    fn paragraph(&self, canvas: &mut Canvas, markup: &str, mut baseline: f64) -> f64 {
        for line in Text::new(markup).wrap((WIDTH - 2.0 * MARGIN) / FONT) {
            baseline += LINE;
            let centre = self.left.midpoint(RIGHT).min(WIDTH - MARGIN - FONT * line.width() / 2.0);
            canvas.text(&line, FONT, (centre, baseline), 0.5, false);
        }
        baseline
    }

    fn ticks(&self, canvas: &mut Canvas) {
        let bottom = self.top + self.height;
        let has_room = |ticks: &Vec<(f64, Text)>| {
            let across = |tick: &(f64, Text)| self.place((tick.0, 0.0)).0;
            ticks.windows(2).all(|pair| across(&pair[1]) - across(&pair[0]) > widest(pair) + FONT)
        };
        for (value, label) in (1..=7).rev().map(|most| self.x.ticks(most)).find(has_room).unwrap_or_default()
        {
            let x = self.place((value, 0.0)).0;
            canvas.stroke(&[(x, bottom), (x, bottom - TICK)], "black", 0.6, "");
            canvas.stroke(&[(x, self.top), (x, self.top + TICK)], "black", 0.6, "");
            let centre = x.min(WIDTH - 1.0 - FONT * label.width() / 2.0);
            canvas.text(&label, FONT, (centre, bottom + LINE), 0.5, false);
        }
        for (value, label) in &self.y_ticks {
            let y = self.place((0.0, *value)).1;
            canvas.stroke(&[(self.left, y), (self.left + TICK, y)], "black", 0.6, "");
            canvas.stroke(&[(RIGHT, y), (RIGHT - TICK, y)], "black", 0.6, "");
            canvas.text(label, FONT, (self.left - TICK, y + 0.36 * FONT), 1.0, false);
        }
    }

    /// The place of a point on the page. One that is far outside the frame is brought nearer.
    fn place(&self, (x, y): Point) -> Point {
        let [across, up] = [self.x.fraction(x), self.y.fraction(y)].map(|share| share.clamp(-20.0, 20.0));
        (self.left + across * (RIGHT - self.left), self.top + (1.0 - up) * self.height)
    }

    fn series(&self, canvas: &mut Canvas, series: &Series) {
        for &[low, high] in series.bars.iter().filter(|bar| self.x.shows(bar[0].0)) {
            // An end below 0 on a logarithmic axis has no place.
            let [low, high] = [low, high].map(|end| self.place(end));
            error_bar(canvas, &series.pen, low.0, [low.1.min(self.top + 2.0 * self.height), high.1]);
        }
        let is_gap = |&(x, y): &Point| !(self.x.fraction(x) + self.y.fraction(y)).is_finite();
        for run in series.points.split(is_gap) {
            shape(canvas, series, &run.iter().map(|&point| self.place(point)).collect::<Vec<_>>());
        }
    }

    /// The legend flows below the axes, where it hides nothing. Returns its last baseline.
    fn legend(&self, canvas: &mut Canvas, mut baseline: f64) -> f64 {
        let (indent, gap) = (SAMPLE + 3.0, 8.0);
        let room = WIDTH - 2.0 * MARGIN;
        let lines = |label: &str| Text::new(label).wrap((room - indent) / FONT);
        let entries: Vec<_> = self
            .plot
            .series
            .iter()
            .filter_map(|series| Some((series, lines(series.label.as_ref()?))))
            .collect();
        let width = |lines: &[Text]| indent + gap + FONT * lines.iter().map(Text::width).fold(0.0, f64::max);
        let widths = |columns: usize| -> Vec<f64> {
            let column = |first| entries.iter().skip(first).step_by(columns).map(|entry| width(&entry.1));
            (0..columns).map(|first| column(first).fold(0.0, f64::max)).collect()
        };
        let fits = |widths: &Vec<f64>| widths.len() == 1 || widths.iter().sum::<f64>() <= room + gap;
        let Some(widths) = (1..=entries.len().min(4)).rev().map(widths).find(fits) else { return baseline };
        let total = widths.iter().sum::<f64>() - gap;
        for row in entries.chunks(widths.len()) {
            let mut left = (self.left.midpoint(RIGHT) - total / 2.0).min(WIDTH - MARGIN - total);
            for ((series, lines), width) in row.iter().zip(&widths) {
                sample(canvas, series, (left, baseline + LINE - 0.36 * FONT));
                for (index, line) in lines.iter().enumerate() {
                    canvas.text(
                        line,
                        FONT,
                        (left + indent, baseline + LINE * (index + 1) as f64),
                        0.0,
                        false,
                    );
                }
                left += width;
            }
            baseline += LINE * row.iter().map(|entry| entry.1.len()).max().unwrap_or(0) as f64;
        }
        baseline
    }
}

fn widest(ticks: &[(f64, Text)]) -> f64 {
    FONT * ticks.iter().map(|(_, label)| label.width()).fold(0.0, f64::max)
}

/// Draws a series through these places.
fn shape(canvas: &mut Canvas, series: &Series, places: &[Point]) {
    let Pen { colour, pattern, .. } = &series.pen;
    match series.shape {
        _ if places.len() < 2 => {}
        Shape::Dots => {}
        Shape::Line => canvas.stroke(places, colour, 1.2, pattern),
        Shape::Dashes => canvas.stroke(places, colour, 0.8, "0.9 1.3"),
        Shape::JoinedDots => canvas.stroke(places, colour, 0.5, ""),
        Shape::Area => canvas.fill(places, colour),
    }
    if matches!(series.shape, Shape::Dots | Shape::JoinedDots) {
        let radius = if series.points.len() > 40 { 1.3 } else { 2.0 };
        places.iter().for_each(|&place| marker(canvas, &series.pen, place, radius));
    }
}

/// The marker of a pen, with the area of a circle of this `radius`.
fn marker(canvas: &mut Canvas, pen: &Pen, (x, y): Point, radius: f64) {
    let (corners, turn) = pen.marker;
    let step = TAU / f64::from(corners);
    let reach = radius * (step / step.sin()).sqrt();
    let corner = |index| (step * f64::from(index) + TAU * turn).sin_cos();
    let outline: Vec<_> =
        (0..corners).map(corner).map(|(sin, cos)| (x + reach * sin, y - reach * cos)).collect();
    canvas.fill(&outline, &pen.colour);
}

fn error_bar(canvas: &mut Canvas, pen: &Pen, x: f64, ends: [f64; 2]) {
    if ends.iter().all(|end| end.is_finite()) {
        canvas.stroke(&ends.map(|y| (x, y)), &pen.colour, 0.7, "");
        ends.into_iter().for_each(|y| canvas.stroke(&[(x - 2.2, y), (x + 2.2, y)], &pen.colour, 0.7, ""));
    }
}

/// What stands for a series in the legend.
fn sample(canvas: &mut Canvas, series: &Series, (left, middle): Point) {
    let (centre, right, top, bottom) = (left + SAMPLE / 2.0, left + SAMPLE, middle - 4.0, middle + 4.0);
    if !series.bars.is_empty() {
        error_bar(canvas, &series.pen, centre, [top, bottom]);
    }
    match series.shape {
        Shape::Line | Shape::Dashes => shape(canvas, series, &[(left, middle), (right, middle)]),
        Shape::Dots | Shape::JoinedDots => shape(canvas, series, &[(centre, middle)]),
        Shape::Area => shape(canvas, series, &[(left, top), (right, top), (right, bottom), (left, bottom)]),
    }
}
