//! Functions along a path, at each k of a range, and the arcs on which they have no zero.

use crate::check::Sealed;
use crate::check::arithmetic::{Complex, Enclosure, Exact, Mag, Multi, Scalar};
use crate::check::roots::{Analytic, Axis, Interpolant, Rim, exclude_zeros};
use crate::error::{Result, require};

pub const STEP: &str = "the spectrum";
/// u where the last side of a path starts, and where it ends, at s = 0.
pub const CORNER: f64 = 2.0;
pub const END: f64 = 3.0;

/// The affine function with these values at −1 and 1.
fn between<S: Scalar<Real = Multi>>([first, last]: [Multi; 2], x: S) -> S {
    S::from_real((first + last) * 0.5) + x.scale((last - first) * 0.5)
}

/// The wave numbers between two positive ends. ln k is affine in y ∈ [−1, 1].
#[derive(Clone, Debug)]
pub struct WaveNumbers {
    pub(super) ends: [Exact; 2],
    pub(super) logarithms: [Multi; 2],
}

impl WaveNumbers {
    pub(super) fn new(ends: [&Exact; 2], mantissa: u32) -> Result<Self> {
        require(ends[0].0 > 0 && ends[0] <= ends[1], STEP, "a range of k is empty")?;
        Ok(Self { ends: ends.map(Exact::clone), logarithms: ends.map(|k| k.enclose(mantissa).ln()) })
    }

    /// Whether there is more than one.
    pub fn is_range(&self) -> bool {
        self.ends[0] < self.ends[1]
    }

    pub(super) fn at<S: Scalar<Real = Multi>>(&self, y: S) -> S {
        between(self.logarithms, y).exp()
    }
}

/// The last end of `ranges`, of which each must start where the one before it ends.
pub(super) fn joined<'a>(
    start: &'a Exact,
    ranges: impl IntoIterator<Item = &'a [Exact; 2]>,
) -> Result<&'a Exact> {
    let join = |end, [first, last]: &'a [Exact; 2]| {
        require(first == end, STEP, "the bands leave a gap").map(|()| last)
    };
    ranges.into_iter().try_fold(start, join)
}

/// A function of the place u on a path, and of the y of a wave number. `side` is the whole part of u.
pub trait Sheet: Sealed + Sync {
    fn wave_numbers(&self) -> &WaveNumbers;
    /// Holds the function on each of some thin real boxes (u, y).
    fn values(&self, side: u32, places: &[(Multi, Multi)]) -> Result<Vec<Complex<Multi>>>;
    /// An upper bound of its size on a box. Success on a closed curve in either variable shows that it is analytic inside.
    fn bound(&self, side: u32, u: Complex<Multi>, y: Complex<Multi>) -> Result<Mag>;
}

/// A sheet on a part of one side, along which x ∈ [−1, 1] runs.
pub struct Arc<'a> {
    sheet: &'a dyn Sheet,
    span: [f64; 2],
}

/// The bounds of an arc in x and, over a range of wave numbers, in y; each with its nodes.
pub struct Axes<'a, 'b> {
    pub x: (&'b Rim<'b, Arc<'a>>, Axis),
    pub y: Option<(&'b Rim<'b, Arc<'a>>, Axis)>,
}

/// The function has no zero on an arc, unless `proof` says where it may.
pub struct Cleared<'a, P> {
    sheet: &'a dyn Sheet,
    span: [f64; 2],
    proof: P,
}

impl<'a> Arc<'a> {
    pub fn new(sheet: &'a dyn Sheet, [start, end]: [f64; 2]) -> Result<Self> {
        let is_valid = 0.0 <= start && start < end && end <= END.min(f64::from(start.min(END) as u32 + 1));
        require(is_valid, STEP, "an arc is empty or leaves its side")?;
        Ok(Self { sheet, span: [start, end] })
    }

    pub fn is_range(&self) -> bool {
        self.sheet.wave_numbers().is_range()
    }

    pub(super) fn span(&self) -> [f64; 2] {
        self.span
    }

    fn mantissa(&self) -> u32 {
        self.sheet.wave_numbers().logarithms[0].precision()
    }

    fn side(&self) -> u32 {
        self.span[0] as u32
    }

    /// The side, and u.
    pub(super) fn place<S: Scalar<Real = Multi>>(&self, x: S) -> (u32, S) {
        (self.side(), between(self.span.map(|u| Multi::constant(u).with_precision(self.mantissa())), x))
    }
}

impl<'a> Axes<'a, '_> {
    pub(super) fn arc(&self) -> &Arc<'a> {
        self.x.0.function()
    }

    /// Takes from a model of the arc, at all its wave numbers, what `prove` makes of it.
    pub(super) fn cleared<P>(
        &self,
        prove: impl FnOnce(Interpolant<Complex<Multi>>) -> Result<P>,
    ) -> Result<Cleared<'a, P>> {
        let arc = self.arc();
        require(self.y.is_some() == arc.is_range(), STEP, "the model of an arc is malformed")?;
        let proof = prove(self.x.0.interpolate(self.x.1, self.y, arc.mantissa())?)?;
        Ok(Cleared { sheet: arc.sheet, span: arc.span, proof })
    }
}

/// Proves that the function has no zero on an arc.
pub fn clear<'a>(axes: &Axes<'a, '_>) -> Result<Cleared<'a, ()>> {
    axes.cleared(|model| exclude_zeros(&model))
}

/// Checks that `arcs` of this `sheet` lead from u = `start` to the end, and returns what was proved on each.
pub(super) fn lead_to_end<P>(sheet: &dyn Sheet, start: f64, arcs: Vec<Cleared<P>>) -> Result<Vec<P>> {
    let joins = |end: f64, arc: &Cleared<P>| {
        (std::ptr::addr_eq(arc.sheet, sheet) && arc.span[0] == end).then_some(arc.span[1])
    };
    require(arcs.iter().try_fold(start, joins) == Some(END), STEP, "the arcs do not reach s = 0")?;
    Ok(arcs.into_iter().map(|arc| arc.proof).collect())
}

impl Sealed for Arc<'_> {}

impl Analytic for Arc<'_> {
    type Value = Complex<Multi>;
    const IS_REAL: bool = false;

    fn value(&self, x: Multi, y: Multi) -> Result<Self::Value> {
        Ok(self.values(&[(x, y)])?[0])
    }

    fn values(&self, points: &[(Multi, Multi)]) -> Result<Vec<Self::Value>> {
        let places: Vec<_> = points.iter().map(|&(x, y)| (self.place(x).1, y)).collect();
        self.sheet.values(self.side(), &places)
    }

    fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
        let (side, u) = self.place(x);
        self.sheet.bound(side, u, y)
    }
}
