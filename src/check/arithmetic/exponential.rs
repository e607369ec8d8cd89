//! The exponential of a thin ball, from a table and a short Taylor sum (`proofs/arithmetic.md`, Lemma A10).

use super::kernel::kernel;
use super::mag::Mag;
use super::multi::Multi;
use super::scalar::{Enclosure, Scalar};
use std::array::from_fn;

/// The constants for a Taylor sum of N − 1 terms.
pub(super) struct Exponential<T, const N: usize> {
    /// Their sum holds (ln 2)/32. The first is a single number of 30 bits.
    step: [T; 2],
    /// 2^(j/32).
    powers: [T; 32],
    /// 1/n!.
    factorials: [T; N],
}

impl<T: Enclosure, const N: usize> Exponential<T, N> {
    /// `enclose` gives a ball that holds its argument.
    pub fn new(enclose: fn(Multi) -> T) -> Self {
        let one = Multi::one().with_precision(191);
        let step = (one * 2.0).ln() / 32.0;
        let (head, root) = (f64::from_bits(step.estimate().to_bits() >> 23 << 23), step.exp());
        let mut power = one / root;
        Self {
            step: [T::constant(head), enclose(step - head)],
            powers: from_fn(|_| {
                power = power * root;
                enclose(power)
            }),
            factorials: from_fn(|n| enclose((1..=n).fold(one, |term, j| term / j as f64))),
        }
    }

    /// Holds exp x = 2^(m/32)·exp r, if x is thin and of moderate size.
    pub fn of(&self, x: T) -> Option<T> {
        let count = (x.estimate() / self.step[0].estimate()).round();
        (count.abs() <= 16384.0 && x.radius() < 1e-6).then_some(())?;
        kernel!(T, {
            let rest = x - self.step[0] * count - self.step[1] * count;
            let mut sum = T::zero().widen(self.factorials[N - 1].magnitude() * 2);
            for &factorial in self.factorials[..N - 1].iter().rev() {
                sum = sum * rest + factorial;
            }
            let power = self.powers[(count as i32).rem_euclid(32) as usize];
            let scale = Mag::power_of_two((count as i32).div_euclid(32)).0;
            (rest.magnitude() <= 1.0 / 64.0).then_some(sum * power * scale)
        })
    }
}
