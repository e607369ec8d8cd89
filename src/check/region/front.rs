//! The fronts of a cell, between two cuts and on both tails (`proofs/region.md`, Lemmas R6 and R7).

use super::STEP;
use super::chart::{Axis, Cell, Chart, span};
use super::equations::{Depth, Number, Ring};
use super::errors::{Comparison, self_consistent};
use super::model::{Held, Model, Polynomial, Size, Variable};
use crate::check::arithmetic::{Backend, Enclosure, Mag, Multi};
use crate::error::{Result, require};

/// The guesses for the fronts of a cell. None of them is trusted.
#[derive(Clone, Debug)]
pub struct FrontPlan {
    /// Those of √D and ln b.
    pub axes: [Axis; 2],
    /// The values of t = ln y at which the steps start and end.
    pub knots: Vec<f64>,
    /// ℓ and q on each step.
    pub steps: Vec<[Polynomial; 2]>,
    /// α and h on each step.
    pub ionization: Vec<[Polynomial; 2]>,
    /// The step at which the graph ahead starts. Those before it only sharpen the front.
    pub first: usize,
}

/// The front on one step, or on the tail ahead.
pub(super) struct Piece<T> {
    pub length: Model<T>,
    pub depth: Depth<Model<T>>,
    pub l: Model<T>,
    pub q: Model<T>,
}

/// The size of the defect of a `guess` on a step of that `length`, in the time that runs from 0 to 1 on it.
pub(super) fn defect<T: Enclosure, V: Held<T>>(guess: &V::Guess, rate: V, length: Model<T>) -> Size {
    (V::from(length) * rate - V::derivative(guess) * V::exact(2.0)).size()
}

/// Holds the values of a `function`.
pub(super) fn interval<T: Backend>(function: Model<T>) -> Multi {
    function.range().to_multi()
}

/// Holds the front at each point of a chart, on successive steps.
pub(super) struct Fronts<'a, T> {
    pub chart: Chart<T>,
    plan: &'a FrontPlan,
    pieces: Vec<Piece<T>>,
}

/// The front behind the rear cut.
pub(super) struct Rear<T> {
    /// It has 0 in place of 2 + Y.
    pub depth: Depth<Model<T>>,
    pub l: Model<T>,
    pub density: Model<T>,
    /// 2 + Y is at least as large as a member of it.
    pub least_drift: T,
    /// 1/(2 + Y).
    pub eta: Model<T>,
    /// Bounds the rate by x at which the weight of slopes falls.
    pub fall: Mag,
    /// Bounds the slopes of ln p and of ln pη.
    pub skew: Mag,
}

impl<'a, T: Backend> Fronts<'a, T> {
    /// Lemma R6. √D takes the variable `root`.
    pub fn prove(cell: &Cell, plan: &'a FrontPlan, root: Variable) -> Result<Self> {
        let FrontPlan { knots, steps, first, .. } = plan;
        let is_in_order = knots.is_sorted_by(|a, b| a < b) && *first < steps.len();
        require(is_in_order && knots.len() == steps.len() + 1, STEP, "its steps are out of order")?;
        let chart = Chart::new(cell, plan.axes, root)?;
        let piece = |(j, [l, q]): (usize, &[Polynomial; 2])| Piece {
            length: Model::number(T::constant(knots[j + 1]) - knots[j]),
            depth: chart.depth([knots[j], knots[j + 1]], plan.ionization.get(j)),
            l: Model::polynomial(l),
            q: Model::polynomial(q),
        };
        let pieces = steps.iter().enumerate().map(piece).collect();
        let mut fronts = Self { chart, plan, pieces };
        let is_allowed = |l: T| l.lower() >= -0.125 && l.upper() <= 1.0;
        require(
            fronts.pieces.iter().all(|piece| is_allowed(piece.l.range())),
            STEP,
            "the guess of ℓ is wild",
        )?;
        let errors = fronts.errors()?;
        for (piece, [l, q]) in fronts.pieces.iter_mut().zip(errors) {
            (piece.l, piece.q) = (piece.l.widen(l), piece.q.widen(q));
        }
        Ok(fronts)
    }

    /// The steps between the cuts of the graphs.
    pub fn between_cuts(&self) -> &[Piece<T>] {
        &self.pieces[self.plan.first..]
    }

    /// The depth at which the step of that `index` among them starts.
    pub fn depth_at(&self, index: usize) -> Model<T> {
        Model::number(T::constant(self.plan.knots[self.plan.first + index]).exp())
    }

