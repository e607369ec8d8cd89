use super::*;
use crate::testing::{check, exact, holds, mag, multi, precise, unit};
use quickcheck::{Arbitrary, Gen};
use rug::Rational;

/// A set `high + low ± radius`, with sizes that are moderate, nearly equal, or extreme.
#[derive(Clone, Copy, Debug)]
struct Operand {
    high: f64,
    low: f64,
    radius: f64,
}

impl Arbitrary for Operand {
    fn arbitrary(source: &mut Gen) -> Self {
        let random = |source: &mut Gen| (u64::arbitrary(source) >> 11) as f64 / (1u64 << 52) as f64 - 1.0;
        let pick = |source: &mut Gen, options: &[f64]| *source.choose(options).unwrap();
        let size = pick(source, &[1.0, 1.0, 1.0, 1.0, 1e-8, 1e8, 1e-160, 1e-300, 1e-320, 1e154, 1e308, 0.0]);
        let high =
            size * (pick(source, &[1.0, -1.0]) * 0.75 + random(source) * pick(source, &[0.25, 1e-12, 1.0]));
        let low = high * random(source) * pick(source, &[0.0, 1e-17]);
        Self {
            high,
            low,
            radius: size * random(source).abs() * pick(source, &[0.0, 0.0, 0.0, 1e-30, 1e-10, 1.0]),
        }
    }
}

fn rational(value: f64) -> Rational {
    Rational::from_f64(value).unwrap()
}

impl Operand {
    fn enclose<T: Backend>(self) -> T {
        let centre = if self.low == 0.0 { T::constant(self.high) } else { T::constant(self.high) + self.low };
        if self.radius == 0.0 { centre } else { centre.widen(mag(self.radius)) }
    }

    /// The two ends, where sums, products and quotients are extreme.
    fn ends(self) -> [Rational; 2] {
        [-self.radius, self.radius].map(|offset| rational(self.high) + rational(self.low) + rational(offset))
    }

    fn is_moderate(self) -> bool {
        (1e-9..1e9).contains(&self.high.abs()) && self.radius < 1e-3 * self.high.abs()
    }
}

/// Decided exactly, for the enclosure and for its bounds in `f64`.
fn contains<T: Backend>(value: T, truth: &Rational) -> bool {
    let size = truth.clone().abs();
    let by_bounds = value.lower() <= *truth
        && value.upper() >= *truth
        && value.magnitude().get() >= size
        && value.mignitude() <= size;
    by_bounds && value.to_multi().endpoints().is_none_or(|(lower, upper)| lower <= *truth && upper >= *truth)
}

fn operations_contain_exact_results<T: Backend>(a: Operand, b: Operand) -> bool {
    let (x, y) = (a.enclose::<T>(), b.enclose::<T>());
    let results = [x + y, x - y, x * y, x / y];
    let defined = !(a.is_moderate() && b.is_moderate()) || results.iter().all(|result| result.is_defined());
    let pairs = a.ends().into_iter().flat_map(|p| b.ends().map(|q| (p.clone(), q)));
    defined
        && pairs.into_iter().all(|(p, q)| {
            let quotient =
                if q == 0 { !results[3].is_defined() } else { contains(results[3], &(p.clone() / &q)) };
            let others = [p.clone() + &q, p.clone() - &q, p.clone() * &q];
            quotient
                && contains(-x, &-p)
                && results.iter().zip(&others).all(|(&result, truth)| contains(result, truth))
        })
}

fn sums_of_products_contain_exact_results<T: Backend>(
    terms: Vec<(Operand, Operand, u8)>,
    cancel: bool,
) -> bool {
    let mut terms: Vec<_> = terms.into_iter().filter(|(a, b, _)| (a.high * b.high).abs() < 1e20).collect();
    if cancel {
        let negated = |&(a, b, ends): &(Operand, Operand, u8)| (Operand { high: -a.high, ..a }, b, ends);
        terms.extend(terms.iter().map(negated).collect::<Vec<_>>());
    }
    let sum = T::dot(terms.iter().map(|(a, b, _)| (a.enclose(), b.enclose())));
    let product = |(a, b, ends): &(Operand, Operand, u8)| {
        a.ends()[usize::from(ends & 1)].clone() * &b.ends()[usize::from(ends >> 1 & 1)]
    };
    contains(sum, &terms.iter().map(product).sum())
}

