//! A bound of Δ on a complex box, whatever the size of k (`proofs/rising.md`, Lemma J9).

use super::quadrature::{Descent, UNIT};
use crate::check::algebra::{Majorant, Segment, Series};
use crate::check::arithmetic::{Backend, Ball, Complex, Enclosure, Mag, Scalar};
use crate::error::{Error, Result};
use nalgebra::DMatrix;

/// The components n, p, xE₋ and E₊, each times exp(kξ). E₊ comes last.
const N: usize = 0;
const IONS: usize = 1;
const MINUS: usize = 2;
const PLUS: usize = 3;
/// Each stretch is cut into this many parts.
const PARTS: u32 = 4;
/// The rear cut is moved back this often, each time to half the field.
const HALVINGS: u32 = 5;

/// The ranges of the front on a part of the line.
struct Ranges {
    /// x = e/v.
    share: Ball,
    over_deficit: Ball,
    density: Ball,
    /// c = σ₀ − f₀.
    surplus: Ball,
    rate: Ball,
    /// h = σ₀f₀′.
    gain: Ball,
    /// γ/x = σ₀(f₀′ + α₀ − c/w).
    pull: Ball,
}

impl Ranges {
    /// From series of σ₀, e, α₀ and f₀′.
    fn new([sigma, field, alpha, slope]: [Series<Ball>; 4], speed: Ball) -> Self {
        let (rate, over_deficit) = (&field * &alpha, field.map(|e| -e).shifted(speed).recip());
        let surplus = &sigma - &rate;
        Self {
            share: field.range() / speed,
            over_deficit: over_deficit.range(),
            density: sigma.range(),
            surplus: surplus.range(),
            rate: rate.range(),
            gain: (&sigma * &slope).range(),
            pull: (&sigma * &(&(&slope + &alpha) - &(&surplus * &over_deficit))).range(),
        }
    }
}

/// The front behind its first stretch, as the comparison system needs it.
pub(super) struct Comparison {
    speed: Ball,
    /// w, f₀ and σ₀ at the end of the first stretch.
    start: [Ball; 3],
    /// Each with its length, from the jump towards the rear.
    parts: Vec<(Ball, Ranges)>,
    rear: Ranges,
}

impl Comparison {
    pub fn new(front: &Descent<Ball>) -> Result<Self> {
        let (gas, rear) = (&front.gas, front.rear()?);
        let (speed, rates) = (Ball::from_multi(gas.speed), gas.law.rates::<Ball>(2, gas.mantissa));
        let mut parts = Vec::new();
        for stretch in &front.stretches[1..] {
            let [sigma, _, field] = &stretch.state;
            let rates = rates.on_series(std::slice::from_ref(field));
            let all = [sigma, field, &(&rates[0] * &field.recip()), &rates[1]];
            for part in (0..PARTS).rev() {
                let grains = Segment::GRAINS / PARTS;
                let segment = Segment::new(part * grains, grains).expect("a part of the whole");
                let length = stretch.profiles[UNIT].restricted(segment).integral().end() / f64::from(PARTS);
                parts.push((length, Ranges::new(all.map(|series| series.restricted(segment)), speed)));
            }
        }
        let [sigma, _, field] = rear.state;
        let [alpha, slope] =
            gas.law.near_zero::<Ball>(front.field().estimate(), field.order(), gas.mantissa)?;
        let all = [sigma, field, alpha, slope];
        let between = |start: u32, length: u32| {
            let segment = Segment::new(start, length).expect("a part of the whole");
            Ranges::new(all.each_ref().map(|series| series.restricted(segment)), speed)
        };
        // As e′ = σ₀e/v, the field halves over a length ln 2·v/σ₀.
        for half in (1..=HALVINGS).map(|count| Segment::GRAINS >> count) {
            let ranges = between(half, half);
            parts.push((Ball::constant(2.0).ln() * speed / ranges.density, ranges));
        }
        let [density, _, first] = front.stretches[0].state.each_ref().map(Series::end);
        let start = [speed - first, rates.at(&[first])[0], density];
        Ok(Self { speed, start, parts, rear: between(0, Segment::GRAINS >> HALVINGS) })
    }

    /// Holds the system in the time −ξ, and its column of E₊ over x.
    fn matrix(&self, at: &Ranges, [k, s]: [Complex<Ball>; 2]) -> (DMatrix<Complex<Ball>>, [Ball; 3]) {
        let (real, slowness) = (Complex::from_real, Ball::one() / self.speed);
        let (b, d) = (s + real(at.surplus), s + real(at.density + at.surplus * at.share));
        let (pull, gain) = (at.pull * at.over_deficit * 0.5, -at.gain * slowness * 0.5);
        let mut matrix = DMatrix::from_element(4, 4, Complex::zero());
        for (place, entry) in [
            ((N, N), -k - d.scale(at.over_deficit)),
            ((N, IONS), b.scale(at.over_deficit)),
            ((N, MINUS), real(pull)),
            ((N, PLUS), real(pull * at.share)),
            ((IONS, N), real(-at.share * at.rate * slowness)),
            ((IONS, IONS), -k - b.scale(slowness)),
            ((IONS, MINUS), real(gain)),
            ((IONS, PLUS), real(gain * at.share)),
            ((MINUS, N), real(-at.share)),
            ((MINUS, MINUS), -k * 2.0 - real(at.density * slowness)),
            ((PLUS, N), -Complex::one()),
        ] {
            matrix[place] = entry;
        }
        (matrix, [pull, gain, Ball::zero()])
    }

    /// Bounds |E₊·exp(kξ)| on the whole rear, from exp(kξ)·(kφ, J, G, E) at the end of the first stretch.
    pub fn bound(&self, point: [Complex<Ball>; 2], [phi, j, g, e]: [Complex<Ball>; 4]) -> Result<Mag> {
        let failure =
            || Error::unproved("a bound of the Evans function", "k or s reaches too far to the left");
        let ([deficit, rate, density], real) = (self.start, Complex::from_real);
        let charge = ((point[1] + real(density - rate)) * e - g) / real(deficit);
        let start = [charge, (g - j + e.scale(rate)) / real(self.speed), e - phi, e + phi];
        let sizes = self.parts.iter().try_fold(
            start.map(Scalar::magnitude).to_vec(),
            |sizes, (length, ranges)| {
                let matrix = self.matrix(ranges, point).0.map(|entry| entry.scale(*length));
                Majorant::<Ball>::of(&matrix).carry(sizes).ok_or_else(failure)
            },
        )?;

        let (matrix, forcing) = self.matrix(&self.rear, point);
        let others = Majorant::<Ball>::of(&matrix.remove_row(PLUS).remove_column(PLUS));
        let integral =
            |forcing: &[Ball]| Some(Ball::constant(others.steady_bound(Ball::zero(), forcing)?[N].get()));
        let sizes: Vec<_> = sizes.into_iter().map(|size| Ball::constant(size.get())).collect();
        let (free, driven) = integral(&sizes[..PLUS]).zip(integral(&forcing)).ok_or_else(failure)?;
        let kept = Ball::one() - driven * self.rear.share.abs_bound() * self.speed / self.rear.density;
        kept.is_positive().then(|| ((sizes[PLUS] + free) / kept).magnitude()).ok_or_else(failure)
    }
}
