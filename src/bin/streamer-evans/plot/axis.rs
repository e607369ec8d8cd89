//! Linear and logarithmic axes, and their ticks.

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

/// A labelled axis. Unless it is given a range, it fits the data.
#[derive(Clone)]
pub struct Axis {
    pub(super) label: String,
    is_logarithmic: bool,
    range: Option<Range<f64>>,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_logarithmic: false, range: None }
    }

    /// An axis for positive values.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { is_logarithmic: true, ..Self::linear(label) }
    }

    /// Fixes the range. Points outside it are left out.
    pub fn within(self, range: Range<f64>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// The scale that shows `values`, with a margin.
    pub(super) fn scale(&self, values: impl Iterator<Item = f64>) -> Scale {
        let unit = Scale { is_logarithmic: self.is_logarithmic, start: 0.0, end: 1.0 };
        if let Some(range) = &self.range {
            return Scale { start: unit.warp(range.start), end: unit.warp(range.end), ..unit };
        }
        let warped = values.map(|value| unit.warp(value)).filter(|value| value.is_finite());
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
    fn fraction(self, value: f64) -> f64 {
        (self.warp(value) - self.start) / (self.end - self.start)
    }

    pub fn shows(self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    /// A tick's label, with as many digits as tell it from its neighbours.
    pub fn label(self, value: f64) -> String {
        let span = self.end - self.start;
        if self.is_logarithmic || value.abs() < 100.0 * span {
            let is_rounded_zero = !self.is_logarithmic && value.abs() < 1e-9 * span;
            return super::short(if is_rounded_zero { 0.0 } else { value });
        }
        let places = (1.5 - span.log10()).max(0.0) as usize;
        format!("{value:.places$}").replace('-', "−")
    }
}

impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        first + (self.fraction(*value).clamp(0.0, 1.0) * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = hint.max_num_points();
        if most == 0 {
            return Vec::new();
        }
        if !self.is_logarithmic || self.end - self.start < 0.7 {
            return RangedCoordf64::from(self.range()).key_points(most);
        }
        let decades = self.start.floor() as i32..=self.end.ceil() as i32;
        let ticks = |factors: &[f64]| -> Vec<f64> {
            let all = decades.clone().flat_map(|power| factors.iter().map(move |f| f * 10f64.powi(power)));
            all.filter(|&tick| self.shows(tick)).collect()
        };
        let (fine, coarse) = (ticks(&[1.0, 2.0, 5.0]), ticks(&[1.0]));
        if fine.len() <= most {
            fine
        } else {
            coarse.chunks(coarse.len().div_ceil(most).max(1)).map(|run| run[0]).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        if self.is_logarithmic { 10f64.powf(self.start)..10f64.powf(self.end) } else { self.start..self.end }
    }
}
