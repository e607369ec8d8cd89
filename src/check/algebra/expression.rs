//! Formulas that can be differentiated and enclosed.

use crate::check::arithmetic::{Enclosure, Exact, Multi};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

/// A formula made of exact constants, `+`, `-`, `*`, `/`, [`exp`](Self::exp) and
/// [`powi`](Self::powi). The library differentiates and encloses it.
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
}

impl Expression {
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

    /// A whole power.
    #[must_use]
    pub fn powi(self, power: u8) -> Self {
        match power {
            0 => 1.into(),
            1 => self,
            _ => self.clone().powi(power / 2) * self.powi(power - power / 2),
        }
    }

    fn is(&self, value: i32) -> bool {
        matches!(&*self.0, Node::Exact(exact) if exact.0 == value)
    }

    /// The partial derivative by the input `index`.
    pub(crate) fn derivative(&self, index: usize) -> Self {
        match &*self.0 {
            Node::Input(input) => i32::from(*input == index).into(),
            Node::Exact(_) | Node::Enclosed(_) => 0.into(),
            Node::Sum(a, b) => a.derivative(index) + b.derivative(index),
            Node::Product(a, b) => a.derivative(index) * b.clone() + a.clone() * b.derivative(index),
            Node::Reciprocal(a) => -a.derivative(index) * (self.clone() * self.clone()),
            Node::Exponential(a) => a.derivative(index) * self.clone(),
        }
    }

    /// Whether the formula, written out without sharing, has at most `limit` nodes.
    pub(crate) fn has_at_most(&self, limit: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..limit {
            match pending.pop().map(|formula| &*formula.0) {
                Some(Node::Sum(a, b) | Node::Product(a, b)) => pending.extend([a, b]),
                Some(Node::Reciprocal(a) | Node::Exponential(a)) => pending.push(a),
                _ => {}
            }
        }
        pending.is_empty()
    }

    /// Whether the formula is the literal 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.is(0)
    }

    /// The formula in floating point, as a function of its only input. It proves nothing.
    pub(crate) fn to_float_function(&self) -> Box<dyn Fn(f64) -> f64 + Send + Sync> {
        let unary = |a: &Self, apply: fn(f64) -> f64| -> Box<dyn Fn(f64) -> f64 + Send + Sync> {
            let a = a.to_float_function();
            Box::new(move |x| apply(a(x)))
        };
        let constant = |value: f64| Box::new(move |_| value);
        match &*self.0 {
            Node::Input(_) => Box::new(|x| x),
            Node::Exact(value) => constant(value.to_f64()),
            Node::Enclosed(value) => constant(value.estimate()),
            Node::Sum(a, b) | Node::Product(a, b) => {
                let (is_sum, a, b) =
                    (matches!(*self.0, Node::Sum(..)), a.to_float_function(), b.to_float_function());
                Box::new(move |x| if is_sum { a(x) + b(x) } else { a(x) * b(x) })
            }
            Node::Reciprocal(a) => unary(a, f64::recip),
            Node::Exponential(a) => unary(a, f64::exp),
        }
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
