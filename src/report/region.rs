//! The theorem of a region.

use super::Report;
use crate::{Exact, Region, RegionCell};
use serde_json::{Value, json};

fn ends([lo, hi]: &[Exact; 2]) -> Value {
    json!({ "lo": lo, "hi": hi })
}

impl Report {
    /// What `region` prints.
    pub fn region(region: &Region) -> Self {
        let (mut report, count) = (Self::new("region"), region.cells().len());
        report
            .key("field", ends(region.field()))
            .key("diffusion", ends(region.diffusion()))
            .key("ionization", "townsend");
        report.line(format!("{}, ionization townsend", region.whole));
        report.key("k_0_scaled", region.k_0_scaled()).line(format!("k₀/Λ* ∈ {}", region.k_0_scaled()));
        report.key("slope", region.slope()).key("window", region.window().map(ends));
        match region.k_0_limit() {
            Some(limit) => {
                let [least, most] = &region.summary.slope;
                let constant = Exact(least.0.clone().abs().max(most.0.clone().abs()));
                report.enclosure("k_0_limit", "K₀", limit).key("epsilon_constant", &constant);
                report.line(format!(
                    "(k₀/Λ* − K₀)/ε ∈ {}, so |k₀/Λ* − K₀| ≤ {constant}·ε, with ε = DΛ*/|E∞|",
                    region.slope()
                ))
            }
            None if region.diffusion()[0] == region.diffusion()[1] => &mut report,
            None => {
                report.line(format!("At each field, the slope of k₀/Λ* in ε = DΛ*/|E∞| ∈ {}", region.slope()))
            }
        };
        let cell = |cell: &RegionCell| {
            let [field, diffusion, window] = [cell.field(), cell.diffusion(), cell.window()].map(ends);
            json!({ "field": field, "diffusion": diffusion, "bounds": cell.bounds(), "slope": cell.slope(), "window": window })
        };
        report.key("cells", Vec::from_iter(region.cells().iter().map(cell))).key("resumed", region.resumed());
        report.line(format!("Cells, each with bounds of k₀/Λ* at most 0.001 wide: {count}"));
        if region.resumed() > 0 {
            let resumed = region.resumed();
            let also = region.unstable_from().map_or("", |_| ", with those of --largest,");
            report.line(format!(
                "Cells{also} that were read from the table of an earlier run, and not proved again: {resumed}"
            ));
        }
        let window =
            region.window().map_or("the window of its cell".into(), |[lo, hi]| format!("[{lo}, {hi}]"));
        let neutral = "at every point of the box there is, up to translation, exactly one front of the speed v* \
                       with σ > 0. It has a \
            neutral wave number k₀ within these bounds";
        report.key("unstable_from", region.unstable_from());
        match region.unstable_from() {
            Some(from) => report.proved(&format!(
                "{neutral}, which is the largest unstable one: no k ≥ k₀ has an eigenvalue with Re s > 0, and each k \
                 with {from}·Λ* ≤ k < k₀ has at least one."
            )),
            None => report
                .proved(&format!("{neutral}, and no other with k/Λ* in {window}."))
                .not_proved("that k₀ is the largest unstable wave number; --largest proves that."),
        };
        report
    }
}
