//! The growth rate from the history of the ripple's amplitude.

/// The ripple at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// t.
    pub time: f64,
    /// A(t), the coefficient of cos kx in the maximal electron density. Its sign is that of the
    /// ripple, and may change during the transient.
    pub amplitude: f64,
}

/// The least-squares line ln |A| = `intercept` + `slope`·t.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The growth rate.
    pub slope: f64,
    /// ln |A| on the line at t = 0.
    pub intercept: f64,
    /// The time of the first sample used.
    pub start: f64,
    /// The time of the last sample used.
    pub end: f64,
}

impl Fit {
    /// The line through `samples`. `None` if there are fewer than two, or A changes sign.
    pub(super) fn through(samples: &[Sample]) -> Option<Self> {
        let [first, .., last] = samples else {
            return None;
        };
        if !samples.iter().all(|s| s.amplitude / first.amplitude > 0.0) {
            return None;
        }
        let average = |term: &dyn Fn(f64, f64) -> f64| {
            let terms = samples.iter().map(|s| term(s.time, s.amplitude.abs().ln()));
            terms.sum::<f64>() / samples.len() as f64
        };
        let (time, level) = (average(&|t, _| t), average(&|_, y| y));
        let slope = average(&|t, y| (t - time) * (y - level)) / average(&|t, _| (t - time) * (t - time));
        Some(Self { slope, intercept: level - slope * time, start: first.time, end: last.time })
    }

    /// The lines through the third and the fourth quarter of `history`.
    pub(super) fn last_quarters(history: &[Sample]) -> Option<[Self; 2]> {
        let (earlier, later) = history[history.len() / 2..].split_at(history.len() / 4);
        Some([Self::through(earlier)?, Self::through(later)?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(amplitude: impl Fn(f64) -> f64) -> Vec<Sample> {
        let sample = |time| Sample { time, amplitude: amplitude(time) };
        (1..=40).map(f64::from).map(sample).collect()
    }

    #[test]
    fn exponential_is_recovered() {
        let [_, fit] = Fit::last_quarters(&history(|t| -3.0 * (0.2 * t).exp())).unwrap();
        assert!((fit.slope - 0.2).abs() < 1e-13 && (fit.intercept - 3.0_f64.ln()).abs() < 1e-12);
        assert_eq!((fit.start, fit.end), (31.0, 40.0));
    }

    #[test]
    fn oscillation_has_no_rate() {
        assert_eq!(Fit::last_quarters(&history(f64::sin)), None);
    }
}
