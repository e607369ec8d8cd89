//! Cones around W⁻, and a bound of the reduced Evans function on a complex box
//! (`proofs/evans.md`, Lemmas E6 and E9).
//!
//! The profiles of the track must be constant ranges. Comparison systems are solved in the arithmetic `B`.

use super::spectral::Spectral;
use super::system::{DIMENSION, EDGE_MODES, REAR_MODES, SIGMA, X, lead};
use super::track::{Cell, Track};
use crate::check::algebra::{Majorant, induced_entries};
use crate::check::arithmetic::{Complex, Enclosure, Mag, Scalar};
use crate::check::ode::{Cone, LinearSystem, Piece};
use crate::error::{Error, Result, require};
use nalgebra::DMatrix;

fn overflow() -> Error {
    Error::unproved("a bound of the Evans function", "it overflows")
}

fn no_cone() -> Error {
    Error::unproved("the Evans function", "the field may not be screened far behind the front")
}

fn convert<T: Enclosure, B: Enclosure>(value: T) -> B {
    B::between(value.lower(), value.upper())
}

/// Holds the matrix of `forms` where the profiles lie in `ranges`.
fn matrix<T: Enclosure, B: Enclosure>(
    forms: &LinearSystem<Complex<T>>,
    ranges: impl Iterator<Item = T>,
) -> DMatrix<Complex<B>> {
    forms.map(|weight| weight.map(convert)).matrix(&ranges.map(convert).collect::<Vec<_>>())
}

fn ranges<T: Enclosure>(piece: &Piece<T>) -> impl Iterator<Item = T> {
    piece.profiles.iter().map(|profile| profile.coefficient(0))
}

/// Carries a `bound` of a form across a piece.
pub(super) fn compare<T: Enclosure, B: Enclosure>(
    forms: &LinearSystem<Complex<T>>,
    piece: &Piece<T>,
    bound: Vec<Mag>,
) -> Result<Vec<Mag>> {
    let scaled =
        |entry: Complex<B>| if entry == Complex::zero() { entry } else { entry.scale(convert(piece.length)) };
    Majorant::<B>::of(&matrix(forms, ranges(piece)).map(scaled)).carry(bound).ok_or_else(overflow)
}

/// Bounds what a 3-form within `bound` gains when X gains at most `weight` times σ.
fn shear_gains(weight: Mag, bound: &[Mag]) -> Vec<Mag> {
    let mut gains = vec![Mag::ZERO; bound.len()];
    for entry in induced_entries(DIMENSION, 3).iter().filter(|entry| entry.source == (X, SIGMA)) {
        gains[entry.row] = weight * bound[entry.column];
    }
    gains
}

impl<T: Enclosure> Track<T> {
    /// The system for the normalised 3-form on a cell, and a bound of the change from the chart with
    /// this `gamma`, which it replaces. Success shows that the chart is analytic.
    fn enter(
        &self,
        cell: &Cell<T>,
        point: &Spectral<Complex<T>>,
        gamma: &mut Complex<T>,
    ) -> Result<(LinearSystem<Complex<T>>, Mag)> {
        let chart = self.medium.slow_chart(point, &cell.rest);
        require(chart.rates()[X].is_defined(), "the Evans function", "s is too negative behind the front")?;
        let change = chart.rates()[X] - std::mem::replace(gamma, chart.rates()[X]);
        Ok((chart.on_forms(&REAR_MODES), change.magnitude()))
    }

    /// A cone that holds W⁻ at the start of the cell `last`, in its chart. The leading coordinate
    /// has no zero up to there.
    pub fn cone<B: Enclosure>(&self, point: &Spectral<Complex<T>>, last: usize) -> Result<Cone> {
        let chart = self.rear_chart(point)?;
        let (mut gamma, forms) = (chart.rates()[X], chart.on_forms(&REAR_MODES));
        let mut matrix_behind = matrix::<T, B>(&forms, self.rear.ranges.iter().copied());
        let mut cone = Cone::around(&self.rear_limit(point, &chart)?, lead());
        for cell in &self.cells[..=last] {
            let (forms, change) = self.enter(cell, point, &mut gamma)?;
            cone = cone.invariant(&matrix_behind).ok_or_else(no_cone)?;
            cone = cone.sheared::<B>(&shear_gains(change, cone.ratios())).ok_or_else(no_cone)?;
            matrix_behind = matrix(&forms, ranges(&cell.pieces[0]));
        }
        Ok(cone)
    }

    /// An upper bound of the reduced function with that `anchor`, on a box without k = 0.
    pub fn bound<B: Enclosure>(&self, point: &Spectral<Complex<T>>, anchor: Option<usize>) -> Result<Mag> {
        let sizes = |form: Vec<Complex<T>>| form.into_iter().map(Scalar::magnitude).collect::<Vec<_>>();
        let chart = self.rear_chart(point)?;
        let mut gamma = chart.rates()[X];
        let mut behind = match anchor {
            Some(anchor) => self.cone::<B>(point, anchor)?.ratios().to_vec(),
            None => sizes(self.rear_form(point, &chart)?),
        };
        for (index, cell) in self.cells.iter().enumerate().skip(anchor.unwrap_or(0)) {
            let (forms, change) = self.enter(cell, point, &mut gamma)?;
            if anchor != Some(index) {
                behind = shear_gains(change, &behind)
                    .into_iter()
                    .zip(behind)
                    .map(|(gain, size)| gain + size)
                    .collect();
            }
            behind = compare::<T, B>(&forms, &cell.pieces[0], behind)?;
        }

        let (chart, form) = self.edge_form(point)?;
        let forms = chart.on_forms(&EDGE_MODES);
        let ahead =
            self.ahead.iter().try_fold(sizes(form), |bound, piece| compare::<T, B>(&forms, piece, bound))?;
        let [behind, ahead] = [behind, ahead]
            .map(|bound| bound.into_iter().map(|size| T::zero().widen(size)).collect::<Vec<_>>());
        let wedge = Self::wedge(&behind, &ahead, T::zero().widen((gamma - chart.rates()[X]).magnitude()));
        Some((wedge / point.k.mignitude()).magnitude()).filter(|bound| bound.is_finite()).ok_or_else(overflow)
    }
}
