//! Taylor models of the front, from the jump towards the rear (`proofs/no-diffusion.md`, Lemma J1).

use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::check::ode::Accuracy;
use crate::error::{Error, Result, require};

const STEP: &str = "the front without diffusion";
/// The most intervals of e that may be tried.
const MAX_TRIALS: usize = 3000;

/// The places of the functions in [`Stretch::profiles`]: 1, σ₀, σ₀ − f, 1/w and (σ₀ − f)/w.
pub(super) const UNIT: usize = 0;
pub(super) const DENSITY: usize = 1;
pub(super) const SURPLUS: usize = 2;
pub(super) const OVER_DEFICIT: usize = 3;
pub(super) const SURPLUS_OVER_DEFICIT: usize = 4;

/// The gas ahead of the front.
#[derive(Clone, Debug)]
pub(super) struct Gas {
    /// v = |E∞|.
    pub speed: Multi,
    /// f(v).
    pub rate: Multi,
    law: Law,
    mantissa: u32,
}

impl Gas {
    pub fn new(parameters: &Parameters, mantissa: u32) -> Result<Self> {
        require(parameters.diffusion().0 == 0, STEP, "D is not 0")?;
        let (speed, law) = (-parameters.field().enclose(mantissa), parameters.ionization().clone());
        let rate = law.rates::<Multi>(1, mantissa).at(&[speed])[0];
        require(
            speed.hull(rate).lower() > 1e-30 && speed.hull(rate).upper() < 1e30,
            STEP,
            "|E∞| and f(|E∞|) must lie between 1e-30 and 1e30; try a field nearer to −1",
        )?;
        Ok(Self { speed, rate, law, mantissa })
    }

    fn exactly(&self, value: f64) -> Multi {
        Multi::constant(value).with_precision(self.mantissa)
    }
}

/// The front where e is a linear function of x ∈ [0, 1].
#[derive(Clone, Debug)]
pub(super) struct Stretch<T> {
    /// σ₀, ρ₀ and e.
    pub state: [Series<T>; 3],
    /// The coefficients of the linear system, each times one common factor.
    pub profiles: Vec<Series<T>>,
    /// The factor is `pace`·dξ/dx in between, and `pace`·x·|dξ/dx| at both ends.
    pub pace: Series<T>,
}

impl<T: Enclosure> Stretch<T> {
    /// `factor` is the common factor, and that factor over w.
    fn new(state: [Series<T>; 3], alpha: &Series<T>, factor: [Series<T>; 2], pace: Series<T>) -> Self {
        let ([unit, over_deficit], surplus) = (factor, &state[0] - &(&state[2] * alpha));
        let (density, over) = (&state[0] * &unit, &surplus * &over_deficit);
        let surplus = &surplus * &unit;
        Self { state, profiles: vec![unit, density, surplus, over_deficit, over], pace }
    }

    /// The largest remainder, as a multiple of the tolerance. It steers lengths, and proves nothing.
    fn roughness(&self, accuracy: Accuracy) -> f64 {
        let remainder = |series: &Series<T>| series.coefficient(accuracy.order).magnitude();
        let relative = |series: &Series<T>| remainder(series) / series.norm().magnitude();
        self.profiles.iter().chain([&self.pace, &self.pace.recip()]).map(relative).sum::<f64>()
            / accuracy.tolerance()
    }

    /// How far ξ rises across a stretch in between.
    pub fn length(&self) -> T {
        self.profiles[UNIT].integral().end()
    }
}

/// The front from the jump down to some field.
#[derive(Clone, Debug)]
pub(super) struct Descent<T> {
    /// w = w₁·x, with the factor w. The series keep their remainders over x^N.
    pub jump: Stretch<T>,
    /// Each lies behind the one before, and e rises with x. The pace is 1.
    pub between: Vec<Stretch<T>>,
    /// e = e₁·x, with the factor 1, unless the descent stopped early. The series are as at the jump.
    pub rear: Option<Stretch<T>>,
    /// w at the lower end of `between`.
    pub deficit: T,
}

impl<T: Backend> Descent<T> {
    /// Starts with w₁ ≤ `first`, and descends to e = 0 or until `is_enough(−ξ, w)` holds.
    pub fn new(
        gas: &Gas,
        accuracy: Accuracy,
        first: f64,
        is_enough: impl Fn(f64, f64) -> bool,
    ) -> Result<Self> {
        let law = Tape::<T>::new(&[gas.law.coefficient(Expression::input(0))], gas.mantissa);
        let mut march =
            March { gas, law, accuracy, trials: 0, length: first.min(0.25 * gas.speed.estimate()) };
        let (jump, mut field) = march.step(gas.speed.estimate(), |march, lower| march.at_jump(lower))?;
        let (mut ions, mut depth, mut between) = (jump.state[1].end(), 0.0, Vec::new());
        let rear = loop {
            if is_enough(depth, gas.speed.estimate() - field) {
                break None;
            }
            if let Some(rear) = march.at_rear(field, ions)? {
                break Some(rear);
            }
            march.length = march.length.min(0.5 * field).min(gas.speed.estimate() - field);
            let (stretch, lower) = march.step(field, |march, lower| march.between(lower, field, ions))?;
            (field, ions) = (lower, stretch.state[1].coefficient(0));
            depth += stretch.length().estimate();
            between.push(stretch);
        };
        Ok(Self { jump, between, rear, deficit: T::from_multi(gas.speed - field) })
    }
}

