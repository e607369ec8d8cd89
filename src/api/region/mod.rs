//! The neutral wave number over a whole box of fields and diffusion coefficients.

mod journal;
mod table;

use super::layer::Layer;
use super::options::Options;
use crate::check::arithmetic::{Ball, Bounds, Exact};
use crate::check::model::Law;
use crate::check::region::{Cell, Finding, Largest, Neutral, Summary, require_one_crossing};
use crate::error::{Error, Result, require};
use crate::progress::Progress;
use crate::search::region::{
    Aim, MAX_CELLS, Survey, around, epsilons, is_narrow, largest_plan, neutral_plan,
};
use journal::Journal;
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use table::Row;

/// How often a cell that fails is cut again.
const RETRIES: u32 = 3;
const MAX_EPSILON: f64 = 1.0 / 3.0;

/// A theorem on every (E∞, D) of a box, for Townsend's law. A range of D from 0 means every D > 0 in it.
///
/// At each point there is, up to translation, exactly one front of the speed v* with σ > 0, and it has
/// a neutral wave number k₀: a simple zero of the Evans function at s = 0. It is the only one with k₀/Λ* in the [window](RegionCell::window)
/// of its cell. [`Region::with_largest`] proves that it is the *largest* unstable wave number.
///
/// ```
/// use streamer_evans::{Exact, Region};
///
/// let region = Region::prove([(-1).into(), (-1).into()], [Exact::from(0), "1e-4".parse()?])?;
/// assert_eq!(region.k_0_scaled().certain_digits(3).unwrap(), "0.261…");
/// assert!(region.slope().upper() < 0.0);
/// # Ok::<(), streamer_evans::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) whole: Cell,
    cells: Vec<RegionCell>,
    pub(crate) summary: Summary,
    pub(crate) layer: Option<Layer>,
    pub(crate) largest: Option<Largest>,
    /// The file from which it resumes.
    journal: Option<PathBuf>,
    resumed: usize,
}

/// One part of a [`Region`], with narrower bounds.
#[derive(Clone, Debug)]
pub struct RegionCell(pub(crate) Finding);

/// The interval between two stated decimals. The truth is far more than one rounding inside them, so they are
/// rounded inward, and print as they are.
fn stated([lo, hi]: &[Exact; 2]) -> Bounds {
    Bounds::new(lo.enclose(127).ends()[1].hull(hi.enclose(127).ends()[0])).expect("exact numbers are finite")
}

impl Region {
    /// The most cells of a box.
    pub const MAX_CELLS: usize = MAX_CELLS;

    /// Proves the box between these ends, which may be in either order, or equal.
    ///
    /// It needs 0.05 ≤ |E∞| ≤ 50, D ≤ 10 and ε = DΛ*/|E∞| ≤ 1/3.
    pub fn prove(field: [Exact; 2], diffusion: [Exact; 2]) -> Result<Self> {
        Self::prove_with(field, diffusion, &Progress::default(), None)
    }

    /// The same, with reports of `progress`. The file `csv` gets each cell as soon as it is proved, and in the
    /// end holds [`Region::csv`], with any rows that a stopped [`Region::with_largest`] left. Cells that it has
    /// already are [taken from it](Region::resumed). A file that holds anything else than cells of this box is refused.
    pub fn prove_with(
        mut field: [Exact; 2],
        mut diffusion: [Exact; 2],
        progress: &Progress,
        csv: Option<&Path>,
    ) -> Result<Self> {
        field.sort();
        diffusion.sort();
        let (whole, survey) = (Cell { field, diffusion }, Survey::new(Aim::Bounds));
        Self::check_limits(&whole)?;
        let journal = Journal::open(csv, &whole)?;
        let cells = survey.cells(&whole, &progress.stage("cutting the box into cells", 0))?;
        let windows = survey.windows(&cells)?;

        let stage = progress.stage("proving the cells", cells.len());
        let prove = |(cell, window): (_, &[Exact; 2])| {
            let findings = fill(&survey, cell, RETRIES, progress, &|cell| {
                journal.finding(cell, window, || prove_cell(cell, window))
            })?;
            stage.tick().map(|()| findings)
        };
        let mut findings = cells.par_iter().zip(&windows).map(prove).collect::<Result<Vec<_>>>()?.concat();
        findings.sort();
        Summary::require_one_branch(&whole, &findings)?;
        let summary = Summary::of(&findings).expect("cells fill the box");

        let edge = findings.iter().find(|finding| finding.cell.diffusion[0].0 == 0);
        let layer = edge
            .map(|_| Layer::prove_with(&Options::default().with_progress(progress.clone())))
            .transpose()?;
        if let Some((edge, layer)) = edge.zip(layer.as_ref()) {
            let is_same = stated(&edge.window).get().contains(layer.k_0_limit().get());
            require(is_same, "the region", "its edge has another neutral wave number than `layer` finds")?;
        }
        let resumed = journal.close(&findings, |row| matches!(row, Row::Largest(..)))?;
        Ok(Self {
            whole,
            cells: findings.into_iter().map(RegionCell).collect(),
            summary,
            layer,
            largest: None,
            journal: journal.kept(),
            resumed,
        })
    }

