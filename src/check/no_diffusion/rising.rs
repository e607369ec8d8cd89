//! One positive eigenvalue for each k, which rises with k (`proofs/rising.md`, Theorem J11).

use super::bound::Comparison;
use super::growth::Problem;
use super::large_k::LargeK;
use super::quadrature::{Descent, Gas};
use crate::check::arithmetic::{Backend, Ball, Complex, Enclosure, Mag, Multi, Scalar};
use crate::check::ode::{Accuracy, Pilot};
use crate::check::roots::{Analytic, Axis, Bounded, Surface};
use crate::check::{Proved, Sealed};
use crate::error::{Result, require};

const STEP: &str = "the rising curve";
/// The most boxes on which the signs are tested, in one cell.
const MAX_BOXES: usize = 100_000;

/// Maps [−1, 1]² to k = κ·(exp t − 1) with t between two `ends`, and to 0 ≤ s ≤ f/2.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    /// κ.
    pub unit: f64,
    pub ends: [f64; 2],
}

impl Chart {
    fn half_length(self) -> Multi {
        (Multi::constant(self.ends[1]) - self.ends[0]) * 0.5
    }

    pub fn k<S: Scalar<Real = Multi>>(self, x: S) -> S {
        (((x + 1.0).scale(self.half_length()) + self.ends[0]).exp() - 1.0) * self.unit
    }

    /// dk/dx.
    pub(super) fn pace(self, x: Multi) -> Multi {
        (self.k(x) + self.unit) * self.half_length()
    }
}

/// Δ in a chart.
pub struct Charted<'a> {
    problem: Problem<Ball>,
    comparison: Comparison,
    chart: Chart,
    gas: Proved<Gas>,
    /// ξ₁.
    first_node: Ball,
    accuracy: Accuracy,
    pilot: &'a (dyn Pilot<Ball> + Sync),
}

impl<'a> Charted<'a> {
    /// The `front` must reach its rear.
    pub fn new(
        front: Descent<Ball>,
        chart: Chart,
        accuracy: Accuracy,
        pilot: &'a (dyn Pilot<Ball> + Sync),
    ) -> Result<Self> {
        let is_chart = chart.unit > 0.0 && 0.0 <= chart.ends[0] && chart.ends[0] < chart.ends[1];
        require(is_chart && front.gas.increasing, STEP, "its chart is malformed, or α may not increase")?;
        let (comparison, gas, first_node) = (
            Comparison::new(&front)?,
            front.gas.clone(),
            front.stretches[0].slope_at_jump().integral().end(),
        );
        Ok(Self { problem: Problem::new(front, true)?, comparison, chart, gas, first_node, accuracy, pilot })
    }

    fn point<S: Scalar<Real = Multi>>(&self, x: S, y: S) -> [S; 2] {
        [self.chart.k(x), (y + 1.0).scale(self.gas.rate * 0.25)]
    }
}

impl Sealed for Charted<'_> {}

impl Analytic for Charted<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, y: Multi) -> Result<Multi> {
        let point = self.point(x, y).map(Ball::from_multi);
        let (size, adjoint) =
            self.problem.adjoint(point, self.accuracy.order, &mut *self.pilot.real(self.accuracy))?;
        let pairing = Ball::dot(adjoint.into_iter().zip(self.problem.mode(point)?));
        Ok((size * pairing * (point[0] * self.first_node).exp()).to_multi())
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        let on = |y: Complex<Multi>| {
            let point = self.point(x, y).map(|z| z.map(Ball::from_multi));
            let (mode, weight) = (self.problem.mode(point)?, point[0].scale(self.first_node).exp());
            self.comparison.bound(point, [0, 1, 2, 3].map(|index| mode[index] * weight))
        };
        // Balls cannot divide by f + s on the whole box.
        let quarters = |whole: Multi| halves(whole).into_iter().flat_map(halves);
        let mut parts = quarters(y.re).flat_map(|re| quarters(y.im).map(move |im| Complex::new(re, im)));
        parts.try_fold(Mag::ZERO, |most, y| Ok(most.max(on(y)?)))
    }
}

/// A chart in which each zero of Δ has Δ_k > 0 > Δ_s.
#[derive(Clone, Debug)]
pub struct Cell {
    gas: Proved<Gas>,
    pub(super) chart: Chart,
    /// Δ, Δ_x and Δ_y.
    surfaces: [Surface; 3],
}

/// Two intervals that cover `whole`.
pub(super) fn halves(whole: Multi) -> [Multi; 2] {
    whole.ends().map(|end| end.hull(whole.midpoint()))
}

