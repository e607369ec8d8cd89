//! Cells that fill a box, and the guesses for each.

mod collocation;
mod fit;
mod partition;
mod plan;
mod shooting;

pub use partition::{Aim, MAX_CELLS, Survey, WIDTH, epsilons};
pub use plan::{largest_plan, neutral_plan};

use crate::check::arithmetic::{Ball, Enclosure, Exact, Multi};
use crate::check::region::{Cell, Finding, Neutral};
use crate::error::{Result, require};

/// The decimals with that many `places` around `value`. They leave at least a unit for a second proof.
fn around(value: Multi, places: i32) -> [Exact; 2] {
    let unit = 10f64.powi(places);
    [(value.lower() * unit - 1.0).floor(), (value.upper() * unit + 1.0).ceil()]
        .map(|units| Exact::decimal((units as i64).into(), -places))
}

/// Proves one cell in the fast arithmetic, to the [`WIDTH`].
pub fn prove(cell: &Cell, window: &[Exact; 2]) -> Result<Finding> {
    let proved = Neutral::prove::<Ball>(cell, window, &neutral_plan(cell, window)?)?;
    let (ratio, slope) = (around(proved.ratio, 6), around(proved.slope, 4));
    let finding = Finding { cell: cell.clone(), window: window.clone(), ratio, slope };
    finding.require_from(&proved)?;
    require(is_narrow(&finding), "a cell of the region", "its bounds are too wide")?;
    Ok(finding)
}

/// Whether its bounds are narrower than the [`WIDTH`].
pub fn is_narrow(Finding { ratio: [lo, hi], .. }: &Finding) -> bool {
    hi.to_f64() - lo.to_f64() < WIDTH - 1e-7
}
