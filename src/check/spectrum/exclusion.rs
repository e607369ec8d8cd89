//! Regions of (k, s) without an eigenvalue (`proofs/spectrum.md`, Lemmas I3 and I4, Theorem I5).
//!
//! With σ = σ₀z, the electrons obey Dz″ + bz′ − (s + Dk² + σ₀)z = γE − ρ. A solution μ of the
//! Riccati equation splits that into two equations of first order, for z and for X = z′ − μz.

use super::cells::{Cell, Cells};
use super::damping::Damping;
use super::rates::least_rates;
use super::relaxation::{Envelope, Relaxation, Source, smaller};
use crate::check::arithmetic::{Backend, Enclosure, Exact, Mag, Multi};
use crate::error::{Error, Result, require};

const STEP: &str = "a bound of the eigenvalues";

/// All k > 0 in `wave_numbers`, and all s with Re s ≥ 0 and |s| ≥ `radius`.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    wave_numbers: [f64; 2],
    radius: f64,
    /// If given, the region is instead that of the real s < 0 with q/k > 0 between these two.
    ratios: Option<[f64; 2]>,
}

impl Region {
    /// Holds all |s| ≥ `radius` at all k between the two numbers.
    pub fn outside(radius: &Exact, [first, last]: [&Exact; 2]) -> Self {
        let wave_numbers = [first.enclose(64).lower(), last.enclose(64).upper()];
        Self { wave_numbers, radius: radius.enclose(64).lower(), ratios: None }
    }

    /// Holds the whole half-plane at all k ≥ `first`.
    pub fn beyond(first: &Exact) -> Self {
        Self { wave_numbers: [first.enclose(64).lower().min(1e40), f64::INFINITY], radius: 0.0, ratios: None }
    }

    /// Together they hold all −Dk² < s < 0 at all k ≥ `first`.
    pub fn damped(first: &Exact) -> [Self; 6] {
        const RATIOS: [f64; 7] = [0.0, 0.125, 0.25, 0.5, 0.75, 0.875, 1.0];
        std::array::from_fn(|i| Self { ratios: Some([RATIOS[i], RATIOS[i + 1]]), ..Self::beyond(first) })
    }

    /// Its comparison map.
    pub fn map<'a, T: Backend>(self, cells: &'a Cells) -> Box<Map<'a>> {
        if let Some(ratios) = self.ratios {
            let damping = Damping::<T>::new(cells, self.wave_numbers[0], ratios);
            return Box::new(move |envelopes| damping.image(envelopes));
        }
        let comparison = Comparison::<T>::new(cells, self);
        Box::new(move |envelopes| comparison.image(envelopes))
    }

    /// Proves that the region holds no eigenvalue: T shrinks the guessed envelopes everywhere.
    pub(super) fn exclude(self, cells: &Cells, guess: &Envelopes) -> Result<()> {
        crate::float_model::require_defaults()?;
        require(self.wave_numbers[0] > 0.0 && self.radius >= 0.0, STEP, "k or the radius is out of range")?;
        let shrinks = |envelopes: &Vec<Envelope>| {
            let image = self.map::<Multi>(cells)(envelopes);
            envelopes
                .iter()
                .flatten()
                .zip(image.iter().flatten())
                .all(|(old, new)| new < old && old.is_finite())
        };
        let envelopes = guess(cells, self).filter(|envelopes| envelopes.len() == cells.list.len());
        envelopes
            .filter(shrinks)
            .map(drop)
            .ok_or_else(|| Error::unproved(STEP, "the comparison map does not contract"))
    }
}

/// From envelopes of an eigenfunction to new ones.
type Map<'a> = dyn Fn(&[Envelope]) -> Vec<[Mag; 3]> + 'a;
/// Guesses envelopes that the comparison map of a region shrinks.
pub type Envelopes = dyn Fn(&Cells, Region) -> Option<Vec<Envelope>> + Sync;

