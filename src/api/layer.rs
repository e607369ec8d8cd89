//! The diffusion layer that is left of the front as D → 0.

use super::curve::below_the_end;
use super::front::{Front, check_wave_number};
use super::growth::{Growth, GrowthWitness};
use super::options::Options;
use super::shape::{explain, proved_once};
use crate::check::arithmetic::{Bounds, Exact, Multi, Scalar};
use crate::check::dispersion::{Landmark, Tube};
use crate::check::evans::Evans;
use crate::error::{Error, Result};
use crate::search::curve::{Place, Reading, Stretch};
use crate::search::growth::Found;
use crate::search::{Ladder, Subject, relative_width};
use std::sync::{Arc, OnceLock};

/// The diffusion layer: the case ε = DΛ*/|E∞| = 0 of the front, with wave numbers K in units of Λ*
/// and growth rates in units of f(|E∞|).
///
/// The layer has no parameter, and each enclosure is proved for it on the whole line. That the full
/// problem tends to it as D → 0 is a formal argument, except for k₀ in a [`Region`](super::Region).
///
/// ```
/// let layer = streamer_evans::Layer::prove()?;
/// assert_eq!(layer.k_0_limit().certain_digits(6).unwrap(), "0.261340…");
/// assert_eq!(layer.growth(&"0.2".parse()?)?.s().certain_digits(5).unwrap(), "0.087829…");
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layer {
    k_0_limit: Bounds,
    isolation: Bounds,
    pub(crate) neutral: Found<Arc<Evans>>,
    pub(crate) options: Options,
    curve: OnceLock<LayerCurve>,
}

/// One continuous branch s(K) of the layer, from [`k_from`](Self::k_from) to its end, with no gap.
///
/// It is proved that s changes sign once on it, at K₀, and stays above −K² until it meets that at the end.
#[derive(Clone, Debug)]
pub struct LayerCurve {
    pub(crate) whole: Stretch,
    /// Sharper patches, where more digits were asked for than the whole tube has.
    pub(crate) zooms: Vec<(Landmark, Stretch)>,
    k_from: Exact,
    /// K₀ and the end.
    numbers: [Bounds; 2],
}

// A panic leaves nothing in a layer half changed.
impl std::panic::UnwindSafe for Layer {}
impl std::panic::RefUnwindSafe for Layer {}

impl Layer {
    /// The most digits that can be asked for.
    pub const MAX_DIGITS: u32 = Options::MAX_DIGITS;

    /// Proves a neutral wave number at the default accuracy.
    pub fn prove() -> Result<Self> {
        Self::prove_with(&Options::default())
    }

    /// Proves a neutral wave number. The `options` also hold for all that is later asked of the layer.
    pub fn prove_with(options: &Options) -> Result<Self> {
        let neutral = ladder(0.25, options).neutral(options.goal())?;
        let (k_0_limit, isolation) =
            (Bounds::new(neutral.zero.at)?, Bounds::isolating(neutral.zero.isolation, neutral.zero.at)?);
        Ok(Self { k_0_limit, isolation, neutral, options: options.clone(), curve: OnceLock::new() })
    }

    /// K₀: the layer has a mode with s = 0 at this wave number.
    pub fn k_0_limit(&self) -> Bounds {
        self.k_0_limit
    }

    /// An interval that holds no other neutral wave number.
    pub fn isolation(&self) -> Bounds {
        self.isolation
    }

    /// Proves a growth rate at a wave number `k` ≥ 1e-9. The statement is local, like that of [`Front::growth`].
    ///
    /// Past the end of the curve, the error is [`Error::NoSuchQuantity`].
    pub fn growth(&self, k: &Exact) -> Result<Growth> {
        check_wave_number(k)?;
        if *k < Exact::decimal(1.into(), -9) {
            return Err(Error::BadInput(format!("the layer needs a wave number K ≥ 1e-9, not {k}")));
        }
        let found = ladder(k.to_f64(), &self.options).growth(k, self.options.goal());
        Growth::new(
            found.map_err(|failure| explain(failure, k, || Ok(self.curve()?.k_end().get())))?,
            GrowthWitness::Smooth,
        )
    }

    /// Proves the curve from K = 0.0001 on. As K → 0 the layer that a ripple feels grows without bound.
    pub fn curve(&self) -> Result<LayerCurve> {
        proved_once(&self.curve, || LayerCurve::prove(&self.options)).cloned()
    }
}

fn ladder(least: f64, options: &Options) -> Ladder {
    Ladder::new(Subject::Layer { least }, options.progress.clone())
}

impl LayerCurve {
    fn prove(options: &Options) -> Result<Self> {
        let (k_from, goal) = (Exact::decimal(1.into(), -4), options.goal());
        let ladder = ladder(k_from.to_f64(), options);
        let (whole, places) =
            ladder.whole(|tube| Ok((Landmark::on_layer(tube, &k_from)?, tube.at(k_from.enclose(64)))))?;
        let (mut zooms, mut numbers) = (Vec::new(), Vec::new());
        for (landmark, mut t) in [Landmark::Neutral, Landmark::End].into_iter().zip(places) {
            if relative_width(t * t) > goal.width() {
                let read = |tube: &Tube| landmark.locate(tube).map(|t: Multi| (t, relative_width(t * t)));
                let zoom =
                    ladder.zoom(&Place { whole: &whole.tube, kind: Reading::Value, read: &read }, goal)?;
                t = landmark.locate(&zoom.tube)?;
                zooms.push((landmark, zoom));
            }
            numbers.push(Bounds::new(t * t)?);
        }
        Ok(Self { whole, zooms, k_from, numbers: [numbers[0], numbers[1]] })
    }

    /// The wave number at which the proved branch starts.
    pub fn k_from(&self) -> &Exact {
        &self.k_from
    }

    /// K₀, the only zero of s on the branch.
    pub fn k_0(&self) -> Bounds {
        self.numbers[0]
    }

    /// Where the branch meets s = −K².
    pub fn k_end(&self) -> Bounds {
        self.numbers[1]
    }

    /// s(K), for K from [`k_from`](Self::k_from) to below the end.
    pub fn at(&self, k: &Exact) -> Result<Bounds> {
        if *k < self.k_from {
            return Err(Error::BadInput(format!(
                "the curve of the layer starts at K = {}, above {k}",
                self.k_from
            )));
        }
        below_the_end(&self.whole, k, self.k_end())
    }
}

impl Front {
    /// k₀/Λ*, from [`Front::curve`], to compare with [`Layer::k_0_limit`].
    pub fn k_0_over_lambda_star(&self) -> Result<Bounds> {
        Bounds::new(self.curve()?.k_0().get() / self.shape.smooth()?.level.constants().decay)
    }

    /// ε = DΛ*/|E∞|, the share of the field that the diffusion layer screens. It is 0 without diffusion.
    pub fn epsilon(&self) -> Result<Bounds> {
        Bounds::new(self.shape.smooth().map_or(Multi::zero(), |smooth| smooth.level.constants().epsilon()))
    }
}
