//! Formulas in floating point. Nothing here is part of a proof.

use super::{Expression, Node, Values};
use crate::check::arithmetic::Enclosure;

enum Step {
    Input,
    Constant(f64),
    Sum(usize, usize),
    Product(usize, usize),
    Reciprocal(usize),
    Function(usize, fn(f64) -> f64),
}

#[allow(clippy::float_arithmetic, reason = "an estimate for searches and plots")]
fn run(steps: &[Step], input: f64, slots: &mut [f64]) -> f64 {
    for (slot, step) in steps.iter().enumerate() {
        slots[slot] = match *step {
            Step::Input => input,
            Step::Constant(value) => value,
            Step::Sum(a, b) => slots[a] + slots[b],
            // A flat factor that underflows beats a power that overflows.
            Step::Product(a, b) if slots[a] == 0.0 || slots[b] == 0.0 => 0.0,
            Step::Product(a, b) => slots[a] * slots[b],
            Step::Reciprocal(a) => slots[a].recip(),
            Step::Function(a, apply) => apply(slots[a]),
        };
    }
    slots[steps.len() - 1]
}

impl Expression {
    /// The formula in floating point, as a function of its only input. It proves nothing.
    pub(crate) fn to_float_function(&self) -> Box<dyn Fn(f64) -> f64 + Send + Sync> {
        let mut steps = Vec::new();
        self.fold(|part, slots: &Values<usize>| {
            steps.push(match &*part.0 {
                Node::Input(_) => Step::Input,
                Node::Exact(value) => Step::Constant(value.to_f64()),
                Node::Enclosed(value) => Step::Constant(value.estimate()),
                Node::Sum(a, b) => Step::Sum(slots[a], slots[b]),
                Node::Product(a, b) => Step::Product(slots[a], slots[b]),
                Node::Reciprocal(a) => Step::Reciprocal(slots[a]),
                Node::Exponential(a) => Step::Function(slots[a], f64::exp),
                Node::Logarithm(a) => Step::Function(slots[a], f64::ln),
            });
            steps.len() - 1
        });
        // A simulation calls this for each cell, so the usual sizes do not allocate.
        Box::new(move |input| match steps.len() {
            ..=8 => run(&steps, input, &mut [0.0; 8]),
            9..=64 => run(&steps, input, &mut [0.0; 64]),
            count => run(&steps, input, &mut vec![0.0; count]),
        })
    }
}
