use super::*;
use crate::check::arithmetic::{Ball, Enclosure, Mag, Multi, Scalar};
use crate::testing::{assert_holds, check, holds, mag, precise, unit};
use nalgebra::DMatrix;

type Seeds = (i16, i16, i16, i16);

/// A cubic with values between 1/4 and 7/4, at an order so low that remainders matter.
fn cubic((a, b, c, _): Seeds) -> [f64; 4] {
    [1.0, unit(a) / 4.0, unit(b) / 4.0, unit(c) / 4.0]
}

fn series(coefficients: [f64; 4]) -> Series<Ball> {
    Series::new(coefficients.map(Ball::constant).to_vec())
}

fn value(coefficients: [f64; 4], t: f64) -> Multi {
    coefficients.iter().rev().fold(precise(0.0), |sum, &c| sum * t + c)
}

#[test]
fn series_operations_hold_their_results() {
    fn property(first: Seeds, second: Seeds) -> bool {
        let (p, q) = (cubic(first), cubic(second));
        let (a, b) = (series(p), series(q));
        [unit(first.3).abs(), 1.0].into_iter().all(|t| {
            let (x, y, at) = (value(p, t), value(q, t), |series: Series<Ball>| series.at(Ball::constant(t)));
            let antiderivative =
                (0..4).rev().fold(precise(0.0), |sum, n| (sum + precise(p[n]) / (n + 1) as f64) * t);
            holds(at(&a * &b), x * y)
                && holds(at(&a - &b), x - y)
                && holds(at(a.recip()), precise(1.0) / x)
                && holds(at((&a * Ball::constant(6.0)).exp()), (x * 6.0).exp())
                && holds(at(a.truncated(1)), x)
                && holds(at(a.integral()), antiderivative)
                && holds(
                    at((&a * &b)
                        .restricted(Segment::REVERSED)
                        .restricted(Segment::new(0, Segment::GRAINS / 2).unwrap())),
                    value(p, 1.0 - t / 2.0) * value(q, 1.0 - t / 2.0),
                )
                && holds(a.range(), x)
                && x.lower() <= a.real_part_bound().upper()
        })
    }
    check(300, property as fn(_, _) -> bool);
}

#[test]
fn series_remainders_are_sharp_and_vanish_at_zero() {
    let line = Series::monomial(Ball::constant(0.5), 1, 12).shifted(Ball::one());
    assert_holds(line.exp().end(), precise(1.5).exp(), 2e-13);
    assert_holds(line.recip().at(Ball::constant(0.125)), precise(1.0) / 1.0625, 3e-15);
    assert!(!line.shifted(Ball::constant(-1.25)).recip().end().is_defined());
}

#[test]
fn formulas_are_differentiated_and_expanded() {
    let x = Expression::input(0);
    let formula = x.clone().powi(3) * (Expression::from(-1) / x).exp();
    let tape = Tape::<Ball>::new(&[formula.clone(), formula.derivative(0)], 64);
    let decay = precise(-0.5).exp();
    assert_holds(tape.at(&[Ball::constant(2.0)])[1], decay * 14.0, 1e-13);
    let mut jet = tape.jet();
    [2.0, 1.0, 0.0].into_iter().enumerate().for_each(|(n, c)| jet.advance(n, |_| Ball::constant(c)));
    // The second derivative is (6x + 4 + 1/x)·exp(−1/x).
    assert_holds(jet.output(0), decay * 8.25, 1e-13);
    assert!((formula.to_float_function()(2.0) - 8.0 * decay.estimate()).abs() < 1e-14);
}

fn filled(seeds: &[i16], rows: usize, columns: usize, skip: usize) -> DMatrix<Ball> {
    let seed = |index: usize| seeds.get(index % seeds.len().max(1)).map_or(0.5, |&seed| unit(seed));
    DMatrix::from_fn(rows, columns, |i, j| Ball::constant(seed(skip + 7 * i + j) + (i * j % 3) as f64))
}

