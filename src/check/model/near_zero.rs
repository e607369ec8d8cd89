//! A law near e = 0, where the rear of the front lies (`proofs/laws.md`, Lemmas L4 and L5).

use super::ionization::{Ionization, Origin};
use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Exact, Multi, Scalar};
use crate::error::{Error, Result, require};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

const STEP: &str = "the ionization law near zero field";
/// The order to which a law is expanded when it is first checked.
const FIRST_ORDER: usize = 8;
/// The precision of the checks that only decide a sign.
pub(super) const ROUGH: u32 = 127;

/// The fields below which a germ is tried, from 1 down to 2⁻⁶⁰.
pub(super) fn trial_cuts() -> impl Iterator<Item = Multi> {
    std::iter::successors(Some(Multi::one().with_precision(ROUGH)), |&cut| Some(cut / 8.0)).take(21)
}

/// α and f′, of the input 0, and why series hold them near 0.
pub(super) struct NearZero {
    formulas: [Expression; 2],
    pub ground: Ground,
    /// The results of [`Self::flat_below`], by order.
    flat_fields: Mutex<BTreeMap<usize, Option<Exact>>>,
}

pub(super) enum Ground {
    /// α is analytic on (0, `reach`], and tends to 0 at 0.
    Checked { reach: Box<Multi> },
    /// The promises of [`Ionization`].
    Promised(Arc<dyn Ionization>),
}

/// Why the check of a formula fails.
enum Fault {
    /// A hypothesis is false.
    Disproved(String),
    Undecided(String),
}

/// Series of this `order` that hold the `formula` exactly at e = `cut`·x.
fn expand(formula: &Expression, cut: Multi, order: usize) -> std::result::Result<Series<Multi>, Fault> {
    let mut cause = String::new();
    // Negative powers and cancellations use up orders. The first try is cheap, and enough for a flat law.
    for (depth, spare) in [(2, 8), (order + 8, 8), (order + 64, 64)] {
        match formula.germ(cut, depth, order + spare) {
            Ok(germ) if germ.is_unbounded() => {
                return Err(Fault::Disproved("α has a pole at E = 0".into()));
            }
            Ok(germ) => match germ.series(order) {
                Some(series) => return Ok(series),
                None if germ.power().is_integer() => {
                    cause = "is not seen to be a power series, or flat".into()
                }
                None => {
                    cause =
                        format!("behaves like E^({}), which is neither a power series nor flat", germ.power())
                }
            },
            Err(found) if depth > 2 => return Err(Fault::Undecided(format!("near E = 0 it {found}"))),
            Err(_) => {}
        }
    }
    Err(Fault::Undecided(format!("near E = 0 it {cause}")))
}

/// A field up to which α and f′ have series, with α(0) = 0.
fn reach([alpha, slope]: &[Expression; 2]) -> std::result::Result<Multi, Fault> {
    let attempt = |cut| {
        let at_zero = expand(alpha, cut, FIRST_ORDER)?.coefficient(0);
        if at_zero.is_positive() || at_zero.is_negative() {
            let value = Exact::near(at_zero, 7);
            return Err(Fault::Disproved(format!(
                "α(0) is about {value}, but must be 0; switch such a term off near E = 0, as by a factor exp(-(0.02/E)^4)"
            )));
        }
        if !Multi::zero().contains(at_zero) {
            return Err(Fault::Undecided("α(0) must be 0, and cannot be told from a tiny number".into()));
        }
        expand(slope, cut, FIRST_ORDER).map(|_| cut)
    };
    let mut cause = String::new();
    for cut in trial_cuts() {
        match attempt(cut) {
            Err(Fault::Undecided(found)) => cause = found,
            decided => return decided,
        }
    }
    Err(Fault::Undecided(cause))
}

impl NearZero {
    /// The error is the cause for which the law `alpha` is refused.
    pub fn prove(alpha: &Expression, origin: &Origin) -> std::result::Result<Self, String> {
        let formulas = [alpha.clone(), (Expression::input(0) * alpha.clone()).derivative(0)];
        let ground = match origin {
            Origin::BuiltIn(law) => Ground::Promised(law.clone()),
            origin => match (reach(&formulas), origin) {
                (Ok(reach), _) => Ground::Checked { reach: Box::new(reach) },
                (Err(Fault::Undecided(_)), Origin::Outside(law)) => Ground::Promised(law.clone()),
                (Err(Fault::Disproved(cause)), _) => return Err(cause),
                (Err(Fault::Undecided(cause)), _) => {
                    return Err(format!(
                        "{cause}; α must vanish at E = 0 like a power series, or have a flat factor such as exp(-0.01/E)"
                    ));
                }
            },
        };
        Ok(Self { formulas, ground, flat_fields: Mutex::default() })
    }

