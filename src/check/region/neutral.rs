//! The neutral wave number on one cell (`proofs/region.md`, Theorem R9).

use super::STEP;
use super::chart::{Axis, Cell, MANTISSA, image};
use super::equations::Ring;
use super::front::{FrontPlan, Fronts};
use super::graphs::{GraphPlan, Problem};
use super::model::{DEGREE, Model, Polynomial, Variable};
use crate::check::Proved;
use crate::check::arithmetic::{Backend, Enclosure, Exact, Multi, Scalar};
use crate::error::{Result, require};
use crate::threads::on_large_stack;

/// The bisections for each bound of K.
const BISECTIONS: usize = 24;

/// All that is guessed for a cell. None of it is trusted.
#[derive(Clone, Debug)]
pub struct NeutralPlan {
    pub front: FrontPlan,
    /// That of K.
    pub axis: Axis,
    pub graphs: GraphPlan<Polynomial>,
}

/// At each point of a cell there is, up to translation, one front of the speed v* with σ > 0. It has one neutral
/// wave number k₀ with k₀/Λ* in the window. At D = 0 that is said of the diffusion layer.
#[derive(Clone, Copy, Debug)]
pub struct Neutral {
    /// Holds k₀/Λ*.
    pub ratio: Multi,
    /// Holds the difference of k₀/Λ* between any two points of one field, over their difference in ε.
    pub slope: Multi,
}

impl Neutral {
    /// Theorem R9, in the arithmetic `T`.
    pub fn prove<T: Backend>(cell: &Cell, window: &[Exact; 2], plan: &NeutralPlan) -> Result<Proved<Self>> {
        on_large_stack(|| Self::enclose::<T>(cell, window, plan)).map(Proved)
    }

    fn enclose<T: Backend>(cell: &Cell, window: &[Exact; 2], plan: &NeutralPlan) -> Result<Self> {
        let fronts = Fronts::<T>::prove(cell, &plan.front, Variable::Sloped)?;
        let (chart, root_axis, k_axis) = (&fronts.chart, plan.front.axes[0], plan.axis);
        let problem = Problem { point: chart.point(k_axis)?, s: Model::exact(0.0), degree: DEGREE };
        let mismatch = problem.mismatch(&fronts, &plan.graphs)?;
        let ([root, log], whole) = (chart.coordinates, k_axis.coordinates(image(window, |k| k))?);
        let over = |k: Multi, along| mismatch.over([Multi::zero(), root, log, k, Multi::zero()], along);
        let rise = over(whole, Some(Variable::WaveNumber));
        require(rise.mignitude() > 0.0, STEP, "the mismatch may not be monotone in K")?;

        // Whether each zero lies strictly on the inner side of x, as seen from that `side` of the window.
        let is_outside = |x: f64, side: f64| (over(Multi::constant(x), None) / rise * side).is_positive();
        let [lower, upper] = [(-1.0, 0), (1.0, 1)].map(|(side, end): (f64, usize)| {
            let [mut outer, mut inner] = [end, 1 - end].map(|end| [whole.lower(), whole.upper()][end]);
            let mut found = f64::NAN;
            for _ in 0..BISECTIONS {
                let middle = ((Multi::constant(outer) + inner) * 0.5).estimate();
                if is_outside(middle, side) { (outer, found) = (middle, middle) } else { inner = middle }
            }
            found
        });
        let zeros = Multi::between(lower, upper);
        let ratio = zeros * k_axis.radius + k_axis.centre;
        let [first, last] = window.each_ref().map(|end| end.enclose(MANTISSA));
        require(first.is_below(ratio) && ratio.is_below(last), STEP, "the window may not hold a zero")?;

        let [by_root, by_k] = [Variable::Sloped, Variable::WaveNumber].map(|along| over(zeros, Some(along)));
        let slope = -by_root / by_k * k_axis.radius / (chart.scale * root_axis.radius);
        require(slope.is_defined(), STEP, "the slope of the zero has no bound")?;
        Ok(Self { ratio, slope })
    }
}
