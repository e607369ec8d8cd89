//! The number of eigenvalues with Re s ≥ 0 at one k (`proofs/spectrum.md`, Theorem I8).

use super::arc::{Axes, Cleared, STEP, Sheet};
use super::cells::Cells;
use super::exclusion::{Envelopes, Region};
use super::path::Path;
use crate::check::Proved;
use crate::check::arithmetic::{Complex, Exact, Multi, Scalar};
use crate::check::roots::{Passage, half_turns};
use crate::error::{Error, Result, require};

/// The image of an arc is given at this many equal steps.
const IMAGE_STEPS: u32 = 64;

/// The course of the reduced Evans function along an arc.
pub struct Leg {
    passage: Passage,
    /// Places on the path, and the function there.
    samples: Vec<((u32, Multi), Complex<Multi>)>,
}

impl Leg {
    /// Proves that the function has no zero on an arc at one wave number.
    pub fn prove<'a>(axes: &Axes<'a, '_>) -> Result<Cleared<'a, Self>> {
        axes.cleared(|model| {
            let passage = Passage::along(&model)?;
            let steps = (0..=IMAGE_STEPS)
                .map(|step| Multi::constant(f64::from(2 * step)) / f64::from(IMAGE_STEPS) - 1.0);
            Ok(Self { passage, samples: steps.map(|x| (axes.arc().place(x), model.at(x))).collect() })
        })
    }
}

/// Δ(`k`, ·) has `unstable` zeros with Re s ≥ 0, by multiplicity. Each has Re s > 0 and |s| < `radius`.
#[derive(Clone, Debug)]
pub struct Count {
    pub k: Exact,
    pub unstable: usize,
    pub radius: Exact,
    /// Enclosures of s and Δ along the upper half of the contour.
    pub image: Vec<[Complex<Multi>; 2]>,
    /// Whether the image is that of the reduced function instead.
    pub is_reduced: bool,
}

impl Count {
    /// Proves that there is no eigenvalue, without a contour.
    pub fn none(cells: &Cells, k: &Exact, envelopes: &Envelopes) -> Result<Proved<Self>> {
        Region::beyond(k).exclude(cells, envelopes)?;
        Ok(Proved(Self {
            k: k.clone(),
            unstable: 0,
            radius: Exact::default(),
            image: Vec::new(),
            is_reduced: false,
        }))
    }

    /// Proves the count at the wave number of `path`, from legs that cover it.
    pub fn prove(path: &Path, legs: Vec<Cleared<Leg>>, envelopes: &Envelopes) -> Result<Proved<Self>> {
        require(!path.wave_numbers().is_range(), STEP, "a count needs one wave number")?;
        let (function, legs) = (path.function, path.close(0.0, legs, envelopes)?);
        let unstable = usize::try_from(half_turns(legs.iter().map(|leg| &leg.passage))?)
            .map_err(|_| Error::unproved(STEP, "the winding number is negative"))?;
        let skip_joint = |(index, leg): (usize, Leg)| leg.samples.into_iter().skip(index.min(1));
        let sample = |((side, u), value)| {
            let point = path.point(side, Complex::from_real(u), Complex::zero())?;
            Ok([
                point.s,
                if function.has_known_factor() { function.evans().factor(&point) * value } else { value },
            ])
        };
        Ok(Proved(Self {
            k: path.wave_numbers().ends[0].clone(),
            unstable,
            radius: path.radius.clone(),
            image: legs.into_iter().enumerate().flat_map(skip_joint).map(sample).collect::<Result<_>>()?,
            is_reduced: !function.has_known_factor(),
        }))
    }
}

/// Checks that a result is about the wave number that was `asked` for.
pub fn require_about(proved: &Exact, asked: &Exact) -> Result<()> {
    require(proved == asked, STEP, "the result is about another wave number")
}
