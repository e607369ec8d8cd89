//! The validated flow of a nonlinear field (`proofs/ode.md`, Lemma C3).

use super::field::Field;
use super::frame::Frame;
use super::guide::{Arc, Course};
use super::series_matrix::SeriesMatrix;
use super::step_matrix::StepMatrix;
use crate::check::algebra::{Series, apply};
use crate::check::arithmetic::{Enclosure, Mag, Scalar};
use crate::error::{Error, Result, require};
use nalgebra::DMatrix;

const STEP: &str = "the flow";
/// The most steps that a flow may take.
pub const MAX_STEPS: usize = 20_000;
/// The highest order of the polynomials that carry a frame.
const MAX_ORDER: usize = 1024;

/// One proved step.
#[derive(Clone, Debug)]
pub struct Step<T> {
    length: f64,
    tube: Vec<Series<T>>,
    margins: Vec<Margin>,
}

/// Distances from the polynomial of one component, over a whole step.
#[derive(Clone, Copy, Debug)]
struct Margin {
    /// The solutions are within this.
    radius: Mag,
    /// The Jacobian is enclosed up to this.
    limit: Mag,
    /// A bound of the difference quotients.
    secant: Mag,
}

impl<T: Enclosure> Step<T> {
    /// It is exact, and positive.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Holds each solution at the time `length`·t into the step, for t in [0, 1].
    pub fn tube(&self) -> &[Series<T>] {
        &self.tube
    }

    /// Widens the tube to hold the neighbours y + c·`secant` with |c| ≤ `reach`, if they were
    /// enclosed up to this step (Lemma C3, part 4). `None` if they may leave the known Jacobian.
    pub fn with_neighbours(mut self, reach: Mag) -> Option<Self> {
        let widen = |(y, margin): (Series<T>, &mut Margin)| {
            margin.radius = margin.radius + reach * margin.secant;
            (margin.radius < margin.limit).then(|| y.widen(reach * margin.secant))
        };
        self.tube = self.tube.into_iter().zip(&mut self.margins).map(widen).collect::<Option<_>>()?;
        Some(self)
    }
}

/// All solutions of y′ = F(y) from a box, as `centre` + `basis`·`error`.
pub struct Flow<'a, T: Enclosure> {
    field: &'a Field<T>,
    course: Box<dyn Course<T> + 'a>,
    centre: Vec<T>,
    basis: DMatrix<T::Rough>,
    error: Vec<T::Rough>,
    /// The coordinates of (y₁ − y₂)/c, for a constant c and any two solutions that stay where the
    /// Jacobian is enclosed.
    secant: Vec<T::Rough>,
    steps: usize,
}

impl<'a, T: Enclosure> Flow<'a, T> {
    /// Also follows the difference quotients of pairs of solutions that start in `secant`.
    pub fn new(
        field: &'a Field<T>,
        start: &[T],
        secant: &[T],
        mut course: Box<dyn Course<T> + 'a>,
    ) -> Result<Self> {
        let centre: Vec<T> = start.iter().map(|y| y.midpoint()).collect();
        let frame = Frame::new(course.first_frame(&centre), start.len())?;
        let offsets = start.iter().zip(&centre).map(|(&y, &centre)| (y - centre).to_rough());
        let error = frame.vector_coordinates(offsets.collect());
        let secant = frame.vector_coordinates(secant.iter().map(|w| w.to_rough()).collect());
        Ok(Self { field, course, centre, basis: frame.into_basis(), error, secant, steps: 0 })
    }

    /// Holds the present state of each solution.
    pub fn state(&self) -> Vec<T> {
        let error = apply(&self.basis, &self.error);
        self.centre.iter().zip(error).map(|(&centre, error)| centre + T::from_rough(error)).collect()
    }

    /// Holds the present difference quotients.
    pub fn secant(&self) -> Vec<T> {
        apply(&self.basis, &self.secant).into_iter().map(T::from_rough).collect()
    }

    /// Bounds each component of the vector with these `coordinates`.
    fn sizes(&self, coordinates: &[T::Rough]) -> Vec<Mag> {
        apply(&self.basis, coordinates).into_iter().map(Scalar::magnitude).collect()
    }

