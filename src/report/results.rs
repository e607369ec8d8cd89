//! What each result proves, in words and in JSON.

use super::{Report, one_or_list};
use crate::error::Result;
use crate::sweep::Tally;
use crate::{
    Curve, DampedModes, EvansValue, Exact, ExactComplex, Front, Growth, Layer, LayerCurve, Mode, RisingCurve,
    Samples, Slope, Spectrum, StableRange, UnstableBand,
};
use std::path::Path;

const WITH_DIFFUSION: &str = "exists on the whole line, is locally unique up to translation, \
    and has σ₀ > 0, E₀ < 0 and a > 0.";
const WITHOUT_DIFFUSION: &str = "the front exists on the whole line and is unique up to translation; \
    σ₀ jumps from f(|E∞|) to 0 at ξ = 0, so there is no Λ*.";
const LOCAL_ZERO: &str =
    "for k > 0, each enclosure of s holds a simple, locally unique zero of the Evans function";
const FORMAL: &str = "that the full problem tends to the layer as ε → 0. `region` proves it of k₀ for Townsend's law; the rest is formal.";

/// Whether α is proved to be positive and increasing.
fn increases(front: &Front) -> bool {
    front.parameters().check_law().is_ok_and(|facts| facts.increasing)
}

impl Report {
    /// The constants of a front.
    pub fn front(front: &Front) -> Self {
        let mut report = Self::about("front", front.parameters());
        report.enclosure("v_star", "v*", front.v_star()).enclosure("c_star", "c*", front.c_star());
        match front.lambda_star() {
            Some(decay) => report.enclosure("lambda_star", "Λ*", decay),
            None => report.key("lambda_star", ()),
        };
        report.enclosure("sigma_minus", "σ⁻", front.sigma_minus());
        report.enclosure("lambda_minus", "λ⁻", front.lambda_minus());
        report.proved(&match (front.lambda_star(), increases(front)) {
            (Some(_), true) => format!("the pulled front {WITH_DIFFUSION}"),
            (Some(_), false) => format!("the front with the speed v* {WITH_DIFFUSION}"),
            (None, _) => WITHOUT_DIFFUSION.into(),
        });
        report
    }

    /// What [`Front::growth`] gave at each wave number, or else [`Front::growth_on_curve`].
    pub fn growth(front: &Front, results: &[(Exact, Result<Growth>)], on_curve: bool) -> Self {
        let mut report = Self::about("growth", front.parameters());
        for (k, result) in results {
            match result {
                Ok(growth) => report.digits(&format!("s({k})"), growth.s()),
                Err(error) => report.line(format!("s({k}): {error}")),
            };
        }
        let proved = || results.iter().map(|(_, result)| result.as_ref().ok());
        report.key("k", one_or_list(results.iter().map(|(k, _)| k)));
        report.key("s", one_or_list(proved().map(|growth| growth.map(Growth::s))));
        report.key("isolation", one_or_list(proved().map(|growth| growth?.isolation())));
        if proved().flatten().any(|growth| growth.isolation().is_some()) {
            report.growth_rates(on_curve, front.lambda_star().is_some());
        } else if proved().flatten().next().is_some() {
            report.proved("s(0) = 0, because a translation of the front is again a front.");
        }
        report
    }

    /// Says what enclosures of s hold, and whether the proof about the branch `can_be_asked` for.
    fn growth_rates(&mut self, on_curve: bool, can_be_asked: bool) {
        if on_curve {
            self.proved(&format!("{LOCAL_ZERO}, which lies on the branch s(k) from k = 0."));
        } else {
            let hint = if can_be_asked { "; for D > 0, --on-curve proves that" } else { "" };
            self.proved(&format!("{LOCAL_ZERO}."));
            self.not_proved(&format!("that this zero lies on the branch from k = 0{hint}."));
        }
    }

    /// A growth rate, and its eigenfunction at the origin.
    pub fn mode(front: &Front, mode: &Mode) -> Result<Self> {
        let (k, growth, at) = (mode.k(), mode.growth(), mode.at(&0.into())?);
        let mut report = Self::about("mode", front.parameters());
        report
            .key("k", k)
            .enclosure("s", &format!("s({k})"), growth.s())
            .key("isolation", growth.isolation());
        report.key("at_origin", at).key("xi_from", mode.range().start()).key("xi_to", mode.range().end());
        for (name, value) in
            [("σ(0)", at.sigma), ("ρ(0)", at.rho), ("E(0)", at.field), ("φ(0)", at.potential)]
        {
            report.digits(name, value);
        }
        report.proved(
            "the enclosure of s holds a simple, locally unique zero of the Evans function. It has exactly one \
             eigenfunction with ρ(0) = ρ₀′(0), and the other enclosures hold its values.",
        );
        report.not_proved("that this zero lies on the branch from k = 0; `growth --on-curve` proves that.");
        if growth.s().lower() < 0.0 {
            report.not_proved(
                "that it is bounded: for s < 0 its ions may grow like exp(sξ/v*) towards the rear.",
            );
        }
        Ok(report)
    }

