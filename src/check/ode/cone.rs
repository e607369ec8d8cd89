//! Solutions in which one component leads (`proofs/ode.md`, Lemma C7).

use crate::check::algebra::{Majorant, apply};
use crate::check::arithmetic::{Enclosure, Mag, Scalar};
use nalgebra::DMatrix;

/// The vectors y with |yᵢ| ≤ `ratios`ᵢ·|y_lead|.
#[derive(Clone, Debug)]
pub struct Cone {
    lead: usize,
    /// It is 1 at `lead`.
    ratios: Vec<Mag>,
}

impl Cone {
    /// The narrowest cone that holds `vector`.
    pub fn around<S: Scalar>(vector: &[S], lead: usize) -> Self {
        let ratio = |(i, &y): (usize, &S)| if i == lead { Mag::ONE } else { (y / vector[lead]).magnitude() };
        Self { lead, ratios: vector.iter().enumerate().map(ratio).collect() }
    }

    /// Holds y/y_lead for each y other than 0 in the cone.
    pub fn section<S: Scalar>(&self) -> Vec<S> {
        let entry = |(i, &ratio)| if i == self.lead { S::one() } else { S::zero().widen(ratio) };
        self.ratios.iter().enumerate().map(entry).collect()
    }

    pub fn ratios(&self) -> &[Mag] {
        &self.ratios
    }

    /// A cone that holds y + d for each y in this one, where |d| ≤ `gains`·|y_lead|.
    /// The leading component must change by less than its own size.
    pub fn sheared<T: Enclosure>(&self, gains: &[Mag]) -> Option<Self> {
        let kept = T::one() - gains[self.lead].get();
        let factor = kept.is_positive().then(|| (T::one() / kept).magnitude())?;
        let ratio = |i: usize| if i == self.lead { Mag::ONE } else { (self.ratios[i] + gains[i]) * factor };
        Some(Self { lead: self.lead, ratios: (0..gains.len()).map(ratio).collect() })
    }

    /// A cone that no solution of y′ = A(t)y from this one ever leaves, for all A(t) in `matrix`.
    /// Each of the other components may also be damped more than `matrix` allows.
    pub fn invariant<S: Scalar>(&self, matrix: &DMatrix<S>) -> Option<Self> {
        let (lead, majorant) = (self.lead, Majorant::<S::Real>::of(matrix).matrix());
        // Bounds how fast the leading component can fall.
        let fall = |ratios: &[Mag]| {
            S::Real::sum_up(
                ratios.iter().enumerate().map(|(j, &ratio)| matrix[(lead, j)].magnitude() * ratio),
            )
        };
        let entering: Vec<S::Real> = self.ratios.iter().map(|ratio| Scalar::constant(ratio.get())).collect();
        let pushes = apply(&majorant, &entering);
        let others = Majorant::<S::Real>::of(&majorant.remove_row(lead).remove_column(lead));

        let mut trial = fall(&self.ratios) * 2 + Mag::TINY;
        for _ in 0..4 {
            let push =
                |i: usize| Scalar::constant((pushes[i] + entering[i] * trial.get()).positive_part().get());
            let forcing: Vec<S::Real> = (0..pushes.len()).filter(|&i| i != lead).map(push).collect();
            let mut gains = others.steady_bound(-S::Real::constant(trial.get()), &forcing)?;
            gains.insert(lead, Mag::ZERO);
            let ratios: Vec<Mag> = self.ratios.iter().zip(gains).map(|(&ratio, gain)| ratio + gain).collect();
            if fall(&ratios) < trial {
                return Some(Self { lead, ratios });
            }
            trial = fall(&ratios) * 2;
        }
        None
    }
}
