//! An unproved σ⁻, for the proof to start from.

use super::shooting::{Shooting, has_arrived};
use crate::check::arithmetic::{Backend, Ball, DoubleBall, Enclosure, Exact, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Stepper};
use crate::check::precision::{Arithmetic, Precision};
use crate::check::roots::Search;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// Shoots from the value without diffusion, ∫α, at rising accuracies.
pub fn guess_sigma_minus(constants: &Constants, precision: Precision, progress: &Progress) -> Result<Exact> {
    let stage = progress.stage("aiming the front", 0);
    let (field, alpha) = (constants.field.estimate(), constants.law.estimate());
    let integral = (0..256).map(|j| alpha(field * (f64::from(j) + 0.5) / 256.0)).sum::<f64>() * field / 256.0;
    let start = Multi::constant(integral).with_precision(constants.mantissa);
    let rough = refine::<Ball>(constants, start, 0.01, Accuracy { bits: 50, order: 24 }, &stage)?;
    let accuracy = precision.front();
    let mut guess = refine::<DoubleBall>(constants, rough, 1e-15, Precision::FAST.front(), &stage)?;
    if precision.arithmetic == Arithmetic::Plain && accuracy.bits > Precision::FAST.front().bits {
        guess = refine::<Multi>(constants, guess, 1e-26, accuracy, &stage)?;
    } else if precision.arithmetic == Arithmetic::Double {
        guess = refine::<DoubleBall>(constants, guess, 1e-20, accuracy, &stage)?;
    }
    Ok(Exact::near(guess, accuracy.bits + 8))
}

/// Improves `start`, whose relative error is about `error`.
fn refine<T: Backend>(
    constants: &Constants,
    start: Multi,
    error: f64,
    accuracy: Accuracy,
    stage: &Stage,
) -> Result<Multi> {
    let shooting = Shooting::<T>::new(constants, start, accuracy)?;
    let miss = |sigma_minus: Multi| {
        stage.tick()?;
        let state = shooting.rear.tail(constants, sigma_minus)?.state(T::one());
        let mut stepper = Stepper::new(&shooting.field, &state, accuracy);
        // An orbit that overshoots may run away; by then the sign of the miss is known.
        while !has_arrived(constants, stepper.state(), accuracy)
            && stepper.state()[2].estimate() < constants.speed.estimate()
        {
            stepper.advance()?;
        }
        Ok(stepper.state()[2].to_multi() - constants.field)
    };
    let search =
        Search { scale: start.estimate(), error: -error, tolerance: accuracy.tolerance(), floor: 0.0 };
    Ok(search.run(miss, start)?.at)
}
