//! The number of eigenvalues with Re s ≥ 0 at one k (`proofs/spectrum.md`, Theorem I8).

use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use super::path::{Arc, Cleared, Path, STEP};
use crate::check::Proved;
use crate::check::arithmetic::{Complex, Exact, Multi, Scalar};
use crate::check::roots::{Axis, Bounded, Passage, half_turns};
use crate::error::{Error, Result, require};

/// The image of an arc is given at this many equal steps.
const IMAGE_STEPS: u32 = 32;

/// The course of the reduced Evans function along an arc.
pub struct Leg {
    passage: Passage,
    image: Vec<[Complex<Multi>; 2]>,
}

impl Leg {
    /// Proves that the function has no zero on an arc at one wave number.
    pub fn prove<'a>(bounded: &Bounded<Arc<'a>>, x: Axis, y: Option<Axis>) -> Result<Cleared<'a, Self>> {
        let (arc, model) = (bounded.function(), Arc::model(bounded, x, y)?);
        let function = arc.path.function;
        let sample = |step: u32| {
            let x = Multi::constant(f64::from(2 * step)) / f64::from(IMAGE_STEPS) - 1.0;
            let point = arc.point(Complex::from_real(x), Complex::zero())?;
            let factor =
                if function.has_known_factor() { function.evans().factor(&point) } else { Complex::one() };
            Ok([point.s, model.at(x) * factor])
        };
        let passage = Passage::along(&model)?;
        Ok(arc.cleared(Self { passage, image: (0..=IMAGE_STEPS).map(sample).collect::<Result<_>>()? }))
    }
}

/// Δ(k, ·) has `unstable` zeros with Re s ≥ 0, by multiplicity. Each has Re s > 0 and |s| < R.
#[derive(Clone, Debug)]
pub struct Count {
    pub unstable: usize,
    /// Enclosures of s and Δ along the upper half of the contour.
    pub image: Vec<[Complex<Multi>; 2]>,
    /// Whether the image is that of the reduced function instead.
    pub is_reduced: bool,
}

impl Count {
    /// Proves that there is no eigenvalue, without a contour.
    pub fn none(cells: &Cells, k: &Exact, envelopes: &Envelopes) -> Result<Proved<Self>> {
        Region::beyond(k).exclude(cells, envelopes)?;
        Ok(Proved(Self { unstable: 0, image: Vec::new(), is_reduced: false }))
    }

    /// Proves the count at the wave number of `path`, from legs that cover it.
    pub fn prove(path: &Path, legs: Vec<Cleared<Leg>>, envelopes: &Envelopes) -> Result<Proved<Self>> {
        require(!path.is_range(), STEP, "a count needs one wave number")?;
        let legs = path.close(0.0, legs, envelopes)?;
        let unstable = usize::try_from(half_turns(legs.iter().map(|leg| &leg.passage))?)
            .map_err(|_| Error::unproved(STEP, "the winding number is negative"))?;
        let skip_joint = |(index, leg): (usize, Leg)| leg.image.into_iter().skip(index.min(1));
        let image = legs.into_iter().enumerate().flat_map(skip_joint).collect();
        Ok(Proved(Self { unstable, image, is_reduced: !path.function.has_known_factor() }))
    }
}
