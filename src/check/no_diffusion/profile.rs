//! The front at any position (`proofs/no-diffusion.md`, Lemma J1).

use super::quadrature::{Descent, Gas, Stretch, UNIT};
use crate::check::Proved;
use crate::check::algebra::Series;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::check::front::field_share_behind;
use crate::error::{Result, require};

/// The front without diffusion, on the whole line.
#[derive(Clone, Debug)]
pub struct JumpFront {
    gas: Proved<Gas>,
    /// For each finite stretch: its state, ξ at x = 0, and dξ/dx.
    stretches: Vec<([Series<Multi>; 3], Multi, Series<Multi>)>,
    rear: Stretch<Multi>,
    /// ξ where the rear ends.
    cut: Multi,
}

impl JumpFront {
    /// Closes a descent with its rear.
    pub fn prove(descent: Descent<Multi>) -> Result<Self> {
        let (rear, gas, mut between) = (descent.rear()?, descent.gas, descent.stretches);
        let jump = between.remove(0);
        let slope = jump.slope_at_jump();
        let mut cut = slope.integral().end();
        let mut stretches = vec![(jump.state, Multi::zero(), slope)];
        for mut stretch in between {
            cut = cut - stretch.length();
            stretches.push((stretch.state, cut, stretch.profiles.swap_remove(UNIT)));
        }
        require(cut.is_defined(), "the front", "its position is not bounded")?;
        Ok(Self { gas, stretches, rear, cut })
    }

    pub fn mantissa(&self) -> u32 {
        self.gas.mantissa
    }

    /// v = |E∞|.
    pub fn speed(&self) -> Multi {
        self.gas.speed
    }

    /// σ⁻ = ∫₀ᵛ α.
    pub fn sigma_minus(&self) -> Multi {
        self.rear.state[1].coefficient(0)
    }

    /// Holds (σ₀, ρ₀, −E₀) at each position in `xi`. At the jump σ₀ is its limit from behind.
    pub fn state(&self, xi: Multi) -> [Multi; 3] {
        let first = xi.ends()[0].intersection(Multi::between(f64::MIN, 0.0));
        let ahead =
            (xi.is_defined() && xi.upper() > 0.0).then_some([Multi::zero(), Multi::zero(), self.gas.speed]);
        let within = self.stretches.iter().filter(|_| first.is_some());
        let within = within.filter_map(|(state, start, slope)| Some((state, locate(slope, xi - *start)?)));
        let distance = (self.cut - xi).intersection(Multi::between(0.0, f64::MAX));
        let behind =
            distance.map(|distance| (&self.rear.state, field_share_behind(&self.rear.pace, distance)));
        let states = within.chain(behind).map(|(state, x)| state.each_ref().map(|series| series.at(x)));
        let states: Vec<_> = states.chain(ahead).collect();
        let hull = |index: usize| states.iter().map(|state| state[index]).reduce(Multi::hull);
        [0, 1, 2].map(|index| hull(index).unwrap_or(Multi::constant(f64::NAN)))
    }
}

/// Holds each x in [0, 1] with ∫₀ˣ `slope` in `target`, by interval Newton. `None` if there is none.
fn locate(slope: &Series<Multi>, target: Multi) -> Option<Multi> {
    let (integral, mut x) = (slope.integral(), Multi::between(0.0, 1.0));
    for _ in 0..64 {
        let centre = x.with_precision(target.precision()).midpoint();
        let image = centre - (integral.at(centre) - target) / slope.at(x);
        let narrower = if image.is_defined() { image.intersection(x)? } else { x };
        if narrower == x {
            break;
        }
        x = narrower;
    }
    Some(x)
}
