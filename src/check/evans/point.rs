//! Δ itself, at exact arguments.

use super::function::Evans;
use super::spectral::Spectral;
use crate::check::arithmetic::{Complex, Exact, ExactComplex, Multi, Scalar};
use crate::error::{Error, Result};

impl Evans {
    /// Holds Δ at `k` > 0 and `s`, with q the principal root of k² + s/D.
    pub fn at(&self, k: &Exact, s: &ExactComplex) -> Result<Complex<Multi>> {
        let parameters = self.constants().parameters.as_ref();
        let parameters =
            parameters.ok_or(Error::unproved("the Evans function", "the layer has only a reduced one"))?;
        let enclose = |value: &Exact| value.enclose(self.constants().mantissa);
        let over_diffusion = |value: &Exact| value.0.clone() / &parameters.diffusion().0;
        let (square, reduced) = (Exact(over_diffusion(&s.re) + k.0.clone().square()), self.reduced(0.0));
        if s.im.0 != 0 {
            let q = Complex::new(enclose(&square), enclose(&Exact(over_diffusion(&s.im)))).sqrt();
            let point = Spectral::from_rate(
                Complex::from_real(enclose(k)),
                Complex::new(enclose(&s.re), enclose(&s.im)),
                q,
            )?;
            Ok(reduced.complex(&point)? * self.factor(&point))
        } else if square.0 >= 0 {
            let point = Spectral::from_rate(enclose(k), enclose(&s.re), enclose(&square).sqrt())?;
            Ok(Complex::from_real(reduced.real(&point)? * self.factor(&point)))
        } else {
            Err(Error::NoSuchQuantity(format!(
                "s = {s} lies on the branch cut s < −Dk² of the Evans function, the continuous spectrum; give s an imaginary part"
            )))
        }
    }
}
