//! The parameters of a cell as Taylor models, and the explicit functions of the depth.

use super::STEP;
use super::equations::{Depth, Point, Ring};
use super::model::{Held, Model, Polynomial, Size, Variable};
use crate::check::arithmetic::{Backend, Enclosure, Exact, Mag, Multi, Scalar};
use crate::error::{Result, require};
use serde::{Deserialize, Serialize};

/// The mantissa for exact inputs.
pub(super) const MANTISSA: u32 = 127;

/// A series of α with a larger remainder gives way to a guess.
const ROUGH: f64 = 1e-4;

/// The (E∞, D) between these ends, the lower one first. D = 0 stands for the diffusion layer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cell {
    pub field: [Exact; 2],
    pub diffusion: [Exact; 2],
}

/// A parameter is `centre` + `radius`·x, for a coordinate x in [−1, 1].
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub centre: f64,
    pub radius: f64,
}

impl Axis {
    pub(super) fn parameter<T: Enclosure>(self, variable: Variable) -> Model<T> {
        Model::line(variable, T::constant(self.centre), T::constant(self.radius))
    }

    /// The coordinates of all `values`, which must be on the axis.
    pub(super) fn coordinates(self, values: Multi) -> Result<Multi> {
        let x = (values - self.centre) / self.radius;
        require(self.radius > 0.0 && x.magnitude() <= 1.0, STEP, "the cell is not within its chart")?;
        Ok(x)
    }
}

/// The image of the numbers between two `ends`.
pub(super) fn image(ends: &[Exact; 2], monotone: fn(Multi) -> Multi) -> Multi {
    monotone(ends[0].enclose(MANTISSA)).hull(monotone(ends[1].enclose(MANTISSA)))
}

/// A cell with 0 ≤ ε ≤ 1/2 and 0 < b ≤ 100, inside the axes of √D and ln b.
pub(super) struct Chart<T> {
    pub epsilon: Model<T>,
    pub b: Model<T>,
    /// Holds the coordinates of the cell.
    pub coordinates: [Multi; 2],
    /// Holds ε/√D.
    pub scale: Multi,
    /// The least ε, or less.
    pub least_epsilon: T,
}

impl<T: Backend> Chart<T> {
    /// √D takes the variable `root`.
    pub fn new(cell: &Cell, axes: [Axis; 2], root: Variable) -> Result<Self> {
        let (root, log) = (axes[0].parameter(root), axes[1].parameter(Variable::Field));
        let b: Model<T> = (-log).decay();
        let scale = ((b - log) * Model::exact(0.5)).decay();
        let epsilon = root * scale;
        require(
            epsilon.range().upper() <= 0.5 && b.range().upper() <= 100.0,
            STEP,
            "it needs ε ≤ 1/2 and |E∞| ≥ 0.01",
        )?;
        let coordinates = [
            axes[0].coordinates(image(&cell.diffusion, Multi::sqrt))?,
            axes[1].coordinates(image(&cell.field, |e| -(-e).ln()))?,
        ];
        let least_epsilon = T::constant(epsilon.range().lower().max(0.0));
        Ok(Self { epsilon, b, coordinates, scale: scale.range().to_multi(), least_epsilon })
    }

    pub fn delta(&self) -> Model<T> {
        Point::new(self.epsilon, Model::exact(0.0)).delta
    }

    /// All parameters, with K > 0 on that `axis`.
    pub fn point(&self, axis: Axis) -> Result<Point<Model<T>>> {
        let k = axis.parameter::<T>(Variable::WaveNumber);
        require(k.range().is_positive(), STEP, "it needs K > 0")?;
        Ok(Point::new(self.epsilon, k))
    }

    /// The functions of y = exp t, for t from `first` to `last`. A `guess` of α and h can sharpen those.
    pub fn depth(&self, [first, last]: [f64; 2], guess: Option<&[Polynomial; 2]>) -> Depth<Model<T>> {
        let (epsilon, b, first) = (self.epsilon, self.b, T::constant(first));
        let y = (-Model::line(Variable::Time, (first + last) * 0.5, (-first + last) * 0.5)).decay();
        let screening = epsilon * y;
        let least = ((self.least_epsilon * first.exp()).exp() - 1.0) * b.range().lower().max(0.0);
        let series = ionization(screening, b, least);
        let is_rough = series[0].remainder().value > ROUGH && epsilon.size().slope == 0.0;
        let [alpha, h] = guess.filter(|_| is_rough).map_or(series, |guess| near(guess, screening, b, least));
        Depth { y, w: screening.decay(), drift: Model::exact(2.0) + y * screening.mean_decay(), alpha, h }
    }

    /// Lemma R3: 5(2 + b)(32 + y)² times the slope of ε bounds that of each quantity of the front at a depth up to `y`.
    pub fn crude_slope(&self, y: T) -> Mag {
        ((self.b.range() + 2.0) * (y + 32.0) * (y + 32.0) * 5.0).magnitude() * self.epsilon.size().slope
    }
}

/// α and h, where b·(exp(εy) − 1) is at least as large as a member of `least`.
fn ionization<T: Enclosure>(screening: Model<T>, b: Model<T>, least: T) -> [Model<T>; 2] {
    let exponent = b * ((-screening).decay() - Model::exact(1.0));
    let alpha = exponent.decay_above(T::constant(least.lower().max(exponent.range().lower())));
    [alpha, alpha * (Model::exact(1.0) + b + exponent)]
}

/// The same as a `guess`, with its largest error on small boxes. They must have no slope.
fn near<T: Enclosure>(guess: &[Polynomial; 2], screening: Model<T>, b: Model<T>, least: T) -> [Model<T>; 2] {
    let [alpha, h] = guess.each_ref().map(Model::polynomial);
    let mut boxes = vec![[screening, b, alpha, h]];
    for (variable, parts) in [(Variable::Time, 2), (Variable::Field, 3), (Variable::Plain, 4)] {
        let cut = |whole: &[Model<T>; 4], part| whole.map(|function| function.on_part(variable, part, parts));
        boxes = boxes.iter().flat_map(|whole| (0..parts).map(move |part| cut(whole, part))).collect();
    }
    let errors = boxes.into_iter().fold([Mag::ZERO; 2], |errors, [screening, b, alpha, h]| {
        let exact = ionization(screening, b, least);
        [errors[0].max((exact[0] - alpha).size().value), errors[1].max((exact[1] - h).size().value)]
    });
    [(alpha, errors[0]), (h, errors[1])]
        .map(|(guess, value)| guess.widen(Size { value, slope: Mag::ZERO }).with_slope(Mag::ZERO))
}

/// Holds the numbers from a member of `lower` to one of `upper`.
pub(super) fn span<T: Enclosure>(lower: T, upper: T) -> T {
    T::between(lower.lower(), upper.upper())
}
