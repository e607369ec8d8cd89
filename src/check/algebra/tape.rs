//! Formulas compiled to straight-line code, and evaluated on numbers and series.

mod logarithm;

use super::expression::{Expression, Node, Values};
use super::series::{Series, factors, product_term};
use crate::check::arithmetic::{Backend, Enclosure, Scalar, kernel};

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
        let count = self.instructions.len();
        Jet { tape: self, room: 1, order: 0, terms: vec![T::zero(); 2 * count], latest: vec![None; count] }
    }
}

/// The Taylor coefficients of a [`Tape`], computed one order at a time.
pub struct Jet<'a, T> {
    tape: &'a Tape<T>,
    /// How many coefficients fit.
    room: usize,
    /// The latest order.
    order: usize,
    /// For each slot its coefficients, and then the coefficients j·aⱼ: for an exponential those of its
    /// argument, for a logarithm its own.
    terms: Vec<T>,
    /// The latest argument and value of each function. Each sweep of a stiff step asks for the same.
    latest: Vec<Option<(T, T)>>,
}

impl<T: Enclosure> Jet<'_, T> {
    /// Computes order `n` from that of the inputs, and forgets any higher ones.
    /// All lower orders must have been computed.
    pub fn advance(&mut self, n: usize, input: impl Fn(usize) -> T) {
        self.step::<false>(n, input, false);
    }

    /// The same with single numbers, which is cheaper and encloses nothing.
    /// If it `is_rough`, products may have the few digits of the rough arithmetic.
    pub fn guess(&mut self, n: usize, input: impl Fn(usize) -> T, is_rough: bool) {
        self.step::<true>(n, input, is_rough);
    }

    /// Coefficient `n` of a product.
    #[inline(always)]
    fn term<const IS_GUESS: bool>(a: &[T], b: &[T], n: usize, is_rough: bool) -> T {
        if !IS_GUESS || T::centre_error(1).is_none() {
            product_term(a, b, n)
        } else if is_rough {
            T::from_rough(Self::near_sum(factors(a, b, n), T::to_rough))
        } else {
            Self::near_sum(factors(a, b, n), |x| x)
        }
    }

    /// About Σ aᵢbⱼ, with i falling as j rises. Its two sums do not wait for each other.
    #[inline(always)]
    fn near_sum<U: Scalar>((a, b): (&[T], &[T]), convert: impl Fn(T) -> U) -> U {
        let [mut sum, mut other] = [U::no_centres(); 2];
        for (a, b) in a.as_rchunks::<2>().1.iter().rev().zip(b.as_chunks::<2>().0) {
            U::accumulate_centres(&mut sum, &convert(a[1]), &convert(b[0]));
            U::accumulate_centres(&mut other, &convert(a[0]), &convert(b[1]));
        }
        if a.len() % 2 == 1 {
            U::accumulate_centres(&mut sum, &convert(a[0]), &convert(b[b.len() - 1]));
        }
        (U::near_total(sum) + U::near_total(other)).midpoint()
    }

    #[cold]
    fn make_room(&mut self, room: usize) {
        let mut terms = vec![T::zero(); self.terms.len() / self.room * room];
        for (new, old) in terms.chunks_mut(room).zip(self.terms.chunks(self.room)) {
            new[..old.len()].copy_from_slice(old);
        }
        (self.terms, self.room) = (terms, room);
    }

    #[inline(always)]
    fn step<const IS_GUESS: bool>(&mut self, n: usize, input: impl Fn(usize) -> T, is_rough: bool) {
        if n >= self.room {
            self.make_room(2 * n + 25);
        }
        self.order = n;
        kernel!(T, {
            let (room, term) = (self.room, Self::term::<IS_GUESS>);
            // A radius that is dropped at once is never computed.
            let kept =
                |value: T| if IS_GUESS && T::centre_error(1).is_some() { value.midpoint() } else { value };
            for (slot, instruction) in self.tape.instructions.iter().enumerate() {
                let (earlier, own) = self.terms.split_at_mut(2 * room * slot);
                let (own, slopes) = own.split_at_mut(room);
                let (series, at) =
                    (|a: usize| &earlier[2 * room * a..][..=n], |a: usize| earlier[2 * room * a + n]);
                let mut remembered = |argument: T, function: fn(T) -> T| match self.latest[slot] {
                    Some((known, value)) if known == argument => kept(value),
                    _ => kept(self.latest[slot].insert((argument, function(argument))).1),
                };
                match *instruction {
                    Instruction::Input(index) => own[n] = input(index),
                    Instruction::Constant(value) if n == 0 => own[0] = value,
                    // Its other coefficients stay 0.
                    Instruction::Constant(_) => {}
                    Instruction::Sum(a, b) => own[n] = kept(at(a) + at(b)),
                    Instruction::Scaled(a, factor) => own[n] = kept(at(a) * factor),
                    Instruction::Product(a, b) => own[n] = term(series(a), series(b), n, is_rough),
                    Instruction::Reciprocal(a) if n == 0 => own[0] = kept(T::one() / at(a)),
                    Instruction::Reciprocal(a) => {
                        own[n] = kept(-term(series(a), &own[..n], n, is_rough) * own[0])
                    }
                    Instruction::Exponential(a) if n == 0 => own[0] = remembered(at(a), T::exp),
                    Instruction::Exponential(a) => {
                        slopes[n] = kept(at(a) * n as f64);
                        let sum = term(&slopes[..=n], &own[..n], n, is_rough);
                        own[n] = if IS_GUESS { sum.guess_quotient(n as f64) } else { sum / n as f64 };
                    }
                    Instruction::Logarithm(a) if n == 0 => own[0] = remembered(at(a), T::ln),
                    // Coefficient n of a·t·(ln a)′ = t·a′.
                    Instruction::Logarithm(a) => {
                        slopes[n] = kept(
                            (at(a) * n as f64 - term(&slopes[..n], series(a), n, is_rough)) / series(a)[0],
                        );
                        own[n] = kept(slopes[n] / n as f64);
                    }
                }
            }
        })
    }

    /// The latest coefficient of the formula `index`.
    #[inline]
    pub fn output(&self, index: usize) -> T {
        self.terms[2 * self.room * self.tape.outputs[index] + self.order]
    }
}