    /// One value of the Evans function.
    pub fn evans(front: &Front, k: &Exact, s: &ExactComplex, value: &EvansValue) -> Self {
        let mut report = Self::about("evans", front.parameters());
        report.key("k", k).key("s", s.to_string()).line(format!("k = {k}, s = {s}"));
        report.enclosure("delta_re", "Re Δ", value.re()).enclosure("delta_im", "Im Δ", value.im());
        report.proved("the Evans function of the front on the whole line lies in this rectangle.");
        report
    }

    /// The landmarks of a dispersion curve.
    pub fn curve(front: &Front, curve: &Curve) -> Self {
        let mut report = Self::about("curve", front.parameters());
        report.enclosure("k_max", "k_max", curve.k_max()).enclosure("s_max", "s_max", curve.s_max());
        report.enclosure("k_0", "k₀", curve.k_0()).enclosure("k_end", "k_end", curve.k_end());
        report.key("tube_height", curve.tube_height()).proved(
            "one branch s(k) rises from s(0) = 0 to its only maximum, is positive exactly on (0, k₀), \
             and stays above −Dk² until k_end.",
        );
        report
    }

    /// The [`Samples::separate_rates`] of a front without diffusion.
    pub fn separate_rates(front: &Front, samples: &Samples) -> Self {
        let mut report = Self::about("curve", front.parameters());
        for key in ["k_max", "s_max", "k_0", "k_end"] {
            report.key(key, ());
        }
        let (k, s) = (samples.points(), samples.column("s"));
        for (k, s) in k.iter().zip(s).step_by(10) {
            report.digits(&format!("s({k})"), *s);
        }
        if let (count, [from, .., to]) = (k.len(), k) {
            let start = if increases(front) {
                "there is no k₀: each k > 0 has an eigenvalue in (0, f(|E∞|)), and s = 0 is none. A simple, locally unique one"
            } else {
                "a simple, locally unique eigenvalue"
            };
            report.key("k", k).key("s", s).proved(&format!(
                "{start} is enclosed at each of {count} wave numbers from {from} to {to}, but not between them."
            ));
        }
        report
    }

    /// The whole curve without diffusion.
    pub fn rising_curve(front: &Front, curve: &RisingCurve) -> Self {
        let mut report = Self::about("curve", front.parameters());
        report.enclosure("crossover_error", "least relative error of (6.4)", curve.crossover_error());
        report.key("crossover_power", curve.crossover_power()).key("k_threshold", curve.threshold());
        report.line(format!("  at about p = {:.4}", curve.crossover_power()));
        report.proved(
            "each k > 0 has exactly one positive eigenvalue s(k), which rises strictly from 0 to f(|E∞|)/2. The enclosure \
             holds the infimum over p > 0 of the largest error over k > 0 of |E∞|k/(1 + (2k/α)^p)^(1/p), as a share of s(k).",
        );
        report.not_proved("that no complex eigenvalue has Re s > 0.");
        report
    }

    /// The curve of the diffusion layer.
    pub fn layer(layer: &Layer, curve: &LayerCurve) -> Self {
        let mut report = Self::new("layer");
        report.enclosure("k_0_limit", "K₀", layer.k_0_limit()).key("isolation", layer.isolation());
        report.enclosure("k_end_limit", "K_end", curve.k_end()).key("k_from", curve.k_from());
        report.proved(&format!(
            "the layer has a neutral mode at K₀, and none else in {}. From K = {}, one branch s(K) is positive, \
             falls through 0 once, in {}, and stays above −K² until K_end.",
            layer.isolation(),
            curve.k_from(),
            curve.k_0()
        ));
        report.not_proved(FORMAL);
        report
    }

    /// What [`Layer::growth`] gave at `k`.
    pub fn layer_growth(k: &Exact, growth: &Growth) -> Self {
        let mut report = Self::new("layer");
        report
            .key("k", k)
            .enclosure("s", &format!("s({k})"), growth.s())
            .key("isolation", growth.isolation());
        report.proved(
            "the enclosure holds a simple, locally unique eigenvalue of the layer, in units of f(|E∞|).",
        );
        report.not_proved(FORMAL);
        report
    }

