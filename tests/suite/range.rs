//! Weak fields and any diffusion: 0.05 ≤ |E∞| ≤ 50 and 1e-10 ≤ D ≤ 10, with no tuning.

use crate::support::{assert_agrees, exact, front, parameters, run};
use streamer_evans::plot::{Axis, Figure, Plot, Series};
use streamer_evans::{Bounds, Exact, Front, Options};

/// The corners of the range, and then seeded points, uniform in the logarithms.
fn points(random: usize) -> Vec<(String, String)> {
    let mut source = quickcheck::Gen::from_size_and_seed(32, 2007);
    let mut share = || f64::from(<u32 as quickcheck::Arbitrary>::arbitrary(&mut source) % 1000) / 1000.0;
    let corners = [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)];
    let shares = corners.into_iter().chain((0..random).map(|_| (share(), share())));
    shares
        .map(|(a, b): (f64, f64)| {
            (format!("-{:.3}", 0.05 * 1000f64.powf(a)), format!("{:.2e}", 1e-10 * 1e11f64.powf(b)))
        })
        .collect()
}

fn assert_grows(front: &Front, k: f64) -> Bounds {
    let growth = front.growth(&Exact::from_f64(k).unwrap());
    let s = growth.unwrap_or_else(|error| panic!("{:?}, k = {k}: {error}", front.parameters())).s();
    assert!(s.relative_width() <= 1e-9, "{:?}, k = {k}: {s}", front.parameters());
    s
}

#[test]
fn growth_needs_no_tuning() {
    for (field, diffusion) in points(3) {
        let front = front(&field, &diffusion);
        assert!(assert_grows(&front, 1e-3 * front.lambda_minus().midpoint()).lower() > 0.0);
        assert_grows(&front, 0.3 * front.lambda_star().unwrap().midpoint());
    }
}

/// The enclosures are from release f8b6253, which worked in (σ, ρ, E) and started each transport at the rear.
#[test]
fn the_variables_of_the_layer_give_what_the_physical_ones_did() {
    for (field, diffusion, k, lo, hi) in [
        ("-1", "0.001", "0.8", "0.110476981924674", "0.110476981925536"),
        ("-1", "0.001", "7", "-0.044929318266439", "-0.044929318265059"),
        ("-0.3", "0.001", "1", "-0.0005797276850943", "-0.00057972768503965"),
        ("-0.214", "0.15", "0.01", "0.000422582563018072", "0.000422582563021885"),
        ("-20", "0.001", "30", "1.1378151978717", "1.1378151979672"),
        ("-20", "1", "0.001", "0.0242942190367277426292", "0.0242942190367277427125"),
        ("-0.3", "1", "1e-5", "0.0000075293842338945430338", "0.0000075293842338945433235"),
    ] {
        let s = front(field, diffusion).growth(&exact(k)).unwrap().s();
        let overlaps = exact(&s.lower_decimal()) <= exact(hi) && exact(lo) <= exact(&s.upper_decimal());
        assert!(overlaps && s.relative_width() <= 1e-9, "({field}, {diffusion}), k = {k}: {s}");
    }
}

#[test]
fn a_thin_layer_agrees_with_a_floating_point_solver() {
    let front = front("-1", "1e-8");
    assert_agrees(front.k_0_over_lambda_star().unwrap(), "0.26133884");
    assert!(front.growth(&exact("3000")).unwrap_err().to_string().contains("the curve ends"));
}

/// A step on the slow manifold has no room for a law that is evaluated less sharply than the state.
#[test]
fn a_thin_layer_gives_many_digits() {
    let sharp = Front::prove_with(
        &parameters("-30", "1e-7", "townsend"),
        Options::default().with_digits(40).unwrap(),
    );
    let sharp = sharp.unwrap().sigma_minus();
    assert!(sharp.relative_width() <= 1e-40 && sharp.overlaps(front("-30", "1e-7").sigma_minus()));
}

#[test]
fn a_failure_outside_the_range_names_epsilon() {
    run("growth --field -0.02 --diffusion 1e-29 -k 1").assert_fails(1, "ε = ");
}

#[test]
#[ignore = "long"]
fn curves_slopes_and_counts_need_no_tuning() {
    for (field, diffusion) in points(8) {
        eprintln!("({field}, {diffusion})");
        let front = front(&field, &diffusion);
        let (curve, slope) = (front.curve().unwrap(), front.slope().unwrap());
        assert!(
            [curve.s_max(), curve.k_0(), curve.k_end(), slope.c_star()]
                .iter()
                .all(|value| value.relative_width() <= 1e-9)
        );
        assert!(
            curve.k_max().relative_width() <= 1e-7 && curve.tube_height() <= 1e-6 * curve.s_max().lower()
        );
        assert!(
            slope.c_star().overlaps(front.c_star())
                && slope.c_three_halves().overlaps(slope.c_three_halves_closed_form())
        );
        assert!(slope.c_three_halves().width() <= 1e-9 * slope.c_star().lower());
        for k in [1e-4, 1e-2, 0.3, 0.95].map(|share| share * curve.k_end().midpoint()) {
            assert!(assert_grows(&front, k).overlaps(curve.at(&Exact::from_f64(k).unwrap()).unwrap()));
        }
        let k = exact(&format!("{:.1e}", 0.5 * curve.k_0().midpoint()));
        assert_eq!(front.spectrum(&k).unwrap().unstable_count(), 1);
    }
}

/// The table of k_max in the audit report holds certain digits.
#[test]
#[ignore = "long"]
fn the_report_has_the_true_scaling_of_the_maximum() {
    let report = include_str!("../../paper-checks/report.template.md");
    let mut points = Vec::new();
    for decade in 1..=10 {
        let curve = front("-1", &format!("1e-{decade}")).curve().unwrap();
        let [k_max, s_max] = [curve.k_max(), curve.s_max()].map(|value| value.certain_digits(6).unwrap());
        let row = format!("| 1e−{decade} | {k_max} | {s_max} |");
        assert!(report.contains(&row), "{row}");
        points.push((0.1f64.powi(decade), curve.k_max().midpoint()));
    }
    let (last, at_last) = points[9];
    let power_law = points.iter().map(|&(d, _)| (d, at_last * (last / d).powf(0.25)));
    let plot = Plot::new("$E_{∞}$ = −1", Axis::logarithmic("diffusion $D$"), Axis::logarithmic("$k_{max}$"))
        .with([
            Series::dashes(power_law).label("∝ $D^{−1/4}$, an estimate"),
            Series::dots(points.iter().copied()).colour(0).label("proved"),
        ]);
    // The report shows a copy of this figure.
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/scaling.svg"), Figure::from(plot).svg()).unwrap();
}