fn functions_contain_precise_results<T: Backend>(a: Operand) -> bool {
    let x = a.enclose::<T>();
    let agrees = |value: T, truth: Multi| !value.is_defined() || holds(value, truth);
    let is_defined = !a.is_moderate() || (x * x).sqrt().is_defined();
    is_defined
        && a.ends().iter().all(|end| {
            let end = Multi::from_rational(end, 700);
            let trigonometric = a.high.abs() > 1e9
                || agrees(x.cos_sin().0, end.cos_sin().0) && agrees(x.cos_sin().1, end.cos_sin().1);
            agrees(x.sqrt(), end.sqrt())
                && agrees(x.exp(), end.exp())
                && agrees(x.ln(), end.ln())
                && trigonometric
        })
}

fn conversions_contain_their_source<T: Backend>(a: Operand) -> bool {
    let third = Multi::from_rational(&Rational::from((1, 3)), 200);
    let value = T::from_multi(a.enclose::<Multi>().with_precision(200) * third);
    let [left, right] = [a.high, a.high + a.radius].map(|end| if end.is_finite() { end } else { a.high });
    a.ends().into_iter().all(|end| contains(value, &(end / 3)))
        && [left, right].into_iter().all(|end| contains(T::between(left, right), &rational(end)))
}

fn upper_bounds_exceed_exact_results<T: Backend>(a: Operand, b: Operand, c: Operand) -> bool {
    let [x, y, z] = [a, b, c].map(|operand| operand.high.abs());
    let (bound, truth) =
        (T::mul_add_up(mag(x), mag(y), mag(z)).get(), rational(x) * rational(y) + rational(z));
    let rough = T::from_rough(a.enclose::<T>().to_rough());
    bound >= truth
        && T::long_sum_up([x, y, z].map(mag)).get() >= rational(x) + rational(y) + rational(z)
        && (mag(x) * mag(y) + mag(z)).get() >= truth
        && bound <= (x * y + z) * (1.0 + 1e-14) + 1e-280
        && a.ends().iter().all(|end| contains(rough, end))
}

fn faults_are_closed<T: Backend>() {
    assert_eq!(T::mul_add_up(Mag::ZERO, Mag::INFINITY, Mag::ONE), f64::INFINITY);
    // Step lengths divide by magnitudes, so −0 would make them negative.
    assert!([T::zero(), -T::zero()].into_iter().all(|zero| zero.size().is_sign_positive()));
    let (tiny, around_zero, one) = (T::constant(1e-200), T::between(-1.0, 4.0), T::one());
    assert!((tiny * tiny).upper() > 0.0 && T::dot([(tiny, tiny)]).upper() > 0.0);
    assert!(T::from_multi(multi("1e-400")).upper() > 0.0);
    assert!(contains(T::from_multi(multi("0.1")), &Rational::from((1, 10))));
    assert!(
        contains(around_zero * around_zero, &Rational::from(16)) && (around_zero * around_zero).is_defined()
    );
    let infinite = T::constant(f64::INFINITY);
    for undefined in [
        one / T::zero(),
        one / around_zero,
        around_zero.sqrt(),
        infinite,
        T::between(1.0, 0.0),
        T::constant(f64::NAN),
    ] {
        let zero = T::zero();
        for value in [
            undefined,
            undefined * zero,
            zero * undefined,
            one / undefined,
            (-undefined).exp(),
            undefined.widen(mag(1.0)),
            one - undefined,
        ] {
            assert!(
                !value.is_defined()
                    && !value.is_positive()
                    && !value.is_negative()
                    && !value.is_below(one)
                    && !one.is_below(value)
            );
            assert_eq!(
                (value.lower(), value.upper(), value.mignitude()),
                (f64::NEG_INFINITY, f64::INFINITY, 0.0)
            );
            assert!(
                !Multi::between(-1e300, 1e300).contains(value.to_multi())
                    && Bounds::new(value.to_multi()).is_err()
            );
        }
    }
}

