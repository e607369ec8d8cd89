//! The Evans function at one point.

use super::front::{Front, check_wave_number};
use crate::check::arithmetic::{Bounds, Complex, Exact, ExactComplex, Multi, Scalar};
use crate::check::dispersion::Level;
use crate::check::evans::{Evans, Spectral};
use crate::check::model::Parameters;
use crate::error::{Error, Result};
use std::sync::Arc;

/// An enclosure of Δ(k, s), normalised as `docs/evans-function.md` says.
#[derive(Clone, Debug)]
pub struct EvansValue {
    re: Bounds,
    im: Bounds,
    pub(crate) level: Arc<Level>,
}

impl EvansValue {
    /// The real part.
    pub fn re(&self) -> Bounds {
        self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> Bounds {
        self.im
    }
}

/// Holds Δ at exact k > 0 and s, with q the principal root of k² + s/D.
pub(crate) fn evans_at(
    evans: &Evans,
    parameters: &Parameters,
    k: &Exact,
    s: &ExactComplex,
) -> Result<Complex<Multi>> {
    let enclose = |value: &Exact| value.enclose(evans.constants().mantissa);
    let over_diffusion = |value: &Exact| value.0.clone() / &parameters.diffusion().0;
    let square = Exact(over_diffusion(&s.re) + k.0.clone().square());
    if s.im.0 != 0 {
        let q = Complex::new(enclose(&square), enclose(&Exact(over_diffusion(&s.im)))).sqrt();
        evans.complex(&Spectral::from_rate(
            Complex::from_real(enclose(k)),
            Complex::new(enclose(&s.re), enclose(&s.im)),
            q,
        )?)
    } else if square.0 >= 0 {
        evans
            .real(&Spectral::from_rate(enclose(k), enclose(&s.re), enclose(&square).sqrt())?)
            .map(Complex::from_real)
    } else {
        Err(Error::NoSuchQuantity(format!(
            "s = {s} lies on the branch cut s < −Dk² of the Evans function, the continuous spectrum; give s an imaginary part"
        )))
    }
}

impl Front {
    /// Encloses the Evans function at `k` > 0 and a real or complex `s` off the cut s < −Dk².
    /// Digits are counted relative to |Δ|.
    ///
    /// ```
    /// use streamer_evans::{Front, Parameters};
    ///
    /// let front = Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?;
    /// let k = "0.144".parse()?;
    /// assert!(front.evans(&k, &"0.05".parse()?)?.re().upper() < 0.0);
    /// assert!(front.evans(&k, &"0.06".parse()?)?.re().lower() > 0.0);
    /// # Ok::<(), streamer_evans::Error>(())
    /// ```
    pub fn evans(&self, k: &Exact, s: &ExactComplex) -> Result<EvansValue> {
        check_wave_number(k)?;
        if k.0 == 0 {
            return Err(Error::BadInput("the Evans function needs a wave number k > 0, not 0".into()));
        }
        let goal = self.options.goal();
        self.ladder.climb(goal, goal.bits(self.bits_lost_at(k)), |level| {
            let value = evans_at(&level.evans, self.parameters(), k, s)?;
            let (re, im) = (Bounds::new(value.re)?, Bounds::new(value.im)?);
            Ok((EvansValue { re, im, level: level.clone() }, re.width().max(im.width()) / value.mignitude()))
        })
    }
}
