//! Brackets around single zeros of the Evans function, at rising precisions.

use super::goal::{Goal, relative_width};
use super::ladder::Ladder;
use super::secant::Search;
use super::zeros::guess_steepness;
use crate::check::Proved;
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::check::dispersion::{Line, growth_rate};
use crate::check::evans::Evans;
use crate::check::precision::Precision;
use crate::check::roots::{Bracket, Mismatch, Zero};
use crate::error::{Result, require};
use std::sync::Arc;

/// A proved zero, and what its proof started from.
#[derive(Clone, Debug)]
pub struct Found<W> {
    pub zero: Proved<Zero>,
    pub bracket: Bracket,
    pub witness: W,
}

/// A bracket with the relative radius `share` around a zero near `start` > 0, whose relative error is about `error`.
pub(super) fn bracket_near(
    mismatch: &dyn Mismatch,
    start: &Exact,
    error: f64,
    share: f64,
    precision: Precision,
) -> Result<Bracket> {
    let search =
        Search { scale: start.to_f64(), error, tolerance: precision.linear().tolerance().get(), floor: 0.0 };
    let zero = search.run(|at| mismatch.value(at), start.enclose(mismatch.mantissa()))?.at;
    Ok(Bracket { centre: Exact::near(zero, precision.bits + 8), radius: Exact::near(zero * share, 0) })
}

/// About how many bits the Evans function loses at the wave number `k` > 0.
pub fn bits_lost(evans: &Evans, k: &Exact) -> u32 {
    19 + (evans.rear_rate().estimate() / k.to_f64()).log2().max(0.0) as u32
}

impl Ladder {
    /// A growth rate at `k` > 0, near the one that the asymptotic forms suggest.
    pub fn growth(&self, k: &Exact, goal: Goal) -> Result<Found<Arc<Evans>>> {
        const STEP: &str = "the growth rate";
        let first = self.provable_level(0)?;
        require(k.to_f64() < first.constants().decay.size(), STEP, "the search covers k < Λ* only")?;
        let (lost, stage) = (bits_lost(&first, k), self.progress.stage("proving the growth rate", 0));
        // A start has a relative error. The noise of Δ is about 2^`lost` times its tolerance.
        let noise = |evans: &Evans| evans.precision().linear().tolerance().get() * 2f64.powi(lost as i32);
        let search = |evans: &Evans, start, tolerance| {
            let q = guess_steepness(evans, k.enclose(evans.constants().mantissa), start, tolerance, &stage)?;
            require(q.is_positive(), STEP, "the zero that was found breaks the decay condition q > 0")?;
            Ok((q, noise(evans).sqrt().min(1e-3) * 1e-3))
        };
        // The search starts in the fastest arithmetic that can tell the sign of Δ.
        let rough = self.provable_level(lost + 12)?;
        let tolerance = rough.precision().linear().tolerance().get();
        let mut known = search(&rough, None, tolerance)?;
        if goal.bits(lost) > Precision::DOUBLE.bits {
            // Two cheap values save a dear one.
            known = (search(&rough, Some(known), tolerance)?.0, noise(&rough).min(1e-3) * 1e-3);
        }
        self.climb(goal, goal.bits(lost), |evans| {
            let bits = evans.precision().bits;
            if bits > rough.precision().bits {
                known = search(evans, Some(known), noise(evans) / 64.0)?;
            }
            let radius = Exact::near((known.0 + k.enclose(64)) / 4096.0, 0);
            let bracket = Bracket { centre: Exact::near(known.0, bits + 8), radius };
            let zero = growth_rate(evans, k, &bracket, &stage)?;
            Ok((Found { zero, bracket, witness: evans.clone() }, relative_width(zero.at)))
        })
    }

    /// A wave number near Λ*/4, the conjecture of the paper, at which s = 0.
    pub fn neutral(&self, goal: Goal) -> Result<Found<Arc<Evans>>> {
        let (rough, stage) =
            (self.provable_level(0)?, self.progress.stage("proving the neutral wave number", 0));
        let search = |evans: &Evans, start: &Exact, error: f64| {
            bracket_near(
                &Line::through_origin(evans, 1.0, start.to_f64(), &stage),
                start,
                error,
                1.0 / 4096.0,
                evans.precision(),
            )
        };
        let mut bracket =
            search(&rough, &Exact::near(rough.constants().decay * Multi::constant(0.25), 8), 0.02)?;
        self.climb(goal, goal.bits(16), |evans| {
            if evans.precision().bits > rough.precision().bits {
                bracket = search(evans, &bracket.centre, 1e-10)?;
            }
            let zero =
                Zero::prove(&Line::through_origin(evans, 1.0, bracket.centre.to_f64(), &stage), &bracket)?;
            Ok((Found { zero, bracket: bracket.clone(), witness: evans.clone() }, relative_width(zero.at)))
        })
    }
}
