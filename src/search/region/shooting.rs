//! The front and the two graphs at one point, in floats.

use super::collocation::{Collocation, LAST, Values, node};
use crate::check::region::equations::{Depth, Number, Point, Ring, Side, mismatch};
use crate::check::region::{Pair, Polynomial};
use std::array::from_fn;

/// The steps past each cut, on which a crude start is forgotten.
pub const SPARE: usize = 2;
/// The graphs meet near this t. For s = 0 each has a pole some way past it.
pub const MEETING: f64 = -0.9;

impl Ring for f64 {
    fn exact(value: f64) -> Self {
        value
    }

    fn is_zero(&self) -> bool {
        false
    }
}

impl Number for f64 {
    fn inverse(self) -> Self {
        1.0 / self
    }
}

/// A real or complex number, six of which are `N` floats.
pub trait Flat<const N: usize>: Ring + From<f64> {
    type Guess;

    fn guesses(parts: [Polynomial; N]) -> [Self::Guess; 6];
    fn pack(graph: [Self; 6]) -> [f64; N];
    fn unpack(floats: &[f64; N]) -> [Self; 6];
}

impl Flat<6> for f64 {
    type Guess = Polynomial;

    fn guesses(parts: [Polynomial; 6]) -> [Polynomial; 6] {
        parts
    }

    fn pack(graph: [Self; 6]) -> [f64; 6] {
        graph
    }

    fn unpack(floats: &[f64; 6]) -> [Self; 6] {
        *floats
    }
}

impl Flat<12> for Pair<f64> {
    type Guess = Pair<Polynomial>;

    fn guesses(parts: [Polynomial; 12]) -> [Self::Guess; 6] {
        from_fn(|i| Pair { re: parts[2 * i], im: parts[2 * i + 1] })
    }

    fn pack(graph: [Self; 6]) -> [f64; 12] {
        from_fn(|i| if i % 2 == 0 { graph[i / 2].re } else { graph[i / 2].im })
    }

    fn unpack(floats: &[f64; 12]) -> [Self; 6] {
        from_fn(|i| Pair { re: floats[2 * i], im: floats[2 * i + 1] })
    }
}

/// How far the cuts lie from y = 1: ahead in t, and behind in x. The crude bounds of the tails die out on the way.
#[derive(Clone, Copy)]
pub struct Reach {
    pub edge: f64,
    pub rear: f64,
    /// A factor on the steps near the meeting, and the longest step in t behind.
    pub core: f64,
    pub stride: f64,
}

impl Reach {
    /// Enough for slopes in ε.
    pub const SHARP: Self = Self { edge: 64.0, rear: 135.0, core: 1.0, stride: 0.14 };
}

/// ε/√D.
pub fn scale(b: f64) -> f64 {
    (b * (-b).exp()).sqrt()
}

/// Finds fronts near one ε and b, on the same steps.
#[derive(Clone)]
pub struct Shooting {
    /// The ends of the steps in t = ln y, with the spare ones.
    pub knots: Vec<f64>,
    point: Point<f64>,
    pub depths: Vec<[Depth<f64>; LAST + 1]>,
    pub l: Vec<Values<1>>,
    pub q: Vec<Values<1>>,
    steps: Vec<(Collocation<1>, Collocation<1>)>,
}

impl Shooting {
    pub fn new(epsilon: f64, b: f64, reach: Reach) -> Self {
        // Behind, the speed of y is about the density of a front without diffusion.
        let (mut rear, mut distance, mut density) = (1.0, 0.0, 1.0);
        while distance < reach.rear {
            let Depth { w, alpha, drift, .. } = depth(epsilon, b, rear);
            density += (alpha - density) * w / (drift - 1.0);
            (rear, distance) = (rear + 1.0, distance + drift / ((drift - 2.0) * density));
        }
        let outward = |is_past: &dyn Fn(f64) -> bool, next: &dyn Fn(f64) -> f64| {
            let mut knots = vec![0.0];
            while knots.len() <= SPARE || !is_past(knots[knots.len() - 1 - SPARE]) {
                knots.push(next(knots[knots.len() - 1]));
            }
            knots
        };
        // The crude bound of q at the cut needs short steps there.
        let mut knots = outward(&|t| t < -reach.edge, &|t| {
            t - (0.2 * reach.core - 0.3 * t * if t > -2.0 { reach.core } else { 1.0 })
                .min(5.0)
                .min(0.05 / epsilon.max(0.1) + 0.5 * (t + reach.edge).abs())
        });
        knots.reverse();
        let length = |y: f64| {
            let is_ionizing = depth(epsilon, b, y).alpha > 1e-9;
            let steepness = if is_ionizing { epsilon * y * (1.0 + b.min(4.0)) } else { 0.0 };
            (0.4 / steepness).min(reach.stride)
        };
        knots.extend(&outward(&|t| t.exp() > rear, &|t| t + length(t.exp()))[1..]);
        let count = knots.len() - 1;
        Self {
            knots,
            point: Point::new(epsilon, 0.0),
            depths: Vec::new(),
            l: vec![[[0.0]; LAST + 1]; count],
            q: vec![[[0.0]; LAST + 1]; count],
            steps: vec![Default::default(); count],
        }
    }

