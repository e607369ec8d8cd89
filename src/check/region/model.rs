//! Taylor models whose remainders have a bounded slope (`proofs/region.md`, Lemma R4).

use super::equations::{Number, Ring};
use crate::check::arithmetic::{Enclosure, Mag, Multi, Scalar, kernel};
use std::marker::PhantomData;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::LazyLock;

/// The highest grade of a monomial. The time counts once in it, and each parameter twice.
pub const DEGREE: usize = 9;
/// The highest grade in a model that only multiplies errors.
const COARSE: usize = 4;
/// The number of monomials.
pub const TERMS: usize = 252;

/// The coefficients of the [`monomials`], as single numbers.
pub type Polynomial = [f64; TERMS];

struct Basis {
    powers: Vec<[usize; 5]>,
    /// How many monomials have a grade up to each number.
    counts: [usize; DEGREE + 1],
    /// The place of the product of two monomials, as far as it has one.
    products: Vec<Vec<u8>>,
}

/// The variables of a polynomial, in the order of its powers. Each lies in [−1, 1].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// The time in a step.
    Time,
    /// x₁, in which slopes are bounded.
    Sloped,
    /// x₂, the coordinate of ln b.
    Field,
    /// x₃, the coordinate of K.
    WaveNumber,
    /// x₄, in which slopes are not bounded.
    Plain,
}

/// The grade of a monomial with these `powers`.
pub fn grade(powers: [usize; 5]) -> usize {
    2 * powers.iter().sum::<usize>() - powers[0]
}

static BASIS: LazyLock<Basis> = LazyLock::new(|| {
    let all = (0..6250).map(|n| [n % 10, n / 10 % 5, n / 50 % 5, n / 250 % 5, n / 1250]);
    let mut powers: Vec<_> = all.filter(|&powers| grade(powers) <= DEGREE).collect();
    powers.sort_by_key(|&powers| (grade(powers), powers));
    assert_eq!(powers.len(), TERMS);
    let product = |a: &[usize; 5], b: &[usize; 5]| {
        powers.iter().position(|c| (0..5).all(|axis| c[axis] == a[axis] + b[axis])).map(|at| at as u8)
    };
    let products = powers.iter().map(|a| powers.iter().map_while(|b| product(a, b)).collect()).collect();
    let counts = std::array::from_fn(|most| powers.partition_point(|&powers| grade(powers) <= most));
    Basis { powers, counts, products }
});

/// The powers of each [`Variable`], by rising grade.
pub fn monomials() -> &'static [[usize; 5]] {
    &BASIS.powers
}

fn place(powers: [usize; 5]) -> usize {
    let key = |powers: [usize; 5]| (grade(powers), powers);
    monomials().binary_search_by_key(&key(powers), |&other| key(other)).expect("a monomial of a low grade")
}

/// Bounds of a function, and of its difference between two points of one x₂ and x₄ over their distance.
/// That is max(|Δx₁|, 8|Δx₃|), or more.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub value: Mag,
    pub slope: Mag,
}

impl Size {
    pub const ZERO: Self = Self { value: Mag::ZERO, slope: Mag::ZERO };

    fn of_term(index: usize, coefficient: Mag) -> Self {
        let [_, d, _, k, _] = BASIS.powers[index];
        Self { value: coefficient, slope: coefficient * (8 * d + k) as u32 * Mag::power_of_two(-3) }
    }
}

impl Add for Size {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slope: self.slope + other.slope }
    }
}

impl Mul for Size {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { value: self.value * other.value, slope: self.value * other.slope + self.slope * other.value }
    }
}

/// A set of real or complex functions, near a polynomial.
pub trait Held<T>: Ring + From<Model<T>> {
    type Guess;

    fn polynomial(guess: &Self::Guess) -> Self;
    /// The derivative of a polynomial by the time.
    fn derivative(guess: &Self::Guess) -> Self;
    fn widen(self, size: Size) -> Self;
    /// The same functions, with only the terms of low grade kept apart. Its products are cheap.
    fn coarse(self) -> Self;
    /// The functions at the last time of the step, or else at its first.
    fn at_end(&self, is_last: bool) -> Self;
    fn size(&self) -> Size;
    /// Holds all real parts.
    fn range(&self) -> T;
}

/// The functions that differ from a polynomial by one of at most this [`Size`]. It rounds in the arithmetic `T`.
#[derive(Clone, Copy, Debug)]
pub struct Model<T> {
    /// They are finite.
    terms: Polynomial,
    remainder: Size,
    /// Products keep the terms up to this grade.
    degree: usize,
    arithmetic: PhantomData<T>,
}