fn wedge_of_columns(space: &Exterior, matrix: &DMatrix<Ball>) -> Vec<Ball> {
    space.wedge(&matrix.as_slice().chunks(matrix.nrows()).collect::<Vec<_>>())
}

fn agree(a: &[Ball], b: &[Ball]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(&a, &b)| (a - b).mignitude() == 0.0 && (a - b).magnitude() < 1e-9)
}

#[test]
fn exterior_powers_obey_their_defining_identities() {
    fn property(seeds: Vec<i16>, degree: u8) -> bool {
        let degree = usize::from(degree % 4 + 1);
        let (space, a, w) = (Exterior::new(5, degree), filled(&seeds, 5, 5, 0), filled(&seeds, 5, degree, 3));
        let (form, images) = (
            wedge_of_columns(&space, &w),
            DMatrix::from_vec(
                5,
                degree,
                w.as_slice().chunks(5).flat_map(|column| apply(&a, column)).collect(),
            ),
        );
        let mut derived = vec![Ball::zero(); form.len()];
        for InducedEntry { row, column, source, negative } in induced_entries(5, degree).iter().copied() {
            derived[row] = derived[row] + a[source] * form[column] * if negative { -1.0 } else { 1.0 };
        }
        let with_image = |j| {
            wedge_of_columns(&space, &w.map_with_location(|r, c, x| if c == j { images[(r, c)] } else { x }))
        };
        let leibniz: Vec<_> =
            (0..form.len()).map(|i| Ball::sum((0..degree).map(|j| with_image(j)[i]))).collect();

        let left = filled(&seeds, 5, 5 - degree, 11);
        let square = DMatrix::from_iterator(5, 5, left.iter().chain(&w).copied());
        let paired = space.pair(&wedge_of_columns(&Exterior::new(5, 5 - degree), &left), &form);
        agree(&derived, &leibniz)
            && agree(&space.map(&a, &form), &wedge_of_columns(&space, &images))
            && (paired.estimate() - square.map(Ball::estimate).determinant()).abs() < 1e-9
    }
    check(100, property as fn(_, _) -> bool);
}

#[test]
fn majorant_exponentials_are_upper_bounds_and_sharp() {
    fn property(first: i16, second: i16, coupling: i16, stiffness: u8) -> bool {
        // For M = [a, c; 0, b] the corner of g(M) is c·(g(a) − g(b))/(a − b).
        let (a, b, c) = (
            1.0 + unit(first) / 2.0,
            unit(second) / 2.0 - [1.0, 1e3, 1e9, 1e18][usize::from(stiffness % 4)],
            1.5 + unit(coupling),
        );
        let majorant = Majorant::new(2, |i| Ball::constant([a, b][i]), |i, _| mag([c, 0.0][i]));
        let corner = |g: fn(Multi) -> Multi| (g(precise(a)) - g(precise(b))) * c / (precise(a) - b);
        let within = |bound: f64, truth: Multi, factor: f64| {
            truth.is_below(precise(bound)) && bound < factor * truth.lower()
        };
        let (growth, mean) = majorant.growth().unwrap();
        let [growth, mean] = [growth, mean].map(|sizes| {
            DMatrix::from_vec(2, 2, [[1.0, 0.0], [0.0, 1.0]].map(|unit| sizes.apply(&unit.map(mag))).concat())
                .map(Mag::get)
        });
        within(growth[(0, 1)], corner(Multi::exp), 1.01)
            && within(growth[(0, 0)], precise(a).exp(), 1.01)
            && within(mean[(0, 1)], corner(|x| (x.exp() - 1.0) / x), 1.3)
            && within(mean[(0, 0)], (precise(a).exp() - 1.0) / a, 1.3)
            && within(majorant.carry(vec![Mag::ZERO, Mag::ONE]).unwrap()[0].get(), corner(Multi::exp), 1.01)
            && growth[(1, 0)] < 1e-200
    }
    check(100, property as fn(_, _, _, _) -> bool);
}

