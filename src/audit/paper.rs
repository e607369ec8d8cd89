//! The claims of Derks, Ebert and Meulenbroek (arXiv:0706.2088), from the data in `paper-checks/`.

use super::claim::{Claim, Claims, Erratum, Subject};
use super::quantity::Quantity;
use crate::check::arithmetic::Exact;
use crate::check::model::{Law, Parameters};
use serde::Deserialize;

const TABLE: &str = include_str!("../../paper-checks/table.csv");
const STATEMENTS: &str = include_str!("../../paper-checks/statements.csv");
const LONG: &str = include_str!("../../paper-checks/long.csv");
const ERRATA: &str = include_str!("../../paper-checks/errata.csv");

/// The `source` of the table's cells.
pub(super) const TABLE_SOURCE: &str = "table";
const VALID: &str = "the data in paper-checks is valid";

#[derive(Deserialize)]
struct Statement {
    source: String,
    quantity: String,
    fronts: String,
    k: Option<Exact>,
    printed: String,
    read_as: Option<String>,
    statement: String,
}

#[derive(Deserialize)]
struct Correction {
    source: String,
    quantity: String,
    fronts: String,
    title: String,
    note: String,
}

fn rows<T: serde::de::DeserializeOwned>(data: &str) -> Vec<T> {
    csv::Reader::from_reader(data.as_bytes()).deserialize().collect::<Result<_, _>>().expect(VALID)
}

fn is_same_front(a: &Parameters, b: &Parameters) -> bool {
    (a.field(), a.diffusion()) == (b.field(), b.diffusion())
}

fn table() -> Vec<Claim> {
    let Claims { claims, bad_rows, .. } = Claims::read(TABLE.as_bytes(), &Law::default()).expect(VALID);
    assert_eq!(bad_rows, [], "{VALID}");
    claims.into_iter().map(|claim| Claim { source: TABLE_SOURCE.into(), line: None, ..claim }).collect()
}

/// The fronts of the table's columns.
pub(super) fn columns() -> Vec<Parameters> {
    let table = table();
    let first_row =
        table.iter().take_while(|claim| claim.subject.quantity.key == table[0].subject.quantity.key);
    first_row.filter_map(|claim| claim.subject.parameters.clone()).collect()
}

/// The fronts in a list like `-1:0.1 -5:0.1`. `table` stands for its columns, and `none` for no front.
fn fronts(list: &str) -> Vec<Option<Parameters>> {
    let front = |pair: &str| {
        let (field, diffusion) = pair.split_once(':').expect(VALID);
        Some(Parameters::new(field.parse().expect(VALID), diffusion.parse().expect(VALID)).expect(VALID))
    };
    match list {
        TABLE_SOURCE => columns().into_iter().map(Some).collect(),
        "none" => vec![None],
        _ => list.split(' ').map(front).collect(),
    }
}

fn statements(data: &str) -> Vec<Claim> {
    let claims_of = |row: Statement| {
        let quantity = Quantity::named(&row.quantity).expect(VALID);
        fronts(&row.fronts).into_iter().map(move |parameters| Claim {
            source: row.source.clone(),
            line: None,
            statement: Some(row.statement.clone()),
            subject: Subject { quantity, parameters, k: row.k.clone(), s: None },
            printed: row.printed.clone(),
            reading: row.read_as.clone(),
            assertion: row.read_as.as_ref().unwrap_or(&row.printed).parse().expect(VALID),
            erratum: None,
        })
    };
    rows(data).into_iter().flat_map(claims_of).collect()
}

fn with_errata(mut claims: Vec<Claim>) -> Vec<Claim> {
    for (rank, row) in rows::<Correction>(ERRATA).into_iter().enumerate() {
        let (fronts, erratum) = (fronts(&row.fronts), Erratum { rank, title: row.title, note: row.note });
        let is_meant = |claim: &&mut Claim| {
            let is_here = |front: &Option<Parameters>| match (front, &claim.subject.parameters) {
                (Some(a), Some(b)) => is_same_front(a, b),
                (a, b) => a.is_none() && b.is_none(),
            };
            let is_listed = |list: &str, item: &str| list.split(';').any(|listed| listed == item);
            is_listed(&row.source, &claim.source)
                && is_listed(&row.quantity, claim.subject.quantity.key)
                && fronts.iter().any(is_here)
        };
        claims.iter_mut().filter(is_meant).for_each(|claim| claim.erratum = Some(erratum.clone()));
    }
    claims
}

impl Claims {
    /// The paper's table, and the quantitative statements of its text and captions.
    pub fn paper() -> Self {
        let claims = with_errata([table(), statements(STATEMENTS)].concat());
        Self { claims, bad_rows: Vec::new(), is_paper: true }
    }

    /// The statements that take longest to prove. They are not part of [`Claims::paper`].
    pub fn paper_long() -> Self {
        Self { claims: with_errata(statements(LONG)), bad_rows: Vec::new(), is_paper: false }
    }

    /// The 90 cells of the paper's table alone.
    pub fn paper_table() -> Self {
        Self { claims: with_errata(table()), bad_rows: Vec::new(), is_paper: false }
    }
}
