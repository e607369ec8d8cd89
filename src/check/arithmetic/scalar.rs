//! The one interface behind which all the mathematics is written.

use super::kernel::kernel;
use super::mag::Mag;
use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A set of real or complex numbers. Each operation returns a set that holds every exact result.
///
/// An operation that leaves its domain anywhere on its arguments, or overflows, returns the
/// *undefined* value. That value absorbs all later operations, and its bounds are infinite, so it
/// passes no test. An `f64` operand stands for its exact binary value.
pub trait Scalar:
    crate::check::Sealed
    + Copy
    + Debug
    + PartialEq
    + Send
    + Sync
    + 'static
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The enclosure of a real part.
    type Real: Enclosure;
    /// A sum of products in progress.
    type Sum: Copy;
    /// The same, of which only the midpoint need be kept up.
    type Centres: Copy;
    /// A cheaper arithmetic of about 53 bits, for quantities that only multiply errors.
    type Rough: Scalar;

    /// Whether several of these side by side fill vector registers.
    const HAS_VECTORS: bool = true;

    /// Holds `self`.
    fn to_rough(self) -> Self::Rough;
    /// Holds `value`.
    fn from_rough(value: Self::Rough) -> Self;

    /// Holds `value`, as a single number if it is 0 or its size is in [2⁻⁹⁰⁰, 2⁹⁰⁰]; undefined unless it is finite.
    fn constant(value: f64) -> Self;
    fn from_real(value: Self::Real) -> Self;
    fn re(self) -> Self::Real;

    fn empty_sum() -> Self::Sum;
    fn accumulate(sum: &mut Self::Sum, a: &Self, b: &Self);
    fn total(sum: Self::Sum) -> Self;

    fn no_centres() -> Self::Centres;
    fn accumulate_centres(sum: &mut Self::Centres, a: &Self, b: &Self);
    /// A single number if there is a [`Scalar::centre_error`], and otherwise an enclosure.
    fn near_total(sum: Self::Centres) -> Self;

    /// A bound of the error that a product of midpoints leaves in the near total, relative to its size, if
    /// `steps` terms are added from it on (Lemma A9).
    #[inline(always)]
    fn centre_error(_steps: usize) -> Option<Mag> {
        None
    }

    /// An upper bound of |x|, infinite if undefined.
    fn magnitude(self) -> Mag;
    /// A lower bound of |x|, zero if undefined.
    fn mignitude(self) -> f64;
    /// A single number near the centre. It is a guess, not an enclosure of `self`.
    fn midpoint(self) -> Self;
    /// Holds every number within `radius` of the set.
    fn widen(self, radius: Mag) -> Self;

    fn exp(self) -> Self;
    /// The principal root; undefined if the set meets the negative axis.
    fn sqrt(self) -> Self;

    /// Runs `work`, for [`kernel!`]. The balls choose its instructions.
    #[inline(always)]
    fn dispatch<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn zero() -> Self {
        Self::constant(0.0)
    }

    #[inline]
    fn one() -> Self {
        Self::constant(1.0)
    }

    #[inline]
    fn scale(self, factor: Self::Real) -> Self {
        self * Self::from_real(factor)
    }

    /// [`Scalar::magnitude`] as an enclosure, so that arithmetic on bounds is rounded too.
    #[inline]
    fn abs_bound(self) -> Self::Real {
        Self::Real::constant(self.magnitude().get())
    }

    /// About |x|, for a search.
    #[inline]
    fn size(self) -> f64 {
        self.magnitude().get()
    }

    /// At least (1 − 2⁻³⁰)·|x|; infinite or NaN if undefined. It is cheap in the lanes of a batch.
    #[inline(always)]
    fn near_magnitude(self) -> f64 {
        self.magnitude().0
    }

    /// A single number near `self`/`divisor`. It is a guess too, but see Lemma A9.
    #[inline]
    fn guess_quotient(self, divisor: f64) -> Self {
        (self / divisor).midpoint()
    }

    /// An upper bound of the distance from [`Scalar::midpoint`] to any member.
    #[inline]
    fn radius(self) -> Mag {
        (self - self.midpoint()).magnitude()
    }

    #[inline]
    fn is_defined(self) -> bool {
        self.magnitude().is_finite()
    }

    /// Σ aᵢ·bᵢ.
    #[inline]
    fn dot(terms: impl IntoIterator<Item = (Self, Self)>) -> Self {
        kernel!(Self, {
            let mut sum = Self::empty_sum();
            for (a, b) in terms {
                Self::accumulate(&mut sum, &a, &b);
            }
            Self::total(sum)
        })
    }

    /// The first `count` coefficients of the product of two polynomials, if the type has a kernel for that.
    #[inline]
    fn convolve(_: &[Self], _: &[Self], _count: usize) -> Option<Vec<Self>> {
        None
    }

    /// Σ aᵢ.
    #[inline]
    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().reduce(|sum, term| sum + term).unwrap_or_else(Self::zero)
    }
}

/// An interval of real numbers.
pub trait Enclosure: Scalar<Real = Self, Rough = <Self as Enclosure>::RoughReal> {
    /// [`Scalar::Rough`], which is real too.
    type RoughReal: Enclosure;

    /// A lower bound, −∞ if undefined.
    fn lower(self) -> f64;
    /// An upper bound, +∞ if undefined.
    fn upper(self) -> f64;
    /// A guess of the value, NaN if undefined.
    fn estimate(self) -> f64;
    /// Holds [`lower`, `upper`].
    fn between(lower: f64, upper: f64) -> Self;
    /// The natural logarithm; undefined unless the set is positive.
    fn ln(self) -> Self;
    /// Holds (cos x, sin x).
    fn cos_sin(self) -> (Self, Self);

