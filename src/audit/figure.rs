//! The claimed points and their error bars, over the proved curve.

use super::claim::{Claims, Subject};
use super::finding::Finding;
use super::outcome::{Audit, VERDICTS};
use crate::api::{Curve, Front, Options};
use crate::check::model::Parameters;
use crate::error::{Error, Result};
use crate::plot::{self, Axis, Figure, Plot, Series};
use std::ops::RangeInclusive;

/// The most fronts in a figure, each with a panel of its own.
const MAX_FRONTS: usize = 6;
/// Up to this many fronts get a second panel, of the differences.
const MAX_FRONTS_WITH_DIFFERENCES: usize = 2;
/// The colours of the three verdicts.
const COLOURS: [usize; 3] = [2, 1, 4];

fn is_rate(subject: &Subject) -> bool {
    ["s", "s_estimate"].contains(&subject.quantity.key)
}

fn is_drawn(subject: &Subject) -> bool {
    is_rate(subject) || ["s_max", "k_max", "k_0", "k_end"].contains(&subject.quantity.key)
}

fn is_same(a: &Parameters, b: &Parameters) -> bool {
    (a.field(), a.diffusion()) == (b.field(), b.diffusion())
        && a.ionization().to_string() == b.ionization().to_string()
}

/// The fronts that have something to draw.
fn fronts<'a>(subjects: impl Iterator<Item = &'a Subject>) -> Result<Vec<&'a Parameters>> {
    let mut fronts = Vec::new();
    for front in
        subjects.filter(|subject| is_drawn(subject)).filter_map(|subject| subject.parameters.as_ref())
    {
        if !fronts.iter().any(|&other| is_same(front, other)) {
            fronts.push(front);
        }
        if fronts.len() > MAX_FRONTS {
            return Err(Error::BadInput(format!("a plot has room for {MAX_FRONTS} fronts; split the file")));
        }
    }
    if fronts.is_empty() {
        return Err(Error::BadInput(
            "there is nothing to draw: no claim is about s, s_max, k_max, k_0 or k_end".into(),
        ));
    }
    Ok(fronts)
}

impl Claims {
    /// Gives the refusal of [`Audit::figure`] before any proof: there is nothing to draw, or too much.
    pub fn check_figure(&self) -> Result<()> {
        let subjects = || self.claims.iter().map(|claim| &claim.subject);
        // The bad rows may be those that were meant to be drawn, and they are the fault to report.
        if !self.unread.bad_rows.is_empty() && !subjects().any(is_drawn) {
            return Ok(());
        }
        fronts(subjects()).map(drop)
    }
}

/// The centre and the range of what is claimed. An inequality has its one end for a centre.
fn claimed(finding: &Finding) -> Option<(f64, RangeInclusive<f64>)> {
    let set = finding.claimed()?;
    let [from, to] = [set.lower(), set.upper()].map(|end| end.map(|end| end.to_f64()));
    Some((
        from.or(to)?.midpoint(to.or(from)?),
        from.unwrap_or(f64::NEG_INFINITY)..=to.unwrap_or(f64::INFINITY),
    ))
}

/// A marker at (k, s) with a vertical bar.
type Mark = (f64, f64, RangeInclusive<f64>);

/// One series for each verdict that occurs.
fn by_verdict(
    findings: &[&Finding],
    has_legend: bool,
    mark: impl Fn(&Finding) -> Option<Mark>,
) -> Vec<Series> {
    let series = VERDICTS.into_iter().zip(COLOURS).filter_map(|(verdict, colour)| {
        let marks: Vec<_> =
            findings.iter().filter(|one| one.verdict() == verdict).filter_map(|one| mark(one)).collect();
        let series = (!marks.is_empty()).then(|| Series::error_bars(marks).colour(colour))?;
        Some(if has_legend { series.label(verdict.to_string()) } else { series })
    });
    series.collect()
}

