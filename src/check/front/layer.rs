//! The rear of the diffusion layer, where y → ∞ (`proofs/layer.md`, Lemmas K1 and K2).

use crate::check::algebra::{Series, product_term};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Result, require};

/// Holds (σ, u, y) of the layer where y = `depth`, from a polynomial in z = depth/y with that many `terms`.
pub(super) fn state_at_depth(depth: f64, terms: usize, mantissa: u32) -> Result<[Multi; 3]> {
    // u = y − (2 + y)σ loses three factors y to cancellation.
    let depth = Multi::constant(depth).with_precision(mantissa + 128);
    let (mut sigma, mut slope) = (vec![Multi::one()], vec![Multi::zero(); 2]);
    // With `slope` = −dσ/dy, the residual is r = σ·slope + 2σ + (σ − 1)·depth/z.
    let residual = |sigma: &[Multi], slope: &[Multi], n: usize| {
        let term = |n: usize| sigma.get(n).copied().unwrap_or_else(Multi::zero);
        product_term(sigma, slope, n) + term(n) * 2.0 + term(n + 1) * depth
    };
    for n in 1..terms {
        let next = (-residual(&sigma, &slope, n - 1) / depth).midpoint();
        sigma.push(next);
        slope.push(next * n as f64 / depth);
    }
    let error = Series::new((0..=2 * terms).map(|n| residual(&sigma, &slope, n)).collect()).norm();
    let sigma = Series::new(sigma);
    require(depth.is_positive() && sigma.range().is_positive(), "the layer", "its rear cut is too near")?;
    let sigma = sigma.end() + Multi::zero().widen(error) / depth;
    Ok([sigma, depth - (depth + 2.0) * sigma, depth].map(|value| value.with_precision(mantissa)))
}