impl<T: Enclosure> Model<T> {
    /// The polynomial with these terms, at most one for each place, and a `remainder`.
    fn collect(terms: impl IntoIterator<Item = (usize, T)>, remainder: Size, degree: usize) -> Self {
        let mut model = Self { terms: [0.0; TERMS], remainder, degree, arithmetic: PhantomData };
        for (index, term) in terms {
            let centre = Some(term.estimate()).filter(|centre| centre.is_finite()).unwrap_or(0.0);
            model.terms[index] = centre;
            model.remainder = model.remainder + Size::of_term(index, (term - centre).magnitude());
        }
        model
    }

    /// The terms that are not 0.
    fn terms(&self) -> impl Iterator<Item = (usize, T)> {
        self.terms
            .iter()
            .enumerate()
            .filter(|(_, term)| **term != 0.0)
            .map(|(at, &term)| (at, T::constant(term)))
    }

    /// One number in `value`, the same at all points.
    pub fn number(value: T) -> Self {
        Self::collect([(0, value)], Size::ZERO, DEGREE)
    }

    /// The functions with values in `range`, and with at most this `slope`.
    pub fn within(range: T, slope: Mag) -> Self {
        Self::number(range).widen(Size { value: Mag::ZERO, slope })
    }

    /// `centre` + `radius`·x for a `variable` x.
    pub fn line(variable: Variable, centre: T, radius: T) -> Self {
        let linear = place(std::array::from_fn(|axis| usize::from(axis == variable as usize)));
        Self::collect([(0, centre), (linear, radius)], Size::ZERO, DEGREE)
    }

    /// The same functions. It and its products keep only the terms up to that `degree` apart.
    pub fn truncated(mut self, degree: usize) -> Self {
        let degree = degree.min(DEGREE);
        self.remainder = self.sizes()[degree + 1..].iter().fold(self.remainder, |sum, &size| sum + size);
        self.terms[BASIS.counts[degree]..].fill(0.0);
        Self { degree, ..self }
    }

    pub fn remainder(&self) -> Size {
        self.remainder
    }

    /// Those of the functions that have at most this `slope`.
    pub fn with_slope(self, slope: Mag) -> Self {
        Self { remainder: Size { slope: slope + self.bare().size().slope, ..self.remainder }, ..self }
    }

    /// The polynomial alone.
    pub fn bare(self) -> Self {
        Self { remainder: Size::ZERO, ..self }
    }

    /// The functions on one of that many equal `parts` of the range of a `variable`, stretched to all of it.
    /// Their slopes are not bounded.
    pub fn on_part(&self, variable: Variable, part: usize, parts: usize) -> Self {
        let (radius, axis) = (T::one() / parts as f64, variable as usize);
        let (centre, mut sums) = (radius * (2 * part + 1) as f64 - 1.0, vec![None; TERMS]);
        for (index, term) in self.terms() {
            // The coefficients of term·(centre + radius·x)ⁿ.
            let (mut powers, mut expanded) = (BASIS.powers[index], vec![term]);
            for _ in 0..powers[axis] {
                expanded.push(T::zero());
                for n in (0..expanded.len()).rev() {
                    expanded[n] =
                        expanded[n] * centre + n.checked_sub(1).map_or(T::zero(), |n| expanded[n] * radius);
                }
            }
            for (n, term) in expanded.into_iter().enumerate() {
                powers[axis] = n;
                let sum: &mut Option<T> = &mut sums[place(powers)];
                *sum = Some(sum.map_or(term, |sum| sum + term));
            }
        }
        let sums = sums.into_iter().enumerate().filter_map(|(at, sum)| Some((at, sum?)));
        Self::collect(sums, Size { slope: Mag::INFINITY, ..self.remainder }, self.degree)
    }

    /// The size of the terms of each grade.
    fn sizes(&self) -> [Size; DEGREE + 1] {
        let mut sizes = [Size::ZERO; DEGREE + 1];
        for (index, term) in self.terms() {
            let size = &mut sizes[grade(BASIS.powers[index])];
            *size = *size + Size::of_term(index, term.magnitude());
        }
        sizes
    }

    /// The size of the functions less the constant term.
    fn spread(&self) -> Size {
        self.sizes()[1..].iter().fold(self.remainder, |sum, &size| sum + size)
    }

