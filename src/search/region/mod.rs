//! Cells that fill a box, and the guesses for each.

mod collocation;
mod fit;
mod partition;
mod plan;
mod shooting;

pub use partition::{Aim, MAX_CELLS, Survey, WIDTH, epsilons};
pub use plan::{largest_plan, neutral_plan};

use crate::check::arithmetic::{Enclosure, Exact, Multi};
use crate::check::region::Finding;

/// The decimals with that many `places` around `value`. They leave at least a unit for a second proof.
pub fn around(value: Multi, places: i32) -> [Exact; 2] {
    let unit = 10f64.powi(places);
    [(value.lower() * unit - 1.0).floor(), (value.upper() * unit + 1.0).ceil()]
        .map(|units| Exact::decimal((units as i64).into(), -places))
}

/// Whether its bounds are narrower than the [`WIDTH`].
pub fn is_narrow(Finding { ratio: [lo, hi], .. }: &Finding) -> bool {
    hi.to_f64() - lo.to_f64() < WIDTH - 1e-7
}
