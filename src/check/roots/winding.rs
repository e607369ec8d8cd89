//! The change of argument along a path, from polynomial models (`proofs/spectrum.md`, Lemma I6).

use super::interpolant::{Interpolant, semi_axes};
use crate::check::algebra::Chebyshev;
use crate::check::arithmetic::{Complex, Enclosure, Mag, Multi, Scalar};
use crate::error::{Error, Result, require};

const STEP: &str = "the winding number";
/// The most parts into which one variable is cut.
const MAX_PARTS: usize = 2000;

/// The open half-plane Re (z/iⁿ) > 0, for n = 0, …, 3.
#[derive(Clone, Copy, Debug)]
struct HalfPlane(i64);

impl HalfPlane {
    fn around(z: Complex<Multi>) -> Option<Self> {
        let position = [z.re, z.im, -z.re, -z.im].into_iter().position(Multi::is_positive);
        position.map(|n| Self(n as i64))
    }

    /// −1, 0 or 1 for half-planes that meet, and 2 for opposite ones.
    fn quarter_turns_to(self, next: Self) -> i64 {
        (next.0 - self.0 + 1).rem_euclid(4) - 1
    }
}

/// A function without a zero on [−1, 1]: the half-planes that hold it on successive closed parts.
#[derive(Clone, Debug)]
pub struct Passage(Vec<HalfPlane>);

impl Passage {
    /// Follows the function of a model in one variable.
    pub fn along(model: &Interpolant<Complex<Multi>>) -> Result<Self> {
        require(model.rows.len() == 1, STEP, "the model has two variables")?;
        Self::of(&model.rows[0], model.error)
    }

    /// Follows any function that is within `error` of `polynomial`.
    fn of(polynomial: &Chebyshev<Complex<Multi>>, error: Mag) -> Result<Self> {
        Self::apart_from(polynomial, error, |_| false)
    }

    /// The same on the parts that are not `spared`.
    fn apart_from(
        polynomial: &Chebyshev<Complex<Multi>>,
        error: Mag,
        spared: impl Fn(Multi) -> bool,
    ) -> Result<Self> {
        let (re, im) = (polynomial.map(|c| c.re), polynomial.map(|c| c.im));
        let mut planes = Vec::new();
        bisect(|part| {
            if spared(part) {
                return Ok(true);
            }
            let plane = HalfPlane::around(Complex::new(re.range(part), im.range(part)).widen(error));
            planes.extend(plane);
            let centre = || polynomial.at(Complex::from_real(part.midpoint())).widen(error);
            require(
                plane.is_some() || HalfPlane::around(centre()).is_some(),
                STEP,
                "the function may vanish",
            )?;
            Ok(plane.is_some())
        })?;
        Ok(Self(planes))
    }
}

/// Cuts [−1, 1] into parts that `accept` passes, and meets them from left to right.
fn bisect(mut accept: impl FnMut(Multi) -> Result<bool>) -> Result<()> {
    let mut pending = vec![Multi::between(-1.0, 1.0)];
    for _ in 0..MAX_PARTS {
        let Some(part) = pending.pop() else { return Ok(()) };
        if !accept(part)? {
            let ([left, right], middle) = (part.ends(), part.midpoint());
            pending.extend([middle.hull(right), left.hull(middle)]);
        }
    }
    Err(Error::unproved(STEP, "the function comes too near to zero"))
}

/// The change of argument over π, along a path on which a continuous function is real at both ends.
/// Each passage must start where the one before it ends.
///
/// If g(z̄) is the conjugate of g(z), and the path is the upper half of a symmetric contour, then
/// this is the winding number of g around the whole contour.
pub fn half_turns<'a>(path: impl IntoIterator<Item = &'a Passage>) -> Result<i64> {
    let planes: Vec<HalfPlane> = path.into_iter().flat_map(|passage| passage.0.iter().copied()).collect();
    let is_real = |end: Option<&HalfPlane>| end.is_some_and(|plane| plane.0 % 2 == 0);
    require(is_real(planes.first()) && is_real(planes.last()), STEP, "an end of the path is not real")?;
    let turns = || planes.windows(2).map(|pair| pair[0].quarter_turns_to(pair[1]));
    require(turns().all(|turn| turn != 2), STEP, "the path is broken")?;
    Ok(turns().sum::<i64>() / 2)
}

