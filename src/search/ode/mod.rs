//! The answers to the questions of the validated solvers: steps, polynomials and frames.

mod course;
mod floats;
mod frames;
mod steering;
mod taylor;
mod tuning;

pub use course::Stepper;

use crate::check::arithmetic::{Complex, Enclosure};
use crate::check::ode::{Accuracy, Course, Field, Guide, Pilot, Steering};
use crate::progress::Progress;
use steering::Helm;

/// The [`Guide`] of every proof. At each step it also asks whether the proof is to stop.
#[derive(Clone, Debug, Default)]
pub struct Navigator(pub Progress);

impl<T: Enclosure> Pilot<T> for Navigator {
    fn real(&self, accuracy: Accuracy) -> Box<dyn Steering<T> + '_> {
        Box::new(Helm::new(accuracy, &self.0))
    }

    fn complex(&self, accuracy: Accuracy) -> Box<dyn Steering<Complex<T>> + '_> {
        Box::new(Helm::new(accuracy, &self.0))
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

impl Guide for Navigator {}