    /// The errors of ℓ and q on each step, while the pieces hold the guesses.
    fn errors(&self) -> Result<Vec<[Size; 2]>> {
        let (epsilon, pieces) = (self.chart.epsilon, &self.pieces);
        let ([edge, rear], last) = (self.cuts(), pieces.len() - 1);
        let q_start = span(self.least_q(&edge), T::one() / (-epsilon.range() / 8.0 + 1.0));
        let q_start = Model::within(q_start, self.chart.crude_slope(edge.y.range()));
        // For each step, the defect of ℓ and its jump at the rear end; and those of q, at the other end.
        let flaws = |(j, (piece, step)): (usize, (&Piece<T>, &[Polynomial; 2]))| {
            let Piece { length, depth, l, q } = *piece;
            let l_before = if j == last { self.rear_l(&rear) } else { pieces[j + 1].l.at_end(false) };
            let q_before = if j == 0 { q_start } else { pieces[j - 1].q.at_end(true) };
            [
                (defect(&step[0], depth.l_rate(epsilon, l, q), length), (l_before - l.at_end(true)).size()),
                (defect(&step[1], depth.q_rate(epsilon, l, q), length), (q_before - q.at_end(false)).size()),
            ]
        };
        let flaws: Vec<_> = pieces.iter().zip(&self.plan.steps).enumerate().map(flaws).collect();
        let coarse: Vec<_> =
            pieces.iter().map(|at| (at.depth.map(Model::coarse), at.l.coarse(), at.q.coarse())).collect();
        let epsilon = epsilon.coarse();

        self_consistent(pieces.len(), |tube| {
            let (mut errors, mut carried) = (vec![[Size::ZERO; 2]; pieces.len()], Size::ZERO);
            for (j, (depth, l, _)) in coarse.iter().enumerate() {
                let (length, (defect, jump)) = (pieces[j].length, flaws[j][1]);
                let forcing = defect + (length * depth.q_by_l(epsilon, l.widen(tube[j]))).size() * tube[j];
                [[errors[j][1]], [carried]] =
                    Comparison::of(&[[-length]]).step(&[carried + jump], &[forcing])?;
            }
            carried = Size::ZERO;
            for (j, (depth, l, q)) in coarse.iter().enumerate().rev() {
                let (length, (defect, jump)) = (pieces[j].length, flaws[j][0]);
                let (l, q) = (l.widen(tube[j]), q.widen(errors[j][1]));
                let [by_l, by_q] = depth.l_gradient(epsilon, l, q);
                let [rate, _] = depth.map(interval).l_gradient(interval(epsilon), interval(l), interval(q));
                let cap = |_| (-(interval(length) * rate)).upper();
                let forcing = defect + (length * by_q).size() * errors[j][1];
                [[errors[j][0]], [carried]] =
                    Comparison::capped(&[[-(length * by_l)]], cap).step(&[carried + jump], &[forcing])?;
            }
            Ok((errors.iter().map(|[l, _]| *l).collect(), errors))
        })
    }

    /// The explicit functions at the cuts, ahead and behind.
    fn cuts(&self) -> [Depth<Model<T>>; 2] {
        [(0, false), (self.pieces.len() - 1, true)]
            .map(|(j, end)| self.pieces[j].depth.map(|f| f.at_end(end)))
    }

    /// Ahead of the `cut`, q ≥ wα/(1 + ε) of the cut.
    fn least_q(&self, cut: &Depth<Model<T>>) -> T {
        cut.w.range() * cut.alpha.range() / (self.chart.epsilon.range() + 1.0)
    }

    /// Behind the `cut`, |ℓ| ≤ 16/(15(1 + Y)) of the cut.
    fn rear_l(&self, cut: &Depth<Model<T>>) -> Model<T> {
        let most = (T::constant(16.0) / 15.0 / (cut.drift.range() - 1.0).lower().max(1.0)).magnitude();
        Model::within(T::zero().widen(most), self.chart.crude_slope(cut.y.range()))
    }

    /// Lemma R7(a): the front ahead of the first cut of the graphs. It has no length.
    pub fn edge(&self) -> Result<Piece<T>> {
        let first = self.plan.first;
        let cut = self.pieces[first].depth.map(|f| f.at_end(false));
        let slope = self.chart.crude_slope(cut.y.range());
        let between = |lower: T, upper: T| Model::within(span(lower, upper), slope);
        let least_l = (Model::exact(2.0) - cut.drift + cut.w * self.pieces[first].l.at_end(false)).range();
        require(least_l.is_positive(), STEP, "the cut ahead is too near")?;
        let depth = Depth {
            y: Model::within(span(T::zero(), cut.y.range()), Mag::ZERO),
            w: between(cut.w.range(), T::one()),
            drift: between(T::constant(2.0), cut.drift.range()),
            alpha: between(cut.alpha.range(), T::one()),
            h: between(cut.h.range(), self.chart.b.range() + 1.0),
        };
        let q = between(self.least_q(&cut), T::one() / (self.chart.least_epsilon * least_l + 1.0));
        Ok(Piece { length: Model::exact(0.0), depth, l: between(least_l, T::one()), q })
    }

    /// Lemma R7(b): the front behind the last cut.
    pub fn rear(&self) -> Rear<T> {
        let [_, cut] = self.cuts();
        let (y, epsilon, one) = (cut.y.range(), self.chart.epsilon, Model::exact(1.0));
        let (slope, l, delta) = (self.chart.crude_slope(y), self.rear_l(&cut), self.chart.delta());
        let [w, alpha, h] =
            [cut.w, cut.alpha, cut.h].map(|f| Model::within(span(T::zero(), f.range()), slope));
        // The functions between `least` and the largest of `most`, with slopes that are not bounded.
        let between = |least: Model<T>, most: &[Model<T>]| {
            let excess =
                most.iter().fold(Mag::ZERO, |excess, &f| excess.max((f - least).range().positive_part()));
            least + Model::within(T::between(0.0, excess.get()), Mag::INFINITY)
        };
        let eta = between(delta, &[cut.drift.inverse()]);
        let charge = cut.y * self.pieces[self.pieces.len() - 1].q.at_end(true);
        let most = [charge * cut.drift.inverse(), Model::number(alpha.range().ceiling() * 16.0 / 15.0)];
        // Q/n.
        let share = between(charge * delta, &most) * (one - w * l * eta).inverse();
        let density = share * (one + epsilon + epsilon);
        Rear {
            depth: Depth { y: cut.y, w, drift: Model::exact(0.0), alpha, h },
            l,
            density: density.with_slope(density.size().value * slope),
            least_drift: cut.drift.range(),
            eta: eta.with_slope(slope),
            fall: ((share * (epsilon * l + one)).range() * 2.0 / (y + 32.0)).magnitude(),
            skew: slope,
        }
    }
}
