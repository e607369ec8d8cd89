//! The closed forms of a front with diffusion.

use super::{Law, Parameters};
use crate::check::Proved;
use crate::check::algebra::{Expression, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::error::{Error, Result, require};

/// Enclosures of the constants that the parameters determine, for D > 0.
///
/// The equations need the speed only as 1/v*, and the field only as its deficit y = |E∞| − e.
/// So they stay regular as ε = DΛ*/|E∞| → 0, and the diffusion layer is their case 1/v* = 0.
#[derive(Clone, Debug)]
pub struct Constants {
    /// |E∞|; undefined in the layer.
    pub field: Multi,
    /// v* = |E∞| + 2DΛ*; undefined in the layer.
    pub speed: Multi,
    /// 1/v*.
    pub slowness: Multi,
    /// D.
    pub diffusion: Multi,
    /// f(|E∞|).
    pub rate: Multi,
    /// f′(|E∞|).
    pub rate_slope: Multi,
    /// Λ* = √(f/D).
    pub decay: Multi,
    /// There is none in the layer, where f is constant.
    pub law: Option<Law>,
    /// The exact inputs; the layer has none.
    pub parameters: Option<Parameters>,
    /// The MPFR precision of the enclosures.
    pub mantissa: u32,
}

impl Constants {
    pub fn new(parameters: &Parameters, mantissa: u32) -> Result<Proved<Self>> {
        crate::float_model::require_defaults()?;
        if parameters.diffusion().0 == 0 {
            return Err(Self::need_diffusion());
        }
        let (field, diffusion) =
            (-parameters.field().enclose(mantissa), parameters.diffusion().enclose(mantissa));
        let law = parameters.ionization().clone();
        parameters.check_law()?;
        let rates = law.rates::<Multi>(2, mantissa).at(&[field]);
        let (rate, rate_slope) = (rates[0], rates[1]);
        let in_range = |value: Multi| value.lower() > 1e-30 && value.upper() < 1e30;
        require(
            [field, diffusion, rate].into_iter().all(in_range),
            "the front",
            "|E∞|, D and f(|E∞|) must lie between 1e-30 and 1e30; try parameters nearer to 1",
        )?;
        let decay = (rate / diffusion).sqrt();
        let speed = field + diffusion * decay * 2.0;
        let (slowness, law) = (Multi::one() / speed, Some(law));
        let parameters = Some(parameters.clone());
        Ok(Proved(Self {
            field,
            speed,
            slowness,
            diffusion,
            rate,
            rate_slope,
            decay,
            law,
            parameters,
            mantissa,
        }))
    }

    /// The answer to what has no meaning at D = 0.
    pub fn need_diffusion() -> Error {
        Error::NoSuchQuantity(
            "this needs D > 0: without diffusion σ₀ jumps, so there is no leading edge with its Evans function, and for an increasing α no k₀; at D = 0 ask for the front or for growth rates".into(),
        )
    }

    /// The diffusion layer, in its units D = f = Λ* = 1.
    pub fn layer(mantissa: u32) -> Proved<Self> {
        let [zero, one, none] =
            [0.0, 1.0, f64::NAN].map(|value| Multi::constant(value).with_precision(mantissa));
        Proved(Self {
            field: none,
            speed: none,
            slowness: zero,
            diffusion: one,
            rate: one,
            rate_slope: zero,
            decay: one,
            law: None,
            parameters: None,
            mantissa,
        })
    }

    /// b = v* − e, at the deficit y.
    pub fn drift(&self, deficit: Multi) -> Multi {
        self.diffusion * self.decay * 2.0 + deficit
    }

    /// f(e), as a formula in the deficit y.
    pub fn rate_at(&self, deficit: Expression) -> Expression {
        self.law.as_ref().map_or(1.into(), |law| law.rate(Expression::enclosed(self.field) - deficit))
    }

    /// f and its first derivatives by e, `count` functions in all, of the deficit y.
    pub fn rates<T: Backend>(&self, count: usize) -> Tape<T> {
        let derivatives =
            std::iter::successors(Some(self.rate_at(Expression::input(0))), |f| Some(-f.derivative(0)));
        Tape::new(&derivatives.take(count).collect::<Vec<_>>(), self.mantissa)
    }

    /// ε = DΛ*/|E∞|.
    pub fn epsilon(&self) -> Multi {
        if self.law.is_some() { self.diffusion * self.decay / self.field } else { Multi::zero() }
    }

    /// c* = E∞·dv*/dE∞ = |E∞|(1 + f′/Λ*).
    pub fn slope(&self) -> Multi {
        self.field * (self.rate_slope / self.decay + 1.0)
    }

    /// c₃⸝₂ = c*^(3/2)·(f′ − 2α)/(√D·Λ(Λ + f′)) (`proofs/small-k.md`, Theorem H2).
    pub fn three_halves(&self) -> Multi {
        let excess = self.rate_slope - self.rate / self.field * 2.0;
        self.slope() * (self.slope() / self.diffusion).sqrt() * excess
            / (self.decay * (self.decay + self.rate_slope))
    }

    /// λ⁻, the positive root of Dλ² + v*λ = σ⁻.
    pub fn rear_rate(&self, sigma_minus: Multi) -> Multi {
        sigma_minus * 2.0
            / (self.speed + (self.speed * self.speed + self.diffusion * sigma_minus * 4.0).sqrt())
    }
}
