//! Notices enclosures whose digits another program has rounded. They may have lost the true value.

use crate::Exact;
use rug::Rational;

pub(super) const ROUNDED: &str = "a spreadsheet or a reader of doubles has rounded the digits; \
    use the original file, and read its columns as text (dtype=str in pandas)";

/// The score at which a file is refused. A sound file reaches it about once in 10⁷.
const CONVINCING: i64 = 8;

/// The evidence from the rows so far.
///
/// The ends of an enclosure are written at least 100 units of their last digit apart. They look
/// ten times closer only if both end in a zero, which is left off: about once in a hundred rows.
#[derive(Default)]
pub(super) struct Rounding {
    score: i64,
    last: [Exact; 2],
}

impl Rounding {
    /// Whether the file is rounded, now that this enclosure has been seen too.
    pub fn is_shown_by(&mut self, ends: [Exact; 2]) -> bool {
        let [Exact(lo), Exact(hi)] = &ends;
        if lo == hi {
            // Only a number that binary floating point holds exactly can have no width.
            return !lo.denom().is_power_of_two();
        }
        if ends != self.last {
            // The ends are multiples of 2^−a·5^−b, so their last place is 10^−max(a, b).
            let places = |prime: u32| lo.denom().clone().lcm(hi.denom()).remove_factor(&prime.into()).1;
            let unit = Exact::decimal(1.into(), -(places(2).max(places(5)) as i32));
            self.score += match (Rational::from(hi - lo) / unit.0).to_f64() {
                ..10.0 => 4,
                ..100.0 => 2,
                _ => -1,
            };
            self.last = ends;
        }
        self.score >= CONVINCING
    }
}

#[cfg(test)]
mod tests {
    use super::Rounding;

    fn is_rounded(rows: &[[&str; 2]]) -> bool {
        let mut rounding = Rounding::default();
        rows.iter().any(|ends| rounding.is_shown_by(ends.map(|end| end.parse().unwrap())))
    }

    #[test]
    fn ends_that_are_too_close_for_their_digits_were_rounded() {
        assert!(is_rounded(&[["0.48297", "0.48297"]]));
        assert!(is_rounded(&[["0.482969915", "0.482969916"], ["0.14378607", "0.14378608"]]));
        // Exact values, and one enclosure that happens to end in zeros, however often it comes.
        assert!(!is_rounded(&[["0", "0"], ["1.5", "1.5"], ["0.4829699153939", "0.4829699158707"]]));
        assert!(!is_rounded(&[["0.48296991", "0.48296992"]; 9]));
    }
}