/// A polynomial in two variables, as a polynomial in x near each y.
struct Sections {
    /// The coefficients in x, and their derivatives, as polynomials in y.
    columns: Vec<[Chebyshev<Complex<Multi>>; 2]>,
    /// At least the size of the second derivative by y.
    bend: Multi,
}

impl Sections {
    fn new(rows: &[Chebyshev<Complex<Multi>>]) -> Self {
        let column = |i: usize| {
            let column = Chebyshev::new(rows.iter().map(|row| row.coefficients()[i]).collect());
            [column.clone(), column.derivative()]
        };
        let columns: Vec<_> = (0..rows[0].coefficients().len()).map(column).collect();
        Self { bend: Multi::sum(columns.iter().map(|[_, slope]| slope.derivative().norm(1.0))), columns }
    }

    /// The section at the centre of `part`, and a bound of its distance from the others there.
    fn around(&self, part: Multi) -> (Chebyshev<Complex<Multi>>, Mag) {
        let (centre, reach) = (Complex::from_real(part.midpoint()), (part - part.midpoint()).abs_bound());
        let [section, slope] =
            [0, 1].map(|order| Chebyshev::new(self.columns.iter().map(|c| c[order].at(centre)).collect()));
        (section, ((slope.norm(1.0) + self.bend * reach * 0.5) * reach).magnitude())
    }
}

/// Cuts the range of y into parts that pass the `test`. It gives up where a single y fails.
fn on_all_parts(test: impl Fn(Multi) -> Result<Passage>) -> Result<()> {
    bisect(|part| if test(part).is_ok() { Ok(true) } else { test(part.midpoint()).map(|_| false) })
}

/// Proves that the function of a model in two variables has no zero on [−1, 1]².
pub fn exclude_zeros(model: &Interpolant<Complex<Multi>>) -> Result<()> {
    let sections = Sections::new(&model.rows);
    on_all_parts(|part| {
        let (section, spread) = sections.around(part);
        Passage::of(&section, spread + model.error)
    })
}

