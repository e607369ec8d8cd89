//! The eigenfunction.

use crate::support::{Folder, assert_json_agrees, exact, front, parameters, run};
use streamer_evans::approx::{Medium, simulation};
use streamer_evans::{Bounds, Error, Exact, Front, Mode, Options, Progress};

fn position(xi: f64) -> Exact {
    exact(&format!("{xi:.6}"))
}

fn enclosures(mode: &Mode, xi: &Exact) -> [Bounds; 4] {
    let at = mode.at(xi).unwrap();
    [at.sigma, at.rho, at.field, at.potential]
}

/// (σ, ρ, E, φ).
fn values(mode: &Mode, xi: f64) -> [f64; 4] {
    enclosures(mode, &position(xi)).map(Bounds::midpoint)
}

/// (σ₀, ρ₀, E₀), and the derivative (σ₀′, ρ₀′, E₀′, −E₀) of the front from its equations, for Townsend's law.
fn front_at(front: &Front, xi: f64) -> ([f64; 3], [f64; 4]) {
    let at = front.profile(&position(xi)).unwrap();
    let [sigma, rho, field] = [at.sigma, at.rho, at.field].map(Bounds::midpoint);
    let (v, d) = (front.v_star().midpoint(), front.parameters().diffusion().to_f64());
    let rate = -field * (1.0 / field).exp();
    ([sigma, rho, field], [(v * rho - (v + field) * sigma) / d, -sigma * rate / v, rho - sigma, -field])
}

/// By differences, in the variables of the paper, which the code does not use. The second rate is negative.
#[test]
fn it_solves_the_linearised_equations_and_decays() {
    let options = Options::default().with_digits(12).unwrap();
    let front = Front::prove_with(&parameters("-1", "0.1", "townsend"), options).unwrap();
    let (v, d, h) = (front.v_star().midpoint(), 0.1, 0.01);
    for k in [0.144, 0.6] {
        let mode = front.mode(&position(k)).unwrap();
        let s = mode.growth().s().midpoint();
        for xi in [-20.0, -6.0, -1.5, 0.0, 0.7, 1.04, 3.0] {
            let w = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|step| values(&mode, xi + step * h));
            let difference =
                |i: usize, weights: [f64; 5]| (0..5).map(|j| weights[j] * w[j][i]).sum::<f64>() / 12.0;
            let slopes = [0, 1, 2, 3].map(|i| difference(i, [1.0, -8.0, 0.0, 8.0, -1.0]) / h);
            let bend = difference(0, [-1.0, 16.0, -30.0, 16.0, -1.0]) / (h * h);
            let (([sigma_0, rho_0, field_0], [tau_0, ..]), [sigma, rho, field, phi]) =
                (front_at(&front, xi), w[2]);
            let alpha = (1.0 / field_0).exp();
            let (rate, gain) = (-field_0 * alpha, sigma_0 * alpha * (1.0 - 1.0 / field_0));
            let electrons = (d * k * k + s + 2.0 * sigma_0 - rho_0 - rate) * sigma - sigma_0 * rho
                + (gain - tau_0) * field;
            let residuals = [
                d * bend + (v + field_0) * slopes[0] - electrons,
                v * slopes[1] - (s * rho - rate * sigma + gain * field),
                slopes[2] - (rho - sigma - k * k * phi),
                slopes[3] + field,
            ];
            assert!(residuals.iter().all(|residual| residual.abs() < 1e-7), "{k} {xi}: {residuals:?}");
        }
        assert!((values(&mode, 0.0)[1] - front_at(&front, 0.0).1[1]).abs() < 1e-10);
        // Ahead only the Laplace mode is left, and behind only the ions that the front has made.
        let [sigma, rho, field, phi] = values(&mode, 12.0);
        assert!([sigma, rho, field - k * phi].iter().all(|rest| rest.abs() < 1e-6 * phi), "{k}");
        let rear_rate = (values(&mode, -59.0)[1] / values(&mode, -60.0)[1]).ln();
        assert!((rear_rate - s / v).abs() < 1e-6, "{k}: {rear_rate}");
    }
}

/// Corollary V4. The paper's u₀′ + E∞e₅ has the same densities and field, and a potential that is lower by |E∞|.
#[test]
fn long_waves_displace_the_front() {
    let front = front("-2", "0.1");
    for k in [1e-3, 1e-4] {
        let mode = front.mode(&position(k)).unwrap();
        let distances = (-10..=10).flat_map(|step| {
            let xi = 0.5 * f64::from(step);
            values(&mode, xi).into_iter().zip(front_at(&front, xi).1).map(|(own, limit)| (own - limit).abs())
        });
        let distance = distances.fold(0.0, f64::max);
        assert!(20.0 * k < distance && distance < 35.0 * k, "{k}: {distance}");
    }
}

