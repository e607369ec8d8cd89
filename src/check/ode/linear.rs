//! Linear systems whose coefficients are multiples of a few given functions.

use super::series_matrix::SeriesMatrix;
use crate::check::algebra::{Exterior, InducedEntry, Series, induced_entries};
use crate::check::arithmetic::Scalar;
use nalgebra::DMatrix;

/// The real functions on which a system depends, on one step of the independent variable.
#[derive(Clone, Debug)]
pub struct Piece<T> {
    /// Negative for a step backward.
    pub length: T,
    /// Each function at `length`·t into the step, for t in [0, 1].
    pub profiles: Vec<Series<T>>,
}

#[derive(Clone, Copy, Debug)]
struct Term<S> {
    place: (usize, usize),
    weight: S,
    profile: Option<usize>,
}

/// y′ = Ay, where A is a constant diagonal plus constant multiples of 1 and of the profiles.
#[derive(Clone, Debug)]
pub struct LinearSystem<S> {
    rates: Vec<S>,
    terms: Vec<Term<S>>,
}

impl<S: Scalar> LinearSystem<S> {
    /// The diagonal system with these rates.
    pub fn new(rates: Vec<S>) -> Self {
        Self { rates, terms: Vec::new() }
    }

    /// Adds `weight` to the entry at `place`.
    #[must_use]
    pub fn with_constant(mut self, place: (usize, usize), weight: S) -> Self {
        self.terms.extend((weight != S::zero()).then_some(Term { place, weight, profile: None }));
        self
    }

    /// Adds `weight` times a profile to the entry at `place`.
    #[must_use]
    pub fn with_profile(mut self, place: (usize, usize), weight: S, profile: usize) -> Self {
        self.terms.push(Term { place, weight, profile: Some(profile) });
        self
    }

    pub fn rates(&self) -> &[S] {
        &self.rates
    }

    /// Converts each constant to a set that holds it.
    pub fn map<U: Scalar>(&self, convert: impl Fn(S) -> U) -> LinearSystem<U> {
        let term =
            |term: &Term<S>| Term { place: term.place, weight: convert(term.weight), profile: term.profile };
        LinearSystem {
            rates: self.rates.iter().map(|&rate| convert(rate)).collect(),
            terms: self.terms.iter().map(term).collect(),
        }
    }

    /// The system for exp(−`rate`·ξ)·y.
    #[must_use]
    pub fn shifted(&self, rate: S) -> Self {
        Self { rates: self.rates.iter().map(|&own| own - rate).collect(), terms: self.terms.clone() }
    }

    /// The system for exp(−νξ)·(y₁∧…∧y_l), where ν is the sum of the rates with the indices `modes`.
    /// Rates that cancel are left out, so they add no width.
    #[must_use]
    pub fn on_forms(&self, modes: &[usize]) -> Self {
        let (dimension, degree) = (self.rates.len(), modes.len());
        let sum = |own: &[usize], other: &[usize]| {
            S::sum(own.iter().filter(|i| !other.contains(i)).map(|&i| self.rates[i]))
        };
        let rates =
            Exterior::new(dimension, degree).basis().map(|set| sum(&set, modes) - sum(modes, &set)).collect();
        let induced = |InducedEntry { row, column, source, negative }| {
            let signed = move |term: &Term<S>| Term {
                place: (row, column),
                weight: if negative { -term.weight } else { term.weight },
                profile: term.profile,
            };
            self.terms.iter().filter(move |term| term.place == source).map(signed)
        };
        Self { rates, terms: induced_entries(dimension, degree).iter().copied().flat_map(induced).collect() }
    }

    fn all_terms(&self) -> impl Iterator<Item = Term<S>> {
        let diagonal =
            self.rates.iter().enumerate().map(|(i, &weight)| Term { place: (i, i), weight, profile: None });
        diagonal.chain(self.terms.iter().copied())
    }

    fn collect(&self, entries: impl Iterator<Item = ((usize, usize), S)>) -> DMatrix<S> {
        let mut matrix = DMatrix::from_element(self.rates.len(), self.rates.len(), S::zero());
        for (place, entry) in entries {
            matrix[place] = if matrix[place] == S::zero() { entry } else { matrix[place] + entry };
        }
        matrix
    }

    /// Holds A where the profiles lie in `values`.
    pub fn matrix(&self, values: &[S::Real]) -> DMatrix<S> {
        self.collect(self.all_terms().filter_map(|term| match term.profile {
            None => Some((term.place, term.weight)),
            Some(profile) => {
                (values[profile] != Scalar::zero()).then(|| (term.place, term.weight.scale(values[profile])))
            }
        }))
    }

    /// Holds the part of A that the profiles make, where they lie in `values`.
    pub fn variable_part(&self, values: &[S::Real]) -> DMatrix<S> {
        self.collect(
            self.terms.iter().filter_map(|term| Some((term.place, term.weight.scale(values[term.profile?])))),
        )
    }

    /// Holds `length`·A along the profiles.
    pub(super) fn along(&self, profiles: &[Series<S::Real>], length: S::Real) -> SeriesMatrix<S> {
        let entry = |term: Term<S>| {
            let weight = term.weight.scale(length);
            (
                term.place,
                term.profile
                    .map_or_else(|| Series::constant(weight), |p| profiles[p].map(|c| weight.scale(c))),
            )
        };
        SeriesMatrix::new(self.rates.len(), self.all_terms().map(entry))
    }
}
