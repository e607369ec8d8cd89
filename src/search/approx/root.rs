//! A root of a scalar function, found from above.

const MAX_DESCENTS: usize = 12;
const MAX_REFINEMENTS: usize = 60;
const RELATIVE_TOLERANCE: f64 = 1e-13;

/// Walks down `start`, `start·ratio`, `start·ratio²`, … to the first sign change of `function`,
/// and refines it by the Anderson–Björck variant of false position.
///
/// Gives `None` if there is no sign change, a value is not finite, or the refinement stalls.
pub(super) fn first_root_below(start: f64, ratio: f64, mut function: impl FnMut(f64) -> f64) -> Option<f64> {
    let mut probe = |x: f64| Some((x, function(x))).filter(|(_, y)| y.is_finite());
    let mut newest = probe(start)?;
    let mut opposite = None;
    for _ in 0..MAX_DESCENTS {
        let previous = newest;
        newest = probe(previous.0 * ratio)?;
        if (newest.1 > 0.0) != (previous.1 > 0.0) {
            opposite = Some(previous);
            break;
        }
    }
    let mut opposite = opposite?;
    for _ in 0..MAX_REFINEMENTS {
        let (x, y) = newest;
        let correction = y / (y - opposite.1) * (opposite.0 - x);
        if correction.abs() <= RELATIVE_TOLERANCE * x {
            return Some(x + correction);
        }
        newest = probe(x + correction)?;
        if (newest.1 > 0.0) == (y > 0.0) {
            let damping = 1.0 - newest.1 / y;
            opposite.1 *= if damping > 0.0 { damping } else { 0.5 };
        } else {
            opposite = (x, y);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_largest_root_below_the_start() {
        let root = first_root_below(7.0, 0.8, f64::sin).unwrap();
        assert!((root - std::f64::consts::TAU).abs() < 1e-12);
    }

    #[test]
    fn gives_up_without_a_sign_change() {
        assert_eq!(first_root_below(1.0, 0.5, f64::exp), None);
        assert_eq!(first_root_below(1.0, 0.5, |_| f64::NAN), None);
    }
}