/// Makes stretches, and chooses their lengths.
struct March<'a, T> {
    gas: &'a Gas,
    /// α.
    law: Tape<T>,
    accuracy: Accuracy,
    trials: usize,
    /// The next length in e to try.
    length: f64,
}

impl<T: Backend> March<'_, T> {
    /// The first sharp stretch below `upper`, and its lower end.
    fn step(&mut self, upper: f64, make: impl Fn(&Self, f64) -> Stretch<T>) -> Result<(Stretch<T>, f64)> {
        while self.trials < MAX_TRIALS && self.length > 1e-14 * upper {
            let lower = upper - self.length;
            let stretch = make(self, lower);
            let roughness = stretch.roughness(self.accuracy);
            let factor = 0.85 * roughness.powf(-1.0 / self.accuracy.order as f64);
            self.length *= if factor >= 0.25 { factor.min(2.0) } else { 0.25 };
            self.trials += 1;
            if roughness <= 1.0 {
                require(stretch.state[0].range().is_positive(), STEP, "α may not be positive")?;
                return Ok((stretch, lower));
            }
        }
        Err(Error::unproved(
            STEP,
            format!("α varies too fast near the field {upper:.3e}; try another field or law"),
        ))
    }

    fn line(&self, start: Multi, rise: Multi) -> Series<T> {
        Series::monomial(T::from_multi(rise), 1, self.accuracy.order).shifted(T::from_multi(start))
    }

    fn one(&self) -> Series<T> {
        Series::monomial(T::one(), 0, self.accuracy.order)
    }

    fn speed(&self) -> T {
        T::from_multi(self.gas.speed)
    }

    fn alpha(&self, field: &Series<T>) -> Series<T> {
        self.law.on_series(std::slice::from_ref(field)).remove(0)
    }

    /// The mean A = ρ₀/w of α divides its n-th coefficient by n + 1.
    fn at_jump(&self, lower: f64) -> Stretch<T> {
        let reach = self.gas.speed - lower;
        let (field, deficit) = (self.line(self.gas.speed, -reach), self.line(Multi::zero(), reach));
        let alpha = self.alpha(&field);
        let mean = Series::new(alpha.integral().coefficients()[1..].to_vec());
        let pace = &mean * &field;
        Stretch::new([&mean * self.speed(), &mean * &deficit, field], &alpha, [deficit, self.one()], pace)
    }

    /// ρ₀ on a stretch that rises by `rise` to where ρ₀ = `ions`.
    fn ions(&self, alpha: &Series<T>, rise: Multi, ions: T) -> Series<T> {
        let lost = &alpha.integral() * T::from_multi(-rise);
        lost.truncated(self.accuracy.order).shifted(ions - lost.end())
    }

    fn between(&self, lower: f64, upper: f64, ions: T) -> Stretch<T> {
        let (start, rise) = (self.gas.exactly(lower), self.gas.exactly(upper) - lower);
        let (field, deficit) = (self.line(start, rise), self.line(self.gas.speed - start, -rise));
        let alpha = self.alpha(&field);
        let ions = self.ions(&alpha, rise, ions);
        // dξ/de = w/(ρ₀e).
        let over_deficit = &(&ions * &field).recip() * T::from_multi(rise);
        let density = &(&ions * &deficit.recip()) * self.speed();
        Stretch::new([density, ions, field], &alpha, [&over_deficit * &deficit, over_deficit], self.one())
    }

    /// The whole rear below `cut`, where ρ₀ = `ions`, if its series are sharp.
    fn at_rear(&self, cut: f64, ions: T) -> Result<Option<Stretch<T>>> {
        let (Gas { speed, law, mantissa, .. }, order) = (self.gas, self.accuracy.order);
        let is_near = (2.0 * cut / speed.estimate()).powi(order as i32) < self.accuracy.tolerance();
        if !is_near || law.flat_below(order).is_some_and(|limit| limit.0 < cut) {
            return Ok(None);
        }
        let ([alpha, _], rise) = (law.near_zero::<T>(cut, order, *mantissa)?, self.gas.exactly(cut));
        let (ions, over_deficit) = (self.ions(&alpha, rise, ions), self.line(*speed, -rise).recip());
        let mean = &ions * &over_deficit;
        let state = [&mean * self.speed(), ions, self.line(Multi::zero(), rise)];
        let rear = Stretch::new(state, &alpha, [self.one(), over_deficit], mean);
        Ok((rear.roughness(self.accuracy) <= 1.0).then_some(rear))
    }
}
