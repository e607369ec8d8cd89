//! Bounds of the front on cells that cover the whole line (`proofs/spectrum.md`, Lemma I1).

use crate::check::algebra::{Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::front::{AnyConnection, Connection};
use crate::check::model::Constants;
use crate::check::ode::Step;
use crate::error::{Result, require};

/// The profiles vary by about this share across a cell.
const VARIATION: f64 = 0.06;
/// The order of the series from which the ranges on a cell are taken.
const ORDER: usize = 6;

/// Bounds on one cell. On a tail, the last four also hold with a factor whose integral is `length`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub length: f64,
    pub is_tail: bool,
    /// The range of σ₀.
    pub density: [f64; 2],
    /// The range of b = v − e + 2Dσ₀′/σ₀.
    pub drift: [f64; 2],
    /// ρ₀.
    pub ions: f64,
    /// |γ| = |f₀′ − σ₀′/σ₀|.
    pub field_gain: f64,
    /// |σ₀′|.
    pub slope: f64,
    /// eσ₀.
    pub current: f64,
    /// f₀σ₀.
    pub ionization: f64,
    /// |f₀′|σ₀.
    pub ionization_gain: f64,
}

/// The cells of one front, from behind to ahead.
#[derive(Clone, Debug)]
pub(super) struct Cells {
    pub constants: Constants,
    pub list: Vec<Cell>,
}

impl Cells {
    pub fn of(front: &AnyConnection) -> Result<Self> {
        let list = match front {
            AnyConnection::Double(front) => cover(front),
            AnyConnection::Plain(front) => cover(front),
        };
        Ok(Self { constants: front.constants().clone(), list: list? })
    }
}

/// The ranges of σ₀, e, σ₀′/σ₀, f₀ and f₀′ on a cell.
struct Ranges {
    density: Multi,
    field: Multi,
    log_slope: Multi,
    rate: Multi,
    rate_slope: Multi,
}

impl Ranges {
    fn into_cell(self, constants: &Constants, length: f64, is_tail: bool) -> Cell {
        let Self { density, field, log_slope, rate, rate_slope } = self;
        let (transport, diffusive) = (constants.speed - field, constants.diffusion * log_slope);
        let drift = transport + diffusive * 2.0;
        Cell {
            length,
            is_tail,
            density: [density.lower().max(0.0), density.upper()],
            drift: [drift.lower(), drift.upper()],
            ions: (density * (transport + diffusive) / constants.speed).magnitude(),
            field_gain: (rate_slope - log_slope).magnitude(),
            slope: (density * log_slope).magnitude(),
            current: (density * field).magnitude(),
            ionization: (density * rate).magnitude(),
            ionization_gain: (density * rate_slope).magnitude(),
        }
    }
}

fn cover<T: Backend>(front: &Connection<T>) -> Result<Vec<Cell>> {
    let rates = front.constants.law.rates::<Multi>(2, front.constants.mantissa);
    let mut cells = vec![rear_tail(front)];
    for step in &front.steps {
        let parts = parts(front, step);
        let share = 1.0 / f64::from(parts);
        cells.extend((0..parts).map(|part| {
            let ranges = within(&front.constants, &rates, step, f64::from(part) * share, share);
            ranges.into_cell(&front.constants, step.length * share, false)
        }));
    }
    cells.push(edge_tail(front)?);
    Ok(cells)
}

/// Into how many cells a step is cut. It is a power of two, so that their ends are exact.
fn parts<T: Backend>(front: &Connection<T>, step: &Step<T>) -> u32 {
    let ends = |index: usize| [step.tube[index].coefficient(0), step.tube[index].end()].map(T::estimate);
    let change = |[first, last]: [f64; 2]| (last / first).ln().abs();
    let (density, field, speed) = (ends(0), ends(2), front.constants.speed.estimate());
    let weight = if density[0] > 1e-4 * front.sigma_minus.estimate() { 1.0 } else { 0.15 };
    let variation = weight * change(density) + 2.0 * change(field) + change(field.map(|e| speed - e));
    ((variation / VARIATION).ceil() as u32).clamp(1, 256).next_power_of_two()
}

fn within<T: Backend>(
    constants: &Constants,
    rates: &Tape<Multi>,
    step: &Step<T>,
    start: f64,
    share: f64,
) -> Ranges {
    let [sigma, rho, field] =
        [0, 1, 2].map(|index| step.tube[index].restricted(start, share).truncated(ORDER).map(T::to_multi));
    // Dσ₀′/σ₀ = vρ₀/σ₀ + e − v.
    let diffusive = (&(&(&rho * &sigma.recip()) * constants.speed) + &field).range() - constants.speed;
    let field = field.range();
    let rates = rates.at(&[field]);
    let log_slope = diffusive / constants.diffusion;
    Ranges { density: sigma.range(), field, log_slope, rate: rates[0], rate_slope: rates[1] }
}

/// All but σ₀ hold with the factor x = e/e₁, and x′ = λx.
fn rear_tail<T: Backend>(front: &Connection<T>) -> Cell {
    let (constants, rear) = (&front.constants, &front.rear);
    let [sigma, speed] = [&rear.sigma, &rear.speed].map(|series| series.map(T::to_multi));
    let vanishing = |series: &Series<T>| {
        Multi::zero().widen(Series::new(series.coefficients()[1..].to_vec()).norm().magnitude())
    };
    let (density, field) = (sigma.range(), rear.field.end().to_multi() * Multi::between(0.0, 1.0));
    // Dσ₀′ = e(σ₀ − vλ).
    let log_slope = field * (&sigma - &(&speed * constants.speed)).range() / (constants.diffusion * density);
    let (rate, rate_slope) = (vanishing(&rear.rate), vanishing(&rear.rate_slope));
    let length = (Multi::one() / speed.range()).magnitude();
    Ranges { density, field, log_slope, rate, rate_slope }.into_cell(constants, length, true)
}

/// σ₀ holds with the factor exp(−ηt).
fn edge_tail<T: Backend>(front: &Connection<T>) -> Result<Cell> {
    let (constants, edge) = (&front.constants, &front.edge);
    let least = edge.b - edge.sigma_error;
    require(least.is_positive(), "a bound of the eigenvalues", "σ₀′/σ₀ is not bounded on the leading edge")?;
    let rate_slope = Multi::zero().widen(edge.rate_bounds[0].magnitude());
    let ranges = Ranges {
        density: Multi::zero().hull(edge.size),
        field: constants.field.widen(edge.field_deficit.magnitude()),
        log_slope: Multi::zero().hull((edge.a + edge.slope_error) / least) - constants.decay,
        rate: constants.rate + rate_slope * edge.field_deficit,
        rate_slope,
    };
    Ok(ranges.into_cell(constants, (Multi::one() / edge.rate).magnitude(), true))
}
