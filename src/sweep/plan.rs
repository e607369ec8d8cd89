//! The rows of a sweep, their order, and their division into shards.

use super::grid::Grid;
use super::quantity::Quantity;
use super::row::{Row, Status, Tally, VERSION};
use crate::error::{Error, Result};
use crate::{Exact, Law, LawFacts, Options, Parameters};
use std::ops::Range;
use std::str::FromStr;
use std::time::Duration;

const MAX_ROWS: u64 = 1_000_000_000;
/// A merge opens all shards at once, and many systems allow 1024 open files.
pub(super) const MAX_SHARDS: u64 = 1000;
/// The rows that share one proof of their front. All that come from its curve fit into the first batch.
const BATCH: u64 = 16;

/// Part I of N of a sweep, counted from 1. It is parsed from `I/N`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            Some((index, count)) if 1 <= index && index <= count && count <= MAX_SHARDS => {
                Ok(Self { index, count })
            }
            _ => Err(Error::BadInput(format!("write a shard as I/N, with 1 ≤ I ≤ N ≤ {MAX_SHARDS}"))),
        }
    }
}

/// What a sweep is asked. Start from [`Request::new`], and set the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// E∞.
    pub fields: Grid,
    /// D.
    pub diffusions: Grid,
    /// k, for the quantity s.
    pub wave_numbers: Option<Grid>,
    /// What to prove. If empty, it is s where there are wave numbers, and otherwise k_max, s_max and k₀.
    pub quantities: Vec<Quantity>,
    /// The ionization law.
    pub law: Law,
    /// As for [`Options::with_digits`].
    pub digits: Option<u32>,
    /// Whether each s is also proved to lie on the branch from k = 0. It costs a curve for each batch.
    pub on_curve: bool,
    /// The part to prove.
    pub shard: Shard,
    /// The time for each row. The first row of a batch has to prove the front in it too.
    pub time_limit: Option<Duration>,
}

impl Request {
    /// The whole sweep of the default quantities, for Townsend's law.
    pub fn new(fields: Grid, diffusions: Grid) -> Self {
        Self {
            fields,
            diffusions,
            wave_numbers: None,
            quantities: Vec::new(),
            law: Law::default(),
            digits: None,
            on_curve: false,
            shard: Shard { index: 1, count: 1 },
            time_limit: None,
        }
    }
}

/// A checked request. The field varies slowest, then D. The rows of one front are the quantities
/// that need no k, and then s for each k. Its batches go to the shards in turn.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) request: Request,
    /// The quantities other than s.
    constants: Vec<Quantity>,
    pub(super) options: Options,
    fingerprint: String,
    pub(super) rows_per_front: u64,
    /// The rows of this shard.
    rows: u64,
}

impl Plan {
    /// Refuses a request that is outside the model, or past a limit.
    pub fn new(mut request: Request) -> Result<Self> {
        let refuse = |message: String| Err(Error::BadInput(message));
        if request.quantities.is_empty() {
            request.quantities = match request.wave_numbers {
                Some(_) => vec![Quantity::S],
                None => vec![Quantity::KMax, Quantity::SMax, Quantity::K0],
            };
        }
        request.quantities.sort();
        request.quantities.dedup();
        let Request { fields, diffusions, wave_numbers, quantities, digits, shard, .. } = &request;
        match (quantities.contains(&Quantity::S), wave_numbers) {
            (true, None) => return refuse("the quantity s needs a grid of wave numbers, -k".into()),
            (false, Some(_)) => {
                return refuse("only the quantity s depends on -k; add it to --quantities".into());
            }
            _ => {}
        }
        if request.on_curve && (wave_numbers.is_none() || diffusions.ends().any(|end| *end == 0.into())) {
            return refuse("--on-curve needs the quantity s, and D > 0".into());
        }
        fields.ends().try_for_each(|field| Parameters::new(field.clone(), 0.into()).map(drop))?;
        diffusions
            .ends()
            .try_for_each(|diffusion| Parameters::new((-1).into(), diffusion.clone()).map(drop))?;
        if let Some(k) = wave_numbers.iter().flat_map(Grid::ends).find(|&k| *k < 0.into()) {
            return refuse(format!("the wave number {k} is negative"));
        }
        let options =
            digits.map_or(Ok(Options::default()), |digits| Options::default().with_digits(digits))?;

        let constants: Vec<_> =
            quantities.iter().copied().filter(|&quantity| quantity != Quantity::S).collect();
        let rows_per_front = constants.len() as u64 + wave_numbers.as_ref().map_or(0, Grid::count);
        let fronts = fields.count().saturating_mul(diffusions.count());
        if fronts.saturating_mul(rows_per_front) > MAX_ROWS {
            return refuse(format!("the sweep is past the limit of {MAX_ROWS} rows"));
        }
        let batches = fronts * rows_per_front.div_ceil(BATCH);
        if shard.count > batches {
            return refuse(format!(
                "this sweep is too small for {} shards; take at most {batches}",
                shard.count
            ));
        }
        let rows = rows_of(*shard, fronts, rows_per_front);
        Ok(Self { fingerprint: fingerprint(&request), request, constants, options, rows_per_front, rows })
    }

    /// The number of rows in this shard.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The request, with its quantities in the order of the rows.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The number of pairs (E∞, D) in the whole sweep.
    pub fn fronts(&self) -> u64 {
        self.request.fields.count() * self.request.diffusions.count()
    }

