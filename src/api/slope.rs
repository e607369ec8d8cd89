//! The curve at small k.

use super::front::Front;
use crate::check::arithmetic::{Bounds, Exact, Multi, Scalar};
use crate::check::dispersion::Tube;
use crate::check::small_k::{Expansion, Remainder};
use crate::error::Result;
use crate::search::curve::{Place, Reading, Stretch};
use crate::search::{Goal, relative_width};

/// A proof that |s(k) − c*·k − c₃⸝₂·k^(3/2)| ≤ C·k² for all k in (0, k₁].
///
/// Both coefficients come from the Evans function, not from their closed forms.
#[derive(Clone, Debug)]
pub struct Slope {
    pub(crate) whole: Stretch,
    /// A sharper patch around k = 0, where more digits were needed than the whole tube has.
    pub(crate) zoom: Option<Stretch>,
    k_1: Exact,
    /// c*, c₃⸝₂, its closed form, and the least C.
    numbers: [Bounds; 4],
}

impl Slope {
    /// c* = lim s(k)/k. Compare it with [`Front::c_star`].
    pub fn c_star(&self) -> Bounds {
        self.numbers[0]
    }

    /// c₃⸝₂. It may vanish, so its digits are counted relative to c* where it is below c*/1000.
    pub fn c_three_halves(&self) -> Bounds {
        self.numbers[1]
    }

    /// The closed form c*^(3/2)·(f′ − 2α)/(√D·Λ*(Λ* + f′)), for comparison.
    pub fn c_three_halves_closed_form(&self) -> Bounds {
        self.numbers[2]
    }

    /// Holds the least constant C; so the inequality is true with the upper end.
    pub fn remainder_constant(&self) -> Bounds {
        self.numbers[3]
    }

    /// k₁, which is at least k_max/10.
    pub fn k_1(&self) -> &Exact {
        &self.k_1
    }
}

/// The larger relative width of the two coefficients. Unless digits are demanded, c₃⸝₂ counts
/// by its width relative to c*.
fn width(&Expansion { slope, three_halves }: &Expansion, goal: Goal) -> f64 {
    let size = match goal {
        Goal::Aim(_) => slope.mignitude(),
        Goal::Digits(_) if three_halves.mignitude() > 1e-3 * slope.size() => three_halves.mignitude(),
        Goal::Digits(_) => slope.mignitude(),
    };
    relative_width(slope).max(2.0 * three_halves.radius().get() / size)
}

impl Front {
    /// Proves the expansion of s(k) at small k.
    pub fn slope(&self) -> Result<Slope> {
        let smooth = self.shape.smooth()?;
        let (whole, landmarks) = smooth.whole_curve()?.clone();
        let coarse = Expansion::of(&whole.tube)?;
        let goal = self.options.goal();
        let read = |tube: &Tube| Ok((Multi::zero(), width(&*Expansion::of(tube)?, goal)));
        let place = Place { whole: &whole.tube, kind: Reading::DerivativeAtZero, read: &read };
        let zoom =
            if width(&coarse, goal) <= goal.width() { None } else { Some(smooth.ladder.zoom(&place, goal)?) };
        let (level, expansion) = match &zoom {
            Some(zoom) => (&zoom.level, Expansion::of(&zoom.tube)?),
            None => (&whole.level, coarse),
        };
        // Rounding to two digits moves k_max/9 by less than a tenth.
        let remainder = Remainder::prove(&whole.tube, Exact::near(landmarks.k_max / 9.0, 0))?;
        let closed_form = level.constants().three_halves();
        let [a, b, c, d] =
            [expansion.slope, expansion.three_halves, closed_form, remainder.constant].map(Bounds::new);
        Ok(Slope { whole, zoom, k_1: remainder.k_1.clone(), numbers: [a?, b?, c?, d?] })
    }
}
