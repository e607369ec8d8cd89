//! An ionization law that the crate does not ship: `cargo run --example own_law`.

use streamer_evans::{Exact, Expression, Front, Ionization, Parameters, Result};

/// α = e²/(1 + e²), which saturates in strong fields.
///
/// It meets the obligations of [`Ionization`]: it is defined at e = 0 with α(0) = 0, and
/// α′ = 2e/(1 + e²)² is positive for e > 0.
pub struct Saturating;

impl Ionization for Saturating {
    fn name(&self) -> String {
        "saturating".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        let square = e.powi(2);
        square.clone() / (Expression::from(1) + square)
    }
}

pub fn main() -> Result<()> {
    let parameters = Parameters::new("-1".parse()?, "0.1".parse()?)?.with_ionization(Saturating);
    let front = Front::prove(&parameters)?;
    println!("v* ∈ {}", front.v_star());
    println!("σ⁻ ∈ {}", front.sigma_minus());
    let k: Exact = "0.2".parse()?;
    println!("s({k}) ∈ {}", front.growth(&k)?.s());
    Ok(())
}
