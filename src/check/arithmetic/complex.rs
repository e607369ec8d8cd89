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
    #[inline]
    pub fn new(re: T, im: T) -> Self {
        Self { re, im }
    }

    pub fn conjugate(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// Converts both parts.
    #[inline]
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
    const HAS_VECTORS: bool = T::HAS_VECTORS;
    type Sum = (T::Sum, T::Sum);
    type Centres = (T::Centres, T::Centres);
    type Rough = Complex<T::Rough>;

    #[inline]
    fn to_rough(self) -> Self::Rough {
        self.map(T::to_rough)
    }

    #[inline]
    fn from_rough(value: Self::Rough) -> Self {
        value.map(T::from_rough)
    }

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

    #[inline(always)]
    fn no_centres() -> Self::Centres {
        (T::no_centres(), T::no_centres())
    }

    #[inline(always)]
    fn near_total((re, im): Self::Centres) -> Self {
        Self::new(T::near_total(re), T::near_total(im))
    }

    #[inline(always)]
    fn accumulate_centres((re, im): &mut Self::Centres, a: &Self, b: &Self) {
        T::accumulate_centres(re, &a.re, &b.re);
        T::accumulate_centres(im, &a.re, &b.im);
        T::accumulate_centres(re, &-a.im, &b.im);
        T::accumulate_centres(im, &a.im, &b.re);
    }

    /// Each part takes two steps for a term, and 3/2 > √2.
    #[inline(always)]
    fn centre_error(steps: usize) -> Option<Mag> {
        T::centre_error(2 * steps).map(|error| T::mul_add_up(error, Mag(1.5), Mag::ZERO))
    }

    #[inline]
    fn total((re, im): Self::Sum) -> Self {
        Self::new(T::total(re), T::total(im))
    }

    #[inline]
    fn magnitude(self) -> Mag {
        let (re, im) = (self.re.magnitude(), self.im.magnitude());
        T::Rough::hypot_up(re, im).unwrap_or_else(|| hypot::<T>(re.0, im.0).magnitude())
    }

    /// The constant covers the underflow of the squares.
    #[inline(always)]
    fn near_magnitude(self) -> f64 {
        let (re, im) = (self.re.near_magnitude(), self.im.near_magnitude());
        let root = (re * re + im * im + Mag::TINY.0).sqrt();
        if root < re + im { root } else { re + im }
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
