//! The profile of the layer, in Y and u = S/Y (`proofs/layer.md`, Lemma K1).

use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::ode::{Accuracy, Field, Flow, Piece};
use crate::error::{Result, require};

/// The places of the functions in a piece. Each is multiplied by dx/dτ = 1/u, where τ = −ln Y.
pub(super) const UNIT: usize = 0;
/// c = 2 + Y − 2u.
pub(super) const DAMPING: usize = 1;
/// S = Yu.
pub(super) const DENSITY: usize = 2;
/// Y.
pub(super) const DEFICIT: usize = 3;
/// g = (2 + Y)u − 1.
pub(super) const GAIN: usize = 4;

/// The orbit between two cuts, and bounds that hold beyond them.
pub(super) struct Orbit<T> {
    /// Y at the rear cut.
    pub rear_cut: f64,
    /// Forward from the rear cut to the matching point, each with Y at its end.
    pub behind: Vec<(Piece<T>, f64)>,
    /// Backward from the cut ahead to the matching point.
    pub ahead: Vec<Piece<T>>,
    /// Holds Y and u everywhere past the cut ahead.
    pub edge: [T; 2],
}

impl<T: Backend> Orbit<T> {
    /// Encloses the orbit from Y = `rear_cut` ≥ 2 to Y < `edge_cut` < 1, in the arithmetic `F`.
    pub fn new<F: Backend>(rear_cut: f64, edge_cut: f64, accuracy: Accuracy, mantissa: u32) -> Result<Self> {
        let [y, u] = [0, 1].map(Expression::input);
        let (pace, drift) = (Expression::from(1) / u.clone(), y.clone() + 2.into());
        let field = Field::<F>::new(&[-y.clone(), pace.clone() + u.clone() - drift.clone()], mantissa);
        let profiles = [
            pace.clone(),
            drift.clone() * pace.clone() - 2.into(),
            y.clone(),
            y * pace.clone(),
            drift - pace,
        ];
        let profiles = Tape::<F>::new(&profiles, mantissa);

        // (2 + Y)·S − Y lies in [0, 2/(2 + Y)²].
        let start = Multi::constant(rear_cut).with_precision(mantissa);
        let slope = Multi::between(0.0, 2.0) / ((start + 2.0) * (start + 2.0));
        let start = [start, (start + slope) / ((start + 2.0) * start)];
        let mut flow = Flow::new(&field, &start.map(F::from_multi), accuracy);
        let narrow = |series: &Series<F>| series.map(|c| T::from_multi(c.to_multi()));
        let (mut behind, mut ahead, mut deficit) = (Vec::new(), Vec::new(), rear_cut);
        while deficit >= edge_cut {
            // A step is at most about 4 long in x. Near Y = 1 the profiles vary fast, and longer
            // steps would magnify the errors that a transport carries.
            let bend = 0.25 - 0.2 * deficit.ln().min(0.0);
            let step = flow.advance(bend.min(4.0 / (deficit + 2.0)))?;
            let (is_behind, profiles) = (deficit > 1.0, profiles.on_series(&step.tube));
            deficit = flow.state()[0].estimate();
            if is_behind {
                behind.push((
                    Piece { length: step.length, profiles: profiles.iter().map(narrow).collect() },
                    deficit,
                ));
            } else {
                let profiles =
                    profiles.iter().map(|profile| narrow(&profile.restricted(1.0, -1.0))).collect();
                ahead.push(Piece { length: -step.length, profiles });
            }
        }
        ahead.reverse();

        let state = flow.state();
        let (most, least) = (Multi::constant(state[0].upper()), Multi::constant(state[1].lower()));
        let rises = least.is_positive() && most.is_below((least - 1.0) * (least - 1.0) / least);
        require(rises && least.is_below(Multi::one()), "the layer", "S/Y may fall in the leading edge")?;
        let edge = [T::between(0.0, most.upper()), T::between(least.lower(), 1.0)];
        Ok(Self { rear_cut, behind, ahead, edge })
    }
}
