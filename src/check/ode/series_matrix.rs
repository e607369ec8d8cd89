//! Sparse matrices of series, and their products with polynomials.

use crate::check::algebra::{Majorant, Segment, Series, factors};
use crate::check::arithmetic::{Enclosure, Mag, Scalar, kernel};

/// For each component, the Taylor coefficients of N solutions. Side by side they share loops,
/// and fill vector registers.
pub type Polynomials<S, const N: usize> = Vec<Vec<[S; N]>>;

/// Holds coefficient `n` of the derivative of one component.
#[inline(always)]
pub fn slope<S: Scalar, const N: usize>(y: &[[S; N]], n: usize) -> [S; N] {
    let mut slope = [S::zero(); N];
    if let Some(next) = y.get(n + 1) {
        let factor = Scalar::constant((n + 1) as f64);
        for lane in 0..N {
            slope[lane] = next[lane].scale(factor);
        }
    }
    slope
}

/// Adds Σ aᵢ·yⱼ, with i falling as j rises.
#[inline(always)]
fn add_convolution<S: Scalar, const N: usize>(sums: &mut [S::Centres; N], a: &[S], y: &[[S; N]]) {
    for (a, y) in a.iter().rev().zip(y) {
        for lane in 0..N {
            S::accumulate_centres(&mut sums[lane], a, &y[lane]);
        }
    }
}

/// Defines a part of a kernel. That of a batch gets whole vector registers only in a function of its own.
macro_rules! kernel_part {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $body:block) => {
        $(#[$doc])*
        #[inline(always)]
        fn $name<S: Scalar, const N: usize>($($argument: $type),*) {
            #[inline(always)]
            fn inlined<S: Scalar, const N: usize>($($argument: $type),*) $body
            #[inline(never)]
            fn apart<S: Scalar, const N: usize>($($argument: $type),*) {
                kernel!(S, inlined($($argument),*));
            }
            if const { size_of::<S>() >= 128 } { apart($($argument),*) } else { inlined($($argument),*) }
        }
    };
}

kernel_part! {
    /// Adds the near total of such a sum.
    fn add_near_total(sums: &mut [S::Centres; N], a: &[S], y: &[[S; N]]) {
        let mut own = [S::no_centres(); N];
        add_convolution(&mut own, a, y);
        for lane in 0..N {
            S::accumulate_centres(&mut sums[lane], &S::one(), &S::near_total(own[lane]));
        }
    }
}

kernel_part! {
    /// Adds a·y.
    fn add_multiple(sums: &mut [S::Centres; N], a: &S, y: &[S; N]) {
        // The copies tell the compiler that nothing overlaps.
        let a = *a;
        for lane in 0..N {
            let mut sum = sums[lane];
            S::accumulate_centres(&mut sum, &a, &y[lane]);
            sums[lane] = sum;
        }
    }
}

/// For each row, its columns and entries.
#[derive(Clone, Debug)]
pub struct SeriesMatrix<S>(Vec<Vec<(usize, Series<S>)>>);

impl<S: Scalar> SeriesMatrix<S> {
    /// Entries in the same place add up.
    pub fn new(dimension: usize, entries: impl Iterator<Item = ((usize, usize), Series<S>)>) -> Self {
        let mut rows: Vec<Vec<(usize, Series<S>)>> =
            (0..dimension).map(|_| Vec::with_capacity(dimension)).collect();
        for ((row, column), mut entry) in entries {
            match rows[row].iter_mut().find(|(known, _)| *known == column) {
                Some((_, sum)) => {
                    if sum.order() < entry.order() {
                        std::mem::swap(sum, &mut entry);
                    }
                    *sum += &entry;
                }
                None => rows[row].push((column, entry)),
            }
        }
        Self(rows)
    }

    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    pub fn entry(&self, row: usize, column: usize) -> Option<&Series<S>> {
        self.0[row].iter().find(|(known, _)| *known == column).map(|(_, entry)| entry)
    }

    /// Converts each coefficient.
    pub fn map<U: Scalar>(&self, convert: impl Fn(S) -> U + Copy) -> SeriesMatrix<U> {
        let entry = |(column, entry): &(usize, Series<S>)| (*column, entry.map(convert));
        SeriesMatrix(self.0.iter().map(|row| row.iter().map(entry).collect()).collect())
    }

    /// The system on a part of the step, rescaled to [0, 1].
    pub fn restricted(&self, segment: Segment) -> Self {
        let [_, length] = segment.start_and_length();
        let part = |(column, entry): &(usize, Series<S>)| {
            (*column, entry.restricted(segment).map(|c| c.scale(length)))
        };
        Self(self.0.iter().map(|row| row.iter().map(part).collect()).collect())
    }

    /// The columns and entries of one row.
    pub(super) fn row(&self, row: usize) -> &[(usize, Series<S>)] {
        &self.0[row]
    }

    /// Coefficient `n` of component `row` of A·y, for single numbers y. It is an enclosure only in an
    /// arithmetic without a [`Scalar::centre_error`]. In the others it is a single number; see [`Self::slack`].
    #[inline(never)]
    pub fn near_product<const N: usize>(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        kernel!(S, self.sum_of_row(y, row, n))
    }

    #[inline(always)]
    fn sum_of_row<const N: usize>(&self, y: &Polynomials<S, N>, row: usize, n: usize) -> [S; N] {
        let (mut sums, is_rounded) = ([S::no_centres(); N], S::centre_error(1).is_some());
        for (column, entry) in &self.0[row] {
            let (terms, y) = factors(entry.coefficients(), &y[*column], n);
            if terms.is_empty() {
                continue;
            }
            if !is_rounded {
                add_convolution(&mut sums, terms, y);
            } else if entry.order() == 0 {
                add_multiple(&mut sums, &terms[0], &y[0]);
            } else {
                add_near_total(&mut sums, terms, y);
            }
        }
        let mut terms = [S::zero(); N];
        for lane in 0..N {
            terms[lane] = S::near_total(sums[lane]);
        }
        terms
    }

    /// The errors that the entry with that `index` in its `row` leaves in all near products add up to at most this
    /// times the norm of its polynomial (Lemma C1). `sizes` bound its coefficients.
    #[inline(always)]
    pub(super) fn slack(&self, row: usize, index: usize, sizes: &[Mag]) -> Mag {
        let Some(outer) = S::centre_error(self.0[row].len() - index) else { return Mag::ZERO };
        let coefficients = self.0[row][index].1.coefficients();
        S::Real::long_sum_up(coefficients.iter().zip(sizes).enumerate().map(
            #[inline(always)]
            |(i, (a, &size))| {
                let inner = S::centre_error(i + 1).filter(|_| sizes.len() > 1).unwrap_or(Mag::ZERO);
                S::Real::mul_add_up(S::Real::sum_up([outer, inner]), size, a.radius())
            },
        ))
    }

    /// Holds for each t in [0, 1].
    pub fn majorant<T: Enclosure>(&self) -> Majorant<T> {
        Majorant::new(
            self.0.len(),
            |i| self.entry(i, i).map_or(T::zero(), |entry| T::constant(entry.real_part_bound().upper())),
            |i, j| self.entry(i, j).map_or(Mag::ZERO, Series::norm),
        )
    }
}