#[test]
#[ignore = "long"]
fn more_digits_narrow_the_same_function() {
    let options = Options::default().with_digits(16).unwrap();
    let fine = Front::prove_with(&parameters("-1", "0.1", "townsend"), options).unwrap();
    let [fine, rough] = [&fine, &front("-1", "0.1")].map(|front| front.mode(&exact("0.3")).unwrap());
    for xi in ["-50", "-7.3", "-1/3", "0", "1", "4.5", "11"].map(exact) {
        for (fine, rough) in enclosures(&fine, &xi).into_iter().zip(enclosures(&rough, &xi)) {
            assert!(
                fine.overlaps(rough) && fine.width() < 1e-16 && rough.width() < 1e-6,
                "{xi}: {fine} {rough}"
            );
        }
    }
    assert!(matches!(rough.at(&exact("1e3")), Err(Error::BadInput(_))));
}

#[test]
fn the_command_writes_a_table_and_a_plot() {
    let folder = Folder::new();
    let json = folder.run("mode --field -1 --diffusion 0.1 -k 0.144 --json --csv m.csv --plot m.svg").json();
    assert_json_agrees(&json["s"], "0.0518992245761");
    let table = folder.read("m.csv");
    let (header, rows) = table.split_once('\n').unwrap();
    assert_eq!(header, "xi,sigma_lo,sigma_hi,rho_lo,rho_hi,field_lo,field_hi,potential_lo,potential_hi");
    let rows: Vec<Vec<_>> = rows.lines().map(|row| row.split(',').map(exact).collect()).collect();
    assert!(rows.len() > 390 && rows.is_sorted_by(|a, b| a[0] < b[0]));
    let mode = front("-1", "0.1").mode(&exact("0.144")).unwrap();
    for row in rows.iter().step_by(40) {
        for (ends, value) in row[1..].chunks(2).zip(enclosures(&mode, &row[0])) {
            assert_eq!(ends, [exact(&value.lower_decimal()), exact(&value.upper_decimal())]);
        }
    }
    assert!(["electrons σk", "potential φk"].iter().all(|label| folder.read("m.svg").contains(label)));
}

#[test]
fn a_mode_that_does_not_exist_says_why() {
    run("mode --field -1 --diffusion 0.1 -k 0").assert_fails(2, "derivative of the front");
    run("mode --field -1 --diffusion 0.1 -k -1").assert_fails(2, "wave number");
    run("mode --field -1 --diffusion 0 -k 1").assert_fails(1, "needs D > 0");
    assert!(matches!(front("-1", "0.1").mode(&exact("0.9")), Err(Error::NoSuchQuantity(_))));
}

/// The derivative of the front does not change the maximum of σ, so from there the amplitude starts at 0.
#[test]
#[ignore = "long"]
fn a_simulation_from_the_mode_has_no_transient() {
    let front = front("-1", "0.1");
    let (medium, modes) =
        (Medium::from_parameters(front.parameters()).unwrap(), [front.mode(&exact("0.25")).unwrap()]);
    let mut options = simulation::Options::default();
    (options.delta, options.duration) = (Some(1e-6), Some(100.0));
    let estimate =
        simulation::growth_rates_from(&medium, &modes, &options, &Progress::default()).remove(0).unwrap();
    let s = modes[0].growth().s().midpoint();
    let levels: Vec<_> =
        estimate.history.iter().map(|sample| sample.amplitude * (-s * sample.time).exp()).collect();
    assert!(levels.iter().all(|level| (level / levels[0] - 1.0).abs() < 0.01), "{levels:?}");
}

#[test]
#[ignore = "long"]
fn the_command_simulates_from_the_mode() {
    let arguments = "simulate --field -1 --diffusion 0.1 -k 0.25 --json";
    let [plain, from_mode] = ["", "--from-mode"].map(|flag| run(&format!("{arguments} {flag}")).json());
    let miss = |json: &serde_json::Value| {
        (json["s_estimate"].as_f64().unwrap() - json["s"]["lo"].as_str().unwrap().parse::<f64>().unwrap())
            .abs()
    };
    assert!(miss(&from_mode) < from_mode["error_estimate"].as_f64().unwrap(), "{from_mode}");
    assert_ne!(plain["s_estimate"], from_mode["s_estimate"]);
}