    /// Holds all values, on each of that many equal parts of the step.
    pub fn ranges(&self, parts: usize) -> Vec<T> {
        let mut by_time = [T::zero(); DEGREE + 1];
        for (index, term) in self.terms() {
            let (power, is_pure) = (BASIS.powers[index][0], matches!(BASIS.powers[index], [_, 0, 0, 0, 0]));
            by_time[power] =
                if is_pure { by_time[power] + term } else { by_time[power].widen(term.magnitude()) };
        }
        let knot = |part: usize| T::constant((2 * part) as f64) / parts as f64 - 1.0;
        let range = |time: T| by_time.iter().rev().fold(T::zero(), |sum, &term| sum * time + term);
        (0..parts)
            .map(|part| range(knot(part).rough_hull(knot(part + 1))).widen(self.remainder.value))
            .collect()
    }

    /// Holds the values for the variables in `at`, or else the difference quotients `along` one of them.
    pub fn over(&self, at: [Multi; 5], along: Option<Variable>) -> Multi {
        let term = |(index, _): (usize, T)| {
            let (mut powers, mut term) = (BASIS.powers[index], Multi::constant(self.terms[index]));
            if let Some(axis) = along.map(|variable| variable as usize) {
                term = term * powers[axis] as f64;
                powers[axis] = powers[axis].checked_sub(1)?;
            }
            Some((0..5).flat_map(|axis| std::iter::repeat_n(at[axis], powers[axis])).fold(term, |a, b| a * b))
        };
        let error = match along {
            None => self.remainder.value,
            Some(Variable::Sloped) => self.remainder.slope,
            Some(Variable::WaveNumber) => self.remainder.slope * 8,
            Some(_) => Mag::INFINITY,
        };
        Multi::sum(self.terms().filter_map(term)).widen(error)
    }

    /// f of the functions. `taylor(x, n)` holds f⁽ⁿ⁾(x)/n!, which must fall in size as x grows.
    fn compose(self, taylor: impl Fn(T, usize) -> T) -> Self {
        let (centre, spread, order) = (T::constant(self.terms[0]), self.spread(), self.degree);
        let mut offset = self;
        offset.terms[0] = 0.0;
        let start = Self::number(taylor(centre, order));
        let sum = (0..order).rev().fold(start, |sum, n| sum * offset + Self::number(taylor(centre, n)));
        let next =
            Size { value: taylor(centre - spread.value.get(), order + 1).magnitude(), slope: Mag::ZERO };
        sum.widen((0..=order).fold(next, |size, _| size * spread))
    }

    /// exp(−x).
    pub fn decay(self) -> Self {
        self.compose(|x, n| (1..=n).fold((-x).exp(), |term, j| -term / j as f64))
    }

    /// The same, for functions that may vary widely, and are at least as large as a member of `least`.
    pub fn decay_above(self, least: T) -> Self {
        let series = (0..3).fold((self * Self::exact(0.125)).decay(), |root, _| root * root);
        let most = (-least).exp().magnitude();
        if series.remainder.value < most {
            return series;
        }
        Self::within(T::between(0.0, most.get()), most * self.size().slope)
    }

    /// (1 − exp(−x))/x, the mean of exp(−θx) for θ from 0 to 1.
    pub fn mean_decay(self) -> Self {
        // The coefficient is (−1)ⁿ·exp(−x)·Σ xʲ/(n + j + 1)!.
        self.compose(|x, n| {
            let mut term = (2..=n + 1).fold(T::one(), |term, j| -term / j as f64);
            let (mut sum, size) = (T::zero(), x.magnitude());
            for divisor in (n + 2..400).map(|divisor| divisor as f64) {
                // From here on each term is at most half of the one before.
                if size * 2 < divisor && term.magnitude() * Mag::power_of_two(50) < sum.magnitude() {
                    return sum.widen(term.magnitude() * 2) * (-x).exp();
                }
                (sum, term) = (sum + term, term * x / divisor);
            }
            T::constant(f64::NAN)
        })
    }
}

impl<T: Enclosure> Held<T> for Model<T> {
    type Guess = Polynomial;

    fn polynomial(terms: &Polynomial) -> Self {
        let terms = terms.iter().enumerate().filter(|(_, term)| **term != 0.0);
        Self::collect(terms.map(|(at, &term)| (at, T::constant(term))), Size::ZERO, DEGREE)
    }

    fn derivative(terms: &Polynomial) -> Self {
        let lowered = monomials().iter().zip(terms).filter(|&(powers, &term)| powers[0] > 0 && term != 0.0);
        let lowered = lowered
            .map(|(&[n, a, b, c, d], &term)| (place([n - 1, a, b, c, d]), T::constant(term) * n as f64));
        Self::collect(lowered, Size::ZERO, DEGREE)
    }

