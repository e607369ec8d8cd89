//! The picture of a gas's coefficients.

use super::scenario::Scenario;
use crate::plot::{Axis, Figure, Plot, Series};

const SAMPLES: u32 = 300;

impl Scenario {
    /// The formulas of α and η up to the field ahead, with the rows of the table if there is one.
    /// A second panel has the deviations from the rows that were fitted.
    pub fn figure(&self) -> Figure {
        let ahead = -self.inputs.field.to_f64();
        let end = self.fits.iter().map(|fit| fit.to).fold(ahead, f64::max);
        let functions = match &self.coefficients {
            Some(both) => {
                [Some(&both.alpha), both.eta.as_ref()].map(|one| Some(one?.expression().to_float_function()))
            }
            None => {
                let (law, [size, scale]) = (
                    self.parameters.ionization().estimate(),
                    [&self.inputs.alpha_0, &self.inputs.field_0].map(|value| value.to_f64()),
                );
                [Some(Box::new(move |field: f64| size * law(field / scale)) as _), None]
            }
        };
        let columns = self.columns.as_ref().map_or([None, None], |all| [Some(&all.alpha), all.eta.as_ref()]);
        let fields = || (1..=SAMPLES).map(|index| end * f64::from(index) / f64::from(SAMPLES));
        let (mut values, mut deviations, mut peaks) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (function, column)) in functions.iter().zip(columns).enumerate() {
            let (symbol, kind) = (["$α$", "$η$"][index], if column.is_some() { ", formula" } else { "" });
            let rows = || column.iter().flat_map(|column| &column.0).filter(|row| row.0 <= end);
            if column.is_some() {
                let dots = Series::dots(rows().map(|&(field, value)| (field / 1e6, value)));
                values.push(dots.colour(index).label(format!("{symbol}, table")));
            }
            let Some(function) = function else { continue };
            peaks.push(fields().map(function).fold(0.0, f64::max));
            let line = Series::line(fields().map(|field| (field / 1e6, function(field))));
            values.push(line.colour(index).label(format!("{symbol}{kind}")));
            if let Some(fit) = self.fits.get(index) {
                let fitted = rows().filter(|row| (fit.from..=fit.to).contains(&row.0));
                let percents =
                    fitted.map(|&(field, value)| (field / 1e6, 100.0 * (function(field) / value - 1.0)));
                deviations.push(Series::dots(percents).colour(index));
            }
        }
        let top = peaks.iter().copied().fold(0.0, f64::max);
        let (low, high) =
            (peaks.iter().fold(1e-4 * top, |low, peak| low.min(0.03 * peak)).max(1e-8 * top), 3.0 * top);
        values.push(Series::dashes([(ahead / 1e6, low), (ahead / 1e6, high)]).label("field ahead"));
        let x = || Axis::linear("field $E$ in MV/m").within(0.0..1.04 * end / 1e6);
        let first =
            Plot::new("", x(), Axis::logarithmic("coefficient in 1/m").within(low..high)).with(values);
        let second = (!deviations.is_empty())
            .then(|| Plot::new("", x(), Axis::linear("formula/table − 1, in %")).with(deviations));
        Figure::new([first].into_iter().chain(second))
    }
}
