//! The claims of Derks, Ebert and Meulenbroek (arXiv:0706.2088), from the data in `paper-checks/`.

use super::claim::{Basis, Claim, Claims, Known, Subject, Unread};
use super::quantity::Quantity;
use super::value::ClaimedValue;
use crate::check::arithmetic::Exact;
use crate::check::model::{Law, Parameters};
use rug::Rational;
use serde::Deserialize;

const TABLE: &str = include_str!("../../paper-checks/table.csv");
const STATEMENTS: &str = include_str!("../../paper-checks/statements.csv");
const LONG: &str = include_str!("../../paper-checks/long.csv");
const ERRATA: &str = include_str!("../../paper-checks/errata.csv");
const UNDECIDED: &str = include_str!("../../paper-checks/undecided.csv");

/// The `source` of the table's cells.
pub(super) const TABLE_SOURCE: &str = "table";
/// The `read_as` of a statement that no one number decides.
const OPEN: &str = "open";
/// How the `read_as` of an error starts that the paper measured from a row of its table.
const WITH_BAR: &str = "with the bar of ";
const VALID: &str = "the data in paper-checks is valid";

#[derive(Deserialize)]
struct Statement {
    source: String,
    quantity: String,
    fronts: String,
    k: Option<Exact>,
    printed: String,
    read_as: Option<String>,
    basis: Basis,
    statement: String,
}

#[derive(Deserialize)]
struct Listed {
    source: String,
    quantity: String,
    fronts: String,
    title: String,
    note: String,
}

fn rows<T: serde::de::DeserializeOwned>(data: &str) -> Vec<T> {
    csv::Reader::from_reader(data.as_bytes()).deserialize().collect::<Result<_, _>>().expect(VALID)
}

fn is_same_front(a: &Option<Parameters>, b: &Option<Parameters>) -> bool {
    let [a, b] = [a, b].map(|front| front.as_ref().map(|front| (front.field(), front.diffusion())));
    a == b
}

fn table() -> Vec<Claim> {
    let Claims { claims, unread, .. } = Claims::read(TABLE.as_bytes(), &Law::default()).expect(VALID);
    assert_eq!(unread.bad_rows, [], "{VALID}");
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
        if pair == "none" {
            return None;
        }
        let (field, diffusion) = pair.split_once(':').expect(VALID);
        Some(Parameters::new(field.parse().expect(VALID), diffusion.parse().expect(VALID)).expect(VALID))
    };
    match list {
        TABLE_SOURCE => columns().into_iter().map(Some).collect(),
        _ => list.split(' ').map(front).collect(),
    }
}

/// What a `range` of errors in percent says of the errors from the true value, if it was measured from
/// the centre of `bar` and the true value is anywhere in `bar`. The ends are rounded outward to tenths.
fn carried_through(range: &ClaimedValue, bar: &ClaimedValue) -> ClaimedValue {
    let ends = |set: &ClaimedValue| [set.lower(), set.upper()].map(|end| end.expect(VALID).0);
    let ([least, most], [from, to]) = (ends(range).map(|percent| percent / 100u32), ends(bar));
    let radius = (to.clone() - &from) / (to + from);
    // A fit at 1 + a and a true value at 1 + δ, in units of the centre, differ by |a − δ|/(1 + δ).
    let least = ((least - &radius) / (radius.clone() + 1u32)).max(Rational::new());
    let most = (most + &radius) / (1u32 - radius);
    ClaimedValue::between((least * 1000u32).floor() / 10u32, (most * 1000u32).ceil() / 10u32).expect(VALID)
}

impl Statement {
    /// Its claim on one front.
    fn claim(&self, parameters: Option<Parameters>, table: &[Claim]) -> Claim {
        let parse = |text: &str| text.parse::<ClaimedValue>().expect(VALID);
        let bar = |row: &str| {
            let is_meant = |cell: &&Claim| {
                cell.subject.quantity.key == row && is_same_front(&cell.subject.parameters, &parameters)
            };
            table.iter().find(is_meant).and_then(|cell| cell.value.as_ref()).expect(VALID)
        };
        let reading =
            match self.read_as.as_deref() {
                Some(OPEN) | None => None,
                Some(text) => Some(text.strip_prefix(WITH_BAR).map_or(text.to_owned(), |row| {
                    carried_through(&parse(&self.printed), bar(row)).to_string()
                })),
            };
        let is_open = self.read_as.as_deref() == Some(OPEN);
        let quantity = Quantity::named(&self.quantity).expect(VALID);
        Claim {
            source: self.source.clone(),
            line: None,
            statement: Some(self.statement.clone()),
            subject: Subject { quantity, parameters, k: self.k.clone(), s: None },
            printed: self.printed.clone(),
            value: (!is_open).then(|| parse(reading.as_ref().unwrap_or(&self.printed))),
            reading,
            basis: self.basis,
            has_unknown_digits: false,
            known: None,
        }
    }
}

fn statements(data: &str) -> Vec<Claim> {
    let (rows, table) = (rows::<Statement>(data), &table());
    rows.iter()
        .flat_map(|row| fronts(&row.fronts).into_iter().map(move |front| row.claim(front, table)))
        .collect()
}

impl Claims {
    /// The paper's table, and the quantitative statements of its text and captions.
    pub fn paper() -> Self {
        Self { is_paper: true, ..Self::of_paper([table(), statements(STATEMENTS)].concat()) }
    }

    /// The statements that take longest to prove. They are not part of [`Claims::paper`].
    pub fn paper_long() -> Self {
        Self::of_paper(statements(LONG))
    }

    /// The 90 cells of the paper's table alone.
    pub fn paper_table() -> Self {
        Self::of_paper(table())
    }

    /// Marks the claims that are listed as wrong or as undecided.
    fn of_paper(mut claims: Vec<Claim>) -> Self {
        for (rank, row) in [ERRATA, UNDECIDED].into_iter().flat_map(rows::<Listed>).enumerate() {
            let (fronts, known) = (fronts(&row.fronts), Known { rank, title: row.title, note: row.note });
            let is_meant = |claim: &&mut Claim| {
                claim.source == row.source
                    && row.quantity.split(';').any(|key| key == claim.subject.quantity.key)
                    && fronts.iter().any(|front| is_same_front(front, &claim.subject.parameters))
            };
            claims.iter_mut().filter(is_meant).for_each(|claim| claim.known = Some(known.clone()));
        }
        Self { claims, unread: Unread::default(), is_paper: false }
    }
}