macro_rules! for_each_arithmetic {
    ($($module:ident: $type:ty),*) => {$(
        mod $module {
            use super::*;

            #[test]
            fn operations() {
                check(4000, operations_contain_exact_results::<$type> as fn(_, _) -> bool);
            }

            #[test]
            fn sums_of_products() {
                check(600, sums_of_products_contain_exact_results::<$type> as fn(_, _) -> bool);
            }

            #[test]
            fn functions() {
                check(300, functions_contain_precise_results::<$type> as fn(_) -> bool);
            }

            #[test]
            fn conversions() {
                check(1000, conversions_contain_their_source::<$type> as fn(_) -> bool);
            }

            #[test]
            fn upper_bounds() {
                check(2000, upper_bounds_exceed_exact_results::<$type> as fn(_, _, _) -> bool);
            }

            #[test]
            fn faults() {
                faults_are_closed::<$type>();
            }
        }
    )*};
}
for_each_arithmetic!(ball: Ball, double_ball: DoubleBall, long_ball: LongBall, interval: Interval, mpfr: Multi, words: WordInterval);

/// The code outside kernels is that of a processor without AVX2, apart from the library's `fma`.
#[test]
fn kernels_change_no_bit() {
    fn holds_for<T: Backend>(terms: &[(Operand, Operand)]) -> bool {
        let terms = terms.iter().map(|(a, b)| (a.enclose::<T>(), b.enclose::<T>()));
        let mut sum = T::empty_sum();
        terms.clone().for_each(|(a, b)| T::accumulate(&mut sum, &a, &b));
        format!("{:?}", T::total(sum)) == format!("{:?}", T::dot(terms))
    }
    fn property(terms: Vec<(Operand, Operand)>) -> bool {
        terms.chunks(3).all(|terms| holds_for::<Ball>(terms) && holds_for::<DoubleBall>(terms))
    }
    check(300, property as fn(_) -> bool);
}

#[test]
fn the_fused_multiply_add_rounds_once() {
    fn property(a: Operand, b: Operand, c: Operand, cancel: bool) -> bool {
        let (a, b) = (a.high, b.high);
        let c = if cancel { -a * b } else { c.high };
        let truth = || rug::Float::with_val(4400, rational(a) * rational(b) + rational(c)).to_f64();
        !c.is_finite() || [a.mul_add(b, c), kernel!(Ball, a.mul_add(b, c))] == [truth(); 2]
    }
    check(4000, property as fn(_, _, _, _) -> bool);
}

#[test]
fn intervals_keep_signs_and_extrema() {
    let (tiny, unit_interval) = (Interval::constant(1e-200), Interval::between(0.0, 1.0));
    for value in
        [tiny * tiny, -tiny * -tiny, tiny / 1e200, unit_interval + unit_interval, unit_interval.sqrt()]
    {
        assert_eq!(value.lower(), 0.0);
    }
    assert_eq!(Interval::zero() * Interval::between(-1.0, 1.0), Interval::zero());
    assert_eq!(Interval::zero().cos_sin(), (Interval::one(), Interval::zero()));
    for (start, length) in (-14..14).flat_map(|start| [0, 1, 3, 5, 7, 14].map(|length| (start, length))) {
        let [from, to] = [start, start + length].map(|end| f64::from(end) / 2.0);
        let (cos, sin) = Interval::between(from, to).cos_sin();
        for step in 0..=8 {
            let truth = precise(from + (to - from) * f64::from(step) / 8.0).cos_sin();
            assert!(holds(cos, truth.0) && holds(sin, truth.1), "[{from}, {to}]");
        }
        assert!(cos.radius().get().max(sin.radius().get()) <= to - from + 1e-15);
    }
}

