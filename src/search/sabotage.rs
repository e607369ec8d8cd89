//! Corrupts what the searches hand to the checkers. Each result must be an error, or hold the truth.

use super::cover::{cover, fit, replay};
use super::front::cut_near;
use super::ode::Navigator;
use super::region::neutral_plan;
use super::spectrum::guess_envelopes;
use crate::check::algebra::{Chebyshev, Exterior, Series};
use crate::check::arithmetic::{
    BATCH, Backend, Ball, Batch, Complex, DoubleBall, Enclosure, Exact, Lane, Multi, Scalar,
};
use crate::check::dispersion::{Landmarks, Patch, Strip, Tube, growth_rate};
use crate::check::evans::{Evans, Spectral};
use crate::check::front::FrontPlan;
use crate::check::model::{Constants, Parameters};
use crate::check::no_diffusion::{Descent, Gas, JumpFront};
use crate::check::ode::{
    Accuracy, Arc, Convoy, Course, FastRow, Field, FramePlan, Guide, Image, Pilot, SeriesMatrix, Steering,
};
use crate::check::precision::Precision;
use crate::check::region::{Cell, Neutral};
use crate::check::roots::{Bounded, Bracket};
use crate::check::spectrum::{Cells, Count};
use crate::error::Result;
use crate::progress::Progress;
use crate::testing::{exact, holds, multi, nitrogen, precise};
use nalgebra::DMatrix;
use std::sync::atomic::{AtomicU64, Ordering};

/// Factors that range from a slip in the last digits to nonsense.
const FACTORS: [f64; 12] = [
    1.0 + 1e-13,
    1.0 - 1e-11,
    1.0 + 1e-9,
    1.0 + 1e-6,
    0.999,
    0.5,
    3.0,
    0.0,
    -1.0,
    1e30,
    f64::NAN,
    f64::INFINITY,
];

/// A seeded stream of faults.
#[derive(Debug)]
struct Dice(AtomicU64);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(AtomicU64::new(seed << 32))
    }

    /// A number below `count`, by SplitMix64.
    fn below(&self, count: usize) -> usize {
        let mix = |z: u64, shift: u32, factor: u64| (z ^ (z >> shift)).wrapping_mul(factor);
        let z = (self.0.fetch_add(1, Ordering::Relaxed) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mix(mix(z, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb) >> 33) as usize % count
    }

    fn factor(&self) -> f64 {
        FACTORS[self.below(FACTORS.len())]
    }

    fn spoil<S: Scalar>(&self, values: &mut [S]) {
        let (index, factor) = (self.below(values.len()).min(self.below(values.len())), self.factor());
        values[index] = values[index] * factor + (factor - 1.0) * [0.0, 1e-3][self.below(2)];
    }

    fn spoil_exact(&self, value: &mut Exact) {
        *value = Exact::near(value.enclose(255) * self.factor(), 120);
    }
}

/// A guide that corrupts one answer in about `rarity`.
#[derive(Debug)]
struct Saboteur {
    honest: Navigator,
    dice: Dice,
    rarity: usize,
}

/// Its steering, or its course.
struct Corrupt<'a, I: ?Sized>(Box<I>, &'a Saboteur);

impl Saboteur {
    fn new(seed: u64, rarity: usize) -> std::sync::Arc<Self> {
        std::sync::Arc::new(Self { honest: Navigator::default(), dice: Dice::new(seed), rarity })
    }

    fn strikes(&self) -> bool {
        self.dice.below(self.rarity) == 0
    }

    fn frame<S: Scalar>(&self, mut plan: FramePlan<S>) -> FramePlan<S> {
        match self.strikes().then(|| self.dice.below(8)) {
            Some(0) => plan.pivots[0] = self.dice.below(7),
            Some(1) => plan.basis = plan.basis.remove_row(0),
            Some(2 | 3) => plan.pivots.rotate_left(1),
            Some(_) => self.dice.spoil(plan.basis.as_mut_slice()),
            None => {}
        }
        plan
    }

    fn fast_row<S: Scalar>(&self, mut fast: Option<FastRow<S>>) -> Option<FastRow<S>> {
        match (self.strikes().then(|| self.dice.below(5)), &mut fast) {
            (Some(0), _) => {
                return Some(FastRow { row: self.dice.below(7), polynomials: vec![vec![S::one()]] });
            }
            (Some(1), _) => return None,
            (Some(_), Some(fast)) => self.dice.spoil(&mut fast.polynomials[0]),
            _ => {}
        }
        fast
    }
}

