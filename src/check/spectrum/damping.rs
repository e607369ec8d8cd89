//! The comparison map for real s with −Dk² < s < 0 (`proofs/damped.md`, Lemma N5).
//!
//! The ions now come from behind. On the last tail the envelopes fall like exp(−dt).

use super::cells::{Cell, Cells};
use super::rates::least_rates;
use super::relaxation::{Envelope, Relaxation, Source};
use crate::check::arithmetic::{Backend, Mag};

/// The map from envelopes of |E|, |kφ| and |ρ| to new ones.
pub(super) struct Damping<'a, T> {
    cells: &'a [Cell],
    diffusion: T,
    speed: T,
    /// For X, z, ρ and the fields.
    flux: Relaxation<T>,
    electrons: Relaxation<T>,
    ions: Relaxation<T>,
    fields: Relaxation<T>,
    /// λ, and λ(Dλ − B), of the barrier on the last tail. The second is undefined unless it is positive.
    barrier: [T; 2],
    /// At most μ at the start of the last tail.
    last_rate: f64,
}

impl<'a, T: Backend> Damping<'a, T> {
    /// For all k ≥ `first`, and q/k between the two `ratios` in [0, 1].
    pub fn new(Cells { constants, list: cells, .. }: &'a Cells, first: f64, ratios: [f64; 2]) -> Self {
        let [diffusion, speed] = [constants.diffusion, constants.speed].map(T::from_multi);
        let (k, last, most) = (T::constant(first), cells.len() - 1, T::constant(ratios[1]));
        let steepness = (k * ratios[0]).lower().max(0.0);
        let loss = (diffusion * k * k * (-most * most + 1.0) / speed).lower().max(0.0);
        let decay = loss.min((k * 0.5).lower()).min((T::constant(0.5) / cells[last].length).lower()).max(0.0);
        let (mut rates, lambda) =
            (least_rates(cells, diffusion, steepness, 0.0), T::constant(decay.max(steepness)));
        // Where σ₀ and q are both small, μ is far above its local level: μ′ ≥ −(B/D + μ)μ.
        for i in 1..last {
            let before = T::constant(rates[i - 1]);
            let fall = (T::constant(cells[i].drift[1].max(0.0)) / diffusion + before) * cells[i].length;
            rates[i] = rates[i].max((before * (-fall).exp()).lower());
        }
        let margin = lambda * (diffusion * lambda - cells[last].drift[1].max(0.0));
        Self {
            cells,
            diffusion,
            speed,
            flux: Relaxation::new(cells, Source::Bounded, |i| {
                (T::constant(cells[i].drift[0]) / diffusion + rates[i]).lower()
            }),
            // At the rate 1, the last tail hands its source on as the value of z at its start.
            electrons: Relaxation::new(cells, Source::Bounded, |i| if i == last { 1.0 } else { rates[i] }),
            ions: Relaxation::new(cells, Source::Integrable, |_| loss),
            fields: Relaxation::new(cells, Source::Bounded, |i| {
                if i == last { (k - decay).lower() } else { first }
            }),
            barrier: [lambda, if margin.is_positive() { margin } else { T::constant(f64::NAN) }],
            last_rate: rates[last - 1],
        }
    }

    pub fn image(&self, envelopes: &[Envelope]) -> Vec<[Mag; 3]> {
        let (&Self { cells, diffusion: d, speed: v, .. }, last) = (self, self.cells.len() - 1);
        let [field, ions] = [0, 2].map(|part| move |i: usize| T::constant(envelopes[i][part]));
        let source = |i: usize| ions(i) + field(i) * cells[i].field_gain.get();
        let flux = self.flux.forward(|i| source(i) / d);
        let rise = source(last) / self.barrier[1];
        let at_cut = (self.barrier[0] * rise + flux[last - 1]) / self.last_rate;
        let mut ratio = self.electrons.backward(|i| if i == last { at_cut } else { flux[i] });
        ratio[last] = ratio[last] + rise;
        // Against exp(−dt), the factor of the last tail has at most twice its integral.
        let ions = self.ions.forward(|i| {
            let gain = ratio[i] * cells[i].ionization.get() + field(i) * cells[i].ionization_gain.get();
            gain / v * if i == last { 2.0 } else { 1.0 }
        });
        let charges = self.fields.both_ways(|i| ions[i] + ratio[i] * cells[i].density[1]);
        let on_cell = |([behind, ahead], ions): ([T; 2], T)| {
            let field = (behind + ahead) * 0.5;
            [field, field, ions].map(T::magnitude)
        };
        charges.into_iter().zip(ions).map(on_cell).collect()
    }
}
