//! The Evans function Δ̃ that the paper uses for −Dk² < s < 0 (`proofs/damped.md`, Lemmas N1 to N3).
//!
//! There the ions decay ahead instead of behind. So a 2-form comes from behind, and a 3-form from ahead.

use super::bound::compare;
use super::function::{Evans, Sharp, Tracks};
use super::spectral::{Spectral, in_right_half_plane};
use super::system::{DIMENSION, F, PHI, RHO, SIGMA, X};
use super::track::Track;
use super::value::normalised;
use crate::check::algebra::{Exterior, Majorant, apply};
use crate::check::arithmetic::{Backend, Ball, Complex, Enclosure, Mag, Multi, Scalar, WordInterval};
use crate::check::ode::{Accuracy, LinearSystem, Piece, Pilot, Steering, Transport, regular_linear_solution};
use crate::check::precision::Precision;
use crate::error::{Error, Result, require};
use nalgebra::DMatrix;

const STEP: &str = "the Evans function for s < 0";
const REAR_MODES: [usize; 2] = [X, F];
const EDGE_MODES: [usize; 3] = [SIGMA, RHO, PHI];

/// The 2-form in a chart whose γ is larger by `change`.
fn sheared<S: Scalar>(form: &[S], change: S) -> Vec<S> {
    let mut shear = DMatrix::from_fn(DIMENSION, DIMENSION, |i, j| S::constant(f64::from(i == j)));
    shear[(X, SIGMA)] = change;
    Exterior::new(DIMENSION, 2).map(&shear, form)
}

impl<T: Enclosure> Track<T> {
    /// The γ of the chart behind, and the normalised 2-form at the rear cut (Lemma N1).
    fn rear_plane<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<(S, Vec<S>)> {
        let (chart, zero) = (self.rear_chart(point)?, S::zero());
        let (speed, profiles) =
            self.rear.series.as_ref().ok_or_else(|| Error::unproved(STEP, "the layer has none"))?;
        let (slow, fast) = (chart.rates()[X], chart.rates()[SIGMA]);
        let sum = in_right_half_plane(slow + point.k, "s is too negative behind the front")?;
        let electrons = [slow - fast, S::one(), zero, -S::one() / sum, zero];
        let limit =
            Exterior::new(DIMENSION, 2).wedge(&[&electrons, &[zero, zero, zero, point.k * 2.0, -S::one()]]);
        let series = regular_linear_solution(&chart.on_forms(&REAR_MODES), speed, profiles, &limit)?;
        Ok((slow, series.iter().map(|series| series.end()).collect()))
    }

    /// The chart ahead, and the normalised 3-form at the cut of the leading edge (Lemma N2).
    fn edge_space<S: Scalar<Real = T>>(&self, point: &Spectral<S>) -> Result<(LinearSystem<S>, Vec<S>)> {
        let (medium, edge, space) = (&self.medium, &self.edge, Exterior::new(DIMENSION, 3));
        let (&Spectral { k, s, q, p, kappa }, reason) = (point, "s is out of reach ahead of the front");
        let (ions, per_d) = (s.scale(medium.slowness), T::one() / medium.diffusion);
        let alpha = -S::one() / in_right_half_plane(k - ions, reason)?;
        let beta = (-alpha.scale(medium.ahead.rate * medium.slowness) + 1.0)
            / in_right_half_plane(p + S::from_real(medium.decay), reason)?;
        let (delta, square) = (q - ions, (q - ions) * (q - ions));
        let mut limit = vec![S::zero(); 10];
        for (indices, value) in
            [([SIGMA, RHO, PHI], square), ([SIGMA, F, PHI], square * alpha), ([RHO, F, PHI], -square * beta)]
        {
            limit[space.place(&indices)] = value;
        }

        // The potential and the ions drive the slow electron mode: each ω is (ω₀ + ω₁t)·exp(−Λt).
        let [gain, density] = [edge.gain, edge.density].map(|pair| pair.map(|c| S::from_real(c * per_d)));
        let potential = [-kappa * (gain[0] * p + gain[1]), -kappa * gain[1] * p];
        let source = [0, 1].map(|i| density[i] - alpha * (gain[i] + potential[i]));
        let drives = [
            (RHO, potential.map(|c| square * c), (square * k).abs_bound() * edge.gain_error),
            (F, potential.map(|c| square * alpha * c), (square * alpha * k).abs_bound() * edge.gain_error),
            (
                PHI,
                [-delta * source[0] - source[1], -delta * source[1]],
                square.abs_bound() * (alpha.abs_bound() * edge.gain_error + edge.density_error),
            ),
        ]
        .map(|(third, drive, error)| (space.place(&[X, SIGMA, third]), drive, error * per_d));

        let system = medium.edge_chart(point);
        let forms = system.on_forms(&EDGE_MODES);
        let mut backward = forms.matrix(&edge.envelopes).map(|entry| -entry);
        let coupling = forms.variable_part(&edge.envelopes).map(S::abs_bound);
        let mut sizes = vec![T::zero(); 10];
        for (slow, [first, slope], _) in drives {
            sizes[slow] = first.abs_bound() + slope.abs_bound() * 3.0 / medium.decay;
        }
        let free = apply(&coupling, &limit.iter().map(|entry| entry.abs_bound()).collect::<Vec<_>>());
        let (driven, own) = (apply(&backward.map(S::abs_bound), &sizes), apply(&coupling, &sizes));
        let mut defect: Vec<T> = free.into_iter().zip(driven).map(|(free, driven)| free + driven).collect();
        for (slow, drive, error) in drives {
            (limit[slow], defect[slow]) = (drive[0], own[slow] + error);
            // The errors in these coordinates are weighted by a second factor exp(ηt).
            backward[(slow, slow)] = backward[(slow, slow)] - S::from_real(edge.rate);
        }
        let errors = Majorant::of(&backward)
            .steady_bound(edge.rate, &defect)
            .ok_or_else(|| Error::unproved(STEP, reason))?;
        Ok((system, limit.into_iter().zip(errors).map(|(entry, error)| entry.widen(error)).collect()))
    }

