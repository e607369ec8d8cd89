use super::NeutralRipple;
use super::orbit::{DEFICIT, Orbit, UNIT};
use crate::check::ZeroPlan;
use crate::check::arithmetic::{DoubleBall, Enclosure, Scalar};
use crate::check::ode::Accuracy;
use crate::check::precision::Precision;
use crate::testing::{exact, holds, precise};

/// The start is the whole strip of Lemma K1, and the enclosure soon lies strictly inside it.
#[test]
fn the_orbit_stays_in_its_strip() {
    let orbit = Orbit::<DoubleBall>::new::<DoubleBall>(40.0, 1e-6, Accuracy::new(60), 127).unwrap();
    for (piece, _) in orbit.behind.iter().filter(|(_, deficit)| *deficit < 38.0) {
        let pace = piece.profiles[UNIT].end();
        let y = piece.profiles[DEFICIT].end() / pace;
        let slope = (y + 2.0) * y / pace - y;
        assert!(slope.is_positive() && slope.is_below(DoubleBall::constant(2.0) / ((y + 2.0) * (y + 2.0))));
    }
    let first_pace = orbit.behind[0].0.profiles[UNIT].coefficient(0);
    let pace = |slope: f64| precise(42.0 * 40.0) / (precise(slope) / (42.0 * 42.0) + 40.0);
    assert!(holds(first_pace, pace(0.0)) && holds(first_pace, pace(2.0)));
    assert!(orbit.behind.len() > 5 && orbit.edge[0].upper() < 1e-6 && orbit.edge[1].lower() > 0.9);
}

#[test]
fn proofs_with_other_cuts_overlap() {
    let (fast, fine) =
        (NeutralRipple::new(Precision::FAST).unwrap(), NeutralRipple::new(Precision::DOUBLE).unwrap());
    let plan = fast.plan(None).unwrap();
    let sharp = fine.prove(&fine.plan(Some(&plan)).unwrap()).unwrap().at;
    assert!(sharp.radius() < 1e-18, "{sharp:?}");
    assert!(fast.prove(&plan).unwrap().at.contains(sharp));
    assert!(NeutralRipple::new(Precision::plain(56)).unwrap().prove(&plan).unwrap().at.contains(sharp));
    assert!(fast.prove(&ZeroPlan { centre: exact("0.25"), ..plan }).is_err());
}
