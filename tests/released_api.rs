//! A client of the whole public interface of the first release, commit f8b6253. It must always compile.
//! Add to it at each release, and change nothing.
#![expect(clippy::type_complexity)]

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;
use streamer_evans::{
    Bounds, Certificate, ContourPoint, Curve, Error, EvansValue, Exact, ExactComplex, Expression, Front, Gas,
    Growth, Ionization, Law, Layer, Options, Parameters, PhysicalFront, PowerLaw, Profile, Progress, Result,
    Ripples, Slope, Spectrum, StableRange, Statement, Townsend, Verifier,
};

/// Compiles only if each type has these traits.
macro_rules! implement {
    ($($type:ty),+: $($bounds:tt)+) => {{
        fn has<T: $($bounds)+>() {}
        $(has::<$type>();)+
    }};
}

/// A law with only the methods that were required.
struct Linear;

impl Ionization for Linear {
    fn name(&self) -> String {
        "linear".into()
    }

    fn coefficient(&self, e: Expression) -> Expression {
        e
    }
}

#[test]
fn a_released_client_still_works() {
    use streamer_evans::audit::Verdict;
    for signatures in [
        the_proofs,
        the_traits,
        the_certificates,
        the_audit,
        the_medium,
        the_scheme_of_the_paper,
        the_simulation,
    ] {
        signatures();
    }
    let s = ExactComplex { re: 1.into(), im: Exact::default() };
    assert_eq!(
        (s.to_string(), Linear.flat_below(3), Law::from(Linear).to_string()),
        ("1".into(), None, "linear".into())
    );
    let errors = [
        Error::BadInput(String::new()),
        Error::NoSuchQuantity(String::new()),
        Error::Rejected(String::new()),
        Error::Unproved { step: "x", reason: "y".into() },
    ];
    assert_eq!(errors[3].to_string(), "could not prove x: y");
    let name = |verdict| match verdict {
        Verdict::Confirmed => "confirmed",
        Verdict::Refuted => "refuted",
        Verdict::Undecided => "undecided",
    };
    assert_eq!(name(Verdict::Refuted), Verdict::Refuted.to_string());
}

fn the_traits() {
    use streamer_evans::audit::{Finding, Tolerance};
    implement!(Exact, ExactComplex, Law, Tolerance: FromStr<Err = Error>);
    implement!(Bounds, Exact, ExactComplex, Law: Display + Debug);
    implement!(Bounds, Finding: Serialize);
    implement!(Exact: Serialize + DeserializeOwned + From<i32>);
    implement!(ExactComplex, Expression: From<Exact>);
    implement!(Expression: From<i32> + Add + Sub + Mul + Div + Neg);
    implement!(Law: Default + From<Townsend> + From<PowerLaw>);
    implement!(Townsend, PowerLaw: Ionization + Copy + Debug);
    implement!(Error: std::error::Error + Clone + Eq + Send + Sync);
    implement!(Layer: std::panic::UnwindSafe + std::panic::RefUnwindSafe);
}

