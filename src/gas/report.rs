//! What a proof for a gas says, in words and in JSON.

use super::scaled::{PhysicalBand, PhysicalFront, Ripples};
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
    /// The inputs and the numbers, with that name for the `shortest` wavelength.
    fn scales(scenario: &Scenario, front: &PhysicalFront, ripples: Option<&Ripples>, shortest: &str) -> Self {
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
        if let Some(ripples) = ripples {
            report
                .enclosure(
                    "fastest_wavelength",
                    "fastest-growing wavelength in m",
                    ripples.fastest_wavelength,
                )
                .enclosure("growth_time", "its growth time in s", ripples.growth_time)
                .enclosure("shortest_wavelength", shortest, ripples.shortest_wavelength);
        }
        report
    }

    /// The `front` of a `scenario` in SI units, with its `ripples` if they were proved.
    pub fn physical(scenario: &Scenario, front: &PhysicalFront, ripples: Option<&Ripples>) -> Self {
        let mut report = Self::scales(scenario, front, ripples, "wavelength at the end of the band in m");
        if ripples.is_none() {
            report.proved("the front, for the exact inputs shown.");
            return report;
        }
        report
            .proved(
                "the front and the whole branch s(k) from k = 0, for the exact inputs shown; their own uncertainty is \
                 not included. On that branch, ripples grow exactly if they are longer than the end of the band.",
            )
            .not_proved("that no other mode grows; --band proves that up to a long wavelength.");
        report
    }

    /// The same with its `band`, which makes the ripples the only unstable ones up to a long wavelength.
    pub fn physical_band(
        scenario: &Scenario,
        front: &PhysicalFront,
        ripples: &Ripples,
        band: &PhysicalBand,
    ) -> Self {
        let mut report = Self::scales(scenario, front, Some(ripples), "shortest unstable wavelength in m");
        report
            .key("k_from", band.dimensionless.k_from())
            .enclosure("longest_wavelength", "longest wavelength examined in m", band.longest_wavelength)
            .proved(
                "the front and the whole branch s(k) from k = 0, for the exact inputs shown; their own uncertainty is \
                 not included. No ripple shorter than the shortest unstable wavelength grows. Each longer one, up to \
                 the longest examined, has exactly one growing mode, which is on that branch.",
            )
            .not_proved("that no other mode grows at a still longer wavelength.");
        report
    }
}
