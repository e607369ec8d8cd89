//! New witnesses for a statement whose own no longer suffice. Like any search, it is not trusted.

use super::checker::Checker;
use super::claims::{AnyClaim, BandClaim};
use super::stated::digits_of;
use super::statement::Statement;
use super::witness::Inputs;
use crate::api::{Front, Layer, Options};
use crate::error::{Error, Result};

/// The most digits to which a curve or a slope is planned anew.
const MAX_CURVE_DIGITS: u32 = 32;

/// The same claim, with the witnesses of a fresh proof that has two more digits than it states.
pub(super) fn replan(claim: &AnyClaim, checker: &Checker) -> Result<AnyClaim> {
    let options = |digits: u32, most: u32| {
        Options::default()
            .with_progress(checker.progress.clone())
            .with_digits(digits.saturating_add(2).clamp(6, most))
    };
    let front =
        |inputs: &Inputs, options: Result<Options>| Front::prove_with(&checker.parameters(inputs)?, options?);
    let (point, curve) =
        (|digits| options(digits, Options::MAX_DIGITS), |digits| options(digits, MAX_CURVE_DIGITS));

    let fresh = match claim {
        AnyClaim::Front(old) => {
            Statement::front(&front(&old.inputs, point(digits_of([&old.sigma_minus, &old.lambda_minus])))?)
        }
        AnyClaim::FrontWithoutDiffusion(old) => {
            Statement::front(&front(&old.inputs, point(digits_of([&old.sigma_minus])))?)
        }
        AnyClaim::Growth(old) => front(&old.inputs, point(digits_of([&old.s])))
            .and_then(|front| Statement::growth(&front, &old.k, &front.growth(&old.k)?)),
        AnyClaim::GrowthWithoutDiffusion(old) => front(&old.inputs, point(digits_of([&old.s.at])))
            .and_then(|front| Statement::growth(&front, &old.k, &front.growth(&old.k)?)),
        AnyClaim::Evans(old) => front(&old.inputs, point(digits_of([&old.delta_re, &old.delta_im])))
            .and_then(|front| Statement::evans(&front, &old.k, &old.s, &front.evans(&old.k, &old.s)?)),
        AnyClaim::Curve(old) => {
            front(&old.inputs, curve(digits_of([&old.k_max, &old.s_max, &old.k_0, &old.k_end])))
                .and_then(|front| Statement::curve(&front, &front.curve()?))
        }
        AnyClaim::Slope(old) => front(&old.inputs, curve(digits_of([&old.c_star, &old.c_three_halves])))
            .and_then(|front| Statement::slope(&front, &front.slope()?)),
        AnyClaim::Spectrum(old) => front(&old.inputs, point(0))
            .and_then(|front| Statement::spectrum(&front, &front.spectrum(&old.k)?)),
        AnyClaim::Stability(old) => front(&old.inputs, point(0))
            .and_then(|front| Statement::stability(&front, &front.stable_from(&old.range.start)?)),
        AnyClaim::Band(old) => front(&old.inputs, point(digits_of([&old.k_0])))
            .and_then(|front| Statement::band(&front, &front.band_from(&old.range.start)?)),
        AnyClaim::Damped(old) => front(&old.inputs, point(0))
            .and_then(|front| Statement::damped(&front, &front.no_damped_mode_from(&old.range.start)?)),
        AnyClaim::Region(_) => Err(Error::unproved("the statement", "its guesses are new already")),
        AnyClaim::Layer(old) => {
            Statement::layer(&Layer::prove_with(&point(digits_of([&old.k_0_limit.at]))?)?)
        }
        AnyClaim::LayerGrowth(old) => Layer::prove_with(&point(digits_of([&old.s.at]))?)
            .and_then(|layer| Statement::layer_growth(&layer, &old.k, &layer.growth(&old.k)?)),
        AnyClaim::LayerCurve(old) => Layer::prove_with(&curve(digits_of([&old.k_0, &old.k_end]))?)
            .and_then(|layer| Statement::layer_curve(&layer, &layer.curve()?)),
    };
    with_witnesses(claim.clone(), fresh?.claim)
        .ok_or_else(|| Error::unproved("the statement", "a fresh proof is of another kind"))
}

/// Keeps all that the words of `claim` say, and takes the rest from `fresh`.
fn with_witnesses(mut claim: AnyClaim, fresh: AnyClaim) -> Option<AnyClaim> {
    use AnyClaim as Kind;
    match (&mut claim, fresh) {
        (Kind::Front(old), Kind::Front(new)) => old.front = new.front,
        (Kind::FrontWithoutDiffusion(old), Kind::FrontWithoutDiffusion(new)) => old.bits = new.bits,
        (Kind::Growth(old), Kind::Growth(new)) => {
            old.front = new.front;
            old.zero.iter_mut().zip(new.zero).for_each(|(old, new)| old.bracket = new.bracket);
        }
        (Kind::GrowthWithoutDiffusion(old), Kind::GrowthWithoutDiffusion(new)) => {
            (old.s.bracket, old.s.bits) = (new.s.bracket, new.s.bits)
        }
        (Kind::Evans(old), Kind::Evans(new)) => old.front = new.front,
        (Kind::Curve(old), Kind::Curve(new)) => (old.tube, old.zooms) = (new.tube, new.zooms),
        (Kind::Slope(old), Kind::Slope(new)) => (old.tube, old.zoom) = (new.tube, new.zoom),
        (Kind::Spectrum(old), Kind::Spectrum(new)) => (old.front, old.contour) = (new.front, new.contour),
        (Kind::Stability(old), Kind::Stability(new)) => (old.front, old.range) = (new.front, new.range),
        (Kind::Band(old), Kind::Band(new)) => *old = BandClaim { k_0: old.k_0.clone(), ..new },
        (Kind::Damped(old), Kind::Damped(new)) => (old.front, old.range) = (new.front, new.range),
        (Kind::Layer(old), Kind::Layer(new)) => {
            (old.k_0_limit.bracket, old.k_0_limit.bits) = (new.k_0_limit.bracket, new.k_0_limit.bits)
        }
        (Kind::LayerGrowth(old), Kind::LayerGrowth(new)) => {
            (old.s.bracket, old.s.bits) = (new.s.bracket, new.s.bits)
        }
        (Kind::LayerCurve(old), Kind::LayerCurve(new)) => (old.tube, old.zooms) = (new.tube, new.zooms),
        _ => return None,
    }
    Some(claim)
}
