//! Conversions between the real arithmetics, by way of MPFR.

use super::{Ball, DoubleBall, Enclosure, Interval, LongBall, Multi, Scalar, WordInterval};

/// A real arithmetic that the exact inputs and the final results pass through.
pub trait Backend: Enclosure {
    /// Holds `value`.
    fn from_multi(value: Multi) -> Self;
    /// Holds `self`.
    fn to_multi(self) -> Multi;
}

impl Backend for Multi {
    fn from_multi(value: Multi) -> Self {
        value
    }

    fn to_multi(self) -> Multi {
        self
    }
}

impl Backend for Interval {
    fn from_multi(value: Multi) -> Self {
        Self::between(value.lower(), value.upper())
    }

    fn to_multi(self) -> Multi {
        Multi::between(self.lower(), self.upper())
    }
}

impl Backend for Ball {
    fn from_multi(value: Multi) -> Self {
        Self::enclosing(value)
    }

    fn to_multi(self) -> Multi {
        Multi::constant(self.estimate()).with_precision(127).widen(self.radius())
    }
}

macro_rules! with_own_conversions {
    ($($type:ty),*) => {$(
        impl Backend for $type {
            fn from_multi(value: Multi) -> Self {
                Self::enclosing(value)
            }

            fn to_multi(self) -> Multi {
                self.enclosure()
            }
        }
    )*};
}
with_own_conversions!(DoubleBall, LongBall, WordInterval);