    /// The numbers of this shard's rows, in batches of at most 16 that share a front.
    pub fn batches(&self) -> impl Iterator<Item = Range<u64>> {
        let Shard { index, count } = self.request.shard;
        let all = index - 1..self.fronts() * self.rows_per_front.div_ceil(BATCH);
        all.step_by(count as usize).map(|batch| rows_in(batch, self.rows_per_front))
    }

    /// The `tally` of a file of this sweep, with what is known of its law.
    pub(super) fn with_law(&self, tally: Tally) -> Tally {
        let Request { fields, law, .. } = &self.request;
        Tally { law: fields.least().map(|strongest| LawFacts::up_to(law, strongest)), ..tally }
    }

    pub(super) fn starts_batch(&self, row: u64) -> bool {
        (row % self.rows_per_front).is_multiple_of(BATCH)
    }

    pub(super) fn parameters(&self, row: u64) -> Parameters {
        let Request { fields, diffusions, law, .. } = &self.request;
        let front = row / self.rows_per_front;
        let parameters =
            Parameters::new(fields.at(front / diffusions.count()), diffusions.at(front % diffusions.count()));
        parameters.expect("the ends of the grids were checked").with_ionization(law.clone())
    }

    pub(super) fn question(&self, row: u64) -> (Quantity, Option<Exact>) {
        let place = row % self.rows_per_front;
        match place.checked_sub(self.constants.len() as u64) {
            Some(index) => (Quantity::S, self.request.wave_numbers.as_ref().map(|grid| grid.at(index))),
            None => (self.constants[place as usize], None),
        }
    }

    /// The row with that number, before its proof.
    pub(super) fn blank(&self, row: u64) -> Row {
        let (parameters, (quantity, k)) = (self.parameters(row), self.question(row));
        let mut fractions = Vec::new();
        // A column with one fraction in it would be read as text.
        let mut decimal = |name: &str, value: &Exact| match value.to_string() {
            text if text.contains('/') => {
                fractions.push(format!("{name}={text}"));
                format!("{:?}", value.to_f64())
            }
            text => text,
        };
        Row {
            format: VERSION,
            sweep: self.fingerprint.clone(),
            shard: self.request.shard.index,
            shards: self.request.shard.count,
            rows: self.rows,
            row,
            ionization: self.request.law.to_string(),
            field: decimal("field", parameters.field()),
            diffusion: decimal("diffusion", parameters.diffusion()),
            k: k.map(|k| decimal("k", &k)),
            fractions: (!fractions.is_empty()).then(|| fractions.join(" ")),
            quantity: quantity.name().into(),
            lo: None,
            hi: None,
            status: Status::Unproved,
            reason: None,
        }
    }
}

fn rows_in(batch: u64, rows_per_front: u64) -> Range<u64> {
    let per_front = rows_per_front.div_ceil(BATCH);
    let (first, offset) = (batch / per_front * rows_per_front, batch % per_front * BATCH);
    first + offset..first + (offset + BATCH).min(rows_per_front)
}

/// The number of rows of a shard. Only the last batch of a front is short, and whether it is this
/// shard's repeats after `shard.count` fronts.
fn rows_of(shard: Shard, fronts: u64, rows_per_front: u64) -> u64 {
    let per_front = rows_per_front.div_ceil(BATCH);
    let taken = |first: u64, total: u64| total.saturating_sub(first).div_ceil(shard.count);
    let ends_here = |front: &u64| ((front + 1) * per_front - 1) % shard.count == shard.index - 1;
    let short: u64 = (0..shard.count).filter(ends_here).map(|front| taken(front, fronts)).sum();
    taken(shard.index - 1, fronts * per_front) * BATCH - short * (per_front * BATCH - rows_per_front)
}

/// The 64-bit FNV-1a hash of all that decides the rows. The letter keeps readers from taking it for a number.
fn fingerprint(request: &Request) -> String {
    let Request { fields, diffusions, wave_numbers, quantities, law, digits, .. } = request;
    let k = wave_numbers.as_ref().map(Grid::to_string).unwrap_or_default();
    let names = quantities.iter().map(|quantity| quantity.name()).collect::<Vec<_>>().join(",");
    let branch = if request.on_curve { ";on-curve" } else { "" };
    let text = format!("{fields};{diffusions};{k};{names};{law};{}{branch}", digits.unwrap_or(0));
    let hash = text
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("s{hash:016x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shards_divide_the_rows_and_know_their_sizes() {
        for (wave_numbers, count) in
            [2, 15, 16, 31, 50].into_iter().flat_map(|k| (1..=6).map(move |n| (k, n)))
        {
            let mut all = Vec::new();
            for index in 1..=count {
                let plan = Plan::new(Request {
                    wave_numbers: format!("0:1:{wave_numbers}").parse().ok(),
                    quantities: vec![Quantity::S, Quantity::K0],
                    shard: Shard { index, count },
                    ..Request::new("-1:-2:7".parse().unwrap(), "0.1".parse().unwrap())
                });
                let plan = plan.unwrap();
                assert_eq!(plan.batches().flatten().count() as u64, plan.rows());
                all.extend(plan.batches().flatten());
            }
            all.sort_unstable();
            assert!(all.into_iter().eq(0..7 * (wave_numbers + 1)));
        }
    }
}
