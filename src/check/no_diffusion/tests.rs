use super::{Chart, Charted, Gas, LargeK, Rising};
use crate::check::Proved;
use crate::check::arithmetic::{Complex, Exact, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::check::precision::Precision;
use crate::check::roots::{Analytic, Bracket, Zero};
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

/// At a real point the bound of Lemma J9 must hold the value, and not be far above its scale f.
#[test]
fn the_comparison_system_bounds_the_evans_function() {
    let (gas, guide) = (Gas::new(&parameters("-2", "townsend"), 64).unwrap(), Navigator::default());
    let accuracy = Precision::FAST.linear();
    let (front, _) = no_diffusion::descend(&gas, accuracy, 0.1, |_, _| false, &guide.0).unwrap();
    let function = Charted::new(front, Chart { unit: 0.1, ends: [0.0, 4.0] }, accuracy, &guide).unwrap();
    for point in [[-0.99, -0.99], [-0.99, 0.9], [-0.2, -0.9], [0.0, 0.9], [0.9, -0.99]] {
        let [x, y] = point.map(Multi::constant);
        let bound = function.bound(Complex::from_real(x), Complex::from_real(y)).unwrap().get();
        let value = function.value(x, y).unwrap();
        assert!(value.size() < bound && bound < 100.0, "{point:?}: {value:?} {bound}");
    }
    assert!(function.bound(Complex::from_real(-Multi::one()), Complex::from_real(multi("-4.5"))).is_err());
}

/// For α = e and v = 1 we have G = 2, and hypothesis 2 of Lemma J10 holds from K = 117.
#[test]
fn the_estimate_for_large_k_starts_where_its_lemma_does() {
    let gas = Gas::new(&parameters("-1", "power:1"), 64).unwrap();
    let large = LargeK::new(&gas, 0.01).unwrap();
    assert!([117.0, 1e9].into_iter().all(|k| large.require_from(k).is_ok()));
    assert!([116.0, 5.0, 0.0, -1e3, f64::NAN].into_iter().all(|k| large.require_from(k).is_err()));
    assert!(Rising::prove(&gas, Vec::new(), 0.01).is_err());
}