    /// Also proves that k₀ is the largest unstable wave number, at every point of the box. No k ≥ k₀ has an
    /// eigenvalue with Re s > 0, and each k below k₀ from [`Region::unstable_from`] times Λ* on has at least one.
    ///
    /// Until it ends, it keeps its own cells in the file of [`Region::prove_with`], and it resumes from those.
    pub fn with_largest(self, progress: &Progress) -> Result<Self> {
        let hundredths = (self.summary.ratio[0].to_f64() * 100.0 - 0.5).floor() as i64;
        let (from, survey) = (Exact::decimal(hundredths.into(), -2), Survey::new(Aim::Largest));
        let cells = survey.cells(&self.whole, &progress.stage("cutting the box into cells", 0))?;
        let stage = progress.stage("excluding other unstable modes", cells.len());
        let journal = Journal::open(self.journal.as_deref().filter(|path| path.is_file()), &self.whole)?;
        let prove = |cell: &Cell| {
            let prove = || require_one_crossing::<Ball>(cell, &from, &largest_plan(cell, &from, progress)?);
            journal.largest(cell, &from, prove).map(|()| cell.clone())
        };
        let prove = |cell| {
            fill(&survey, cell, RETRIES, progress, &prove).and_then(|parts| stage.tick().map(|()| parts))
        };
        let cells = cells.par_iter().map(prove).collect::<Result<Vec<_>>>()?.concat();
        let largest = Largest { unstable_from: from, cells };
        largest.require_cover(&self.whole, &self.summary.ratio)?;
        let resumed = self.resumed + journal.close(self.cells.iter().map(|cell| &cell.0), |_| false)?;
        Ok(Self { largest: Some(largest), resumed, ..self })
    }

    /// Refuses each law but Townsend's.
    pub fn require_law(law: &Law) -> Result<()> {
        let refusal = || Error::BadInput("a region is proved for Townsend's law only".into());
        (law.to_string() == Law::default().to_string()).then_some(()).ok_or_else(refusal)
    }

    /// Refuses a box outside the model, or past the limits.
    pub(crate) fn check_limits(whole: &Cell) -> Result<()> {
        let ([strong, weak], [low, high]) = (&whole.field, &whole.diffusion);
        crate::Parameters::new(weak.clone(), low.clone())?;
        let fault = if strong > weak || low > high {
            "the ends of a range are not in order".into()
        } else if high.0 == 0 {
            "at D = 0 there is no neutral wave number; a range like 0:0.01 means every D > 0 in it".into()
        } else if *strong < (-50).into() || *weak > Exact::decimal((-5).into(), -2) || *high > 10.into() {
            format!("the box {whole} is past the limits 0.05 ≤ |E∞| ≤ 50 and D ≤ 10")
        } else if let epsilon = epsilons(whole)[1]
            && epsilon > MAX_EPSILON
        {
            format!("ε = DΛ*/|E∞| reaches about {epsilon:.3} on the box, past the limit of 1/3")
        } else {
            return Ok(());
        };
        Err(Error::BadInput(fault))
    }

    /// The least and the largest E∞.
    pub fn field(&self) -> &[Exact; 2] {
        &self.whole.field
    }

