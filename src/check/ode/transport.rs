//! Validated transport of vectors and forms by a linear system (`proofs/ode.md`, Lemma C2).

use super::accuracy::{Accuracy, short_dyadic};
use super::frame::Frame;
use super::linear::{LinearSystem, Piece};
use super::series_matrix::SeriesMatrix;
use super::step_matrix::{Image, StepMatrix};
use crate::check::algebra::Exterior;
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::error::{Error, Result};

/// The most steps that one transport may take.
const MAX_STEPS: f64 = 50_000.0;
/// An explicit step keeps a decaying |λh| below this share of the order, to stay stable.
const STABLE_SHARE: f64 = 0.28;
/// Steps are multiples of this share of a piece, so their sums are exact.
const GRAIN: f64 = 1.0 / (1u64 << 24) as f64;

/// A form, as coordinates in a frame whose leading vectors span it. A vector is a form of degree 1.
pub struct Transport<S> {
    space: Exterior,
    accuracy: Accuracy,
    frame: Frame<S>,
    coordinates: Vec<S>,
    steps: f64,
}

/// The longest steps that the diagonal of a system allows, as shares of the piece.
struct Reach {
    explicit: f64,
    /// The row of a fast mode, and the step on its slow manifold.
    stiff: Option<(usize, f64)>,
}

impl<S: Scalar> Transport<S> {
    /// `scale` gives the natural size of each component of a vector; it only steers the frames.
    pub fn new(space: Exterior, form: &[S], scale: &[f64], accuracy: Accuracy) -> Self {
        let frame = Frame::spanning(&space, form, scale);
        let inverse = frame.coordinates(Frame::axes((0..scale.len()).collect()).basis());
        let coordinates = space.map(&inverse, form);
        Self { space, accuracy, frame, coordinates, steps: 0.0 }
    }

    /// Holds the present form.
    pub fn form(&self) -> Vec<S> {
        self.space.map(self.frame.basis(), &self.coordinates)
    }

    /// Replaces the form by a non-zero multiple, or makes it undefined. So the width of a crude start
    /// or of a parameter does not pile up in its size, and dies out with the vectors that fall behind.
    pub fn rescale(&mut self) {
        let leading = self.coordinates[0];
        self.coordinates.iter_mut().for_each(|coordinate| *coordinate = *coordinate / leading);
        if self.coordinates[0].is_defined() {
            self.coordinates[0] = S::one();
        }
    }

    /// Carries the form across `piece`, with `system` acting on each factor.
    pub fn advance(&mut self, system: &LinearSystem<S>, piece: &Piece<S::Real>, scale: &[f64]) -> Result<()> {
        let whole = system.along(&piece.profiles, piece.length);
        let mut reach = self.reach(&whole);
        let (mut done, mut refinements) = (0.0, 0);
        while done < 1.0 {
            let longest = reach.stiff.map_or(reach.explicit, |(_, longest)| longest);
            let count = ((1.0 - done) / longest).ceil().max(1.0);
            if self.steps + count > MAX_STEPS || longest.is_nan() {
                return Err(Self::failure(&format!("it needs more than the budget of {MAX_STEPS} steps")));
            }
            let length = if count == 1.0 {
                1.0 - done
            } else {
                (short_dyadic((1.0 - done) / count) / GRAIN).ceil() * GRAIN
            };
            let part = (length < 1.0).then(|| whole.restricted(done, length));
            let matrix = StepMatrix::new(part.as_ref().unwrap_or(&whole))
                .ok_or_else(|| Self::failure("a coefficient is not finite"))?;
            let image = matrix.image(
                self.frame.basis(),
                self.space.degree(),
                reach.stiff.map(|(row, _)| row),
                self.accuracy,
            );
            self.steps += 1.0;
            if refinements < 6 && !self.is_accurate(&image, scale) {
                refinements += 1;
                reach = match reach.stiff {
                    Some((row, _)) if refinements == 1 => Reach { stiff: Some((row, 0.6 * length)), ..reach },
                    _ => Reach { explicit: reach.explicit.min(0.6 * length), stiff: None },
                };
                continue;
            }
            self.frame = Frame::following(&image.vectors, scale);
            self.coordinates = self.space.map(&self.frame.coordinates(&image.vectors), &self.coordinates);
            done += length;
        }
        Ok(())
    }

    fn failure(cause: &str) -> Error {
        Error::unproved("the linear transport", format!("{cause}; try smaller k or |s|"))
    }

    fn reach(&self, system: &SeriesMatrix<S>) -> Reach {
        let diagonal = |row| system.entry(row, row).map_or(S::zero(), |entry| entry.coefficient(0));
        let rows = 0..self.space.dimension();
        let decay = |row: &usize| -diagonal(*row).re().estimate();
        let fast_row = rows.clone().max_by(|a, b| decay(a).total_cmp(&decay(b))).expect("not empty");
        let slow =
            rows.filter(|&row| row != fast_row).map(|row| diagonal(row).magnitude()).fold(0.0, f64::max);
        let longest = (self.accuracy.slow_reach() / slow).min(1.0);
        let stable = STABLE_SHARE * self.accuracy.order as f64 / diagonal(fast_row).magnitude();
        let is_stiff = decay(&fast_row) * longest > self.accuracy.stiff_threshold(0.8);
        Reach { explicit: longest.min(stable), stiff: is_stiff.then_some((fast_row, longest)) }
    }

    /// Whether the vectors that span the form were carried about as well as asked.
    fn is_accurate(&self, image: &Image<S>, scale: &[f64]) -> bool {
        (0..self.space.degree()).all(|column| {
            let largest = |size: &dyn Fn(usize) -> f64| {
                (0..scale.len()).map(|row| size(row) / scale[row]).fold(0.0, f64::max)
            };
            let size = largest(&|row| self.frame.basis()[(row, column)].magnitude());
            largest(&|row| image.avoidable_errors[(row, column)]) <= 32.0 * self.accuracy.tolerance() * size
        })
    }
}
