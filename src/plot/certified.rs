//! The plots of one proved front, and of its dispersion curve.

use super::{Axis, Figure, Plot, Series, caption, short};
use crate::error::Result;
use crate::{Bounds, Curve, Exact, Front, LayerCurve, Mode, Parameters, Samples};

pub(super) const WAVE_NUMBER: &str = "wave number $k$";
pub(super) const GROWTH_RATE: &str = "growth rate $s$";

/// The densities of a front, and its field.
pub fn front(front: &Front) -> Result<Figure> {
    let samples = Samples::profile(front)?;
    let panel = |title, y| Plot::new(title, Axis::linear("position $ξ$"), Axis::linear(y));
    let line = |name, colour| Series::line(samples.centres(name)).colour(colour);
    Ok(Figure::new([
        panel(caption(front.parameters()), "density")
            .with([line("sigma", 0).label("electrons $σ_{0}$"), line("rho", 1).label("ions $ρ_{0}$")]),
        panel(String::new(), "field $E_{0}$").with([line("field", 0)]),
    ]))
}

/// The densities of a `mode` of that front, its field and its potential.
pub fn mode(front: &Front, mode: &Mode) -> Result<Figure> {
    let samples = Samples::mode(front, mode)?;
    let title = format!("{}, $k$\u{a0}=\u{a0}{}", caption(front.parameters()), short(mode.k().to_f64()));
    let panel = |title, y| Plot::new(title, Axis::linear("position $ξ$"), Axis::linear(y));
    let line = |name, colour| Series::line(samples.centres(name)).colour(colour);
    Ok(Figure::new([
        panel(title, "density")
            .with([line("sigma", 0).label("electrons $σ_{k}$"), line("rho", 1).label("ions $ρ_{k}$")]),
        panel(String::new(), "field $E_{k}$").with([line("field", 0)]),
        panel(String::new(), "potential $φ_{k}$").with([line("potential", 0)]),
    ]))
}

/// s(k) in colour 0, and the edge of the continuous spectrum, on which it ends. Add points to it
/// with [`Plot::with`].
pub fn branch(parameters: &Parameters, curve: &Curve) -> Result<Plot> {
    let (points, diffusion) = (Samples::curve(curve)?.centres("s"), parameters.diffusion().to_f64());
    Ok(Plot::new(caption(parameters), Axis::linear(WAVE_NUMBER), Axis::linear(GROWTH_RATE)).with([
        Series::line(points.clone()).colour(0).label("proved $s(k)$"),
        Series::dashes(points.iter().map(|&(k, _)| (k, -diffusion * k * k))).label("$s = −Dk^{2}$"),
    ]))
}

/// The [`branch`], with its maximum, its zero and its end.
pub fn curve(parameters: &Parameters, curve: &Curve) -> Result<Figure> {
    let [k_max, s_max, k_0, k_end] =
        [curve.k_max(), curve.s_max(), curve.k_0(), curve.k_end()].map(Bounds::midpoint);
    let s_end = -parameters.diffusion().to_f64() * k_end * k_end;
    let landmarks = [("$k_{max}$", k_max, s_max), ("$k_{0}$", k_0, 0.0), ("$k_{end}$", k_end, s_end)];
    let dots = (1..).zip(landmarks).map(|(colour, (name, k, s))| {
        Series::dots([(k, s)]).colour(colour).label(format!("{name} ≈ {}", short(k)))
    });
    Ok(branch(parameters, curve)?.with(dots).into())
}

/// The curve of the diffusion layer, with its zero and its end.
pub fn layer(curve: &LayerCurve) -> Result<Figure> {
    let (points, [zero, end]) =
        (Samples::layer(curve)?.centres("s"), [curve.k_0(), curve.k_end()].map(Bounds::midpoint));
    let (x, y) = (Axis::linear("wave number $K = k/Λ*$"), Axis::linear("growth rate $s/f(|E_{∞}|)$"));
    let plot = Plot::new("The diffusion layer, $ε$\u{a0}=\u{a0}0", x, y).with([
        Series::line(points.clone()).colour(0).label("proved $s(K)$"),
        Series::dashes(points.iter().map(|&(k, _)| (k, -k * k))).label("$s = −K^{2}$"),
        Series::dots([(zero, 0.0)]).colour(2).label(format!("$K_{{0}}$ ≈ {}", short(zero))),
        Series::dots([(end, -end * end)]).colour(3).label(format!("$K_{{end}}$ ≈ {}", short(end))),
    ]);
    Ok(plot.into())
}

/// The [`Samples::separate_rates`] of a front without diffusion, and the paper's two asymptotes.
pub fn separate_rates(front: &Front, samples: &Samples) -> Result<Figure> {
    // σ₀ = f(|E∞|) just behind the jump.
    let (speed, plateau) =
        (front.v_star().midpoint(), front.profile(&Exact::from(0))?.sigma.midpoint() / 2.0);
    let (points, rates) = (samples.centres("s"), Axis::linear(GROWTH_RATE).within(0.0..1.1 * plateau));
    let plot = Plot::new(caption(front.parameters()), Axis::logarithmic(WAVE_NUMBER), rates).with([
        Series::line(points.iter().map(|&(k, _)| (k, speed * k))).colour(1).label("$|E_{∞}|k$"),
        Series::dashes(points.iter().map(|&(k, _)| (k, plateau))).label("$f(|E_{∞}|)/2$"),
        Series::dots(points).colour(0).label("proved eigenvalues"),
    ]);
    Ok(plot.into())
}