/// The map T of Lemma I4, from envelopes of an eigenfunction to new ones.
pub(super) struct Comparison<'a, T> {
    cells: &'a [Cell],
    diffusion: T,
    speed: T,
    /// The largest k; undefined if there is none.
    last: T,
    /// For X, z, ρ, the fields and the currents.
    flux: Relaxation<T>,
    electrons: Relaxation<T>,
    ions: Relaxation<T>,
    fields: Relaxation<T>,
    currents: Relaxation<T>,
    /// θ ≥ |μ/s|.
    steepness: Vec<T>,
    /// At least 1/|σ₀ + s| and 1/|σ₀ + s + vk|.
    responses: Vec<[T; 2]>,
}

impl<'a, T: Backend> Comparison<'a, T> {
    pub fn new(Cells { constants, list: cells, .. }: &'a Cells, region: Region) -> Self {
        let [diffusion, speed] = [constants.diffusion, constants.speed].map(T::from_multi);
        let ([first, last], radius) = (region.wave_numbers, T::constant(region.radius));
        let (last, rates) = (T::constant(last), least_rates(cells, diffusion, first, region.radius));
        let flux = Relaxation::new(cells, Source::Bounded, |i| {
            (T::constant(cells[i].drift[0]) / diffusion + rates[i]).lower()
        });
        let responses = |cell: &Cell| {
            let shifts = [T::constant(cell.density[0]), speed * first + cell.density[0]];
            shifts.map(|shift| T::one() / (shift * shift + radius * radius).sqrt())
        };
        Self {
            cells,
            diffusion,
            speed,
            last,
            steepness: flux
                .forward(|i| ((diffusion * last * last + cells[i].density[1]) / radius + 1.0) / diffusion),
            flux,
            electrons: Relaxation::new(cells, Source::Bounded, |i| rates[i]),
            ions: Relaxation::new(cells, Source::Integrable, |_| 0.0),
            fields: Relaxation::new(cells, Source::Bounded, |_| first),
            currents: Relaxation::new(cells, Source::Integrable, |_| first),
            responses: cells.iter().map(responses).collect(),
        }
    }

    pub fn image(&self, envelopes: &[Envelope]) -> Vec<[Mag; 3]> {
        let Self { cells, diffusion: d, speed: v, last: k, .. } = *self;
        let [field, potential, ions] = [0, 1, 2].map(|part| move |i: usize| T::constant(envelopes[i][part]));
        let flux = self.flux.forward(|i| (ions(i) + field(i) * cells[i].field_gain.get()) / d);
        let ratio = self.electrons.backward(|i| flux[i]);
        let ions = self.ions.backward(|i| {
            (ratio[i] * cells[i].ionization.get() + field(i) * cells[i].ionization_gain.get()) / v
        });
        // Poisson's equation gains 1/k, and the conservation of charge gains 1/|s|.
        let charges = self.fields.both_ways(|i| ions[i] + ratio[i] * cells[i].density[1]);
        let potential = |i: usize| smaller(potential(i), mean(charges[i]));
        let currents = self
            .currents
            .both_ways(|i| potential(i) * cells[i].slope.get() + k * ratio[i] * cells[i].current.get());
        let on_cell = |(i, cell): (usize, &Cell)| {
            let ([response, rear_response], diffusive) = (self.responses[i], d * cell.density[1]);
            let drift = v * (ions[i] + ratio[i] * cell.ions.get()) + diffusive * flux[i];
            let (steep, sideways) = (diffusive * self.steepness[i] * ratio[i], k * diffusive * ratio[i]);
            let from_behind = (currents[i][0] + drift + sideways) * rear_response + steep;
            let either = mean([smaller(charges[i][0], from_behind), charges[i][1]]);
            let field =
                smaller(either, (mean(currents[i]) + v * k * potential(i) + drift) * response + steep);
            let potential = smaller(either, (mean(currents[i]) + v * k * field + sideways) * response);
            [field, potential, ions[i]].map(T::magnitude)
        };
        cells.iter().enumerate().map(on_cell).collect()
    }
}

fn mean<T: Enclosure>([a, b]: [T; 2]) -> T {
    (a + b) * 0.5
}
