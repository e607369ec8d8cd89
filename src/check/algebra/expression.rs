//! Formulas that can be differentiated and enclosed.

mod float;
mod germ;
mod power;
#[cfg(test)]
mod tests;

use crate::check::arithmetic::{Exact, Multi};
use std::collections::HashMap;
use std::ops::{Add, Div, Index, Mul, Neg, Sub};
use std::sync::Arc;

/// A formula made of exact constants, `+`, `-`, `*`, `/`, [`exp`](Self::exp), [`ln`](Self::ln) and
/// powers. The library differentiates and encloses it. It is analytic wherever its enclosure is defined.
///
/// ```
/// use streamer_evans::Expression;
///
/// fn townsend(field: Expression) -> Expression {
///     (Expression::from(-1) / field).exp()
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Expression(pub(super) Arc<Node>);

#[derive(Debug)]
pub(super) enum Node {
    Input(usize),
    Exact(Exact),
    Enclosed(Box<Multi>),
    Sum(Expression, Expression),
    Product(Expression, Expression),
    Reciprocal(Expression),
    Exponential(Expression),
    Logarithm(Expression),
}

/// A value for each part of some formulas.
pub(super) struct Values<V>(HashMap<*const Node, V>);

impl<V> Values<V> {
    /// Computes the value of each part from those of its operands: once, however often the part is shared.
    pub fn of(formulas: &[Expression], mut value: impl FnMut(&Expression, &Self) -> V) -> Self {
        let mut values = Self(HashMap::new());
        let mut pending: Vec<_> = formulas.iter().rev().collect();
        while let Some(&formula) = pending.last() {
            let is_new = |part: &&Expression| !values.0.contains_key(&Arc::as_ptr(&part.0));
            if let Some(operand) = formula.operands().find(is_new) {
                pending.push(operand);
            } else if let Some(formula) = pending.pop().filter(is_new) {
                let value = value(formula, &values);
                values.0.insert(Arc::as_ptr(&formula.0), value);
            }
        }
        values
    }
}

impl<V> Index<&Expression> for Values<V> {
    type Output = V;
    fn index(&self, part: &Expression) -> &V {
        &self.0[&Arc::as_ptr(&part.0)]
    }
}

impl Expression {
    /// Larger products are not rewritten factor by factor, which would visit shared parts many times.
    const MAX_REWRITTEN: usize = 1000;

    fn new(node: Node) -> Self {
        Self(Arc::new(node))
    }

    /// The variable with that index.
    pub(crate) fn input(index: usize) -> Self {
        Self::new(Node::Input(index))
    }

    /// A constant that is known to lie in `value`.
    pub(crate) fn enclosed(value: Multi) -> Self {
        Self::new(Node::Enclosed(Box::new(value)))
    }

    /// The exponential.
    #[must_use]
    pub fn exp(self) -> Self {
        Self::new(Node::Exponential(self))
    }

    /// The natural logarithm, of a positive quantity.
    #[must_use]
    pub fn ln(self) -> Self {
        Self::new(Node::Logarithm(self))
    }

    /// The value, if the formula is a literal number.
    pub(crate) fn as_exact(&self) -> Option<&Exact> {
        if let Node::Exact(exact) = &*self.0 { Some(exact) } else { None }
    }

    fn is(&self, value: i32) -> bool {
        self.as_exact().is_some_and(|exact| exact.0 == value)
    }

