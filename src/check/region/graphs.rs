//! The two spaces of solutions, as graphs that are carried inward (`proofs/region.md`, Lemma R8).

use super::STEP;
use super::equations::{Number, Point, Ring, Side, System, mismatch};
use super::errors::{Comparison, self_consistent};
use super::front::{Fronts, Piece, Rear, defect, interval};
use super::model::{Held, Model, Size};
use crate::check::algebra::Majorant;
use crate::check::arithmetic::{Backend, Enclosure, Mag};
use crate::error::{Result, require};
use std::array::from_fn;

/// The guesses of both graphs, on each step from the cut ahead on. None of them is trusted.
#[derive(Clone, Debug)]
pub struct GraphPlan<G> {
    pub steps: Vec<[G; 6]>,
    /// The first step of the graph behind.
    pub middle: usize,
}

/// The linear problem, for real or complex functions `V`.
pub(super) struct Problem<T, V> {
    pub point: Point<Model<T>>,
    /// It has Re s = 0.
    pub s: V,
    /// The highest grade of the terms that its products keep.
    pub degree: usize,
}

/// Holds the graph Z of one side, at one depth.
struct Graph<V> {
    guess: [V; 6],
    error: [Size; 6],
}

fn widened<T, V: Held<T>>(guess: &[V; 6], tube: &[Size]) -> [V; 6] {
    from_fn(|i| guess[i].widen(tube[i]))
}

/// Holds the middle between the `guess` and each graph in the `tube`.
fn halfway<T, V: Held<T>>(guess: &[V; 6], tube: &[Size]) -> [V; 6] {
    from_fn(|i| guess[i].widen(tube[i] * Size { value: Mag::power_of_two(-1), slope: Mag::ZERO }))
}

impl<T: Backend, V: Held<T>> Problem<T, V> {
    /// Holds det(1 − Z⁻Z⁺) where the graphs meet.
    pub fn mismatch(&self, fronts: &Fronts<T>, plan: &GraphPlan<V::Guess>) -> Result<V> {
        let (pieces, guesses, middle) = (fronts.between_cuts(), &plan.steps, plan.middle);
        require(guesses.len() == pieces.len() && middle < pieces.len(), STEP, "its steps are out of order")?;
        let advance = |side| move |graph, j: usize| self.advance(side, graph, &pieces[j], &guesses[j]);
        let ahead = self.ahead(&fronts.edge()?, &guesses[0])?;
        let ahead = (0..middle).try_fold(ahead, advance(Side::Ahead))?;
        let behind = self.behind(&fronts.rear(), &guesses[pieces.len() - 1])?;
        let behind = (middle..pieces.len()).rev().try_fold(behind, advance(Side::Behind))?;
        let [behind, ahead] = [behind, ahead].map(|graph| widened(&graph.guess, &graph.error));
        Ok(mismatch(&behind, &ahead, fronts.depth_at(middle).into()))
    }

    fn system(&self, side: Side, piece: &Piece<T>) -> System<Model<T>> {
        let cut = |function: Model<T>| function.truncated(self.degree);
        piece.depth.map(cut).system(side, &self.point, cut(piece.l), cut(piece.q))
    }

    /// At the cut ahead, where the `first` step starts.
    fn ahead(&self, edge: &Piece<T>, first: &[V::Guess; 6]) -> Result<Graph<V>> {
        let real = self.system(Side::Ahead, edge);
        let tail = real.at_rate(&self.point, self.s);
        let (guess, cheap) = (first.each_ref().map(|z| V::polynomial(z).at_end(false)), tail.map(V::coarse));
        let (defect, centre) =
            (tail.riccati(&guess).map(|rate| (tail.pace * rate).size()), guess.map(V::coarse));
        let error = self_consistent(6, |tube| {
            let jacobian =
                cheap.jacobian(&halfway(&centre, tube)).map(|row| row.map(|entry| cheap.pace * entry));
            let error = Comparison::of(&jacobian).tail(&defect, Mag::ZERO, Mag::ZERO)?;
            Ok((error.to_vec(), error))
        })?;
        // The solutions must decay faster than y, whose rate is 1/pace.
        Graph { guess, error }.with_growth_below(&tail, real.pace.inverse().range())
    }

