use crate::check::Proved;
use crate::check::arithmetic::{Exact, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::check::precision::Precision;
use crate::check::roots::{Bracket, Zero};
use crate::progress::Progress;
use crate::search::ode::Navigator;
use crate::search::{Goal, no_diffusion};
use crate::testing::{check, exact, multi, unit};

fn parameters(field: &str, law: &str) -> Parameters {
    Parameters::new(exact(field), exact("0")).unwrap().with_ionization(law.parse::<Law>().unwrap())
}

fn bracket(parameters: &Parameters, k: &Exact) -> Bracket {
    no_diffusion::growth(parameters, k, Goal::Digits(18), &Progress::default()).unwrap().bracket
}

fn prove(
    parameters: &Parameters,
    k: &Exact,
    precision: Precision,
    bracket: &Bracket,
) -> crate::Result<Proved<Zero>> {
    Zero::prove(&*no_diffusion::ripple(parameters, k, precision, &Navigator::default())?, bracket)
}

fn growth(parameters: &Parameters, k: &Exact) -> Multi {
    no_diffusion::growth(parameters, k, Goal::Aim(1e-9), &Progress::default()).unwrap().zero.at
}

/// For α = e and v = 3: e = vq/(2 − q) with q = exp(vξ/2), ρ₀ = (v² − e²)/2 and σ₀ = v(v + e)/2.
#[test]
fn the_profile_of_the_linear_law_holds_its_closed_form() {
    let front =
        no_diffusion::prove_front(&parameters("-3", "power:1"), Precision::FAST, &Progress::default())
            .unwrap();
    for position in ["0", "-1e-30", "-0.01", "-0.2", "-0.7", "-1.3", "-2", "-9", "-400"] {
        let q = (multi(position) * 1.5).exp();
        let e = q * 3.0 / (-q + 2.0);
        let truth = [(e + 3.0) * 1.5, (-e * e + 9.0) * 0.5, e];
        for (value, truth) in front.state(multi(position)).into_iter().zip(truth) {
            assert!(value.contains(truth) && value.radius() < 1e-22, "{position}: {value:?} {truth:?}");
        }
    }
    assert_eq!(front.state(multi("1e-900")).map(|value| value.size()), [0.0, 0.0, 3.0]);
}

/// The three precisions have other stretches and cuts; near k = 1 they also close the rear in other ways.
#[test]
fn proofs_in_each_arithmetic_overlap() {
    fn overlap(field: i16, k: i16) -> bool {
        let parameters = parameters(&format!("{:.2}", -2.0 * 6f64.powf(unit(field))), "townsend");
        let k = exact(&format!("{:.4}", 30f64.powf(unit(k))));
        let bracket = bracket(&parameters, &k);
        let fine = prove(&parameters, &k, Precision::DOUBLE, &bracket).unwrap().at;
        let holds =
            |precision| prove(&parameters, &k, precision, &bracket).unwrap().at.intersection(fine).is_some();
        fine.radius() < 1e-20 * fine.size() && holds(Precision::FAST) && holds(Precision::plain(48))
    }
    check(3, overlap as fn(i16, i16) -> bool);
}

/// For α = eⁿ, the rate at the field v is vⁿ⁺¹·s(k/vⁿ), where s is the rate at the field 1.
#[test]
fn a_power_law_scales() {
    for (k, scaled) in [("0.01", "0.09"), ("1", "9"), ("50", "450")] {
        let weak = growth(&parameters("-1", "power:2"), &exact(k));
        let strong = growth(&parameters("-3", "power:2"), &exact(scaled));
        assert!(strong.intersection(weak * 27.0).is_some() && (strong / weak).radius() < 1e-10, "{k}");
    }
}

#[test]
fn the_checker_refuses_a_false_plan() {
    let (parameters, k) = (parameters("-1", "townsend"), exact("1"));
    let prove = |bracket: &Bracket| prove(&parameters, &k, Precision::FAST, bracket);
    let proved = prove(&bracket(&parameters, &k)).unwrap();
    assert!(proved.isolation.contains(proved.at) && !proved.isolation.contains(Multi::constant(0.147)));
    for (centre, radius) in
        [("0.147", "1e-5"), ("0.14679", "0"), ("0.14679", "-1e-5"), ("0.14679", "1"), ("-0.1", "1e-5")]
    {
        assert!(
            prove(&Bracket { centre: exact(centre), radius: exact(radius) }).is_err(),
            "{centre} ± {radius}"
        );
    }
}

#[test]
fn a_front_with_diffusion_is_refused() {
    let diffusive = Parameters::new(exact("-1"), exact("0.1")).unwrap();
    assert!(no_diffusion::prove_front(&diffusive, Precision::FAST, &Progress::default()).is_err());
    assert!(no_diffusion::ripple(&diffusive, &exact("1"), Precision::FAST, &Navigator::default()).is_err());
}
