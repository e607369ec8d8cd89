//! Several balls side by side, for as many problems at once (`proofs/arithmetic.md`, Lemma A7).

use super::complex::Complex;
use super::kernel::{kernel, with_best_instructions};
use super::mag::Mag;
use super::scalar::{Enclosure, Scalar};
use crate::check::Sealed;
use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The lanes of a [`Batch`]: as many floats as fill a cache line.
pub const BATCH: usize = 8;

/// One float of each lane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Column(pub(super) [f64; BATCH]);

/// Only this module has one, so no other can make a ball from fields.
#[derive(Clone, Copy)]
pub struct Key(());

/// A record of floats, of which [`BATCH`] are stored field by field.
pub trait Packed: Copy {
    type Lanes: Copy + Debug + PartialEq + Send + Sync + 'static;
    /// Lanes that are still to be written.
    const BLANK: Self::Lanes;

    fn read(lanes: &Self::Lanes, lane: usize, key: Key) -> Self;
    fn write(self, lanes: &mut Self::Lanes, lane: usize);
}

/// Implements [`Packed`] for a record, from the place of each field.
macro_rules! packed {
    ($type:ty, $count:literal: $($place:literal $field:ident),*) => {
        impl super::batch::Packed for $type {
            type Lanes = [super::batch::Column; $count];
            const BLANK: Self::Lanes = [super::batch::Column([0.0; super::batch::BATCH]); $count];

            #[inline(always)]
            fn read(lanes: &Self::Lanes, lane: usize, _: super::batch::Key) -> Self {
                Self { $($field: lanes[$place].0[lane]),* }
            }

            #[inline(always)]
            fn write(self, lanes: &mut Self::Lanes, lane: usize) {
                $(lanes[$place].0[lane] = self.$field;)*
            }
        }
    };
}
pub(super) use packed;

impl<P: Packed> Packed for (P, P) {
    type Lanes = (P::Lanes, P::Lanes);
    const BLANK: Self::Lanes = (P::BLANK, P::BLANK);

    #[inline(always)]
    fn read(lanes: &Self::Lanes, lane: usize, key: Key) -> Self {
        (P::read(&lanes.0, lane, key), P::read(&lanes.1, lane, key))
    }

    #[inline(always)]
    fn write(self, lanes: &mut Self::Lanes, lane: usize) {
        self.0.write(&mut lanes.0, lane);
        self.1.write(&mut lanes.1, lane);
    }
}

impl<P: Packed> Packed for Complex<P> {
    type Lanes = (P::Lanes, P::Lanes);
    const BLANK: Self::Lanes = (P::BLANK, P::BLANK);

    #[inline(always)]
    fn read(lanes: &Self::Lanes, lane: usize, key: Key) -> Self {
        let (re, im) = Packed::read(lanes, lane, key);
        Self { re, im }
    }

    #[inline(always)]
    fn write(self, lanes: &mut Self::Lanes, lane: usize) {
        (self.re, self.im).write(lanes, lane);
    }
}

/// A scalar that can be a lane of a [`Batch`].
pub trait Lane:
    Packed
    + Scalar<
        Sum: Packed,
        Centres: Packed,
        Rough: Packed + Scalar<Sum: Packed, Centres: Packed, Rough = Self::Rough>,
    >
{
}

impl<S> Lane for S where
    S: Packed
        + Scalar<
            Sum: Packed,
            Centres: Packed,
            Rough: Packed + Scalar<Sum: Packed, Centres: Packed, Rough = S::Rough>,
        >
{
}

/// A set for each lane. Operations act lane by lane, and each bound or real part holds for all lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Batch<S: Packed>(S::Lanes);

/// Packs what `$value` gives for each `$lane`. It is a loop without a closure, so that it fills vector registers.
macro_rules! each {
    ($type:ty, $lane:ident => $value:expr) => {{
        let mut lanes = <$type as Packed>::BLANK;
        for $lane in 0..BATCH {
            <$type as Packed>::write($value, &mut lanes, $lane);
        }
        lanes
    }};
}

/// At least 1 + 2⁻²¹ times what `$size` ≥ 0 gives for each `$lane`, and infinite for NaN. The leading 32 bits of such
/// floats are ordered like the floats, and a maximum of integers fills vector registers.
macro_rules! largest {
    ($lane:ident => $size:expr) => {{
        let mut bits = 23 << 20;
        for $lane in 0..BATCH {
            bits = (($size.to_bits() >> 32) as u32).max(bits);
        }
        Mag(f64::from_bits(u64::from(bits.min(0x7fef_fffe) + 2) << 32))
    }};
}

