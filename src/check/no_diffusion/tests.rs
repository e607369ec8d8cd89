use super::{JumpFront, Ripple};
use crate::check::arithmetic::{Exact, Multi, Scalar};
use crate::check::model::{Law, Parameters};
use crate::check::precision::Precision;
use crate::check::{ProvedZero, ZeroPlan};
use crate::testing::{check, exact, multi, unit};

fn parameters(field: &str, law: &str) -> Parameters {
    Parameters::new(exact(field), exact("0")).unwrap().with_ionization(law.parse::<Law>().unwrap())
}

fn growth(parameters: &Parameters, k: &Exact, precision: Precision) -> ProvedZero {
    let ripple = Ripple::new(parameters, k, precision).unwrap();
    ripple.prove(&ripple.plan(None).unwrap()).unwrap()
}

/// For α = e and v = 3: e = vq/(2 − q) with q = exp(vξ/2), ρ₀ = (v² − e²)/2 and σ₀ = v(v + e)/2.
#[test]
fn the_profile_of_the_linear_law_holds_its_closed_form() {
    let front = JumpFront::prove(&parameters("-3", "power:1"), Precision::FAST).unwrap();
    for position in ["0", "-1e-30", "-0.01", "-0.2", "-0.7", "-1.3", "-2", "-9", "-400"] {
        let q = (multi(position) * 1.5).exp();
        let e = q * 3.0 / (-q + 2.0);
        let truth = [(e + 3.0) * 1.5, (-e * e + 9.0) * 0.5, e];
        for (value, truth) in front.state(multi(position)).into_iter().zip(truth) {
            assert!(value.contains(truth) && value.radius() < 1e-22, "{position}: {value:?} {truth:?}");
        }
    }
    assert_eq!(front.state(multi("1e-900")).map(|value| value.magnitude()), [0.0, 0.0, 3.0]);
}

/// The three precisions have other stretches and cuts; near k = 1 they also close the rear in other ways.
#[test]
fn proofs_in_each_arithmetic_overlap() {
    fn overlap(field: i16, k: i16) -> bool {
        let parameters = parameters(&format!("{:.2}", -2.0 * 6f64.powf(unit(field))), "townsend");
        let k = exact(&format!("{:.4}", 30f64.powf(unit(k))));
        let fine = growth(&parameters, &k, Precision::DOUBLE).at;
        let holds = |precision| growth(&parameters, &k, precision).at.intersection(fine).is_some();
        fine.radius() < 1e-20 * fine.magnitude() && holds(Precision::FAST) && holds(Precision::plain(56))
    }
    check(3, overlap as fn(i16, i16) -> bool);
}

/// For α = eⁿ, the rate at the field v is vⁿ⁺¹·s(k/vⁿ), where s is the rate at the field 1.
#[test]
fn a_power_law_scales() {
    for (k, scaled) in [("0.01", "0.09"), ("1", "9"), ("50", "450")] {
        let weak = growth(&parameters("-1", "power:2"), &exact(k), Precision::FAST).at;
        let strong = growth(&parameters("-3", "power:2"), &exact(scaled), Precision::FAST).at;
        assert!(strong.intersection(weak * 27.0).is_some() && (strong / weak).radius() < 1e-10, "{k}");
    }
}

#[test]
fn the_checker_refuses_a_false_plan() {
    let ripple = Ripple::new(&parameters("-1", "townsend"), &exact("1"), Precision::FAST).unwrap();
    let plan = ripple.plan(None).unwrap();
    let proved = ripple.prove(&plan).unwrap();
    assert!(proved.isolation.contains(proved.at) && !proved.isolation.contains(Multi::constant(0.147)));
    for (centre, radius) in
        [("0.147", "1e-5"), ("0.14679", "0"), ("0.14679", "-1e-5"), ("0.14679", "1"), ("-0.1", "1e-5")]
    {
        assert!(
            ripple.prove(&ZeroPlan { centre: exact(centre), radius: exact(radius) }).is_err(),
            "{centre} ± {radius}"
        );
    }
}

#[test]
fn a_front_with_diffusion_is_refused() {
    let diffusive = Parameters::new(exact("-1"), exact("0.1")).unwrap();
    assert!(JumpFront::prove(&diffusive, Precision::FAST).is_err());
    assert!(Ripple::new(&diffusive, &exact("1"), Precision::FAST).is_err());
}