    pub fn flat_below(&self, order: usize) -> Option<Exact> {
        if let Ground::Promised(law) = &self.ground {
            return law.flat_below(order as u32);
        }
        let mut known = self.flat_fields.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(order).or_insert_with(|| self.negligible_below(order)).clone()
    }

    /// A guess: nearly the largest cut at which the bounds of a flat law are below 8^−`order`.
    #[allow(clippy::float_arithmetic, reason = "it only suggests a cut")]
    fn negligible_below(&self, order: usize) -> Option<Exact> {
        let bound = |exponent: i32| {
            let cut = Multi::constant(2f64.powf(f64::from(exponent) / 8.0)).with_precision(ROUGH);
            let sizes = self.formulas.iter().map(|formula| {
                let germ = [8, 64].into_iter().find_map(|spare| {
                    formula.germ(cut, 4, order + spare).ok().filter(|germ| *germ.power() >= order)
                })?;
                Some(germ.series(order)?.coefficient(order))
            });
            let least = Multi::constant(0.125f64.powi(order.min(320) as i32));
            let is_small = |size: Option<Multi>| size.is_some_and(|size| least.hull(-least).contains(size));
            sizes.into_iter().all(is_small).then_some(cut)
        };
        let (mut low, mut cut) = (0..=20).find_map(|step| Some((-24 * step, bound(-24 * step)?)))?;
        let mut high = low + if low == 0 { 240 } else { 24 };
        while high - low > 1 {
            let middle = (low + high) / 2;
            match bound(middle) {
                Some(higher) => (low, cut) = (middle, higher),
                None => high = middle,
            }
        }
        Exact::from_f64(cut.estimate())
    }

    /// Series of this `order` that hold α and f′ exactly at e = `cut`·x, or are undefined.
    pub fn series<T: Backend>(&self, cut: Multi, order: usize) -> Result<[Series<T>; 2]> {
        require(cut.is_positive() && order > 0, STEP, "the cut or the order is not positive")?;
        let reach = match &self.ground {
            Ground::Promised(law) => return self.promised(law.flat_below(order as u32), cut, order),
            Ground::Checked { reach } => **reach,
        };
        let [alpha, slope] = self.formulas.each_ref().map(|formula| match expand(formula, cut, order) {
            Ok(series) => Ok(series.map(T::from_multi)),
            Err(_) if reach.is_below(cut) => Ok(Series::new(vec![T::constant(f64::NAN); order + 1])),
            Err(Fault::Disproved(cause) | Fault::Undecided(cause)) => {
                Err(Error::unproved(STEP, format!("{cause}; give α a flat factor such as exp(-0.01/E)")))
            }
        });
        Ok([alpha?, slope?])
    }

    /// Below the field where a law is `flat`, α and f′ lie in [0, f′(cut)]·x^order.
    fn promised<T: Backend>(&self, flat: Option<Exact>, cut: Multi, order: usize) -> Result<[Series<T>; 2]> {
        let (tape, end) = (Tape::<T>::new(&self.formulas, cut.precision()), T::from_multi(cut));
        if let Some(limit) = flat {
            let is_flat = cut.endpoints().is_some_and(|(_, upper)| upper <= limit.0);
            require(is_flat, STEP, "the cut is above the field where the law is flat")?;
            let bound = T::from_multi(tape.at(&[end])[1].to_multi().hull(Multi::zero()));
            return Ok([(); 2].map(|()| Series::monomial(bound, order, order)));
        }
        let at_zero = tape.at(&[T::zero()])[0].to_multi();
        require(
            at_zero.is_defined(),
            STEP,
            "the formula is undefined at 0, and the law is not declared flat",
        )?;
        require(at_zero.contains(Multi::zero()), STEP, "α(0) is not 0")?;
        let series = tape.on_series(&[Series::monomial(end, 1, order)]);
        let padded = |series| series + &Series::monomial(T::zero(), 0, order);
        Ok([padded(&series[0]), padded(&series[1])])
    }
}
