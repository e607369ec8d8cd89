//! Agreement with an independent floating-point solver, and the widths of the enclosures.

use crate::support::{assert_agrees, exact, front, parameters};
use std::cell::OnceCell;
use streamer_evans::{Bounds, Curve, Error, Front, Options, Slope};

/// A row of `reference.csv`. Its values are good to about a unit in the last digit.
#[derive(serde::Deserialize)]
struct Row {
    quantity: String,
    field: String,
    diffusion: String,
    k: String,
    value: String,
    ionization: String,
}

/// The rows with D > 0 for these quantities.
fn rows(quantities: &[&str]) -> Vec<Row> {
    let reader = csv::Reader::from_reader(include_str!("../reference.csv").as_bytes());
    let rows = reader.into_deserialize::<Row>().map(Result::unwrap);
    let rows: Vec<_> =
        rows.filter(|row| quantities.contains(&row.quantity.as_str()) && row.diffusion != "0").collect();
    assert!(!rows.is_empty());
    rows
}

/// A front, and its curve and slope once they are needed.
struct Proofs<'a> {
    front: &'a Front,
    curve: OnceCell<Curve>,
    slope: OnceCell<Slope>,
}

impl<'a> Proofs<'a> {
    fn of(front: &'a Front) -> Self {
        Self { front, curve: OnceCell::new(), slope: OnceCell::new() }
    }
}

impl Row {
    fn prove(&self, options: Options) -> Front {
        Front::prove_with(&parameters(&self.field, &self.diffusion, &self.ionization), options).unwrap()
    }

    fn digits(&self) -> u32 {
        self.value.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count() as u32
    }

    fn enclosure(&self, Proofs { front, curve, slope }: &Proofs) -> Bounds {
        let curve = || curve.get_or_init(|| front.curve().unwrap());
        let slope = || slope.get_or_init(|| front.slope().unwrap());
        match self.quantity.as_str() {
            "sigma_minus" => front.sigma_minus(),
            "c_star" => slope().c_star(),
            "c_three_halves" => slope().c_three_halves(),
            "s" => front.growth(&exact(&self.k)).unwrap().s(),
            "k_max" => curve().k_max(),
            "s_max" => curve().s_max(),
            "k_0" => curve().k_0(),
            "k_end" => curve().k_end(),
            other => panic!("unknown quantity {other}"),
        }
    }

    fn check_default_accuracy(&self) {
        let front = match self.ionization.as_str() {
            "townsend" => front(&self.field, &self.diffusion),
            _ => self.prove(Options::default()).into(),
        };
        let proofs = Proofs::of(&front);
        let value = self.enclosure(&proofs);
        assert_agrees(value, &self.value);
        let is_narrow = match self.quantity.as_str() {
            "sigma_minus" => value.relative_width() <= 1e-11,
            "k_max" => value.relative_width() <= 1e-7,
            "c_three_halves" => value.width() <= 1e-9 * proofs.front.c_star().lower(),
            _ => value.relative_width() <= 1e-9,
        };
        assert!(is_narrow, "{} at ({}, {}) is {value}", self.quantity, self.field, self.diffusion);
    }
}

const CURVE: [&str; 6] = ["k_max", "s_max", "k_0", "k_end", "c_star", "c_three_halves"];

#[test]
fn fronts_and_growth_rates_agree() {
    rows(&["sigma_minus", "s"]).iter().for_each(Row::check_default_accuracy);
}

#[test]
fn curves_and_slopes_agree() {
    rows(&CURVE)
        .iter()
        .filter(|row| ["-1", "-2", "-0.12"].contains(&row.field.as_str()) && row.diffusion == "0.1")
        .for_each(Row::check_default_accuracy);
}

#[test]
#[ignore = "long"]
fn all_curves_and_slopes_agree() {
    rows(&CURVE).iter().for_each(Row::check_default_accuracy);
}

#[test]
fn thirty_digits_of_a_growth_rate_agree() {
    let row = rows(&["s"]).into_iter().find(|row| row.k == "0.144").unwrap();
    let s = row.enclosure(&Proofs::of(&row.prove(Options::default().with_digits(30).unwrap())));
    assert_agrees(s, &row.value);
    assert!(s.relative_width() <= 1e-30);
}

/// Rows that one proof serves share it, at the digits of the longest.
#[test]
#[ignore = "long"]
fn every_digit_agrees() {
    let groups = [&["sigma_minus"][..], &["s"], &CURVE[..4], &CURVE[4..]];
    for mut rows in groups.map(rows) {
        let key = |row: &Row| [&row.diffusion, &row.field, &row.ionization, &row.k].map(String::clone);
        rows.sort_by_key(key);
        for group in rows.chunk_by(|a, b| key(a) == key(b)) {
            let digits = group.iter().map(Row::digits).max().unwrap();
            let front = group[0].prove(Options::default().with_digits(digits).unwrap());
            let proofs = Proofs::of(&front);
            for row in group {
                let value = row.enclosure(&proofs);
                assert_agrees(value, &row.value);
                assert!(value.relative_width() <= 0.1f64.powi(digits as i32), "{value}");
                eprintln!("{} at ({}, {}) agrees to {digits} digits", row.quantity, row.field, row.diffusion);
            }
        }
    }
}

#[test]
fn the_tube_holds_the_growth_rates_and_their_signs() {
    let front = front("-1", "0.1");
    let curve = front.curve().unwrap();
    assert!(curve.tube_height() <= 1e-7 * curve.s_max().lower());
    for row in rows(&["s"])
        .iter()
        .filter(|row| (&*row.field, &*row.diffusion, &*row.ionization) == ("-1", "0.1", "townsend"))
    {
        let s = curve.at(&exact(&row.k)).unwrap();
        assert_agrees(s, &row.value);
        assert!(s.width() <= curve.tube_height());
    }
    let over = |from, to| curve.over(&exact(from), &exact(to)).unwrap();
    assert!(over("1e-30", "0.4829").lower() > 0.0 && over("0.483", "0.8567").upper() < 0.0);
    assert!(over("0.1", "0.25").contains(&exact("0.0518992734")) && over("0", "0").width() == 0.0);
    assert!(matches!(curve.at(&exact("0.8568")), Err(Error::NoSuchQuantity(_))));
}

#[test]
fn the_curve_does_not_depend_on_the_number_of_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let again = pool.install(|| Front::prove(&parameters("-1", "0.1", "townsend")).unwrap().curve().unwrap());
    let numbers =
        |curve: Curve| ([curve.k_max(), curve.s_max(), curve.k_0(), curve.k_end()], curve.tube_height());
    assert_eq!(numbers(again), numbers(front("-1", "0.1").curve().unwrap()));
}

#[test]
fn the_small_k_remainder_is_true_and_within_a_factor_two() {
    let front = front("-2", "0.1");
    let (slope, curve) = (front.slope().unwrap(), front.curve().unwrap());
    assert!(
        slope.c_star().overlaps(front.c_star())
            && slope.c_three_halves().overlaps(slope.c_three_halves_closed_form())
    );
    let constant = slope.remainder_constant();
    assert!(
        slope.k_1().to_f64() >= curve.k_max().upper() / 10.0 && constant.upper() <= 2.0 * constant.lower()
    );
    for k in ["1e-6", "0.001", "0.025"].map(exact) {
        let (s, k) = (front.growth(&k).unwrap().s().midpoint(), k.to_f64());
        let expansion =
            front.c_star().midpoint() * k + slope.c_three_halves_closed_form().midpoint() * k.powf(1.5);
        assert!((0.3 * constant.upper()..=constant.upper()).contains(&((s - expansion).abs() / (k * k))));
    }
}
