//! What the name of a column says about it.

use super::cell::Cell;
use crate::audit::name::{canonical, in_words};
use crate::audit::quantity::Quantity;

/// A line with more cells is no header.
pub const MAX_COLUMNS: usize = 1000;

/// A column that says what a claim is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Quantity,
    Field,
    Diffusion,
    WaveNumber,
    Law,
    Unit,
    /// A sweep's exact values of inputs that have no finite decimal.
    Fractions,
}

/// A column that says what is claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Value,
    Lower,
    Upper,
    Error(Scale),
}

/// The unit of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Absolute,
    Relative,
    Percent,
}

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Input(Input),
    /// A part of the claim on that quantity, or on one that the name leaves open.
    Part(Option<&'static Quantity>, Part),
    /// A known column with something that cannot be honoured, and what that is.
    Refused(&'static str),
    /// Not known, but it may change a verdict.
    Doubtful,
    /// Not known, but it may be this input under another name.
    Resembles(Input),
    Other,
}

const INPUTS: [(Input, &[&str]); 7] = [
    (Input::Quantity, &["quantity"]),
    (Input::Field, &["field", "e", "einf", "efield", "electricfield", "farfield", "fieldeinf"]),
    (Input::Diffusion, &["diffusion", "d", "diffusioncoefficient", "diffusionconstant", "diffusivity"]),
    (Input::WaveNumber, &["k", "wavenumber", "wavenumberk"]),
    (Input::Law, &["ionization", "law", "ionizationlaw"]),
    (Input::Unit, &["unit", "units"]),
    (Input::Fractions, &["fractions"]),
];
const ERRORS: [&str; 13] = [
    "error",
    "errors",
    "errorbar",
    "err",
    "uncertainty",
    "unc",
    "pm",
    "std",
    "stdev",
    "stderr",
    "sd",
    "tolerance",
    "tol",
];
/// These mark an error only in front of a name, as in δs.
const ERROR_LETTERS: [&str; 3] = ["delta", "sigma", "d"];
const BOUNDS: [(Part, [&str; 4]); 2] = [
    (Part::Lower, ["lo", "low", "lower", "lowerbound"]),
    (Part::Upper, ["hi", "high", "upper", "upperbound"]),
];
/// Words, and starts of words, in the name of an uncertainty, a law or a unit.
const DOUBTFUL_WORDS: [&str; 27] = [
    "err", "errs", "unc", "pm", "sd", "se", "sem", "ci", "tol", "rtol", "atol", "sigma", "delta", "margin",
    "bound", "bounds", "lo", "hi", "lower", "upper", "law", "gas", "unit", "units", "scale", "factor",
    "exponent",
];
const DOUBTFUL_STEMS: [&str; 11] = [
    "error", "uncert", "std", "deviat", "toler", "accura", "precis", "confiden", "varianc", "ioniz",
    "multipl",
];
/// What may stand in brackets behind a name.
pub const NO_UNIT: [&str; 5] = ["", "minus", "1", "dimensionless", "nondimensional"];

/// The role of a bare canonical name.
fn plain(name: &str) -> Option<Role> {
    let input = INPUTS.iter().find(|(_, names)| names.contains(&name)).map(|&(input, _)| Role::Input(input));
    input
        .or_else(|| (name == "value").then_some(Role::Part(None, Part::Value)))
        .or_else(|| Quantity::named(name).map(|quantity| Role::Part(Some(quantity), Part::Value)))
}

/// The role of a `part` of what `stem` names.
fn part_of(stem: &str, part: Part) -> Option<Role> {
    match if stem.is_empty() { Role::Part(None, Part::Value) } else { plain(stem)? } {
        Role::Part(quantity, _) => Some(Role::Part(quantity, part)),
        _ => Some(Role::Refused("an uncertainty of an input, but inputs are exact")),
    }
}

/// The role of a canonical name that may have the mark of an error or a bound.
fn marked(name: &str) -> Option<Role> {
    let stems = |mark: &'static str| name.strip_suffix(mark).into_iter().chain(name.strip_prefix(mark));
    let error = |stem: &str| {
        let scales = [("relative", Scale::Relative), ("rel", Scale::Relative), ("percent", Scale::Percent)];
        let scales =
            scales.into_iter().chain(["absolute", "abs", "standard", ""].map(|word| (word, Scale::Absolute)));
        scales.into_iter().find_map(|(word, scale)| {
            part_of(stem.strip_suffix(word).or_else(|| stem.strip_prefix(word))?, Part::Error(scale))
        })
    };
    let bound = |(part, marks): (Part, [&'static str; 4])| {
        marks.into_iter().flat_map(stems).find_map(|stem| part_of(stem, part))
    };
    let lettered = ERROR_LETTERS.into_iter().filter_map(|letter| name.strip_prefix(letter));
    plain(name)
        .or_else(|| {
            ERRORS.into_iter().flat_map(stems).chain(lettered.filter(|stem| !stem.is_empty())).find_map(error)
        })
        .or_else(|| BOUNDS.into_iter().find_map(bound))
}

impl Role {
    pub fn of(name: &str) -> Self {
        let name: String = name.trim_start_matches('#').chars().take(100).collect();
        marked(&canonical(&name)).or_else(|| Self::with_unit(&name)).unwrap_or_else(|| Self::unknown(&name))
    }

    /// The role of a name like `s [1/ns]`, `E / kV` or `error (%)`.
    fn with_unit(name: &str) -> Option<Self> {
        let at = name.find(['(', '[', '/', '%']).or_else(|| name.find(" in "))?;
        let unit = canonical(name[at..].trim_matches(['(', ')', '[', ']', ' ']));
        Some(match marked(&canonical(&name[..at]))? {
            role if NO_UNIT.contains(&unit.as_str()) => role,
            Self::Part(quantity, Part::Error(_)) if unit == "%" => {
                Self::Part(quantity, Part::Error(Scale::Percent))
            }
            _ => Self::Refused(
                "what may be a unit, but all numbers must be in the dimensionless units of the paper",
            ),
        })
    }

    fn unknown(name: &str) -> Self {
        let text = in_words(name);
        let words: Vec<_> =
            text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
        let is_extreme = |word: &&str| ["min", "max", "plus", "minus"].contains(word);
        let is_bound = words.iter().any(is_extreme)
            && words.iter().all(|word| is_extreme(word) || matches!(plain(word), Some(Self::Part(..))));
        if has(&DOUBTFUL_WORDS) || is_bound || DOUBTFUL_STEMS.iter().any(|stem| text.contains(stem)) {
            Self::Doubtful
        } else if has(&["e", "einf"]) || text.contains("field") {
            Self::Resembles(Input::Field)
        } else if has(&["d", "diff"]) || text.contains("diffus") {
            Self::Resembles(Input::Diffusion)
        } else {
            Self::Other
        }
    }
}

pub fn names_quantity_column(cells: &[Cell]) -> bool {
    cells.iter().any(|cell| cell.text.trim_start_matches('#').eq_ignore_ascii_case("quantity"))
}

/// Whether the cells are names of columns, rather than a row or a title. Only the first header
/// of a file may have a single column.
pub fn is_header(cells: &[Cell], is_first: bool) -> bool {
    if cells.len() > MAX_COLUMNS || cells.iter().any(Cell::is_numeric) && !names_quantity_column(cells) {
        return false;
    }
    let names = cells.iter().filter(|cell| !cell.text.is_empty());
    let roles: Vec<_> = names.map(|cell| Role::of(&cell.text)).collect();
    let known =
        roles.iter().filter(|role| matches!(role, Role::Input(_) | Role::Part(..) | Role::Refused(_)));
    known.count() >= 2 || is_first && matches!(roles[..], [Role::Part(Some(_), Part::Value)])
}