/// Sums that start from a large term round at every step, and one error term covers that alone.
#[test]
fn long_sums_of_exact_terms_keep_their_rounding_errors() {
    fn holds_for<T: Backend>(seeds: &[i16]) -> bool {
        let terms: Vec<_> = seeds
            .iter()
            .enumerate()
            .map(|(j, &seed)| (unit(seed) / 3.0, 0.3f64.powi(2 * j as i32)))
            .collect();
        let sum = T::dot(terms.iter().map(|&(a, b)| (T::constant(a), T::constant(b))));
        contains(sum, &terms.iter().map(|&(a, b)| rational(a) * rational(b)).sum())
    }
    check(
        300,
        (|seeds: Vec<i16>| holds_for::<Ball>(&seeds) && holds_for::<DoubleBall>(&seeds)) as fn(_) -> bool,
    );
}

#[test]
fn complex_operations_obey_their_identities() {
    fn property(parts: (i16, i16, i16, i16)) -> bool {
        let number = |re, im| Complex::new(Ball::constant(unit(re)), Ball::constant(unit(im)));
        let (a, b) = (number(parts.0, parts.1), number(parts.2, parts.3));
        let equal =
            |x: Complex<Ball>, y: Complex<Ball>| (x - y).mignitude() == 0.0 && (x - y).magnitude() < 1e-6;
        let modulus =
            (precise(unit(parts.0)) * unit(parts.0) + precise(unit(parts.1)) * unit(parts.1)).sqrt();
        (b.mignitude() == 0.0 || equal(a / b * b, a))
            && (parts.1 == 0 || equal(a.sqrt() * a.sqrt(), a) && a.sqrt().re.upper() > 0.0)
            && equal(a.exp() * b.exp(), (a + b).exp())
            && (a.widen(mag(1.5 * b.size())) - (a + b)).mignitude() == 0.0
            && Multi::between(a.mignitude(), a.size()).contains(modulus)
    }
    check(500, property as fn(_) -> bool);
}

#[test]
fn a_complex_root_is_refused_across_its_cut() {
    let near = |im: Interval| Complex::new(Interval::constant(-4.0), im).sqrt();
    assert!(!near(Interval::between(-1e-9, 1e-9)).is_defined() && !near(Interval::zero()).is_defined());
    assert!(
        !near(Interval::zero()).im.is_defined()
            && Complex::new(Ball::constant(1e-293), Ball::constant(1e-293)).is_defined()
    );
    assert!(
        near(Interval::constant(1e-9)).im.lower() > 1.99
            && near(Interval::constant(-1e-9)).im.upper() < -1.99
    );
}

#[test]
fn known_constants_are_enclosed_from_both_sides() {
    let pi = multi("3.14159265358979323846264338327950288419716939937510582097");
    let log = multi("0.69314718055994530941723212145817656807550013436025525412");
    assert!(Multi::pi(64).contains(pi) && Multi::constant(2.0).ln().contains(log));
    assert!(pi.with_precision(60).contains(pi) && !pi.contains(Multi::pi(64)));
}

#[test]
fn printed_enclosures_contain_the_enclosure() {
    fn property(a: Operand, bits: u8) -> bool {
        let value = a.enclose::<Multi>().with_precision(53 + u32::from(bits)) / 3.0;
        let (Ok(bounds), Some((lower, upper))) = (Bounds::new(value), value.endpoints()) else {
            return !value.is_defined();
        };
        let json = serde_json::to_value(bounds).unwrap();
        let (lo, hi) = (json["lo"].as_str().unwrap(), json["hi"].as_str().unwrap());
        exact(lo).0 <= lower && exact(hi).0 >= upper && format!("{bounds:.3}") == format!("[{lo}, {hi}]")
    }
    check(1000, property as fn(_, _) -> bool);
}

