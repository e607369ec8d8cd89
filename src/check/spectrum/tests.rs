use super::cells::{Cell, Cells};
use super::exclusion::{Comparison, Region};
use super::rates::least_rates;
use super::relaxation::{Relaxation, Source};
use super::*;
use crate::check::arithmetic::{Backend, Ball, Complex, Enclosure, Exact, Multi, Scalar};
use crate::check::evans::{Evans, Spectral};
use crate::check::front::{AnyConnection, Asymptotics, Connection};
use crate::check::precision::Precision;
use crate::check::roots::{Around, Axis, Bracket, Rim};
use crate::error::Error;
use crate::progress::Progress;
use crate::search::spectrum::{
    ArcPlan, BandPlan, CountPlan, StabilityPlan, guess_envelopes, search_count, search_instability,
};
use crate::testing::{check, exact, mag, nitrogen, unit};
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::sync::LazyLock;

/// The front at (−1, 0.1), where s(0.144) = 0.0518992… and k₀ = 0.48296….
static LEVEL: LazyLock<std::sync::Arc<Evans>> = LazyLock::new(|| nitrogen().level(Precision::FAST).unwrap());
static CELLS: LazyLock<Cells> = LazyLock::new(|| Cells::of(LEVEL.front()).unwrap());

fn inner_cells() -> &'static [Cell] {
    &CELLS.list[1..CELLS.list.len() - 1]
}

#[test]
fn cells_hold_the_front() {
    let AnyConnection::Double(front) = LEVEL.front() else { panic!("a fast level") };
    let (speed, start) = (CELLS.constants.speed.estimate(), front.nodes[0].estimate());
    let ends = inner_cells().iter().scan(start, |at, cell| Some(std::mem::replace(at, *at + cell.length)));
    let inner = inner_cells().iter().zip(ends).map(|(cell, at)| (cell, at + 0.3 * cell.length)).step_by(7);
    let end = front.nodes[front.steps.len()].estimate();
    for (cell, xi) in inner.chain([(&CELLS.list[0], start - 1.0), (CELLS.list.last().unwrap(), end + 1.0)]) {
        let [sigma, rho, e] = front.state(Multi::constant(xi)).map(Multi::estimate);
        let slope = (speed * (rho - sigma) + e * sigma) / 0.1;
        let (rate, rate_slope) = (e * (-1.0 / e).exp(), (1.0 + 1.0 / e) * (-1.0 / e).exp());
        let is_within = |value: f64, [lower, upper]: [f64; 2]| lower <= value && value <= upper;
        assert!(is_within(sigma, cell.density) && is_within(speed - e + 0.2 * slope / sigma, cell.drift));
        let values = [rho, rate_slope - slope / sigma, slope, e * sigma, rate * sigma, rate_slope * sigma];
        let bounds =
            [cell.ions, cell.field_gain, cell.slope, cell.current, cell.ionization, cell.ionization_gain];
        assert!(values.iter().zip(bounds).all(|(value, bound)| bound >= value.abs()), "{xi}: {cell:?}");
    }
}

/// The errors past the true cut are far too small for the front to show that one is missing.
#[test]
fn the_cell_ahead_counts_each_error_of_the_leading_edge() {
    let AnyConnection::Double(front) = LEVEL.front() else { panic!("a fast level") };
    let [a, b, rate, size, field_deficit, sigma_error, slope_error, f_1] =
        [8.0, 3.0, 1.0, 1.0, 0.25, 1.0, 4.0, 0.5].map(Multi::constant);
    let edge =
        Asymptotics { a, b, rate, size, field_deficit, sigma_error, slope_error, rate_bounds: [f_1; 2] };
    let front = Connection { edge, steps: Vec::new(), ..(**front).clone() };
    let cell = Cells::of(&AnyConnection::Double(Box::new(front))).unwrap().list[1];
    let [decay, f] = [CELLS.constants.decay, CELLS.constants.rate].map(Multi::estimate);
    for (bound, formula) in [(cell.slope, 6.0 - decay), (cell.current, 1.25), (cell.ionization, f + 0.125)] {
        assert!((bound.get() - formula).abs() < 1e-12, "{cell:?}");
    }
}