impl<'a, S: Scalar> Steering<S> for Corrupt<'a, dyn Steering<S> + 'a> {
    fn first_frame(&mut self, space: &Exterior, form: &[S], scale: &[S::Real]) -> FramePlan<S> {
        self.1.frame(self.0.first_frame(space, form, scale))
    }

    fn enter(&mut self, whole: &SeriesMatrix<S>) {
        self.0.enter(whole);
    }

    fn stride(&mut self, left: u32) -> Result<u32> {
        let grains = self.0.stride(left)?;
        Ok(if self.1.strikes() { (f64::from(grains) * self.1.dice.factor()) as u32 } else { grains })
    }

    fn fast_row(&mut self, system: &SeriesMatrix<S>, basis: &DMatrix<S>) -> Option<FastRow<S>> {
        self.1.fast_row(self.0.fast_row(system, basis))
    }

    /// It keeps every step, so that no corrupted one is tried again.
    fn next_frame(
        &mut self,
        basis: &DMatrix<S>,
        image: &Image<S>,
        scale: &[S::Real],
    ) -> Option<FramePlan<S>> {
        (0..8).find_map(|_| self.0.next_frame(basis, image, scale)).map(|plan| self.1.frame(plan))
    }
}

impl<'a, T: Enclosure> Course<T> for Corrupt<'a, dyn Course<T> + 'a> {
    fn first_frame(&mut self, centre: &[T]) -> FramePlan<T::Rough> {
        self.1.frame(self.0.first_frame(centre))
    }

    fn arc(&mut self, centre: &[T], limit: f64, refusals: usize) -> Result<Arc<T>> {
        let (dice, mut centre) = (&self.1.dice, centre.to_vec());
        let Some(fault) = self.1.strikes().then(|| dice.below(8)) else {
            return self.0.arc(&centre, limit, refusals);
        };
        if fault < 2 {
            dice.spoil(&mut centre);
        }
        let mut arc = self.0.arc(&centre, limit, refusals)?;
        arc.allowance.fill(f64::INFINITY);
        match fault {
            2 => arc.length *= dice.factor(),
            3 => {
                let (row, mut coefficients) = (dice.below(3), arc.y[0].coefficients().to_vec());
                coefficients.copy_from_slice(arc.y[row].coefficients());
                dice.spoil(&mut coefficients);
                arc.y[row] = Series::new(coefficients);
            }
            4 => arc.radii.fill(dice.factor() - 1.0),
            5 => arc.resolution = dice.factor(),
            6 => arc.y.truncate(2 + dice.below(2)),
            7 => arc.order = (arc.order as f64 * dice.factor()) as usize,
            _ => {}
        }
        Ok(arc)
    }

    fn fast_row(
        &mut self,
        system: &SeriesMatrix<T::Rough>,
        basis: &DMatrix<T::Rough>,
    ) -> Option<FastRow<T::Rough>> {
        self.1.fast_row(self.0.fast_row(system, basis))
    }

    fn next_frame(&mut self, image: &DMatrix<T::Rough>) -> FramePlan<T::Rough> {
        self.1.frame(self.0.next_frame(image))
    }
}

impl<T: Backend> Pilot<T> for Saboteur {
    fn real(&self, accuracy: Accuracy) -> Box<dyn Steering<T> + '_> {
        Box::new(Corrupt(Pilot::<T>::real(&self.honest, accuracy), self))
    }

    fn complex(&self, accuracy: Accuracy) -> Box<dyn Steering<Complex<T>> + '_> {
        Box::new(Corrupt(Pilot::<T>::complex(&self.honest, accuracy), self))
    }

    fn course<'a>(
        &'a self,
        field: &'a Field<T>,
        floors: &[T],
        accuracy: Accuracy,
    ) -> Box<dyn Course<T> + 'a> {
        Box::new(Corrupt(self.honest.course(field, floors, accuracy), self))
    }
}

impl<S: Lane> Convoy<S> for Saboteur {
    fn batch(&self, accuracy: Accuracy) -> Box<dyn Steering<Batch<S>> + '_> {
        Box::new(Corrupt(Convoy::<S>::batch(&self.honest, accuracy), self))
    }
}

impl Guide for Saboteur {}

/// Runs `holds` for each seed. It must never be false, and must both succeed and fail now and then.
#[track_caller]
fn never_false(seeds: u64, holds: impl Fn(u64) -> Result<bool> + Sync) {
    // On one thread the faults fall in a fixed order.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let results: Vec<_> = pool.install(|| (0..seeds).map(|seed| holds(seed).ok()).collect());
    assert_eq!(
        results.iter().position(|&result| result == Some(false)),
        None,
        "this seed proves something false"
    );
    assert!(
        results.contains(&Some(true)) && results.contains(&None),
        "the faults are too mild or too harsh: {results:?}"
    );
}

