use crate::check::arithmetic::{Enclosure, Multi};
use crate::check::precision::Precision;
use crate::progress::Progress;
use crate::search::cover::cover;
use crate::testing::{assert_sharp, multi, nitrogen, precise};

#[test]
fn a_tube_holds_the_growth_rates_on_an_interval_and_ends_with_its_patches() {
    let level = nitrogen().level(Precision::FAST).unwrap();
    let tube = cover(&level, None, 2e-9, &Progress::default()).unwrap();
    let rate_at_a_quarter = multi("0.043297207471956416045349173");
    assert_sharp(tube.growth(precise(0.49).hull(precise(0.5))), rate_at_a_quarter, 1.5);
    assert!(
        !tube.growth(Multi::between(0.9, 1.0)).is_positive()
            && tube.derivative(0, precise(1.0)).endpoints().is_none()
    );
}