/// The s at which a claim on a wave number of the curve is drawn.
fn height(finding: &Finding, curve: &Curve) -> Option<f64> {
    match finding.quantity() {
        "k_0" => Some(0.0),
        "k_max" => Some(curve.s_max().midpoint()),
        "k_end" => Some(-finding.parameters()?.diffusion().to_f64() * curve.k_end().midpoint().powi(2)),
        _ => None,
    }
}

fn rate_mark(finding: &Finding) -> Option<Mark> {
    let (centre, range) = claimed(finding)?;
    Some((finding.k()?.to_f64(), centre, range))
}

fn over_curve(front: &Parameters, findings: &[&Finding], options: &Options) -> Result<Plot> {
    let curve = Front::prove_with(front, options.clone().with_digits(4)?)?.curve()?;
    let mark = |finding: &Finding| {
        let (centre, range) = claimed(finding)?;
        match height(finding, &curve) {
            Some(s) => Some((centre, s, s..=s)),
            None => rate_mark(finding).or(Some((curve.k_max().midpoint(), centre, range))),
        }
    };
    let horizontal_bar = |finding: &&Finding| {
        let (s, (_, range)) = (height(finding, &curve)?, claimed(finding)?);
        Some(Series::line([(*range.start(), s), (*range.end(), s)]))
    };
    let bars = findings.iter().filter_map(horizontal_bar);
    Ok(plot::branch(front, &curve)?.with(bars).with(by_verdict(findings, true, mark)))
}

/// Without diffusion no curve is proved, but only an eigenvalue at each claimed k.
fn over_eigenvalues(front: &Parameters, findings: &[&Finding]) -> Plot {
    let proved =
        findings.iter().filter_map(|finding| Some((finding.k()?.to_f64(), finding.enclosure()?.midpoint())));
    Plot::new(plot::caption(front), Axis::linear("wave number $k$"), Axis::linear("growth rate $s$"))
        .with([Series::dots(proved).colour(0).label("proved eigenvalues")])
        .with(by_verdict(findings, true, rate_mark))
}

/// Claimed less proved rates, where a bar that is too short to see beside the curve shows.
fn differences(findings: &[&Finding]) -> Option<Plot> {
    let mark = |finding: &Finding| {
        let ((k, centre, range), s) = (rate_mark(finding)?, finding.enclosure()?.midpoint());
        Some((k, centre - s, range.start() - s..=range.end() - s))
    };
    let last = findings.iter().filter_map(|finding| mark(finding)).map(|(k, ..)| k).reduce(f64::max)?;
    let plot = Plot::new("", Axis::linear("wave number $k$"), Axis::linear("claimed − proved $s$"));
    Some(
        plot.with([Series::line([(0.0, 0.0), (last, 0.0)]).colour(0)])
            .with(by_verdict(findings, false, mark)),
    )
}

impl Audit {
    /// The claims on s(k), s_max, k_max, k₀ and k_end over the proved curve, with a panel for each of up to
    /// six fronts. A bar is the claimed set, with any tolerance. It proves each curve again, to four digits.
    pub fn figure(&self, options: &Options) -> Result<Figure> {
        let fronts = fronts(self.findings.iter().map(|finding| &finding.claim.subject))?;
        let mut panels = Vec::new();
        for front in &fronts {
            let is_here = |finding: &&Finding| {
                is_drawn(&finding.claim.subject)
                    && finding.parameters().is_some_and(|other| is_same(front, other))
            };
            let findings: Vec<_> = self.findings.iter().filter(is_here).collect();
            let has_curve = front.diffusion().0 != 0;
            panels.push(if has_curve {
                over_curve(front, &findings, options)?
            } else {
                over_eigenvalues(front, &findings)
            });
            panels.extend(differences(&findings).filter(|_| fronts.len() <= MAX_FRONTS_WITH_DIFFERENCES));
        }
        Ok(Figure::new(panels))
    }
}
