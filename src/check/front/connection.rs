//! Existence and local uniqueness of the front (`proofs/front.md`, Theorem D7).

use super::edge::Asymptotics;
use super::layer::state_at_depth;
use super::rear::{Rear, RearTail};
use super::shooting::{Flight, Shooting};
use crate::check::Proved;
use crate::check::arithmetic::{Backend, DoubleBall, Enclosure, Exact, LongBall, Multi, Scalar};
use crate::check::model::{Constants, Parameters};
use crate::check::ode::{Accuracy, Guide, Pilot, Step};
use crate::check::precision::{Arithmetic, Precision};
use crate::check::roots::newton_step;
use crate::error::{Error, Result, require};
use crate::progress::Progress;

const STEP: &str = "the front";

/// Where the proof of a front starts.
#[derive(Clone, Debug)]
pub enum FrontPlan {
    /// An approximate σ⁻, and the field up to which a series holds the rear.
    Ionized { sigma_minus: Exact, cut: f64 },
    /// The deficit y at which the flow of the diffusion layer starts.
    Layer { depth: f64 },
}

/// The front behind its first step.
#[derive(Clone, Debug)]
pub enum Tail<T> {
    Ionized(Box<Proved<RearTail<T>>>),
    /// The rear of the diffusion layer, from this deficit on.
    Layer(f64),
}

/// The front on the whole line.
#[derive(Clone, Debug)]
pub struct Connection<T> {
    pub(in crate::check) constants: Proved<Constants>,
    /// The limit of σ₀ behind.
    pub(in crate::check) sigma_minus: Multi,
    pub(in crate::check) tail: Tail<T>,
    pub(in crate::check) steps: Vec<Step<T>>,
    /// ξ at the start of each step, and at the end of the last.
    pub(in crate::check) nodes: Vec<Multi>,
    pub(in crate::check) edge: Asymptotics,
}

impl<T: Backend> Connection<T> {
    /// Proves that exactly one σ⁻ near that of the `plan` leads to the field E∞, and encloses its
    /// orbit. The layer needs no shooting.
    pub(super) fn prove(
        constants: &Proved<Constants>,
        plan: &FrontPlan,
        accuracy: Accuracy,
        pilot: &dyn Pilot<T>,
        progress: &Progress,
    ) -> Result<Self> {
        let stage = progress.stage("proving the front", 0);
        let shooting = Shooting::new(constants, accuracy, pilot, &stage);
        match *plan {
            FrontPlan::Ionized { ref sigma_minus, cut } => {
                let centre = sigma_minus.enclose(constants.mantissa).midpoint();
                require(centre.is_positive(), STEP, "the guess of σ⁻ is not positive")?;
                let rear = Rear::new(constants, cut, accuracy.order)?;
                let central = shooting.shoot(&rear, centre)?;
                let miss = central.flight.edge.limit_deficit();
                require(
                    central.secant.mignitude() > 0.0,
                    STEP,
                    "E∞ may not depend on σ⁻ monotonically; try more digits",
                )?;
                let candidates = central.candidates((miss / central.secant).magnitude());
                let family = shooting.widen(&rear, central, candidates)?;
                let sigma_minus = newton_step(candidates, centre, miss, family.secant).ok_or_else(|| {
                    Error::unproved(STEP, "interval Newton for σ⁻ does not contract; try more digits")
                })?;
                Self::placed(constants, sigma_minus, Tail::Ionized(Box::new(family.rear)), family.flight)
            }
            FrontPlan::Layer { depth } => {
                require(constants.law.is_none(), STEP, "a gas has an ionized state")?;
                let start = state_at_depth(depth, accuracy.order + 8, constants.mantissa)?.map(T::from_multi);
                Self::placed(
                    constants,
                    constants.rate,
                    Tail::Layer(depth),
                    shooting.fly(&start, &[T::zero(); 3])?,
                )
            }
        }
    }

    /// Finds the origin of the orbit in `flight` that has y(+∞) = 0.
    fn placed(
        constants: &Proved<Constants>,
        sigma_minus: Multi,
        tail: Tail<T>,
        flight: Flight<T>,
    ) -> Result<Self> {
        let (edge, steps) = (flight.edge.asymptotics()?, flight.steps);
        let mut nodes = vec![(constants.decay * constants.rate / edge.a).ln() / constants.decay];
        steps.iter().rev().for_each(|step| nodes.push(nodes[nodes.len() - 1] - step.length()));
        nodes.reverse();
        require(nodes[0].is_defined(), STEP, "its position is not bounded")?;
        Ok(Self { constants: constants.clone(), sigma_minus, tail, steps, nodes, edge })
    }
}

/// Names a proved front, at any precision.
#[derive(Clone, Debug)]
pub struct Identity {
    /// E∞, D and the name of the law; the layer has none.
    inputs: Option<(Exact, Exact, String)>,
    sigma_minus: Multi,
}

impl Identity {
    /// Checks that the inputs are equal, and that the enclosures of σ⁻ are equal or share more than a point.
    pub fn require_same(&self, other: &Self) -> Result<()> {
        let (first, second) = (self.sigma_minus, other.sigma_minus);
        let overlap =
            first == second || first.intersection(second).is_some_and(|common| common.radius() > 0.0);
        require(self.inputs == other.inputs && overlap, STEP, "two precisions may hold different fronts")
    }
}

/// A [`Connection`] in any arithmetic.
#[derive(Clone, Debug)]
pub enum AnyConnection {
    Double(Box<Connection<DoubleBall>>),
    Long(Box<Connection<LongBall>>),
    Plain(Box<Connection<Multi>>),
}

/// Applies one generic expression to the connection inside.
macro_rules! inside {
    ($any:expr, |$connection:ident| $body:expr) => {
        match $any {
            $crate::check::front::AnyConnection::Double($connection) => $body,
            $crate::check::front::AnyConnection::Long($connection) => $body,
            $crate::check::front::AnyConnection::Plain($connection) => $body,
        }
    };
}
pub(in crate::check) use inside;

impl AnyConnection {
    /// See [`Connection::prove`].
    pub fn prove(
        constants: &Proved<Constants>,
        plan: &FrontPlan,
        precision: Precision,
        guide: &dyn Guide,
        progress: &Progress,
    ) -> Result<Self> {
        let accuracy = precision.front();
        Ok(match precision.arithmetic {
            Arithmetic::Fast | Arithmetic::Double => Self::Double(Box::new(Connection::<DoubleBall>::prove(
                constants, plan, accuracy, guide, progress,
            )?)),
            Arithmetic::Long => Self::Long(Box::new(Connection::<LongBall>::prove(
                constants, plan, accuracy, guide, progress,
            )?)),
            Arithmetic::Plain => {
                Self::Plain(Box::new(Connection::<Multi>::prove(constants, plan, accuracy, guide, progress)?))
            }
        })
    }

    pub fn constants(&self) -> &Proved<Constants> {
        inside!(self, |connection| &connection.constants)
    }

    pub fn identity(&self) -> Identity {
        let name =
            |gas: &Parameters| (gas.field().clone(), gas.diffusion().clone(), gas.ionization().to_string());
        Identity { inputs: self.constants().parameters.as_ref().map(name), sigma_minus: self.sigma_minus() }
    }

    pub fn sigma_minus(&self) -> Multi {
        inside!(self, |connection| connection.sigma_minus)
    }
}
