//! The validated flow of a nonlinear field (`proofs/ode.md`, Lemma C3).

use super::accuracy::{Accuracy, short_dyadic};
use super::field::Field;
use super::frame::Frame;
use super::series_matrix::SeriesMatrix;
use super::step_matrix::StepMatrix;
use super::stepper::{Arc, Stepper};
use crate::algebra::{Series, apply};
use crate::arithmetic::Enclosure;
use crate::error::Result;
use nalgebra::DMatrix;

/// The Jacobian only multiplies errors, so its series stop at this relative size.
const JACOBIAN_RESOLUTION: f64 = 1e-9;

/// One proved step.
#[derive(Clone, Debug)]
pub struct Step<T> {
    pub length: f64,
    /// Holds each solution at the time `length`·t into the step, for t in [0, 1].
    pub tube: Vec<Series<T>>,
}

/// All solutions of y′ = F(y) from a box, as `stepper.state() + frame·error`.
pub struct Flow<'a, T> {
    field: &'a Field<T>,
    accuracy: Accuracy,
    stepper: Stepper<'a, T>,
    frame: Frame<T>,
    error: Vec<T>,
    /// The coordinates of (y₁ − y₂)/c, for any two of the solutions and a constant c.
    secant: Vec<T>,
}

/// The direction of the flow comes first, so that errors along the orbit stay there. Then come
/// other directions along the slow manifold, and last the fast one.
fn first_frame<T: Enclosure>(field: &Field<T>, stepper: &Stepper<T>) -> Frame<T> {
    let (state, fast) = (stepper.state(), stepper.fastest());
    let (velocity, jacobian) = (field.value.at(state), field.jacobian_at(state));
    let scale: Vec<f64> = state.iter().map(|y| y.magnitude() + 1e-100).collect();
    let pace = |row: &usize| velocity[*row].magnitude() / scale[*row];
    let mut rows: Vec<usize> = (0..state.len()).filter(|&row| row != fast.row).collect();
    rows.sort_by(|a, b| pace(b).total_cmp(&pace(a)));
    rows.push(fast.row);
    let entry = |i: usize, j: usize| match j {
        0 => velocity[i],
        _ if i == fast.row && rows[j] != i && fast.rate.is_negative() => -jacobian[(i, rows[j])] / fast.rate,
        _ => T::constant(f64::from(i == rows[j])),
    };
    Frame::following(&DMatrix::from_fn(state.len(), state.len(), entry), &scale)
}

impl<'a, T: Enclosure> Flow<'a, T> {
    pub fn new(field: &'a Field<T>, start: &[T], accuracy: Accuracy) -> Self {
        let stepper = Stepper::new(field, start, accuracy);
        let frame = first_frame(field, &stepper);
        let error = frame
            .vector_coordinates(start.iter().zip(stepper.state()).map(|(&y, &centre)| y - centre).collect());
        Self { field, accuracy, stepper, frame, error, secant: vec![T::zero(); start.len()] }
    }

    /// Follows the difference quotients of pairs of solutions that now lie in `secant`.
    pub fn with_secant(mut self, secant: Vec<T>) -> Self {
        self.secant = self.frame.vector_coordinates(secant);
        self
    }

    /// Holds the present state of each solution.
    pub fn state(&self) -> Vec<T> {
        let error = apply(self.frame.basis(), &self.error);
        self.stepper.state().iter().zip(error).map(|(&centre, error)| centre + error).collect()
    }

    /// Holds the present difference quotients.
    pub fn secant(&self) -> Vec<T> {
        apply(self.frame.basis(), &self.secant)
    }

    /// Proves one step of at most `limit`. After an error the enclosure is as it was.
    pub fn advance(&mut self, mut limit: f64) -> Result<Step<T>> {
        for attempt in 0..12 {
            let arc = self.stepper.propose(limit)?;
            // A proved error far above the guessed one is worth a few shorter tries.
            let allowance = if attempt < 4 { 300.0 * self.accuracy.tolerance() } else { f64::INFINITY };
            if let Some(step) = self.prove(&arc, allowance) {
                return Ok(step);
            }
            limit = short_dyadic(0.6 * arc.length);
        }
        Err(self.stepper.failure("the enclosure grew too wide"))
    }

    /// Gives up if the step adds a relative error above `allowance`.
    fn prove(&mut self, arc: &Arc<T>, allowance: f64) -> Option<Step<T>> {
        let widened =
            |radii: &[f64]| -> Vec<_> { arc.y.iter().zip(radii).map(|(y, &r)| y.clone().widen(r)).collect() };
        let rates = self.field.value.on_series(&arc.y);
        let defect: Vec<T> = rates
            .iter()
            .zip(&arc.y)
            .map(|(rate, y)| (&(rate * T::constant(arc.length)) - &y.derivative()).norm())
            .collect();
        let jump: Vec<T> = self
            .stepper
            .state()
            .iter()
            .zip(&arc.y)
            .map(|(&centre, y)| (centre - y.coefficient(0)).abs_bound())
            .collect();
        let error = apply(self.frame.basis(), &self.error);
        let offset: Vec<T> = error.iter().zip(&jump).map(|(error, &jump)| error.abs_bound() + jump).collect();

        let relative = |row: usize| (offset[row].magnitude() / arc.scale[row]).max(1e-12);
        let mut trial: Vec<f64> = (0..offset.len()).map(|row| 8.0 * relative(row) * arc.scale[row]).collect();
        for _ in 0..4 {
            let jacobian = self.jacobian(&widened(&trial), arc.length);
            let matrix = StepMatrix::new(&jacobian)?;
            let radii = matrix.sup_bound(&offset, &defect);
            if radii.iter().zip(&trial).any(|(radius, trial)| radius >= trial) {
                trial.iter_mut().zip(radii).for_each(|(trial, radius)| *trial = trial.max(4.0 * radius));
                continue;
            }
            let added = matrix.end_bound(&jump, &defect);
            if added.iter().zip(&arc.scale).any(|(added, scale)| added / scale > allowance) {
                return None;
            }

            let image = matrix.image(self.frame.basis(), 0, arc.fast_row, self.accuracy).vectors;
            self.stepper.accept(arc);
            let local = (arc.y.iter().zip(self.stepper.state()).zip(added))
                .map(|((y, &centre), radius)| (y.end() - centre).widen(radius));
            self.frame = Frame::following(&image, &arc.scale);
            let factor = self.frame.coordinates(&image);
            let local = self.frame.vector_coordinates(local.collect());
            self.error =
                apply(&factor, &self.error).into_iter().zip(local).map(|(old, new)| old + new).collect();
            self.secant = apply(&factor, &self.secant);
            return Some(Step { length: arc.length, tube: widened(&radii) });
        }
        None
    }

    /// Holds `length`·DF along the tube.
    fn jacobian(&self, tube: &[Series<T>], length: f64) -> SeriesMatrix<T> {
        let shorten = |series: &Series<T>| series.trimmed(JACOBIAN_RESOLUTION * series.norm().magnitude());
        let order = tube.iter().map(|y| shorten(y).order()).max().unwrap_or(0) + 4;
        let tube: Vec<_> = tube.iter().map(|y| y.truncated(order)).collect();
        let entries = self
            .field
            .jacobian_along(&tube)
            .map(|(place, entry)| (place, &shorten(&entry) * T::constant(length)));
        SeriesMatrix::new(tube.len(), entries)
    }
}
