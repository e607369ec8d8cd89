//! The only zero of a function on an interval (`proofs/roots.md`, Lemma F5).

use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Error, Result, require};

const STEP: &str = "a single sign change";
const MAX_BOXES: usize = 4000;

/// The only zero of a function on its domain. It is simple.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub at: Multi,
    /// Whether the function is positive before the zero and negative after it.
    pub falls: bool,
}

/// Proves that a C¹ function has exactly one zero on `domain`, and encloses it.
/// `jet` holds the function and its derivative on any part of the domain.
pub fn sole_zero(jet: impl Fn(Multi) -> [Multi; 2], domain: Multi) -> Result<Crossing> {
    // Parts that may hold a zero, from left to right, on each of which the function is monotone.
    let mut suspects: Option<(Multi, Multi)> = None;
    let mut pending = vec![domain];
    for _ in 0..MAX_BOXES {
        let Some(part) = pending.pop() else { break };
        let [value, slope] = jet(part);
        if value.mignitude() > 0.0 {
            continue;
        }
        if slope.mignitude() == 0.0 || !value.is_defined() {
            let ([left, right], middle) = (part.ends(), part.midpoint());
            pending.extend([middle.hull(right), left.hull(middle)]);
        } else if jet(part.ends()[0])[0].hull(jet(part.ends()[1])[0]).mignitude() == 0.0 {
            let (span, slopes) = suspects.unwrap_or((part, slope));
            require(
                span.intersection(part).is_some() && (slopes * slope).is_positive(),
                STEP,
                "there may be several zeros",
            )?;
            suspects = Some((span.hull(part), slopes.hull(slope)));
        }
    }
    require(pending.is_empty(), STEP, "the enclosure is too wide to decide the sign")?;
    let (mut at, slopes) = suspects.ok_or_else(|| Error::unproved(STEP, "there is no zero"))?;
    let [first, last] = at.ends().map(|end| jet(end)[0]);
    require(
        first.is_positive() && last.is_negative() || first.is_negative() && last.is_positive(),
        STEP,
        "the sign may not change",
    )?;

    for _ in 0..200 {
        let (centre, slope) = (at.midpoint(), jet(at)[1].intersection(slopes).unwrap_or(slopes));
        let narrower = (centre - jet(centre)[0] / slope).intersection(at).unwrap_or(at);
        let stalled = narrower.radius() * 10 >= at.radius() * 9;
        at = narrower;
        if stalled {
            break;
        }
    }
    Ok(Crossing { at, falls: slopes.is_negative() })
}
