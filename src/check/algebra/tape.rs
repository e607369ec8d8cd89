//! Formulas compiled to straight-line code, and evaluated on numbers and series.

mod logarithm;

use super::expression::{Expression, Node, Values};
use super::series::{Series, exponential_term, product_term, reciprocal_term};
use crate::check::arithmetic::{Backend, Enclosure, kernel};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Instruction<T> {
    Input(usize),
    Constant(T),
    Sum(usize, usize),
    Scaled(usize, T),
    Product(usize, usize),
    Reciprocal(usize),
    Exponential(usize),
    Logarithm(usize),
}

/// Several formulas in the same inputs, with their common parts shared.
#[derive(Clone, Debug)]
pub struct Tape<T> {
    instructions: Vec<Instruction<T>>,
    outputs: Vec<usize>,
}

impl<T: Backend> Tape<T> {
    /// Encloses each constant to `precision` bits.
    pub fn new(formulas: &[Expression], precision: u32) -> Self {
        let mut tape = Self { instructions: Vec::new(), outputs: Vec::new() };
        let slots = Values::of(formulas, |part, slots| tape.compile(part, slots, precision));
        tape.outputs = formulas.iter().map(|formula| slots[formula]).collect();
        tape
    }

    /// The slot of `formula`, from the `slots` of its operands.
    fn compile(&mut self, formula: &Expression, slots: &Values<usize>, precision: u32) -> usize {
        use Instruction::{Constant, Exponential, Input, Logarithm, Product, Reciprocal, Scaled, Sum};
        let operand = |formula| {
            let slot = slots[formula];
            (slot, if let Constant(value) = self.instructions[slot] { Some(value) } else { None })
        };
        let instruction = match &*formula.0 {
            Node::Input(index) => Input(*index),
            Node::Exact(value) => Constant(T::from_multi(value.enclose(precision))),
            Node::Enclosed(value) => Constant(T::from_multi(value.with_precision(precision))),
            Node::Sum(a, b) => match (operand(a), operand(b)) {
                ((_, Some(a)), (_, Some(b))) => Constant(a + b),
                ((a, _), (b, _)) => Sum(a.min(b), a.max(b)),
            },
            Node::Product(a, b) => match (operand(a), operand(b)) {
                ((_, Some(a)), (_, Some(b))) => Constant(a * b),
                ((slot, _), (_, Some(factor))) | ((_, Some(factor)), (slot, _)) => Scaled(slot, factor),
                ((a, _), (b, _)) => Product(a.min(b), a.max(b)),
            },
            Node::Reciprocal(a) => match operand(a) {
                (_, Some(a)) => Constant(T::one() / a),
                (a, None) => Reciprocal(a),
            },
            Node::Exponential(a) => match operand(a) {
                (_, Some(a)) => Constant(a.exp()),
                (a, None) => Exponential(a),
            },
            Node::Logarithm(a) => match operand(a) {
                (_, Some(a)) => Constant(a.ln()),
                (a, None) => Logarithm(a),
            },
        };
        self.instructions.iter().position(|known| *known == instruction).unwrap_or_else(|| {
            self.instructions.push(instruction);
            self.instructions.len() - 1
        })
    }
}

impl<T: Enclosure> Tape<T> {
    /// The same formulas in the rough arithmetic.
    pub fn to_rough(&self) -> Tape<T::Rough> {
        use Instruction::{Constant, Exponential, Input, Logarithm, Product, Reciprocal, Scaled, Sum};
        let convert = |instruction: &Instruction<T>| match *instruction {
            Constant(value) => Constant(value.to_rough()),
            Scaled(a, factor) => Scaled(a, factor.to_rough()),
            Input(index) => Input(index),
            Sum(a, b) => Sum(a, b),
            Product(a, b) => Product(a, b),
            Reciprocal(a) => Reciprocal(a),
            Exponential(a) => Exponential(a),
            Logarithm(a) => Logarithm(a),
        };
        Tape { instructions: self.instructions.iter().map(convert).collect(), outputs: self.outputs.clone() }
    }

