//! What a sweep can certify.

use std::cell::OnceCell;
use streamer_evans::{Bounds, Curve, Error, Exact, Front, Result};

/// The names are the keys of the other commands' JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Quantity {
    VStar,
    CStar,
    LambdaStar,
    SigmaMinus,
    LambdaMinus,
    KMax,
    SMax,
    #[value(name = "k_0")]
    K0,
    KEnd,
    CThreeHalves,
    S,
}

impl Quantity {
    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).expect("none is hidden").get_name().to_owned()
    }
}

/// A front, and its curve once that is needed. A curve that fails is not tried again.
pub struct Proofs {
    front: Result<Front>,
    curve: OnceCell<Result<Curve>>,
}

impl Proofs {
    pub fn new(front: Result<Front>) -> Self {
        Self { front, curve: OnceCell::new() }
    }

    /// `k` is given for [`Quantity::S`].
    pub fn enclose(&self, quantity: Quantity, k: Option<&Exact>) -> Result<Bounds> {
        let front = self.front.as_ref().map_err(Clone::clone)?;
        let curve = || self.curve.get_or_init(|| front.curve()).as_ref().map_err(Clone::clone);
        Ok(match quantity {
            Quantity::VStar => front.v_star(),
            Quantity::CStar => front.c_star(),
            Quantity::LambdaStar => {
                front.lambda_star().ok_or(Error::NoSuchQuantity("there is no Λ* without diffusion".into()))?
            }
            Quantity::SigmaMinus => front.sigma_minus(),
            Quantity::LambdaMinus => front.lambda_minus(),
            Quantity::KMax => curve()?.k_max(),
            Quantity::SMax => curve()?.s_max(),
            Quantity::K0 => curve()?.k_0(),
            Quantity::KEnd => curve()?.k_end(),
            Quantity::CThreeHalves => front.slope()?.c_three_halves(),
            Quantity::S => front.growth(k.expect("each row of s has a k"))?.s(),
        })
    }
}
