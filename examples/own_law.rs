//! An ionization law that the crate does not ship: `cargo run --example own_law`.

use streamer_evans::{Exact, Expression, Front, Ionization, Parameters, Result};

/// α = e²/(1 + e²), which saturates in strong fields.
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
    // The library checks the law. A caveat says what it could not prove of it.
    if let Some(caveat) = parameters.check_law()?.caveat() {
        println!("{caveat}");
    }
    let front = Front::prove(&parameters)?;
    println!("v* ∈ {}", front.v_star());
    println!("σ⁻ ∈ {}", front.sigma_minus());
    let k: Exact = "0.2".parse()?;
    println!("s({k}) ∈ {}", front.growth(&k)?.s());
    Ok(())
}
