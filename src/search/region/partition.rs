//! The cutting of a box into cells, by estimates of k₀/Λ* at their corners.

use super::shooting::{neutral, scale};
use crate::check::arithmetic::Exact;
use crate::check::region::Cell;
use crate::error::{Error, Result};
use crate::progress::Stage;
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The bounds of k₀/Λ* on a cell are at most this wide.
pub const WIDTH: f64 = 1e-3;
pub const MAX_CELLS: usize = 5000;
/// The share of that width which the true values may take.
const SHARE: f64 = 0.82;
/// All cells share one window, unless it would be wider than this.
const WIDEST_WINDOW: f64 = 0.02;

/// About √D.
pub fn root(diffusion: &Exact) -> f64 {
    diffusion.to_f64().sqrt()
}

/// Estimates of the least and the largest ε on a `cell`.
pub fn epsilons(cell: &Cell) -> [f64; 2] {
    let [strong, weak] = cell.field.each_ref().map(|field| -1.0 / field.to_f64());
    let [low, high] = cell.diffusion.each_ref().map(root);
    [low * scale(strong).min(scale(weak)), high * scale(strong.max(weak.min(1.0)))]
}

/// What is to be proved on a cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Narrow bounds of k₀/Λ*.
    Bounds,
    /// That k₀ is the largest unstable wave number. Its cells are far larger.
    Largest,
}

/// The estimates that were made so far, by ε and b.
pub struct Survey {
    aim: Aim,
    estimates: Mutex<HashMap<[u64; 2], Option<f64>>>,
    cells: AtomicUsize,
}

impl Survey {
    pub fn new(aim: Aim) -> Self {
        Self { aim, estimates: Mutex::default(), cells: AtomicUsize::new(0) }
    }

    /// ε and k₀/Λ*, for each field and each D at the ends of a `cell`.
    fn corners(&self, cell: &Cell) -> Result<[[[f64; 2]; 2]; 2]> {
        let estimates = || self.estimates.lock().unwrap_or_else(PoisonError::into_inner);
        let corner = |field: &Exact, diffusion: &Exact| {
            let b = -1.0 / field.to_f64();
            let epsilon = root(diffusion) * scale(b);
            if self.aim == Aim::Largest {
                return Ok([epsilon, 0.0]);
            }
            let key = [epsilon, b].map(f64::to_bits);
            let known = estimates().get(&key).copied();
            let ratio = known.unwrap_or_else(|| neutral(epsilon, b));
            estimates().insert(key, ratio);
            let reason = || format!("no neutral wave number was found at E∞ = {field}, D = {diffusion}");
            Ok([epsilon, ratio.ok_or_else(|| Error::unproved("the region", reason()))?])
        };
        let side = |field| Ok([corner(field, &cell.diffusion[0])?, corner(field, &cell.diffusion[1])?]);
        Ok([side(&cell.field[0])?, side(&cell.field[1])?])
    }

    /// The least and the largest estimate at the corners of the `cells`.
    fn range(&self, cells: &[Cell]) -> Result<[f64; 2]> {
        cells.iter().try_fold([f64::INFINITY, 0.0], |range, cell| {
            let corners = self.corners(cell)?.into_iter().flatten();
            Ok(corners.fold(range, |[least, most]: [f64; 2], [_, k]| [least.min(k), most.max(k)]))
        })
    }