#[test]
fn certain_digits_are_those_that_all_members_share() {
    let digits = |lower, upper| Bounds::new(multi(lower).hull(multi(upper))).unwrap().certain_digits(30);
    assert_eq!(digits("0.051891", "0.051899").unwrap(), "0.05189…");
    assert_eq!(digits("-1.2391e-9", "-1.2341e-9").unwrap(), "-1.23…e-9");
    assert_eq!(digits("12.34", "12.44").unwrap(), "12…");
    assert_eq!([digits("0.0999", "0.1001"), digits("-1", "1"), digits("1231", "1239")], [None, None, None]);
}

#[test]
fn exact_numbers_survive_printing() {
    fn property(numerator: i64, denominator: u16, exponent: i8) -> bool {
        let value = exact(&format!("{numerator}e{exponent}/{}", u32::from(denominator) % 50 + 1));
        let complex = ExactComplex { re: value.clone(), im: Exact(-value.0.clone()) };
        exact(&value.to_string()) == value && complex.to_string().parse() == Ok(complex)
    }
    check(500, property as fn(_, _, _) -> bool);
}

#[test]
fn malformed_numbers_are_refused() {
    for text in [
        "",
        "-",
        ".",
        "e5",
        "1e",
        "1.2.3",
        "--1",
        "1/2/3",
        "0x10",
        "1_000",
        "1e1001",
        "0.001e-1000",
        "١",
        &"1".repeat(5000),
    ] {
        assert!(text.parse::<Exact>().is_err(), "{text}");
    }
    assert_eq!([".5", "5.e-1", " +1/2 ", "−1/−2", "5d-1", "0.05D+01"].map(exact), ["0.5"; 6].map(exact));
    assert_eq!("-i".parse::<ExactComplex>().unwrap().im, exact("-1"));
}

/// Operands without a radius, and low parts that cancel, leave each rounding error on its own.
#[test]
fn double_balls_keep_each_rounding_error() {
    fn property(seeds: (u64, u64, u64, u64, u64, u64)) -> bool {
        let random =
            |seed: u64| (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 11) as f64 / (1u64 << 53) as f64 + 0.5;
        let [a, b, c, d, e, f] = <[u64; 6]>::from(seeds).map(random);
        let number = |high: f64, low: f64| {
            ((DoubleBall::constant(high) + low).midpoint(), rational(high) + rational(low))
        };
        let (x, y, z) = (number(a, b * 3e-17), number(c, (d - 1.0) * 1e-16), number(e, (f - 1.0) * 1e-17));
        let opposite = number(-b * 3e-17, f * 1e-33);
        contains(x.0.to_rough(), &x.1)
            && contains(x.0 + opposite.0, &(x.1.clone() + opposite.1))
            && contains(DoubleBall::dot([(z.0, DoubleBall::one()), (x.0, y.0)]), &(z.1 + x.1 * y.1))
    }
    check(20_000, property as fn(_) -> bool);
}

/// A number with that many digits, of which some are extreme or 0.
fn long_number(seeds: &[(i64, u8)], length: u32, exponent: i8) -> (LongBall, Rational) {
    let digit = |&(seed, kind): &(i64, u8)| match kind % 8 {
        0 => 0,
        1 => (1 << 55) - 1,
        2 => -(1 << 55),
        3 => seed % 3,
        _ => seed.wrapping_mul(0x1e37_79b9_7f4a_7c15) >> 8,
    };
    let digits = seeds.iter().cycle().take(length as usize - 1).map(digit);
    let value =
        digits.fold(Rational::new(), |sum, digit| (sum + digit) >> 56u32) << (2 * i32::from(exponent));
    let ball = LongBall::from_multi(Multi::from_rational(&value, 56 * (length - 1))).midpoint();
    (ball, ball.centre())
}