const SIGMA_MINUS: &str = "0.14409306113686513917993435";

/// Whether `value` meets a reference that is good to the `error`.
fn is_near(value: Multi, reference: &str, error: f64) -> bool {
    holds(value, multi(reference) + Multi::between(-error, error))
}

#[test]
fn wrong_steps_centres_and_frames_never_give_a_wrong_front() {
    let honest = nitrogen().level(Precision::FAST).unwrap();
    never_false(48, |seed| {
        let (guide, sigma_minus) = (Saboteur::new(seed, 150), exact(SIGMA_MINUS));
        let cut = cut_near(honest.constants(), &sigma_minus, Precision::FAST);
        let mut plan = FrontPlan::Ionized { sigma_minus, cut };
        match &mut plan {
            FrontPlan::Ionized { sigma_minus, .. } if seed % 6 == 0 => guide.dice.spoil_exact(sigma_minus),
            FrontPlan::Ionized { cut, .. } if seed % 6 == 1 => *cut *= guide.dice.factor(),
            _ => {}
        }
        let evans = Evans::prove(honest.constants(), &plan, Precision::FAST, guide, &Progress::default())?;
        let agrees = |xi: f64| {
            evans
                .front()
                .state(precise(xi))
                .into_iter()
                .zip(honest.front().state(precise(xi)))
                .all(|(a, b)| !a.is_defined() || holds(a, b))
        };
        Ok(is_near(evans.front().sigma_minus(), SIGMA_MINUS, 1e-26)
            && [-20.0, -3.0, 0.5, 9.0].into_iter().all(agrees))
    });
}

/// The front is stiff, and the second wave number has an anchor.
#[test]
fn wrong_strides_and_frames_never_give_a_wrong_evans_function() {
    let constants = Constants::new(&Parameters::new(exact("-1"), exact("0.001")).unwrap(), 127).unwrap();
    let ladder = super::Ladder::new(
        super::Subject::Gas(Parameters::new(exact("-1"), exact("0.001")).unwrap()),
        Progress::default(),
    );
    let honest = ladder.level(Precision::FAST).unwrap();
    let evans =
        Evans::matched_at(honest.front().clone(), Precision::FAST, Saboteur::new(0, 120), 2.0).unwrap();
    never_false(120, |seed| {
        let k = [0.3, 4.0][seed as usize % 2];
        let point = |lane| {
            Spectral::from_steepness(precise(k), precise(8.0) + lane as f64 / 8.0, constants.diffusion)
        };
        let points = (0..if seed % 8 < 2 { BATCH } else { 1 }).map(point).collect::<Result<Vec<_>>>()?;
        let values = evans.reduced(k).reals(&points)?;
        Ok(values
            .into_iter()
            .zip(&points)
            .all(|(value, point)| holds(value, honest.reduced(k).real(point).unwrap())))
    });
}

#[test]
fn a_wrong_bracket_never_gives_a_wrong_growth_rate() {
    let (evans, progress) = (nitrogen().level(Precision::FAST).unwrap(), Progress::default());
    never_false(40, |seed| {
        let (dice, mut bracket) =
            (Dice::new(seed), Bracket { centre: exact("0.7346619942"), radius: exact("0.0002") });
        dice.spoil_exact(if seed % 2 == 0 { &mut bracket.centre } else { &mut bracket.radius });
        let zero = growth_rate(&evans, &exact("0.144"), &bracket, &progress.stage("", 0))?;
        Ok([zero.at, zero.isolation].into_iter().all(|s| is_near(s, "0.051899224576107895187234630", 1e-26)))
    });
}