#[test]
fn the_image_of_a_contour_holds_the_evans_function() {
    let (progress, k) = (Progress::default(), Complex::constant(0.5));
    let count = search_count(&LEVEL, &exact("0.5"), &progress.stage("", 0)).unwrap().0;
    assert!(count.image.len() > 10 && count.k == exact("0.5"));
    assert!(require_about(&count.k, &exact("0.4")).is_err());
    for &[s, delta] in count.image.iter().step_by(5) {
        let point = Spectral::from_rate(k, s, (k * k + s * 10.0).sqrt()).unwrap();
        assert_eq!(
            (LEVEL.reduced(0.0).complex(&point).unwrap() * LEVEL.factor(&point) - delta).mignitude(),
            0.0
        );
    }
}

/// The paper's matrix gives Y′ + kY = k(σ₀′φ − eσ), for either sign of k.
#[test]
fn charge_is_conserved() {
    fn property(seed: i16) -> bool {
        let [d, v, k, s, e, sigma_0, rho_0, slope, f, f_slope, tau, sigma, rho, field, phi] =
            std::array::from_fn(|i| 2.0 + (1e3 * unit(seed) * (i + 1) as f64).sin());
        let (c, k) = (v - e, k - 2.0);
        let d_tau = -c * tau + (2.0 * sigma_0 - rho_0 - f + s + d * k * k) * sigma - sigma_0 * rho
            + (sigma_0 * f_slope - slope) * field;
        let v_rho = s * rho - f * sigma + sigma_0 * f_slope * field;
        let (g, response) = (field + k * phi, sigma_0 + s + v * k);
        let y = d * tau + (c - d * k) * sigma - v * rho + response * g;
        let y_slope = d_tau + (rho_0 - sigma_0) * sigma + (c - d * k) * tau - v_rho
            + slope * g
            + response * (rho - sigma - k * k * phi - k * field);
        (y_slope + k * y - k * (slope * phi - e * sigma)).abs() < 1e-11
    }
    check(50, property as fn(_) -> _);
}

#[test]
fn a_relaxation_is_sharp_for_a_source_on_a_half_line() {
    let (cells, first) = (&CELLS.list, 200);
    let source = |index| Ball::constant(f64::from(index >= first));
    let bounds = Relaxation::<Ball>::new(cells, Source::Bounded, |_| 0.25).forward(source);
    let mut distance = 0.0;
    for index in first..cells.len() {
        distance += if cells[index].is_tail { f64::INFINITY } else { cells[index].length };
        assert!((bounds[index].upper() - 4.0 * (1.0 - (-0.25 * distance).exp())).abs() < 1e-9);
    }
    let undamped = Relaxation::<Ball>::new(cells, Source::Bounded, |_| 0.0).backward(source);
    assert!(undamped.iter().all(|bound| !bound.is_defined()));
}

#[test]
fn the_riccati_solution_stays_above_its_bound() {
    fn property(angle: i16, excess: i16) -> bool {
        let rates = least_rates(&CELLS.list, Ball::between(0.0999, 0.1001), 0.1, 0.5);
        let s = Complex64::from_polar(0.5 + unit(excess).powi(4), (2.0 * unit(angle)).clamp(-1.57, 1.57));
        let (mut mu, mut least_ratio) = (None, f64::INFINITY);
        for (cell, rate) in CELLS.list.iter().zip(rates) {
            // The exact flow of 0.1μ′ = m − bμ − 0.1μ², with coefficients that the cell allows.
            let (b, m) = (cell.drift[1], s + 0.001 + cell.density[0]);
            let root = (b * b + 0.4 * m).sqrt();
            let (stable, unstable) = ((root - b) / 0.2, (-root - b) / 0.2);
            let start = mu.unwrap_or(stable);
            let ratio = (start - stable) / (start - unstable) * (-root / 0.1 * cell.length).exp();
            let end: Complex64 = (stable - ratio * unstable) / (1.0 - ratio);
            (mu, least_ratio) = (Some(end), least_ratio.min(start.re.min(end.re) / rate));
        }
        (1.0..4.0).contains(&least_ratio)
    }
    check(20, property as fn(_, _) -> _);
}

