//! The contour of an eigenvalue count, and its image under the Evans function.

use super::{Axis, Plot, Point, Series, caption, short};
use streamer_evans::{ContourPoint, Parameters, Spectrum};

/// The contour, and its image. |Δ| spans many decades, so it is compressed; arg Δ is kept.
pub fn contour(parameters: &Parameters, spectrum: &Spectrum) -> [Plot; 2] {
    let upper = |centre: fn(&ContourPoint) -> Point| spectrum.contour().iter().map(centre).collect();
    let path: Vec<Point> = upper(|point| (point.s_re.midpoint(), point.s_im.midpoint()));
    let values: Vec<Point> = upper(|point| (point.delta_re.midpoint(), point.delta_im.midpoint()));
    let least = values.iter().map(|(x, y)| x.hypot(*y)).fold(f64::INFINITY, f64::min);
    let compress = |&(x, y): &Point| {
        let factor = (1.0 + (x.hypot(y) / least).log10()) / x.hypot(y);
        (x * factor, y * factor)
    };
    let image: Vec<Point> = values.iter().map(compress).collect();

    let place = format!("{}, k = {}", caption(parameters), short(spectrum.k().to_f64()));
    let verdict = if path.is_empty() {
        "No contour is needed: no eigenvalue has Re s ≥ 0".to_owned()
    } else {
        format!("Its image under Δ, with winding number {}", spectrum.unstable_count())
    };
    let axis = |part: &str| Axis::linear(format!("{part} Δ/|Δ| · (1 + log₁₀ |Δ|/min |Δ|)"));
    [
        Plot::new(format!("Contour at {place}"), Axis::linear("Re s"), Axis::linear("Im s"))
            .with(halves(&path)),
        Plot::new(verdict, axis("Re"), axis("Im"))
            .with(halves(&image))
            .with([Series::dots([(0.0, 0.0)]).colour(6).label("Δ = 0")]),
    ]
}

/// The upper half of a closed curve, its mirror image, and its end at s = 0.
fn halves(upper: &[Point]) -> Vec<Series> {
    let Some(&end) = upper.last() else { return Vec::new() };
    vec![
        Series::line(upper.iter().copied()).colour(0).label("Im s ≥ 0"),
        Series::line(upper.iter().map(|&(x, y)| (x, -y))).colour(4).label("Im s ≤ 0"),
        Series::dots([end]).colour(1).label("s = 0"),
    ]
}