    /// Encloses the formulas along the given functions.
    pub fn on_series(&self, inputs: &[Series<T>]) -> Vec<Series<T>> {
        let mut slots: Vec<Series<T>> = Vec::with_capacity(self.instructions.len());
        for instruction in &self.instructions {
            slots.push(match *instruction {
                Instruction::Input(index) => inputs[index].clone(),
                Instruction::Constant(value) => Series::constant(value),
                Instruction::Sum(a, b) => &slots[a] + &slots[b],
                Instruction::Scaled(a, factor) => &slots[a] * factor,
                Instruction::Product(a, b) => &slots[a] * &slots[b],
                Instruction::Reciprocal(a) => slots[a].recip(),
                Instruction::Exponential(a) => slots[a].exp(),
                Instruction::Logarithm(a) => slots[a].ln(),
            });
        }
        self.outputs.iter().map(|&slot| slots[slot].clone()).collect()
    }

    /// Encloses the formulas on a box.
    pub fn at(&self, inputs: &[T]) -> Vec<T> {
        let mut jet = self.jet();
        jet.advance(0, |index| inputs[index]);
        (0..self.outputs.len()).map(|output| jet.output(output)).collect()
    }

    pub fn jet(&self) -> Jet<'_, T> {
        let empty = vec![Vec::new(); self.instructions.len()];
        Jet { tape: self, slots: empty.clone(), slopes: empty, latest: vec![None; self.instructions.len()] }
    }
}

/// The Taylor coefficients of a [`Tape`], computed one order at a time.
pub struct Jet<'a, T> {
    tape: &'a Tape<T>,
    slots: Vec<Vec<T>>,
    /// The coefficients j·aⱼ: for an exponential those of its argument, for a logarithm its own.
    slopes: Vec<Vec<T>>,
    /// The latest argument and value of each function. Each sweep of a stiff step asks for the same.
    latest: Vec<Option<(T, T)>>,
}

impl<T: Enclosure> Jet<'_, T> {
    /// Computes order `n` from that of the inputs, and forgets any higher ones.
    /// All lower orders must have been computed.
    pub fn advance(&mut self, n: usize, input: impl Fn(usize) -> T) {
        kernel!(T, {
            for (slot, instruction) in self.tape.instructions.iter().enumerate() {
                self.slots[slot].truncate(n);
                self.slopes[slot].truncate(n);
                let (slots, slopes, latest) = (&self.slots, &mut self.slopes[slot], &mut self.latest[slot]);
                let mut remembered = |argument: T, function: fn(T) -> T| match *latest {
                    Some((known, value)) if known == argument => value,
                    _ => latest.insert((argument, function(argument))).1,
                };
                let term = match *instruction {
                    Instruction::Input(index) => input(index),
                    Instruction::Constant(value) if n == 0 => value,
                    Instruction::Constant(_) => T::zero(),
                    Instruction::Sum(a, b) => slots[a][n] + slots[b][n],
                    Instruction::Scaled(a, factor) => slots[a][n] * factor,
                    Instruction::Product(a, b) => product_term(&slots[a], &slots[b], n),
                    Instruction::Reciprocal(a) => reciprocal_term(&slots[a], &slots[slot], n),
                    Instruction::Exponential(a) => {
                        slopes.push(slots[a][n] * n as f64);
                        if n == 0 {
                            remembered(slots[a][0], T::exp)
                        } else {
                            exponential_term(&slots[a], slopes, &slots[slot], n)
                        }
                    }
                    Instruction::Logarithm(a) if n == 0 => {
                        slopes.push(T::zero());
                        remembered(slots[a][0], T::ln)
                    }
                    // Coefficient n of a·t·(ln a)′ = t·a′.
                    Instruction::Logarithm(a) => {
                        let slope =
                            (slots[a][n] * n as f64 - product_term(slopes, &slots[a], n)) / slots[a][0];
                        slopes.push(slope);
                        slope / n as f64
                    }
                };
                self.slots[slot].push(term);
            }
        })
    }

    /// The latest coefficient of the formula `index`.
    pub fn output(&self, index: usize) -> T {
        *self.slots[self.tape.outputs[index]].last().expect("advanced at least once")
    }
}
