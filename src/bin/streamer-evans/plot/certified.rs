//! The plots of one proved front, and of its dispersion curve.

use super::{Axis, Plot, Point, Series, caption, short};
use streamer_evans::{Bounds, Curve, Exact, Front, Parameters, Profile};

/// The centres of one component of sampled enclosures.
pub fn centres<T>(samples: &[(Exact, T)], component: impl Fn(&T) -> Bounds) -> Vec<Point> {
    samples.iter().map(|(at, value)| (at.to_f64(), component(value).midpoint())).collect()
}

/// The densities, and the field.
pub fn front(parameters: &Parameters, samples: &[(Exact, Profile)]) -> [Plot; 2] {
    let panel = |what: &str, y| {
        Plot::new(format!("{what} at {}", caption(parameters)), Axis::linear("position ξ"), Axis::linear(y))
    };
    [
        panel("Densities", "density").with([
            Series::line(centres(samples, |front| front.sigma)).colour(0).label("electrons σ₀"),
            Series::line(centres(samples, |front| front.rho)).colour(1).label("ions ρ₀"),
        ]),
        panel("Field", "field E₀")
            .with([Series::line(centres(samples, |front| front.field)).colour(2).label("E₀")]),
    ]
}

/// s(k), and the edge of the continuous spectrum, on which it ends.
pub fn branch(parameters: &Parameters, samples: &[(Exact, Bounds)]) -> Plot {
    let (points, diffusion) = (centres(samples, |s| *s), parameters.diffusion().to_f64());
    let title = format!("Dispersion curve at {}", caption(parameters));
    Plot::new(title, Axis::linear("wave number k"), Axis::linear("growth rate s")).with([
        Series::dashes(points.iter().map(|&(k, _)| (k, -diffusion * k * k))).label("s = −Dk²"),
        Series::line(points).colour(0).label("certified s(k)"),
    ])
}

/// The [`branch`], with its maximum, its zero and its end.
pub fn curve(parameters: &Parameters, curve: &Curve, samples: &[(Exact, Bounds)]) -> Plot {
    let [k_max, s_max, k_0, k_end] =
        [curve.k_max(), curve.s_max(), curve.k_0(), curve.k_end()].map(Bounds::midpoint);
    let s_end = -parameters.diffusion().to_f64() * k_end * k_end;
    let landmarks = [("k_max", k_max, s_max), ("k₀", k_0, 0.0), ("k_end", k_end, s_end)];
    branch(parameters, samples).with((1..).zip(landmarks).map(|(colour, (name, k, s))| {
        Series::dots([(k, s)]).colour(colour).label(format!("{name} ≈ {}", short(k)))
    }))
}

/// The certified values at D = 0, and their two limits.
pub fn curve_without_diffusion(front: &Front, samples: &[(Exact, Bounds)]) -> streamer_evans::Result<Plot> {
    // σ₀ = f(|E∞|) just behind the jump.
    let (speed, plateau) =
        (front.v_star().midpoint(), front.profile(&Exact::from(0))?.sigma.midpoint() / 2.0);
    let (points, title) =
        (centres(samples, |s| *s), format!("Dispersion curve at {}", caption(front.parameters())));
    let rates = Axis::linear("growth rate s").within(0.0..1.1 * plateau);
    Ok(Plot::new(title, Axis::logarithmic("wave number k"), rates).with([
        Series::dashes(points.iter().map(|&(k, _)| (k, speed * k))).colour(1).label("|E∞|·k"),
        Series::dashes(points.iter().map(|&(k, _)| (k, plateau))).colour(2).label("f(|E∞|)/2"),
        Series::line(points.clone()).colour(0),
        Series::dots(points).colour(0).label("certified s(k)"),
    ]))
}
