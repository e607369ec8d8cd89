//! The values of one parameter.

use crate::Exact;
use crate::error::Error;
use std::fmt;
use std::str::FromStr;

/// The most points in one range.
const MAX_COUNT: u64 = 1_000_000;
/// The significant digits of the inner points of a range.
const DIGITS: usize = 10;

/// A list of numbers and ranges, such as `0.001,0.01:1:7:log`. Ranges are never expanded in memory.
#[derive(Clone, Debug)]
pub struct Grid {
    ranges: Vec<Range>,
    /// The number of points up to the end of each range.
    totals: Vec<u64>,
}

/// `count` points from `start` to `stop`. A number is a range of one point.
#[derive(Clone, Debug)]
struct Range {
    start: Exact,
    stop: Exact,
    count: u64,
    is_logarithmic: bool,
}

impl Grid {
    /// The number of points, at least 1.
    pub fn count(&self) -> u64 {
        self.totals.last().copied().unwrap_or(0)
    }

    /// The points, in the order in which they were typed.
    pub fn points(&self) -> impl Iterator<Item = Exact> {
        self.ranges.iter().flat_map(|range| (0..range.count).map(|index| range.at(index)))
    }

    /// The least of the numbers that were typed.
    pub fn least(&self) -> Option<&Exact> {
        self.ends().min()
    }

    /// The point with an `index` below [`Grid::count`].
    pub(super) fn at(&self, index: u64) -> Exact {
        let place = self.totals.partition_point(|&total| total <= index);
        let range = &self.ranges[place];
        range.at(index + range.count - self.totals[place])
    }

    /// The numbers that were typed. Each point has the sign of one of them.
    pub(super) fn ends(&self) -> impl Iterator<Item = &Exact> {
        self.ranges.iter().flat_map(|range| [&range.start, &range.stop])
    }
}

impl Range {
    /// The ends are exact. Between them, the point is a short decimal, and the proof is for that decimal.
    fn at(&self, index: u64) -> Exact {
        if index == 0 {
            return self.start.clone();
        }
        if index + 1 == self.count {
            return self.stop.clone();
        }
        let (start, stop, t) =
            (self.start.to_f64(), self.stop.to_f64(), index as f64 / (self.count - 1) as f64);
        let value =
            if self.is_logarithmic { start * (stop / start).powf(t) } else { (1.0 - t) * start + t * stop };
        format!("{value:.*e}", DIGITS - 1).parse().expect("the ends are within the range of a double")
    }

    fn check(self) -> Result<Self, String> {
        let (start, stop, steps) = (self.start.to_f64(), self.stop.to_f64(), (self.count - 1) as f64);
        let is_moderate =
            |end: &Exact| *end == Exact::default() || (1e-100..=1e100).contains(&end.to_f64().abs());
        if !(is_moderate(&self.start) && is_moderate(&self.stop)) {
            return Err("the ends of a range must be 0, or between 1e-100 and 1e100 in size".into());
        }
        if self.is_logarithmic && start * stop <= 0.0 {
            return Err("the ends of a logarithmic range must have the same sign, and not be 0".into());
        }
        let span = if self.is_logarithmic {
            (stop / start).ln()
        } else {
            (stop - start) / start.abs().max(stop.abs())
        };
        if self.start == self.stop || span.abs() / steps < 20.0 * 0.1f64.powi(DIGITS as i32) {
            return Err(format!(
                "the points of a range must differ within {DIGITS} digits; list closer ones"
            ));
        }
        Ok(self)
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |text: &str| text.parse::<Exact>().map_err(|error| error.to_string());
        let parts: Vec<_> = text.split(':').map(str::trim).collect();
        match parts[..] {
            [one] => Ok(Self { start: number(one)?, stop: number(one)?, count: 1, is_logarithmic: false }),
            [start, stop, count] | [start, stop, count, "log"] => {
                let count = count.parse().ok().filter(|count| (2..=MAX_COUNT).contains(count));
                let count = count
                    .ok_or(format!("in START:STOP:COUNT, COUNT is a whole number from 2 to {MAX_COUNT}"))?;
                Self { start: number(start)?, stop: number(stop)?, count, is_logarithmic: parts.len() == 4 }
                    .check()
            }
            _ => Err("write a range as START:STOP:COUNT or START:STOP:COUNT:log".into()),
        }
    }
}

impl FromStr for Grid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let ranges: Vec<Range> =
            text.split(',').map(str::parse).collect::<Result<_, _>>().map_err(Error::BadInput)?;
        let add = |total: &mut u64, range: &Range| {
            *total += range.count;
            Some(*total)
        };
        Ok(Self { totals: ranges.iter().scan(0, add).collect(), ranges })
    }
}

/// One spelling for all ways to type the numbers. It is part of the file format.
impl fmt::Display for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |Range { start, stop, count, is_logarithmic }: &Range| match count {
            1 => start.to_string(),
            _ => format!("{start}:{stop}:{count}{}", if *is_logarithmic { ":log" } else { "" }),
        };
        formatter.write_str(&self.ranges.iter().map(text).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::Grid;

    fn points(text: &str) -> String {
        let grid: Grid = text.parse().unwrap();
        grid.points().map(|point| point.to_string()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ranges_have_exact_ends_and_short_inner_points() {
        assert_eq!(points("-1:-1.3:4,-1/3"), "-1 -1.1 -1.2 -1.3 -1/3");
        assert_eq!(points("1e-3:1:4:log"), "0.001 0.01 0.1 1");
        assert_eq!(points("0:1/3:3"), "0 0.1666666667 1/3");
    }
}
