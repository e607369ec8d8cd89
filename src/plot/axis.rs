//! Linear and logarithmic axes, and their ticks.

use super::text::{Text, number};
use std::ops::Range;

/// A labelled axis. Unless it is given a range, it fits the data.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis {
    pub(super) label: String,
    is_logarithmic: bool,
    range: Option<Range<f64>>,
}

impl Axis {
    /// An axis with equal steps.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_logarithmic: false, range: None }
    }

    /// An axis for positive values.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { is_logarithmic: true, ..Self::linear(label) }
    }

    /// Fixes the range. What is outside it is cut off.
    pub fn within(self, range: Range<f64>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// The scale that shows `values`, with a margin.
    pub(super) fn scale(&self, values: impl Iterator<Item = f64>) -> Scale {
        let unit = Scale { is_logarithmic: self.is_logarithmic, start: 0.0, end: 1.0 };
        let is_usable = |range: &&Range<f64>| (unit.warp(range.end) - unit.warp(range.start)).is_normal();
        if let Some(range) = self.range.as_ref().filter(is_usable).filter(|range| range.start < range.end) {
            return Scale { start: unit.warp(range.start), end: unit.warp(range.end), ..unit };
        }
        let warped = values.map(|value| unit.warp(value)).filter(|value| value.abs() < 1e307);
        let hull = warped.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (start, end) = hull.unwrap_or((0.0, 1.0));
        let size = start.abs().max(end.abs());
        let margin = match end - start {
            span if span > 1e-9 * size => 0.04 * span,
            _ if size > 0.0 && !self.is_logarithmic => 0.1 * size,
            _ => 0.5,
        };
        Scale { start: start - margin, end: end + margin, ..unit }
    }
}

/// An axis with its range decided. On a logarithmic one, the ends are logarithms.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    is_logarithmic: bool,
    start: f64,
    end: f64,
}

impl Scale {
    fn warp(self, value: f64) -> f64 {
        if self.is_logarithmic { value.log10() } else { value }
    }

    /// 0 at the start of the axis, and 1 at its end.
    pub fn fraction(self, value: f64) -> f64 {
        (self.warp(value) - self.start) / (self.end - self.start)
    }

    pub fn shows(self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    /// At most `most` round values, each with its label.
    pub fn ticks(self, most: usize) -> Vec<(f64, Text)> {
        let has_decades = self.is_logarithmic && self.end - self.start >= 0.7;
        let values = if has_decades { self.decades(most) } else { self.multiples(most) };
        let sizes = || values.iter().map(|value| value.abs());
        let least = if has_decades { sizes().fold(1.0, f64::min) } else { sizes().fold(0.0, f64::max) };
        let is_plain = least > 0.9e-3 && sizes().all(|size| size < 1e5);
        let mut labels: Vec<_> = values.iter().map(|&value| number(value, 13, is_plain)).collect();
        if is_plain && !has_decades {
            let places = labels.iter().filter_map(|label| Some(label.split_once('.')?.1.len())).max();
            let padded = |value: &f64| format!("{value:.*}", places.unwrap_or(0)).replace('-', "−");
            labels =
                values.iter().map(|value| if *value == 0.0 { "0".into() } else { padded(value) }).collect();
        }
        values.into_iter().zip(labels.iter().map(|label| Text::new(label))).collect()
    }

    /// The multiples of the least step of 1, 2 or 5 times a power of ten that has at most `most`.
    fn multiples(self, most: usize) -> Vec<f64> {
        let [start, end] =
            [self.start, self.end].map(|at| if self.is_logarithmic { 10f64.powf(at) } else { at });
        let unit = 10f64.powf(((end - start) / most as f64).log10().floor());
        let with_step = |factor: f64| -> Vec<f64> {
            let first = (start / (factor * unit) - 1e-9).ceil();
            let all = (0..=most).map(|index| (first + index as f64) * factor * unit);
            all.filter(|&tick| self.shows(tick)).collect()
        };
        [1.0, 2.0, 5.0, 10.0, 20.0]
            .map(with_step)
            .into_iter()
            .find(|ticks| ticks.len() <= most)
            .unwrap_or_default()
    }

    fn decades(self, most: usize) -> Vec<f64> {
        let ticks = |factors: &[f64], stride: i32| -> Vec<f64> {
            let powers =
                (self.start.floor() as i32..=self.end.ceil() as i32).filter(|power| power % stride == 0);
            let all = powers.flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
            all.filter(|&tick| self.shows(tick)).collect()
        };
        let finer = [ticks(&[1.0, 2.0, 5.0], 1), ticks(&[1.0, 3.0], 1)];
        let is_narrow = self.end - self.start < 3.0;
        let mut choices =
            finer.into_iter().filter(|_| is_narrow).chain((1..400).map(|stride| ticks(&[1.0], stride)));
        choices.find(|ticks| ticks.len() <= most).unwrap_or_default()
    }
}