    /// Whether the formula is the literal 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.is(0)
    }

    fn operands(&self) -> impl Iterator<Item = &Self> {
        let operands = match &*self.0 {
            Node::Input(_) | Node::Exact(_) | Node::Enclosed(_) => [None, None],
            Node::Sum(a, b) | Node::Product(a, b) => [Some(a), Some(b)],
            Node::Reciprocal(a) | Node::Exponential(a) | Node::Logarithm(a) => [Some(a), None],
        };
        operands.into_iter().flatten()
    }

    /// The value of the whole formula, by [`Values::of`].
    fn fold<V: Clone>(&self, value: impl FnMut(&Self, &Values<V>) -> V) -> V {
        Values::of(std::slice::from_ref(self), value)[self].clone()
    }

    /// The formula of one input, with `argument` in its place.
    pub(crate) fn at(&self, argument: &Self) -> Self {
        self.fold(|part, new: &Values<Self>| match &*part.0 {
            Node::Input(_) => argument.clone(),
            Node::Exact(_) | Node::Enclosed(_) => part.clone(),
            Node::Sum(a, b) => new[a].clone() + new[b].clone(),
            Node::Product(a, b) => new[a].clone() * new[b].clone(),
            Node::Reciprocal(a) => Self::new(Node::Reciprocal(new[a].clone())),
            Node::Exponential(a) => new[a].clone().exp(),
            Node::Logarithm(a) => new[a].clone().ln(),
        })
    }

    /// The partial derivative by the input `index`, wherever the formula itself is defined.
    pub(crate) fn derivative(&self, index: usize) -> Self {
        self.fold(|part, slope: &Values<Self>| match &*part.0 {
            Node::Input(input) => i32::from(*input == index).into(),
            Node::Exact(_) | Node::Enclosed(_) => 0.into(),
            Node::Sum(a, b) => slope[a].clone() + slope[b].clone(),
            Node::Product(a, b) => slope[a].clone() * b.clone() + a.clone() * slope[b].clone(),
            Node::Reciprocal(a) => -slope[a].clone() * (part.clone() * part.clone()),
            Node::Exponential(a) => slope[a].clone() * part.clone(),
            Node::Logarithm(a) => slope[a].clone() / a.clone(),
        })
    }

    /// One formula for each term of a sum, with the sign of that term's derivative by the input 0.
    /// The term g·exp(u) gives g′ + g·u′, which keeps its sign where exp(u) is too small to enclose.
    pub(crate) fn slope_signs(&self) -> Vec<Self> {
        let scaled = |factor: &Self, sum: &Self| {
            sum.slope_signs().into_iter().map(|sign| factor.clone() * sign).collect()
        };
        match &*self.0 {
            Node::Sum(a, b) => [a.slope_signs(), b.slope_signs()].concat(),
            Node::Product(a, b) if a.as_exact().is_some() => scaled(a, b),
            Node::Product(a, b) if b.as_exact().is_some() => scaled(b, a),
            _ => {
                let (factor, exponent) = self.split_exponentials();
                let sign = factor.derivative(0) + factor * exponent.derivative(0);
                if sign.is_zero() { Vec::new() } else { vec![sign] }
            }
        }
    }

    /// (g, u), for a formula g·exp(u).
    fn split_exponentials(&self) -> (Self, Self) {
        match &*self.0 {
            Node::Exponential(exponent) => (1.into(), exponent.clone()),
            Node::Product(a, b) if self.has_at_most(Self::MAX_REWRITTEN) => {
                let ((g, u), (h, w)) = (a.split_exponentials(), b.split_exponentials());
                (g * h, u + w)
            }
            _ => (self.clone(), 0.into()),
        }
    }

    /// Whether the formula, written out without sharing, has at most `limit` nodes.
    pub(crate) fn has_at_most(&self, limit: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..limit {
            let Some(part) = pending.pop() else { break };
            pending.extend(part.operands());
        }
        pending.is_empty()
    }
}

impl From<Exact> for Expression {
    fn from(value: Exact) -> Self {
        Self::new(Node::Exact(value))
    }
}

impl From<i32> for Expression {
    fn from(value: i32) -> Self {
        Exact::from(value).into()
    }
}

impl Add for Expression {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match (self.is(0), other.is(0)) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::new(Node::Sum(self, other)),
        }
    }
}

impl Mul for Expression {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.is(0) || other.is(1) {
            self
        } else if other.is(0) || self.is(1) {
            other
        } else {
            Self::new(Node::Product(self, other))
        }
    }
}

impl Neg for Expression {
    type Output = Self;
    fn neg(self) -> Self {
        Self::from(-1) * self
    }
}

impl Sub for Expression {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Div for Expression {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(Self::new(Node::Reciprocal(other)))
    }
}
