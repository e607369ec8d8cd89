//! The questions that the solvers put to a search. Every answer is plain data, and may be anything:
//! a bad one gives a wide enclosure or an error.

use super::accuracy::Accuracy;
use super::field::Field;
use super::series_matrix::SeriesMatrix;
use crate::check::algebra::{Exterior, Series};
use crate::check::arithmetic::{
    Ball, Batch, Complex, DoubleBall, Enclosure, Lane, LongBall, Mag, Multi, Scalar, WordInterval,
};
use crate::error::Result;
use nalgebra::DMatrix;

/// A frame: its `basis` should be unit lower triangular once its rows are put in `pivots` order.
#[derive(Clone, Debug)]
pub struct FramePlan<S> {
    pub basis: DMatrix<S>,
    pub pivots: Vec<usize>,
}

/// For each vector of a frame, a polynomial for its component `row`, which follows a slow manifold.
#[derive(Clone, Debug)]
pub struct FastRow<S> {
    pub row: usize,
    pub polynomials: Vec<Vec<S>>,
}

impl<S: Copy> FastRow<S> {
    /// Converts each coefficient.
    pub fn map<U>(&self, convert: impl Fn(S) -> U + Copy) -> FastRow<U> {
        let polynomial = |polynomial: &Vec<S>| polynomial.iter().copied().map(convert).collect();
        FastRow { row: self.row, polynomials: self.polynomials.iter().map(polynomial).collect() }
    }
}

/// The images of the vectors of a basis after a step.
pub struct Image<S> {
    pub vectors: DMatrix<S>,
    /// For the steering, the sizes of the last two coefficients of each component, and of its jump.
    pub residues: DMatrix<[Mag; 3]>,
}

/// One step of an approximate solution of a flow.
#[derive(Clone, Debug)]
pub struct Arc<T> {
    pub length: f64,
    /// A polynomial in t ∈ [0, 1] for each component.
    pub y: Vec<Series<T>>,
    /// The order of the polynomials that carry the frame.
    pub order: usize,
    /// For each component, the least radius of the tube on which the Jacobian is enclosed.
    pub radii: Vec<f64>,
    /// For each component, the most error that the step may add.
    pub allowance: Vec<f64>,
    /// The relative width to which the Jacobian is enclosed.
    pub resolution: f64,
}

/// Steers a [`Transport`](super::Transport). `scale` gives the natural size of each component.
pub trait Steering<S: Scalar> {
    /// Begins a transport, with a frame whose leading vectors should span `form`.
    fn first_frame(&mut self, space: &Exterior, form: &[S], scale: &[S::Real]) -> FramePlan<S>;
    /// Begins a piece, on which the system is `whole`.
    fn enter(&mut self, whole: &SeriesMatrix<S>);
    /// The length of the next step in grains, where `left` of them are still to cross.
    fn stride(&mut self, left: u32) -> Result<u32>;
    fn fast_row(&mut self, system: &SeriesMatrix<S>, basis: &DMatrix<S>) -> Option<FastRow<S>>;
    /// The frame after the step, or `None` to discard the step.
    fn next_frame(&mut self, basis: &DMatrix<S>, image: &Image<S>, scale: &[S::Real])
    -> Option<FramePlan<S>>;
}

/// Steers a [`Flow`](super::Flow).
pub trait Course<T: Enclosure> {
    fn first_frame(&mut self, centre: &[T]) -> FramePlan<T::Rough>;
    /// A step from `centre` that should be at most `limit` long, after that many `refusals` of others.
    fn arc(&mut self, centre: &[T], limit: f64, refusals: usize) -> Result<Arc<T>>;
    fn fast_row(
        &mut self,
        system: &SeriesMatrix<T::Rough>,
        basis: &DMatrix<T::Rough>,
    ) -> Option<FastRow<T::Rough>>;
    /// The frame after the last arc, which has been proved.
    fn next_frame(&mut self, image: &DMatrix<T::Rough>) -> FramePlan<T::Rough>;
}

/// The searches for one real arithmetic.
pub trait Pilot<T: Enclosure>: Sync {
    fn real(&self, accuracy: Accuracy) -> Box<dyn Steering<T> + '_>;
    fn complex(&self, accuracy: Accuracy) -> Box<dyn Steering<Complex<T>> + '_>;
    /// Errors in a component need not be small against less than its entry in `floors`.
    fn course<'a>(&'a self, field: &'a Field<T>, floors: &[T], accuracy: Accuracy)
    -> Box<dyn Course<T> + 'a>;
}

/// The search for the transports of a whole batch.
pub trait Convoy<S: Lane>: Sync {
    fn batch(&self, accuracy: Accuracy) -> Box<dyn Steering<Batch<S>> + '_>;
}

/// The searches for every arithmetic.
pub trait Guide:
    Pilot<Ball>
    + Pilot<DoubleBall>
    + Pilot<LongBall>
    + Pilot<Multi>
    + Pilot<WordInterval>
    + Convoy<Ball>
    + Convoy<DoubleBall>
    + Convoy<Complex<Ball>>
    + std::fmt::Debug
    + Send
    + Sync
{
}
