use super::Expression;
use crate::check::algebra::{Series, Tape};
use crate::check::arithmetic::{Ball, Enclosure, Multi, Scalar};
use crate::testing::{assert_holds, check, holds, precise, unit};

#[test]
fn the_logarithm_of_a_series_holds_its_values() {
    fn property(a: i16, b: i16, c: i16, place: i16) -> bool {
        let terms = [1.0, unit(a) / 4.0, unit(b) / 4.0, unit(c) / 4.0];
        [unit(place).abs(), 1.0].into_iter().all(|t| {
            let truth = terms.iter().rev().fold(precise(0.0), |sum, &c| sum * t + c).ln();
            holds(Series::new(terms.map(Ball::constant).to_vec()).ln().at(Ball::constant(t)), truth)
        })
    }
    check(200, property as fn(_, _, _, _) -> bool);
    let line = Series::monomial(Ball::constant(0.25), 1, 20).shifted(Ball::constant(2.0));
    assert_holds(line.ln().end(), precise(2.25).ln(), 1e-14);
    assert!(!line.clone().shifted(Ball::constant(-2.125)).ln().end().is_defined());
    assert!(!(&line * Ball::constant(-9.0)).shifted(Ball::constant(19.0)).ln().end().is_defined());
}

#[test]
fn a_real_power_has_the_binomial_coefficients() {
    let root = Expression::input(0).pow("1.5".parse::<crate::Exact>().unwrap().into());
    let tape = Tape::<Ball>::new(&[root.clone(), root.derivative(0)], 64);
    assert_holds(tape.at(&[Ball::constant(4.0)])[1], precise(3.0), 1e-13);
    let mut jet = tape.jet();
    // (4 + t)^1.5 = 8 + 3t + 3t²/16 − t³/128 + …
    for (n, (input, truth)) in
        [(4.0, 8.0), (1.0, 3.0), (0.0, 0.1875), (0.0, -0.0078125)].into_iter().enumerate()
    {
        jet.advance(n, |_| Ball::constant(input));
        assert_holds(jet.output(0), precise(truth), 1e-13);
    }
    assert!(!tape.at(&[Ball::between(0.0, 1.0)])[0].is_defined());
}

#[test]
fn shared_parts_are_handled_once() {
    // Written out, this has 2⁶⁰ factors.
    let power = (0..60).fold(Expression::input(0), |base, _| base.clone() * base);
    let slope = power.derivative(0);
    assert_holds(
        Tape::<Multi>::new(std::slice::from_ref(&slope), 127).at(&[precise(1.0)])[0],
        precise(2f64.powi(60)),
        0.0,
    );
    assert_eq!(slope.to_float_function()(1.0), 2f64.powi(60));
}

/// The supremum of exp(−a/x)/x⁴ on (0, 1] lies at x = a/4 for a < 4, and else at 1.
#[test]
fn the_bound_of_a_flat_function_is_its_supremum() {
    let flat = (Expression::from(-1) / Expression::input(0)).exp();
    for (cut, supremum) in [(0.125, precise(-8.0).exp()), (1.0, precise(-4.0).exp() * 256.0)] {
        let bound = flat.germ(precise(cut), 2, 4).unwrap().series(4).unwrap().coefficient(4);
        assert!(bound.contains(supremum) && bound.upper() < 1.000001 * supremum.upper(), "{bound:?}");
    }
}
