//! A formula for a column of a table. The fit proves nothing: the proof is for the formula.

use super::coefficients::{integral, switch_term};
use super::table::Column;
use super::units::short;
use crate::check::model::Formula;
use crate::error::{Error, Result};
use nalgebra::{DMatrix, DVector};

/// The powers of u = S/E that may stand in the exponent. The power 0 stands for ln u.
const POWERS: [f64; 6] = [-1.0, 0.0, 0.5, 1.0, 2.0, 3.0];
const MAX_TERMS: u32 = 4;
/// Rows with less than this share of the largest value are not followed.
const LEAST_SHARE: f64 = 0.01;
const LEAST_ROWS: usize = 3;
/// A coarse table lends rows at higher fields, up to this many in all.
const WANTED_ROWS: usize = 6;
const MAX_ROWS: usize = 200;

/// A formula that stands for one coefficient of a table, and how far it is from the rows.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// `alpha` or `attachment`.
    pub coefficient: &'static str,
    /// The coefficient in 1/m, for `E` in V/m.
    pub formula: String,
    /// The lowest field of the rows that were fitted, in V/m.
    pub from: f64,
    /// The highest.
    pub to: f64,
    /// The largest relative deviation from those rows.
    pub deviation: f64,
    /// The largest difference from the other rows up to there and to the field ahead, in 1/m.
    pub difference_elsewhere: f64,
    /// The field below which the formula is switched off, if it does not vanish by itself.
    pub switched_off_below: Option<f64>,
}

/// exp(`constant` + Σ c·uᵖ), times the factor that switches it off.
struct Candidate {
    /// S.
    scale: f64,
    constant: f64,
    /// (p, c), with rising p.
    terms: Vec<(f64, f64)>,
    switch: Option<f64>,
}

fn basis(power: f64, u: f64) -> f64 {
    if power == 0.0 { u.ln() } else { u.powf(power) }
}

fn switch_exponent(switch: Option<f64>, field: f64) -> f64 {
    switch.map_or(0.0, |switch| -(switch / field).powi(4))
}

impl Candidate {
    /// Least squares in the logarithm. Large values weigh more, since the front feels them most.
    fn through(rows: &[(f64, f64)], powers: &[f64], scale: f64, switch: Option<f64>) -> Option<Self> {
        let peak = rows.iter().map(|row| row.1).fold(0.0, f64::max);
        let weight = |row: usize| (rows[row].1 / peak).powf(0.1);
        let matrix = DMatrix::from_fn(rows.len(), powers.len() + 1, |row, column| {
            weight(row) * powers.get(column).map_or(1.0, |&power| basis(power, scale / rows[row].0))
        });
        let target = |row: usize, _| weight(row) * (rows[row].1.ln() - switch_exponent(switch, rows[row].0));
        let solution = matrix
            .try_svd(true, true, 1e-15, 500)?
            .solve(&DVector::from_fn(rows.len(), target), 1e-12)
            .ok()?;
        let terms = powers.iter().copied().zip(solution.iter().copied()).collect();
        Some(Self { scale, constant: solution[powers.len()], terms, switch })
    }

    fn at(&self, field: f64) -> f64 {
        let terms = self.terms.iter().map(|&(power, factor)| factor * basis(power, self.scale / field));
        (self.constant + terms.sum::<f64>() + switch_exponent(self.switch, field)).exp()
    }

    /// Whether it has no bump below the field `from`, is soon flat, and has no large terms that cancel.
    /// The last two keep the proof short.
    fn is_tame(&self, from: f64, ceiling: f64) -> bool {
        let below = |step: i32| self.at(from * 0.9f64.powi(step));
        let ends_flat = self.switch.is_some()
            || self.terms.last().is_some_and(|&(power, factor)| power > 0.0 && factor < 0.0);
        ends_flat
            && (0..200).all(|step| below(step) <= ceiling * if step < 40 { 1.0 } else { 1e-30 })
            && self.terms.iter().map(|term| term.1.abs()).sum::<f64>() < 60.0
    }

    fn text(&self) -> String {
        let scale = short(self.scale, 1);
        let (mut text, mut exponent) = (short(self.constant.exp(), 6), String::new());
        for &(power, factor) in &self.terms {
            let term = match power {
                0.0 => {
                    text += &format!("*({scale}/E)^{}", short(factor, 6));
                    continue;
                }
                -1.0 => format!("E/{scale}"),
                0.5 => format!("sqrt({scale}/E)"),
                1.0 => format!("{scale}/E"),
                _ => format!("({scale}/E)^{power}"),
            };
            let sign =
                [["", "-"], [" + ", " - "]][usize::from(!exponent.is_empty())][usize::from(factor < 0.0)];
            exponent += &format!("{sign}{}*{term}", short(factor.abs(), 6));
        }
        if let Some(switch) = self.switch {
            exponent += &format!("{}{}", if exponent.is_empty() { "-" } else { " - " }, switch_term(switch));
        }
        format!("{text}*exp({exponent})")
    }
}

fn largest_deviation(rows: &[(f64, f64)], function: impl Fn(f64) -> f64) -> f64 {
    rows.iter()
        .map(|&(field, value)| (function(field) / value - 1.0).abs())
        .max_by(f64::total_cmp)
        .unwrap_or(0.0)
}

