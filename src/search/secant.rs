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
    /// About |g′| there.
    pub steepness: f64,
    /// About how far the width of g blurs the zero.
    pub blur: f64,
}

impl Search {
    pub fn run(self, mut function: impl FnMut(Multi) -> Result<Multi>, start: Multi) -> Result<ZeroGuess> {
        let mut previous = (start.midpoint(), function(start.midpoint())?.midpoint());
        let mut x = (start + self.error * self.scale).midpoint();
        // The latest point where the sign differs from the sign at x.
        let mut opposite = None;
        for _ in 0..MAX_ITERATIONS {
            let value = function(x)?;
            if (value.estimate() < 0.0) != (previous.1.estimate() < 0.0) {
                opposite = Some(previous.0);
            }
            let slope = (value.midpoint() - previous.1) / (x - previous.0);
            let mut change = (-value.midpoint() / slope).midpoint();
            let [length, spacing] = [change, x - previous.0].map(|step| step.size() / self.scale);
            if length * (spacing + length) < 0.1 * self.tolerance
                || value.mignitude() == 0.0
                || spacing < self.tolerance
            {
                let at = if length < 1e-3 { (x + change).midpoint() } else { x };
                let steepness = slope.estimate().abs();
                return Ok(ZeroGuess { at, steepness, blur: value.radius().get() / steepness });
            }
            match opposite.map(|other: Multi| other - x) {
                Some(span) if !(0.0..1.0).contains(&(change / span).estimate()) => change = span * 0.5,
                None if !length.is_finite() => break,
                None if length > 0.3 => change = change * (0.3 / length),
                _ => {}
            }
            previous = (x, value.midpoint());
            x = if (x + change).estimate() > self.floor { x + change } else { (x + self.floor) * 0.5 }
                .midpoint();
        }
        Err(Error::unproved("a zero", "the floating-point search found none"))
    }
}
