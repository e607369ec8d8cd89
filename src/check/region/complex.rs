//! Complex numbers and complex models, as pairs of real ones (`proofs/region.md`, Lemma R11).

use super::equations::Ring;
use super::model::{Held, Model, Polynomial, Size};
use crate::check::arithmetic::{Enclosure, Mag};
use std::ops::{Add, Mul, Neg, Sub};

/// `re` + i·`im`. In a pair of models, the remainders of both may be complex.
#[derive(Clone, Copy, Debug)]
pub struct Pair<N> {
    pub re: N,
    pub im: N,
}

impl<N: Ring> From<N> for Pair<N> {
    fn from(re: N) -> Self {
        Self { re, im: N::exact(0.0) }
    }
}

impl<N: Ring> Ring for Pair<N> {
    fn exact(value: f64) -> Self {
        N::exact(value).into()
    }

    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }
}

impl<N: Ring> Neg for Pair<N> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<N: Ring> Add for Pair<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<N: Ring> Sub for Pair<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<N: Ring> Mul for Pair<N> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        match (b.is_zero(), d.is_zero()) {
            (true, true) => (a * c).into(),
            (true, false) => Self { re: a * c, im: a * d },
            (false, true) => Self { re: a * c, im: b * c },
            (false, false) => Self { re: a * c - b * d, im: a * d + b * c },
        }
    }
}

impl<T: Enclosure> Held<T> for Pair<Model<T>> {
    type Guess = Pair<Polynomial>;

    fn polynomial(guess: &Self::Guess) -> Self {
        Self { re: Model::polynomial(&guess.re), im: Model::polynomial(&guess.im) }
    }

    fn derivative(guess: &Self::Guess) -> Self {
        Self { re: Model::derivative(&guess.re), im: Model::derivative(&guess.im) }
    }

    fn widen(self, size: Size) -> Self {
        Self { re: self.re.widen(size), ..self }
    }

    fn coarse(self) -> Self {
        Self { re: self.re.coarse(), im: self.im.coarse() }
    }

    fn at_end(&self, is_last: bool) -> Self {
        Self { re: self.re.at_end(is_last), im: self.im.at_end(is_last) }
    }

    fn size(&self) -> Size {
        let [re, im] = [self.re, self.im].map(|part| part.bare().size());
        // √(a² + b²) ≤ max + (√2 − 1)·min.
        let modulus = |a: Mag, b: Mag| a.max(b) + a.min(b) * 27 * Mag::power_of_two(-6);
        Size { value: modulus(re.value, im.value), slope: modulus(re.slope, im.slope) }
            + self.re.remainder()
            + self.im.remainder()
    }

    fn range(&self) -> T {
        self.re.range().widen(self.im.remainder().value)
    }
}

impl<T: Enclosure> Pair<Model<T>> {
    /// Real models that hold the real and the imaginary part.
    pub(super) fn parts(&self) -> [Model<T>; 2] {
        [self.re.widen(self.im.remainder()), self.im.widen(self.re.remainder())]
    }
}
