//! The validated flow of a nonlinear field (`proofs/ode.md`, Lemma C3).

use super::accuracy::{Accuracy, short_dyadic};
use super::field::Field;
use super::frame::Frame;
use super::series_matrix::SeriesMatrix;
use super::step_matrix::StepMatrix;
use super::stepper::{Arc, Stepper};
use crate::check::algebra::{Series, apply};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::error::Result;
use nalgebra::DMatrix;

/// One proved step.
#[derive(Clone, Debug)]
pub struct Step<T> {
    pub length: f64,
    /// Holds each solution at the time `length`·t into the step, for t in [0, 1].
    pub tube: Vec<Series<T>>,
    margins: Vec<Margin>,
}

/// Distances from the polynomial of one component, over a whole step.
#[derive(Clone, Copy, Debug)]
struct Margin {
    /// The solutions are within this.
    radius: f64,
    /// The Jacobian is enclosed up to this.
    limit: f64,
    /// A bound of the difference quotients.
    secant: f64,
}

impl<T: Enclosure> Step<T> {
    /// Widens the tube to hold the neighbours y + c·`secant` with |c| ≤ `reach`, if they were
    /// enclosed up to this step (Lemma C3, part 4). `None` if they may leave the known Jacobian.
    pub fn with_neighbours(mut self, reach: f64) -> Option<Self> {
        let widen = |(y, margin): (Series<T>, &mut Margin)| {
            margin.radius = T::mul_add_up(reach, margin.secant, margin.radius);
            (margin.radius < margin.limit).then(|| y.widen(T::mul_add_up(reach, margin.secant, 0.0)))
        };
        self.tube = self.tube.into_iter().zip(&mut self.margins).map(widen).collect::<Option<_>>()?;
        Some(self)
    }
}

/// All solutions of y′ = F(y) from a box, as `stepper.state() + frame·error`.
pub struct Flow<'a, T: Enclosure> {
    field: &'a Field<T>,
    accuracy: Accuracy,
    stepper: Stepper<'a, T>,
    frame: Frame<T::Rough>,
    error: Vec<T::Rough>,
    /// The coordinates of (y₁ − y₂)/c, for a constant c and any two solutions that stay where the
    /// Jacobian is enclosed.
    secant: Vec<T::Rough>,
}

/// The direction of the flow comes first, so that errors along the orbit stay there. Then come
/// other directions along the slow manifold, and last the fast one.
fn first_frame<T: Enclosure>(field: &Field<T>, stepper: &Stepper<T>) -> Frame<T::Rough> {
    let (state, fast) = (stepper.state(), stepper.fastest());
    let (velocity, jacobian) = (field.value.at(state), field.rough_jacobian_at(state));
    let scale: Vec<f64> = state.iter().map(|y| y.magnitude() + 1e-100).collect();
    let pace = |row: &usize| velocity[*row].magnitude() / scale[*row];
    let mut rows: Vec<usize> = (0..state.len()).filter(|&row| row != fast.row).collect();
    rows.sort_by(|a, b| pace(b).total_cmp(&pace(a)));
    rows.push(fast.row);
    let entry = |i: usize, j: usize| match j {
        0 => velocity[i].to_rough(),
        _ if i == fast.row && rows[j] != i && fast.rate.is_negative() => -jacobian[(i, rows[j])] / fast.rate,
        _ => T::Rough::constant(f64::from(i == rows[j])),
    };
    Frame::following(&DMatrix::from_fn(state.len(), state.len(), entry), &scale)
}

impl<'a, T: Enclosure> Flow<'a, T> {
    pub fn new(field: &'a Field<T>, start: &[T], accuracy: Accuracy) -> Self {
        let stepper = Stepper::new(field, start, accuracy);
        let frame = first_frame(field, &stepper);
        let offsets = start.iter().zip(stepper.state()).map(|(&y, &centre)| (y - centre).to_rough());
        let error = frame.vector_coordinates(offsets.collect());
        Self { field, accuracy, stepper, frame, error, secant: vec![Scalar::zero(); start.len()] }
    }

    /// Follows the difference quotients of pairs of solutions that now lie in `secant`.
    pub fn with_secant(mut self, secant: Vec<T>) -> Self {
        self.secant = self.frame.vector_coordinates(secant.into_iter().map(T::to_rough).collect());
        self
    }