/// Single numbers leave each dropped digit on its own.
#[test]
fn long_balls_keep_each_dropped_digit_and_nearly_all_others() {
    type Seed = (Vec<(i64, u8)>, i8);
    fn property(seeds: Vec<Seed>, length: u8, is_mixed: bool) -> bool {
        let length = 4 + u32::from(length) % 11;
        let own = |index: usize| if is_mixed && index < 3 { 4 } else { length };
        let numbers: Vec<_> = (seeds.iter().take(12).enumerate())
            .map(|(index, (digits, exponent))| long_number(digits, own(index), *exponent))
            .collect();
        let is_sharp = |value: LongBall, truth: Rational, size: f64| {
            (value.centre() - truth).abs() <= value.radius().get()
                && (is_mixed || value.radius() <= size * 0.5f64.powi(56 * (length as i32 - 1) - 9) + 1e-150)
        };
        let pairs = || numbers.as_chunks().0.iter().map(|[a, b]| (a, b));
        let sum = LongBall::dot(pairs().map(|(a, b)| (a.0, b.0)));
        let size = pairs().map(|(a, b)| a.0.size() * b.0.size()).sum();
        is_sharp(sum, pairs().map(|(a, b)| a.1.clone() * &b.1).sum(), size)
            && pairs().all(|((x, p), (y, q))| {
                let (a, b) = (x.size(), y.size());
                contains(*x, p)
                    && is_sharp(*x + *y, p.clone() + q, a + b)
                    && is_sharp(*x - *y, p.clone() - q, a + b)
                    && is_sharp(*x * *y, p.clone() * q, a * b)
                    && is_sharp(*x / 7.0, p.clone() / 7, a)
                    && (b < 1e-100 || is_sharp(*x / *y, p.clone() / q, a / b))
            })
    }
    check(1500, property as fn(_, _, _) -> bool);
    let one = LongBall::one();
    let sum = |terms| LongBall::dot(std::iter::repeat_n((one, one), terms));
    assert!(!sum(4097).is_defined() && sum(4096).is_defined());
}

#[test]
fn each_lane_of_a_batch_is_the_ball_itself() {
    fn holds_for<S: Lane>(a: [S; BATCH], b: [S; BATCH]) -> bool {
        fn results<S: Scalar>(x: S, y: S) -> [S; 8] {
            let rough = S::from_rough(x.to_rough());
            kernel!(
                S,
                [x + y, x - y, x * y, x / y, -x.sqrt(), S::dot([(x, y), (y, y)]), x.widen(Mag::ONE), rough]
            )
        }
        let (x, all) = (Batch::new(a), results(Batch::new(a), Batch::new(b)));
        (0..BATCH).all(|lane| {
            let (own, part) = (a[lane], a[lane].re());
            format!("{:?}", all.map(|batch| batch.lane(lane))) == format!("{:?}", results(own, b[lane]))
                && x.magnitude() + Mag::TINY >= own.magnitude()
                && x.mignitude() <= own.mignitude()
                && x.re().lower() <= part.lower()
                && x.re().upper() >= part.upper()
        })
    }
    fn property(seeds: Vec<Operand>) -> bool {
        fn lanes<T: Backend>(seeds: &[Operand], first: usize) -> [T; BATCH] {
            std::array::from_fn(|lane| seeds.get(first + lane).map_or(T::one(), |seed| seed.enclose()))
        }
        let complex = |first: usize| {
            std::array::from_fn(|lane| {
                Complex::<Ball>::new(lanes(&seeds, first)[lane], lanes(&seeds, first + 3)[lane])
            })
        };
        holds_for::<Ball>(lanes(&seeds, 0), lanes(&seeds, 8))
            && holds_for::<DoubleBall>(lanes(&seeds, 0), lanes(&seeds, 8))
            && holds_for(complex(0), complex(8))
    }
    check(200, property as fn(_) -> bool);
}