/// A slow component that feeds itself through a fast one grows at the rate 2, in any units.
#[test]
fn a_loop_through_a_stiff_component_is_counted_sharply() {
    for (stiffness, unit) in [(1e4, 1.0), (1e18, 1.0), (1e10, 1e-25)] {
        let coupling = |i: usize, _| mag([2.0 * stiffness * unit, 1.0 / unit][i]);
        let majorant = Majorant::new(2, |i| Ball::constant([0.0, -stiffness][i]), coupling);
        let growth = majorant.carry(vec![Mag::ONE, Mag::ZERO]).unwrap()[0].get().ln();
        assert!((2.0 - 8.0 / stiffness..2.05).contains(&growth), "{growth} at {stiffness}");
    }
    let oscillator = Majorant::new(2, |_| Ball::zero(), |_, _| mag(20.0));
    let growth = oscillator.carry(vec![Mag::ONE; 2]).unwrap()[0].get().ln();
    assert!((20.0..20.1).contains(&growth), "{growth}");
}

#[test]
fn a_steady_bound_needs_a_rate_above_the_growth() {
    let majorant =
        Majorant::<Ball>::of(&DMatrix::from_row_slice(2, 2, &[-1.0, -2.0, 2.0, -1.0].map(Ball::constant)));
    let forcing = [Ball::constant(-3.0); 2];
    assert_eq!(majorant.steady_bound(Ball::constant(0.99), &forcing), None);
    assert!(
        majorant
            .steady_bound(Ball::constant(2.0), &forcing)
            .unwrap()
            .iter()
            .all(|w| (3.0..3.0001).contains(&w.get()))
    );
}

#[test]
fn chebyshev_polynomials_hold_their_values() {
    fn property(seeds: Vec<i16>, place: i16) -> bool {
        let p =
            Chebyshev::new(seeds.iter().take(6).map(|&c| precise(unit(c))).chain([precise(1.0)]).collect());
        let (x, count) = (precise(unit(place) / 2.0), p.coefficients().len());
        let again = Chebyshev::interpolate(
            &[Chebyshev::nodes(count, 255).into_iter().map(|x| p.at(x)).collect()],
            255,
        );
        let slope = (p.at(x + 1e-30) - p.at(x - 1e-30)) / 2e-30;
        holds((&p * &p).at(x), p.at(x) * p.at(x))
            && holds(again[0].at(x), p.at(x))
            && (p.derivative().at(x) - slope).magnitude() < 1e-40
            && [-0.4, 0.1, 0.4]
                .into_iter()
                .all(|offset| p.range(x.widen(mag(0.4))).contains(p.at(x + offset)))
            && p.around(x.widen(mag(2.0))).contains(p.at(x - 1.99))
            && p.at(precise(1.25)).lower() <= p.norm(2.0).upper()
    }
    check(100, property as fn(_, _) -> bool);
}

#[test]
fn the_range_of_a_flat_polynomial_counts_its_third_derivative() {
    let cube = Chebyshev::new([0.0, 0.75, 0.0, 0.25].map(precise).to_vec());
    assert_holds(cube.range(Multi::between(-0.25, 0.25)), precise(1.0) / 64.0, 0.05);
}

#[test]
fn a_geometric_series_is_an_upper_bound_and_sharp() {
    fn property(seeds: Vec<i16>) -> bool {
        let matrix = filled(&seeds, 5, 5, 0).map(|entry| entry.estimate().abs() / 32.0);
        let series = Sizes::<Ball>::from_fn(5, |i, j| mag(matrix[(i, j)])).geometric_series().unwrap();
        let truth = solve(precise(1.0), &matrix.map(precise), vec![precise(1.0); 5]).unwrap();
        series
            .apply(&[Mag::ONE; 5])
            .into_iter()
            .zip(truth)
            .all(|(bound, truth)| (truth.upper()..1.2 * truth.upper()).contains(&bound.get()))
    }
    check(100, property as fn(_) -> bool);
    assert!(Sizes::<Ball>::diagonal(2, mag(0.6)).geometric_series().is_none());
    assert!(Majorant::new(2, |_| Ball::one(), |i, _| [Mag::ONE, Mag::INFINITY][i]).growth().is_none());
}
