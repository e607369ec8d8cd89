//! Typed formulas in the field E.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = ("+" | "-") signed | operand [("^" | "**") signed]
//! operand = number | "E" | [function] "(" sum ")"
//! ```

use crate::check::algebra::Expression;
use crate::check::arithmetic::Exact;
use crate::error::{Error, Result};

const MAX_CHARACTERS: usize = 2000;
const MAX_DEPTH: usize = 40;
/// The most operations and operands of a law, with its whole powers written out.
pub(super) const MAX_NODES: usize = 500;

/// A function of the input 0, and a text that reads back as the same.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    expression: Expression,
}

impl Formula {
    /// An error names the fault and its place.
    pub fn parse(typed: &str) -> Result<Self> {
        let plain = |symbol: char| match symbol {
            '−' | '–' => '-',
            '·' | '×' | '⋅' => '*',
            _ if symbol.is_whitespace() => ' ',
            _ => symbol,
        };
        let symbols: Vec<char> = typed.chars().take(MAX_CHARACTERS + 1).map(plain).collect();
        let mut parser = Parser { symbols: &symbols, place: 0, depth: 0 };
        // A spreadsheet would run a cell that starts with a sign, so such a text gets brackets.
        let is_signed = matches!(parser.peek(), Some('+' | '-'));
        if symbols.len() + 2 * usize::from(is_signed) > MAX_CHARACTERS {
            return Err(fault(MAX_CHARACTERS, format!("it is longer than {MAX_CHARACTERS} characters")));
        }
        parser.depth += usize::from(is_signed);
        let expression = parser.sum()?;
        if parser.peek().is_some() {
            return Err(parser.unexpected("an operator such as *"));
        }
        let text = String::from_iter(&symbols).trim().to_owned();
        Ok(Self { text: if is_signed { format!("({text})") } else { text }, expression })
    }

    /// The formula as typed, in ASCII.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn expression(&self) -> &Expression {
        &self.expression
    }
}

fn fault(place: usize, cause: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("at character {}, {cause}", place + 1))
}

struct Parser<'a> {
    symbols: &'a [char],
    place: usize,
    depth: usize,
}

impl Parser<'_> {
    /// The next symbol that is no space.
    fn peek(&mut self) -> Option<char> {
        self.take_while(|symbol| symbol == ' ');
        self.symbols.get(self.place).copied()
    }

    fn take_while(&mut self, holds: impl Fn(char) -> bool) -> String {
        let taken: Vec<_> = self.symbols[self.place..].iter().take_while(|&&symbol| holds(symbol)).collect();
        self.place += taken.len();
        String::from_iter(taken)
    }

    /// Steps over the ASCII `token`, if that comes next.
    fn accept(&mut self, token: &str) -> bool {
        self.peek();
        let is_next = self.symbols[self.place..].iter().copied().take(token.len()).eq(token.chars());
        self.place += if is_next { token.len() } else { 0 };
        is_next
    }

    fn unexpected(&mut self, wanted: &str) -> Error {
        let found = self.peek().map_or("the end".into(), |symbol| format!("'{}'", symbol.escape_debug()));
        fault(self.place, format!("expected {wanted} but found {found}"))
    }

    /// The result of one operation, which is checked before another one builds on it.
    fn built(&self, formula: Expression) -> Result<Expression> {
        if !formula.has_at_most(MAX_NODES) {
            let cause =
                format!("it has more than {MAX_NODES} operations and operands, with its powers written out");
            return Err(fault(self.place - 1, cause));
        }
        Ok(formula.simplified())
    }

    fn power(&self, base: Expression, exponent: Expression) -> Result<Expression> {
        if base.is_zero() && exponent.as_exact().is_none_or(|exponent| exponent.0 <= 0) {
            return Err(fault(self.place - 1, "it divides by 0, or takes an undefined power of 0"));
        }
        self.built(base.pow(exponent))
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut sum = self.product()?;
        loop {
            let term = if self.accept("+") {
                self.product()?
            } else if self.accept("-") {
                (-self.product()?).simplified()
            } else {
                return Ok(sum);
            };
            sum = self.built(sum + term)?;
        }
    }

    fn product(&mut self) -> Result<Expression> {
        let mut product = self.signed()?;
        loop {
            let factor = if self.accept("*") {
                self.signed()?
            } else if self.accept("/") {
                let divisor = self.signed()?;
                self.power(divisor, (-1).into())?
            } else {
                return Ok(product);
            };
            product = self.built(product * factor)?;
        }
    }

    /// All recursion passes through here.
    fn signed(&mut self) -> Result<Expression> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(fault(self.place, format!("it is nested more than {MAX_DEPTH} deep")));
        }
        let value = if self.accept("+") {
            self.signed()?
        } else if self.accept("-") {
            -self.signed()?
        } else {
            let base = self.operand()?;
            if self.accept("^") || self.accept("**") {
                let exponent = self.signed()?;
                self.power(base, exponent)?
            } else {
                base
            }
        };
        self.depth -= 1;
        self.built(value)
    }

    fn operand(&mut self) -> Result<Expression> {
        if self.peek().is_some_and(|symbol| symbol.is_ascii_digit() || symbol == '.') {
            return self.number();
        }
        let start = self.place;
        let name = self.take_while(|symbol| symbol.is_ascii_alphanumeric() || symbol == '_');
        let function: fn(Expression) -> Expression = match name.to_ascii_lowercase().as_str() {
            "e" if name == "E" => return Ok(Expression::input(0)),
            "e" => {
                return Err(fault(
                    start,
                    "'e' is ambiguous: write E for the field, and exp(…) for Euler's number",
                ));
            }
            "" if self.peek() != Some('(') => return Err(self.unexpected("a number, E, a function or '('")),
            "" => |inner| inner,
            "exp" => Expression::exp,
            "log" | "ln" => Expression::ln,
            "sqrt" => |inner| inner.pow(Exact((1, 2).into()).into()),
            _ => return Err(fault(start, format!("the name '{name:.20}' is not E, exp, log or sqrt"))),
        };
        if !self.accept("(") {
            return Err(self.unexpected("'('"));
        }
        let inner = self.sum()?;
        if !self.accept(")") {
            return Err(self.unexpected("an operator or ')'"));
        }
        self.built(function(inner))
    }

    fn number(&mut self) -> Result<Expression> {
        let start = self.place;
        self.take_while(|symbol| symbol.is_ascii_digit() || symbol == '.');
        self.place += match self.symbols[self.place..] {
            ['e' | 'E', '0'..='9', ..] => 1,
            ['e' | 'E', '+' | '-', '0'..='9', ..] => 2,
            _ => 0,
        };
        self.take_while(|symbol| symbol.is_ascii_digit());
        let number = String::from_iter(&self.symbols[start..self.place]).parse::<Exact>();
        Ok(number.map_err(|cause| fault(start, cause))?.into())
    }
}
