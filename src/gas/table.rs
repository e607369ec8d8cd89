//! Tables of transport coefficients.

mod read;

use super::units::{Conditions, TOWNSEND, short};
use crate::error::{Error, Result};
use crate::files;
use std::path::Path;

/// The ionization and attachment coefficients, the mobility and the diffusion coefficient of a gas,
/// each at a list of fields.
///
/// It reads the transport data of afivo-streamer, in V/m or in Td, and the output of BOLSIG+.
#[derive(Clone, Debug)]
pub struct TransportTable {
    /// Against the field over the density, and reduced by the density as well.
    columns: Columns,
    /// The state that a table in V/m is for, and how that is known.
    pub(super) state: Option<(Conditions, &'static str)>,
}

/// Rows of a field and a value, with rising fields.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Column(pub Vec<(f64, f64)>);

/// The coefficients, in SI units.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub alpha: Column,
    /// There is none if it vanishes throughout.
    pub eta: Option<Column>,
    pub mobility: Option<Column>,
    pub diffusion: Option<Column>,
}

impl TransportTable {
    /// The largest file, in bytes.
    pub const MAX_BYTES: usize = 32 << 20;

    /// Reads a file. A pressure in its name, as in `air_100mbar.txt`, counts if its text states none.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        read::parse(&files::read_text(path, Self::MAX_BYTES)?, &name)
            .map_err(|cause| files::cannot_read(path, cause))
    }

    /// The coefficients at these `conditions`, by the similarity laws.
    pub(super) fn at(&self, conditions: &Conditions) -> Columns {
        self.columns.denser(conditions.density())
    }
}

impl std::str::FromStr for TransportTable {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read::parse(text, "")
    }
}

impl Columns {
    /// α − η at a `field`.
    pub fn net(&self, field: f64) -> f64 {
        self.alpha.at(field) - self.eta.as_ref().map_or(0.0, |eta| eta.at(field))
    }

    /// The same gas at `factor` times the density.
    fn denser(&self, factor: f64) -> Self {
        let [rate, transport] =
            [factor, 1.0 / factor].map(|size| move |column: &Column| column.scaled(factor, size));
        Self {
            alpha: rate(&self.alpha),
            eta: self.eta.as_ref().map(rate),
            mobility: self.mobility.as_ref().map(transport),
            diffusion: self.diffusion.as_ref().map(transport),
        }
    }
}

impl Column {
    fn scaled(&self, fields: f64, values: f64) -> Self {
        Self(self.0.iter().map(|&(field, value)| (field * fields, value * values)).collect())
    }

    /// The lowest and the highest field.
    pub fn range(&self) -> [f64; 2] {
        [self.0[0].0, self.0[self.0.len() - 1].0]
    }

    /// The value at a `field`, on a power law between two rows if both are positive, and else on a line.
    /// Past an end it is the value there.
    pub fn at(&self, field: f64) -> f64 {
        let next = self.0.partition_point(|row| row.0 < field);
        let [(from, first), (to, second)] =
            [next.max(1) - 1, next.min(self.0.len() - 1)].map(|index| self.0[index]);
        if from == to {
            first
        } else if from.min(first).min(second) > 0.0 {
            first * (second / first).powf((field / from).ln() / (to / from).ln())
        } else {
            first + (second - first) * (field - from) / (to - from)
        }
    }

    /// Refuses a `field` outside the rows. A field in Td is rounded, so the ends have some room.
    pub fn require(&self, name: &str, field: f64, conditions: &Conditions) -> Result<()> {
        let [from, to] = self.range();
        if (from * (1.0 - 1e-8)..=to * (1.0 + 1e-8)).contains(&field) {
            return Ok(());
        }
        let [from, to, field] = [from, to, field].map(|field| {
            format!("{} V/m ({} Td)", short(field, 4), short(field / conditions.density() / TOWNSEND, 4))
        });
        let hint = if name == "α" { String::new() } else { format!("; give {name} yourself to go further") };
        Err(Error::BadInput(format!(
            "the field {field} is beyond the table, which at {conditions} has {name} from {from} to {to}{hint}"
        )))
    }
}
