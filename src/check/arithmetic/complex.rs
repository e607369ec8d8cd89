//! Rectangles in the complex plane.

use super::mag::Mag;
use super::scalar::{Enclosure, Scalar, operator, operators_with_f64};
use crate::check::Sealed;

/// The numbers x + iy with x in `re` and y in `im`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Complex<T> {
    pub re: T,
    pub im: T,
}

/// Holds √(x² + y²) for x, y ≥ 0, without underflow in the squares.
#[inline]
fn hypot<T: Enclosure>(x: f64, y: f64) -> T {
    let (small, large) = (x.min(y), x.max(y));
    if small == 0.0 {
        return T::constant(large);
    }
    if large < 1e-270 {
        return T::between(large, 2.0 * large);
    }
    let ratio = T::constant(small) / large;
    (square(ratio) + 1.0).sqrt() * large
}

/// Holds x², and uses that it is not negative where x holds 0.
fn square<T: Enclosure>(x: T) -> T {
    let product = x * x;
    if product.lower() < 0.0 { T::between(0.0, product.upper()) } else { product }
}

impl<T: Enclosure> Complex<T> {
    pub fn new(re: T, im: T) -> Self {
        Self { re, im }
    }

    pub fn conjugate(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// Converts both parts.
    pub fn map<U: Enclosure>(self, convert: impl Fn(T) -> U) -> Complex<U> {
        Complex::new(convert(self.re), convert(self.im))
    }

    fn squared_modulus(self) -> T {
        square(self.re) + square(self.im)
    }
}

operator!(Complex<T> [T], Add, add, |a, b| Self::new(a.re + b.re, a.im + b.im));
operator!(Complex<T> [T], Sub, sub, |a, b| Self::new(a.re - b.re, a.im - b.im));
operator!(Complex<T> [T], Mul, mul, |a, b| Self::dot([(a, b)]));
operator!(Complex<T> [T], Div, div, |a, b| {
    if b.im == T::zero() {
        return a.map(|part| part / b.re);
    }
    let modulus = b.squared_modulus();
    (a * b.conjugate()).map(|part| part / modulus)
});
operators_with_f64!(Complex<T>, T);

impl<T: Enclosure> std::ops::Neg for Complex<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

impl<T: Enclosure> Sealed for Complex<T> {}

impl<T: Enclosure> Scalar for Complex<T> {
    type Real = T;
    type Sum = (T::Sum, T::Sum);

    #[inline(always)]
    fn dispatch<R>(work: impl FnOnce() -> R) -> R {
        T::dispatch(work)
    }

    #[inline]
    fn constant(value: f64) -> Self {
        Self::from_real(T::constant(value))
    }

    #[inline]
    fn from_real(value: T) -> Self {
        Self::new(value, T::zero())
    }

    /// Undefined also when only the imaginary part is.
    fn re(self) -> T {
        if self.im.is_defined() { self.re } else { T::constant(f64::NAN) }
    }

    #[inline]
    fn empty_sum() -> Self::Sum {
        (T::empty_sum(), T::empty_sum())
    }

    #[inline(always)]
    fn accumulate((re, im): &mut Self::Sum, a: &Self, b: &Self) {
        T::accumulate(re, &a.re, &b.re);
        T::accumulate(im, &a.re, &b.im);
        T::accumulate(re, &-a.im, &b.im);
        T::accumulate(im, &a.im, &b.re);
    }

    #[inline]
    fn total((re, im): Self::Sum) -> Self {
        Self::new(T::total(re), T::total(im))
    }

    #[inline]
    fn magnitude(self) -> Mag {
        hypot::<T>(self.re.magnitude().0, self.im.magnitude().0).magnitude()
    }

    fn mignitude(self) -> f64 {
        if self.is_defined() { hypot::<T>(self.re.mignitude(), self.im.mignitude()).mignitude() } else { 0.0 }
    }

    #[inline]
    fn midpoint(self) -> Self {
        self.map(T::midpoint)
    }

    #[inline]
    fn guess_quotient(self, divisor: f64) -> Self {
        self.map(|part| part.guess_quotient(divisor))
    }

    #[inline]
    fn widen(self, radius: Mag) -> Self {
        self.map(|part| part.widen(radius))
    }

    #[inline]
    fn scale(self, factor: T) -> Self {
        self.map(|part| part * factor)
    }

    fn exp(self) -> Self {
        let (cos, sin) = self.im.cos_sin();
        Self::new(cos, sin).scale(self.re.exp())
    }

    /// Undefined on the closed negative axis, so the root is analytic wherever it is defined.
    fn sqrt(self) -> Self {
        let modulus = self.squared_modulus().sqrt();
        if self.re.is_positive() {
            let re = ((modulus + self.re) * 0.5).sqrt();
            Self::new(re, self.im / (re * 2.0))
        } else if self.im.is_positive() {
            let im = ((modulus - self.re) * 0.5).sqrt();
            Self::new(self.im / (im * 2.0), im)
        } else if self.im.is_negative() {
            self.conjugate().sqrt().conjugate()
        } else {
            Self::new(T::constant(f64::NAN), T::constant(f64::NAN))
        }
    }
}
