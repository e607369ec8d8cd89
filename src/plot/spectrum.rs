//! The contour of an eigenvalue count, and its image under the Evans function.

use super::{Axis, Figure, Plot, Point, Series, caption, short};
use crate::{ContourPoint, Parameters, Spectrum};

/// The contour of an eigenvalue count, and its image. |Δ| spans many decades, so it is compressed; arg Δ is kept.
pub fn contour(parameters: &Parameters, spectrum: &Spectrum) -> Figure {
    let upper = |centre: fn(&ContourPoint) -> Point| spectrum.contour().iter().map(centre).collect();
    let path: Vec<Point> = upper(|point| (point.s_re.midpoint(), point.s_im.midpoint()));
    let values: Vec<Point> = upper(|point| (point.delta_re.midpoint(), point.delta_im.midpoint()));
    let least = values.iter().map(|(x, y)| x.hypot(*y)).fold(f64::INFINITY, f64::min);
    let compress = |&(x, y): &Point| {
        let factor = (1.0 + (x.hypot(y) / least).log10()) / x.hypot(y);
        (x * factor, y * factor)
    };
    let image: Vec<Point> = values.iter().map(compress).collect();

    let title = format!("{}, $k$ = {}", caption(parameters), short(spectrum.k().to_f64()));
    let (x, y) = (Axis::linear("Re $s$"), Axis::linear("Im $s$"));
    if path.is_empty() {
        return Plot::new(title + ": no contour is needed, as no eigenvalue has Re $s$ ≥ 0", x, y).into();
    }
    let verdict = format!(
        "Its image{} has winding number {}; $w$\u{a0}=\u{a0}(1\u{a0}+\u{a0}log_{{10}}(|Δ|/min|Δ|))\u{a0}Δ/|Δ|",
        if spectrum.is_reduced() { " under the reduced Δ" } else { "" },
        spectrum.unstable_count()
    );
    Figure::new([
        Plot::new(format!("Contour at {title}"), x, y).with(halves(&path)),
        Plot::new(verdict, Axis::linear("Re $w$"), Axis::linear("Im $w$"))
            .with(halves(&image))
            .with([Series::dots([(0.0, 0.0)]).colour(4).label("Δ = 0")]),
    ])
}

/// The upper half of a closed curve, its mirror image, and its end at s = 0.
fn halves(upper: &[Point]) -> Vec<Series> {
    let Some(&end) = upper.last() else { return Vec::new() };
    vec![
        Series::line(upper.iter().copied()).colour(0).label("Im $s$ ≥ 0"),
        Series::line(upper.iter().map(|&(x, y)| (x, -y))).colour(1).label("Im $s$ ≤ 0"),
        Series::dots([end]).colour(3).label("$s$ = 0"),
    ]
}