    /// The least and the largest D.
    pub fn diffusion(&self) -> &[Exact; 2] {
        &self.whole.diffusion
    }

    /// Holds k₀/Λ* at every point of the box.
    pub fn k_0_scaled(&self) -> Bounds {
        stated(&self.summary.ratio)
    }

    /// Holds the change of k₀/Λ* between any two points of one field, over the change of ε = DΛ*/|E∞|.
    /// For a box from D = 0 it also holds (k₀/Λ* − K₀)/ε.
    pub fn slope(&self) -> Bounds {
        stated(&self.summary.slope)
    }

    /// For a box from D = 0, the limit K₀ of k₀/Λ* as D → 0. It is [`Layer::k_0_limit`].
    pub fn k_0_limit(&self) -> Option<Bounds> {
        self.layer.as_ref().map(Layer::k_0_limit)
    }

    /// An interval that holds k₀/Λ*, and no other neutral k/Λ*, at every point. Where k₀/Λ* varies widely, only
    /// each cell has one.
    pub fn window(&self) -> Option<&[Exact; 2]> {
        self.summary.window.as_ref()
    }

    /// After [`Region::with_largest`], a k/Λ* below k₀/Λ* from which on each k < k₀ is unstable.
    pub fn unstable_from(&self) -> Option<&Exact> {
        self.largest.as_ref().map(|largest| &largest.unstable_from)
    }

    /// Cells whose union is the box.
    pub fn cells(&self) -> &[RegionCell] {
        &self.cells
    }

    /// How many cells were read from the file of an earlier run, and not proved again. That counts those of
    /// [`Region::with_largest`] too.
    pub fn resumed(&self) -> usize {
        self.resumed
    }

    /// A table with a row for each cell.
    pub fn csv(&self) -> String {
        table::write(self.cells.iter().map(|cell| Row::bounds(&cell.0)))
    }
}

impl RegionCell {
    /// The least and the largest E∞.
    pub fn field(&self) -> &[Exact; 2] {
        &self.0.cell.field
    }

    /// The least and the largest D.
    pub fn diffusion(&self) -> &[Exact; 2] {
        &self.0.cell.diffusion
    }

    /// Holds k₀/Λ* at every point of the cell. It is at most 1e-3 wide.
    pub fn bounds(&self) -> Bounds {
        stated(&self.0.ratio)
    }

    /// Holds the change of k₀/Λ* between any two of its points of one field, over the change of ε.
    pub fn slope(&self) -> Bounds {
        stated(&self.0.slope)
    }

    /// An interval that holds no other neutral k/Λ*.
    pub fn window(&self) -> &[Exact; 2] {
        &self.0.window
    }
}

/// Proves one cell in the fast arithmetic, with bounds that are narrow enough.
fn prove_cell(cell: &Cell, window: &[Exact; 2]) -> Result<Finding> {
    let proved = Neutral::prove::<Ball>(cell, window, &neutral_plan(cell, window)?)?;
    let (ratio, slope) = (around(proved.ratio, 6), around(proved.slope, 4));
    let finding = Finding { cell: cell.clone(), window: window.clone(), ratio, slope };
    finding.require_from(&proved)?;
    require(is_narrow(&finding), "a cell of the region", "its bounds are too wide")?;
    Ok(finding)
}

/// What is proved on parts that fill a `cell`. It is cut where the proof fails.
fn fill<R: Clone>(
    survey: &Survey,
    cell: &Cell,
    retries: u32,
    progress: &Progress,
    prove: &impl Fn(&Cell) -> Result<R>,
) -> Result<Vec<R>> {
    progress.go_on()?;
    crate::float_model::require_defaults()?;
    match prove(cell) {
        Err(Error::Unproved { step, reason }) => {
            let parts = if retries > 0 { survey.split(cell)? } else { Vec::new() };
            require(!parts.is_empty(), step, &format!("{reason}, for {cell}"))?;
            let prove = |part| fill(survey, part, retries - 1, progress, prove);
            Ok(parts.iter().map(prove).collect::<Result<Vec<_>>>()?.concat())
        }
        other => Ok(vec![other?]),
    }
}
