//! Plans for the proof of a front: an unproved σ⁻, and the rear cut.

use super::ode::{Navigator, Stepper};
use super::secant::Search;
use crate::check::Proved;
use crate::check::algebra::{Expression, Series};
use crate::check::arithmetic::{
    Backend, Ball, DIGIT_BITS, DoubleBall, Enclosure, Exact, LongBall, Multi, Scalar,
};
use crate::check::evans::Evans;
use crate::check::front::{FrontPlan, Rear, floors, front_field, has_arrived};
use crate::check::model::{Constants, Law, Parameters};
use crate::check::ode::Accuracy;
use crate::check::precision::{Arithmetic, Precision};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::threads::side_by_side;
use std::sync::Arc;

/// Proves the front of a gas from an approximate σ⁻.
pub fn prove_near(
    constants: &Proved<Constants>,
    sigma_minus: &Exact,
    precision: Precision,
    progress: &Progress,
) -> Result<Evans> {
    let (cut, guide) = (cut_near(constants, sigma_minus, precision), Arc::new(Navigator(progress.clone())));
    let attempt = |share: f64| {
        let plan = FrontPlan::Ionized { sigma_minus: sigma_minus.clone(), cut: share * cut };
        Evans::prove(constants, &plan, precision, guide.clone(), progress)
    };
    // Lemma D3 is crude where the rear is not stiff, and sharpens in proportion to the cut.
    [0.25, 0.0625].into_iter().fold(attempt(1.0), |outcome, share| match outcome {
        Err(first @ Error::Unproved { .. }) => attempt(share)
            .map_err(|later| if matches!(later, Error::Unproved { .. }) { first } else { later }),
        outcome => outcome,
    })
}

pub(super) fn cut_near(constants: &Proved<Constants>, sigma_minus: &Exact, precision: Precision) -> f64 {
    let near = sigma_minus.enclose(constants.mantissa);
    if precision.front().bits > Precision::DOUBLE.front().bits {
        rear_cut::<LongBall>(constants, near, precision.front())
    } else {
        rear_cut::<DoubleBall>(constants, near, precision.front())
    }
}

/// Proves the diffusion layer, as far back as the wave numbers from `least` on feel it.
pub fn prove_layer(least: f64, precision: Precision, progress: &Progress) -> Result<Evans> {
    let depth = ((f64::from(precision.bits) + 20.0) / least).clamp(128.0, 1e15).ceil();
    let (constants, guide) = (Constants::layer(precision.mantissa()), Arc::new(Navigator(progress.clone())));
    Evans::prove(&constants, &FrontPlan::Layer { depth }, precision, guide, progress)
}

fn parameters(constants: &Constants) -> &Parameters {
    constants.parameters.as_ref().expect("only a gas is shot for")
}

fn law(constants: &Constants) -> &Law {
    constants.law.as_ref().expect("only a gas is shot for")
}

/// A cut at which the tail from `sigma_minus` is about as accurate as asked. The series has a radius
/// of about |E∞|, and a flat law must also be negligible below the cut.
pub fn rear_cut<T: Backend>(constants: &Proved<Constants>, sigma_minus: Multi, accuracy: Accuracy) -> f64 {
    let (field, tolerance) = (constants.field.estimate(), accuracy.tolerance().get());
    let mut cut = 0.5 * field * tolerance.powf(1.0 / accuracy.order as f64);
    if let Some(limit) = law(constants).flat_below(accuracy.order) {
        let slope = law(constants).rate(Expression::input(0)).derivative(0).to_float_function();
        cut = cut.min(0.99 * limit.to_f64());
        for _ in 0..500 {
            if slope(cut).abs() <= 10.0 * tolerance * sigma_minus.estimate() / field {
                break;
            }
            cut *= 0.97;
        }
    }
    let is_sharp = |y: &Series<T>| y.coefficient(y.order()).size() < 100.0 * tolerance * y.norm().get();
    let suffices = |&cut: &f64| {
        let tail = Rear::<T>::new(constants, cut, accuracy.order).and_then(|rear| rear.tail(sigma_minus));
        tail.is_ok_and(|tail| is_sharp(&tail.sigma) && is_sharp(&tail.speed))
    };
    // A law with a flat part beside its power series may need many halvings.
    (0..20).map(|halvings| cut * 0.5f64.powi(halvings)).find(suffices).unwrap_or(cut / 64.0)
}

