//! No eigenvalue at large K or |s|, on a whole cell (`proofs/region.md`, Lemma R12).

use super::chart::Cell;
use super::equations::{Depth, Number, Ring};
use super::front::{FrontPlan, Fronts, Piece};
use super::model::{Held, Model, Variable};
use crate::check::arithmetic::{Backend, Mag};
use crate::check::spectrum::{self, least_rates};
use crate::error::Result;
use crate::threads::on_large_stack;
use std::iter::once;

/// The stretches into which a step is cut.
const PARTS: usize = 12;
/// On the rear tail, the envelopes grow at this rate.
const GROWTH: f64 = 0.09375;
const ITERATIONS: usize = 100;

/// Bounds of the fronts on one stretch of the line.
struct Stretch {
    /// Its least length, and the ranges of S and of the drift of z.
    cell: spectrum::Cell,
    longest: f64,
    /// S, |γ|, δgS and δεhS.
    gains: [Mag; 4],
}

/// Stretches that cover the line, from behind to ahead.
pub struct Exclusion<T> {
    stretches: Vec<Stretch>,
    /// Ahead of the cut, S falls at least at this rate.
    decay: T,
}

/// Across a stretch, y becomes at most the larger of two values of carry·y + gain·source.
struct Sweep(Vec<[[Mag; 2]; 2]>);

impl Sweep {
    /// Bounds of y on each stretch. The sweep comes from behind, or else from ahead.
    fn bounds(&self, is_forward: bool, source: impl Fn(usize) -> Mag) -> Vec<Mag> {
        let (count, mut entering) = (self.0.len(), Mag::ZERO);
        let mut bounds = vec![Mag::ZERO; count];
        for i in (0..count).map(|i| if is_forward { i } else { count - 1 - i }) {
            let [short, long] = self.0[i].map(|[carry, gain]| carry * entering + gain * source(i));
            (bounds[i], entering) = (entering.max(short.max(long)), short.max(long));
        }
        bounds
    }
}

impl<T: Backend> Exclusion<T> {
    pub fn new(cell: &Cell, plan: &FrontPlan) -> Result<Self> {
        on_large_stack(|| Self::of(&Fronts::prove(cell, plan, Variable::Plain)?))
    }

    pub(super) fn of(fronts: &Fronts<T>) -> Result<Self> {
        let (epsilon, one) = (fronts.chart.epsilon, Model::exact(1.0));
        let delta = fronts.chart.delta();
        let gains = |at: &Depth<Model<T>>, l: Model<T>, s: Model<T>| {
            [s, epsilon * at.h + at.w * l, delta * at.w * at.alpha * s, delta * epsilon * at.h * s]
        };
        // The gains, the drift, and the length of the whole step if it kept its pace.
        let functions = |Piece { length, depth, l, q }: &Piece<T>| {
            let [v, n, _] = depth.parts(epsilon, *l);
            let [a, b, c, d] = gains(depth, *l, (one + epsilon + epsilon) * depth.y * *q * n.inverse());
            [a, b, c, d, n - depth.w * *l, *length * n * (v * *q).inverse()]
        };
        let ends = |range: T| [range.lower().max(0.0), range.upper()];
        let stretch = |[a, b, c, d, drift, length]: [T; 6], is_tail: bool| {
            let [shortest, longest] = ends(length / PARTS as f64);
            let cell = spectrum::Cell::of_electrons(shortest, is_tail, ends(a), ends(drift));
            Stretch { cell, longest, gains: [a, b, c, d].map(T::magnitude) }
        };

        let (edge, rear) = (fronts.edge()?, fronts.rear());
        let [a, b, c, d] = gains(&rear.depth, rear.l, rear.density).map(|gain| gain.range());
        let mut behind = stretch([a, b, c, d, T::zero(), T::zero()], true);
        let twice = (rear.depth.w * rear.l).range() * 2.0;
        let most = T::one() / rear.eta.range().lower().max(0.0) - twice;
        behind.cell.drift = [(rear.least_drift - twice).lower().max(0.0), most.upper()];
        let steps = fronts.between_cuts().iter().rev().flat_map(|piece| {
            let ranges = functions(piece).map(|function| function.ranges(PARTS));
            (0..PARTS).rev().map(move |part| stretch(ranges.each_ref().map(|range| range[part]), false))
        });
        let ahead = stretch(functions(&edge).map(|function| function.range()), true);
        let stretches = once(behind).chain(steps).chain([ahead]).collect();
        Ok(Self { stretches, decay: (edge.depth.w * edge.l).range() })
    }

    /// A sweep at that `rate`. Each tail adds its own `shifts` to it, the rear one first.
    fn sweep(&self, rate: impl Fn(usize) -> T, shifts: [T; 2]) -> Sweep {
        let crossing = |(i, stretch): (usize, &Stretch)| {
            if stretch.cell.is_tail {
                let rate = (rate(i) + shifts[usize::from(i > 0)]).lower().max(0.0);
                return [[Mag::ZERO, (T::one() / rate).magnitude()]; 2];
            }
            // No true rate is negative.
            let rate = T::constant(rate(i).lower().max(0.0));
            [stretch.cell.length, stretch.longest].map(|length| {
                let carry = (-rate * length).exp();
                [carry.magnitude(), ((-carry + 1.0) / rate).magnitude().min(T::constant(length).magnitude())]
            })
        };
        Sweep(self.stretches.iter().enumerate().map(crossing).collect())
    }

    /// True only if no K ≥ `k` has an eigenvalue with Re s ≥ 0 and |s| ≥ `radius`.
    pub fn holds(&self, k: f64, radius: f64) -> bool {
        if !(k > 0.0 && radius >= 0.0) {
            return false;
        }
        let cells = Vec::from_iter(self.stretches.iter().map(|stretch| stretch.cell));
        let (rates, growth, zero) =
            (least_rates(&cells, T::one(), k, radius), T::constant(GROWTH), T::zero());
        let flux = self.sweep(|i| T::constant(cells[i].drift[0]) + rates[i], [-growth, zero]);
        let electrons = self.sweep(|i| T::constant(rates[i]), [growth, zero]);
        let ions = self.sweep(|_| zero, [growth, self.decay]);
        let fields = [-growth, growth].map(|shift| self.sweep(|_| T::constant(k), [shift, zero]));

        // Envelopes of |E| and |r|.
        let (gain, half) = (|i: usize, which: usize| self.stretches[i].gains[which], Mag::power_of_two(-1));
        let (mut field, mut charge) = (vec![Mag::ONE; cells.len()], vec![Mag::ONE; cells.len()]);
        for _ in 0..ITERATIONS {
            let flux = flux.bounds(true, |i| charge[i] + gain(i, 1) * field[i]);
            let ratio = electrons.bounds(false, |i| flux[i]);
            let ions = ions.bounds(false, |i| gain(i, 2) * ratio[i] + gain(i, 3) * field[i]);
            let [behind, ahead] =
                [0, 1].map(|side| fields[side].bounds(side == 0, |i| ions[i] + gain(i, 0) * ratio[i]));
            let mean = Vec::from_iter(behind.iter().zip(ahead).map(|(&a, b)| (a + b) * half));
            let mut pairs = mean.iter().zip(&field).chain(ions.iter().zip(&charge));
            if pairs.all(|(new, old)| new < old && old.is_finite()) {
                return true;
            }
            field = mean.iter().map(|&bound| bound + Mag::ONE).collect();
            charge = ions.iter().map(|&bound| bound + Mag::power_of_two(-3)).collect();
        }
        false
    }
}