/// The terms of this bound overlap, so no true eigenfunction would show that one is missing.
#[test]
fn the_comparison_map_on_one_cell_is_that_of_the_lemma() {
    fn property(seed: i16) -> bool {
        let [length, sigma, b, rho, gain, slope, current, ionization, ionization_gain, a, phi, p, k, radius] =
            std::array::from_fn(|i| 10f64.powf((1e3 * unit(seed) * (i + 1) as f64).sin()));
        let (density, drift) = ([sigma; 2], [b; 2]);
        let cell = Cell {
            length,
            is_tail: false,
            density,
            drift,
            ions: mag(rho),
            field_gain: mag(gain),
            slope: mag(slope),
            current: mag(current),
            ionization: mag(ionization),
            ionization_gain: mag(ionization_gain),
        };
        let cells = Cells { list: vec![cell], ..CELLS.clone() };
        let [exact_k, exact_radius] = [k, radius].map(|value| Exact::from_f64(value).unwrap());
        let region = Region::outside(&exact_radius, [&exact_k, &exact_k]);
        let image = Comparison::<Ball>::new(&cells, region).image(&[[a, phi, p]])[0];

        let (d, v) = (0.1, CELLS.constants.speed.estimate());
        let n = least_rates(&cells.list, Ball::from_multi(CELLS.constants.diffusion), k, radius)[0];
        let relax = |source: f64, rate: f64| -source * (-rate * length).exp_m1() / rate;
        let flux = relax((p + gain * a) / d, b / d + n);
        let (z, theta) = (relax(flux, n), relax(((d * k * k + sigma) / radius + 1.0) / d, b / d + n));
        let ions = (ionization * z + ionization_gain * a) / v * length;
        let charges = relax(ions + sigma * z, k);
        let h = relax(slope * phi.min(charges) + k * current * z, k);
        let (w, steep, sideways) =
            (v * (ions + rho * z) + d * sigma * flux, d * sigma * theta * z, d * k * sigma * z);
        let either =
            (charges.min((h + w + sideways) / (sigma + v * k).hypot(radius) + steep) + charges) / 2.0;
        let field = either.min((h + v * k * phi.min(charges) + w) / sigma.hypot(radius) + steep);
        let potential = either.min((h + v * k * field + sideways) / sigma.hypot(radius));
        image
            .into_iter()
            .zip([field, potential, ions])
            .all(|(bound, formula)| (bound.get() / formula - 1.0).abs() < 1e-9)
    }
    check(300, property as fn(_) -> _);
}

#[test]
fn no_region_with_an_eigenvalue_is_excluded() {
    let k = exact("0.144");
    assert!(Region::outside(&exact("0.0518"), [&k, &k]).exclude(&CELLS, &guess_envelopes).is_err());
    assert!(Region::outside(&exact("1.1"), [&k, &k]).exclude(&CELLS, &guess_envelopes).is_ok());
    assert!(Region::beyond(&exact("0.4829")).exclude(&CELLS, &guess_envelopes).is_err());
    assert!(Region::beyond(&exact("1")).exclude(&CELLS, &guess_envelopes).is_ok());
    assert!(Region::beyond(&exact("0")).exclude(&CELLS, &guess_envelopes).is_err());
}

#[test]
fn a_band_covers_the_imaginary_axis_up_to_its_radius() {
    let progress = Progress::default();
    let stage = progress.stage("", 0);
    let path =
        Path::new(LEVEL.reduced(0.0), &CELLS, [&exact("0.2"), &exact("0.9")], &exact("0.5"), &stage).unwrap();
    for y in [-1.0, -0.3, 0.4, 1.0] {
        let top = path.point(2, Complex::constant(2.0), Complex::constant(y)).unwrap();
        assert!(top.s.re.mignitude() == 0.0 && top.s.im.upper() >= 0.5);
        assert_eq!((top.q * top.q - top.k * top.k - top.s * 10.0).mignitude(), 0.0);
    }
}

#[test]
fn a_band_across_the_neutral_wave_number_is_refused() {
    let progress = Progress::default();
    let stage = progress.stage("", 0);
    let y = Axis { nodes: 6, inner: 1.0, outer: 20.0 };
    let is_clear = |first, last, inner| {
        let path =
            Path::new(LEVEL.reduced(0.0), &CELLS, [&exact(first), &exact(last)], &exact("0.5"), &stage)
                .unwrap();
        let arc = Arc::new(&path, [2.99, 3.0]).unwrap();
        let [in_x, in_y] = [Around::X, Around::Y].map(|around| Rim::new(&arc, around, y.outer).unwrap());
        Zeros::locate(&Axes { x: (&in_x, Axis { inner, ..y }), y: Some((&in_y, y)) }).is_ok()
    };
    assert!(is_clear("0.484", "0.488", 1.0) && !is_clear("0.482", "0.486", 1.0));
    // With an inner ellipse, the arc may have zeros at s = 0.
    assert!(is_clear("0.482", "0.486", 1.5));
}

