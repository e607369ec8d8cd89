//! The check of a law at all fields up to |E∞| (`proofs/laws.md`, Theorem L6).

use super::attachment::require_survival;
use super::ionization::Origin;
use super::law::Law;
use super::near_zero::{Ground, ROUGH, trial_cuts};
use crate::check::algebra::{Expression, Tape};
use crate::check::arithmetic::{Enclosure, Exact, Multi, Scalar};
use crate::error::Result;

/// The most intervals on which one formula is enclosed.
const MAX_CELLS: usize = 20_000;

/// What is known of a law at the fields from 0 to |E∞|. [`Parameters::check_law`](super::Parameters::check_law) gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct LawFacts {
    /// Whether results rest on the promises of the law's author, because the check could not decide.
    pub on_promise: bool,
    /// Whether α is proved to be positive and increasing. That is the paper's sufficient criterion for
    /// the front to be a pulled one. Without it, results hold for the front that has the speed v*.
    pub increasing: bool,
}

/// Where a property of a formula is not proved.
enum Gap {
    /// It fails on an interval about this field, with a relative width of 1e-9.
    Near(Box<Multi>),
    /// The cells ran out near this field.
    Budget(Box<Multi>),
}

/// Proves by bisection that the enclosures of `formula` have a property at all fields from `from` to `to`.
fn cover(formula: &Expression, from: Multi, to: Multi, holds: fn(Multi) -> bool) -> Option<Gap> {
    let tape = Tape::<Multi>::new(std::slice::from_ref(formula), ROUGH);
    let mut pending = if to.is_below(from) { Vec::new() } else { vec![from.hull(to)] };
    for _ in 0..MAX_CELLS {
        let cell = pending.pop()?;
        if holds(tape.at(&[cell])[0]) {
            continue;
        }
        let ([lower, upper], centre) = (cell.ends(), cell.midpoint());
        if (upper - lower).is_below(centre * 1e-9) {
            return Some(Gap::Near(Box::new(centre)));
        }
        pending.extend([centre.hull(upper), lower.hull(centre)]);
    }
    pending.pop().map(|cell| Gap::Budget(Box::new(cell)))
}

/// True only if α′ > 0 on (0, `field`], for a law that is analytic there.
fn increases(alpha: &Expression, field: Multi) -> bool {
    let signs = alpha.slope_signs();
    let is_positive =
        |formula: &Expression, cut| formula.germ(cut, 8, 32).is_ok_and(|germ| germ.is_positive());
    let slope = alpha.derivative(0);
    let start = trial_cuts().find(|&cut| {
        is_positive(&slope, cut) || !signs.is_empty() && signs.iter().all(|sign| is_positive(sign, cut))
    });
    let sign = if let [only] = signs.as_slice() { only } else { &slope };
    start.is_some_and(|start| cover(sign, start, field, Multi::is_positive).is_none())
}

impl LawFacts {
    pub(crate) const PROMISED: Self = Self { on_promise: true, increasing: false };
    pub(crate) const NOT_INCREASING: Self = Self { on_promise: false, increasing: false };

    pub(super) fn prove(law: &Law, field: &Exact, diffusion: &Exact) -> Result<Self> {
        crate::float_model::require_defaults()?;
        let reach = match (&law.at_zero()?.ground, law.origin()) {
            (_, Origin::BuiltIn(_)) => return Ok(Self { on_promise: false, increasing: true }),
            (Ground::Promised(_), _) => return Ok(Self::PROMISED),
            (Ground::Checked { reach }, _) => **reach,
        };
        let (alpha, field) = (law.coefficient(Expression::input(0)), -field.enclose(ROUGH));
        let (place, cause) = match (cover(&alpha, reach, field, Multi::is_defined), law.origin()) {
            (None, _) => {
                let increasing = increases(&alpha, field);
                if !increasing {
                    require_survival(law, field, diffusion.enclose(ROUGH))?;
                }
                return Ok(Self { on_promise: false, increasing });
            }
            (Some(Gap::Budget(_)), Origin::Outside(_)) => return Ok(Self::PROMISED),
            (Some(Gap::Budget(place)), _) => (place, "it could not be shown to be free of poles"),
            (Some(Gap::Near(place)), _) => {
                (place, "it has a pole, leaves the domain of log or a root, or overflows")
            }
        };
        Err(law.refusal(&format!("{cause} near E = {}", Exact::near(*place, 13))))
    }

    /// What holds of `law` at all fields up to `field` < 0. Where it is refused there, it may still
    /// have results at weaker fields.
    pub(crate) fn up_to(law: &Law, field: &Exact) -> Self {
        Self::prove(law, field, &Exact::default()).unwrap_or(Self::NOT_INCREASING)
    }

    /// What belongs beside any result for this law. There is nothing if it is proved to increase.
    pub fn caveat(self) -> Option<&'static str> {
        match self {
            Self { on_promise: true, .. } => Some(
                "The library could not check this law. The results rest on its author's promise that α is \
                 positive, increasing, analytic for E > 0, and analytic or flat at 0.",
            ),
            Self { increasing: false, .. } => Some(
                "α is not proved to be positive and increasing, so the front is not known to be a pulled one. \
                 The results hold for the front that has the speed v*.",
            ),
            _ => None,
        }
    }
}
