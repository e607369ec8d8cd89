//! A safeguarded secant method. It proves nothing.

use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Error, Result};

const MAX_ITERATIONS: usize = 60;

/// What is known about a zero before the search.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// The function bends over distances like this.
    pub scale: f64,
    /// The first step, as a share of `scale`: about the error of the start.
    pub error: f64,
    /// The error wanted, as a share of `scale`.
    pub tolerance: f64,
    /// The search stays above this.
    pub floor: f64,
}

/// An approximate zero.
#[derive(Clone, Copy, Debug)]
pub struct ZeroGuess {
    pub at: Multi,
    /// About g′ there.
    pub slope: f64,
    /// About how far the width of g blurs the zero.
    pub blur: f64,
}

/// One value of a function.
type Task<'a> = dyn Fn() -> Result<Multi> + Sync + 'a;
/// Runs two side by side.
type Join = fn(&Task, &Task) -> (Result<Multi>, Result<Multi>);

/// A search that waits for the value at `x`.
struct Secant {
    search: Search,
    x: Multi,
    /// The point before, with its value.
    previous: Option<(Multi, Multi)>,
    /// The latest point where the sign differs from the sign at that one.
    opposite: Option<Multi>,
    found: Option<ZeroGuess>,
}

fn none_found() -> Error {
    Error::unproved("a zero", "the floating-point search found none")
}

impl Secant {
    fn take(&mut self, value: Multi) -> Result<()> {
        let (Search { scale, error, tolerance, floor }, x) = (self.search, self.x);
        let Some(previous) = self.previous.replace((x, value.midpoint())) else {
            self.x = (x + error * scale).midpoint();
            return Ok(());
        };
        if (value.estimate() < 0.0) != (previous.1.estimate() < 0.0) {
            self.opposite = Some(previous.0);
        }
        let slope = (value.midpoint() - previous.1) / (x - previous.0);
        let mut change = (-value.midpoint() / slope).midpoint();
        let [length, spacing] = [change, x - previous.0].map(|step| step.size() / scale);
        if length * (spacing + length) < 0.1 * tolerance || value.mignitude() == 0.0 || spacing < tolerance {
            let at = if length < 1e-3 { (x + change).midpoint() } else { x };
            let slope = slope.estimate();
            self.found = Some(ZeroGuess { at, slope, blur: value.radius().get() / slope.abs() });
            return Ok(());
        }
        match self.opposite.map(|other| other - x) {
            Some(span) if !(0.0..1.0).contains(&(change / span).estimate()) => change = span * 0.5,
            None if !length.is_finite() => return Err(none_found()),
            None if length > 0.3 => change = change * (0.3 / length),
            _ => {}
        }
        self.x = if (x + change).estimate() > floor { x + change } else { (x + floor) * 0.5 }.midpoint();
        Ok(())
    }
}

impl Search {
    pub fn run(self, mut function: impl FnMut(Multi) -> Result<Multi>, start: Multi) -> Result<ZeroGuess> {
        Ok(Self::run_all([(self, start)], |points| Ok(vec![function(points[0].1)?]))?[0])
    }

    /// The same, with the first two values side by side, by `join`. It suits a dear function.
    pub fn polish(
        self,
        function: impl Fn(Multi) -> Result<Multi> + Sync,
        start: Multi,
        join: Join,
    ) -> Result<ZeroGuess> {
        let first = start.midpoint();
        let second = (first + self.error * self.scale).midpoint();
        let mut known = <[_; 2]>::from(join(&|| function(first), &|| function(second))).into_iter();
        self.run(|x| known.next().unwrap_or_else(|| function(x)), start)
    }

    /// Runs several searches in step. `values` gets the index and the point of each that goes on.
    pub fn run_all(
        starts: impl IntoIterator<Item = (Self, Multi)>,
        mut values: impl FnMut(&[(usize, Multi)]) -> Result<Vec<Multi>>,
    ) -> Result<Vec<ZeroGuess>> {
        let begin = |(search, start): (Self, Multi)| Secant {
            search,
            x: start.midpoint(),
            previous: None,
            opposite: None,
            found: None,
        };
        let mut all: Vec<Secant> = starts.into_iter().map(begin).collect();
        for _ in 0..MAX_ITERATIONS {
            let open = all.iter().enumerate().filter(|(_, secant)| secant.found.is_none());
            let points: Vec<_> = open.map(|(index, secant)| (index, secant.x)).collect();
            if points.is_empty() {
                break;
            }
            points
                .iter()
                .zip(values(&points)?)
                .try_for_each(|(&(index, _), value)| all[index].take(value))?;
        }
        all.into_iter().map(|secant| secant.found.ok_or_else(none_found)).collect()
    }
}