fn the_proofs() {
    let _: fn(Expression) -> Expression = Expression::exp;
    let _: fn(Expression, u8) -> Expression = Expression::powi;
    let _: fn(&Curve) -> Bounds = Curve::k_max;
    let _: fn(&Curve) -> Bounds = Curve::s_max;
    let _: fn(&Curve) -> Bounds = Curve::k_0;
    let _: fn(&Curve) -> Bounds = Curve::k_end;
    let _: fn(&Curve) -> f64 = Curve::tube_height;
    let _: fn(&Curve, &Exact) -> Result<Bounds> = Curve::at;
    let _: fn(&Curve, &Exact, &Exact) -> Result<Bounds> = Curve::over;
    let _: fn(&Front) -> Result<Curve> = Front::curve;
    let _: fn(&EvansValue) -> Bounds = EvansValue::re;
    let _: fn(&EvansValue) -> Bounds = EvansValue::im;
    let _: fn(&Front, &Exact, &ExactComplex) -> Result<EvansValue> = Front::evans;
    let _: fn(Profile) -> (Bounds, Bounds, Bounds) = |it| (it.sigma, it.rho, it.field);
    let _: fn(&Parameters) -> Result<Front> = Front::prove;
    let _: fn(&Parameters, Options) -> Result<Front> = Front::prove_with;
    let _: fn(&Front) -> &Parameters = Front::parameters;
    let _: fn(&Front) -> Bounds = Front::sigma_minus;
    let _: fn(&Front) -> Bounds = Front::lambda_minus;
    let _: fn(&Front) -> Bounds = Front::v_star;
    let _: fn(&Front) -> Bounds = Front::c_star;
    let _: fn(&Front) -> Option<Bounds> = Front::lambda_star;
    let _: fn(&Front, &Exact) -> Result<Profile> = Front::profile;
    let _: fn(&Growth) -> Bounds = Growth::s;
    let _: fn(&Growth) -> Option<Bounds> = Growth::isolation;
    let _: fn(&Front, &Exact) -> Result<Growth> = Front::growth;
    let _: u32 = Layer::MAX_DIGITS;
    let _: fn() -> Result<Layer> = Layer::prove;
    let _: fn(&Options) -> Result<Layer> = Layer::prove_with;
    let _: fn(&Layer) -> Bounds = Layer::k_0_limit;
    let _: fn(&Layer) -> Bounds = Layer::isolation;
    let _: fn(&Front) -> Result<Bounds> = Front::k_0_over_lambda_star;
    let _: u32 = Options::MAX_DIGITS;
    let _: fn(Options, u32) -> Result<Options> = Options::with_digits;
    let _: fn(Options, Progress) -> Options = Options::with_progress;
    let _: fn(Ripples) -> (Bounds, Bounds, Bounds) =
        |it| (it.fastest_wavelength, it.growth_time, it.shortest_wavelength);
    let _: fn(Exact, Exact, Exact, Exact) -> Result<Gas> = Gas::new;
    let _: fn(Gas, Townsend) -> Gas = Gas::with_ionization;
    let _: fn(&Gas, &Exact) -> Result<Parameters> = Gas::parameters;
    let _: fn(&Gas, &Exact, Options) -> Result<PhysicalFront> = Gas::prove;
    let _: fn(&PhysicalFront) -> &Front = PhysicalFront::dimensionless;
    let _: fn(&PhysicalFront) -> Bounds = PhysicalFront::speed;
    let _: fn(&PhysicalFront) -> Result<Ripples> = PhysicalFront::ripples;
    let _: fn(&Slope) -> Bounds = Slope::c_star;
    let _: fn(&Slope) -> Bounds = Slope::c_three_halves;
    let _: fn(&Slope) -> Bounds = Slope::c_three_halves_closed_form;
    let _: fn(&Slope) -> Bounds = Slope::remainder_constant;
    let _: fn(&Slope) -> &Exact = Slope::k_1;
    let _: fn(&Front) -> Result<Slope> = Front::slope;
    let _: fn(ContourPoint) -> (Bounds, Bounds, Bounds, Bounds) =
        |it| (it.s_re, it.s_im, it.delta_re, it.delta_im);
    let _: fn(&Spectrum) -> &Exact = Spectrum::k;
    let _: fn(&Spectrum) -> usize = Spectrum::unstable_count;
    let _: fn(&Spectrum) -> &Exact = Spectrum::radius;
    let _: fn(&Spectrum) -> &[ContourPoint] = Spectrum::contour;
    let _: fn(&StableRange) -> &Exact = StableRange::start;
    let _: fn(&StableRange) -> &Exact = StableRange::threshold;
    let _: fn(&Front, &Exact) -> Result<Spectrum> = Front::spectrum;
    let _: fn(&Front) -> Result<StableRange> = Front::stable_at_large_k;
    let _: fn(&Front, &Exact) -> Result<StableRange> = Front::stable_from;
    let _: fn(&Front) -> Result<StableRange> = Front::stable_past_k_0;
    let _: fn(Bounds) -> f64 = Bounds::lower;
    let _: fn(Bounds) -> f64 = Bounds::upper;
    let _: fn(Bounds) -> f64 = Bounds::midpoint;
    let _: fn(Bounds) -> f64 = Bounds::width;
    let _: fn(Bounds) -> f64 = Bounds::relative_width;
    let _: fn(Bounds, &Exact) -> bool = Bounds::contains;
    let _: fn(Bounds, Bounds) -> bool = Bounds::overlaps;
    let _: fn(Bounds) -> String = Bounds::lower_decimal;
    let _: fn(Bounds) -> String = Bounds::upper_decimal;
    let _: fn(Bounds, usize) -> Option<String> = Bounds::certain_digits;
    let _: fn(ExactComplex) -> (Exact, Exact) = |it| (it.re, it.im);
    let _: fn(f64) -> Option<Exact> = Exact::from_f64;
    let _: fn(&Exact) -> f64 = Exact::to_f64;
    let _: fn(u32) -> Result<PowerLaw> = PowerLaw::new;
    let _: fn(Exact, Exact) -> Result<Parameters> = Parameters::new;
    let _: fn(Parameters, Townsend) -> Parameters = Parameters::with_ionization;
    let _: fn(&Parameters) -> &Exact = Parameters::field;
    let _: fn(&Parameters) -> &Exact = Parameters::diffusion;
    let _: fn(&Parameters) -> &Law = Parameters::ionization;
    let _: fn(fn(&str, usize, usize)) -> Progress = Progress::new;
    implement!(Expression, Curve, EvansValue, Growth, Layer, Gas, Slope, Spectrum, StableRange, Parameters: Clone + Debug + Send + Sync);
    implement!(Front, PhysicalFront: Debug + Send + Sync);
    implement!(Profile, Ripples, ContourPoint: Clone + Copy + Debug + Serialize + Send + Sync);
    implement!(Options: Clone + Debug + Default + Send + Sync);
    implement!(Bounds: Clone + Copy + Debug + PartialEq + Send + Sync);
    implement!(Exact: Clone + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync);
    implement!(ExactComplex: Clone + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
    implement!(PowerLaw: Clone + Copy + Debug + Send + Sync);
    implement!(Law: Clone + Send + Sync);
    implement!(Progress: Clone + Default + Send + Sync);
}

fn the_certificates() {
    let _: usize = Certificate::MAX_BYTES;
    let _: fn(Vec<Statement>) -> Result<Certificate> = Certificate::new;
    let _: fn(&str) -> Result<Certificate> = Certificate::from_json;
    let _: fn(&Certificate) -> String = Certificate::to_json;
    let _: fn(&Certificate) -> &[Statement] = Certificate::statements;
    let _: fn(&Front) -> Result<Statement> = Statement::front;
    let _: fn(&Front, &Exact, &Growth) -> Result<Statement> = Statement::growth;
    let _: fn(&Front, &Exact, &ExactComplex, &EvansValue) -> Result<Statement> = Statement::evans;
    let _: fn(&Front, &Curve) -> Result<Statement> = Statement::curve;
    let _: fn(&Front, &Slope) -> Result<Statement> = Statement::slope;
    let _: fn(&Layer) -> Result<Statement> = Statement::layer;
    let _: fn(&Front, &Spectrum) -> Result<Statement> = Statement::spectrum;
    let _: fn(&Front, &StableRange) -> Result<Statement> = Statement::stability;
    let _: fn(&Statement) -> &str = Statement::words;
    let _: fn(&Statement) -> &'static str = Statement::kind;
    let _: fn(Verifier, Townsend) -> Verifier = Verifier::with_law;
    let _: fn(Verifier, Progress) -> Verifier = Verifier::with_progress;
    let _: fn(&Verifier, &Certificate) -> Result<()> = Verifier::verify;
    let _: fn(&Verifier, &Certificate, fn(&Statement) -> bool) -> Result<()> = Verifier::verify_where;
    implement!(Certificate: Clone + Debug + PartialEq + Send + Sync);
    implement!(Statement: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
    implement!(Verifier: Clone + Debug + Default + Send + Sync);
}

fn the_audit() {
    use streamer_evans::audit::*;
    let _: fn(&Claims, &Options) -> Audit = Claims::check;
    let _: fn(BadRow) -> (usize, String) = |it| (it.line, it.message);
    let _: fn(Claims, &Tolerance, &Tolerance) -> Claims = Claims::with_tolerance;
    let _: fn(&Progress) -> Result<String> = compare_estimates;
    let _: usize = Claims::MAX_BYTES;
    let _: usize = Claims::MAX_ROWS;
    let _: fn(&[u8], &Law) -> Result<Claims> = Claims::read;
    let _: fn(&Finding) -> &str = Finding::source;
    let _: fn(&Finding) -> Option<usize> = Finding::line;
    let _: fn(&Finding) -> &str = Finding::quantity;
    let _: fn(&Finding) -> Option<&Parameters> = Finding::parameters;
    let _: fn(&Finding) -> Option<&Exact> = Finding::k;
    let _: fn(&Finding) -> &str = Finding::printed;
    let _: fn(&Finding) -> Option<Bounds> = Finding::enclosure;
    let _: fn(&Finding) -> Option<String> = Finding::rounded;
    let _: fn(&Finding) -> Verdict = Finding::verdict;
    let _: fn(&Finding) -> Option<String> = Finding::reason;
    let _: fn(&Finding) -> Option<&str> = Finding::erratum;
    let _: fn(&Audit) -> &[Finding] = Audit::findings;
    let _: fn(&Audit) -> &[BadRow] = Audit::bad_rows;
    let _: fn(&Audit) -> &[Statement] = Audit::statements;
    let _: fn(&Audit, Verdict) -> usize = Audit::count;
    let _: fn() -> Claims = Claims::paper;
    let _: fn() -> Claims = Claims::paper_long;
    let _: fn() -> Claims = Claims::paper_table;
    let _: fn(&Audit) -> Option<String> = Audit::report;
    implement!(Verdict: Clone + Copy + Debug + PartialEq + Eq + Serialize + Send + Sync);
    implement!(Tolerance: Clone + Debug + Default + PartialEq + Eq + Serialize + Send + Sync);
    implement!(BadRow: Clone + Debug + PartialEq + Eq + Serialize + Send + Sync);
    implement!(Claims, Finding, Audit: Clone + Debug + Send + Sync);
}

fn the_medium() {
    use std::result::Result;
    use streamer_evans::approx::{Error, Medium};
    let _: fn(&Error) -> bool = Error::is_bad_input;
    let _: fn(f64, f64, &'static (dyn Fn(f64) -> f64 + Sync)) -> Result<Medium, Error> = Medium::new;
    let _: fn(&Parameters) -> Result<Medium, Error> = |it| Medium::from_parameters(it);
    let _: fn(&Medium) -> f64 = |it| it.steepness();
    implement!(Error: Clone + Debug + PartialEq + std::error::Error + Send + Sync);
    implement!(Medium: Clone + Send + Sync);
}

fn the_scheme_of_the_paper() {
    use std::result::Result;
    use streamer_evans::approx::{Error, Medium, paper_scheme::*};
    let _: fn(Scheme) -> (f64, f64, f64) = |it| (it.step, it.cut, it.offset);
    let _: fn(Estimate) -> (f64, f64) = |it| (it.growth_rate, it.step_error);
    let _: fn(&Estimate, f64) -> f64 = Estimate::cut_error;
    let _: fn(&Medium, f64, &Scheme) -> Result<Estimate, Error> = growth_rate;
    implement!(Scheme, Estimate: Clone + Copy + Debug + PartialEq + Send + Sync);
}

fn the_simulation() {
    use std::{ops::RangeInclusive, result::Result};
    use streamer_evans::approx::simulation::{
        Density, ErrorEstimate, Estimate, Fit, Options, Sample, Settings, SpeedSample, growth_rate,
        planar_relaxation,
    };
    use streamer_evans::approx::{Error, Medium};
    let _: fn(&Density) -> f64 = Density::wavelength;
    let _: fn(&Density) -> RangeInclusive<f64> = Density::extent;
    let _: fn(&Density) -> RangeInclusive<f64> = Density::front_extent;
    let _: fn(&Density) -> f64 = Density::visible_magnification;
    let _: fn(&Density, f64, f64, f64) -> f64 = Density::at;
    let _: fn(Sample) -> (f64, f64) = |it| (it.time, it.amplitude);
    let _: fn(Fit) -> (f64, f64, f64, f64) = |it| (it.slope, it.intercept, it.start, it.end);
    let _: fn(Estimate) -> (f64, ErrorEstimate, Settings, Vec<Sample>, Fit, Density, f64) =
        |it| (it.growth_rate, it.error, it.settings, it.history, it.fit, it.density, it.charge_imbalance);
    let _: fn(ErrorEstimate) -> (f64, f64, f64, f64) = |it| (it.grid, it.delta, it.domain, it.transient);
    let _: fn(&ErrorEstimate) -> f64 = ErrorEstimate::total;
    let _: fn(&Medium, f64, &Options, fn(f64)) -> Result<Estimate, Error> = growth_rate;
    let _: fn(Options) -> (Option<f64>, Option<f64>, Option<f64>, Option<f64>, Option<f64>, Option<f64>) =
        |it| (it.delta, it.spacing, it.time_step, it.duration, it.behind, it.ahead);
    let _: fn(SpeedSample) -> (f64, f64, f64) = |it| (it.time, it.speed, it.scaled_lag);
    let _: fn(&Medium, &Options, fn(f64)) -> Result<Vec<SpeedSample>, Error> = planar_relaxation;
    let _: fn(Settings) -> (f64, f64, f64, f64, f64, f64, f64) =
        |it| (it.wave_number, it.delta, it.spacing, it.time_step, it.duration, it.behind, it.ahead);
    implement!(Density, Estimate: Clone + Debug + Send + Sync);
    implement!(Sample, Fit, ErrorEstimate, SpeedSample, Settings: Clone + Copy + Debug + PartialEq + Send + Sync);
    implement!(Options: Clone + Copy + Debug + Default + PartialEq + Send + Sync);
}