impl<S: Lane> Batch<S> {
    pub fn new(lanes: [S; BATCH]) -> Self {
        Self(each!(S, lane => lanes[lane]))
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> S {
        S::read(&self.0, lane, Key(()))
    }
}

/// The first `count` coefficients of the product of two polynomials, one in each lane.
pub(super) fn convolve_in_lanes<S: Lane>(a: &[S], b: &[S], count: usize) -> Vec<S> {
    /// Σ aᵢ·windowⱼ, with j falling as i rises.
    #[inline(never)]
    fn sum_of<S: Lane>(a: &[S], windows: &[Batch<S>]) -> Batch<S> {
        kernel!(Batch<S>, {
            let mut sum = Batch::<S>::empty_sum();
            for (&a, window) in a.iter().zip(windows.iter().rev()) {
                Batch::accumulate(&mut sum, &Batch(each!(S, lane => a)), window);
            }
            Batch::total(sum)
        })
    }
    // Lane l of window j is the coefficient j + l + 1 − BATCH of b.
    let end = count.next_multiple_of(BATCH);
    let mut padded = vec![S::zero(); end + BATCH - 1];
    padded[BATCH - 1..].iter_mut().zip(b).for_each(|(place, &b)| *place = b);
    let (mut windows, mut terms) = (Vec::with_capacity(end), Vec::with_capacity(end));
    kernel!(Batch<S>, {
        for window in padded.array_windows::<BATCH>() {
            windows.push(Batch(each!(S, lane => window[lane])));
        }
    });
    while terms.len() < count {
        let sum = sum_of(a, &windows[..terms.len() + BATCH]);
        terms.extend((0..BATCH).map(|lane| sum.lane(lane)));
    }
    terms.truncate(count);
    terms
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Lane> $operator for Batch<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(S, lane => $operator::$method(self.lane(lane), other.lane(lane))))
            }
        }

        impl<S: Lane> $operator<f64> for Batch<S> {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                $operator::$method(self, Self::constant(other))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl<S: Lane> Neg for Batch<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(S, lane => -self.lane(lane)))
    }
}

impl<S: Lane> Sealed for Batch<S> {}

impl<S: Lane> Scalar for Batch<S> {
    type Real = S::Real;
    type Sum = <S::Sum as Packed>::Lanes;
    type Centres = <S::Centres as Packed>::Lanes;
    type Rough = Batch<S::Rough>;

    #[inline(always)]
    fn dispatch<R>(work: impl FnOnce() -> R) -> R {
        with_best_instructions(work)
    }

    #[inline(always)]
    fn to_rough(self) -> Self::Rough {
        Batch(each!(S::Rough, lane => self.lane(lane).to_rough()))
    }

    #[inline(always)]
    fn from_rough(value: Self::Rough) -> Self {
        Self(each!(S, lane => S::from_rough(value.lane(lane))))
    }

    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self(each!(S, lane => S::constant(value)))
    }

    #[inline(always)]
    fn from_real(value: S::Real) -> Self {
        Self(each!(S, lane => S::from_real(value)))
    }

    #[inline(always)]
    fn re(self) -> S::Real {
        let (mut lower, mut upper) = (f64::INFINITY, f64::NEG_INFINITY);
        for lane in 0..BATCH {
            let part = self.lane(lane).re();
            (lower, upper) = (lower.min(part.lower()), upper.max(part.upper()));
        }
        S::Real::between(lower, upper)
    }

    #[inline(always)]
    fn empty_sum() -> Self::Sum {
        each!(S::Sum, lane => S::empty_sum())
    }

    #[inline(always)]
    fn accumulate(sums: &mut Self::Sum, a: &Self, b: &Self) {
        for lane in 0..BATCH {
            let mut sum = S::Sum::read(sums, lane, Key(()));
            S::accumulate(&mut sum, &a.lane(lane), &b.lane(lane));
            sum.write(sums, lane);
        }
    }

    #[inline(always)]
    fn no_centres() -> Self::Centres {
        each!(S::Centres, lane => S::no_centres())
    }

    #[inline(always)]
    fn near_total(sums: Self::Centres) -> Self {
        Self(each!(S, lane => S::near_total(Packed::read(&sums, lane, Key(())))))
    }

    #[inline(always)]
    fn accumulate_centres(sums: &mut Self::Centres, a: &Self, b: &Self) {
        for lane in 0..BATCH {
            let mut sum = S::Centres::read(sums, lane, Key(()));
            S::accumulate_centres(&mut sum, &a.lane(lane), &b.lane(lane));
            sum.write(sums, lane);
        }
    }

    #[inline(always)]
    fn centre_error(steps: usize) -> Option<Mag> {
        S::centre_error(steps)
    }

    #[inline(always)]
    fn total(sums: Self::Sum) -> Self {
        Self(each!(S, lane => S::total(Packed::read(&sums, lane, Key(())))))
    }

    #[inline(always)]
    fn magnitude(self) -> Mag {
        largest!(lane => self.lane(lane).near_magnitude())
    }

    #[inline(always)]
    fn radius(self) -> Mag {
        largest!(lane => self.lane(lane).radius().0)
    }

    fn mignitude(self) -> f64 {
        (0..BATCH).map(|lane| self.lane(lane).mignitude()).fold(f64::INFINITY, f64::min)
    }

    #[inline(always)]
    fn midpoint(self) -> Self {
        Self(each!(S, lane => self.lane(lane).midpoint()))
    }

    #[inline(always)]
    fn widen(self, radius: Mag) -> Self {
        Self(each!(S, lane => self.lane(lane).widen(radius)))
    }

    #[inline(always)]
    fn scale(self, factor: S::Real) -> Self {
        Self(each!(S, lane => self.lane(lane).scale(factor)))
    }

    #[inline(always)]
    fn guess_quotient(self, divisor: f64) -> Self {
        Self(each!(S, lane => self.lane(lane).guess_quotient(divisor)))
    }

    fn exp(self) -> Self {
        Self(each!(S, lane => self.lane(lane).exp()))
    }

    fn sqrt(self) -> Self {
        kernel!(Self, Self(each!(S, lane => self.lane(lane).sqrt())))
    }
}
