//! The eigenfunction at a zero of Δ (`proofs/mode.md`).
//!
//! Each form is carried to the matching point, where their spaces meet in a line. From there the
//! eigenfunction is followed outward *within* each space, so no mode that it lacks can grow in the errors.

use super::function::Evans;
use super::spectral::Spectral;
use super::subspace::{Graph, common_vector, solve};
use super::survey::Survey;
use super::system::{DIMENSION, EDGE_MODES, F, PHI, REAR_MODES, RHO, SIGMA, X};
use super::track::Track;
use super::value::normalised;
use crate::check::Proved;
use crate::check::algebra::{Exterior, Segment, Series};
use crate::check::arithmetic::{Backend, DoubleBall, Enclosure, Exact, Multi, Scalar};
use crate::check::front::{AnyConnection, Connection, inside};
use crate::check::ode::{Accuracy, Guide, LinearSystem, Piece, Pilot, Transport};
use crate::check::precision::Arithmetic;
use crate::check::roots::Zero;
use crate::error::{Error, Result, require};
use std::fmt::Debug;
use std::sync::Arc;

const STEP: &str = "the eigenfunction";
/// The most legs on one side of the matching point.
const MAX_LEGS: usize = 20_000;

/// A short part of the line, directed towards the matching point.
#[derive(Debug)]
struct Leg<T> {
    /// ξ at its start.
    start: Multi,
    chart: LinearSystem<T>,
    piece: Piece<T>,
    scale: [T; DIMENSION],
}

/// One side of the matching point, after its form has crossed it (Lemma V1).
struct Side<T> {
    legs: Vec<Leg<T>>,
    /// The space at the start of each leg, in its chart, and last at the matching point, in the chart ahead.
    graphs: Vec<Graph<T>>,
    /// For each leg, the images of its basis, in the coordinates of the next graph.
    maps: Vec<Vec<Vec<T>>>,
    form: Vec<T>,
}

impl<T: Enclosure> Side<T> {
    /// Each leg, with the solution at its start that is `vector` at the matching point.
    fn follow(mut self, vector: &[T]) -> Vec<(Leg<T>, Vec<T>)> {
        let mut coordinates = self.graphs.pop().expect("one more than the legs").coordinates(vector);
        let back = |((leg, graph), map): ((_, Graph<T>), Vec<_>)| {
            coordinates = solve(&map, &coordinates);
            (leg, graph.vector(&coordinates))
        };
        self.legs.into_iter().zip(self.graphs).zip(self.maps).rev().map(back).collect()
    }
}

/// Cuts `pieces`, which follow each other up to the position `end`, into legs. Across each, the `modes`
/// change by a moderate factor. Each piece comes with its chart and the drift of its rest state.
fn legs<T: Backend>(
    track: &Track<T>,
    point: &Spectral<T>,
    pieces: &[(&Piece<T>, &LinearSystem<T>, T)],
    modes: &[usize],
    mut end: Multi,
) -> Result<Vec<Leg<T>>> {
    let mut legs = Vec::new();
    for &(whole, chart, drift) in pieces.iter().rev() {
        let is_short = |&count: &u32| {
            modes
                .iter()
                .all(|&mode| (chart.rates()[mode] * whole.length / f64::from(count)).magnitude() < 2.0)
        };
        let count = (0..16).map(|power| 1 << power).find(is_short);
        let count = count.filter(|&count| legs.len() + count as usize <= MAX_LEGS).ok_or_else(|| {
            Error::unproved(
                STEP,
                format!("it needs more than the budget of {MAX_LEGS} steps; try a smaller k"),
            )
        })?;
        let grains = Segment::GRAINS / count;
        for part in (0..count).rev() {
            let segment = Segment::new(part * grains, grains).expect("a part of the whole");
            let restricted =
                |profile: &Series<T>| if count == 1 { profile.clone() } else { profile.restricted(segment) };
            let piece = Piece {
                length: whole.length / f64::from(count),
                profiles: whole.profiles.iter().map(restricted).collect(),
            };
            end = end - piece.length.to_multi();
            legs.push(Leg {
                start: end,
                chart: chart.clone(),
                scale: track.scale(point, drift, &piece),
                piece,
            });
        }
    }
    require(!legs.is_empty(), STEP, "the matching point lies at a cut")?;
    legs.reverse();
    Ok(legs)
}

/// Carries vectors and forms in one arithmetic.
#[derive(Debug)]
struct Carrier {
    guide: Arc<dyn Guide>,
    accuracy: Accuracy,
}