    /// Finds the front, by sweeps of q towards the rear and of ℓ towards the edge.
    pub fn solve(&mut self, epsilon: f64, b: f64) -> Option<()> {
        self.point = Point::new(epsilon, 0.0);
        let at = |ends: &[f64], i| (ends[0] + (ends[1] - ends[0]) * (node(i) + 1.0) / 2.0).exp();
        self.depths = self.knots.windows(2).map(|ends| from_fn(|i| depth(epsilon, b, at(ends, i)))).collect();
        for _ in 0..60 {
            let (mut start, mut change) = ([1.0 / (1.0 + epsilon)], 0.0f64);
            for (j, depths) in self.depths.iter().enumerate() {
                let (half, l) = (self.half(j), self.l[j]);
                let rate = |i: usize, q: &[f64; 1]| [half * depths[i].q_rate(epsilon, l[i][0], q[0])];
                self.q[j] = self.steps[j].1.solve(true, start, rate)?;
                start = self.q[j][LAST];
            }
            start = [0.0];
            for (j, depths) in self.depths.iter().enumerate().rev() {
                let (half, q) = (self.half(j), self.q[j]);
                let rate = |i: usize, l: &[f64; 1]| [half * depths[i].l_rate(epsilon, l[0], q[i][0])];
                let l = self.steps[j].0.solve(false, start, rate)?;
                change = change.max((l[0][0] - self.l[j][0][0]).abs());
                (self.l[j], start) = (l, l[0]);
            }
            if change < 1e-10 {
                return Some(());
            }
        }
        None
    }

    /// The first knot from `t` on.
    pub fn knot(&self, t: f64) -> usize {
        self.knots.partition_point(|&knot| knot < t)
    }

    fn half(&self, step: usize) -> f64 {
        (self.knots[step + 1] - self.knots[step]) / 2.0
    }
}

/// Finds the graphs of similar problems, each from the last.
#[derive(Default)]
pub struct Graphs<const N: usize>(Vec<Collocation<N>>);

impl<const N: usize> Graphs<N> {
    /// The graph on each step of a `front`, at s = q² − k². They meet at the knot `middle`.
    pub fn solve<V: Flat<N>>(
        &mut self,
        front: &Shooting,
        middle: usize,
        k: f64,
        q: V,
    ) -> Option<Vec<Values<N>>> {
        let (point, count, s) = (Point { k, ..front.point }, front.steps.len(), q * q - V::from(k * k));
        self.0.resize_with(count, Collocation::default);
        let mut values = vec![[[0.0; N]; LAST + 1]; count];
        let mut carry = |side: Side, start: [f64; N], j: usize| {
            let system =
                |i: usize| front.depths[j][i].system(side, &point, front.l[j][i][0], front.q[j][i][0]);
            let systems = from_fn::<_, { LAST + 1 }, _>(|i| system(i).at_rate(&point, s));
            let (half, is_forward) = (V::from(front.half(j)), side == Side::Ahead);
            let rate = |i: usize, z: &[f64; N]| {
                V::pack(systems[i].riccati(&V::unpack(z)).map(|rate| half * systems[i].pace * rate))
            };
            values[j] = self.0[j].solve(is_forward, start, rate)?;
            Some(values[j][if is_forward { LAST } else { 0 }])
        };
        let start = V::pack(from_fn(|i| if i == 0 { V::from(1.0) - q } else { V::from(0.0) }));
        (0..middle).try_fold(start, |z, j| carry(Side::Ahead, z, j))?;
        let start = V::pack([0.0, 0.0, 0.0, 0.0, 0.5 / (k * k), -0.5 / k].map(V::from));
        (middle..count).rev().try_fold(start, |z, j| carry(Side::Behind, z, j))?;
        Some(values)
    }
}

fn depth(epsilon: f64, b: f64, y: f64) -> Depth<f64> {
    let (screening, exponent) = (epsilon * y, b * (epsilon * y).exp_m1());
    let deficit = if screening == 0.0 { y } else { -(-screening).exp_m1() / epsilon };
    let alpha = (-exponent).exp();
    Depth { y, w: (-screening).exp(), drift: 2.0 + deficit, alpha, h: alpha * (1.0 + b + exponent) }
}

/// An estimate of k₀/Λ*, by the secant method from the paper's 1/4.
pub fn neutral(epsilon: f64, b: f64) -> Option<f64> {
    let (mut front, mut graphs) = (Shooting::new(epsilon, b, Reach::SHARP), Graphs::<6>::default());
    front.solve(epsilon, b)?;
    let mut gap = |k: f64| {
        let middle = front.knot(MEETING);
        let values = graphs.solve(&front, middle, k, k)?;
        Some(mismatch(&values[middle][0], &values[middle - 1][LAST], front.knots[middle].exp()))
    };
    let (mut last, mut k) = ((0.25, gap(0.25)?), 0.255);
    for _ in 0..20 {
        let value = gap(k)?;
        (last, k) = ((k, value), k - value * (k - last.0) / (value - last.1));
        if (k - last.0).abs() < 1e-8 {
            return Some(k);
        }
    }
    None
}