    /// Holds the present state of each solution.
    pub fn state(&self) -> Vec<T> {
        let error = apply(self.frame.basis(), &self.error);
        self.stepper.state().iter().zip(error).map(|(&centre, error)| centre + T::from_rough(error)).collect()
    }

    /// Holds the present difference quotients.
    pub fn secant(&self) -> Vec<T> {
        apply(self.frame.basis(), &self.secant).into_iter().map(T::from_rough).collect()
    }

    /// Bounds each component of the vector with these `coordinates`.
    fn sizes(&self, coordinates: &[T::Rough]) -> Vec<f64> {
        apply(self.frame.basis(), coordinates).into_iter().map(Scalar::magnitude).collect()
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
        let rates = self.field.value.on_series(&arc.y);
        let residual =
            |(rate, y): (&Series<T>, &Series<T>)| &(rate * T::constant(arc.length)) - &y.derivative();
        let defect: Vec<f64> =
            rates.iter().zip(&arc.y).map(|pair| residual(pair).norm().magnitude()).collect();
        let starts = self.stepper.state().iter().zip(&arc.y);
        let jump: Vec<f64> = starts.map(|(&centre, y)| (centre - y.coefficient(0)).magnitude()).collect();
        let offset: Vec<f64> = self
            .sizes(&self.error)
            .into_iter()
            .zip(&jump)
            .map(|(error, &jump)| T::sum_up([error, jump]))
            .collect();

        let thinnest = 1e-3 * self.accuracy.jacobian_resolution();
        let mut trial: Vec<f64> =
            offset.iter().zip(&arc.scale).map(|(offset, scale)| 8.0 * offset.max(thinnest * scale)).collect();
        for _ in 0..4 {
            let jacobian = self.jacobian(arc, &trial);
            let matrix = StepMatrix::new(&jacobian)?;
            let radii = matrix.sup_bound(&offset, &defect);
            if !radii.iter().zip(&trial).all(|(radius, trial)| radius < trial) {
                trial.iter_mut().zip(radii).for_each(|(trial, radius)| *trial = trial.max(4.0 * radius));
                continue;
            }
            let added = matrix.end_bound(&jump, &defect);
            if added.iter().zip(&arc.scale).any(|(added, scale)| added / scale > allowance) {
                return None;
            }
            let secants = matrix.sup_bound(&self.sizes(&self.secant), &vec![0.0; radii.len()]);
            let margin = |row: usize| Margin { radius: radii[row], limit: trial[row], secant: secants[row] };
            let tube = arc.y.iter().zip(&radii).map(|(y, &radius)| y.clone().widen(radius)).collect();
            let image = matrix.image(self.frame.basis(), 0, arc.fast_row, self.accuracy).vectors;
            self.accept(arc, &image, &added);
            return Some(Step { length: arc.length, tube, margins: (0..radii.len()).map(margin).collect() });
        }
        None
    }

    /// Moves to the end of the step. `image` holds that of the frame, and `added` bounds the new error.
    fn accept(&mut self, arc: &Arc<T>, image: &DMatrix<T::Rough>, added: &[f64]) {
        self.stepper.accept(arc);
        let local = (arc.y.iter().zip(self.stepper.state()).zip(added))
            .map(|((y, &centre), &radius)| (y.end() - centre).to_rough().widen(radius));
        self.frame = Frame::following(image, &arc.scale);
        let factor = self.frame.coordinates(image);
        let local = self.frame.vector_coordinates(local.collect());
        self.error = apply(&factor, &self.error).into_iter().zip(local).map(|(old, new)| old + new).collect();
        self.secant = apply(&factor, &self.secant);
    }

    /// Holds the length of the step times DF, within `radii` of its polynomials.
    fn jacobian(&self, arc: &Arc<T>, radii: &[f64]) -> SeriesMatrix<T::Rough> {
        let resolution = self.accuracy.jacobian_resolution();
        let shorten = |series: &Series<T::Rough>| series.trimmed(resolution * series.norm().magnitude());
        let tube: Vec<_> =
            arc.y.iter().zip(radii).map(|(y, &radius)| y.map(T::to_rough).widen(radius)).collect();
        let order = tube.iter().map(|y| shorten(y).order()).max().unwrap_or(0) + 4;
        let tube: Vec<_> = tube.iter().map(|y| y.truncated(order)).collect();
        let length = T::Rough::constant(arc.length);
        let entries =
            self.field.jacobian_along(&tube).map(|(place, entry)| (place, &shorten(&entry) * length));
        SeriesMatrix::new(tube.len(), entries)
    }
}