    fn widen(self, size: Size) -> Self {
        Self { remainder: self.remainder + size, ..self }
    }

    fn coarse(self) -> Self {
        self.truncated(COARSE)
    }

    fn at_end(&self, is_last: bool) -> Self {
        let mut sums: Vec<Option<T>> = vec![None; TERMS];
        for (index, term) in self.terms() {
            let [n, a, b, c, d] = BASIS.powers[index];
            let (term, sum) =
                (if is_last || n % 2 == 0 { term } else { -term }, &mut sums[place([0, a, b, c, d])]);
            *sum = Some(sum.map_or(term, |sum| sum + term));
        }
        let sums = sums.into_iter().enumerate().filter_map(|(at, sum)| Some((at, sum?)));
        Self::collect(sums, self.remainder, self.degree)
    }

    fn size(&self) -> Size {
        self.spread() + Size::of_term(0, T::constant(self.terms[0]).magnitude())
    }

    fn range(&self) -> T {
        T::constant(self.terms[0]).widen(self.spread().value)
    }
}

impl<T: Enclosure> Ring for Model<T> {
    fn exact(value: f64) -> Self {
        let mut model = Self::collect([], Size::ZERO, DEGREE);
        match value.is_finite() {
            true => model.terms[0] = value,
            false => model.remainder.value = Mag::INFINITY,
        }
        model
    }

    fn is_zero(&self) -> bool {
        self.remainder.value == 0.0 && self.terms.iter().all(|term| *term == 0.0)
    }
}

impl<T: Enclosure> Number for Model<T> {
    fn inverse(self) -> Self {
        // Any polynomial P will do. Each step of Newton's method doubles the grade up to which it is right.
        let (one, start) = (Self::exact(1.0), Self::number(T::one() / self.terms[0]).bare());
        let guess = (0..=self.degree.max(1).ilog2())
            .fold(start, |guess, _| (guess + guess * (one - guess * self)).bare());
        // With r = 1 − Px and |r| < 1, 1/x = P + Pr/(1 − r).
        let rest = (one - guess * self).size();
        let most = (T::one() / (-T::constant(rest.value.get()) + 1.0).lower().max(0.0)).magnitude();
        guess.widen(guess.size() * rest * Size { value: most, slope: most * most * rest.slope })
    }
}

impl<T: Enclosure> Neg for Model<T> {
    type Output = Self;
    #[allow(clippy::float_arithmetic, reason = "a change of sign is exact")]
    fn neg(self) -> Self {
        Self { terms: self.terms.map(|term| -term), ..self }
    }
}

impl<T: Enclosure> Add for Model<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let shared = (0..TERMS).filter(|&at| self.terms[at] != 0.0 && other.terms[at] != 0.0);
        let sums = shared.map(|at| (at, T::constant(self.terms[at]) + other.terms[at]));
        let mut sum = Self::collect(sums, self.remainder + other.remainder, self.degree.min(other.degree));
        for (sum, (&a, &b)) in sum.terms.iter_mut().zip(self.terms.iter().zip(&other.terms)) {
            if a == 0.0 || b == 0.0 {
                *sum = if a == 0.0 { b } else { a };
            }
        }
        sum
    }
}

impl<T: Enclosure> Sub for Model<T> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Enclosure> Mul for Model<T> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::exact(0.0);
        }
        let (basis, degree, right) = (&*BASIS, self.degree.min(other.degree), Vec::from_iter(other.terms()));
        let mut sums: Vec<Option<T::Sum>> = vec![None; basis.counts[degree]];
        kernel!(T, {
            for (i, a) in self.terms() {
                let room = degree.checked_sub(grade(basis.powers[i])).map_or(0, |room| basis.counts[room]);
                for (j, b) in right.iter().take_while(|(j, _)| *j < room) {
                    T::accumulate(
                        sums[basis.products[i][*j] as usize].get_or_insert_with(T::empty_sum),
                        &a,
                        b,
                    );
                }
            }
        });
        // What is left of `other` from each grade on, with its remainder.
        let mut rest = [other.remainder; DEGREE + 2];
        for (grade, size) in other.sizes().into_iter().enumerate().rev() {
            rest[grade] = rest[grade + 1] + size;
        }
        let dropped =
            self.sizes().into_iter().enumerate().fold(self.remainder * rest[0], |sum, (grade, size)| {
                sum + size * rest[(degree + 1).saturating_sub(grade)]
            });
        let sums = sums.into_iter().enumerate().filter_map(|(at, sum)| Some((at, T::total(sum?))));
        Self::collect(sums, dropped, degree)
    }
}
