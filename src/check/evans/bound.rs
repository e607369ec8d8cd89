//! A bound of the Evans function on a complex box (`proofs/evans.md`, Lemma E6).

use super::spectral::Spectral;
use super::tails::Side;
use super::track::Track;
use crate::check::algebra::Majorant;
use crate::check::arithmetic::{Complex, Enclosure, Scalar};
use crate::check::ode::Piece;
use crate::error::{Error, Result};

fn overflow() -> Error {
    Error::unproved("a bound of the Evans function", "it overflows")
}

impl<T: Enclosure> Track<T> {
    /// An upper bound of |Δ| on a box without k = 0. The profiles must be constant ranges.
    /// The comparison systems are solved in the arithmetic `B`.
    pub fn bound<B: Enclosure>(&self, point: &Spectral<Complex<T>>) -> Result<f64> {
        let (rear, edge) = (self.rear_side(point)?, self.edge_side(point)?);
        let (behind, ahead) = (compare::<T, B>(&rear, &self.behind)?, compare::<T, B>(&edge, &self.ahead)?);
        let bound =
            (self.wedge((&rear, &behind), (&edge, &ahead)).abs_bound() / point.k.mignitude()).magnitude();
        if bound.is_finite() { Ok(bound) } else { Err(overflow()) }
    }
}

/// Boxes that hold the normalised form at the matching point.
fn compare<T: Enclosure, B: Enclosure>(
    side: &Side<Complex<T>>,
    pieces: &[Piece<T>],
) -> Result<Vec<Complex<T>>> {
    let mut bound: Vec<f64> = side.start.iter().map(|entry| entry.magnitude()).collect();
    let forms = side.forms.map(|weight| weight.map(|part| B::between(part.lower(), part.upper())));
    for piece in pieces {
        let ranges = piece.profiles.iter().map(|profile| profile.coefficient(0));
        let matrix =
            forms.matrix(&ranges.map(|range| B::between(range.lower(), range.upper())).collect::<Vec<_>>());
        let step =
            matrix.map(
                |entry| if entry == Complex::zero() { entry } else { entry.scale(B::constant(piece.length)) },
            );
        bound = Majorant::<B>::of(&step).carry(bound).ok_or_else(overflow)?;
    }
    Ok(bound.into_iter().map(|size| Complex::zero().widen(size)).collect())
}
