//! Parts of [0, 1] whose ends are exact.

use crate::check::arithmetic::Enclosure;

/// A directed part of [0, 1]. Its ends are whole numbers of grains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment {
    start: u32,
    end: u32,
}

impl Segment {
    /// The grains in [0, 1].
    pub const GRAINS: u32 = 1 << 24;
    pub const WHOLE: Self = Self { start: 0, end: Self::GRAINS };
    pub const REVERSED: Self = Self { start: Self::GRAINS, end: 0 };

    /// From the grain `start` forward by `length` > 0, if that stays within [0, 1].
    pub fn new(start: u32, length: u32) -> Option<Self> {
        let end = start.checked_add(length).filter(|&end| start < end && end <= Self::GRAINS)?;
        Some(Self { start, end })
    }

    /// Its start, and its signed length. Neither is rounded, as 2²⁴ is a power of two.
    #[expect(clippy::float_arithmetic)]
    pub fn start_and_length<T: Enclosure>(self) -> [T; 2] {
        let grains = [self.start as i32, self.end as i32 - self.start as i32];
        grains.map(|grains| T::constant(f64::from(grains) / f64::from(Self::GRAINS)))
    }
}