    /// At the cut behind, where the `last` step ends.
    fn behind(&self, rear: &Rear<T>, last: &[V::Guess; 6]) -> Result<Graph<V>> {
        let matrix = rear.depth.matrix(&self.point, rear.l, rear.density);
        let tail =
            System { side: Side::Behind, matrix, pace: Model::exact(1.0) }.at_rate(&self.point, self.s);
        let (guess, cheap) = (last.each_ref().map(|z| V::polynomial(z).at_end(true)), tail.map(V::coarse));
        // The first three entries are the row σ, which is divided by 2 + Y.
        let scaled = |row: usize, entry: V, damped: V| {
            if row < 3 { V::from(rear.eta) * entry - damped } else { entry }
        };
        let (rate, centre) = (tail.riccati(&guess), guess.map(V::coarse));
        let defect = from_fn(|i| scaled(i, rate[i], guess[i]).size());
        let error = self_consistent(6, |tube| {
            let jacobian = cheap.jacobian(&halfway(&centre, tube));
            let jacobian =
                from_fn(|i| from_fn(|j| scaled(i, jacobian[i][j], V::exact(u8::from(i == j).into()))));
            let error = Comparison::of(&jacobian).tail(&defect, rear.fall, rear.skew)?;
            Ok((error.to_vec(), error))
        })?;
        Graph { guess, error }.with_growth_below(&tail, self.point.k.range())
    }

    /// Carries a `graph` over the next step inward.
    fn advance(
        &self,
        side: Side,
        graph: Graph<V>,
        piece: &Piece<T>,
        step: &[V::Guess; 6],
    ) -> Result<Graph<V>> {
        let (system, is_forward) =
            (self.system(side, piece).at_rate(&self.point, self.s), side == Side::Ahead);
        let guess = step.each_ref().map(V::polynomial);
        let start = from_fn(|i| graph.error[i] + (graph.guess[i] - guess[i].at_end(!is_forward)).size());
        let rate = system.riccati(&guess);
        let defect = from_fn(|i| defect(&step[i], system.pace * rate[i], piece.length));

        let (cheap, centre) = (system.map(V::coarse), guess.map(V::coarse));
        let length = if is_forward { piece.length } else { -piece.length };
        let [epsilon, l, q] = [self.point.epsilon, piece.l, piece.q].map(interval);
        let (pace, paces) =
            (cheap.pace * V::from(length), piece.depth.map(interval).pace(epsilon, l, q) * interval(length));
        let error = self_consistent(6, |tube| {
            let by_x = cheap.jacobian(&halfway(&centre, tube));
            let cap = |i: usize| (paces * by_x[i][i].range().to_multi()).upper();
            let jacobian = by_x.each_ref().map(|row| row.map(|entry| pace * entry));
            let [within, end] = Comparison::capped(&jacobian, cap).step(&start, &defect)?;
            Ok((within.to_vec(), end))
        })?;
        Ok(Graph { guess: guess.map(|z| z.at_end(is_forward)), error })
    }
}

impl<V> Graph<V> {
    /// Checks that the solutions on the graph grow into the `tail` at a rate strictly below each `rate`.
    fn with_growth_below<T: Enclosure>(self, tail: &System<V>, rate: T) -> Result<Self>
    where
        V: Held<T>,
    {
        let matrix = tail.reduced(&widened(&self.guess, &self.error));
        let outward = |i: usize| if tail.side == Side::Ahead { matrix[i][i] } else { -matrix[i][i] }.range();
        let majorant = Majorant::new(matrix.len(), outward, |i, j| matrix[i][j].size().value);
        let is_slow =
            majorant.steady_bound(T::constant(rate.lower()), &vec![T::one(); matrix.len()]).is_some();
        require(is_slow, STEP, "the solutions on a graph may grow too fast on its tail")?;
        Ok(self)
    }
}