impl Fit {
    /// Fits the rows from about the field `floor` to just past `field`. There is no fit if they all vanish.
    pub(super) fn of(
        coefficient: &'static str,
        column: &Column,
        floor: f64,
        field: f64,
    ) -> Result<Option<Self>> {
        let all = &column.0;
        let start = all.partition_point(|row| row.0 <= floor).saturating_sub(1);
        let end = (all.partition_point(|row| row.0 < field) + 2).min(all.len());
        let least = LEAST_SHARE
            * all[start..end]
                .iter()
                .take_while(|row| row.0 <= field)
                .map(|row| row.1)
                .fold(column.at(field), f64::max);
        if least == 0.0 {
            return Ok(None);
        }
        let is_followed =
            |(index, row): &(usize, &(f64, f64))| *index >= start && row.0 > 0.0 && row.1 >= least;
        let count = all[..end].iter().enumerate().filter(is_followed).count().max(WANTED_ROWS);
        let rows: Vec<_> =
            all.iter().enumerate().filter(is_followed).map(|(_, row)| *row).take(count).collect();
        let is_constant =
            rows.len() == 2 && rows[0].1 == rows[1].1 || all.iter().all(|row| row.1 == all[0].1);
        let fitted: Vec<_> = if is_constant && floor > 0.0 {
            [floor, floor.midpoint(field), field].map(|field| (field, column.at(field))).to_vec()
        } else {
            rows
        };
        let unfit =
            |cause: &str| Error::BadInput(format!("no formula fits the table's {coefficient}: {cause}"));
        if fitted.len() < LEAST_ROWS {
            return Err(unfit(&format!(
                "it has fewer than {LEAST_ROWS} rows that are not negligible; give a finer table"
            )));
        }
        let best = best_candidate(column, &fitted, field).ok_or_else(|| unfit("give a formula instead"))?;
        let formula = best.text();
        let function = Formula::parse(&formula)?.expression().to_float_function();
        let (from, to) = (fitted[0].0, fitted[fitted.len() - 1].0);
        let others =
            all.iter().filter(|row| row.0 > 0.0 && row.0 <= to.max(field) && (row.0 < from || row.1 < least));
        Ok(Some(Self {
            coefficient,
            from,
            to,
            deviation: largest_deviation(&fitted, &function),
            difference_elsewhere: others
                .map(|&(field, value)| (function(field) - value).abs())
                .fold(0.0, f64::max),
            switched_off_below: best.switch,
            formula,
        }))
    }
}

/// The best of all choices of terms. A further term, or a switch, must earn its place.
fn best_candidate(column: &Column, rows: &[(f64, f64)], field: f64) -> Option<Candidate> {
    let round = |value| short(value, 1).parse::<f64>().ok();
    let (from, scale) = (rows[0].0, round(field)?);
    let sample: Vec<_> = rows.iter().rev().step_by(rows.len().div_ceil(MAX_ROWS)).copied().collect();
    let ceiling =
        1.5 * column.0.iter().take_while(|row| row.0 <= from).map(|row| row.1).fold(rows[0].1, f64::max);
    let area = integral(|field| column.at(field), field);
    let choices =
        (0..1u32 << POWERS.len()).filter(|set| set.count_ones() <= MAX_TERMS.min(rows.len() as u32 - 2));
    let candidates = choices.flat_map(|set| {
        let powers: Vec<_> =
            (0..POWERS.len()).filter(|index| set >> index & 1 == 1).map(|index| POWERS[index]).collect();
        [None, round(from / 3.0)].map(|switch| Candidate::through(&sample, &powers, scale, switch))
    });
    // A column may fall to nothing before the field ahead, and the formula must follow it.
    let (to, peak) = (rows[rows.len() - 1].0, rows.iter().map(|row| row.1).fold(0.0, f64::max));
    let falls = |candidate: &Candidate| {
        let mut beyond = column.0.iter().filter(|row| to < row.0 && row.0 <= field);
        beyond.all(|row| candidate.at(row.0) <= row.1 + 0.1 * peak)
    };
    let scored = candidates
        .flatten()
        .filter(|candidate| candidate.is_tame(from, ceiling) && falls(candidate))
        .map(|candidate| {
            let missed = (integral(|field| candidate.at(field), field) / area - 1.0).abs();
            let error = largest_deviation(&sample, |field| candidate.at(field)) + 0.2 * missed + 0.001;
            let size = candidate.terms.len() + usize::from(candidate.switch.is_some());
            (error * 1.3f64.powi(size as i32), candidate)
        });
    scored
        .filter(|(score, _)| score.is_finite())
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

impl std::fmt::Display for Fit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let symbol = if self.coefficient == "alpha" { "α" } else { "η" };
        let [deviation, difference] =
            [100.0 * self.deviation, self.difference_elsewhere].map(|most| short(most, 2));
        let [from, to] = [self.from, self.to].map(|field| short(field, 3));
        write!(
            formatter,
            "The largest deviation of {symbol} from the table is {deviation} % on the fitted rows, from {from} to {to} V/m, \
             and {difference} /m on the other rows up to the field ahead."
        )
    }
}
