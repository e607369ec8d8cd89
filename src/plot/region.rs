//! The cells of a region.

use super::{Axis, Figure, Plot, Point, Series};
use crate::search::region::epsilons;
use crate::{Exact, Region, RegionCell};

/// The shades that the legend of the map names.
const KEYS: [f64; 3] = [0.0, 0.5, 1.0];

fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> [Point; 5] {
    [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
}

/// The bounds of k₀/Λ* on each cell against ε, and for a box with an area a map of its cells.
pub fn region(region: &Region) -> Figure {
    let floats = |ends: &[Exact; 2]| ends.each_ref().map(|end| end.to_f64().abs());
    let (cells, [strong, weak]) = (region.cells(), floats(region.field()));
    let bounds =
        |cell: &RegionCell| rectangle(epsilons(&cell.0.cell), [cell.bounds().lower(), cell.bounds().upper()]);
    // Each shade of the first panel is that of a field.
    let depth =
        |field: f64| if strong > weak { 0.2 + 0.8 * (field / weak).ln() / (strong / weak).ln() } else { 0.6 };
    let boxes = cells.iter().enumerate().map(|(index, cell)| {
        let (field, area) = (floats(cell.field()), Series::area(bounds(cell)));
        let area = area.shade(depth((field[0] * field[1]).sqrt()));
        match index {
            0 => area.label(format!("$|E_{{∞}}|$ = {}", super::short(strong))),
            _ if index + 1 == cells.len() && strong > weak => {
                area.label(format!("$|E_{{∞}}|$ = {}", super::short(weak)))
            }
            _ => area,
        }
    });
    let limit =
        region.k_0_limit().map(|limit| Series::dots([(0.0, limit.midpoint())]).colour(1).label("$K_{0}$"));
    let title = "Proved bounds of the neutral wave number";
    let first = Plot::new(title, Axis::linear("$ε = DΛ*/|E_{∞}|$"), Axis::linear("$k_{0}/Λ*$"))
        .with(boxes)
        .with(limit);
    if strong == weak || region.diffusion()[0] == region.diffusion()[1] {
        return first.into();
    }

    let place = |cell: &RegionCell| rectangle(floats(cell.field()), floats(cell.diffusion()).map(f64::sqrt));
    let (least, width) = (region.k_0_scaled().lower(), region.k_0_scaled().width());
    let shaded = |cell| Series::area(place(cell)).shade((cell.bounds().midpoint() - least) / width);
    let key = |share: f64| Series::area([]).shade(share).label(format!("{:.4}", least + share * width));
    let fields = if strong > 3.0 * weak { Axis::logarithmic } else { Axis::linear };
    let map = Plot::new(
        "The cells, shaded by $k_{0}/Λ*$",
        fields("field strength $|E_{∞}|$"),
        Axis::linear("$D^{1/2}$"),
    );
    Figure::new([first, map.with(cells.iter().map(shaded)).with(KEYS.map(key))])
}
