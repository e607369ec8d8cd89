//! From cells to a box (`proofs/region.md`, Theorem R10).

use super::chart::Cell;
use super::neutral::Neutral;
use crate::check::arithmetic::{Exact, Multi};
use crate::error::{Result, require};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const STEP: &str = "the region";

/// What is said of one cell, in the terms of [`Neutral`]. Each pair is the two ends of an interval.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Finding {
    pub cell: Cell,
    pub window: [Exact; 2],
    pub ratio: [Exact; 2],
    pub slope: [Exact; 2],
}

impl Finding {
    /// Checks that it follows from what was `proved` of its cell and its window.
    pub fn require_from(&self, proved: &Neutral) -> Result<()> {
        let holds = |[lo, hi]: &[Exact; 2], value: Multi| {
            value.endpoints().is_some_and(|(lower, upper)| lower > lo.0 && upper < hi.0)
        };
        let reason = format!("what is stated for {} does not follow", self.cell);
        require(holds(&self.ratio, proved.ratio) && holds(&self.slope, proved.slope), STEP, &reason)
    }
}

/// What follows for a box, if each of its findings is true.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub ratio: [Exact; 2],
    pub slope: [Exact; 2],
    /// The common part of the windows, if it holds the `ratio`.
    pub window: Option<[Exact; 2]>,
}

impl Summary {
    /// There is none without a finding. It needs [`Summary::require_one_branch`].
    pub fn of(findings: &[Finding]) -> Option<Self> {
        let ends = |of: fn(&Finding) -> &[Exact; 2], end: usize| {
            findings.iter().map(move |finding| &of(finding)[end])
        };
        let hull = |of| Some([ends(of, 0).min()?.clone(), ends(of, 1).max()?.clone()]);
        let (ratio, slope) = (hull(|finding| &finding.ratio)?, hull(|finding| &finding.slope)?);
        let window = [ends(|finding| &finding.window, 0).max()?, ends(|finding| &finding.window, 1).min()?];
        Some(Self {
            window: Some(window.map(Exact::clone)).filter(|window| holds(window, &ratio)),
            ratio,
            slope,
        })
    }

    /// Checks that the union of the cells is `whole`, and that they mean the same zero wherever they meet.
    pub fn require_one_branch(whole: &Cell, findings: &[Finding]) -> Result<()> {
        require(
            whole.is_union_of(findings.iter().map(|finding| &finding.cell)),
            STEP,
            "its cells do not fill the box",
        )?;
        let agree = |a: &Finding, b: &Finding| !a.cell.meets(&b.cell) || holds(&a.window, &b.ratio);
        let all_agree = findings.iter().all(|a| findings.iter().all(|b| agree(a, b)));
        require(all_agree, STEP, "the window of a cell does not hold the zero of a neighbour")
    }
}

/// Cells on each of which Theorem R13 is claimed, for all k/Λ* from `unstable_from` on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Largest {
    pub unstable_from: Exact,
    pub cells: Vec<Cell>,
}

impl Largest {
    /// Checks that the cells fill `whole`, and that the `ratio` k₀/Λ* lies above `unstable_from`.
    pub fn require_cover(&self, whole: &Cell, ratio: &[Exact; 2]) -> Result<()> {
        require(whole.is_union_of(self.cells.iter()), STEP, "its cells do not fill the box")?;
        require(self.unstable_from < ratio[0], STEP, "its unstable wave numbers do not start below k₀")
    }
}

/// Whether the ends of `inner` are in order, and lie in `outer`.
fn holds(outer: &[Exact; 2], inner: &[Exact; 2]) -> bool {
    [&outer[0], &inner[0], &inner[1], &outer[1]].is_sorted()
}

impl Cell {
    pub fn holds(&self, inner: &Self) -> bool {
        holds(&self.field, &inner.field) && holds(&self.diffusion, &inner.diffusion)
    }

    fn meets(&self, other: &Self) -> bool {
        let overlap = |a: &[Exact; 2], b: &[Exact; 2]| a[0] <= b[1] && b[0] <= a[1];
        overlap(&self.field, &other.field) && overlap(&self.diffusion, &other.diffusion)
    }

    fn is_union_of<'a>(&self, cells: impl Iterator<Item = &'a Self>) -> bool {
        let mut cells = Vec::from_iter(cells);
        cells.sort_by_key(|cell| &cell.diffusion[0]);
        let fields =
            Vec::from_iter(BTreeSet::from_iter(cells.iter().flat_map(|cell| &cell.field).chain(&self.field)));
        // Each slab between two successive fields, or else the one field, is filled from its least D up.
        let is_filled = |slab: &[&Exact]| {
            let mut reached = None;
            for cell in cells
                .iter()
                .filter(|cell| cell.field[0] <= *slab[0] && *slab[slab.len() - 1] <= cell.field[1])
            {
                if cell.diffusion[0] <= *reached.unwrap_or(&self.diffusion[0]) {
                    reached = reached.max(Some(&cell.diffusion[1]));
                }
            }
            reached == Some(&self.diffusion[1])
        };
        cells.iter().all(|cell| self.holds(cell)) && fields.windows(fields.len().min(2)).all(is_filled)
    }
}

impl std::fmt::Display for Cell {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let side = |name: &str, [lo, hi]: &[Exact; 2]| match lo == hi {
            true => format!("{name} = {lo}"),
            false => format!("{lo} {} {name} ≤ {hi}", if lo.0 == 0 { '<' } else { '≤' }),
        };
        write!(formatter, "{} and {}", side("E∞", &self.field), side("D", &self.diffusion))
    }
}
