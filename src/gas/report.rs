//! What a proof for a gas says, in words and in JSON.

use super::scaled::{PhysicalFront, Ripples};
use super::scenario::Scenario;
use crate::check::arithmetic::{Bounds, Exact};
use crate::report::Report;

/// A decimal as it is, and of a fraction the first digits. The JSON has the exact number.
fn in_decimals(value: &Exact) -> String {
    let text = value.to_string();
    let digits = Bounds::new(value.enclose(127)).ok().and_then(|value| value.certain_digits(9));
    digits.filter(|_| text.contains('/')).unwrap_or(text)
}

impl Report {
    /// The `front` of a `scenario` in SI units, with its `ripples` if they were proved.
    pub fn physical(scenario: &Scenario, front: &PhysicalFront, ripples: Option<&Ripples>) -> Self {
        let mut report = Self::about_shown("physical", front.dimensionless().parameters(), in_decimals);
        report.key("si_inputs", scenario.inputs()).line(scenario.to_string());
        report.key("notes", scenario.notes()).key("warnings", scenario.warnings());
        if !scenario.fits().is_empty() {
            report.key("fits", scenario.fits());
        }
        for note in scenario.notes() {
            report.line(note);
        }
        report.enclosure("speed", "front speed in m/s", front.speed());
        let Some(ripples) = ripples else {
            report.proved("the front, for the exact inputs shown.");
            return report;
        };
        report
            .enclosure("fastest_wavelength", "fastest-growing wavelength in m", ripples.fastest_wavelength)
            .enclosure("growth_time", "its growth time in s", ripples.growth_time)
            .enclosure("shortest_wavelength", "wavelength at the end of the band in m", ripples.shortest_wavelength)
            .proved(
                "the front and the whole branch s(k) from k = 0, for the exact inputs shown; their own uncertainty is \
                 not included. On that branch, ripples grow exactly if they are longer than the end of the band.",
            )
            .not_proved("that no other mode grows faster, or at a shorter wavelength; `spectrum` examines that.");
        report
    }
}
