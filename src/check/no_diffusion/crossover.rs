//! How far the form (6.4) of the paper is from s(k) (`proofs/rising.md`, Lemma J12).

use super::rising::{Cell, Rising, halves};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};

/// An extreme is sought to this accuracy, on at most this many intervals at a time.
const TOLERANCE: f64 = 1e-7;
const MAX_INTERVALS: usize = 2000;

/// The form vk/(1 + (2k/α)ᵖ)^(1/p) for one p > 0, over s(k).
struct Ratio<'a> {
    curve: &'a Rising,
    power: f64,
}

impl Ratio<'_> {
    /// 1 + (2k/α)ᵖ.
    fn bend(&self, k: Multi) -> Multi {
        ((k * 2.0 * self.curve.gas.speed / self.curve.gas.rate).ln() * self.power).exp() + 1.0
    }

    /// The form over k. It falls from v.
    fn over_k(&self, k: Multi) -> Multi {
        self.curve.gas.speed / (self.bend(k).ln() / self.power).exp()
    }

    /// Holds the ratio at the centre of `x`, and on all of `x`.
    fn on(&self, cell: &Cell, x: Multi) -> [Multi; 2] {
        let (curve, chart, centre) = (self.curve, cell.chart, x.midpoint());
        let (k, y) = (chart.k(centre), cell.height(x));
        let (value, slope) = (self.over_k(k) * k / curve.rate(cell.height(centre)), cell.slope(x, y));
        if chart.ends[0] == 0.0 && x.lower() == -1.0 {
            // s(k)/k is a mean of ds/dk.
            let form = self.over_k(chart.k(x.ends()[1])).hull(curve.gas.speed);
            return [value, form * chart.pace(x) * 4.0 / (slope * curve.gas.rate)];
        }
        let k = chart.k(x);
        let logarithmic = chart.pace(x) / (k * self.bend(k)) - slope / (y + 1.0);
        [value, value * (logarithmic * (x - centre)).exp()]
    }

    /// Holds the supremum of `sign`·(ratio − 1) over all k > 0, by bisection.
    fn extreme(&self, sign: f64) -> Multi {
        let (error, [end, last]) = (|ratio: Multi| (ratio - 1.0) * sign, self.curve.end());
        let limit = self.curve.rate(Multi::one());
        // Past the cells, both the form and s rise towards f/2. At k → 0 the ratio tends to 1.
        let beyond = error((self.over_k(end) * end).hull(limit) / last.hull(limit));
        let (mut least, mut most) = (0f64, beyond.upper().max(0.0));
        let mut open: Vec<_> =
            self.curve.cells.iter().map(|cell| (cell, Multi::between(-1.0, 1.0))).collect();
        while !open.is_empty() {
            let errors: Vec<_> = open.iter().map(|&(cell, x)| self.on(cell, x).map(error)).collect();
            least = errors.iter().map(|[centre, _]| centre.lower()).fold(least, f64::max);
            let (is_last, mut next) = (open.len() > MAX_INTERVALS, Vec::new());
            for ((cell, x), [centre, all]) in open.into_iter().zip(errors) {
                let enough = Multi::constant(least.max(beyond.upper()).max(centre.upper())) + TOLERANCE;
                if is_last || x.radius() < 1e-9 || all.is_below(enough) {
                    most = most.max(all.upper());
                } else {
                    next.extend(halves(x).map(|x| (cell, x)));
                }
            }
            open = next;
        }
        Multi::between(least, most)
    }
}

impl Rising {
    /// Holds the most by which the form with this `power` lies above s(k), and below it, as shares of s(k).
    pub fn crossover_errors(&self, power: f64) -> [Multi; 2] {
        let ratio = Ratio { curve: self, power };
        [1.0, -1.0].map(|sign| if power > 0.0 { ratio.extreme(sign) } else { Multi::constant(f64::NAN) })
    }

    /// Holds the least over all p > 0 of the largest relative error of the form. Any `power` is valid, and
    /// the one that balances both errors is sharp.
    pub fn least_crossover_error(&self, power: f64) -> Multi {
        let [above, below] = self.crossover_errors(power);
        above.hull(below)
    }
}