/// A σ⁻ for the fast precision. It shoots from the value without diffusion, ∫α, at rising accuracies.
pub(super) fn guess_sigma_minus(constants: &Proved<Constants>, progress: &Progress) -> Result<Multi> {
    progress.stage("aiming the front", 0);
    let (field, alpha) = (constants.field.estimate(), law(constants).estimate());
    let integral = (0..256).map(|j| alpha(field * (f64::from(j) + 0.5) / 256.0)).sum::<f64>() * field / 256.0;
    let start = Multi::constant(integral).with_precision(constants.mantissa);
    let crude = refine::<Ball>(constants, start, 0.01, Accuracy { bits: 24, order: 13 }, progress);
    let (start, error) = crude.map_or((start, 0.01), |crude| (crude, 3e-8));
    let rough = refine::<Ball>(constants, start, error, Accuracy { bits: 50, order: 24 }, progress)?;
    refine::<DoubleBall>(constants, rough, 1e-15, Precision::FAST.front(), progress)
}

/// A σ⁻ for any `precision`, from that for the `fast` one.
pub(super) fn sharpen_sigma_minus(
    constants: &Proved<Constants>,
    fast: Multi,
    precision: Precision,
    progress: &Progress,
) -> Result<Exact> {
    progress.stage("aiming the front", 0);
    let (accuracy, mut guess) = (precision.front(), fast.with_precision(constants.mantissa));
    if precision.arithmetic == Arithmetic::Double {
        guess = refine::<DoubleBall>(constants, guess, 1e-20, accuracy, progress)?;
    } else if !precision.is_doubled() {
        // Two shots nearly double the digits, so only the last two are dear.
        let halves = std::iter::successors(Some(accuracy.bits), |bits| Some(bits / 2 + 8));
        let stages: Vec<u32> = halves.take_while(|&bits| bits > Precision::FAST.front().bits).collect();
        let mut known_bits = Precision::FAST.front().bits;
        for &bits in stages.iter().rev() {
            let mantissa = (bits + 8).next_multiple_of(DIGIT_BITS);
            let (constants, error) =
                (Constants::new(parameters(constants), mantissa)?, 0.5f64.powi(known_bits as i32 - 2));
            guess = refine::<LongBall>(
                &constants,
                guess.with_precision(mantissa),
                error,
                Accuracy::new(bits),
                progress,
            )?;
            known_bits = bits;
        }
    }
    Ok(Exact::near(guess, accuracy.bits + 8))
}

/// Improves `start`, whose relative error is about `error`.
///
/// The miss is vρ − f·y where the orbit ends. That is −f·y(∞) if it arrives, and nearly constant
/// across the diffusion layer. So it is nearly linear in σ⁻ however thin the layer is, although
/// an orbit that overshoots by more than DΛ runs away.
fn refine<T: Backend>(
    constants: &Proved<Constants>,
    start: Multi,
    error: f64,
    accuracy: Accuracy,
    progress: &Progress,
) -> Result<Multi> {
    let rear = Rear::<T>::new(constants, rear_cut::<T>(constants, start, accuracy), accuracy.order)?;
    let (field, overshoot) =
        (front_field::<T>(constants), -(constants.diffusion * constants.decay).estimate());
    // From here on the linear equations give the `rest` of the miss.
    let linear = Accuracy { bits: accuracy.bits / 2 + 8, ..accuracy };
    let miss = |sigma_minus: Multi| {
        let mut state = rear.tail(sigma_minus)?.end.map(T::midpoint).to_vec();
        let mut stepper = Stepper::new(&field, &floors(constants), accuracy, progress);
        while !has_arrived(constants, &state, linear) && state[2].estimate() > overshoot {
            state = stepper.advance(&state)?;
        }
        let [sigma, slope, deficit] = [0, 1, 2].map(|index| state[index].to_multi());
        let (diffusion, drift) = (constants.diffusion, constants.drift(deficit));
        let flux = diffusion * slope + drift * sigma;
        let rest = (drift * flux - diffusion * constants.rate * sigma) * constants.slowness;
        let rest = if has_arrived(constants, &state, linear) { rest } else { Multi::zero() };
        Ok((flux - constants.rate * deficit - rest).midpoint())
    };
    let search =
        Search { scale: start.estimate(), error: -error, tolerance: accuracy.tolerance().get(), floor: 0.0 };
    search.polish(miss, start, |a, b| side_by_side(a, b)).map(|zero| zero.at)
}
