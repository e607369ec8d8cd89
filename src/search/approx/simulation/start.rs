//! The ripple from which a run starts.

use crate::approx::profile::Profile;

/// A ripple w of the front, for the start U₀ + δ·w·cos kx. [`Mode`](crate::Mode) is one.
pub trait Ripple: Sync {
    /// k.
    fn wave_number(&self) -> f64;
    /// |E₀| of the front, which tells where the ripple has its origin.
    fn front_strength(&self, xi: f64) -> f64;
    /// Its densities of electrons and ions.
    fn densities(&self, xi: f64) -> [f64; 2];
}

/// The planar front, and the shape of the ripple on it.
pub(super) struct Start<'a> {
    pub profile: Profile<'a>,
    /// With its ξ at the origin of the profile. Without one, the shape is U₀′.
    ripple: Option<(&'a dyn Ripple, f64)>,
}

impl<'a> Start<'a> {
    /// `length` is about the width of the leading edge.
    pub fn new(profile: Profile<'a>, ripple: Option<&'a dyn Ripple>, length: f64) -> Self {
        // The field rises with ξ, and does so well at the maximum of σ₀.
        let origin = |ripple: &dyn Ripple| {
            let is_ahead = |xi: f64| ripple.front_strength(xi) > profile.at(0.0).field;
            let mut reaches = (0..60).map(|power| length * 2f64.powi(power));
            let reach = reaches.find(|&reach| is_ahead(reach) && !is_ahead(-reach)).unwrap_or(length);
            (1..50)
                .fold(0.0, |xi, step| xi + reach * 0.5f64.powi(step) * if is_ahead(xi) { -1.0 } else { 1.0 })
        };
        Self { ripple: ripple.map(|ripple| (ripple, origin(ripple))), profile }
    }

    /// The electrons and the ions at ξ: each of the front, and of the ripple.
    pub fn at(&self, xi: f64) -> [(f64, f64); 2] {
        let front = self.profile.at(xi);
        let slopes = [front.electron_slope, front.ion_slope];
        let [electrons, ions] = self.ripple.map_or(slopes, |(ripple, origin)| ripple.densities(origin + xi));
        [(front.electrons, electrons), (front.ions, ions)]
    }
}