    fn damped_value(&self, point: &Spectral<T>, steering: &mut dyn Steering<T>) -> Result<T> {
        let (mut gamma, mut behind) = self.rear_plane(point)?;
        if let Some(first) = self.cells.first() {
            let scale = self.scale(point, first.rest.drift, &first.pieces[0]);
            let mut transport =
                Transport::new(Exterior::new(DIMENSION, 2), &behind, &scale, self.order, steering)?;
            for cell in &self.cells {
                let chart = self.medium.slow_chart(point, &cell.rest);
                transport.shear(X, SIGMA, chart.rates()[X] - std::mem::replace(&mut gamma, chart.rates()[X]));
                let system = normalised(&chart, &REAR_MODES);
                for piece in &cell.pieces {
                    transport.advance(&system, piece, &self.scale(point, cell.rest.drift, piece))?;
                }
            }
            behind = transport.form();
        }

        let (space, (chart, mut ahead)) = (Exterior::new(DIMENSION, 3), self.edge_space(point)?);
        // Only the electrons fall with σ₀.
        let scale = |piece: &Piece<T>| {
            let [flux, size, ..] = self.scale(point, self.medium.ahead.drift, piece);
            let length = T::one() / (point.k.abs_bound() + self.medium.decay);
            [flux * 64.0, size, T::one(), length * 64.0, length * length]
        };
        if let Some(first) = self.ahead.first() {
            let system = normalised(&chart, &EDGE_MODES);
            let mut transport = Transport::new(space.clone(), &ahead, &scale(first), self.order, steering)?;
            self.ahead.iter().try_for_each(|piece| transport.advance(&system, piece, &scale(piece)))?;
            ahead = transport.form();
        }
        let value = space.pair(&sheared(&behind, chart.rates()[X] - gamma), &ahead);
        require(value.is_defined(), STEP, "its value overflows")?;
        Ok(value)
    }

    /// The profiles must be constant ranges. Comparison systems are solved in the arithmetic `B`.
    fn damped_bound<B: Enclosure>(&self, point: &Spectral<Complex<Multi>>) -> Result<Mag> {
        let point = &point.map(|z| z.map(|x| T::between(x.lower(), x.upper())));
        let around = |bound: &[Mag]| bound.iter().map(|&size| T::zero().widen(size)).collect::<Vec<_>>();
        let shear =
            |bound: &[Mag], change: Complex<T>| sheared(&around(bound), T::zero().widen(change.magnitude()));
        let (mut gamma, form) = self.rear_plane(point)?;
        let mut behind: Vec<_> = form.into_iter().map(Scalar::magnitude).collect();
        for cell in &self.cells {
            let chart = self.medium.slow_chart(point, &cell.rest);
            require(chart.rates()[X].is_defined(), STEP, "s is too negative behind the front")?;
            let entering = shear(&behind, chart.rates()[X] - std::mem::replace(&mut gamma, chart.rates()[X]));
            let entering = entering.into_iter().map(Scalar::magnitude).collect();
            behind = compare::<T, B>(&chart.on_forms(&REAR_MODES), &cell.pieces[0], entering)?;
        }
        let (chart, form) = self.edge_space(point)?;
        let (forms, start) = (chart.on_forms(&EDGE_MODES), form.into_iter().map(Scalar::magnitude).collect());
        let ahead =
            self.ahead.iter().try_fold(start, |bound, piece| compare::<T, B>(&forms, piece, bound))?;
        Ok(Exterior::new(DIMENSION, 3)
            .pair(&shear(&behind, chart.rates()[X] - gamma), &around(&ahead))
            .magnitude())
    }
}

impl Evans {
    /// Holds Δ̃ over [`Evans::factor`], on a thin real box, to about ten digits.
    pub fn damped_value(&self, point: &Spectral<Multi>) -> Result<Multi> {
        fn on<T: Backend>(
            track: &Track<T>,
            pilot: &dyn Pilot<T>,
            accuracy: Accuracy,
            point: &Spectral<Multi>,
        ) -> Result<Multi> {
            Ok(track.damped_value(&point.map(T::from_multi), &mut *pilot.real(accuracy))?.to_multi())
        }
        let guide = &*self.guide;
        match &self.tracks {
            Tracks::Balls { single, .. } => on::<Ball>(single, guide, Precision::FAST.linear(), point),
            Tracks::Plain { sharp: Sharp::Word(track), .. } => {
                on(track, guide, self.precision().linear(), point)
            }
            Tracks::Plain { sharp: Sharp::Multi(track), .. } => {
                on(track, guide, self.precision().linear(), point)
            }
        }
    }

    /// An upper bound of its size on a box. Success on a closed curve also shows that it is analytic inside.
    pub fn damped_bound(&self, point: &Spectral<Complex<Multi>>) -> Result<Mag> {
        match &self.tracks {
            Tracks::Balls { crude, .. } => crude.damped_bound::<Ball>(point),
            Tracks::Plain { crude, .. } => crude.damped_bound::<WordInterval>(point),
        }
    }
}
