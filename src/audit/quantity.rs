//! The quantities that a claim can name, and how each follows from the proofs.

use super::name::canonical;
use super::value::spelling::quoted;
use crate::api::{Curve, EvansValue, Front, Slope};
use crate::certificate::Statement;
use crate::check::arithmetic::{Bounds, Enclosure, Exact, Multi, Scalar};
use crate::check::model::{Ionization, Parameters, Townsend};
use crate::error::{Error, Result, require};
use std::collections::HashMap;
use std::sync::LazyLock;

/// A number that can be enclosed.
#[derive(Debug)]
pub(super) struct Quantity {
    /// The name in files and in JSON.
    pub key: &'static str,
    /// The name in the report.
    pub symbol: &'static str,
    pub formula: Formula,
}

/// Which proof a quantity needs, and how it is read off.
#[derive(Clone, Copy, Debug)]
pub(super) enum Formula {
    Front(fn(&Front) -> Result<Multi>),
    Curve(fn(&Scales) -> Multi),
    Slope(fn(&Front, &Slope) -> Result<Multi>),
    /// A function of the front, k and s(k), which rises with s.
    Growth(fn(&Front, Multi, Multi) -> Multi),
    /// A number of eigenvalues, given the front and k, and the statement that says so.
    Count(fn(&Front, &Exact) -> Result<(usize, Statement)>),
    Evans(fn(&EvansValue) -> Bounds),
    /// The largest unstable k/Λ*, for the field of the front and every D up to its own.
    Region,
    /// The neutral wave number of the diffusion layer.
    Layer,
}

impl Formula {
    pub fn needs_front(self) -> bool {
        !matches!(self, Self::Layer)
    }

    pub fn needs_wave_number(self) -> bool {
        matches!(self, Self::Growth(_) | Self::Count(_) | Self::Evans(_))
    }
}

/// |E∞|, at the precision of the front.
fn strength(front: &Front) -> Multi {
    -front.parameters().field().enclose(front.sigma_minus().get().precision().max(127))
}

/// f(|E∞|).
fn rate(front: &Front) -> Multi {
    let e = strength(front);
    front.parameters().ionization().rates::<Multi>(1, e.precision()).at(&[e])[0]
}

/// α(|E∞|).
fn alpha(front: &Front) -> Multi {
    rate(front) / strength(front)
}

/// Λ*.
fn decay(front: &Front) -> Result<Multi> {
    let missing = || Error::NoSuchQuantity("without diffusion there is no leading edge, and no Λ*".into());
    front.lambda_star().map(Bounds::get).ok_or_else(missing)
}

/// σ⁻ over that of the front without diffusion.
fn density_ratio(front: &Front) -> Result<Multi> {
    let (field, law) = (front.parameters().field().clone(), front.parameters().ionization().clone());
    let sharp =
        Front::prove_with(&Parameters::new(field, 0.into())?.with_ionization(law), front.options.clone())?;
    Ok(front.sigma_minus().get() / sharp.sigma_minus().get())
}

/// c₃⸝₂. It is a positive multiple of f′ − 2α (`proofs/small-k.md`, Theorem H2), which for
/// Townsend's law is α·(1/|E∞| − 1). No enclosure from the Evans function can show that it is 0.
fn three_halves(front: &Front, slope: &Slope) -> Result<Multi> {
    let (parameters, value) = (front.parameters(), slope.c_three_halves().get());
    if parameters.ionization().to_string() != Townsend.name() || parameters.field().0 != -1 {
        return Ok(value);
    }
    require(value.contains(Multi::zero()), "c₃⸝₂ = 0", "the Evans function contradicts the closed form")?;
    Ok(Multi::zero())
}

fn absolute(x: Multi) -> Multi {
    match (x.is_positive(), x.is_negative()) {
        (true, _) => x,
        (_, true) => -x,
        _ => Multi::zero().hull(x.hull(-x).ends()[1]),
    }
}

/// The numbers of one curve and its front.
pub(super) struct Scales {
    diffusion: Multi,
    rate: Multi,
    alpha: Multi,
    decay: Multi,
    rear_rate: Multi,
    slope: Multi,
    k_max: Multi,
    s_max: Multi,
    k_0: Multi,
    k_end: Multi,
}

impl Scales {
    pub fn new(front: &Front, curve: &Curve) -> Result<Self> {
        Ok(Self {
            diffusion: front.parameters().diffusion().enclose(strength(front).precision()),
            rate: rate(front),
            alpha: alpha(front),
            decay: decay(front)?,
            rear_rate: front.lambda_minus().get(),
            slope: front.c_star().get(),
            k_max: curve.k_max().get(),
            s_max: curve.s_max().get(),
            k_0: curve.k_0().get(),
            k_end: curve.k_end().get(),
        })
    }

