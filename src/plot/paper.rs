//! The figures of Derks, Ebert and Meulenbroek (arXiv:0706.2088), from certified data.

use super::certified::{GROWTH_RATE, WAVE_NUMBER};
use super::{Axis, Figure, Plot, Point, Series, caption};
use crate::error::Result;
use crate::samples::evenly;
use crate::{Bounds, Curve, Front, Options, Parameters, Progress, Samples};

/// The names of the [`paper_figures`].
pub const PAPER_FIGURES: [&str; 6] = ["profiles", "dispersion", "log-log", "rescaled", "collapse", "fits"];

/// (E∞, D) of the paper's fronts. The index is the colour in every figure.
const FRONTS: [(&str, &str); 5] = [("-1", "0.1"), ("-5", "0.1"), ("-10", "0.1"), ("-1", "0.01"), ("-1", "0")];
/// The fronts that the paper compares at one D, and at one field.
const FAMILIES: [(&str, [usize; 3]); 2] = [("$D$ = 0.1", [0, 1, 2]), ("$E_{∞}$ = −1", [0, 3, 4])];
/// Where the curve without diffusion is cut off. It has no end.
const LARGEST_K: f64 = 2.0;
/// The shift between neighbouring profiles.
const STAGGER: f64 = 10.0;

/// The proved data of one front.
struct Case {
    colour: usize,
    front: Front,
    profile: Samples,
    /// There is none without diffusion.
    curve: Option<Curve>,
    rates: Vec<Point>,
}

/// Proves the five fronts of Derks, Ebert and Meulenbroek (arXiv:0706.2088), and redraws their
/// figures, in the order of [`PAPER_FIGURES`].
pub fn paper_figures(progress: &Progress) -> Result<[Figure; 6]> {
    // More digits than a picture needs would cost each curve its sharper patches.
    let options = Options::default().with_digits(4)?.with_progress(progress.clone());
    let cases: Vec<_> = (0..FRONTS.len()).map(|index| Case::prove(index, &options)).collect::<Result<_>>()?;
    let curves: Vec<_> = cases.iter().filter_map(|case| Some((case, case.curve.as_ref()?))).collect();
    let families = FAMILIES.map(|(name, members)| (name, members.map(|index| &cases[index])));
    let fits = [
        fit(&curves, "$a = 3/α$", |case| 3.0 * case.strength() / case.ionization_rate()),
        fit(&curves, "$a = 3c*/f$", |case| 3.0 * case.slope() / case.ionization_rate()),
    ];
    Ok([
        Figure::new(families.into_iter().flat_map(|(name, family)| profiles(name, family))),
        Figure::new(families.map(|(name, family)| dispersion(name, family))),
        log_log(curves[0].0, curves[0].1)?.into(),
        rescaled(&curves).into(),
        collapse(&curves).into(),
        Figure::new(fits),
    ])
}

impl Case {
    fn prove(index: usize, options: &Options) -> Result<Self> {
        let (field, diffusion) = FRONTS[index];
        let front =
            Front::prove_with(&Parameters::new(field.parse()?, diffusion.parse()?)?, options.clone())?;
        let positions = evenly(-50.0, -8.0, 70).chain(evenly(-8.0, 3.0, 165)).chain(evenly(3.0, 28.0, 50));
        let profile = Samples::profile_at(&front, positions)?;
        let curve = front.lambda_star().map(|_| front.curve()).transpose()?;
        let rates = match &curve {
            Some(curve) => Samples::curve(curve)?,
            None => {
                let wave_numbers = evenly(0.0, 1.0, 40).map(|t| LARGEST_K * t * t);
                Samples::rates_at(wave_numbers, |k| Ok(front.growth(k)?.s()))?
            }
        };
        Ok(Self { colour: index, profile, curve, rates: rates.centres("s"), front })
    }

    fn strength(&self) -> f64 {
        -self.front.parameters().field().to_f64()
    }

    fn diffusion(&self) -> f64 {
        self.front.parameters().diffusion().to_f64()
    }

    fn slope(&self) -> f64 {
        self.front.c_star().midpoint()
    }

    fn decay(&self) -> f64 {
        self.front.lambda_star().map_or(f64::INFINITY, Bounds::midpoint)
    }

    /// f = DΛ*², for D > 0.
    fn ionization_rate(&self) -> f64 {
        self.diffusion() * self.decay().powi(2)
    }

    fn named(&self, series: Series) -> Series {
        series.colour(self.colour).label(caption(self.front.parameters()))
    }

    /// The curve, with k and s in these units.
    fn in_units(&self, k_unit: f64, s_unit: f64) -> Series {
        let points = self.rates.iter().map(|(k, s)| (k / k_unit, s / s_unit));
        // Without diffusion, nothing is proved between the points.
        self.named(if self.curve.is_some() { Series::line(points) } else { Series::joined_dots(points) })
    }
}