    /// How much of what one cell can bear is taken by its range of fields, and by that of D.
    fn loads(&self, cell: &Cell) -> Result<[f64; 2]> {
        let ([[a, b], [c, d]], [strong, weak]) =
            (self.corners(cell)?, cell.field.each_ref().map(|e| -1.0 / e.to_f64()));
        let change = |side: usize, pairs: [[[f64; 2]; 2]; 2]| {
            pairs.map(|[from, to]| (to[side] - from[side]).abs()).into_iter().fold(0.0, f64::max)
        };
        let (across, stretch) = ([[[a, c], [b, d]], [[a, b], [c, d]]], (weak / strong).ln());
        // Behind the edge the ionization falls like exp(b − b·exp(εy)), which a polynomial must follow.
        if self.aim == Aim::Largest {
            let depth = ((1.0 + 4.0 / weak).ln() * 2.0 / (a[0] + d[0])).min(50.0);
            let weight = (weak * (50.0 * d[0]).exp_m1() / 2.0).clamp(0.4, 1.0);
            let [field, diffusion] = across.map(|pairs| change(0, pairs) * depth);
            // Errors from a greater depth die out on the way.
            let limit = (0.4 + 0.026 * depth).min(0.75 + 10.0 * (a[0] + d[0])).min(1.3);
            return Ok([field + stretch * weight, diffusion].map(|load| load / limit));
        }
        let [field, diffusion] = across
            .map(|pairs| (change(1, pairs) / (SHARE * WIDTH)).max(change(0, pairs) * (1.0 + weak) / 0.02));
        Ok([field.max(stretch * weak.max(2.0) / 0.8), diffusion])
    }

    /// Cuts a `cell` across the range that loads it more. There is no cut if floats cannot tell its ends apart.
    pub fn split(&self, cell: &Cell) -> Result<Vec<Cell>> {
        let loads = self.loads(cell)?;
        let across = usize::from(loads[1] >= loads[0]);
        let wanted = (loads[across] / (1.0 - loads[1 - across]).max(0.5)).ceil();
        let count = if wanted <= 5.0 { wanted.max(2.0) } else { 2.0 };
        let ends = [&cell.field, &cell.diffusion][across];
        let [from, to] = ends.each_ref().map(Exact::to_f64);
        let at = |part: f64| match across {
            0 => from * (to / from).powf(part / count),
            _ => (from.sqrt() + (to.sqrt() - from.sqrt()) * part / count).powi(2),
        };
        let mut cuts = ends.to_vec();
        for part in (1..count as usize).map(|part| part as f64) {
            let exponent = ((at(part) - at(part - 1.0)) / 12.0).log10().floor().clamp(-300.0, 2.0) as i32;
            cuts.push(Exact::decimal(((at(part) / 10f64.powi(exponent)).round() as i64).into(), exponent));
        }
        cuts.retain(|cut| (&ends[0]..=&ends[1]).contains(&cut));
        cuts.sort();
        cuts.dedup();
        let part = |ends: &[Exact]| {
            let mut part = cell.clone();
            *if across == 0 { &mut part.field } else { &mut part.diffusion } =
                [ends[0].clone(), ends[1].clone()];
            part
        };
        Ok(if cuts.len() > 2 { cuts.windows(2).map(part).collect() } else { Vec::new() })
    }

    /// Cells that fill `whole`, and are likely to be proved.
    pub fn cells(&self, whole: &Cell, stage: &Stage) -> Result<Vec<Cell>> {
        let parts =
            if self.loads(whole)?.iter().sum::<f64>() > 1.0 { self.split(whole)? } else { Vec::new() };
        if !parts.is_empty() {
            return Ok(parts
                .par_iter()
                .map(|part| self.cells(part, stage))
                .collect::<Result<Vec<_>>>()?
                .concat());
        }
        if self.cells.fetch_add(1, Ordering::Relaxed) >= MAX_CELLS {
            return Err(Error::BadInput(format!("the box needs more than the limit of {MAX_CELLS} cells")));
        }
        stage.tick().map(|()| vec![whole.clone()])
    }

    /// For each of the `cells`, the window in which it is to have one zero.
    pub fn windows(&self, cells: &[Cell]) -> Result<Vec<[Exact; 2]>> {
        let window = |[least, most]: [f64; 2], margin: f64| {
            [((least - margin) * 1e3).floor(), ((most + margin) * 1e3).ceil()]
                .map(|units| Exact::decimal((units as i64).into(), -3))
        };
        let whole = self.range(cells)?;
        let own = |cell: &Cell| match whole[1] - whole[0] < WIDEST_WINDOW - 3.0 * WIDTH {
            true => Ok(window(whole, WIDTH)),
            false => Ok(window(self.range(std::slice::from_ref(cell))?, 2.0 * WIDTH)),
        };
        cells.iter().map(own).collect()
    }
}