#[test]
fn a_wrong_cover_never_gives_a_wrong_curve() {
    let (evans, progress) = (nitrogen().level(Precision::FAST).unwrap(), Progress::default());
    let (honest, stage) = (cover(&evans, None, 1e-8, &progress).unwrap(), progress.stage("", 0));
    never_false(18, |seed| {
        let (dice, mut patches) = (Dice::new(seed), honest.patches().to_vec());
        let index = 2 + dice.below(patches.len() - 2);
        let mut plan = patches[index].plan().clone();
        match seed % 9 {
            0 => drop(patches.remove(dice.below(patches.len()))),
            1 => patches.swap(index, index - 1),
            2 => dice.spoil_exact(&mut plan.line[dice.below(4)]),
            3 => dice.spoil_exact(&mut plan.half_height),
            4 => dice.spoil_exact(&mut plan.end),
            5 => plan.x.nodes -= dice.below(16),
            6 => plan.x.outer *= dice.factor(),
            7 => plan.y.inner *= dice.factor(),
            _ => {
                let wrong = move |model: &_| {
                    fit(model).map(|guess: Chebyshev<Multi>| {
                        let mut coefficients = guess.coefficients().to_vec();
                        dice.spoil(&mut coefficients);
                        Chebyshev::new(coefficients)
                    })
                };
                let strip = Strip::new(&evans, plan.clone(), &stage)?;
                patches[index] = Patch::prove(
                    &Bounded::on_ellipses(&strip, plan.x.outer, Some(plan.y.outer))?,
                    plan.x,
                    plan.y,
                    &wrong,
                )?;
            }
        }
        if (2..8).contains(&(seed % 9)) {
            patches[index] = replay(&evans, &plan, &stage)?;
        }
        let marks = Landmarks::prove(&Tube::join(patches)?)?;
        let references = [
            (marks.k_max, "0.14378608108136116"),
            (marks.s_max, "0.05189927343282486"),
            (marks.k_0, "0.48296991563230972"),
            (marks.k_end, "0.85674650151573142"),
        ];
        Ok(references.into_iter().all(|(value, reference)| is_near(value, reference, 1e-16)))
    });
}

/// s(0.4) > 0, so no envelopes may show that all k ≥ 0.4 are stable.
#[test]
fn wrong_envelopes_never_exclude_an_eigenvalue() {
    let cells = Cells::of(nitrogen().level(Precision::FAST).unwrap().front()).unwrap();
    never_false(24, |seed| {
        let wrong = move |cells: &Cells, _| {
            let mut envelopes = guess_envelopes(cells, crate::check::spectrum::Region::beyond(&exact("2")))?;
            let factor = FACTORS[seed as usize / 2];
            envelopes.iter_mut().flatten().for_each(|envelope| *envelope *= factor);
            envelopes.truncate(if factor == 0.5 { 3 } else { usize::MAX });
            Some(envelopes)
        };
        Count::none(&cells, &exact(["2", "0.4"][seed as usize % 2]), &wrong).map(|_| seed % 2 == 0)
    });
}

/// The references are k₀/Λ* at the two ends of the cell.
#[test]
fn wrong_polynomials_never_give_a_wrong_region() {
    let cell = Cell { field: ["-1", "-1"].map(exact), diffusion: ["0", "1e-5"].map(exact) };
    let window = ["0.255", "0.267"].map(exact);
    let honest = neutral_plan(&cell, &window).unwrap();
    never_false(36, |seed| {
        let (dice, mut plan) = (Dice::new(seed), honest.clone());
        let (step, factor) = (dice.below(plan.graphs.steps.len()), dice.factor());
        let number = match seed % 9 {
            0 => &mut plan.front.steps[step][0][dice.below(4)],
            1 => &mut plan.front.steps[step][1][dice.below(4)],
            2 => &mut plan.front.ionization[step][dice.below(2)][0],
            3 => &mut plan.front.knots[step],
            4 => &mut plan.front.axes[dice.below(2)].radius,
            5 => &mut plan.axis.centre,
            6 => {
                plan.graphs.middle = step;
                &mut plan.axis.radius
            }
            _ => &mut plan.graphs.steps[step][dice.below(6)][dice.below(4)],
        };
        *number *= factor;
        let ratio = Neutral::prove::<Ball>(&cell, &window, &plan)?.ratio;
        Ok(["0.26134016", "0.26129698"].into_iter().all(|reference| is_near(ratio, reference, 1e-8)))
    });
}

#[test]
fn wrong_stretches_never_give_a_wrong_front_without_diffusion() {
    let gas = Gas::new(&Parameters::new(exact("-1"), exact("0")).unwrap(), 127).unwrap();
    never_false(24, |seed| {
        let (dice, mut descent) = (Dice::new(seed), Descent::new(&gas, 12));
        let wrong = dice.below(16);
        for index in 0..16 {
            let lower = descent.field().estimate() * 0.8 * if index == wrong { dice.factor() } else { 1.0 };
            descent.descend(lower, |_| true)?;
        }
        Ok(is_near(JumpFront::prove(descent)?.sigma_minus(), "0.14849550677592204791835999", 1e-26))
    });
    assert!(Descent::<DoubleBall>::new(&gas, 12).rear().is_err());
}