impl Cell {
    pub fn prove(bounded: &Bounded<Charted>, x: Axis, y: Axis) -> Result<Self> {
        let surfaces = Surface::with_derivatives(&bounded.interpolate(x, Some(y), 64)?);
        let (mut pending, mut count) = (vec![[Multi::between(-1.0, 1.0); 2]], 0);
        while let Some([x, y]) = pending.pop() {
            let [value, by_x, by_y] = surfaces.each_ref().map(|surface| surface.over(x)(y));
            if value.mignitude() == 0.0 && !(by_x.is_positive() && by_y.is_negative()) {
                count += 4;
                require(
                    count < MAX_BOXES && x.radius() > 1e-6,
                    STEP,
                    "an eigenvalue may be double, or fall with k",
                )?;
                pending.extend(halves(x).into_iter().flat_map(|x| halves(y).map(|y| [x, y])));
            }
        }
        let Charted { gas, chart, .. } = bounded.function();
        Ok(Self { gas: gas.clone(), chart: *chart, surfaces })
    }

    /// Holds y on the curve over `x`. Below the curve Δ > 0, and above it Δ < 0.
    pub(super) fn height(&self, x: Multi) -> Multi {
        let bisect = |x: Multi, side: Multi, is_past: fn(Ball) -> bool| {
            let value = self.surfaces[0].over(x);
            let step = |[known, open]: [Multi; 2], _| {
                let middle = ((known + open) * 0.5).midpoint();
                if is_past(value(middle)) { [middle, open] } else { [known, middle] }
            };
            (0..40).fold([side, -side], step)[0]
        };
        let [first, last] = x.ends();
        bisect(first, -Multi::one(), Ball::is_positive).hull(bisect(last, Multi::one(), Ball::is_negative))
    }

    /// Holds dy/dx on the curve over `x`, where it lies in `y`.
    pub(super) fn slope(&self, x: Multi, y: Multi) -> Multi {
        let [by_x, by_y] = [1, 2].map(|index| self.surfaces[index].over(x)(y));
        (-by_x / by_y).to_multi()
    }
}

/// Each k > 0 has exactly one positive eigenvalue s(k), and s rises strictly with k.
#[derive(Clone, Debug)]
pub struct Rising {
    pub(super) gas: Proved<Gas>,
    pub(super) cells: Vec<Cell>,
}

impl Rising {
    /// Proves it from `cells` that lead from k = 0 to where Lemma J10 takes over. `cut` is as for [`LargeK::new`].
    pub fn prove(gas: &Proved<Gas>, cells: Vec<Cell>, cut: f64) -> Result<Self> {
        let mut reached = Chart { unit: cells.first().map_or(0.0, |cell| cell.chart.unit), ends: [0.0; 2] };
        for Cell { gas: own, chart, .. } in &cells {
            require(
                (own.speed, own.law.to_string()) == (gas.speed, gas.law.to_string()),
                STEP,
                "a cell is of another gas",
            )?;
            require(
                (chart.unit, chart.ends[0]) == (reached.unit, reached.ends[1]),
                STEP,
                "the cells leave a gap",
            )?;
            reached = *chart;
        }
        LargeK::new(gas, cut)?.require_from(reached.k(Multi::one()).lower())?;
        Ok(Self { gas: gas.clone(), cells })
    }

    pub fn gas(&self) -> &Gas {
        &self.gas
    }

    /// Holds the k at which the cells end, and s there.
    pub fn end(&self) -> [Multi; 2] {
        let cell = self.cells.last().expect("Lemma J10 does not reach k = 0");
        [cell.chart.k(Multi::one()), self.rate(cell.height(Multi::one()))]
    }

    pub(super) fn rate(&self, y: Multi) -> Multi {
        (y + 1.0) * self.gas.rate * 0.25
    }

    /// Holds s(k) for `k` ≥ 0. Past the cells it is only known to lie between its last value and f/2.
    pub fn at(&self, k: Multi) -> Multi {
        let within = self.cells.iter().filter_map(|cell| {
            let Chart { unit, ends } = cell.chart;
            let x = ((k / unit + 1.0).ln() - ends[0]) / cell.chart.half_length() - 1.0;
            Some(self.rate(cell.height(x.intersection(Multi::between(-1.0, 1.0))?)))
        });
        let is_within = self.cells.last().is_some_and(|cell| k.is_below(cell.chart.k(Multi::one())));
        let beyond = (!is_within).then(|| self.end()[1].hull(self.rate(Multi::one())));
        within.chain(beyond).reduce(Multi::hull).unwrap_or(Multi::constant(f64::NAN))
    }
}
