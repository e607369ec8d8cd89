//! The front and the linear problem, in t = ln y (`proofs/region.md`, equations (2), (3) and (5)).
//!
//! The checker evaluates these formulas on Taylor models and intervals, and the search on floats.

use crate::check::arithmetic::{Multi, Scalar};
use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Range, Sub};

/// What the formulas of a graph need of a number.
pub trait Ring:
    Copy + Neg<Output = Self> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn exact(value: f64) -> Self;
    /// True only if it is exactly 0.
    fn is_zero(&self) -> bool;
}

/// What those of the front need.
pub trait Number: Ring {
    /// 1/x.
    fn inverse(self) -> Self;
}

impl Ring for Multi {
    fn exact(value: f64) -> Self {
        Self::constant(value)
    }

    fn is_zero(&self) -> bool {
        false
    }
}

impl Number for Multi {
    fn inverse(self) -> Self {
        Self::one() / self
    }
}

/// The parameters of one problem.
#[derive(Clone, Copy, Debug)]
pub struct Point<N> {
    pub epsilon: N,
    /// ε/(1 + 2ε).
    pub delta: N,
    pub k: N,
}

impl<N: Number> Point<N> {
    pub fn new(epsilon: N, k: N) -> Self {
        Self { epsilon, delta: epsilon * (N::exact(1.0) + epsilon + epsilon).inverse(), k }
    }
}

/// The explicit functions of the depth y.
#[derive(Clone, Copy, Debug)]
pub struct Depth<N> {
    pub y: N,
    pub w: N,
    /// 2 + Y.
    pub drift: N,
    pub alpha: N,
    pub h: N,
}

impl<N: Number> Depth<N> {
    pub fn map<V>(&self, change: impl Fn(N) -> V) -> Depth<V> {
        let [y, w, drift, alpha, h] = [self.y, self.w, self.drift, self.alpha, self.h].map(change);
        Depth { y, w, drift, alpha, h }
    }

    /// v, n and N.
    pub fn parts(&self, epsilon: N, l: N) -> [N; 3] {
        let n = self.drift - self.w * l;
        [N::exact(1.0) + epsilon * l, n, self.alpha - n * l]
    }

    /// dℓ/dt.
    pub fn l_rate(&self, epsilon: N, l: N, q: N) -> N {
        let [v, n, fall] = self.parts(epsilon, l);
        self.y * v - n * fall * (v * q).inverse()
    }

    /// Its derivatives by ℓ and by q.
    pub fn l_gradient(&self, epsilon: N, l: N, q: N) -> [N; 2] {
        let [v, n, fall] = self.parts(epsilon, l);
        let (per_v, per_q) = (v.inverse(), q.inverse());
        let by_l = (self.w + epsilon * n * per_v) * fall + n * (n - self.w * l);
        [epsilon * self.y + by_l * per_v * per_q, n * fall * per_v * per_q * per_q]
    }

    /// dx/dt.
    pub fn pace(&self, epsilon: N, l: N, q: N) -> N {
        let [v, n, _] = self.parts(epsilon, l);
        -(n * (v * q).inverse())
    }

    /// dq/dt.
    pub fn q_rate(&self, epsilon: N, l: N, q: N) -> N {
        self.w * self.alpha * (N::exact(1.0) + epsilon * l).inverse() - q
    }

    /// Its derivative by ℓ.
    pub fn q_by_l(&self, epsilon: N, l: N) -> N {
        let per_v = (N::exact(1.0) + epsilon * l).inverse();
        -(epsilon * self.w * self.alpha * per_v * per_v)
    }

    /// The system at s = 0 for that `side`, along a front with this ℓ and q. Ahead, y·φ takes the place of φ.
    pub fn system(&self, side: Side, point: &Point<N>, l: N, q: N) -> System<N> {
        let [v, n, _] = self.parts(point.epsilon, l);
        let share = q * n.inverse();
        // S/y and p/y.
        let (density, speed) = ((N::exact(1.0) + point.epsilon + point.epsilon) * share, v * share);
        let mut matrix = self.matrix(point, l, self.y * density);
        if side == Side::Ahead {
            let scaled = self.matrix(point, l, density);
            (0..PHI).for_each(|row| matrix[row][PHI] = scaled[row][PHI]);
            (matrix[PHI][2], matrix[PHI][PHI]) = (-self.y, matrix[PHI][PHI] - speed);
        }
        System { side, matrix, pace: self.pace(point.epsilon, l, q) }
    }