impl Carrier {
    /// Holds the solution from `vector` at the end of `piece`, which starts with the `leg`.
    fn vector<T: Enclosure>(&self, leg: &Leg<T>, piece: &Piece<T>, vector: &[T]) -> Result<Vec<T>>
    where
        dyn Guide: Pilot<T>,
    {
        let (space, mut steering) = (Exterior::new(DIMENSION, 1), self.guide.real(self.accuracy));
        let mut transport = Transport::new(space, vector, &leg.scale, self.accuracy.order, &mut *steering)?;
        transport.advance(&leg.chart, piece, &leg.scale)?;
        Ok(transport.form())
    }

    /// Carries a `form` of the `modes` across the `legs`. It starts in the chart with the first of the
    /// `gammas`, and ends in that with the second.
    fn side<T: Enclosure>(
        &self,
        legs: Vec<Leg<T>>,
        form: &[T],
        modes: &[usize],
        gammas: [T; 2],
    ) -> Result<Side<T>>
    where
        dyn Guide: Pilot<T>,
    {
        let (space, mut steering) = (Exterior::new(DIMENSION, modes.len()), self.guide.real(self.accuracy));
        let mut transport =
            Transport::new(space.clone(), form, &legs[0].scale, self.accuracy.order, &mut *steering)?;
        let gamma = |leg: &Leg<T>| leg.chart.rates()[X];
        transport.shear(X, SIGMA, gamma(&legs[0]) - gammas[0]);
        let (mut graphs, mut maps) = (vec![Graph::of(&space, &transport.form(), &legs[0].scale)], Vec::new());
        for (index, leg) in legs.iter().enumerate() {
            let next = legs.get(index + 1);
            let change = next.map_or(gammas[1], gamma) - gamma(leg);
            transport.advance(&normalised(&leg.chart, modes), &leg.piece, &leg.scale)?;
            transport.rescale();
            transport.shear(X, SIGMA, change);
            let graph = Graph::of(&space, &transport.form(), &next.unwrap_or(leg).scale);
            let image = |vector: &Vec<T>| {
                let mut image = self.vector(leg, &leg.piece, vector)?;
                image[X] = image[X] + change * image[SIGMA];
                Ok(graph.coordinates(&image))
            };
            maps.push(graphs[index].basis.iter().map(image).collect::<Result<_>>()?);
            graphs.push(graph);
        }
        Ok(Side { legs, graphs, maps, form: transport.form() })
    }
}

/// One eigenfunction between the cuts, with its arithmetic hidden. Values are (σ, ρ, E, φ).
trait Solution: Debug + Send + Sync {
    /// The positions of the two cuts.
    fn cuts(&self) -> [Multi; 2];
    /// The values at the start of each leg.
    fn nodes(&self) -> Vec<[Multi; 4]>;
    /// Holds the values at each position in `xi` that lies between the cuts.
    fn at(&self, xi: Multi) -> Result<[Multi; 4]>;
}

#[derive(Debug)]
struct Legs<T> {
    carrier: Carrier,
    k: T,
    cuts: [Multi; 2],
    legs: Vec<(Leg<T>, Vec<T>)>,
}

impl<T: Backend> Legs<T>
where
    dyn Guide: Pilot<T>,
{
    fn prove<U: Backend>(
        front: &Connection<U>,
        narrow: impl Fn(U) -> T,
        point: &Spectral<Multi>,
        carrier: Carrier,
    ) -> Result<Box<dyn Solution>> {
        let survey = Survey::new(front, 2.0, carrier.accuracy.tolerance())?;
        let (track, matching) = (survey.sharp(carrier.accuracy, narrow)?, front.nodes[survey.matching]);
        let point = point.map(T::from_multi);
        let (rear, (edge, edge_form)) = (track.rear_chart(&point)?, track.edge_form(&point)?);
        let charts: Vec<_> =
            track.cells.iter().map(|cell| track.medium.slow_chart(&point, &cell.rest)).collect();
        let cells = track.cells.iter().zip(&charts);
        let behind: Vec<_> = cells
            .flat_map(|(cell, chart)| cell.pieces.iter().map(move |piece| (piece, chart, cell.rest.drift)))
            .collect();
        let ahead: Vec<_> =
            track.ahead.iter().map(|piece| (piece, &edge, track.medium.ahead.drift)).collect();
        let behind = legs(&track, &point, &behind, &REAR_MODES, matching)?;
        let ahead = legs(&track, &point, &ahead, &EDGE_MODES, matching)?;
        let (cuts, [first, last]) =
            ([behind[0].start, ahead[0].start], [&rear, &edge].map(|chart| chart.rates()[X]));

        let behind = carrier.side(behind, &track.rear_form(&point, &rear)?, &REAR_MODES, [first, last])?;
        let ahead = carrier.side(ahead, &edge_form, &EDGE_MODES, [last, last])?;
        let vector = common_vector(&behind.form, &ahead.graphs[ahead.legs.len()])
            .ok_or_else(|| Error::unproved(STEP, "it may not be unique; try more digits"))?;
        let legs = [behind, ahead].into_iter().flat_map(|side| side.follow(&vector)).collect();
        Ok(Box::new(Self { carrier, k: point.k, cuts, legs }))
    }

    fn physical(&self, vector: &[T]) -> [Multi; 4] {
        [vector[SIGMA], vector[RHO], vector[F] + self.k * vector[PHI], vector[PHI]].map(T::to_multi)
    }
}