/// The lengths cross several batches, and the sizes reach underflow and overflow.
#[test]
fn a_product_in_lanes_holds_each_exact_coefficient() {
    fn property(a: Vec<(Operand, bool)>, b: Vec<(Operand, bool)>, count: u8) -> bool {
        let enclose = |terms: &[(Operand, bool)]| Vec::from_iter(terms.iter().map(|(c, _)| c.enclose()));
        let end = |&(c, is_upper): &(Operand, bool)| c.ends()[usize::from(is_upper)].clone();
        let count = usize::from(count % 40);
        let terms = batch::convolve_in_lanes::<DoubleBall>(&enclose(&a), &enclose(&b), count);
        let truth = |n: usize| (0..=n).filter_map(|i| Some(end(a.get(i)?) * end(b.get(n - i)?))).sum();
        let is_tame = a.iter().chain(&b).all(|(c, _)| c.high.abs() < 1e100);
        terms.len() == count
            && (0..count).all(|n| contains(terms[n], &truth(n)) && (terms[n].is_defined() || !is_tame))
    }
    fn tamed(a: Vec<(Operand, bool)>, b: Vec<(Operand, bool)>, count: u8, is_tame: bool) -> bool {
        let [a, b] =
            [a, b].map(|terms| terms.into_iter().filter(|(c, _)| !is_tame || c.high.abs() < 1e100).collect());
        property(a, b, count)
    }
    check(100, tamed as fn(_, _, _, _) -> bool);
}

#[test]
fn a_modulus_is_bounded_at_every_size() {
    fn property(a: Operand, b: Operand) -> bool {
        let bound = Complex::new(Ball::constant(a.high), Ball::constant(b.high)).size();
        let truth = rational(a.high).square() + rational(b.high).square();
        bound >= f64::INFINITY && a.high.abs().max(b.high.abs()) > 1e307
            || bound <= 1.5 * a.high.hypot(b.high) + 1e-280 && rational(bound).square() >= truth
    }
    check(2000, property as fn(_, _) -> bool);
}

/// Ends with all 63 bits, of any signs and far apart in size, leave each shift on its own.
#[test]
fn sums_of_short_intervals_hold_their_exact_range_and_little_more() {
    type Seed = (i64, i64, i8, u8);
    fn ends((a, b, exponent, kind): Seed) -> [Rational; 2] {
        let scatter = |seed: i64| seed.wrapping_mul(0x1e37_79b9_7f4a_7c15).max(-i64::MAX);
        let other = [scatter(a), 0, scatter(b), scatter(a).saturating_add(b % 5).max(-i64::MAX)];
        let mut ends = [scatter(a), other[usize::from(kind % 4)]];
        ends.sort_unstable();
        ends.map(|end| Rational::from(end) << (i32::from(exponent) / i32::from(1 + kind / 4)))
    }
    fn property(seeds: Vec<(Seed, Seed)>) -> bool {
        let terms: Vec<_> = seeds.into_iter().take(9).map(|(a, b)| (ends(a), ends(b))).collect();
        let enclose =
            |[a, b]: &[Rational; 2]| Multi::from_rational(a, 63).hull(Multi::from_rational(b, 63)).to_rough();
        let sum = WordInterval::dot(terms.iter().map(|(a, b)| (enclose(a), enclose(b))));
        let (lower, upper) = sum.to_multi().endpoints().unwrap();
        let [mut least, mut most, mut size] = [0; 3].map(Rational::from);
        for (a, b) in &terms {
            let mut products = [0, 1, 2, 3].map(|index| a[index / 2].clone() * &b[index % 2]);
            products.sort();
            size += (products[0].clone().abs() + products[3].clone().abs()) >> 58u32;
            (least, most) = (least + &products[0], most + &products[3]);
        }
        lower <= least && upper >= most && lower >= least - &size && upper <= most + size
    }
    check(3000, property as fn(_) -> bool);
    let largest = Multi::from_rational(&Rational::from(-i64::MAX), 63).to_rough();
    let many = WordInterval::dot(std::iter::repeat_n((largest, -largest), 140_000));
    assert!(contains(many, &(Rational::from(i64::MAX).square() * -140_000)) && many.is_negative());
}

