//! Bounds of the front on cells that cover the whole line (`proofs/spectrum.md`, Lemma I1).

use crate::check::algebra::{Segment, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Mag, Multi, Scalar};
use crate::check::front::{AnyConnection, Connection, Identity, Tail, inside};
use crate::check::model::Constants;
use crate::check::ode::Step;
use crate::error::{Error, Result, require};

/// The profiles vary by about this share across a cell.
const VARIATION: f64 = 0.06;
/// The order of the series from which the ranges on a cell are taken.
const ORDER: usize = 6;

/// Bounds on one cell. On a tail, the last four also hold with a factor whose integral is `length`.
#[derive(Clone, Copy, Debug)]
pub(in crate::check) struct Cell {
    pub length: f64,
    pub is_tail: bool,
    /// The range of σ₀.
    pub density: [f64; 2],
    /// The range of b = v − e + 2Dσ₀′/σ₀.
    pub drift: [f64; 2],
    /// ρ₀.
    pub ions: Mag,
    /// |γ| = |f₀′ − σ₀′/σ₀|.
    pub field_gain: Mag,
    /// |σ₀′|.
    pub slope: Mag,
    /// eσ₀.
    pub current: Mag,
    /// |f₀|σ₀.
    pub ionization: Mag,
    /// |f₀′|σ₀.
    pub ionization_gain: Mag,
}

impl Cell {
    /// A cell with only the bounds that Lemma I3 needs.
    pub fn of_electrons(length: f64, is_tail: bool, density: [f64; 2], drift: [f64; 2]) -> Self {
        let [ions, field_gain, slope, current, ionization, ionization_gain] = [Mag::INFINITY; 6];
        Self {
            length,
            is_tail,
            density,
            drift,
            ions,
            field_gain,
            slope,
            current,
            ionization,
            ionization_gain,
        }
    }
}

/// The cells of one front, from behind to ahead.
#[derive(Clone, Debug)]
pub struct Cells {
    pub(super) constants: Constants,
    pub(super) front: Identity,
    pub(super) list: Vec<Cell>,
}

impl Cells {
    pub fn of(front: &AnyConnection) -> Result<Self> {
        let list = inside!(front, |front| cover(front));
        Ok(Self { constants: Constants::clone(front.constants()), front: front.identity(), list: list? })
    }

    pub fn constants(&self) -> &Constants {
        &self.constants
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }
}

/// The ranges of σ₀, e, y, σ₀′/σ₀, f₀ and f₀′ on a cell.
struct Ranges {
    density: Multi,
    field: Multi,
    deficit: Multi,
    log_slope: Multi,
    rate: Multi,
    rate_slope: Multi,
}

impl Ranges {
    fn into_cell(self, constants: &Constants, length: f64, is_tail: bool) -> Cell {
        let Self { density, field, deficit, log_slope, rate, rate_slope } = self;
        let (transport, diffusive) = (constants.drift(deficit), constants.diffusion * log_slope);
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
    let rates = front.constants.rates::<Multi>(2);
    let mut cells = vec![rear_tail(front)?];
    for step in &front.steps {
        let parts = parts(front, step);
        let (grains, length) = (Segment::GRAINS / parts, Multi::constant(step.length()) / f64::from(parts));
        cells.extend((0..parts).map(|part| {
            let segment = Segment::new(part * grains, grains).expect("the parts fill the step");
            within(&front.constants, &rates, step, segment).into_cell(&front.constants, length.upper(), false)
        }));
    }
    cells.push(edge_tail(front)?);
    Ok(cells)
}

/// Into how many cells a step is cut. It is a power of two, so that their ends and lengths are exact.
fn parts<T: Backend>(front: &Connection<T>, step: &Step<T>) -> u32 {
    let ends = |index: usize| [step.tube()[index].coefficient(0), step.tube()[index].end()].map(T::to_multi);
    let change = |[first, last]: [Multi; 2]| (last / first).to_rough().ln().abs_bound();
    let (constants, density, deficit) = (&front.constants, ends(0), ends(2));
    let weight = if (front.sigma_minus * 1e-4).is_below(density[0]) { 1.0 } else { 0.15 };
    let variation = change(density) * weight
        + change(deficit.map(|y| constants.field - y)) * 2.0
        + change(deficit.map(|y| constants.drift(y)));
    ((variation / VARIATION).estimate().ceil() as u32).clamp(1, 256).next_power_of_two()
}

fn within<T: Backend>(
    constants: &Constants,
    rates: &Tape<Multi>,
    step: &Step<T>,
    segment: Segment,
) -> Ranges {
    let [sigma, slope, deficit] =
        [0, 1, 2].map(|index| step.tube()[index].restricted(segment).truncated(ORDER).map(T::to_multi));
    let (log_slope, deficit) = ((&slope * &sigma.recip()).range(), deficit.range());
    let rates = rates.at(&[deficit]);
    Ranges {
        density: sigma.range(),
        field: constants.field - deficit,
        deficit,
        log_slope,
        rate: rates[0],
        rate_slope: rates[1],
    }
}

/// All but σ₀ hold with the factor x = e/e₁, and x′ = λx.
fn rear_tail<T: Backend>(front: &Connection<T>) -> Result<Cell> {
    let (constants, Tail::Ionized(rear)) = (&front.constants, &front.tail) else {
        return Err(Error::unproved("a bound of the eigenvalues", "it needs an ionized state"));
    };
    let vanishing =
        |series: &Series<T>| Multi::zero().widen(Series::new(series.coefficients()[1..].to_vec()).norm());
    let [density, bend, speed] =
        [&rear.sigma, &rear.bend, &rear.speed].map(|series| series.range().to_multi());
    let field = rear.field.end().to_multi() * Multi::between(0.0, 1.0);
    let (rate, rate_slope) = (vanishing(&rear.rate), vanishing(&rear.rate_slope));
    let ranges = Ranges {
        density,
        field,
        deficit: constants.field - field,
        log_slope: field * bend / density,
        rate,
        rate_slope,
    };
    Ok(ranges.into_cell(constants, (Multi::one() / speed).magnitude().get(), true))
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
        deficit: Multi::zero().widen(edge.field_deficit.magnitude()),
        log_slope: Multi::zero().hull((edge.a + edge.slope_error) / least) - constants.decay,
        rate: constants.rate + rate_slope * edge.field_deficit,
        rate_slope,
    };
    Ok(ranges.into_cell(constants, (Multi::one() / edge.rate).magnitude().get(), true))
}