impl<T: Backend> Solution for Legs<T>
where
    dyn Guide: Pilot<T>,
{
    fn cuts(&self) -> [Multi; 2] {
        self.cuts
    }

    fn nodes(&self) -> Vec<[Multi; 4]> {
        self.legs.iter().map(|(_, vector)| self.physical(vector)).collect()
    }

    fn at(&self, xi: Multi) -> Result<[Multi; 4]> {
        let within = |(leg, vector): &(Leg<T>, Vec<T>)| {
            let share =
                ((xi - leg.start) / leg.piece.length.to_multi()).intersection(Multi::between(0.0, 1.0))?;
            let share = T::from_multi(share);
            let shortened = |profile: &Series<T>| {
                let powers = std::iter::successors(Some(T::one()), |&power| Some(power * share));
                Series::new(profile.coefficients().iter().zip(powers).map(|(&c, power)| c * power).collect())
            };
            let profiles = leg.piece.profiles.iter().map(shortened).collect();
            let piece = Piece { length: leg.piece.length * share, profiles };
            Some(self.carrier.vector(leg, &piece, vector).map(|vector| self.physical(&vector)))
        };
        let values = self.legs.iter().filter_map(within).collect::<Result<Vec<_>>>()?;
        let hull = |a: [Multi; 4], b: [Multi; 4]| [0, 1, 2, 3].map(|i| a[i].hull(b[i]));
        values.into_iter().reduce(hull).ok_or_else(|| Error::unproved(STEP, "the position is past a cut"))
    }
}

/// The eigenfunction with ρ(0) = ρ₀′(0) (Theorem V3). Values are (σ, ρ, E, φ).
#[derive(Debug)]
pub struct Eigenfunction {
    solution: Box<dyn Solution>,
    factor: Multi,
}

impl Eigenfunction {
    /// For the zero `rate` of the Evans function of `level` at `k`, which has q > 0. `front` is the
    /// same front at the same precision, and its cuts bound the range.
    pub fn prove(
        level: &Evans,
        front: &AnyConnection,
        (k, rate): (&Exact, &Proved<Zero>),
        guide: Arc<dyn Guide>,
    ) -> Result<Self> {
        front.identity().require_same(&level.front().identity())?;
        let (constants, precision) = (front.constants(), level.precision());
        let k = k.enclose(constants.mantissa);
        let point = Spectral::from_rate(k, rate.at, (k * k + rate.at / constants.diffusion).sqrt())?;
        let carrier = Carrier { guide, accuracy: precision.linear() };
        let solution = match front {
            AnyConnection::Double(front) if precision.arithmetic == Arithmetic::Fast => {
                Legs::prove(front, DoubleBall::to_rough, &point, carrier)
            }
            any => inside!(any, |front| Legs::prove(front, |value| value, &point, carrier)),
        }?;

        let (origin, mut unscaled) = (k * 0.0, Self { solution, factor: Multi::one() });
        let [sigma, _, field] = front.state(origin);
        let ionization = constants.rates::<Multi>(1).at(&[constants.field - field])[0];
        unscaled.factor = -sigma * ionization * constants.slowness / unscaled.at(origin)?[1];
        require(
            unscaled.factor.mignitude() > 0.0,
            STEP,
            "ρ or ρ₀′ may vanish at ξ = 0, where it is normalised",
        )?;
        Ok(unscaled)
    }

    /// An interval of positions on which it is enclosed.
    pub fn range(&self) -> [f64; 2] {
        let [behind, ahead] = self.solution.cuts();
        [behind.upper(), ahead.lower()]
    }

    /// Holds its values at the positions `xi`, which must lie in the [range](Self::range).
    pub fn at(&self, xi: Multi) -> Result<[Multi; 4]> {
        crate::float_model::require_defaults()?;
        let [behind, ahead] = self.range();
        require(Multi::between(behind, ahead).contains(xi), STEP, "the position is past a cut")?;
        Ok(self.solution.at(xi)?.map(|value| value * self.factor))
    }

    /// Its values at points all along the range, which show how wide it is.
    pub fn nodes(&self) -> impl Iterator<Item = [Multi; 4]> {
        self.solution.nodes().into_iter().map(|values| values.map(|value| value * self.factor))
    }
}
