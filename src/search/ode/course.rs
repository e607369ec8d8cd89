//! Step size control for a nonlinear flow.

use super::frames::following;
use super::manifold::StiffStep;
use super::taylor::{FastMode, Guess, Recurrence};
use super::tuning::{Tuning, short_dyadic};
use crate::check::algebra::{Jet, Series};
use crate::check::arithmetic::{Enclosure, Scalar};
use crate::check::ode::{
    Accuracy, Arc, Course, FastRow, Field, FramePlan, MAX_STEPS, Polynomials, SeriesMatrix, has_rough,
};
use crate::error::{Error, Result};
use crate::progress::Progress;
use nalgebra::DMatrix;

const LEAST_FLOOR: f64 = 1e-250;
/// Terms below this many times the allowed error need no more than the rough arithmetic.
const ROUGH_TERMS: f64 = 1e13;
const NEGLIGIBLE_TERMS: f64 = 0.03;
/// Further sweeps do not shrink last terms of this many times the allowed error enough.
const HOPELESS_TERMS: f64 = 1e3;
/// From this |λh| of the fast mode on, a step on the slow manifold settles quickly at any order.
const VERY_STIFF: f64 = 150.0;
const BLOW_UP: &str = "the solution blows up or leaves the domain of the field";

struct ScaledField<'a, T> {
    jet: Jet<'a, T>,
    length: f64,
    tolerance: f64,
    /// About the error that each component may have.
    errors: Vec<f64>,
    /// Whether the polynomials may end as soon as their terms are negligible.
    may_end_early: bool,
    /// The terms of the last two orders, over those errors.
    latest: f64,
}

impl<T: Enclosure> Recurrence<T, 1> for ScaledField<'_, T> {
    fn prepare(&mut self, y: &Polynomials<T, 1>, n: usize) {
        let size = |y: &[[T; 1]]| y[n - 1][0].near_magnitude() * 0.1 + y[n][0].near_magnitude();
        self.latest = match n {
            ..3 => f64::INFINITY,
            _ => y.iter().zip(&self.errors).map(|(y, error)| size(y) / error).sum(),
        };
        self.jet.guess(n, |index| y[index][n][0], has_rough::<T>() && self.latest < ROUGH_TERMS);
    }

    fn is_complete(&self) -> bool {
        self.may_end_early && self.latest < NEGLIGIBLE_TERMS
    }

    fn refuses(&self, share: f64) -> bool {
        share > HOPELESS_TERMS * self.tolerance
    }

    #[inline(always)]
    fn rate(&self, _: &Polynomials<T, 1>, row: usize, _: usize) -> [T; 1] {
        [self.jet.output(row) * self.length]
    }
}

/// What is remembered of the last step that was proposed.
#[derive(Default)]
struct Proposal {
    length: f64,
    /// The size of each component.
    scale: Vec<f64>,
    /// The fast row, if the step is on the slow manifold.
    fast_row: Option<usize>,
}

type JacobianGuesser<'a, T> = Box<dyn FnMut(&[T]) -> DMatrix<f64> + 'a>;

/// Approximate steps of y′ = F(y).
pub struct Stepper<'a, T: Enclosure> {
    field: &'a Field<T>,
    recurrence: ScaledField<'a, T>,
    jacobian: JacobianGuesser<'a, T>,
    floors: Vec<f64>,
    accuracy: Accuracy,
    progress: &'a Progress,
    last: Proposal,
    elapsed: f64,
    next_length: f64,
    /// The length that would have suited the last step, if that was on the slow manifold.
    best_stiff_length: Option<f64>,
    steps: usize,
    /// No step on the slow manifold is tried before this many steps.
    explicit_until: usize,
}

/// The row with the most negative diagonal entry, and minus that entry if it is negative.
fn fastest(jacobian: &DMatrix<f64>) -> (usize, f64) {
    let row = (0..jacobian.nrows())
        .min_by(|&a, &b| jacobian[(a, a)].total_cmp(&jacobian[(b, b)]))
        .expect("not empty");
    (row, (-jacobian[(row, row)]).max(0.0))
}

impl<'a, T: Enclosure> Stepper<'a, T> {
    /// Errors in a component need not be small against less than its entry in `floors`.
    pub fn new(field: &'a Field<T>, floors: &[T], accuracy: Accuracy, progress: &'a Progress) -> Self {
        Self {
            field,
            recurrence: ScaledField {
                jet: field.value().jet(),
                length: 0.0,
                tolerance: accuracy.tolerance().get(),
                errors: vec![0.0; floors.len()],
                may_end_early: false,
                latest: 0.0,
            },
            jacobian: Box::new(field.jacobian_guesser()),
            floors: floors.iter().map(|floor| floor.size() + LEAST_FLOOR).collect(),
            accuracy,
            progress,
            last: Proposal::default(),
            elapsed: 0.0,
            next_length: f64::NAN,
            best_stiff_length: None,
            steps: 0,
            explicit_until: 0,
        }
    }

