//! The answers to the questions of the validated solvers: steps, polynomials and frames.

mod course;
mod frames;
mod manifold;
mod steering;
mod taylor;
mod tuning;

pub use course::Stepper;

use crate::check::arithmetic::{Backend, Batch, Complex, DoubleBall, Lane, LongBall, Multi};
use crate::check::ode::{Accuracy, Convoy, Course, Field, Guide, Pilot, Steering};
use crate::progress::Progress;
use steering::Helm;

/// The [`Guide`] of every proof. At each step it also asks whether the proof is to stop.
#[derive(Clone, Debug, Default)]
pub struct Navigator(pub Progress);

/// Whether guesses for `T` are better made in balls. That leaves a proof on plain intervals what it is.
const fn is_slow<T>() -> bool {
    size_of::<T>() >= size_of::<Multi>()
}

/// The most bits that a guess in double balls reaches.
const DOUBLE_BITS: u32 = 96;

fn convert<T: Backend, U: Backend>(value: T) -> U {
    U::from_multi(value.to_multi())
}

impl<T: Backend> Pilot<T> for Navigator {
    fn real(&self, accuracy: Accuracy) -> Box<dyn Steering<T> + '_> {
        Box::new(Helm::new(accuracy, &self.0, |step| {
            if const { !is_slow::<T>() } {
                step.slow_manifold()
            } else if step.accuracy.bits <= DOUBLE_BITS {
                step.by_way_of(convert::<T, DoubleBall>, convert)
            } else {
                step.by_way_of(convert::<T, LongBall>, convert)
            }
        }))
    }

    fn complex(&self, accuracy: Accuracy) -> Box<dyn Steering<Complex<T>> + '_> {
        Box::new(Helm::<Complex<T>>::new(accuracy, &self.0, |step| {
            if const { !is_slow::<T>() } {
                step.slow_manifold()
            } else if step.accuracy.bits <= DOUBLE_BITS {
                step.by_way_of(|z| z.map(convert::<T, DoubleBall>), |z| z.map(convert))
            } else {
                step.by_way_of(|z| z.map(convert::<T, LongBall>), |z| z.map(convert))
            }
        }))
    }

    fn course<'a>(
        &'a self,
        field: &'a Field<T>,
        floors: &[T],
        accuracy: Accuracy,
    ) -> Box<dyn Course<T> + 'a> {
        Box::new(Stepper::new(field, floors, accuracy, &self.0))
    }
}

impl<S: Lane> Convoy<S> for Navigator {
    fn batch(&self, accuracy: Accuracy) -> Box<dyn Steering<Batch<S>> + '_> {
        Box::new(Helm::new(accuracy, &self.0, |step| step.slow_manifold()))
    }
}

impl Guide for Navigator {}
