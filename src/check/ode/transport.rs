//! Validated transport of vectors and forms by a linear system (`proofs/ode.md`, Lemma C2).

use super::frame::Frame;
use super::guide::Steering;
use super::linear::{LinearSystem, Piece};
use super::step_matrix::StepMatrix;
use crate::check::algebra::{Exterior, Segment};
use crate::check::arithmetic::Scalar;
use crate::error::{Error, Result};
use nalgebra::DMatrix;

/// The most steps that one transport may take.
const MAX_STEPS: u32 = 50_000;

/// A form, as coordinates in a basis whose leading vectors span it. A vector is a form of degree 1.
pub struct Transport<'a, S: Scalar> {
    space: Exterior,
    order: usize,
    steering: &'a mut dyn Steering<S>,
    basis: DMatrix<S>,
    coordinates: Vec<S>,
    steps: u32,
}

fn failure(cause: &str) -> Error {
    Error::unproved("the linear transport", format!("{cause}; try smaller k or |s|"))
}

impl<'a, S: Scalar> Transport<'a, S> {
    /// Steps use polynomials of that `order`. `scale` is a hint for the steering.
    pub fn new(
        space: Exterior,
        form: &[S],
        scale: &[S::Real],
        order: usize,
        steering: &'a mut dyn Steering<S>,
    ) -> Result<Self> {
        let dimension = space.dimension();
        let frame = Frame::new(steering.first_frame(&space, form, scale), dimension)?;
        let identity = DMatrix::from_fn(dimension, dimension, |i, j| S::constant(f64::from(i == j)));
        let coordinates = space.map(&frame.coordinates(&identity), form);
        Ok(Self { space, order, steering, basis: frame.into_basis(), coordinates, steps: 0 })
    }

    /// Holds the present form.
    pub fn form(&self) -> Vec<S> {
        self.space.map(&self.basis, &self.coordinates)
    }

    /// Divides the form by a number other than 0, and holds that number; or makes both undefined.
    /// So the width of a crude start does not pile up in the size of the form, and dies out with
    /// the vectors that fall behind.
    pub fn rescale(&mut self) -> S {
        let leading = self.coordinates[0];
        self.coordinates.iter_mut().for_each(|coordinate| *coordinate = *coordinate / leading);
        if self.coordinates[0].is_defined() {
            self.coordinates[0] = S::one();
        }
        leading
    }

    /// Changes the variables: the component `row` gains `weight` times the component `source`.
    pub fn shear(&mut self, row: usize, source: usize, weight: S) {
        for mut vector in self.basis.column_iter_mut() {
            vector[row] = vector[row] + weight * vector[source];
        }
    }

    /// Carries the form across `piece`, with `system` acting on each factor.
    pub fn advance(
        &mut self,
        system: &LinearSystem<S>,
        piece: &Piece<S::Real>,
        scale: &[S::Real],
    ) -> Result<()> {
        let whole = system.along(&piece.profiles, piece.length);
        self.steering.enter(&whole);
        let mut done = 0;
        while done < Segment::GRAINS {
            let (left, length) = (Segment::GRAINS - done, self.steering.stride(Segment::GRAINS - done)?);
            let segment = Segment::new(done, length).ok_or_else(|| failure("a step leaves its piece"))?;
            if self.steps + left / length > MAX_STEPS {
                return Err(failure(&format!("it needs more than the budget of {MAX_STEPS} steps")));
            }
            self.steps += 1;
            let part = (segment != Segment::WHOLE).then(|| whole.restricted(segment));
            let part = part.as_ref().unwrap_or(&whole);
            let matrix = StepMatrix::new(part).ok_or_else(|| failure("a coefficient is not finite"))?;
            let fast = self.steering.fast_row(part, &self.basis);
            let image = matrix.image(&self.basis, self.space.degree(), fast.as_ref(), self.order);
            if let Some(plan) = self.steering.next_frame(&self.basis, &image, scale) {
                let frame = Frame::new(plan, self.space.dimension())?;
                self.coordinates = self.space.map(&frame.coordinates(&image.vectors), &self.coordinates);
                self.basis = frame.into_basis();
                done += length;
            }
        }
        Ok(())
    }
}
