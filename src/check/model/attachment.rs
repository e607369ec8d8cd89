//! Fields at which attachment leaves no front (`proofs/laws.md`, Theorem L7).

use super::law::Law;
use super::near_zero::ROUGH;
use crate::check::algebra::{Expression, Tape};
use crate::check::arithmetic::{Enclosure, Multi, Scalar};
use crate::error::{Error, Result};

/// Refuses a field at which it is proved that there is no front. The law must be analytic up to it.
pub(super) fn require_survival(law: &Law, field: Multi, diffusion: Multi) -> Result<()> {
    let e = Expression::input(0);
    let alpha = law.coefficient(e.clone());
    let tape = Tape::<Multi>::new(&[alpha.clone(), e * alpha.derivative(0)], ROUGH);
    let ahead = tape.at(&[field])[0];
    if ahead.is_negative() || Multi::zero().contains(ahead) {
        return Err(Error::NoSuchQuantity(
            "there is no pulled front: the net ionization coefficient α − η is not positive at this field, as at or \
             below the breakdown field"
                .into(),
        ));
    }
    let speed = field + (diffusion * field * ahead).sqrt() * 2.0;
    for count in [64, 512, 4096] {
        let width = field / f64::from(count);
        // The series cover the first cells, where the formula may be singular in form.
        let cut = 2f64.powi(width.estimate().log2().ceil() as i32 + 1);
        let [near, slope] = law
            .near_zero::<Multi>(cut, 2, ROUGH)
            .map_or([Multi::constant(f64::NAN); 2], |series| series.map(|series| series.range()));
        let cells = (0..count).map(|index| {
            let cell = width * Multi::between(f64::from(index), f64::from(index + 1));
            if cell.is_below(Multi::constant(cut)) { vec![near, slope - near] } else { tape.at(&[cell]) }
        });
        match Balance::of(cells, width, diffusion / speed).dies_out(speed) {
            Some(true) => {
                return Err(Error::NoSuchQuantity(
                    "there is no pulled front with σ₀ > 0 and |E₀| ≤ |E∞|: the electrons die out by attachment before \
                     they screen the field"
                        .into(),
                ));
            }
            Some(false) => break,
            None => {}
        }
    }
    Ok(())
}

/// The terms of Theorem L7, with g = α/(1 + κα) and κ = D/v.
struct Balance {
    /// Holds ∫g de.
    gain: Multi,
    /// Holds an upper bound of κ·∫e·max(−g′, 0) de.
    fall: Multi,
    /// Holds 0 and all values of α.
    values: Multi,
    kappa: Multi,
}

impl Balance {
    /// From the enclosures of α and eα′ on cells of that `width` which cover (0, |E∞|].
    fn of(cells: impl Iterator<Item = Vec<Multi>>, width: Multi, kappa: Multi) -> Self {
        let zero = Multi::zero();
        cells.fold(Self { gain: zero, fall: zero, values: zero, kappa }, |sum, cell| {
            let (alpha, factor) = (cell[0], kappa * cell[0] + 1.0);
            Self {
                gain: sum.gain + width * alpha / factor,
                fall: sum.fall + kappa * width * (-cell[1] / (factor * factor)).hull(zero),
                values: sum.values.hull(alpha),
                kappa,
            }
        })
    }

    /// True only if there is no front. False if finer cells could not show that either.
    fn dies_out(&self, speed: Multi) -> Option<bool> {
        let most = self.values.ends()[1];
        let share = self.fall * (self.kappa * most + 1.0) / speed;
        let is_proved = (self.kappa * self.values + 1.0).is_positive()
            && share.is_below(Multi::one())
            && (self.gain + share * speed * most).is_negative();
        (is_proved || self.gain.is_positive()).then_some(is_proved)
    }
}