    /// Proves one step, and asks that it be at most `limit`. After an error the enclosure is as it was.
    pub fn advance(&mut self, limit: f64) -> Result<Step<T>> {
        if self.steps >= MAX_STEPS {
            return Err(Error::unproved(STEP, format!("the budget of {MAX_STEPS} steps ran out")));
        }
        for refusals in 0..12 {
            let mut arc = self.course.arc(&self.centre, limit, refusals)?;
            let fits = [arc.y.len(), arc.radii.len(), arc.allowance.len()] == [self.centre.len(); 3];
            require(fits && arc.order <= MAX_ORDER && arc.length >= 1e-200, STEP, "a step is malformed")?;
            arc.y.iter_mut().for_each(|y| *y = y.map(T::midpoint));
            if let Some(step) = self.prove(&arc)? {
                return Ok(step);
            }
        }
        Err(Error::unproved(STEP, format!("the enclosure grew too wide after {} steps", self.steps)))
    }

    /// `None` if no tube closes, or if the step adds more error than the arc allows.
    fn prove(&mut self, arc: &Arc<T>) -> Result<Option<Step<T>>> {
        let rates = self.field.value().on_series(&arc.y);
        let residual = |(rate, y): (&Series<T>, &Series<T>)| {
            (&(rate * T::constant(arc.length)) - &y.derivative()).norm()
        };
        let defect: Vec<Mag> = rates.iter().zip(&arc.y).map(residual).collect();
        let starts = self.centre.iter().zip(&arc.y);
        let jump: Vec<Mag> = starts.map(|(&centre, y)| (centre - y.coefficient(0)).magnitude()).collect();
        let offset: Vec<Mag> = self.sizes(&self.error).into_iter().zip(&jump).map(|(a, &b)| a + b).collect();

        let least = arc.radii.iter().map(|&radius| T::constant(radius).magnitude());
        let mut trial: Vec<Mag> =
            offset.iter().zip(least).map(|(&offset, least)| least.max(offset * 8)).collect();
        for _ in 0..4 {
            let jacobian = self.jacobian(arc, &trial);
            let Some(matrix) = StepMatrix::new(&jacobian) else { break };
            let radii = matrix.growth.sup_bound(&offset, &defect);
            if !radii.iter().zip(&trial).all(|(radius, trial)| radius < trial) {
                trial.iter_mut().zip(radii).for_each(|(trial, radius)| *trial = trial.max(radius * 4));
                continue;
            }
            let added = matrix.growth.end_bound(&jump, &defect);
            if added.iter().zip(&arc.allowance).any(|(added, allowance)| added > allowance) {
                break;
            }
            let secants = matrix.growth.sup_bound(&self.sizes(&self.secant), &vec![Mag::ZERO; radii.len()]);
            let margin = |row: usize| Margin { radius: radii[row], limit: trial[row], secant: secants[row] };
            let tube = arc.y.iter().zip(&radii).map(|(y, &radius)| y.clone().widen(radius)).collect();
            let fast = self.course.fast_row(&jacobian, &self.basis);
            self.accept(arc, &matrix.image(&self.basis, 0, fast.as_ref(), arc.order).vectors, &added)?;
            return Ok(Some(Step {
                length: arc.length,
                tube,
                margins: (0..radii.len()).map(margin).collect(),
            }));
        }
        Ok(None)
    }

    /// Moves to the end of the step. `image` holds that of the basis, and `added` bounds the new error.
    fn accept(&mut self, arc: &Arc<T>, image: &DMatrix<T::Rough>, added: &[Mag]) -> Result<()> {
        let frame = Frame::new(self.course.next_frame(image), self.centre.len())?;
        let ends: Vec<T> = arc.y.iter().map(Series::end).collect();
        self.centre = ends.iter().map(|end| end.midpoint()).collect();
        let local = (ends.iter().zip(&self.centre).zip(added))
            .map(|((&end, &centre), &radius)| (end - centre).to_rough().widen(radius));
        let (factor, local) = (frame.coordinates(image), frame.vector_coordinates(local.collect()));
        self.error = apply(&factor, &self.error).into_iter().zip(local).map(|(old, new)| old + new).collect();
        self.secant = apply(&factor, &self.secant);
        (self.basis, self.steps) = (frame.into_basis(), self.steps + 1);
        Ok(())
    }

    /// Holds the length of the step times DF, within `radii` of its polynomials.
    fn jacobian(&self, arc: &Arc<T>, radii: &[Mag]) -> SeriesMatrix<T::Rough> {
        let resolution = T::constant(arc.resolution).magnitude();
        let shorten = |series: &Series<T::Rough>| series.trimmed(resolution * series.norm());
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