/// Terms of one size and sign, or of falling sizes, make the roundings add up.
#[test]
fn sums_without_radii_are_within_their_bound() {
    fn holds_for<T: Backend>(terms: &[(Operand, Operand)], is_complex: bool) -> bool {
        let number = |x: Operand, y: Operand| {
            Complex::new(x.enclose::<T>(), if is_complex { y.enclose() } else { T::zero() }).midpoint()
        };
        let terms: Vec<_> =
            terms.iter().map(|&(a, b)| (number(a, b), number(b, Operand { low: 0.0, ..a }))).collect();
        let (mut complex, mut real) = (Complex::<T>::no_centres(), T::no_centres());
        for (a, b) in &terms {
            Complex::accumulate_centres(&mut complex, a, b);
            T::accumulate_centres(&mut real, &a.re, &b.re);
        }
        let sum =
            if is_complex { Complex::near_total(complex) } else { Complex::from_real(T::near_total(real)) };
        let error = if is_complex { Complex::<T>::centre_error } else { T::centre_error };
        // MPFR has 127 bits for a double ball, so its two parts go one by one.
        let precise = |z: Complex<T>| {
            z.map(|x| precise(x.estimate()).with_precision(700) + (x - x.estimate()).estimate())
        };
        let truth = Complex::dot(terms.iter().map(|&(a, b)| (precise(a), precise(b))));
        let bounds = terms
            .iter()
            .rev()
            .zip(1..)
            .map(|((a, b), steps)| error(steps).unwrap() * a.magnitude() * b.magnitude());
        let bound = bounds.fold(Mag::power_of_two(-1020), |sum, bound| sum + bound);
        !sum.midpoint().is_defined() || bound >= (precise(sum.midpoint()) - truth).mignitude()
    }
    fn property(terms: Vec<(Operand, Operand)>, is_complex: bool) -> bool {
        [1, 2, 7]
            .iter()
            .flat_map(|&length| terms.chunks(length).take(3))
            .all(|terms| holds_for::<Ball>(terms, is_complex) && holds_for::<DoubleBall>(terms, is_complex))
    }
    check(400, property as fn(_, _) -> bool);
}

#[test]
fn quotients_without_radii_are_within_their_bound() {
    fn holds_for<T: Backend>(a: Operand, divisor: f64) -> bool {
        let precise = |x: T| precise(x.estimate()).with_precision(300) + (x - x.estimate()).estimate();
        let x = a.enclose::<T>().midpoint();
        let multiple = precise(x.guess_quotient(divisor)) * divisor;
        let bound = T::centre_error(1).unwrap() * multiple.magnitude() + Mag::power_of_two(-1020);
        !x.guess_quotient(divisor).is_defined() || bound >= (precise(x) - multiple).mignitude()
    }
    fn property(a: Operand, divisor: u8) -> bool {
        holds_for::<Ball>(a, f64::from(divisor) + 1.0) && holds_for::<DoubleBall>(a, f64::from(divisor) + 1.0)
    }
    check(2000, property as fn(_, _) -> bool);
}

#[test]
fn the_exponential_of_a_thin_ball_is_true_and_sharp() {
    fn property(seed: i16, shrink: u8) -> bool {
        let x = (DoubleBall::constant(unit(seed) * 400.0) / 3.0f64.powi((shrink % 9).into())).midpoint();
        let truth = (precise(x.estimate()).with_precision(300) + (x - x.estimate()).estimate()).exp();
        let rough = x.to_rough().exp();
        holds(x.exp(), truth)
            && x.exp().radius() < 1e-28 * truth.size()
            && holds(rough, truth)
            && rough.radius() < 1e-12 * truth.size()
    }
    check(2000, property as fn(_, _) -> bool);
}

/// A leading digit of ±1 leaves the fewest bits, whatever its sign.
#[test]
fn a_long_ball_keeps_its_digits_on_the_way_to_mpfr() {
    for numerator in [-10, -4, -1, 1, 4, 10] {
        let ball =
            LongBall::from_multi(Multi::from_rational(&Rational::from((numerator, 3)), 168)).midpoint();
        assert!(contains(ball, &ball.centre()));
        assert!(ball.to_multi().radius() < ball.size() * 0.5f64.powi(164), "{numerator}/3");
    }
}
