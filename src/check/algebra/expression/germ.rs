//! A formula near e = 0, where it may be singular in form (`proofs/laws.md`, Lemmas L2 and L3).

use super::power::{exact_power, if_short};
use super::{Expression, Node, Values};
use crate::check::algebra::Series;
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use rug::{Integer, Rational};

/// Why a formula is not enclosed near 0. The text continues "it …".
type Found<T> = Result<T, &'static str>;

/// The function x^`power`·g(x) on (0, 1], where `series` holds g exactly at its own order.
#[derive(Clone, Debug)]
pub struct Germ {
    power: Rational,
    series: Series<Multi>,
    /// The limit at 0, if it is known to be this number.
    limit: Option<Rational>,
}

/// How finely germs are expanded.
#[derive(Clone, Copy)]
struct Depth {
    /// The highest order of a series.
    order: usize,
    /// A flat function is enclosed as O(x^`flatness`).
    flatness: usize,
}

impl Germ {
    /// Moves the zeros at the start of the series into the power.
    fn new(mut power: Rational, series: Series<Multi>, mut limit: Option<Rational>) -> Found<Self> {
        let mut terms = series.coefficients().to_vec();
        if !terms.iter().all(|term| term.is_defined()) {
            return Err("may divide by 0, or overflow");
        }
        if power == 0 && terms.len() > 1 && limit.as_ref().is_some_and(|limit| *limit == 0) {
            terms[0] = Multi::zero();
        }
        let zeros = terms[..terms.len() - 1].iter().take_while(|&&term| Multi::zero().contains(term)).count();
        power += zeros;
        if power > 0 {
            limit = Some(Rational::new());
        }
        let power = if_short(power).ok_or("has too large a power")?;
        Ok(Self { power, series: Series::new(terms.split_off(zeros)), limit: limit.and_then(if_short) })
    }

    /// Some function in x^`power`·`values`.
    fn within(power: impl Into<Rational>, values: Multi) -> Found<Self> {
        Self::new(power.into(), Series::constant(values), None)
    }

    /// The function over x^`power`, at the highest order up to `most` at which it is held exactly.
    /// There is none if the quotient may be unbounded.
    fn over(&self, power: &Rational, most: usize) -> Option<Series<Multi>> {
        let excess = Some(Rational::from(&self.power - power)).filter(|excess| *excess >= 0)?;
        let shift = Integer::from(excess.floor_ref()).to_usize().map_or(most, |shift| shift.min(most));
        Some(if excess == shift {
            let terms = [&vec![Multi::zero(); shift], self.series.coefficients()].concat();
            Series::new(terms).truncated(most)
        } else {
            Series::monomial(self.series.range().hull(Multi::zero()), shift, shift)
        })
    }

    fn sum(&self, other: &Self, depth: Depth) -> Found<Self> {
        let power = (&self.power).min(&other.power);
        let [a, b] = [self, other].map(|term| term.over(power, depth.order).expect("the least power"));
        let limit = self.limit.clone().zip(other.limit.clone()).map(|(a, b)| a + b);
        Self::new(power.clone(), &a.truncated(b.order()) + &b.truncated(a.order()), limit)
    }

    fn product(&self, other: &Self) -> Found<Self> {
        let (a, b) = (&self.series, &other.series);
        let limit = self.limit.clone().zip(other.limit.clone()).map(|(a, b)| a * b);
        Self::new(self.power.clone() + &other.power, &a.truncated(b.order()) * &b.truncated(a.order()), limit)
    }

    fn reciprocal(&self) -> Found<Self> {
        let limit = self.limit.clone().filter(|limit| *limit != 0).map(Rational::recip);
        Self::new(-self.power.clone(), self.series.recip(), limit)
    }

    /// If the exponent is at most −a·x^−q, then exp over x^M is at most the supremum of y^m·exp(−ay)
    /// for y ≥ 1, with m = M/q.
    fn exp(&self, depth: Depth) -> Found<Self> {
        if let Some(exponent) = self.over(&Rational::new(), depth.order) {
            let limit = self.limit.as_ref().filter(|limit| **limit == 0).map(|_| 1.into());
            return Self::new(Rational::new(), exponent.exp(), limit);
        }
        let a = -self.series.range().ends()[1];
        if !a.is_positive() {
            return Err("holds an exponential that may grow without bound");
        }
        let m = Multi::from_rational(&(depth.flatness / -self.power.clone()), 64);
        let exponent = if m.is_below(a) { -a } else { m * ((m / a).ln() - 1.0) };
        Self::within(depth.flatness, exponent.exp().hull(Multi::zero()))
    }

