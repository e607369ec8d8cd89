//! The rows of a sweep, their order, and their division into shards.

use super::grid::Grid;
use super::quantity::{Proofs, Quantity};
use super::row::{Row, Status, VERSION};
use crate::failure::{Failure, Outcome};
use std::ops::Range;
use std::str::FromStr;
use streamer_evans::{Exact, Front, Law, Options, Parameters};

const MAX_ROWS: u64 = 1_000_000_000;
/// A merge opens all shards at once, and many systems allow 1024 open files.
pub const MAX_SHARDS: u64 = 1000;
/// The rows that share one proof of their front. All that come from its curve fit into the first batch.
const BATCH: u64 = 16;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            Some((index, count)) if 1 <= index && index <= count && count <= MAX_SHARDS => {
                Ok(Self { index, count })
            }
            _ => Err(format!("write a shard as I/N, with 1 ≤ I ≤ N ≤ {MAX_SHARDS}")),
        }
    }
}

/// What a sweep is asked.
pub struct Request {
    pub fields: Grid,
    pub diffusions: Grid,
    pub wave_numbers: Option<Grid>,
    pub quantities: Vec<Quantity>,
    pub law: Law,
    pub digits: Option<u32>,
    pub shard: Shard,
}

/// A checked request. The field varies slowest, then D. The rows of one front are the quantities
/// that need no k, and then s for each k. Its batches go to the shards in turn.
pub struct Plan {
    request: Request,
    /// The quantities other than s.
    constants: Vec<Quantity>,
    options: Options,
    fingerprint: String,
    rows_per_front: u64,
    /// The rows of this shard.
    rows: u64,
}

impl Plan {
    pub fn new(mut request: Request) -> Outcome<Self> {
        let refuse = |message: String| Err(Failure::BadInput(message));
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
        let rows_per_front = constants.len() as u64 + wave_numbers.as_ref().map_or(0, Grid::len);
        let fronts = fields.len().saturating_mul(diffusions.len());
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

    pub fn fronts(&self) -> u64 {
        self.request.fields.len() * self.request.diffusions.len()
    }

    /// The numbers of this shard's rows, in batches.
    pub fn batches(&self) -> impl Iterator<Item = Range<u64>> {
        let Shard { index, count } = self.request.shard;
        let all = index - 1..self.fronts() * self.rows_per_front.div_ceil(BATCH);
        all.step_by(count as usize).map(|batch| rows_in(batch, self.rows_per_front))
    }

    fn parameters(&self, row: u64) -> Parameters {
        let Request { fields, diffusions, law, .. } = &self.request;
        let front = row / self.rows_per_front;
        let parameters =
            Parameters::new(fields.at(front / diffusions.len()), diffusions.at(front % diffusions.len()));
        parameters.expect("the ends of the grids were checked").with_ionization(law.clone())
    }

    fn question(&self, row: u64) -> (Quantity, Option<Exact>) {
        let place = row % self.rows_per_front;
        match place.checked_sub(self.constants.len() as u64) {
            Some(index) => (Quantity::S, self.request.wave_numbers.as_ref().map(|grid| grid.at(index))),
            None => (self.constants[place as usize], None),
        }
    }

    /// The row with that number, before its proof.
    pub fn blank(&self, row: u64) -> Row {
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
            quantity: quantity.name(),
            lo: None,
            hi: None,
            status: Status::Unproved,
            reason: None,
        }
    }

    /// Proves the rows of one batch, as they are asked for.
    pub fn prove(&self, rows: Range<u64>) -> impl Iterator<Item = Row> {
        let proofs = Proofs::new(Front::prove_with(&self.parameters(rows.start), self.options.clone()));
        rows.map(move |row| {
            let (quantity, k) = self.question(row);
            self.blank(row).with_result(proofs.enclose(quantity, k.as_ref()))
        })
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
    let text = format!("{fields};{diffusions};{k};{names};{law};{}", digits.unwrap_or(0));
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
                    fields: "-1:-2:7".parse().unwrap(),
                    diffusions: "0.1".parse().unwrap(),
                    wave_numbers: format!("0:1:{wave_numbers}").parse().ok(),
                    quantities: vec![Quantity::S, Quantity::K0],
                    law: Law::default(),
                    digits: None,
                    shard: Shard { index, count },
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
