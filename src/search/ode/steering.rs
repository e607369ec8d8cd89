//! Step size control for a linear transport.

use super::frames::{following, spanning};
use super::manifold::StiffStep;
use super::tuning::{ROUGH_REACH, Tuning, short_dyadic};
use crate::check::algebra::{Exterior, Segment};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{Accuracy, FastRow, FramePlan, Image, SeriesMatrix, Steering};
use crate::error::Result;
use crate::progress::Progress;
use nalgebra::DMatrix;

/// An explicit step keeps a decaying |λh| below this share of the order, to stay stable.
const STABLE_SHARE: f64 = 0.28;
const GRAINS: f64 = Segment::GRAINS as f64;

/// Lengths are shares of the present piece.
pub(super) struct Helm<'a, S: Scalar> {
    manifold: fn(StiffStep<S>) -> Option<FastRow<S>>,
    accuracy: Accuracy,
    progress: &'a Progress,
    slow_reach: f64,
    degree: usize,
    /// The longest explicit step.
    explicit: f64,
    /// The row of a fast mode, and the longest step on its slow manifold.
    stiff: Option<(usize, f64)>,
    /// The length of the present step.
    length: f64,
    /// How many steps on this piece were discarded.
    refinements: u32,
    /// The error that a crude start allows. It falls faster than the width of that start.
    crudeness: f64,
}

fn estimates<T: Enclosure>(scale: &[T]) -> Vec<f64> {
    scale.iter().map(|size| size.estimate().abs()).collect()
}

impl<'a, S: Scalar> Helm<'a, S> {
    pub fn new(
        accuracy: Accuracy,
        progress: &'a Progress,
        manifold: fn(StiffStep<S>) -> Option<FastRow<S>>,
    ) -> Self {
        Self {
            manifold,
            accuracy,
            progress,
            slow_reach: accuracy.slow_reach(),
            degree: 0,
            explicit: 1.0,
            stiff: None,
            length: 1.0,
            refinements: 0,
            crudeness: 0.0,
        }
    }

    /// Whether the vectors that span the form were carried about as well as asked.
    fn is_accurate(&self, basis: &DMatrix<S>, image: &Image<S>, scale: &[f64]) -> bool {
        (0..self.degree).all(|column| {
            let largest = |size: &dyn Fn(usize) -> f64| {
                (0..scale.len()).map(|row| size(row) / scale[row]).fold(0.0, f64::max)
            };
            let avoidable = |row: usize| {
                let [last, before, jump] = image.residues[(row, column)].map(|size| size.get());
                0.9 * last + 0.1 * before + jump / 1024.0
            };
            largest(&avoidable)
                <= (32.0 * self.accuracy.tolerance().get()).max(self.crudeness)
                    * largest(&|row| basis[(row, column)].size())
        })
    }
}

impl<S: Scalar> Steering<S> for Helm<'_, S> {
    fn first_frame(&mut self, space: &Exterior, form: &[S], scale: &[S::Real]) -> FramePlan<S> {
        let is_cone = form.iter().filter(|entry| entry.mignitude() > 0.0).count() == 1
            && form.iter().any(|entry| entry.radius() > 1e-6);
        self.degree = space.degree();
        self.crudeness = f64::from(is_cone);
        spanning(space, form, &estimates(scale))
    }

    /// Takes the longest steps that the diagonal allows.
    fn enter(&mut self, whole: &SeriesMatrix<S>) {
        let diagonal = |row| whole.entry(row, row).map_or(S::zero(), |entry| entry.coefficient(0));
        let rows = 0..whole.dimension();
        let decay = |row: &usize| -diagonal(*row).re().estimate();
        let fast_row = rows.clone().max_by(|a, b| decay(a).total_cmp(&decay(b))).expect("not empty");
        let slow = rows.filter(|&row| row != fast_row).map(|row| diagonal(row).size()).fold(0.0, f64::max);
        let longest = (self.slow_reach / slow).min(1.0);
        let stable = (STABLE_SHARE * self.accuracy.order as f64).min(ROUGH_REACH) / diagonal(fast_row).size();
        let is_stiff = decay(&fast_row) * longest > self.accuracy.stiff_threshold(0.8);
        (self.explicit, self.stiff, self.refinements) =
            (longest.min(stable), is_stiff.then_some((fast_row, longest)), 0);
    }

    fn stride(&mut self, left: u32) -> Result<u32> {
        self.progress.go_on()?;
        let longest = GRAINS * self.stiff.map_or(self.explicit, |(_, longest)| longest);
        let count = (f64::from(left) / longest).ceil();
        let grains =
            if count > 1.0 { (short_dyadic(f64::from(left) / count).ceil() as u32).max(1) } else { left };
        self.length = f64::from(grains) / GRAINS;
        Ok(grains)
    }

    fn fast_row(&mut self, system: &SeriesMatrix<S>, basis: &DMatrix<S>) -> Option<FastRow<S>> {
        (self.manifold)(StiffStep {
            system,
            basis,
            row: self.stiff?.0,
            sharp: self.degree,
            accuracy: self.accuracy,
        })
    }

    fn next_frame(
        &mut self,
        basis: &DMatrix<S>,
        image: &Image<S>,
        scale: &[S::Real],
    ) -> Option<FramePlan<S>> {
        let scale = estimates(scale);
        if self.refinements >= 6 || self.is_accurate(basis, image, &scale) {
            self.crudeness *= 0.02;
            return Some(following(&image.vectors, &scale));
        }
        self.refinements += 1;
        // Explicit steps replace stiff ones only where they would not be far more.
        match &mut self.stiff {
            Some((_, longest)) if self.refinements == 1 || self.length > 16.0 * self.explicit => {
                *longest = 0.6 * self.length
            }
            _ => (self.explicit, self.stiff) = (self.explicit.min(0.6 * self.length), None),
        }
        None
    }
}