#[test]
fn the_checker_repeats_a_count_and_refuses_broken_plans() {
    let progress = Progress::default();
    let (stage, k) = (progress.stage("", 0), exact("0.4"));
    let plan = search_count(&LEVEL, &k, &stage).unwrap().1;
    let prove = |change: &dyn Fn(&mut CountPlan)| {
        let mut plan = plan.clone();
        change(&mut plan);
        plan.replay(&LEVEL, &k, &stage).map(|count| count.unstable)
    };
    assert_eq!(prove(&|_| ()), Ok(1));
    assert!(prove(&|plan| *plan = CountPlan::default()).is_err());
    assert!(prove(&|plan| plan.radius = exact("-1")).is_err());
    assert!(prove(&|plan| plan.arcs.truncate(2)).is_err());
    assert!(prove(&|plan| plan.arcs[0].end = 1.5).is_err());
    assert!(prove(&|plan| plan.arcs[0].end = f64::NAN).is_err());
    assert!(prove(&|plan| plan.arcs[0].x.nodes = 2).is_err());
    assert!(matches!(prove(&|plan| plan.arcs[0].x.nodes = usize::MAX), Err(Error::BadInput(_))));
}

#[test]
fn the_checker_refuses_a_range_with_a_hole() {
    let progress = Progress::default();
    let stage = progress.stage("", 0);
    let prove = |start, bands| StabilityPlan { start: exact(start), bands }.replay(&LEVEL, &stage);
    let band = |arcs| BandPlan { end: exact("1"), radius: exact("1"), arcs, origin: None };
    let at_one_k = ArcPlan { end: 3.0, x: Axis { nodes: 40, inner: 1.0, outer: 2.0 }, y: None };
    assert!(prove("1", vec![]).is_ok() && prove("0.4", vec![]).is_err());
    assert!(prove("0.4", vec![band(vec![])]).is_err() && prove("0.4", vec![band(vec![at_one_k])]).is_err());
    assert!(matches!(prove("0.4", vec![band(vec![]); 65]), Err(Error::BadInput(_))));
}

#[test]
#[ignore = "long"]
fn the_checker_repeats_an_unstable_band_and_refuses_broken_plans() {
    let progress = Progress::default();
    let stage = progress.stage("", 0);
    let bracket = Bracket { centre: exact("0.48297"), radius: exact("0.0001") };
    let plan = search_instability(&LEVEL, &exact("0.4"), (&LEVEL, &bracket), &stage).unwrap().1;
    let prove = |change: &dyn Fn(&mut StabilityPlan)| {
        let mut plan = plan.clone();
        change(&mut plan);
        plan.replay_instability(&LEVEL, (&LEVEL, &bracket), &stage).map_err(|error| error.to_string())
    };
    assert!(prove(&|_| ()).unwrap().k_0.is_below(Multi::constant(0.483)));
    assert!(prove(&|plan| plan.bands[0].origin = None).unwrap_err().contains("malformed at s = 0"));
    assert!(prove(&|plan| plan.start = exact("0.49")).unwrap_err().contains("no zero"));
    assert!(prove(&|plan| (plan.start, plan.bands) = (exact("1"), vec![])).unwrap_err().contains("neutral"));
    assert!(plan.replay(&LEVEL, &stage).unwrap_err().to_string().contains("neutral"));
}