    /// 𝔎_max = k_max/Λ*.
    fn peak(&self) -> Multi {
        self.k_max / self.decay
    }

    /// 𝔰_max = s_max/(c*Λ*).
    fn height(&self) -> Multi {
        self.s_max / (self.slope * self.decay)
    }

    /// The errors of 𝔎_max and 𝔰_max in the paper's fit (6.8), in percent of the true values.
    /// With A = aΛ*, the fit has its maximum 4𝔎² at the positive root of 4A𝔎² + 8𝔎 = 1.
    fn fit_errors(&self, a: Multi) -> [Multi; 2] {
        let peak = Multi::one() / ((a * self.decay + 4.0).sqrt() * 2.0 + 4.0);
        [peak / self.peak(), peak * peak * 4.0 / self.height()].map(|ratio| absolute(ratio - 1.0) * 100.0)
    }
}

const fn of_front(key: &'static str, symbol: &'static str, read: fn(&Front) -> Result<Multi>) -> Quantity {
    Quantity { key, symbol, formula: Formula::Front(read) }
}

const fn of_curve(key: &'static str, symbol: &'static str, read: fn(&Scales) -> Multi) -> Quantity {
    Quantity { key, symbol, formula: Formula::Curve(read) }
}

/// The keys of the other commands' JSON.
static RESULTS: &[Quantity] = &[
    of_front("v_star", "v*", |front| Ok(front.v_star().get())),
    of_front("c_star", "c*", |front| Ok(front.c_star().get())),
    of_front("lambda_star", "Λ*", decay),
    of_front("sigma_minus", "σ⁻", |front| Ok(front.sigma_minus().get())),
    of_front("lambda_minus", "λ⁻", |front| Ok(front.lambda_minus().get())),
    Quantity { key: "s", symbol: "s(k)", formula: Formula::Growth(|_, _, s| s) },
    Quantity { key: "s_estimate", symbol: "s(k)", formula: Formula::Growth(|_, _, s| s) },
    Quantity { key: "delta_re", symbol: "Re Δ", formula: Formula::Evans(EvansValue::re) },
    Quantity { key: "delta_im", symbol: "Im Δ", formula: Formula::Evans(EvansValue::im) },
    of_curve("k_0", "k₀", |x| x.k_0),
    of_curve("k_max", "k_max", |x| x.k_max),
    of_curve("s_max", "s_max", |x| x.s_max),
    of_curve("k_end", "k_end", |x| x.k_end),
    Quantity { key: "c_three_halves", symbol: "c₃⸝₂", formula: Formula::Slope(three_halves) },
    Quantity {
        key: "unstable_count",
        symbol: "unstable modes",
        formula: Formula::Count(|front, k| {
            let spectrum = front.spectrum(k)?;
            Ok((spectrum.unstable_count(), Statement::spectrum(front, &spectrum)?))
        }),
    },
    Quantity { key: "k_0_limit", symbol: "K₀", formula: Formula::Layer },
];

