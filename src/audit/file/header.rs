//! A header to the layout of its table. A column that could change a verdict is understood or refused.

use super::role::{Input, Part, Role, Scale};
use crate::audit::quantity::{Formula, Quantity};
use crate::audit::value::spelling::quoted;

/// The columns that make up one claim in each row.
#[derive(Default)]
pub struct Claimed {
    /// `None` in a long table, where each row names its quantity.
    pub quantity: Option<&'static Quantity>,
    pub value: Option<usize>,
    pub lower: Option<usize>,
    pub upper: Option<usize>,
    pub error: Option<(usize, Scale)>,
}

impl Claimed {
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        [self.value, self.lower, self.upper, self.error.map(|(at, _)| at)].into_iter().flatten()
    }

    /// Sets the column of a part, and returns the one that had it before.
    fn set(&mut self, part: Part, at: usize) -> Option<usize> {
        match part {
            Part::Value => self.value.replace(at),
            Part::Lower => self.lower.replace(at),
            Part::Upper => self.upper.replace(at),
            Part::Error(scale) => self.error.replace((at, scale)).map(|(at, _)| at),
        }
    }
}

#[derive(Default)]
pub struct Layout {
    inputs: Vec<(Input, usize)>,
    /// The argument s of the Evans function.
    pub s: Option<usize>,
    /// In a sweep, whether a row has an enclosure.
    pub status: Option<usize>,
    pub claims: Vec<Claimed>,
    /// In rising order.
    pub skipped: Vec<usize>,
}

type Reading<T> = Result<T, String>;

fn twice(names: &[String], first: usize, second: usize) -> String {
    format!(
        "two columns, {} and {}, mean the same; rename one",
        quoted(&names[first]),
        quoted(&names[second])
    )
}

fn not_understood(name: &str) -> String {
    format!(
        "the column {} may change a verdict, and is not understood; give it a name from docs/audit.md, like \
         'field', 'error' or 'ionization', or remove it",
        quoted(name)
    )
}

impl Layout {
    pub fn input(&self, input: Input) -> Option<usize> {
        self.inputs.iter().find(|(one, _)| *one == input).map(|&(_, at)| at)
    }

    pub fn new(names: &[String]) -> Reading<Self> {
        let roles: Vec<_> = names.iter().map(|name| Role::of(name)).collect();
        let mut layout = Self::default();
        for (at, role) in roles.iter().enumerate() {
            if let &Role::Input(input) = role {
                layout.input(input).map_or(Ok(()), |first| Err(twice(names, first, at)))?;
                layout.inputs.push((input, at));
            }
        }
        let is_long = layout.input(Input::Quantity).is_some();
        let is_evans = |role: &Role| matches!(role, Role::Part(Some(one), _) if matches!(one.formula, Formula::Evans(_)));
        let (s_is_argument, is_sweep) =
            (is_long || roles.iter().any(is_evans), names.iter().any(|name| name == "sweep"));
        let mut parts = Vec::new();
        for (at, (&role, name)) in roles.iter().zip(names).enumerate() {
            match role {
                Role::Input(_) => {}
                Role::Part(Some(quantity), Part::Value) if quantity.key == "s" && s_is_argument => {
                    layout.s.replace(at).map_or(Ok(()), |first| Err(twice(names, first, at)))?;
                }
                Role::Part(Some(_), Part::Value) if is_long => layout.skipped.push(at),
                Role::Part(Some(_), _) if is_long => return Err(not_understood(name)),
                Role::Part(None, Part::Value) if !is_long => {
                    return Err(format!("the column {} needs a column 'quantity' beside it", quoted(name)));
                }
                Role::Part(quantity, part) => parts.push((at, quantity, part)),
                Role::Refused(what) => return Err(format!("the column {} has {what}", quoted(name))),
                Role::Doubtful => return Err(not_understood(name)),
                Role::Resembles(input) if layout.input(input).is_none() => return Err(not_understood(name)),
                _ if is_sweep && name == "status" => layout.status = Some(at),
                _ if is_sweep
                    && ["format", "sweep", "shard", "shards", "rows", "row", "reason"].contains(&&**name) => {
                }
                Role::Resembles(_) | Role::Other => layout.skipped.push(at),
            }
        }
        layout.claims = gather(&parts, names, is_long)?;
        Ok(layout)
    }
}

/// Sorts the columns of values, bounds and errors into claims.
fn gather(
    parts: &[(usize, Option<&'static Quantity>, Part)],
    names: &[String],
    is_long: bool,
) -> Reading<Vec<Claimed>> {
    let mut claims: Vec<Claimed> = is_long.then(Claimed::default).into_iter().collect();
    let mut unnamed = Vec::new();
    let mut latest = 0;
    for &(at, quantity, part) in parts {
        let Some(quantity) = quantity else {
            unnamed.push((latest, at, part));
            continue;
        };
        let is_same = |claim: &Claimed| claim.quantity.is_some_and(|other| other.key == quantity.key);
        latest = claims.iter().position(is_same).unwrap_or(claims.len());
        if latest == claims.len() {
            claims.push(Claimed { quantity: Some(quantity), ..Claimed::default() });
        }
        claims[latest].set(part, at).map_or(Ok(()), |first| Err(twice(names, first, at)))?;
    }
    if claims.is_empty() {
        return Err(
            "no column is named like a quantity, such as 's' or 'k_0', and none is named 'quantity'".into()
        );
    }
    // A bare 'error' belongs to the quantity on its left, provided that each quantity has one.
    let has_unnamed = |index: usize| unnamed.iter().any(|&(owner, ..)| owner == index);
    if let Some(&(_, at, _)) = unnamed.first().filter(|_| !(0..claims.len()).all(has_unnamed)) {
        let name = quoted(&names[at]);
        return Err(format!(
            "the column {name} could belong to several quantities; name it like 'k_0_error'"
        ));
    }
    for (owner, at, part) in unnamed {
        claims[owner].set(part, at).map_or(Ok(()), |first| Err(twice(names, first, at)))?;
    }
    for claim in &claims {
        let fault = match (claim.value, claim.lower.xor(claim.upper), claim.error) {
            (_, Some(at), _) => format!("the column {} has no other bound beside it", quoted(&names[at])),
            (None, _, Some((at, _))) => format!("the column {} has no value beside it", quoted(&names[at])),
            (None, ..) if claim.lower.is_none() => "no column is named 'value'".into(),
            _ => continue,
        };
        return Err(fault);
    }
    Ok(claims)
}
