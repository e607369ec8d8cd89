//! Ranges of k in which no eigenvalue crosses the imaginary axis, or just one (`proofs/spectrum.md`, Lemma I10).

use super::arc::{Axes, CORNER, Cleared, END, STEP, Sheet};
use super::cells::Cells;
use super::exclusion::Envelopes;
use super::path::Path;
use crate::check::Sealed;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::evans::Spectral;
use crate::check::roots::{Analytic, Axis, Rim, exclude_zeros, exclude_zeros_before_end, sole_zero};
use crate::error::{Result, require};

/// Where an arc of the imaginary axis may have zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zeros {
    Nowhere,
    /// Only at s = 0, and those are simple in s.
    AtOrigin,
}

impl Zeros {
    /// An arc that ends at s = 0, with an inner ellipse in x, may have zeros there. Any other must have none.
    pub fn locate<'a>(axes: &Axes<'a, '_>) -> Result<Cleared<'a, Self>> {
        let spares_origin = axes.arc().span()[1] == END && axes.x.1.inner > 1.0;
        axes.cleared(|model| match spares_origin {
            true => exclude_zeros_before_end(&model).map(|()| Self::AtOrigin),
            false => exclude_zeros(&model).map(|()| Self::Nowhere),
        })
    }
}

/// The reduced Evans function at s = 0, as x runs over the wave numbers of a path.
pub struct Origin<'a>(pub &'a Path<'a>);

impl Origin<'_> {
    fn point<S: Scalar<Real = Multi>>(&self, x: S) -> Result<Spectral<S>> {
        self.0.stage.tick()?;
        let k = self.0.wave_numbers().at(x);
        Spectral::from_rate(k, S::zero(), k)
    }
}

impl Sealed for Origin<'_> {}

impl Analytic for Origin<'_> {
    type Value = Multi;
    const IS_REAL: bool = true;

    fn value(&self, x: Multi, _: Multi) -> Result<Multi> {
        self.0.function.real(&self.point(x)?)
    }

    fn bound(&self, x: Complex<Multi>, _: Complex<Multi>) -> Result<Mag> {
        self.0.function.bound(&self.point(x)?)
    }
}

/// At the wave numbers in a range, the eigenvalues with Re s ≥ 0 are bounded, and none is imaginary.
/// A *neutral* band has one exception: s = 0 at one k inside it, a zero that is simple in s and in k.
pub struct Band<'a> {
    pub(super) cells: &'a Cells,
    pub(super) range: [Exact; 2],
    pub(super) is_neutral: bool,
}

impl<'a> Band<'a> {
    /// Proves it from arcs that cover the part of `path` on the imaginary axis. A neutral band also
    /// has a model of the function at the `origin`.
    pub fn prove(
        path: &Path<'a>,
        arcs: Vec<Cleared<Zeros>>,
        origin: Option<(&Rim<Origin>, Axis)>,
        envelopes: &Envelopes,
    ) -> Result<Self> {
        let is_neutral = path.close(CORNER, arcs, envelopes)?.contains(&Zeros::AtOrigin);
        require(is_neutral == origin.is_some(), STEP, "a band is malformed at s = 0")?;
        if let Some((rim, axis)) = origin {
            require(
                std::ptr::addr_eq(rim.function().0, path),
                STEP,
                "the model at s = 0 is of another band",
            )?;
            let function =
                rim.interpolate(axis, None, path.function.evans().constants().mantissa)?.approximant()?;
            sole_zero(|x| [0, 1].map(|order| function.derivative(order, x)), Multi::between(-1.0, 1.0))?;
        }
        Ok(Self { cells: path.cells, range: path.wave_numbers().ends.clone(), is_neutral })
    }
}