/// What the paper derives from those.
static DERIVED: &[Quantity] = &[
    of_front("alpha", "α", |front| Ok(alpha(front))),
    of_front("sigma_minus_ratio", "σ⁻(D)/σ⁻(0)", density_ratio),
    of_front("least_crossover_error", "least error of (6.4), %", |front| {
        Ok(front.rising_curve()?.crossover_error().get() * 100.0)
    }),
    of_front("fit_a_parameter", "3Λ*/α", |front| Ok(decay(front)? * 3.0 / alpha(front))),
    of_front("fit_b_parameter", "3Λ*c*/f", |front| {
        Ok(decay(front)? * 3.0 * front.c_star().get() / rate(front))
    }),
    of_curve("k_0_over_k_max", "k₀/k_max", |x| x.k_0 / x.k_max),
    of_curve("k_max_over_k_0", "k_max/k₀", |x| x.k_max / x.k_0),
    of_curve("k_0_scaled", "k₀/Λ*", |x| x.k_0 / x.decay),
    of_curve("s_max_scaled", "𝔰 = s_max/(c*Λ*)", Scales::height),
    of_curve("k_max_over_k_alpha", "2k_max/α", |x| x.k_max * 2.0 / x.alpha),
    of_curve("peak_shape", "𝔎²/𝔰", |x| x.peak() * x.peak() / x.height()),
    of_curve("fit_parameter_from_k_max", "(1 − 8𝔎)/(4𝔎²)", |x| {
        (-x.peak() * 8.0 + 1.0) / (x.peak() * x.peak() * 4.0)
    }),
    of_curve("fit_parameter_from_s_max", "(1 − 4√𝔰)/𝔰", |x| {
        (-x.height().sqrt() * 4.0 + 1.0) / x.height()
    }),
    of_curve("k_0_crossover", "Dk₀/c*", |x| x.diffusion * x.k_0 / x.slope),
    of_curve("s_max_crossover", "Ds_max/c*²", |x| x.diffusion * x.s_max / (x.slope * x.slope)),
    of_curve("s_max_over_saturation", "2s_max/f", |x| x.s_max * 2.0 / x.rate),
    of_curve("lambda_minus_over_k_max", "λ⁻/k_max", |x| x.rear_rate / x.k_max),
    of_curve("fit_a_k_max_error", "error of 𝔎, %", |x| x.fit_errors(Multi::constant(3.0) / x.alpha)[0]),
    of_curve("fit_a_s_max_error", "error of 𝔰, %", |x| x.fit_errors(Multi::constant(3.0) / x.alpha)[1]),
    of_curve("fit_b_k_max_error", "error of 𝔎, %", |x| x.fit_errors(x.slope * 3.0 / x.rate)[0]),
    of_curve("fit_b_s_max_error", "error of 𝔰, %", |x| x.fit_errors(x.slope * 3.0 / x.rate)[1]),
    of_curve("fit_limit_s_max_error", "error of 𝔰, %", |x| {
        x.fit_errors(Multi::constant(2.0) / x.alpha)[1]
    }),
    Quantity {
        key: "k_0_scaled_up_to_d",
        symbol: "the largest unstable k/Λ*, for every D up to this",
        formula: Formula::Region,
    },
    Quantity {
        key: "unstable_count_from_k",
        symbol: "unstable modes, in the whole range that starts",
        formula: Formula::Count(|front, k| Ok((0, Statement::stability(front, &front.stable_from(k)?)?))),
    },
    Quantity {
        key: "damped_count_from_k",
        symbol: "zeros with −Dk² < s < 0, in the whole range that starts",
        formula: Formula::Count(|front, k| {
            Ok((0, Statement::damped(front, &front.no_damped_mode_from(k)?)?))
        }),
    },
    Quantity {
        key: "slope_over_c_star",
        symbol: "lim s/(c*k)",
        formula: Formula::Slope(|front, slope| Ok(slope.c_star().get() / front.c_star().get())),
    },
    Quantity {
        key: "s_over_c_star_k",
        symbol: "s/(c*k)",
        formula: Formula::Growth(|front, k, s| s / (front.c_star().get() * k)),
    },
    Quantity {
        key: "s_over_crossover",
        symbol: "s·(1 + 2k/α)/(|E∞|k)",
        formula: Formula::Growth(|front, k, s| s * (k * 2.0 / alpha(front) + 1.0) / (strength(front) * k)),
    },
    Quantity {
        key: "s_over_saturation",
        symbol: "2s/f",
        formula: Formula::Growth(|front, _, s| s * 2.0 / rate(front)),
    },
];

/// Names that people use, beside the key and the symbol.
const ALIASES: [(&str, &str); 6] = [
    ("growth rate", "s"),
    ("growth rate s", "s"),
    ("c_3/2", "c_three_halves"),
    ("k_0_over_lambda_star", "k_0_scaled"),
    ("Re delta", "delta_re"),
    ("Im delta", "delta_im"),
];

impl Quantity {
    /// The quantity with that key or symbol, in any spelling that [`canonical`] undoes.
    pub fn named(name: &str) -> Option<&'static Self> {
        static BY_NAME: LazyLock<HashMap<String, &Quantity>> = LazyLock::new(|| {
            let all = || RESULTS.iter().chain(DERIVED);
            // The first of two quantities with one symbol has it, and the errors of the fits share theirs.
            let symbols = all().rev().filter(|one| !one.key.ends_with("error")).map(|one| (one.symbol, one));
            let aliases =
                ALIASES.iter().filter_map(|&(alias, key)| Some((alias, all().find(|one| one.key == key)?)));
            let keys = all().map(|one| (one.key, one));
            symbols.chain(aliases).chain(keys).map(|(name, one)| (canonical(name), one)).collect()
        });
        BY_NAME.get(&canonical(name)).copied()
    }

    /// The same, or an error that lists the keys.
    pub fn find(name: &str) -> Result<&'static Self> {
        Self::named(name).ok_or_else(|| {
            let keys: Vec<_> = RESULTS.iter().map(|quantity| quantity.key).collect();
            Error::BadInput(format!("{} is not a quantity; use one of {}", quoted(name), keys.join(", ")))
        })
    }
}