    /// The expansion at small k.
    pub fn slope(front: &Front, slope: &Slope) -> Self {
        let (constant, k_1) = (slope.remainder_constant(), slope.k_1());
        let mut report = Self::about("slope", front.parameters());
        report.enclosure("c_star", "c*", slope.c_star());
        report.enclosure("c_star_closed_form", "  closed form", front.c_star());
        report.enclosure("c_three_halves", "c₃⸝₂", slope.c_three_halves());
        report.enclosure("c_three_halves_closed_form", "  closed form", slope.c_three_halves_closed_form());
        report.key("k_1", k_1).key("remainder_constant", constant).line(format!("least C ∈ {constant}"));
        report.proved(&format!(
            "|s(k) − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁], with C = {} and k₁ = {k_1}.",
            constant.upper_decimal()
        ));
        report
    }

    /// A count of eigenvalues.
    pub fn spectrum(front: &Front, spectrum: &Spectrum) -> Self {
        let (k, count, radius) = (spectrum.k(), spectrum.unstable_count(), spectrum.radius());
        let mut report = Self::about("spectrum", front.parameters());
        report.key("k", k).key("unstable_count", count).key("radius", radius);
        report.line(format!("unstable eigenvalues at k = {k}: {count}"));
        report.proved(&match count {
            0 => "no eigenvalue has Re s ≥ 0.".to_owned(),
            1 => {
                format!("exactly one eigenvalue has Re s ≥ 0; it is real and simple, with 0 < s < {radius}.")
            }
            _ => format!(
                "exactly {count} eigenvalues, by multiplicity, have Re s ≥ 0; each has |s| < {radius}."
            ),
        });
        report
    }

    /// A range of stable wave numbers.
    pub fn stable_range(front: &Front, range: &StableRange) -> Self {
        let (start, threshold) = (range.start(), range.threshold());
        let mut report = Self::about("spectrum", front.parameters());
        report.key("k_threshold", threshold).key("stable_from", start).line(format!("K = {threshold}"));
        if start < threshold {
            report.line(format!("gap closed: {start} ≤ k ≤ K"));
        }
        report.proved(&format!("no k ≥ {start} has an eigenvalue with Re s ≥ 0."));
        report
    }

    /// The unstable band.
    pub fn band(front: &Front, band: &UnstableBand) -> Self {
        let (from, mut report) = (band.k_from(), Self::about("spectrum", front.parameters()));
        report.key("k_from", from).key("k_threshold", band.threshold()).enclosure("k_0", "k₀", band.k_0());
        report.proved(&format!(
            "each k with {from} ≤ k < k₀ has exactly one eigenvalue with Re s ≥ 0, which is real, simple and \
             positive. At k₀ there is only s = 0, and no k > k₀ has one."
        ));
        report.not_proved(&format!("the number of eigenvalues at k < {from}."));
        report
    }

    /// Where the paper's Evans function for s < 0 has zeros.
    pub fn damped(front: &Front, modes: &DampedModes) -> Self {
        let (from, mut report) = (modes.none_from(), Self::about("spectrum", front.parameters()));
        report.key("none_from", from).key("k_threshold", modes.threshold());
        let found = modes.last().map_or(String::new(), |(k, s)| {
            report.key("k", k).enclosure("s", &format!("a damped mode at k = {k}: s"), s);
            format!(" has this zero at k = {k}, and")
        });
        report.proved(&format!(
            "the Evans function that the paper uses for −Dk² < s < 0{found} has no zero at any k ≥ {from}."
        ));
        report
    }

    /// The complete `file` of a sweep. `on_curve` is that of its [`Request`](crate::sweep::Request).
    pub fn sweep(file: &Path, tally: Tally, on_curve: bool) -> Self {
        let mut report = Self::new("sweep");
        report.key("resumed", tally.resumed);
        if tally.resumed > 0 {
            report.line(format!("Resumed with {} rows.", tally.resumed));
        }
        report.rows(file, tally);
        if tally.growth_rates > 0 {
            report.growth_rates(on_curve, true);
        }
        report
    }

    /// The `file` that a merge wrote.
    pub fn merge(file: &Path, tally: Tally) -> Self {
        let mut report = Self::new("merge");
        report.rows(file, tally);
        report
    }

    fn rows(&mut self, file: &Path, tally: Tally) {
        let (Tally { proved, unproved, no_such_quantity, timed_out, .. }, rows) = (tally, tally.total());
        self.key("rows", rows).key("proved_rows", proved).key("unproved_rows", unproved);
        self.key("no_such_quantity_rows", no_such_quantity)
            .key("timed_out_rows", timed_out)
            .key("complete", true);
        self.line(format!(
            "'{}' has all {rows} rows: {proved} proved, {unproved} unproved, {no_such_quantity} with no such quantity.",
            file.display()
        ));
        if timed_out > 0 {
            self.line(format!(
                "{timed_out} ran out of time; a sweep with a longer --time-limit tries them again."
            ));
        }
        if let Some(facts) = tally.law {
            self.law_facts(facts);
        }
    }
}
