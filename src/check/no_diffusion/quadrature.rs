//! Taylor models of the front, from the jump towards the rear (`proofs/no-diffusion.md`, Lemma J1).

use crate::check::Proved;
use crate::check::algebra::{Expression, Series, Tape};
use crate::check::arithmetic::{Backend, Enclosure, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::error::{Result, require};

const STEP: &str = "the front without diffusion";

/// The places of the functions in [`Stretch::profiles`]: 1, σ₀, σ₀ − f, 1/w and (σ₀ − f)/w.
pub(super) const UNIT: usize = 0;
pub(super) const DENSITY: usize = 1;
pub(super) const SURPLUS: usize = 2;
pub(super) const OVER_DEFICIT: usize = 3;
pub(super) const SURPLUS_OVER_DEFICIT: usize = 4;

/// The gas ahead of the front.
#[derive(Clone, Debug)]
pub struct Gas {
    /// v = |E∞|.
    pub speed: Multi,
    /// f(v).
    pub rate: Multi,
    pub law: Law,
    /// Whether α is proved to be positive and increasing.
    pub increasing: bool,
    pub mantissa: u32,
}

impl Gas {
    pub fn new(parameters: &Parameters, mantissa: u32) -> Result<Proved<Self>> {
        crate::float_model::require_defaults()?;
        require(parameters.diffusion().0 == 0, STEP, "D is not 0")?;
        let increasing = parameters.check_law()?.increasing;
        let (speed, law) = (-parameters.field().enclose(mantissa), parameters.ionization().clone());
        let rate = law.rates::<Multi>(1, mantissa).at(&[speed])[0];
        require(
            speed.hull(rate).lower() > 1e-30 && speed.hull(rate).upper() < 1e30,
            STEP,
            "|E∞| and f(|E∞|) must lie between 1e-30 and 1e30; try a field nearer to −1",
        )?;
        Ok(Proved(Self { speed, rate, law, increasing, mantissa }))
    }

    fn exactly(&self, value: f64) -> Multi {
        Multi::constant(value).with_precision(self.mantissa)
    }
}

/// The front where e is a linear function of x ∈ [0, 1].
#[derive(Clone, Debug)]
pub struct Stretch<T> {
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

    /// dξ/dx on the stretch at the jump.
    pub(super) fn slope_at_jump(&self) -> Series<T> {
        &self.pace.recip() * -self.profiles[UNIT].coefficient(1)
    }

    /// How far ξ rises across a stretch in between.
    pub fn length(&self) -> T {
        self.profiles[UNIT].integral().end()
    }
}

/// The front from the jump down to some field, in stretches with series of one order.
#[derive(Clone, Debug)]
pub struct Descent<T> {
    pub(super) gas: Proved<Gas>,
    /// α.
    law: Tape<T>,
    order: usize,
    /// The first has w = w₁·x and the factor w, and its series keep their remainders over x^N.
    /// Each other one lies behind the one before, with e rising with x and the pace 1.
    pub(super) stretches: Vec<Stretch<T>>,
    /// e at the lower end of each stretch.
    fields: Vec<f64>,
}

impl<T: Backend> Descent<T> {
    /// No stretch yet.
    pub fn new(gas: &Proved<Gas>, order: usize) -> Self {
        let law = Tape::new(&[gas.law.coefficient(Expression::input(0))], gas.mantissa);
        Self { gas: gas.clone(), law, order: order.max(1), stretches: Vec::new(), fields: Vec::new() }
    }

    /// Holds e where the descent has arrived.
    pub fn field(&self) -> Multi {
        self.fields.last().map_or(self.gas.speed, |&field| self.gas.exactly(field))
    }

    /// ρ₀ there, after the first stretch.
    fn last_ions(&self) -> T {
        let ions = &self.stretches[self.stretches.len() - 1].state[1];
        if self.stretches.len() == 1 { ions.end() } else { ions.coefficient(0) }
    }

    /// Descends to the field `lower`, if σ₀ is positive on the way and `accept` passes the stretch.
    pub fn descend(&mut self, lower: f64, accept: impl FnOnce(&Stretch<T>) -> bool) -> Result<bool> {
        require(lower > 0.0 && Multi::constant(lower).is_below(self.field()), STEP, "a stretch is empty")?;
        let stretch = if self.stretches.is_empty() { self.at_jump(lower) } else { self.between(lower) };
        if !accept(&stretch) {
            return Ok(false);
        }
        require(stretch.state[0].range().is_positive(), STEP, "α may not be positive")?;
        self.stretches.push(stretch);
        self.fields.push(lower);
        Ok(true)
    }

    fn line(&self, start: Multi, rise: Multi) -> Series<T> {
        Series::monomial(T::from_multi(rise), 1, self.order).shifted(T::from_multi(start))
    }

    fn one(&self) -> Series<T> {
        Series::monomial(T::one(), 0, self.order)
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

    /// ρ₀ on a stretch that rises by `rise` to where the descent has arrived.
    fn ions(&self, alpha: &Series<T>, rise: Multi) -> Series<T> {
        let lost = &alpha.integral() * T::from_multi(-rise);
        lost.truncated(self.order).shifted(self.last_ions() - lost.end())
    }

    fn between(&self, lower: f64) -> Stretch<T> {
        let (start, rise) = (self.gas.exactly(lower), self.field() - lower);
        let (field, deficit) = (self.line(start, rise), self.line(self.gas.speed - start, -rise));
        let alpha = self.alpha(&field);
        let ions = self.ions(&alpha, rise);
        // dξ/de = w/(ρ₀e).
        let over_deficit = &(&ions * &field).recip() * T::from_multi(rise);
        let density = &(&ions * &deficit.recip()) * self.speed();
        Stretch::new([density, ions, field], &alpha, [&over_deficit * &deficit, over_deficit], self.one())
    }

    /// The whole rear below the last stretch: e = e₁·x, with the factor 1. Its series are as at the jump.
    pub fn rear(&self) -> Result<Stretch<T>> {
        let Gas { speed, law, mantissa, .. } = &*self.gas;
        let cut = self.fields.last().copied().unwrap_or(f64::NAN);
        require(cut > 0.0, STEP, "there is no stretch at the jump")?;
        let ([alpha, _], rise) = (law.near_zero::<T>(cut, self.order, *mantissa)?, self.gas.exactly(cut));
        let (ions, over_deficit) = (self.ions(&alpha, rise), self.line(*speed, -rise).recip());
        let mean = &ions * &over_deficit;
        require(mean.range().is_positive(), STEP, "σ₀ may not be positive in the rear")?;
        let state = [&mean * self.speed(), ions, self.line(Multi::zero(), rise)];
        Ok(Stretch::new(state, &alpha, [self.one(), over_deficit], mean))
    }
}
