//! Existence and local uniqueness of the front (`proofs/front.md`, Theorem D7).

use super::edge::Asymptotics;
use super::rear::RearTail;
use super::shooting::Shooting;
use crate::check::arithmetic::{Backend, DoubleBall, Enclosure, Exact, Multi, Scalar};
use crate::check::model::Constants;
use crate::check::ode::{Accuracy, Step};
use crate::check::precision::{Arithmetic, Precision};
use crate::check::roots::newton_step;
use crate::error::{Error, Result, require};
use crate::progress::Progress;

/// The front on the whole line. Only [`Connection::prove`] constructs it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Connection<T> {
    pub constants: Constants,
    pub sigma_minus: Multi,
    pub rear: RearTail<T>,
    pub steps: Vec<Step<T>>,
    /// ξ at the start of each step, and at the end of the last.
    pub nodes: Vec<Multi>,
    pub edge: Asymptotics,
}

impl<T: Backend> Connection<T> {
    /// Proves that exactly one σ⁻ near `guess` leads to the field E∞, and encloses its orbit.
    pub fn prove(
        constants: Constants,
        guess: &Exact,
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<Self> {
        const STEP: &str = "the front";
        let stage = progress.stage("proving the front", 0);
        let centre = guess.enclose(constants.mantissa).midpoint();
        require(centre.is_positive(), STEP, "the guess of σ⁻ is not positive")?;
        let shooting = Shooting::<T>::new(&constants, centre, accuracy)?;
        let central = shooting.shoot(centre, &stage)?;
        let miss = central.edge.limit_field() - constants.field;
        require(
            central.secant.mignitude() > 0.0,
            STEP,
            "E∞ may not depend on σ⁻ monotonically; try more digits",
        )?;
        let candidates = centre.widen(2.0 * (miss / central.secant).magnitude());
        let family = shooting.widen(central, candidates, &stage)?;
        let sigma_minus = newton_step(candidates, centre, miss, family.secant).ok_or_else(|| {
            Error::unproved(STEP, "interval Newton for σ⁻ does not contract; try more digits")
        })?;

        let edge = family.edge.asymptotics()?;
        let mut nodes = vec![(constants.decay * constants.rate / edge.a).ln() / constants.decay];
        family.steps.iter().rev().for_each(|step| nodes.push(nodes[nodes.len() - 1] - step.length));
        nodes.reverse();
        require(nodes[0].is_defined(), STEP, "its position is not bounded")?;
        let (rear, steps) = (family.rear, family.steps);
        Ok(Self { constants, sigma_minus, rear, steps, nodes, edge })
    }
}

/// Checks that two proved enclosures of σ⁻ hold one front: they share more than a point.
pub fn require_same_front(first: Multi, second: Multi) -> Result<()> {
    let is_same = first.intersection(second).is_some_and(|common| common.radius() > 0.0);
    require(is_same, "the front", "two precisions may hold different fronts")
}

/// A [`Connection`] in either arithmetic.
#[derive(Clone, Debug)]
pub enum AnyConnection {
    Double(Box<Connection<DoubleBall>>),
    Plain(Box<Connection<Multi>>),
}

/// Applies one generic expression to the connection inside.
macro_rules! inside {
    ($any:expr, |$connection:ident| $body:expr) => {
        match $any {
            AnyConnection::Double($connection) => $body,
            AnyConnection::Plain($connection) => $body,
        }
    };
}
pub(super) use inside;

impl AnyConnection {
    /// See [`Connection::prove`].
    pub fn prove(
        constants: Constants,
        guess: &Exact,
        precision: Precision,
        progress: &Progress,
    ) -> Result<Self> {
        Ok(if precision.arithmetic == Arithmetic::Plain {
            Self::Plain(Box::new(Connection::prove(constants, guess, precision.front(), progress)?))
        } else {
            Self::Double(Box::new(Connection::prove(constants, guess, precision.front(), progress)?))
        })
    }

    pub fn constants(&self) -> &Constants {
        inside!(self, |connection| &connection.constants)
    }

    pub fn sigma_minus(&self) -> Multi {
        inside!(self, |connection| connection.sigma_minus)
    }
}