    /// The state after one step from `state`, unproved.
    pub fn advance(&mut self, state: &[T]) -> Result<Vec<T>> {
        if self.steps >= MAX_STEPS {
            return Err(self.failure(&format!("the budget of {MAX_STEPS} steps ran out")));
        }
        let y = self.propose(state, f64::INFINITY, false)?;
        self.accept();
        Ok(y.iter().map(|y| y.end().midpoint()).collect())
    }

    fn accept(&mut self) {
        self.elapsed += self.last.length;
        self.steps += 1;
    }

    fn failure(&self, cause: &str) -> Error {
        Error::unproved("the flow", format!("{cause} at time {:.6e} after its start", self.elapsed))
    }

    /// Each component's size, given its own. The fast one is as large as what drives it.
    fn scale(&self, own: impl Iterator<Item = f64>, jacobian: &DMatrix<f64>) -> Vec<f64> {
        let mut scale: Vec<f64> = own.zip(&self.floors).map(|(own, floor)| own + floor).collect();
        let (row, stiffness) = fastest(jacobian);
        let others = (0..scale.len()).filter(|&j| j != row);
        let driven = others.map(|j| jacobian[(row, j)].abs() * (scale[j] - self.floors[j]) / stiffness);
        scale[row] = driven.filter(|size| size.is_finite()).fold(scale[row], f64::max);
        scale
    }

    /// A step no longer than `limit` whose last coefficients meet the tolerance. One that `is_for_proof` costs
    /// far more than its guess, so it pays to make it long.
    fn propose(&mut self, state: &[T], limit: f64, is_for_proof: bool) -> Result<Vec<Series<T>>> {
        self.progress.go_on()?;
        let jacobian = (self.jacobian)(state);
        let (row, stiffness) = fastest(&jacobian);
        let stiff_length = self.accuracy.stiff_threshold(if is_for_proof { 2.0 } else { 0.0 }) / stiffness;
        if self.next_length.is_nan() {
            // The first step tries the time in which some slow component changes by its own size.
            let (velocity, slow) = (self.field.value().at(state), (0..state.len()).filter(|&i| i != row));
            let time = slow.map(|i| state[i].size() / velocity[i].size()).fold(f64::INFINITY, f64::min);
            self.next_length = if time > 0.0 && time < 1e100 { time / 256.0 } else { 1.0 };
        }
        let mut length = self.next_length.min(limit);
        // Explicit steps hide how long a step could be, so try the slow manifold now and then.
        let is_capped = length * stiffness > 0.9 * self.accuracy.stable_reach() || self.steps == 0;
        if self.steps >= self.explicit_until
            && length < stiff_length
            && 1.1 * stiff_length < limit
            && is_capped
        {
            length = 1.1 * stiff_length;
        }
        for _ in 0..60 {
            let stiff = length >= stiff_length && self.steps >= self.explicit_until;
            let stable = self.accuracy.stable_reach() / stiffness;
            self.recurrence.may_end_early = !stiff && length >= stable;
            if !stiff {
                length = length.min(stable);
            }
            length = if length < limit { short_dyadic(length) } else { limit };
            let fast = stiff.then(|| FastMode {
                row,
                rate: T::constant(-stiffness * length),
                passes_down: !is_for_proof,
            });
            let order = if stiff && is_for_proof && length * stiffness > VERY_STIFF {
                self.accuracy.stiff_order()
            } else {
                self.accuracy.order
            };
            let (y, excess) = self.attempt(state, &jacobian, length, fast, order);
            // The terms fall geometrically, also past the end of a shorter polynomial.
            let tolerance = self.accuracy.tolerance().get();
            let factor = 0.9 * tolerance.powf(1.0 / order as f64)
                / (excess * tolerance).powf(1.0 / y[0].order() as f64);
            if excess <= 1.0 {
                // Steps on the slow manifold shrink steadily as they near the layer, and a refused one is dear.
                let best = stiff.then_some(length * factor.min(3.0));
                let trend = best.zip(self.best_stiff_length).map_or(1.0, |(now, before)| now / before);
                self.next_length = length * factor.min(3.0) * trend.clamp(0.7, 1.0);
                self.best_stiff_length = best;
                return Ok(y);
            }
            length *= if factor >= 0.1 { factor } else { 0.1 };
            if stiff && length < stiff_length {
                self.explicit_until = self.steps + self.accuracy.sweeps();
            }
            if length < 1e-17 * self.elapsed {
                break;
            }
        }
        Err(self.failure(BLOW_UP))
    }