/// The determinant of the paper's two spaces for s < 0, from its matrix M and arbitrary starts far out.
fn damped_determinants(k: f64, ratios: [f64; 2]) -> [f64; 2] {
    let AnyConnection::Double(front) = LEVEL.front() else { panic!("a fast level") };
    let [v, decay] = [CELLS.constants.speed, CELLS.constants.decay].map(Multi::estimate);
    // The errors of the starts fall only like exp(−k|ξ|), and the determinant is small.
    const STEPS: i32 = 4200;
    let spaces = [(-0.08, 2), (0.08, 3)].map(|(step, dimension)| {
        let places = (0..=2 * STEPS).rev().map(|half_steps| 0.5 * step * f64::from(half_steps));
        let states: Vec<_> =
            places.map(|xi| (xi, front.state(Multi::constant(xi)).map(Multi::estimate))).collect();
        ratios.map(|ratio| {
            let s = 0.1 * k * k * (ratio * ratio - 1.0);
            // Ahead, τ and σ are multiplied by w = exp(Λξ).
            let rate = if step > 0.0 { decay } else { 0.0 };
            let matrix = |(xi, [sigma, rho, e]): (f64, [f64; 3])| {
                let (w, slope) = ((rate * xi).exp(), (v * (rho - sigma) + e * sigma) / 0.1);
                let f = e * (-1.0 / e).exp();
                let gain = sigma * f * (1.0 + 1.0 / e) / e;
                let source = 2.0 * sigma - rho - f + s + 0.1 * k * k;
                let rows = [
                    [rate - 10.0 * (v - e), 10.0 * source, -10.0 * sigma * w, 10.0 * (gain - slope) * w, 0.0],
                    [1.0, rate, 0.0, 0.0, 0.0],
                    [0.0, -f / v / w, s / v, gain / v, 0.0],
                    [0.0, -1.0 / w, 1.0, 0.0, -k * k],
                    [0.0, 0.0, 0.0, -1.0, 0.0],
                ];
                DMatrix::from_fn(5, 5, |i, j| -step * rows[i][j])
            };
            let mut basis =
                DMatrix::from_fn(5, dimension, |i, j| ((1 + i * i + 7 * j * (i + 1)) as f64).sin());
            for states in states.windows(3).step_by(2) {
                let [first, middle, last] = [0, 1, 2].map(|i| matrix(states[i]));
                let a = first * &basis;
                let b = &middle * (&basis + &a * 0.5);
                let c = middle * (&basis + &b * 0.5);
                let d = last * (&basis + &c);
                // R has a positive diagonal, so the orientation is kept.
                basis = (&basis + (a + b * 2.0 + c * 2.0 + d) / 6.0).qr().q();
            }
            basis
        })
    });
    let [behind, ahead] = spaces;
    let joined = |r: usize| {
        DMatrix::from_fn(5, 5, |i, j| if j < 2 { behind[r][(i, j)] } else { ahead[r][(i, j - 2)] })
    };
    [0, 1].map(|r| joined(r).determinant())
}

#[test]
#[ignore = "long"]
fn a_damped_mode_is_a_zero_of_the_papers_determinant() {
    let prove = |ratios: [&str; 2]| DampedZero::prove(&LEVEL, &exact("0.0762"), &ratios.map(exact));
    assert!(prove(["0.987", "0.99"]).is_ok());
    assert!(prove(["0", "0.987"]).is_err() && prove(["0.987", "1.01"]).is_err());
    let [before, after] = damped_determinants(0.0762, [0.987, 0.99]);
    assert!(before * after < 0.0, "{before}, {after}");
}

/// The coarse level has nearer cuts, where the errors of both tails matter.
#[test]
fn the_function_for_damped_modes_agrees_across_precisions_and_obeys_its_bound() {
    let coarse = nitrogen().level(Precision::plain(28)).unwrap();
    for (k, q) in [(0.1, 0.0), (0.1, 0.09), (1.0, 0.5)] {
        let point =
            Spectral::from_steepness(Multi::constant(k), Multi::constant(q), CELLS.constants.diffusion)
                .unwrap();
        let [sharp, rough] =
            [&*LEVEL, &coarse].map(|level| level.damped_value(&point).unwrap() * level.factor(&point));
        assert!(sharp.intersection(rough).is_some() && rough.mignitude() > 0.0, "{sharp:?}, {rough:?}");
        let complex =
            Spectral::from_steepness(Complex::constant(k), Complex::constant(q), CELLS.constants.diffusion)
                .unwrap();
        assert!(LEVEL.damped_bound(&complex).unwrap() >= LEVEL.damped_value(&point).unwrap().mignitude());
    }
}

#[test]
fn no_region_with_a_damped_mode_is_excluded() {
    let excludes =
        |k| Region::damped(&exact(k)).map(|region| region.exclude(&CELLS, &guess_envelopes).is_ok());
    assert_eq!((excludes("0.076"), excludes("15")), ([false; 6], [true; 6]));
    let progress = Progress::default();
    let empty = StabilityPlan { start: exact("0.076"), bands: vec![] };
    assert!(empty.replay_undamped(&LEVEL, &progress.stage("", 0)).is_err());
}
