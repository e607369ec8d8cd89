//! Envelopes that the comparison map shrinks.

use crate::check::arithmetic::{Ball, Enclosure};
use crate::check::spectrum::{Cells, Envelope, Region};

const MAX_ITERATIONS: usize = 80;

/// Iterates u ↦ seed + T(u), which converges if T contracts.
pub fn guess_envelopes(cells: &Cells, region: Region) -> Option<Vec<Envelope>> {
    let map = region.map::<Ball>(cells);
    let seed = [1.0, 1.0, (cells.constants().rate * cells.constants().slowness).estimate()];
    let mut envelopes = vec![seed; cells.count()];
    for _ in 0..MAX_ITERATIONS {
        let image = map(&envelopes);
        let raised = |share: f64| -> Vec<Envelope> {
            image.iter().map(|bounds| [0, 1, 2].map(|i| bounds[i].get() + share * seed[i])).collect()
        };
        if envelopes
            .iter()
            .flatten()
            .zip(raised(1e-3).iter().flatten())
            .all(|(old, new)| new < old && old.is_finite())
        {
            return Some(envelopes);
        }
        envelopes = raised(1.0);
    }
    None
}