    /// ln g, without the power of x.
    fn ln_of_series(&self) -> Found<Self> {
        if !self.is_positive() {
            return Err("holds a logarithm or a root of what may not be positive");
        }
        let limit = self.limit.as_ref().filter(|limit| self.power == 0 && **limit == 1).map(|_| 0.into());
        Self::new(Rational::new(), self.series.ln(), limit)
    }

    /// x^(1/8)·ln x lies in [−3, 0].
    fn ln(&self, depth: Depth) -> Found<Self> {
        let regular = self.ln_of_series()?;
        if self.power == 0 {
            return Ok(regular);
        }
        let singular = Multi::from_rational(&self.power, 64) * Multi::between(-3.0, 0.0);
        Self::within((-1, 8), singular)?.sum(&regular, depth)
    }

    /// The power with an `exponent`, which may be a `literal` number.
    fn pow(&self, exponent: &Self, literal: Option<&Rational>, depth: Depth) -> Found<Self> {
        let regular = self.ln_of_series()?.product(exponent)?.exp(depth)?;
        if let Some(literal) = literal {
            let limit = self.limit.as_ref().and_then(|limit| exact_power(limit, literal));
            let limit = limit.filter(|_| self.power == 0);
            return Self::new(regular.power + self.power.clone() * literal, regular.series, limit);
        }
        if self.power == 0 {
            return Ok(regular);
        }
        let exponent = exponent.over(&Rational::new(), 0).ok_or("holds an exponent that may be unbounded")?;
        let powers = exponent.range() * Multi::from_rational(&self.power, 64);
        let least = powers.endpoints().and_then(|(least, _)| least.floor().to_integer());
        Self::within(least.ok_or("has too large a power")?, Multi::between(0.0, 1.0))?.product(&regular)
    }

    /// True only if the function is positive on (0, 1].
    pub fn is_positive(&self) -> bool {
        self.series.range().is_positive()
    }

    /// True only if the function is unbounded as x → 0.
    pub fn is_unbounded(&self) -> bool {
        let range = self.series.range();
        self.power < 0 && (range.is_positive() || range.is_negative())
    }

    /// The power of x that bounds the function.
    pub fn power(&self) -> &Rational {
        &self.power
    }

    /// A series of this `order` that holds the function exactly, if the germ is fine enough.
    pub fn series(&self, order: usize) -> Option<Series<Multi>> {
        self.over(&Rational::new(), order).filter(|series| series.order() == order)
    }
}

impl Expression {
    /// The formula at e = `cut`·x, for a `cut` > 0. If there is a germ, the formula is analytic on (0, `cut`].
    /// Its series have at most this `order`, and its flat parts count as O(x^`flatness`).
    pub(crate) fn germ(&self, cut: Multi, order: usize, flatness: usize) -> Found<Germ> {
        let depth = Depth { order, flatness };
        let padded = |value| Series::monomial(value, 0, order);
        self.fold(|part, germs: &Values<Found<Germ>>| {
            let germ = |operand: &Self| germs[operand].as_ref().map_err(|cause| *cause);
            match &*part.0 {
                Node::Input(_) => Germ::new(1.into(), padded(cut), None),
                Node::Exact(value) => {
                    Germ::new(0.into(), padded(value.enclose(cut.precision())), Some(value.0.clone()))
                }
                Node::Enclosed(value) => Germ::new(0.into(), padded(**value), None),
                Node::Sum(a, b) => germ(a)?.sum(germ(b)?, depth),
                Node::Product(a, b) => germ(a)?.product(germ(b)?),
                Node::Reciprocal(a) => germ(a)?.reciprocal(),
                Node::Logarithm(a) => germ(a)?.ln(depth),
                Node::Exponential(a) => match a.as_power() {
                    Some((base, by)) => germ(base)?.pow(germ(by)?, by.as_exact().map(|by| &by.0), depth),
                    None => germ(a)?.exp(depth),
                },
            }
        })
    }
}
