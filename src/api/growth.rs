//! The growth rate at one wave number.

use super::front::{Front, Shape, check_wave_number};
use super::options::relative_width;
use crate::check::ZeroPlan;
use crate::check::arithmetic::{Bounds, Exact, Multi, Scalar};
use crate::check::dispersion::{GrowthPlan, Level, ProvedGrowth, guess_steepness};
use crate::check::precision::Precision;
use crate::error::{Error, Result, require};
use std::sync::Arc;

/// A proved growth rate.
#[derive(Clone, Debug)]
pub struct Growth {
    s: Bounds,
    isolation: Option<Bounds>,
    /// What the proof started from. There is nothing to prove at k = 0.
    pub(crate) witness: Option<(Arc<Level>, GrowthPlan)>,
    /// The same at D = 0.
    pub(crate) jump_witness: Option<(Precision, ZeroPlan)>,
}

impl Growth {
    /// s(k): a simple real zero of the Evans function, above −Dk².
    pub fn s(&self) -> Bounds {
        self.s
    }

    /// An interval of s in which the Evans function has no other zero. There is none at k = 0.
    pub fn isolation(&self) -> Option<Bounds> {
        self.isolation
    }
}

impl Front {
    /// Proves a growth rate s(k) of a ripple of wave number `k` ≥ 0. The statement is local:
    /// [`Front::curve`] proves the branch from k = 0, and [`Front::spectrum`] counts the unstable modes.
    ///
    /// Past the end of the curve, the error is [`Error::NoSuchQuantity`]. At D = 0 the curve has no
    /// end, and k may be up to 10¹²·α(|E∞|).
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let s = front.growth(&"0.144".parse()?)?.s();
    /// assert_eq!(s.certain_digits(9).unwrap(), "0.0518992245…");
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn growth(&self, k: &Exact) -> Result<Growth> {
        check_wave_number(k)?;
        if k.0 == 0 {
            // The translation of the front is a mode with s = 0.
            return Ok(Growth {
                s: Bounds::new(Multi::zero())?,
                isolation: None,
                witness: None,
                jump_witness: None,
            });
        }
        if let Shape::Jump(_) = self.shape {
            let (zero, witness) = self.growth_at_jump(k)?;
            let (s, isolation) = (Bounds::new(zero.at)?, Some(Bounds::new(zero.isolation)?));
            return Ok(Growth { s, isolation, witness: None, jump_witness: Some(witness) });
        }
        self.growth_on_branch(k).map_err(|failure| match self.whole_curve() {
            Ok(curve) if curve.landmarks.k_end.endpoints().is_some_and(|(_, end)| end < k.0) => {
                let end = Bounds::new(curve.landmarks.k_end).map(|end| end.to_string()).unwrap_or_default();
                Error::NoSuchQuantity(format!(
                    "k = {k} is out of reach: the curve ends on the continuous spectrum s = −Dk² at k_end ∈ {end}; try a smaller k"
                ))
            }
            _ => failure,
        })
    }

    /// The same, and proves that this zero is s(k): that it lies on the branch from k = 0 of
    /// [`Front::curve`]. The first call costs a whole curve. It needs D > 0.
    pub fn growth_on_curve(&self, k: &Exact) -> Result<Growth> {
        let (curve, growth) = (self.whole_curve()?, self.growth(k)?);
        let k = k.enclose(curve.level.evans.constants().mantissa);
        let on_curve = k * curve.tube.ratio(0, k.sqrt());
        let is_same = growth.isolation.is_none_or(|isolation| isolation.get().contains(on_curve));
        require(is_same, "the growth rate", "the zero that was found may lie off the curve")?;
        Ok(growth)
    }

    fn growth_on_branch(&self, k: &Exact) -> Result<Growth> {
        const STEP: &str = "the growth rate";
        let decay = self.level()?.evans.constants().decay;
        require(k.to_f64() < decay.magnitude(), STEP, "the search covers k < Λ* only")?;
        let (goal, stage) = (self.options.goal(), self.options.progress.stage("proving the growth rate", 0));
        let lost = self.bits_lost_at(k);
        let search = |level: &Level, known| {
            let (k, tolerance) =
                (k.enclose(level.evans.constants().mantissa), level.evans.precision().linear().tolerance());
            let q = guess_steepness(&level.evans, k, known, tolerance, &stage)?.at;
            require(
                q.mignitude() > 0.0 && q.sqrt().is_defined(),
                STEP,
                "the zero that was found breaks the decay condition q > 0",
            )?;
            Ok((q, (tolerance * 2f64.powi(lost as i32)).sqrt().min(1e-3) * 1e-3))
        };
        // The search starts in the fastest arithmetic that can tell the sign of Δ.
        let rough = self.ladder.provable_level(lost + 12)?;
        let mut known = search(&rough, None)?;
        self.ladder.climb(goal, goal.bits(lost), |level| {
            if level.evans.precision().bits > rough.evans.precision().bits {
                known = search(level, Some(known))?;
            }
            let plan = GrowthPlan::around(known.0, k.enclose(64), level.evans.precision().bits);
            let proved = ProvedGrowth::prove(&level.evans, k, &plan, &stage)?;
            let isolation = Some(Bounds::new(proved.isolation)?);
            Ok((
                Growth {
                    s: Bounds::new(proved.s)?,
                    isolation,
                    witness: Some((level.clone(), plan)),
                    jump_witness: None,
                },
                relative_width(proved.s),
            ))
        })
    }
}