    /// a·b + c. The balls replace it by a kernel that fills vector registers.
    #[inline]
    fn mul_add_up(a: Mag, b: Mag, c: Mag) -> Mag {
        a * b + c
    }

    /// √(a² + b²), where the balls have a kernel for it.
    #[inline]
    fn hypot_up(_: Mag, _: Mag) -> Option<Mag> {
        None
    }

    /// A sum, by the same kernel.
    #[inline]
    fn sum_up(terms: impl IntoIterator<Item = Mag>) -> Mag {
        terms.into_iter().reduce(|sum, term| Self::mul_add_up(term, Mag::ONE, sum)).unwrap_or(Mag::ZERO)
    }

    /// The same for many terms. In balls it is quicker, and may be too large by a share of 2⁻²³.
    #[inline]
    fn long_sum_up(terms: impl IntoIterator<Item = Mag>) -> Mag {
        Self::sum_up(terms)
    }

    /// An upper bound of max(x, 0).
    #[inline]
    fn positive_part(self) -> Mag {
        let upper = self.upper();
        if upper > 0.0 { Mag(upper) } else { Mag::ZERO }
    }

    /// [`Enclosure::upper`] as a single number.
    #[inline]
    fn ceiling(self) -> Self {
        Self::constant(self.upper())
    }

    /// True only if every member is positive.
    #[inline]
    fn is_positive(self) -> bool {
        self.lower() > 0.0
    }

    /// True only if every member is negative.
    #[inline]
    fn is_negative(self) -> bool {
        self.upper() < 0.0
    }

    /// True only if every member is less than every member of `other`.
    fn is_below(self, other: Self) -> bool {
        (other - self).is_positive()
    }

    /// Holds both sets, to the resolution of `f64`.
    fn rough_hull(self, other: Self) -> Self {
        Self::between(self.lower().min(other.lower()), self.upper().max(other.upper()))
    }
}

/// Derives the operators that take an exact `f64` on the right.
macro_rules! operators_with_f64 {
    ($type:ty $(, $generic:ident)?) => {
        operators_with_f64!(@one $type, Add, add $(, $generic)?);
        operators_with_f64!(@one $type, Sub, sub $(, $generic)?);
        operators_with_f64!(@one $type, Mul, mul $(, $generic)?);
        operators_with_f64!(@one $type, Div, div $(, $generic)?);
    };
    (@one $type:ty, $operator:ident, $method:ident $(, $generic:ident)?) => {
        impl$(<$generic: Enclosure>)? std::ops::$operator<f64> for $type {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                std::ops::$operator::$method(self, Self::constant(other))
            }
        }
    };
}

/// Implements one binary operator from an expression in its two operands.
macro_rules! operator {
    ($type:ty $([$generic:ident])?, $operator:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl$(<$generic: Enclosure>)? std::ops::$operator for $type {
            type Output = Self;
            #[inline]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    };
}

/// The members of [`Scalar`] that are the same for every real type.
macro_rules! real_scalar {
    () => {
        type Real = Self;

        #[inline]
        fn from_real(value: Self) -> Self {
            value
        }

        #[inline]
        fn re(self) -> Self {
            self
        }

        #[inline]
        fn mignitude(self) -> f64 {
            self.lower().max(-self.upper()).max(0.0)
        }
    };
}

/// The members of [`Scalar`] that are the same for both types with endpoints.
macro_rules! endpoint_scalar {
    () => {
        fn magnitude(self) -> super::Mag {
            super::Mag(self.upper().abs().max(self.lower().abs()))
        }

        fn widen(self, radius: super::Mag) -> Self {
            self + Self::between(-radius.0, radius.0)
        }
    };
}

/// The members of [`Scalar`] for a type whose sums are always enclosures.
macro_rules! centres_with_radii {
    () => {
        type Centres = Self::Sum;

        #[inline(always)]
        fn no_centres() -> Self::Sum {
            Self::empty_sum()
        }

        #[inline(always)]
        fn accumulate_centres(sum: &mut Self::Sum, a: &Self, b: &Self) {
            Self::accumulate(sum, a, b);
        }

        #[inline(always)]
        fn near_total(sum: Self::Sum) -> Self {
            Self::total(sum)
        }
    };
}

/// The members of [`Scalar`] for a type that is its own rough arithmetic.
macro_rules! already_rough {
    () => {
        type Rough = Self;

        #[inline]
        fn to_rough(self) -> Self {
            self
        }

        #[inline]
        fn from_rough(value: Self) -> Self {
            value
        }
    };
}

/// The members of [`Enclosure`] that a type leaves to MPFR.
macro_rules! functions_by_mpfr {
    () => {
        fn ln(self) -> Self {
            Self::enclosing(self.enclosure().ln())
        }

        fn cos_sin(self) -> (Self, Self) {
            let (cos, sin) = self.enclosure().cos_sin();
            (Self::enclosing(cos), Self::enclosing(sin))
        }
    };
}

/// The members of [`Enclosure`] that a type leaves to its rough arithmetic.
macro_rules! ends_by_rough {
    () => {
        #[inline]
        fn lower(self) -> f64 {
            self.to_rough().lower()
        }

        #[inline]
        fn upper(self) -> f64 {
            self.to_rough().upper()
        }

        #[inline]
        fn estimate(self) -> f64 {
            self.to_rough().estimate()
        }

        fn between(lower: f64, upper: f64) -> Self {
            Self::from_rough(Enclosure::between(lower, upper))
        }
    };
}

pub(super) use {
    already_rough, centres_with_radii, endpoint_scalar, ends_by_rough, functions_by_mpfr, operator,
    operators_with_f64, real_scalar,
};