/// For a function that is real at x = 1: proves that its zeros on [−1, 1]² lie there, and are simple in x.
pub fn exclude_zeros_before_end(model: &Interpolant<Complex<Multi>>) -> Result<()> {
    let slopes: Vec<_> = model.rows.iter().map(Chebyshev::derivative).collect();
    let (sections, slopes) = (Sections::new(&model.rows), Sections::new(&slopes));
    let slope_error = (Multi::constant(model.error.get()) / (semi_axes(model.inner[0]).0 - 1.0)).magnitude();
    on_all_parts(|part| {
        let ((section, spread), (slope, slope_spread)) = (sections.around(part), slopes.around(part));
        let slope = slope.map(|c| c.im);
        Passage::apart_from(&section, spread + model.error, |x| {
            x.contains(Multi::one()) && slope.range(x).widen(slope_spread + slope_error).mignitude() > 0.0
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::roots::{Analytic, Around, Axis, Rim};
    use crate::testing::{check, mag, unit};

    /// (z − a − y/4)(z − a′)(z − ā′) on the upper half of the unit circle, z = i·exp(iπx/2).
    struct Cubic(f64, Complex<Multi>);

    impl Cubic {
        fn at(&self, x: Complex<Multi>, y: Complex<Multi>) -> Complex<Multi> {
            let z = ((x + 1.0) * Complex::new(Multi::zero(), Multi::pi(64) * 0.5)).exp();
            (z - self.0 - y * 0.25) * (z - self.1) * (z - self.1.conjugate())
        }

        fn model(&self, y: Option<Axis>) -> Interpolant<Complex<Multi>> {
            self.model_on(Axis { nodes: 28, inner: 1.2, outer: 3.0 }, y)
        }

        fn model_on(&self, x: Axis, y: Option<Axis>) -> Interpolant<Complex<Multi>> {
            let in_x = Rim::new(self, if y.is_some() { Around::X } else { Around::Only }, x.outer).unwrap();
            let in_y = y.map(|y| Rim::new(self, Around::Y, y.outer).unwrap());
            in_x.interpolate(x, in_y.as_ref().zip(y), 64).unwrap()
        }

        fn zeros_inside(&self) -> Result<i64> {
            half_turns([&Passage::along(&self.model(None))?])
        }
    }

    impl crate::check::Sealed for Cubic {}

    impl Analytic for Cubic {
        type Value = Complex<Multi>;
        const IS_REAL: bool = false;

        fn value(&self, x: Multi, y: Multi) -> Result<Self::Value> {
            Ok(self.at(Complex::from_real(x), Complex::from_real(y)))
        }

        fn bound(&self, x: Complex<Multi>, y: Complex<Multi>) -> Result<Mag> {
            Ok(self.at(x, y).magnitude())
        }
    }

    fn point(re: f64, im: f64) -> Complex<Multi> {
        Complex::new(Multi::constant(re), Multi::constant(im))
    }

    #[test]
    fn counts_the_zeros_of_a_cubic_in_the_disc() {
        fn property(seeds: (i16, i16, i16)) -> bool {
            let [a, re, im] = [seeds.0, seeds.1, seeds.2].map(|seed| 1.5 * unit(seed));
            let is_near = (a.abs() - 1.0).abs() < 0.1 || (re.hypot(im) - 1.0).abs() < 0.1;
            let expected = i64::from(a.abs() < 1.0) + 2 * i64::from(re.hypot(im) < 1.0);
            Cubic(a, point(re, im)).zeros_inside().map_or(is_near, |count| count == expected)
        }
        check(40, property as fn(_) -> _);
    }

    #[test]
    fn refuses_a_zero_on_the_path() {
        assert!(Cubic(1.0, point(0.0, 0.5)).zeros_inside().is_err());
        assert!(Cubic(0.5, point(0.0, 1.0)).zeros_inside().is_err());
    }

    #[test]
    fn refuses_a_model_that_is_within_its_error_of_zero() {
        let small = Chebyshev::constant(point(0.05, 0.0));
        assert!(Passage::of(&small, mag(0.1)).unwrap_err().to_string().contains("may vanish"));
        assert!(exclude_zeros(&Interpolant { rows: vec![small], error: mag(0.1), inner: [1.0; 2] }).is_err());
    }

    #[test]
    fn refuses_a_broken_path_and_complex_ends() {
        let constant = |re, im| Passage::of(&Chebyshev::constant(point(re, im)), mag(0.1)).unwrap();
        assert!(half_turns([&constant(1.0, 0.0), &constant(-1.0, 0.0)]).is_err());
        assert!(half_turns([&constant(0.0, 1.0)]).is_err());
        assert!(half_turns([]).is_err());
    }

    #[test]
    fn excludes_zeros_only_where_none_crosses_the_path() {
        let y = Some(Axis { nodes: 10, inner: 1.0, outer: 20.0 });
        assert!(exclude_zeros(&Cubic(0.7, point(0.0, 0.5)).model(y)).is_ok());
        assert!(exclude_zeros(&Cubic(0.8, point(0.0, 0.5)).model(y)).is_err());
    }

    #[test]
    fn spares_only_a_simple_zero_at_the_end_of_the_path() {
        let y = Some(Axis { nodes: 10, inner: 1.0, outer: 20.0 });
        let passes = |a, other| exclude_zeros_before_end(&Cubic(a, other).model(y)).is_ok();
        assert!(passes(-0.9, point(0.0, 0.5)));
        assert!(!passes(0.9, point(0.0, 0.5)) && !passes(-0.9, point(0.0, 1.0)));
        assert!(!passes(0.0, point(-1.0, 0.0)));
    }

    #[test]
    fn a_coarse_model_from_rims_holds_its_function() {
        let cubic = Cubic(0.3, point(0.0, 0.5));
        // In the first model the error comes from x, and in the second from y.
        for (in_x, in_y) in [(6, 10), (40, 1)] {
            let [x, y] = [in_x, in_y].map(|nodes| Axis { nodes, inner: 1.0, outer: 3.0 });
            let model = cubic.model_on(x, Some(y));
            let section = Sections::new(&model.rows).around(Multi::one()).0;
            let miss = section.at(Complex::one()) - cubic.at(Complex::one(), Complex::one());
            assert!(miss.mignitude() > 0.01 && miss.magnitude() < model.error);
        }
    }
}
