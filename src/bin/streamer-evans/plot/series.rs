//! What a plot shows.

use plotters::style::RGBColor;

/// (x, y).
pub type Point = (f64, f64);

/// The colours of Okabe and Ito, which the colour-blind can tell apart.
const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Line,
    Dashes,
    Dots,
    Area,
}

/// Points, and how to draw them. A series is grey, and absent from the legend, until told otherwise.
pub struct Series {
    pub(super) shape: Shape,
    pub(super) points: Vec<Point>,
    pub(super) colour: RGBColor,
    pub(super) label: Option<String>,
}

impl Series {
    fn new(shape: Shape, points: impl IntoIterator<Item = Point>) -> Self {
        Self { shape, points: points.into_iter().collect(), colour: RGBColor(90, 90, 90), label: None }
    }

    /// A line. It breaks at points that are not finite, or are outside the axes.
    pub fn line(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Line, points)
    }

    /// A dashed line.
    pub fn dashes(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Dashes, points)
    }

    /// A dot at each point.
    pub fn dots(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Dots, points)
    }

    /// A filled polygon.
    pub fn area(corners: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Area, corners)
    }

    /// Takes a colour of the palette, which repeats.
    pub fn colour(self, index: usize) -> Self {
        Self { colour: PALETTE[index % PALETTE.len()], ..self }
    }

    /// Takes a shade of blue, from pale at 0 to dark at 1.
    pub fn shade(self, depth: f64) -> Self {
        let mix = |pale: f64, dark: f64| (pale + depth * (dark - pale)) as u8;
        Self { colour: RGBColor(mix(230.0, 8.0), mix(241.0, 48.0), mix(252.0, 120.0)), ..self }
    }

    /// Gives it an entry in the legend.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}