    /// The matrix of (X, r, F, σ, φ) by x, where the front has this ℓ and the density `s`.
    pub fn matrix(&self, point: &Point<N>, l: N, s: N) -> [[N; 5]; 5] {
        let (Point { epsilon, delta, k }, zero, one) = (*point, N::exact(0.0), N::exact(1.0));
        let (g, gain) = (self.w * self.alpha, epsilon * self.h);
        let (electrons, ions) = (s * (gain + self.w * l), s * (delta * gain));
        [
            [zero, -s, electrons, k * k + s - g, k * electrons],
            [zero, zero, ions, -(delta * g), k * ions],
            [zero, one, k, -one, zero],
            [one, zero, zero, -self.drift, zero],
            [zero, zero, -one, zero, -k],
        ]
    }
}

const PHI: usize = 4;

/// The end of the line at which a space of solutions meets its condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Ahead,
    Behind,
}

impl Side {
    /// The space is a graph Z over the first range of components, with values in the second.
    fn split(self) -> (Range<usize>, Range<usize>) {
        if self == Self::Ahead { (3..5, 0..3) } else { (0..3, 3..5) }
    }
}

/// A linear system by x, and dx/dt. A graph is stored row by row.
#[derive(Clone, Copy, Debug)]
pub struct System<N> {
    pub side: Side,
    pub matrix: [[N; 5]; 5],
    pub pace: N,
}

impl<N: Ring> System<N> {
    pub fn map<V>(&self, change: impl Fn(N) -> V) -> System<V> {
        System { side: self.side, matrix: self.matrix.map(|row| row.map(&change)), pace: change(self.pace) }
    }

    /// From the system at s = 0 to that at the growth rate `s`.
    pub fn at_rate<V: Ring + From<N>>(&self, point: &Point<N>, s: V) -> System<V> {
        let mut system = self.map(V::from);
        system.matrix[0][3] = system.matrix[0][3] + s;
        system.matrix[1][1] = system.matrix[1][1] + V::from(point.delta) * s;
        system
    }

    /// The entry of C = A₁₁ + A₁₂Z, the system on the graph; or for a later `row`, that of A₂₁ + A₂₂Z.
    fn on_graph(&self, z: &[N; 6], row: usize, column: usize) -> N {
        let (base, fibre) = self.side.split();
        let terms = fibre.enumerate().map(|(i, at)| self.matrix[row][at] * z[i * base.len() + column]);
        terms.fold(self.matrix[row][base.start + column], |sum, term| sum + term)
    }

    /// C, row by row.
    pub fn reduced(&self, z: &[N; 6]) -> Vec<Vec<N>> {
        let (base, _) = self.side.split();
        base.clone().map(|row| (0..base.len()).map(|j| self.on_graph(z, row, j)).collect()).collect()
    }

    /// dZ/dx = A₂₁ + A₂₂Z − ZC.
    pub fn riccati(&self, z: &[N; 6]) -> [N; 6] {
        let (base, fibre) = self.side.split();
        let (width, mut rate) = (base.len(), *z);
        for j in 0..width {
            let column: [_; 3] = from_fn(|m| (m < width).then(|| self.on_graph(z, base.start + m, j)));
            for (i, row) in fibre.clone().enumerate() {
                let terms = column.iter().flatten().enumerate().map(|(m, &c)| z[i * width + m] * c);
                rate[i * width + j] = terms.fold(self.on_graph(z, row, j), |sum, term| sum - term);
            }
        }
        rate
    }

    /// Its Jacobian, the map δ ↦ (A₂₂ − ZA₁₂)δ − δC.
    pub fn jacobian(&self, z: &[N; 6]) -> [[N; 6]; 6] {
        let ((base, fibre), right) = (self.side.split(), self.reduced(z));
        let width = base.len();
        let left = |i: usize, m: usize| {
            let terms =
                base.clone().enumerate().map(|(j, at)| z[i * width + j] * self.matrix[at][fibre.start + m]);
            terms.fold(self.matrix[fibre.start + i][fibre.start + m], |sum, term| sum - term)
        };
        let left: Vec<Vec<N>> =
            (0..fibre.len()).map(|i| (0..fibre.len()).map(|m| left(i, m)).collect()).collect();
        from_fn(|row| {
            from_fn(|column| {
                let ((i, j), (m, n)) = ((row / width, row % width), (column / width, column % width));
                match (i == m, j == n) {
                    (true, true) => left[i][i] - right[j][j],
                    (true, false) => -right[n][j],
                    (false, true) => left[i][m],
                    (false, false) => N::exact(0.0),
                }
            })
        })
    }
}

/// det(1 − Z⁻Z⁺), for the graphs at one depth `y`. It vanishes exactly if they meet.
pub fn mismatch<N: Ring>(behind: &[N; 6], ahead: &[N; 6], y: N) -> N {
    let ahead: [N; 6] = from_fn(|i| if i % 2 == 0 { ahead[i] } else { y * ahead[i] });
    let entry = |i: usize, j: usize| {
        (0..3).fold(N::exact(if i == j { 1.0 } else { 0.0 }), |sum, m| {
            sum - behind[3 * i + m] * ahead[2 * m + j]
        })
    };
    entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0)
}