    /// The polynomials, and their guessed error over the tolerance.
    fn attempt(
        &mut self,
        state: &[T],
        jacobian: &DMatrix<f64>,
        length: f64,
        fast: Option<FastMode<T>>,
        order: usize,
    ) -> (Vec<Series<T>>, f64) {
        self.recurrence.length = length;
        let mut guess = Guess::new(&state.iter().map(|&y| [y]).collect::<Vec<_>>(), fast, order);
        let least = fast.map_or(0.0, |fast| self.scale(state.iter().map(|y| y.size()), jacobian)[fast.row]);
        guess.settle(&mut self.recurrence, 1, least, self.accuracy);
        let own = |(y, floor): (&Vec<[T; 1]>, &f64)| {
            let [value, slope, bend] = [0, 1, 2].map(|n| y[n][0].size());
            // An error in a component that leaves a rest value shifts time, so it counts against the distance from that value.
            let distance = if *floor > LEAST_FLOOR { slope * slope / (2.0 * bend) } else { f64::INFINITY };
            value.min(distance) + slope + bend
        };
        let scale = self.scale(guess.y.iter().zip(&self.floors).map(own), jacobian);
        let error = |row: usize| {
            let jump = (guess.y[row][0][0] - state[row]).midpoint().size();
            let last = guess.y[row].iter().rev().zip([1.0, 0.1]).map(|([c], weight)| weight * c.size());
            (last.sum::<f64>() + jump / 1024.0) / scale[row]
        };
        let excess = (0..scale.len()).map(error).sum::<f64>() / self.accuracy.tolerance().get();
        self.recurrence.errors = scale.iter().map(|size| size * self.accuracy.tolerance().get()).collect();
        self.last = Proposal { length, scale, fast_row: fast.map(|fast| fast.row) };
        (guess.y.into_iter().map(|y| Series::new(y.into_flattened())).collect(), excess)
    }
}

impl<T: Enclosure> Course<T> for Stepper<'_, T> {
    /// The direction of the flow comes first, so that errors along the orbit stay there. Then come
    /// other directions along the slow manifold, and last the fast one.
    fn first_frame(&mut self, centre: &[T]) -> FramePlan<T::Rough> {
        let (velocity, jacobian) = (self.field.value().at(centre), (self.jacobian)(centre));
        let ((fast, stiffness), scale) =
            (fastest(&jacobian), self.scale(centre.iter().map(|y| y.size()), &jacobian));
        let pace = |row: &usize| velocity[*row].size() / scale[*row];
        let mut rows: Vec<usize> = (0..centre.len()).filter(|&row| row != fast).collect();
        rows.sort_by(|a, b| pace(b).total_cmp(&pace(a)));
        rows.push(fast);
        let entry = |i: usize, j: usize| match j {
            0 => velocity[i].to_rough(),
            _ if i == fast && rows[j] != i && stiffness > 0.0 => {
                T::Rough::constant(jacobian[(i, rows[j])] / stiffness)
            }
            _ => T::Rough::constant(f64::from(i == rows[j])),
        };
        following(&DMatrix::from_fn(centre.len(), centre.len(), entry), &scale)
    }

    fn arc(&mut self, centre: &[T], limit: f64, refusals: usize) -> Result<Arc<T>> {
        let y = self.propose(
            centre,
            if refusals == 0 { limit } else { short_dyadic(0.6 * self.last.length) },
            true,
        )?;
        if refusals > 0 && self.last.length < 1e-17 * self.elapsed {
            return Err(self.failure(BLOW_UP));
        }
        let resolution = self.accuracy.jacobian_resolution();
        let shares = |share: f64| self.last.scale.iter().map(|size| share * size).collect();
        // A proved error far above the guessed one is worth a few shorter tries.
        let allowance =
            shares(if refusals < 4 { 300.0 * self.accuracy.tolerance().get() } else { f64::INFINITY });
        Ok(Arc {
            length: self.last.length,
            y,
            order: self.accuracy.order,
            radii: shares(8e-3 * resolution),
            allowance,
            resolution,
        })
    }

    fn fast_row(
        &mut self,
        system: &SeriesMatrix<T::Rough>,
        basis: &DMatrix<T::Rough>,
    ) -> Option<FastRow<T::Rough>> {
        StiffStep { system, basis, row: self.last.fast_row?, sharp: 0, accuracy: self.accuracy }
            .slow_manifold()
    }

    fn next_frame(&mut self, image: &DMatrix<T::Rough>) -> FramePlan<T::Rough> {
        self.accept();
        following(image, &self.last.scale)
    }
}
