//! Models on [−1, 1]² from bounds that are complex in one variable at a time (`proofs/roots.md`, Lemma F6).

use super::approximant::Approximant;
use super::interpolant::{Analytic, Axis, Interpolant, STEP, semi_axes, through_values};
use crate::check::arithmetic::{Complex, Enclosure, Mag, Multi, Scalar};
use crate::error::{Error, Result, require};

/// The most boxes on which a rim is bounded.
const MAX_BOXES: usize = 240;

/// The variable that runs around an ellipse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Around {
    /// x, at y = 0.
    Only,
    /// x, for each y in [−1, 1].
    X,
    /// y, for each x in [−1, 1]. The bounds of the function must show analyticity in y as they do in x.
    Y,
}

/// A function that is analytic in one variable on E(`outer`), with |g| ≤ `bound`, for each real value of the other.
pub struct Rim<'a, G> {
    function: &'a G,
    around: Around,
    outer: f64,
    bound: Mag,
}

/// A part of a rim: angles over π within one quadrant, and values of the other variable.
type Part = [Multi; 2];

fn halves(range: Multi) -> [Multi; 2] {
    range.ends().map(|end| end.hull(range.midpoint()))
}

impl<'a, G: Analytic> Rim<'a, G> {
    /// Cuts the part with the largest bound, until that gains little.
    pub fn new(function: &'a G, around: Around, outer: f64) -> Result<Self> {
        require(outer > 1.0 && outer.is_finite(), STEP, "an ellipse is empty")?;
        let (major, minor) = semi_axes(outer);
        let bound = |[angles, other]: Part| {
            // Both coordinates are monotone in a quadrant.
            let [first, last] = angles.ends().map(|angle| (Multi::pi(64) * angle).cos_sin());
            let on = Complex::new(major * first.0.hull(last.0), minor * first.1.hull(last.1));
            let other = Complex::from_real(other);
            let bound =
                if around == Around::Y { function.bound(other, on) } else { function.bound(on, other) }?;
            require(bound.is_finite(), STEP, "a bound is not finite").map(|()| bound)
        };
        let cut = |[angles, other]: Part| {
            let others = if around == Around::Only { vec![other] } else { halves(other).to_vec() };
            others.into_iter().flat_map(move |other| halves(angles).map(|angles| [angles, other]))
        };
        let other = if around == Around::Only { Multi::zero() } else { Multi::between(-1.0, 1.0) };
        let quadrant = |index: u32| [(Multi::between(0.0, 1.0) + f64::from(index)) * 0.5, other];
        let mut pending: Vec<Part> =
            (0..if G::IS_REAL { 2 } else { 4 }).map(quadrant).flat_map(cut).collect();
        let (mut parts, mut boxes) = (Vec::<(Part, Mag)>::new(), 0);
        loop {
            while let Some(part) = pending.pop() {
                boxes += 1;
                match bound(part) {
                    Ok(bound) => parts.push((part, bound)),
                    Err(Error::Unproved { .. }) if boxes < MAX_BOXES => {
                        bound(part.map(Multi::midpoint))?;
                        pending.extend(cut(part));
                    }
                    Err(failure) => return Err(failure),
                }
            }
            parts.sort_by(|a, b| a.1.get().total_cmp(&b.1.get()));
            let (worst, largest) = parts.pop().expect("a rim has parts");
            if boxes >= MAX_BOXES || largest < bound(worst.map(Multi::midpoint))? * 8 {
                return Ok(Self { function, around, outer, bound: largest });
            }
            pending.extend(cut(worst));
        }
    }

    pub fn function(&self) -> &'a G {
        self.function
    }

    pub fn bound(&self) -> Mag {
        self.bound
    }

    /// Bounds the error of exact interpolation on `axis`.
    fn truncation(&self, around: Around, axis: Axis) -> Result<Multi> {
        require(axis.is_valid(), STEP, "it needs too many nodes")?;
        require((self.around, self.outer) == (around, axis.outer), STEP, "its bound is for other ellipses")?;
        let (power, sum) = axis.tails();
        Ok(power * sum * 4.0 * self.bound.get())
    }

    /// Interpolates g on the axis `x` of this rim, and on that of a rim in y. The model holds for real y only.
    pub fn interpolate(
        &self,
        x: Axis,
        y: Option<(&Self, Axis)>,
        precision: u32,
    ) -> Result<Interpolant<G::Value>> {
        let truncation = match y {
            None => self.truncation(Around::Only, x)?,
            Some((rim, y)) => {
                require(
                    std::ptr::eq(rim.function, self.function) && y.inner == 1.0,
                    STEP,
                    "its rims do not match",
                )?;
                self.truncation(Around::X, x)? + x.noise_gain().sqrt() * rim.truncation(Around::Y, y)?
            }
        };
        through_values(self.function, x, y.map(|(_, y)| y), precision, truncation)
    }
}

impl Interpolant<Multi> {
    /// The function of a model in one variable, with its derivatives.
    pub fn approximant(&self) -> Result<Approximant> {
        require(self.rows.len() == 1, STEP, "the model has two variables")?;
        Ok(Approximant::new(self.rows[0].clone(), self.error, self.inner[0]))
    }
}
