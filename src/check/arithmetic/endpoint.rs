//! An MPFR number whose limbs are stored inline, so that it is `Copy` and never allocates.
//!
//! This file holds all the `unsafe` code of the checkers, but for one call in `kernel`.
#![allow(unsafe_code)]

use gmp_mpfr_sys::{gmp, mpfr};
use rug::Float;
use std::cmp::Ordering;
use std::ffi::c_int;
use std::ptr::NonNull;

pub(super) use mpfr::rnd_t::{self as Rounding, RNDD as DOWN, RNDN as NEAREST, RNDU as UP};

/// The largest precision, in bits.
pub(super) const MAX_PRECISION: u32 = 768;
const LIMBS: usize = (MAX_PRECISION / gmp::limb_t::BITS) as usize;

type Target = *mut mpfr::mpfr_t;
type Source = *const mpfr::mpfr_t;

/// The fields of an `mpfr_t`, with room for [`MAX_PRECISION`] bits in place of its pointer.
#[derive(Clone, Copy)]
pub(super) struct Endpoint {
    limbs: [gmp::limb_t; LIMBS],
    exponent: mpfr::exp_t,
    sign: c_int,
    precision: u32,
}

/// Defines methods that apply one correctly rounded MPFR function.
macro_rules! rounded {
    ($($name:ident($($argument:ident),*)),*) => {$(
        #[inline]
        pub(super) fn $name(&self, $($argument: &Self,)* precision: u32, rounding: Rounding) -> Self {
            // SAFETY: the views are valid numbers that outlive the call, and are only read.
            Self::compute(precision, |target| unsafe {
                mpfr::$name(target, &self.view(), $(&$argument.view(),)* rounding)
            })
        }
    )*};
}

impl Endpoint {
    /// A read-only `mpfr_t` that borrows the limbs.
    #[inline]
    fn view(&self) -> mpfr::mpfr_t {
        let d = NonNull::from(&self.limbs).cast();
        mpfr::mpfr_t { prec: self.precision as _, sign: self.sign, exp: self.exponent, d }
    }

    /// Lets `write` set a fresh number. MPFR never reallocates the limbs of a result.
    #[inline]
    fn compute(precision: u32, write: impl FnOnce(Target) -> c_int) -> Self {
        let precision = precision.clamp(f64::MANTISSA_DIGITS, MAX_PRECISION);
        let mut result = Self { limbs: [0; LIMBS], exponent: 0, sign: 1, precision };
        let d = NonNull::from(&mut result.limbs).cast();
        let mut target = mpfr::mpfr_t { prec: precision as _, sign: 1, exp: 0, d };
        write(&raw mut target);
        (result.sign, result.exponent) = (target.sign, target.exp);
        result
    }

    rounded!(add(other), sub(other), mul(other), div(other), set(), sqrt(), exp(), log(), cos(), sin());

    /// Exactly `value`.
    #[inline]
    pub(super) fn from_f64(value: f64) -> Self {
        let whole = i64::from(value as i32);
        // SAFETY: the target is valid, and 53 bits hold any f64. Integers are far quicker to convert.
        Self::compute(f64::MANTISSA_DIGITS, |target| unsafe {
            if (whole as f64).to_bits() == value.to_bits() {
                mpfr::set_si_2exp(target, whole as _, 0, NEAREST)
            } else {
                mpfr::set_d(target, value, NEAREST)
            }
        })
    }

    pub(super) fn from_float(value: &Float, rounding: Rounding) -> Self {
        let source: Source = value.as_raw();
        // SAFETY: `value` is a valid number that outlives the call.
        Self::compute(value.prec(), |target| unsafe { mpfr::set(target, source, rounding) })
    }

    /// Exactly the same number.
    pub(super) fn to_float(self) -> Float {
        let mut result = Float::new(self.precision);
        // SAFETY: both numbers are valid, and have the same precision.
        unsafe { mpfr::set(result.as_raw_mut(), &self.view(), NEAREST) };
        result
    }

    #[inline]
    pub(super) fn to_f64(self, rounding: Rounding) -> f64 {
        // SAFETY: the view is valid and only read.
        unsafe { mpfr::get_d(&self.view(), rounding) }
    }

    #[inline]
    pub(super) fn is_finite(&self) -> bool {
        // SAFETY: the view is valid and only read.
        unsafe { mpfr::regular_p(&self.view()) != 0 || mpfr::zero_p(&self.view()) != 0 }
    }

    /// The sign bit: true for x < 0 and for −0.
    #[inline]
    pub(super) fn has_minus_sign(&self) -> bool {
        self.sign < 0
    }

    #[inline]
    pub(super) fn negated(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    #[inline]
    pub(super) fn precision(&self) -> u32 {
        self.precision
    }
}

impl PartialEq for Endpoint {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Endpoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        // SAFETY: the views are valid and only read.
        (self.is_finite() && other.is_finite())
            .then(|| unsafe { mpfr::cmp(&self.view(), &other.view()) }.cmp(&0))
    }
}
