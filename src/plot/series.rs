//! What a plot shows.

use std::ops::RangeInclusive;

/// (x, y).
pub type Point = (f64, f64);

/// A colour, with the dashes and the marker that stand for it in grey.
#[derive(Clone, Debug)]
pub(super) struct Pen {
    pub colour: String,
    pub pattern: &'static str,
    /// The marker is a regular polygon: its number of corners, and the angle of one from the top, in turns.
    pub marker: (u32, f64),
}

const CIRCLE: (u32, f64) = (16, 0.0);
/// The colours are those of Okabe and Ito, which the colour-blind can tell apart.
const PENS: [(&str, &str, (u32, f64)); 7] = [
    ("#0072B2", "", CIRCLE),
    ("#D55E00", "5 1.8", (4, 0.125)),
    ("#009E73", "6 1.5 1.2 1.5", (3, 0.0)),
    ("#CC79A7", "2.4 1.4", (4, 0.0)),
    ("#000000", "6 1.3 1.2 1.3 1.2 1.3", (3, 0.5)),
    ("#E69F00", "11 2", (5, 0.0)),
    ("#56B4E9", "5 1.4 5 1.4 1.2 1.4", (3, 0.25)),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Line,
    Dashes,
    Dots,
    JoinedDots,
    Area,
}

/// Points, and how to draw them. A series is grey, and absent from the legend, until told otherwise.
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    pub(super) shape: Shape,
    pub(super) points: Vec<Point>,
    /// The ends of the error bars.
    pub(super) bars: Vec<[Point; 2]>,
    pub(super) pen: Pen,
    pub(super) label: Option<String>,
}

impl Series {
    /// The number of colours, after which they repeat.
    pub const COLOURS: usize = PENS.len();

    fn new(shape: Shape, points: impl IntoIterator<Item = Point>) -> Self {
        let pen = Pen { colour: "#555555".into(), pattern: "", marker: CIRCLE };
        Self { shape, points: points.into_iter().collect(), bars: Vec::new(), pen, label: None }
    }

    /// A line. It breaks at points that are not finite, or not positive on a logarithmic axis.
    pub fn line(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Line, points)
    }

    /// A thin dotted line, for a guide or a formula.
    pub fn dashes(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Dashes, points)
    }

    /// A marker at each point.
    pub fn dots(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Dots, points)
    }

    /// Markers, joined by a thin line that guides the eye.
    pub fn joined_dots(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::JoinedDots, points)
    }

    /// A marker at each (x, y), with a bar over a range of y. An infinite end runs to the frame.
    pub fn error_bars(points: impl IntoIterator<Item = (f64, f64, RangeInclusive<f64>)>) -> Self {
        let split =
            |(x, y, bar): (f64, f64, RangeInclusive<f64>)| ((x, y), [(x, *bar.start()), (x, *bar.end())]);
        let (points, bars): (Vec<_>, _) = points.into_iter().map(split).unzip();
        Self { bars, ..Self::dots(points) }
    }

    /// A filled polygon.
    pub fn area(corners: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Area, corners)
    }

    /// Takes a colour, and the dashes and the marker that tell it from the others in grey. Only the
    /// line of colour 0 is solid.
    pub fn colour(self, index: usize) -> Self {
        let (colour, pattern, marker) = PENS[index % PENS.len()];
        Self { pen: Pen { colour: colour.into(), pattern, marker }, ..self }
    }

    /// Takes a shade of blue, from pale at 0 to dark at 1.
    pub fn shade(mut self, depth: f64) -> Self {
        let mix = |pale: f64, dark: f64| (pale + depth * (dark - pale)) as u8;
        self.pen.colour =
            format!("#{:02X}{:02X}{:02X}", mix(230.0, 8.0), mix(241.0, 48.0), mix(252.0, 120.0));
        self
    }

    /// Gives it an entry in the legend.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}