fn profiles(name: &str, family: [&Case; 3]) -> [Plot; 2] {
    let x = Axis::linear(format!("position $ξ$, shifted by 0, {STAGGER} and {}", 2.0 * STAGGER))
        .within(-30.0..28.0);
    let (mut densities, mut fields) = (Vec::new(), Vec::new());
    for (place, case) in (0..).zip(family) {
        let scaled = |name: &str, unit: f64| {
            let shifted = move |(xi, y)| (xi + STAGGER * f64::from(place), y / unit);
            case.profile.centres(name).into_iter().map(shifted)
        };
        let plasma = case.front.sigma_minus().midpoint();
        densities.push(Series::line(scaled("sigma", plasma)).colour(case.colour));
        densities.push(Series::dashes(scaled("rho", plasma)).colour(case.colour));
        fields.push(case.named(Series::line(scaled("field", case.strength()))));
    }
    [
        Plot::new(
            format!("Electrons and ions (dotted) at {name}"),
            x.clone(),
            Axis::linear("$σ_{0}/σ^{−}$ and $ρ_{0}/σ^{−}$"),
        )
        .with(densities),
        Plot::new("", x, Axis::linear("$E_{0}/|E_{∞}|$")).with(fields),
    ]
}

fn dispersion(name: &str, family: [&Case; 3]) -> Plot {
    let ends = family.into_iter().filter(|case| case.curve.is_some()).filter_map(|case| case.rates.last());
    let (x, y) = (Axis::linear(WAVE_NUMBER), Axis::linear(GROWTH_RATE));
    let x = if ends.clone().count() < family.len() { x.within(0.0..LARGEST_K) } else { x };
    let ends: Vec<_> = ends.copied().collect();
    Plot::new(format!("Dispersion curves at {name}"), x, y)
        .with(family.map(|case| case.in_units(1.0, 1.0)))
        .with([Series::dots(ends).label("end, on $s = −Dk^{2}$")])
}

fn log_log(case: &Case, curve: &Curve) -> Result<Plot> {
    let logarithms = evenly(-4.0, (0.99 * curve.k_0().lower()).log10(), 240);
    let rates = Samples::rates_at(logarithms.map(|power| 10f64.powf(power)), |k| curve.at(k))?.centres("s");
    let title = format!("Small wave numbers at {}", caption(case.front.parameters()));
    Ok(Plot::new(title, Axis::logarithmic(WAVE_NUMBER), Axis::logarithmic(GROWTH_RATE)).with([
        Series::line(rates).colour(case.colour).label("proved $s(k)$"),
        Series::dashes([1e-4, 0.2].map(|k| (k, case.slope() * k))).label("$s = c*k$"),
    ]))
}

fn rescaled(curves: &[(&Case, &Curve)]) -> Plot {
    let (x, y) = (
        Axis::linear("$κ = Dk/c*$").within(0.0..0.04),
        Axis::linear("$S = Ds/c*^{2}$").within(-0.0005..0.003),
    );
    let lines = curves.iter().map(|(case, _)| {
        let unit = case.slope() / case.diffusion();
        case.in_units(unit, unit * case.slope())
    });
    Plot::new("The curves against the cross-over formula", x, y)
        .with(lines)
        .with([Series::dashes(evenly(0.0, 0.003, 10).map(|x| (x, x - x * x))).label("$S = κ − κ^{2}$")])
}

fn collapse(curves: &[(&Case, &Curve)]) -> Plot {
    let (x, y) = (Axis::linear("$k/k_{0}$").within(0.0..1.1), Axis::linear("$s/s_{max}$").within(-0.1..1.05));
    Plot::new("The curves in units of their zero and their maximum", x, y).with(
        curves.iter().map(|(case, curve)| case.in_units(curve.k_0().midpoint(), curve.s_max().midpoint())),
    )
}

/// The curves, and the paper's formula s = c*k·(1 − 4k/Λ*)/(1 + ak).
fn fit(curves: &[(&Case, &Curve)], name: &str, a: fn(&Case) -> f64) -> Plot {
    let (x, y) = (Axis::linear("$k/Λ*$").within(0.0..0.28), Axis::linear("$s/(c*Λ*)$").within(-0.002..0.028));
    let series = curves.iter().flat_map(|(case, _)| {
        let formula = evenly(0.0, 0.5, 80)
            .map(|root| root * root)
            .map(|k| (k, k * (1.0 - 4.0 * k) / (1.0 + a(case) * case.decay() * k)));
        [
            case.in_units(case.decay(), case.decay() * case.slope()),
            Series::dashes(formula).colour(case.colour),
        ]
    });
    Plot::new(format!("The empirical formula (dotted) with {name}"), x, y).with(series)
}
